//! The lexer: its table form, its generated code, and its compile errors.

mod errors;
mod generated;
mod reference;
#[path = "../../core/tests/support/rng.rs"]
mod rng;
#[rustfmt::skip]
mod scanners;
mod tables;
mod traps;

use sentential::__private::LexerTables;
use sentential_core::diagnostic::Diagnostic;
use sentential_core::grammar::{Grammar, Lists, lower};
use sentential_core::ids::TokenId;
use sentential_core::lexer::{self, Lexer};
use sentential_core::notation::rust::read_str;

/// A grammar's lexer, built without the macro.
struct Built {
    grammar: Grammar,
    lexer: Lexer,
}

impl Built {
    fn new(source: &str) -> Result<Built, Vec<Diagnostic>> {
        let read = read_str(source);
        let grammar = lower(&read.surface.ok_or(read.diagnostics)?, Lists::LeftRecursive)?;
        Ok(Built { lexer: lexer::build(&grammar)?, grammar })
    }

    fn tables(&self) -> &'static LexerTables {
        Box::leak(Box::new(LexerTables::new(self.lexer.pack().leak(), &[])))
    }

    fn token(&self, name: &str) -> Option<TokenId> {
        self.grammar.tokens.enumerate().find(|(_, token)| token.name == name).map(|(id, _)| id)
    }
}

/// A random set of tokens that has no compile error, and its lexer.
fn random_spec(rng: &mut rng::Rng, conditional: bool) -> (reference::Spec, Built) {
    loop {
        let spec = reference::Spec::random(rng, conditional);
        let has_both_places = (0..2).all(|place| (0..spec.entries.len()).any(|index| spec.is_acceptable(index, place)));
        if let Ok(built) = Built::new(&spec.to_rust("mod random;", |_| String::new()))
            && built.lexer.contextual_ties().is_empty()
            && has_both_places
        {
            return (spec, built);
        }
    }
}
