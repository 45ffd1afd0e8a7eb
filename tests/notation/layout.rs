//! `newline`, `indent`, `brackets` and `#[joins_lines]`.

use sentential::{ErrorKind, NodeKind};

under! { [auto ll1 ll1_table lalr1 backtrack glr]: blocks {
    mod g;

    skip r"[ \t\r\n\x0c]+";
    skip r"#.*";
    #[joins_lines] skip r"\\\r?\n";
    token NAME = r"[a-z]+";

    newline NL;
    indent INDENT DEDENT;
    brackets "(" ")", "[" "]";

    pub File: String ::= lines:Stmt* => { lines.concat() } ;
    Stmt: String ::= words:Word+ NL => { words.join(" ") + ";" }
                   | "if" head:Word ":" block:Block => { format!("{head}{{{}}}", block.0) } ;
    Block: (String, &'input str) ::= NL INDENT lines:Stmt+ DEDENT => { (lines.concat(), text!()) } ;
    Word: String ::= name:NAME => { name.to_owned() } | "(" words:Word* ")" => { format!("({})", words.join(" ")) } ;

    pub Texts: (&'input str, &'input str) ::= ":" block:Block => { (text!(), block.1) } ;
} {
    #[test]
    fn line_breaks_and_indentation_give_tokens() {
        let cases = [
            ("", ""),
            ("\n  # only a comment", ""),
            ("a b\nc", "a b;c;"),
            ("\u{feff}a\r\n\r\n   # note\r\nb\r\n", "a;b;"),
            ("if a:\n  b\n  if c:\n  \td\n\n# far out\n  e\nf", "a{b;c{d;}e;}f;"),
            ("if a:\n  if b:\n    c", "a{b{c;}}"),
            ("if a:\n  b (c\nd\n      e) f\n  g", "a{b (c d e) f;g;}"),
            ("if a:\n  b \\\nc\n  d", "a{b c;d;}"),
            ("a # no join \\\nb", "a;b;"),
            ("if a:\n\x0c  b\n  c\n\x0cd", "a{b;c;}d;"),
        ];
        for (input, expected) in cases {
            assert_eq!(g::file::parse(input).as_deref(), Ok(expected), "{input:?}");
            assert_eq!(g::file::recover(input), (Some(expected.to_owned()), vec![]));
            assert_eq!(g::file::parse_prefix(input).unwrap().0, expected);
            let (tree, errors) = g::file::tree(input);
            assert_eq!((tree.to_string().as_str(), errors), (input, vec![]));
        }
    }

    #[test]
    fn they_add_nothing_to_a_span() {
        assert_eq!(g::texts::parse(": # a\n  b\n  c # d\n\n"), Ok((": # a\n  b\n  c", "b\n  c")));
    }

    #[test]
    fn messages_name_them() {
        let error = |input| g::file::parse(input).map(drop).map_err(|e| (e.kind(), e.line(), e.message())).unwrap_err();
        let unexpected = |line, message: &str| (ErrorKind::UnexpectedToken, line, message.to_owned());
        assert_eq!(error("if a\n  b"), unexpected(1, "expected `:`, found end of line"));
        assert_eq!(error("if a:\nb"), unexpected(2, "expected an indented line, found `b`"));
        assert_eq!(error("a\n\n  b"), unexpected(3, "expected `(`, `if`, NAME or end of input, found an indented line"));
        assert_eq!(error("if a:\n  b\n  )"), unexpected(3, "expected `(`, `if`, end of block or NAME, found `)`"));
        let bad = (ErrorKind::InvalidToken, 3, "this line's indentation matches no open block".to_owned());
        assert_eq!(error("if a:\n    b\n  c"), bad);
        assert_eq!(error("if a:\n\tb\n        c"), bad);
    }

    #[test]
    fn one_mistake_is_one_error_in_a_tree() {
        let rest = "if x:\n    y (z)\n    if y:\n        z\nw\n".repeat(20);
        for mistake in ["if a\n    b\n    c\n", "if a:\n    b (c\n    d\n", "if a:\n    b\n  c\n  d\n", "a\n    b\n    c\n"] {
            let input = format!("{rest}{mistake}{rest}");
            let (tree, errors) = g::file::tree(&input);
            assert_eq!((errors.len(), tree.to_string()), (1, input.clone()), "{mistake:?}: {errors:#?}");
            let names = tree.root().descendants().filter(|node| node.kind() == NodeKind::Token && node.name() == "NAME");
            assert!(names.count() >= 2 * 20 * 6);
        }
    }

    #[test]
    fn what_only_the_end_of_input_makes_wrong_is_incomplete() {
        let is_incomplete = |input| g::file::parse(input).unwrap_err().is_incomplete();
        assert_eq!(["if a", "if a:", "if a:\n", "if a:\n  if b:\n", "a (b\n", "a \\"].map(is_incomplete), [true; 6]);
        assert_eq!(["if a\n", "if a:\nb", "a\n  b", "a)"].map(is_incomplete), [false; 4]);
    }

    #[test]
    fn deep_blocks_are_parsed() {
        let input: String = (0..400).map(|depth| format!("{}if a:\n", " ".repeat(depth))).collect();
        assert_eq!(g::file::parse(&format!("{input}{}b", " ".repeat(400))).unwrap().len(), 3 * 400 + 2);
    }
}}

under! { [auto lalr1 backtrack glr]: clauses {
    mod g;

    skip r"\s+";
    token NAME = r"[a-z]+";

    #[display("a line break")]
    newline NL after "return" before "++" if needed;

    pub File: String ::= lines:Stmt* => { lines.join("; ") } ;
    Stmt: String ::= line:Line (";" | NL) => { line.split_whitespace().collect() } ;
    Line: &'input str ::= "return" Expr? => { text!() } | Expr => { text!() } ;
    Expr: () ::= Expr "+" Operand | Operand ;
    Operand: () ::= NAME | NAME "++" | "++" NAME | NAME "(" NAME ")" ;
} {
    #[test]
    fn a_line_break_counts_only_where_a_clause_holds() {
        let cases = [
            ("a\n+ b\nc", "a+b; c"),
            ("a +\nb;\nc\n", "a+b; c"),
            ("a;", "a"),
            ("return\na", "return; a"),
            ("a\n++\nb", "a; ++b"),
            ("a\n(b)", "a(b)"),
        ];
        for (input, expected) in cases {
            assert_eq!(g::file::parse(input).as_deref(), Ok(expected), "{input:?}");
        }
        assert_eq!(g::file::parse("a b").unwrap_err().message(), "expected `(`, `+`, `++`, `;` or a line break, found `b`");
    }
}}

under! { all: contextual_line_ends {
    mod g;

    skip r"\s+";
    token NAME = r"[a-z]+";
    newline NL;
    contextual NL;

    pub File: Vec<usize> ::= (names:NAME+ % "," NL => { names.len() })* ;
} {
    #[test]
    fn one_counts_only_where_it_is_acceptable() {
        assert_eq!(g::file::parse("a,\nb\nc\n\nd, e,\n\nf"), Ok(vec![2, 1, 3]));
    }
}}

sentential::grammar! {
    mod unreserved;

    skip " ";
    token indent = "i";
    token after = "a";
    left indent;

    pub newline: () ::= brackets<indent> after | newline indent newline ;
    brackets<X>: () ::= X ;
}

#[test]
fn the_new_words_are_still_names() {
    assert_eq!(unreserved::newline::parse("i a i i a"), Ok(()));
}
