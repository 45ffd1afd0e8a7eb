//! What the command line is built on: the textbook and yacc readers, rewrites, traces and sentences.

#![cfg(feature = "tools")]

#[path = "../support/mod.rs"]
mod support;

mod api;
mod convert;
mod generate;
mod language;
mod rust_types;
mod textbook;
mod trace;
mod transform;
mod yacc;

use sentential_core::grammar::{Grammar, Lists, Symbol, lower};
use sentential_core::ids::TokenId;
use sentential_core::notation::{self, Matcher, Notation, Surface};

/// Textbook notation is read as EBNF. Rust notation may have the macro around it.
fn read(notation: Notation, text: &str) -> Surface {
    let (surface, diagnostics) = match notation {
        Notation::Rust => {
            let inside = text.strip_prefix("sentential::grammar! {").and_then(|rest| rest.strip_suffix("}\n"));
            let read = notation::rust::read_str(inside.unwrap_or(text));
            (read.surface, read.diagnostics)
        }
        Notation::Yacc => {
            let read = notation::yacc::read(text).read;
            (read.surface, read.diagnostics)
        }
        Notation::Textbook => {
            let options = notation::textbook::Options { ebnf: true, ..Default::default() };
            let read = notation::textbook::read(text, &options);
            (read.surface, read.diagnostics)
        }
    };
    surface.unwrap_or_else(|| panic!("{text}\n{diagnostics:?}"))
}

fn lowered(surface: &Surface) -> Grammar {
    lower(surface, Lists::LeftRecursive)
        .unwrap_or_else(|errors| panic!("{}\n{errors:?}", notation::print::grammar(surface)))
}

fn grammar_of(bnf: &support::bnf::Bnf) -> Grammar {
    lowered(&read(Notation::Rust, &format!("mod g; {}", bnf.to_rust())))
}

fn text_of(grammar: &Grammar, token: TokenId) -> String {
    match &grammar.tokens[token].matcher {
        Some(Matcher::Literal(literal)) => String::from_utf8_lossy(&literal.bytes).into_owned(),
        _ => grammar.name(Symbol::Token(token)).to_owned(),
    }
}

/// One letter is one token.
fn tokens_of(grammar: &Grammar, input: &str) -> Vec<TokenId> {
    let token = |letter: char| grammar.tokens.ids().find(|&id| text_of(grammar, id) == letter.to_string());
    input.chars().map(|letter| token(letter).expect("the input has only the grammar's tokens")).collect()
}
