//! What a grammar can add to its errors: `#[help]`, `#[error]`, `#[display]` on a level, and `report!`.

macro_rules! tests {
    ($algorithm:ident) => {
        use sentential::{ErrorKind, NodeKind, Span};

        sentential::grammar! {
            #[algorithm($algorithm)]
            mod script;

            skip r"\s+";
            token NAME = r"[a-z]+";
            token NUM: u8 = r"0|[1-9][0-9]*" => |text| { text.parse().unwrap_or_else(|_| { report!("too large"); 255 }) };
            #[error("a number cannot start with 0")]
            token OCTAL = r"0[0-9]+";
            #[error("write `!=`")]
            token DIAMOND = "<>";

            pub Script: Vec<u32> ::= Stmt* ;
            Stmt: u32 ::= "let" #[help("a variable needs a name")] NAME ["=" #[help("give it a value")] Sum] End => { 0 }
                        | "print" value:#[help("say what to print")] Sum #[help("a statement ends with a semicolon")] ";" => { value }
                        | error ";" => { 99 } ;
            End: () ::= #[help("end it with `;` or `.`")] (";" | ".") ;
            Sum: u32 ::= terms:Term+ % "+" => { terms.iter().sum() } ;
            Term: u32 ::= n:NUM => { n.into() }
                        | "(" Sum #[help("close the bracket")] ")"
                        | "[" items:List<(#[help("only numbers go into a list")] NUM)> "]" => { items }
                        | name:NAME => {
                            name.matches('x').for_each(|_| report!(format!("`{}` is not defined", text!())));
                            u8::try_from(name.len() * 50)?.into()
                        } ;
            List<T>: u32 ::= items:T* => { items.len().try_into()? } ;
        }

        fn error(input: &str) -> sentential::ParseError {
            let error = script::script::parse(input).unwrap_err();
            if error.kind() != ErrorKind::Action {
                let first = script::script::tree(input).1.remove(0);
                assert_eq!((first.help(), first.opened_at(), first.span()), (error.help(), error.opened_at(), error.span()));
            }
            assert_eq!(script::script::recover(input).1[0], error);
            error
        }

        #[test]
        fn help_is_that_of_the_innermost_symbol_that_could_come_next() {
            let cases = [
                ("let 1", Some("a variable needs a name")),
                ("let a = ;", Some("give it a value")),
                ("let a 1", Some("end it with `;` or `.`")),
                ("print ;", Some("say what to print")),
                ("print 1 + 2 print", Some("a statement ends with a semicolon")),
                ("print (1 + 2;", Some("close the bracket")),
                ("print [1 a];", Some("only numbers go into a list")),
                ("print 1 + ;", None),
                ("1", None),
            ];
            for (input, help) in cases {
                assert_eq!(error(input).help(), help, "{input}");
            }
        }

        #[test]
        fn render_shows_the_opening_and_the_help() {
            let input = "print (1 + (2)\n\n\n\n\n\n\n\n+ 3\n + 4;";
            assert_eq!(error(input).opened_at(), Some(Span::new(6, 7)));
            let expected = "\
s:10:5: expected `)` or `+`, found `;`
   |
 1 | print (1 + (2)
   |       - opened here
...
10 |  + 4;
   |     ^
   = help: close the bracket";
            assert_eq!(error(input).render("s", input), expected);
            assert!(!error("print (1;").render("s", "print (1;").contains("opened"));
        }

        #[test]
        fn a_bracket_that_recovery_gave_up_is_not_open() {
            let input = "print ((1 ?; print 1 2; print [?;";
            let opened = script::script::recover(input).1.iter().map(|error| error.opened_at()).collect::<Vec<_>>();
            assert_eq!(opened, [Some(Span::new(7, 8)), None, Some(Span::new(30, 31))]);
        }

        #[test]
        fn a_known_mistake_has_its_own_message_and_is_never_expected() {
            let octal = error("print 007;");
            assert_eq!((octal.kind(), octal.span()), (ErrorKind::InvalidToken, Span::new(6, 9)));
            assert_eq!(octal.to_string(), "1:7: a number cannot start with 0");
            assert_eq!(octal.expected(), ["\"(\"", "\"[\"", "NAME", "NUM"]);
            assert_eq!(error("print 1 <> 2;").message(), "write `!=`");
            let (tree, _) = script::script::tree("print 1 007;");
            assert!(tree.root().descendants().any(|node| node.kind() == NodeKind::Error && node.text() == "007"));
        }

        #[test]
        fn a_report_fails_parse_and_lets_recover_go_on() {
            let input = "print x + 300; print ?; print xx;";
            let (values, errors) = script::script::recover(input);
            assert_eq!(values, Some(vec![305, 99, 100]));
            let messages = errors.iter().map(ToString::to_string).collect::<Vec<_>>();
            assert_eq!(messages[..2], ["1:7: `x` is not defined", "1:11: too large"]);
            assert_eq!(messages[3..], ["1:31: `xx` is not defined"; 2]);
            assert_eq!(script::script::parse(input).unwrap_err().span(), Span::new(21, 22));
            assert_eq!(error("print x + 300;"), errors[0]);
            assert_eq!(script::script::parse_prefix("print x + 300;"), Err(errors[0].clone()));
            let (values, errors) = script::script::recover("print abcdex; print x;");
            assert_eq!((values, errors.len(), errors[0].message()), (None, 2, "`abcdex` is not defined".into()));
            assert_eq!(script::script::tree("print x;").1, []);
        }
    };
}

under!(tests: auto ll1 ll1_table lalr1 lr1 backtrack glr);

#[derive(Debug, PartialEq)]
pub struct Odd(u8);

sentential::grammar! {
    mod evens;
    type Error = Odd;

    token DIGIT: u8 = r"[0-9]" => |text| { text.as_bytes()[0] - b'0' };
    pub Digits: Vec<u8> ::= (n:DIGIT => { if n % 2 == 1 { report!(Odd(n)); } n })* ;
}

#[test]
fn a_report_keeps_the_grammars_own_error() {
    assert_eq!(evens::digits::parse("213").unwrap_err().action_error(), Some(&Odd(1)));
    let (digits, errors) = evens::digits::recover("213");
    assert_eq!(digits, Some(vec![2, 1, 3]));
    assert_eq!(errors.into_iter().filter_map(|error| error.into_action_error()).collect::<Vec<_>>(), [Odd(1), Odd(3)]);
}

macro_rules! operators {
    ($name:ident $(#[$display:meta])?) => {
        sentential::grammar! {
            mod $name;

            skip " ";
            $(#[$display])? nonassoc "!=" "<" "<=" "==";
            $(#[$display])? left "%" "&" "&&" "*" "**" "+" "-" "/";

            pub Stmt: () ::= "while" Expr ("do" | "{") | "step" ("+" | "-") | Expr ;
            Expr: () ::= Expr ("!=" | "<" | "<=" | "==" | "%" | "&" | "&&" | "*" | "**" | "+" | "-" | "/") Expr | "n" ;
        }
    };
}

operators!(plain);
operators!(named #[display("an operator")]);

#[test]
fn a_cut_list_starts_with_what_ends_the_construct() {
    let message = |input| plain::stmt::parse(input).unwrap_err().message();
    assert_eq!(message("while n n"), "expected `do`, `{`, `!=`, `%`, `&`, `&&`, `*`, `**` or 6 others, found `n`");
    assert!(message("n n").starts_with("expected end of input, `!=`"));
}

#[test]
fn a_levels_name_stands_for_its_tokens_where_all_could_come_next() {
    assert_eq!(named::stmt::parse("step n").unwrap_err().message(), "expected `+` or `-`, found `n`");
    let error = named::stmt::parse("while n n").unwrap_err();
    assert_eq!(
        (error.message().as_str(), error.expected().len()),
        ("expected an operator, `do` or `{`, found `n`", 14)
    );
}

sentential::grammar! {
    #[algorithm(glr)]
    mod forks;

    token TEXT = r"[a-z]+";
    pub Start: () ::= Left "${" TEXT #[help("left")] "}" | Right "${" TEXT Mark ;
    Mark: () ::= #[help("right")] "!" ;
    Left: () ::= "<" ;
    Right: () ::= "<" ;
}

#[test]
fn help_and_brackets_see_all_open_readings() {
    let error = forks::start::parse("<${a<").unwrap_err();
    assert_eq!((error.help(), error.opened_at()), (Some("right"), Some(sentential::Span::new(1, 3))));
}

#[test]
fn render_says_that_a_grammar_has_no_skip() {
    let note = "= note: the grammar has no `skip` line, so it allows no white space between tokens";
    assert!(forks::start::parse("< ${").unwrap_err().render("f", "< ${").ends_with(note));
    assert!(!forks::start::parse("<?").unwrap_err().render("f", "<?").contains("skip"));
    assert!(!plain::stmt::parse("n\t").unwrap_err().render("f", "n\t").contains("skip"));
}

#[test]
fn a_token_that_cannot_come_next_is_not_unfinished_under_operator_precedence() {
    sentential::grammar! {
        #[algorithm(operator_precedence)]
        mod lang;
        token NUM = r"[0-9]+";
        pub Top: () ::= "b" NUM ;
    }
    assert!(!lang::top::parse("25").unwrap_err().is_incomplete());
}
