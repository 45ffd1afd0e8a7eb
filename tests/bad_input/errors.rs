//! Places, expected tokens and messages.

use sentential::{ErrorKind, ParseError, Span};

macro_rules! exact_errors {
    ($algorithm:ident) => {
        use sentential::{ErrorKind, Span};

        sentential::grammar! {
            #[algorithm($algorithm)]
            mod nest;
            S: () ::= T ";" ;
            T: () ::= "x" | "(" T ")" ;
        }

        #[test]
        fn expected_tokens_are_exact() {
            let cases: [(&str, ErrorKind, Span, &[&str]); 6] = [
                ("(x", ErrorKind::UnexpectedEnd, Span::new(2, 2), &["\")\""]),
                ("(x;", ErrorKind::UnexpectedToken, Span::new(2, 3), &["\")\""]),
                ("x)", ErrorKind::UnexpectedToken, Span::new(1, 2), &["\";\""]),
                ("", ErrorKind::UnexpectedEnd, Span::new(0, 0), &["\"(\"", "\"x\""]),
                ("(é", ErrorKind::InvalidToken, Span::new(1, 3), &["\"(\"", "\"x\""]),
                ("x;x", ErrorKind::UnexpectedToken, Span::new(2, 3), &["end of input"]),
            ];
            for (input, kind, span, expected) in cases {
                let error = nest::s::parse(input).unwrap_err();
                assert_eq!((error.kind(), error.span(), error.expected()), (kind, span, expected), "{input}");
                let (tree, errors) = nest::s::tree(input);
                crate::trees::assert_sound(&tree, &errors, input.as_bytes());
                assert_eq!((errors[0].kind(), errors[0].span(), errors[0].expected()), (kind, span, expected));
            }
        }
    };
}

under!(exact_errors: auto ll1 ll1_table lr0 slr1 lalr1 lr1 minimal_lr1 operator_precedence backtrack);

sentential::grammar! {
    pub mod sums;

    skip r"\s+";
    skip "/*" then |_: &str, rest: &str| rest.find("*/").map(|end| end + 2);
    token NUM: u8 = r"[0-9]+" => |text| { text.parse()? };
    #[display("a string")]
    token STRING = r#""[^"]*""#;

    pub Sum: () ::= Term+ % "+" ;
    Term: () ::= NUM | STRING | "(" Sum ")" | "*" ;

    pub Let: () ::= "let" Value ";" | "let" ";" | "[" "-" NUM "]" ;
    #[display("a value")]
    Value: () ::= "-"? Term ;

    pub Letter: () ::= "a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "\n!" ;
}

fn message(input: &str) -> String {
    sums::sum::parse(input).unwrap_err().to_string()
}

#[test]
fn messages_say_what_was_expected_and_found() {
    assert_eq!(message("(12 * 3)"), "1:5: expected `)` or `+`, found `*`");
    assert_eq!(message("1 2"), "1:3: expected `+` or end of input, found `2`");
    assert_eq!(message("1 +"), "1:4: expected `(`, `*`, NUM or a string, found end of input");
    assert_eq!(message("1 /* 2"), "1:3: unterminated `/*`");
    assert_eq!(message("1 + 256"), "1:5: number too large to fit in target type");
}

sentential::grammar! {
    mod tight;
    pub Pair: () ::= "a" "b" | "c" " " "d" ;
}

#[test]
fn without_a_skip_nothing_is_skipped_and_invisible_text_is_named() {
    for (between, found) in [
        (" ", "a space"),
        ("\t", "a tab"),
        ("\n", "a line break"),
        ("\r\n", "a line break"),
        ("\r", "a carriage return"),
        ("\t\n", "white space"),
        ("\u{a0}", "a no-break space"),
        ("\u{200b}", "a zero-width space"),
        ("\u{feff}", "a byte-order mark"),
        ("\u{7}", "the control character U+0007"),
        ("\u{3000}", "the character U+3000"),
        ("\u{200d}", "the character U+200D"),
        ("?\t\u{a0}", r"`?\t\u{a0}`"),
    ] {
        let error = tight::pair::parse(&format!("a{between}b")).unwrap_err();
        assert_eq!(error.to_string(), format!("1:2: expected `b`, found {found}"));
    }
    assert_eq!(tight::pair::tree("c\td").1[0].message(), "expected a space, found a tab; replaced a tab with a space");
}

#[test]
fn long_lists_and_long_tokens_are_shortened() {
    let error = sums::letter::parse(&"9".repeat(1000)).unwrap_err();
    let found = "9".repeat(32);
    assert_eq!(
        error.message(),
        format!("expected `\\n!`, `a`, `b`, `c`, `d`, `e`, `f`, `g` or 4 others, found `{found}…`")
    );
    assert_eq!(error.expected().len(), 12);
}

#[test]
fn display_names_a_rule_only_where_it_is_expected() {
    let error = sums::let_::parse("let +").unwrap_err();
    assert_eq!(error.message(), "expected a value or `;`, found `+`");
    assert_eq!(error.expected(), ["\"(\"", "\"*\"", "\"-\"", "\";\"", "NUM", "STRING"]);
    assert_eq!(sums::let_::parse("let - +").unwrap_err().message(), "expected `(`, `*`, NUM or a string, found `+`");
    assert_eq!(sums::let_::parse("[ +").unwrap_err().message(), "expected `-`, found `+`");
}

#[test]
fn lines_and_columns_count_characters() {
    let cases = [
        ("1 +\r\n2 +\r\n 3 ?", (3, 4)),
        ("\t1\t?", (1, 4)),
        ("\u{feff}1 ?", (1, 3)),
        ("\"日本\n語😀\" ?", (2, 5)),
        ("1 +\n", (2, 1)),
    ];
    for (input, place) in cases {
        let error = sums::sum::parse(input).unwrap_err();
        assert_eq!((error.line(), error.column()), place, "{input:?}");
    }
}

#[test]
fn a_syntax_error_comes_before_an_earlier_action_error() {
    let error = sums::sum::parse("256 + 1").unwrap_err();
    assert_eq!((error.kind(), error.span(), error.expected()), (ErrorKind::Action, Span::new(0, 3), &[][..]));
    assert_eq!(sums::sum::parse("256 + 1 +").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn an_error_is_small_and_owns_what_it_has() {
    fn has_traits<E: std::error::Error + Send + Sync + Clone + PartialEq + 'static>() {}
    has_traits::<ParseError>();
    has_traits::<ParseError<std::num::ParseIntError>>();
    assert_eq!(size_of::<Result<(), ParseError<String>>>(), size_of::<usize>());
}

#[test]
#[deny(unreachable_patterns, reason = "the last arm is reachable only while `ErrorKind` is non-exhaustive")]
fn there_may_be_more_kinds() {
    let letter = |input: &str| match sums::sum::parse(input).unwrap_err().kind() {
        ErrorKind::UnexpectedToken => 't',
        ErrorKind::UnexpectedEnd => 'e',
        ErrorKind::InvalidToken => 'i',
        ErrorKind::TooDeep => 'd',
        ErrorKind::Action => 'a',
        _ => '?',
    };
    assert_eq!(["1 1", "", "?", &"(".repeat(2000), "256"].map(letter), ['t', 'e', 'i', 'd', 'a']);
}

#[test]
fn a_span_converts_to_and_from_a_range() {
    let span = sums::sum::parse("1 234").unwrap_err().span();
    assert_eq!((span, span.into(), span.len()), ((2..5).into(), 2..5, 3));
}
