//! Guards, `state`, effects, and scanners that see the state.

use sentential::{ErrorKind, NodeKind};

#[derive(Default)]
pub struct Types<'input>(Vec<(&'input str, usize)>);

impl Types<'_> {
    fn has(&self, name: &str) -> bool {
        self.0.iter().any(|&(known, _)| known == name)
    }
}

under! { [auto ll1 ll1_table lalr1 lr1 backtrack glr]: scopes {
    mod g<'a>(predefined: &'a [&'static str], log: &mut Vec<usize>);

    state types: Types<'input> = Types(predefined.iter().map(|&name| (name, 0)).collect());

    skip " ";
    token NAME = r"[a-z]+";
    token TYPE = NAME if |text| { types.has(text) };

    pub Items: String ::= items:Item* => { items.join(" ") } ;
    Item: String ::= "type" name:NAME "!"? @{ types.0.push((text!(name), span!().start)) }
                        => { log.push(types.0.len()); "def".into() }
                   | "new" ("type" name:NAME "!"? @{ types.0.push((text!(name), span!().start)) }) TYPE => { "new".into() }
                   | TYPE "*" NAME ";" => { "decl".into() }
                   | NAME "*" NAME ";" => { "mul".into() }
                   | "{" items:Items "}" @{ types.0.retain(|&(_, at)| at < span!().start) } => { format!("({items})") }
                   | error ";" @{ types.0.retain(|&(_, at)| at < span!().start) } => { "error".into() } ;
} {
    /// The value, which all four functions must agree on.
    fn kinds(input: &str) -> String {
        let value = g::items::parse(input, &["int"], &mut Vec::new()).unwrap();
        assert_eq!(g::items::recover(input, &["int"], &mut Vec::new()), (Some(value.clone()), vec![]));
        assert_eq!(g::items::parse_prefix(input, &["int"], &mut Vec::new()), Ok((value.clone(), input.len())));
        let (tree, errors) = g::items::tree(input, &["int"], &mut Vec::new());
        let types = tree.root().descendants().filter(|node| node.name() == "TYPE").count();
        assert_eq!((types, errors), (value.matches("decl").count() + value.matches("new").count(), vec![]));
        value
    }

    #[test]
    fn a_guard_sees_the_effects_that_its_own_token_ends() {
        assert_eq!(kinds("a * b; int * b;"), "mul decl");
        assert_eq!(kinds("type a a * b;"), "def decl");
        assert_eq!(kinds("{ type a! a * b; } a * b;"), "(def decl) mul");
        assert_eq!(kinds("new type a a new type b! b"), "new new");
    }

    #[test]
    fn an_action_sees_the_effect_of_its_alternative() {
        let mut log = Vec::new();
        g::items::parse("type a { type b } type c", &[], &mut log).unwrap();
        assert_eq!(log, [1, 2, 2]);
    }

    #[test]
    fn an_error_is_found_with_the_same_tokens() {
        let input = "type a a * b; b * a;";
        let error = g::items::parse(input, &[], &mut Vec::new()).unwrap_err();
        assert_eq!((error.span().start, error.expected()), (18, &["NAME"][..]));
        assert_eq!(g::items::recover(input, &[], &mut Vec::new()), (Some("def decl error".into()), vec![error]));
        let error = g::items::parse("new type a b", &[], &mut Vec::new()).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::UnexpectedToken, 11));
        let error = g::items::parse("new type a *", &[], &mut Vec::new()).unwrap_err();
        assert_eq!(error.expected(), ["\"!\"", "TYPE"]);
    }

    #[test]
    fn recovery_and_repair_keep_the_state_in_step() {
        let input = "{ type a new type b ?; a * c; b * c; } a * c;";
        let (value, errors) = g::items::recover(input, &[], &mut Vec::new());
        assert_eq!((value.as_deref(), errors.len()), (Some("(def error decl mul) mul"), 1));
        let input = "{ type a a * c } a * c; type b b c; b * c;";
        let (tree, errors) = g::items::tree(input, &[], &mut Vec::new());
        let types = tree.root().descendants().filter(|node| node.kind() == NodeKind::Token && node.name() == "TYPE");
        assert_eq!((types.map(|node| node.span().start).collect::<Vec<_>>(), errors.len()), (vec![9, 31, 36], 2));
    }

    #[test]
    fn deep_input_is_measured_with_a_state_of_its_own() {
        let nested = |depth| format!("type a {}a * b;{} a * b;", "{ ".repeat(depth), " }".repeat(depth));
        assert!(kinds(&nested(500)).ends_with(") decl"));
        assert_eq!(g::items::parse(&nested(5000), &[], &mut Vec::new()).unwrap_err().kind(), ErrorKind::TooDeep);
    }
}}

under! { [auto ll1 lalr1 backtrack operator_precedence]: guards {
    mod g(is_modern: bool);

    state modern: bool = is_modern;

    skip " ";
    skip r"#.*" if |_| { *modern };
    token NAME = r"[a-z]+";
    token IS_NOT = r"is +not" if |_, rest| { !rest.starts_with(char::is_alphanumeric) };
    token LIMIT = "limit" if |_| { *modern };
    token FIRST = NAME if |text: &str| { text.starts_with('x') };
    token SECOND = NAME if |text| { text.ends_with('x') };
    token OP = r"[-+]+" if |text| { ["+", "+-"].contains(&text) };

    pub Word: &'static str ::= NAME => { "name" } | "is" => { "is" } | IS_NOT => { "is not" } | LIMIT => { "limit" }
                             | FIRST => { "first" } | SECOND => { "second" } | "xor" => { "xor" } | OP => { "op" } ;
} {
    #[test]
    fn the_next_best_match_is_taken_where_a_guard_is_false() {
        let cases = [
            ("is  not a", "is not", 7),
            ("is nothing", "is", 2),
            ("limit", "limit", 5),
            ("limits", "name", 6),
            ("xx", "first", 2),
            ("ax", "second", 2),
            ("xor", "first", 3),
            ("+-+", "op", 2),
            ("++", "op", 1),
        ];
        for (input, kind, end) in cases {
            assert_eq!(g::word::parse_prefix(input, true), Ok((kind, end)), "{input}");
            assert_eq!(g::word::parse(&input[..end], true), Ok(kind), "{input}");
        }
        assert_eq!(g::word::parse("limit # old", true), Ok("limit"));
        assert_eq!(g::word::parse("limit", false), Ok("name"));
        assert_eq!(g::word::parse("a # new", false).unwrap_err().kind(), ErrorKind::InvalidToken);
        assert_eq!(g::word::parse("-+", true).unwrap_err().kind(), ErrorKind::InvalidToken);
    }
}}

under! { [auto ll1 lalr1 glr]: counted {
    #[bytes]
    mod g;

    state length: usize = 0;
    state notes: bool = false;

    skip r"\s+";
    skip NOTE = r";.*" if |_| { *notes };
    token DIGIT = r"[0-9]";
    token DATA = b":" then |_, rest| { (*length <= rest.len()).then_some(*length) };
    newline NL;

    pub Lines: Vec<&[u8]> ::= (Record NL)* ;
    Record: &[u8] ::= (digit:DIGIT @{ *length = usize::from(text!(digit)[0] - b'0') }) data:DATA => { &data[1..] }
                    | "notes" @{ *notes = !*notes } => { b"" }
                    | ";" => { b";" } ;
} {
    #[test]
    fn a_scanner_and_a_skip_see_the_state() {
        let input = b"3:a\nb\n;\nnotes ;a\n2:;; ;b\nnotes\n;";
        assert_eq!(g::lines::parse(input).unwrap(), [&b"a\nb"[..], b";", b"", b";;", b"", b";"]);
        let (tree, errors) = g::lines::tree(input);
        let notes = tree.root().descendants().filter(|node| node.name() == "NOTE").map(|node| node.bytes());
        assert_eq!((notes.collect::<Vec<_>>(), errors), (vec![&b";a"[..], b";b"], vec![]));
        assert!(g::lines::parse(b"3:a").unwrap_err().is_incomplete());
    }
}}

sentential::grammar! {
    #[algorithm(glr)]
    mod waiting;

    state log: Vec<&'static str> = Vec::new();

    skip " ";
    token NAME = r"[a-z]+";
    token AFTER = NAME if |text| { log.contains(&text) };

    pub Start: String ::= (Left NAME "<" | Right NAME ">") last:(NAME => { "name" } | AFTER => { "after" })
        => { format!("{} {last}", log.concat()) } ;
    Left: () ::= "." @{ log.push("left") } ;
    Right: () ::= "." @{ log.push("right") } ;
}

#[test]
fn an_effect_waits_until_its_reading_is_chosen() {
    for (input, expected) in [(". left < left", "left after"), (". left > left", "right name")] {
        assert_eq!(waiting::start::parse(input).as_deref(), Ok(expected));
        assert_eq!(waiting::start::recover(input), (Some(expected.to_owned()), vec![]));
        assert_eq!(waiting::start::tree(input).0.dump().contains("AFTER"), expected.ends_with("after"));
    }
}

sentential::grammar! {
    mod flipping;

    state is_odd: bool = false;

    token EVEN = "x";
    token ODD = EVEN if |_| { *is_odd };
    pub state: () ::= Odd* ;
    Odd: () ::= Flip EVEN | "(" ODD ;
    Flip: () ::= error @{ *is_odd = !*is_odd } ;
}

#[test]
fn recovery_ends_though_an_effect_changes_the_token_that_it_stopped_at() {
    let (_, errors) = flipping::state::recover("?xx?x");
    assert!((1..10).contains(&errors.len()), "{errors:?}");
}
