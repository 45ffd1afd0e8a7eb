//! The LL and LR constructions, and what is said about their conflicts.

#[path = "../support/mod.rs"]
mod support;

mod cells;
mod classes;
mod explanations;
mod fixes;
mod losses;
mod messages;
mod random;
mod real;
mod textbook;

use sentential_core::analysis::Useless;
use sentential_core::grammar::{Grammar, Lists, lower};
use sentential_core::notation::{self, Surface};

fn from_textbook(text: &str) -> Surface {
    let read = notation::textbook::read(text, &Default::default());
    read.surface.unwrap_or_else(|| panic!("{text}\n{:?}", read.diagnostics))
}

/// `body` is a grammar without its header.
fn from_rust(body: &str) -> Surface {
    let read = notation::rust::read_str(&format!("mod g; {body}"));
    read.surface.unwrap_or_else(|| panic!("{body}\n{:?}", read.diagnostics))
}

fn reduced(surface: &Surface) -> Grammar {
    let grammar = lower(surface, Lists::LeftRecursive).unwrap();
    Useless::find(&grammar).remove(&grammar)
}
