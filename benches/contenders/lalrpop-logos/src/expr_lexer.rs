//! The logos expression lexer.
#[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Tok {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(";")]
    Semi,
    #[regex("[0-9]+", |lex| common::int(lex.slice()))]
    Int(i64),
}
