//! A grammar over the tokens of a `logos` lexer.
//!
//! `cargo run --example logos -- "width = 80; tabs = [4, 8];"`

use logos::Logos;

#[derive(Logos)]
#[logos(skip r"\s+")]
pub enum Token<'input> {
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[regex("[a-z]+")]
    Name(&'input str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u32),
}

sentential::grammar! {
    mod settings;

    // Each token of the grammar is a pattern over the lexer's type.
    extern token Token<'input> {
        "=" = Token::Equals,
        "," = Token::Comma,
        ";" = Token::Semicolon,
        "[" = Token::Open,
        "]" = Token::Close,
        NAME: &'input str = Token::Name(name) => name,
        NUMBER: u32 = Token::Number(n) => n,
    }

    pub File: Vec<Setting<'input>> ::= lines:Line* => { lines.into_iter().flatten().collect() } ;

    // `recover` resumes after the next `;`, at the lexer's errors too.
    Line: Option<Setting<'input>> ::= setting:Setting ";" => { Some(setting) }
                                    | error ";"           => { None } ;

    Setting ::= name:NAME "=" value:Value ;

    Value ::= NUMBER               => Number
            | "[" Value* % "," "]" => List ;
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or("width = 80; tabs = [4, 8];".to_owned());
    // The source goes along with its tokens, for the lines and the text of errors.
    let (file, errors) = settings::file::recover(&input, Token::lexer(&input).spanned());
    file.iter().flatten().for_each(|setting| println!("{setting:?}"));
    errors.iter().for_each(|error| eprintln!("{}", error.render("input", &input)));
    std::process::exit(i32::from(!errors.is_empty()));
}

#[test]
fn values_come_from_the_lexer() {
    use settings::{Setting, Value};

    let input = "width = 80; tabs = [4, 8];";
    let tabs = Value::List(vec![Value::Number(4), Value::Number(8)]);
    let expected = vec![Setting { name: "width", value: Value::Number(80) }, Setting { name: "tabs", value: tabs }];
    assert_eq!(settings::file::parse(input, Token::lexer(input).spanned()), Ok(expected));
}

#[test]
fn an_error_of_the_lexer_is_an_invalid_token() {
    let input = "a = 1;\nb = 99999999999;";
    let error = settings::file::parse(input, Token::lexer(input).spanned()).unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (sentential::ErrorKind::InvalidToken, 2, 5));
}

#[test]
fn recovery_keeps_the_other_settings() {
    let input = "a = 1; b = ?; c = [2 3]; d = 4;";
    let (file, errors) = settings::file::recover(input, Token::lexer(input).spanned());
    assert_eq!(file.unwrap().iter().map(|setting| setting.name).collect::<Vec<_>>(), ["a", "d"]);
    assert_eq!(errors.iter().map(|error| &input[error.span().range()]).collect::<Vec<_>>(), ["?", "3"]);
}
