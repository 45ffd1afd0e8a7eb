//! `extern token` with the real `logos`, under each kind of parser.

use logos::Logos;
use sentential::{ErrorKind, NodeKind, ParseError, Span};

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
