//! Lexical traps, and the forms that random tokens do not have, under both ways of reading tokens.

macro_rules! under {
    ($($algorithm:ident),*) => {$(
        mod $algorithm {
            use super::{long_bracket, nested_comment};
            use sentential::{ErrorKind, Span, grammar};

            grammar! {
                #[algorithm($algorithm)]
                mod fallback;

                token R = r"[pq]*r";
                pub S: usize ::= tokens:Token* => { tokens.len() };
                Token: u8 ::= "p" => { 0 } | "q" => { 1 } | R => { 2 };
            }

            #[test]
            fn the_lexer_falls_back_to_its_last_match_in_linear_time() {
                assert_eq!((fallback::s::parse("pqp"), fallback::s::parse("pqprq")), (Ok(3), Ok(2)));
                assert_eq!(fallback::s::parse(&"pq".repeat(500_000)), Ok(1_000_000));
            }

            grammar! {
                #[algorithm($algorithm)]
                mod any;

                token C = r".";
                pub S: Vec<Span> ::= One*;
                One: Span ::= C => { span!() };
            }

            #[test]
            fn no_span_splits_a_character() {
                assert_eq!(any::s::parse("é😀a"), Ok(vec![Span::new(0, 2), Span::new(2, 6), Span::new(6, 7)]));
            }

            grammar! {
                #[algorithm($algorithm)]
                mod script;

                skip r"\s+";
                skip "/*" then nested_comment;
                token ID = r"\p{XID_Start}\p{XID_Continue}*";
                token STR = r#""([^"\\]|\\.)*""#;
                token RAW = r"\[=*\[" then long_bracket;
                token LIAR = "!" then |_, _| Some(1);
                pub S: Vec<&'input str> ::= (ID | STR | RAW | LIAR | "/" "do" ID)*;
                #[allow(unused)]
                Unreachable: () ::= "text";
            }

            #[test]
            fn a_long_string_takes_no_stack() {
                let input = format!("\"{}\"", "a long text \\\" é ".repeat(600_000));
                assert_eq!(script::s::parse(&input).map(|tokens| tokens.len()), Ok(1));
            }

            #[test]
            fn only_whole_words_that_a_reachable_rule_has_are_reserved() {
                assert_eq!(script::s::parse("text dox\u{a0}doé / do x"), Ok(vec!["text", "dox", "doé", "x"]));
                assert!(script::s::parse("do").is_err());
            }

            #[test]
            fn scanners_find_the_end() {
                assert_eq!(script::s::parse("a /* b /* c */ */ [=[ ]] ]=] d"), Ok(vec!["a", "[=[ ]] ]=]", "d"]));
                for (input, span) in [("a /* /* */", 2..4), ("a [=[ ]]", 2..5), ("!é", 0..1), ("!", 0..1)] {
                    let error = script::s::parse(input).unwrap_err();
                    assert_eq!((error.kind(), error.span().range()), (ErrorKind::InvalidToken, span));
                    assert!(error.to_string().contains("unterminated"));
                }
                assert_eq!(script::s::tree(&"/* ".repeat(100_000)).1.len(), 1);
            }

            grammar! {
                #[algorithm($algorithm)]
                mod csv;

                token FIELD = r"[^,\n]+";
                pub Row: Vec<&'input str> ::= FIELD+ % ",";
            }

            grammar! {
                #[algorithm($algorithm)]
                mod marked;

                pub S: bool ::= mark:"\u{feff}"? "a" => { mark.is_some() };
            }

            #[test]
            fn a_leading_byte_order_mark_is_skipped_unless_it_is_a_token() {
                assert_eq!(csv::row::parse("\u{feff}a,\u{feff}b"), Ok(vec!["a", "\u{feff}b"]));
                assert_eq!(marked::s::parse("\u{feff}a"), Ok(true));
            }

            grammar! {
                #[algorithm($algorithm)]
                #[bytes]
                mod binary;

                token HIGH = r"[\xF8-\xFF]+";
                token WORD = r"(?u:\p{Greek})+";
                token QUOTED = r"'[^']*'";
                pub S: Vec<&'input [u8]> ::= (HIGH | WORD | QUOTED)*;
            }

            #[test]
            fn bytes_need_not_be_utf8() {
                let tokens: [&[u8]; 3] = [b"\xFF\xF8", "λμ".as_bytes(), b"'\x80\xC3 not UTF-8 \xE2'"];
                assert_eq!(binary::s::parse(&tokens.concat()), Ok(tokens.to_vec()));
                assert!(binary::s::parse("\u{feff}".as_bytes()).is_err());
            }

            grammar! {
                #[algorithm($algorithm)]
                mod keywords;

                skip " ";
                token ID = r"[a-z]+";
                token NUM = r"[0-9]+";
                contextual "do";
                pub S: &'input str ::= "do" ID | name:ID "=" NUM => { name };
            }

            grammar! {
                #[algorithm($algorithm)]
                mod fields;

                token TEXT = r"[^;]+";
                token NOTE = r"[^!]+";
                verbatim TEXT;
                contextual NOTE;
                pub Text: &'input str ::= TEXT ";";
                pub Note: &'input str ::= NOTE;
            }

            #[test]
            fn a_byte_order_mark_is_no_part_of_a_verbatim_or_contextual_token() {
                assert_eq!((fields::text::parse("\u{feff}a ;"), fields::note::parse("\u{feff}a;")), (Ok("a "), Ok("a;")));
            }

            #[test]
            fn a_contextual_keyword_is_no_prefix_of_a_name() {
                assert_eq!((keywords::s::parse("dox = 1"), keywords::s::parse("do do")), (Ok("dox"), Ok("do")));
            }
        }
    )*};
}

under!(ll1, lalr1);

fn nested_comment(_: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        (depth, at) = match rest.as_bytes().get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

fn long_bracket(opening: &str, rest: &str) -> Option<usize> {
    Some(rest.find(&opening.replace('[', "]"))? + opening.len())
}
