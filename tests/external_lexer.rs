//! `extern token` with the real `logos`, under each kind of parser.

use logos::Logos;
use sentential::{ErrorKind, NodeKind, ParseError, Span};
use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

/// Neither `Clone` nor `Debug`, and a value that must be moved out.
#[derive(Logos)]
#[logos(skip r"\s+", error = String)]
pub enum Token<'input> {
    #[token("let")]
    Let,
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[token(";")]
    Semicolon,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    /// Not in the grammar.
    #[token("@")]
    At,
    #[regex(r"\p{Alphabetic}+")]
    Name(&'input str),
    #[regex("'[^']*'", |lexer| lexer.slice().trim_matches('\'').to_owned())]
    Text(String),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| "too large".to_owned()))]
    Byte(u8),
}

fn lex(input: &str) -> logos::SpannedIter<'_, Token<'_>> {
    Token::lexer(input).spanned()
}

fn places<'a>(input: &'a str, errors: &[ParseError]) -> Vec<(ErrorKind, &'a str)> {
    errors.iter().map(|error| (error.kind(), &input[error.span().range()])).collect()
}

macro_rules! under {
    ($($algorithm:ident)*) => {$(
        mod $algorithm {
            use super::*;

            sentential::grammar! {
                #[algorithm($algorithm)]
                mod script;

                extern token Token<'input> {
                    "let" = Token::Let,
                    "=" = Token::Equals,
                    "+" = Token::Plus,
                    ";" = Token::Semicolon,
                    "(" = Token::Open,
                    ")" = Token::Close,
                    NAME: &'input str = Token::Name(name) => name,
                    TEXT: String = Token::Text(text) => text,
                    BYTE: u8 = Token::Byte(n) => n,
                }

                pub Script: Vec<String> ::= Statement* ;
                Statement: String ::= "let" name:NAME "=" sum:Sum ";" => { format!("{name}: {sum}") }
                                    | error ";"                       => { format!("<{}>", text!()) } ;
                pub Sum: String ::= terms:Term+ % "+" => { terms.join(" ") } ;
                Term: String ::= TEXT
                               | n:BYTE               => { 100_u8.checked_div(n).ok_or("zero")?.to_string() }
                               | open:"(" sum:Sum ")" => { format!("{open}{sum} at {:?})", span!(sum).range()) } ;
            }

            #[test]
            fn values_spans_and_text() {
                let input = "let é = 'a' + ( 4 + 'b' ); let y = 50;";
                assert_eq!(script::script::parse(input, lex(input)).unwrap(), ["é: a (25 b at 17..24)", "y: 2"]);
                assert_eq!(script::script::parse(" ", lex(" ")), Ok(vec![]));
            }

            #[test]
            fn errors_have_a_kind_a_place_and_the_expected_tokens() {
                for (input, kind, text) in [
                    ("1 + ? + 2", ErrorKind::InvalidToken, "?"),
                    ("1 + 256", ErrorKind::InvalidToken, "256"),
                    ("1 + let", ErrorKind::UnexpectedToken, "let"),
                    ("0 + ", ErrorKind::UnexpectedEnd, ""),
                ] {
                    let error = script::sum::parse(input, lex(input)).unwrap_err();
                    assert_eq!(error.expected(), ["\"(\"", "BYTE", "TEXT"], "{input}");
                    assert_eq!(places(input, &[error]), [(kind, text)]);
                }
                assert_eq!(script::sum::parse("1 + 0", lex("1 + 0")).unwrap_err().to_string(), "1:5: zero");
                assert_eq!(script::sum::parse("1 @", lex("1 @")).unwrap_err().span(), Span::new(2, 3));
            }

            #[test]
            fn a_prefix_ends_at_a_token_that_cannot_continue_or_at_a_lexer_error() {
                for input in ["1 + 2 let", "1 + 2 ?", "1 + 2 @", "1 + 2 "] {
                    assert_eq!(script::sum::parse_prefix(input, lex(input)), Ok(("100 50".to_owned(), 5)), "{input}");
                }
            }

            #[test]
            fn recover_resumes_after_lexer_errors() {
                let input = "let a = 'x'; let b = 'y' + ? 1; let = 2; let d = 'z';";
                let (statements, errors) = script::script::recover(input, lex(input));
                assert_eq!(statements.unwrap(), ["a: x", "<let b = 'y' + ? 1;>", "<let = 2;>", "d: z"]);
                assert_eq!(places(input, &errors), [(ErrorKind::InvalidToken, "?"), (ErrorKind::UnexpectedToken, "=")]);
            }

            #[test]
            fn tree_keeps_what_the_lexer_skipped_or_refused() {
                let input = " let a = (1 + 2;\nlet b ¿ = 'x';\n";
                let (tree, errors) = script::script::tree(input, lex(input));
                assert_eq!(places(input, &errors), [(ErrorKind::UnexpectedToken, ";"), (ErrorKind::InvalidToken, "¿")]);
                let leaves = || tree.root().descendants().filter(|node| node.kind() != NodeKind::Rule);
                assert_eq!(leaves().map(|leaf| leaf.text()).collect::<String>(), input);
                let missing = leaves().filter(|leaf| leaf.kind() == NodeKind::Missing);
                assert_eq!(missing.map(|leaf| leaf.name()).collect::<Vec<_>>(), ["\")\""]);
            }

            #[test]
            fn long_input_parses_and_deep_input_is_an_error() {
                let long = "'a'+".repeat(20_000) + "'a'";
                assert_eq!(script::sum::parse(&long, lex(&long)).unwrap().len(), 40_001);
                let nested = "(".repeat(500) + "'a'" + &")".repeat(500) + "+'b'";
                assert!(script::sum::parse(&nested, lex(&nested)).unwrap().ends_with("at 1..1002) b"));
                let deep = "(".repeat(100_000);
                assert_eq!(script::sum::parse(&deep, lex(&deep)).unwrap_err().kind(), ErrorKind::TooDeep);
            }
        }
    )*};
}

under!(auto ll1 ll1_table lalr1 backtrack);

/// It counts how many of its kind are alive.
pub struct Counted(char, #[expect(dead_code, reason = "only its count matters")] Rc<()>);

#[derive(Debug, PartialEq)]
pub enum Fault {
    Lexer(char),
}

macro_rules! long_input {
    ($($name:ident: $algorithm:ident $($extra:ident)?),*) => {$(
        mod $name {
            use super::*;

            sentential::grammar! {
                #[algorithm($algorithm)]
                mod marks;
                type Error = Fault;

                extern token Counted {
                    "x" = Counted('x', _),
                    "(" = Counted('(', _),
                    ")" = Counted(')', _),
                    #[allow(unused)] "!" = Counted('!', _),
                    Err(text: char) => Fault::Lexer(text),
                }

                pub List: () ::= Item* ;
                Item: () ::= "x" | "(" List ")" $(| $extra)? ;
                #[allow(unused)]
                Pair: () ::= Open "x" "!" ;
                #[allow(unused)]
                Open: () ::= "(" ;
                pub Text: (&str, Span) ::= "x" "x" => { (text!(), span!()) } ;
            }

            fn lex<'a>(text: &'a str, alive: &'a Rc<()>, most: &'a Cell<usize>) -> impl Iterator<Item = (Result<Counted, char>, Range<usize>)> {
                text.char_indices().map(move |(at, c)| {
                    most.set(most.get().max(Rc::strong_count(alive)));
                    (if c.is_ascii_digit() { Err(c) } else { Ok(Counted(c, alive.clone())) }, at..at + 1)
                })
            }

            #[test]
            fn few_tokens_are_kept_and_a_late_error_is_exact() {
                let (alive, most) = (Rc::new(()), Cell::new(0));
                let valid = format!("x({})", "x(x)".repeat(10_000));
                assert_eq!(marks::list::parse(&valid, lex(&valid, &alive, &most)), Ok(()));
                assert_eq!(marks::list::recover(&valid, lex(&valid, &alive, &most)), (Some(()), vec![]));
                assert_eq!(marks::list::parse_prefix(&valid, lex(&valid, &alive, &most)), Ok(((), valid.len())));
                let cut = &valid[..valid.len() - 1];
                let error = marks::list::parse(cut, lex(cut, &alive, &most)).unwrap_err();
                assert_eq!((error.span().start, error.opened_at()), (cut.len(), Some(Span::new(1, 2))));
                assert_eq!(marks::list::recover(cut, lex(cut, &alive, &most)).1, [error]);
                assert!(most.get() < 5_000, "{} tokens were alive at once", most.get());
            }

            #[test]
            fn the_lexers_error_is_kept() {
                let (alive, most) = (Rc::new(()), Cell::new(0));
                let error = marks::list::parse("x1", lex("x1", &alive, &most)).unwrap_err();
                assert_eq!((error.kind(), error.action_error()), (ErrorKind::InvalidToken, Some(&Fault::Lexer('1'))));
                let text = "x1xxxx2";
                let errors = marks::list::tree(text, lex(text, &alive, &most)).1.into_iter().map(ParseError::into_action_error);
                assert_eq!(errors.collect::<Vec<_>>(), [Some(Fault::Lexer('1')), Some(Fault::Lexer('2'))]);
            }

            #[test]
            fn tokens_need_no_text_behind_them() {
                let (alive, most) = (Rc::new(()), Cell::new(0));
                assert_eq!(marks::text::parse("", lex("xx", &alive, &most)), Ok(("", Span::new(0, 2))));
                let error = marks::text::parse("", lex("x)", &alive, &most)).unwrap_err();
                assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, Span::new(1, 2)));
                assert!(format!("{error:?}").contains("expected `x`, found `)`"), "{error:?}");
                let (tree, errors) = marks::list::tree("", lex("x(x", &alive, &most));
                assert_eq!((tree.to_string(), errors.len()), (String::new(), 1));
            }
        }
    )*};
}

long_input!(by_tables: auto, by_descent: ll1, by_prediction: ll1_table, with_forks: glr Pair);

sentential::grammar! {
    mod bytes;

    extern token Token<'input> { BYTE: u8 = Token::Byte(n) => n, Err(message: String) => message }
    pub Bytes: Vec<u8> ::= BYTE* ;
}

#[test]
fn a_lexers_message_is_the_errors() {
    let error = bytes::bytes::parse("1 256", lex("1 256")).unwrap_err();
    assert_eq!((error.kind(), error.to_string()), (ErrorKind::InvalidToken, "1:3: too large".into()));
}
