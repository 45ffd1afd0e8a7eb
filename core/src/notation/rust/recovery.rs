//! Reading on after a mistake, so that it costs as little of the grammar as it can.
//!
//! A rule or a declaration reports only its first *fault*. The rest of it is a guess: editors get to see that, but it
//! brings no errors.

use super::cursor::Cursor;
use super::{BROKEN, Parsed, Reader, rules};
use crate::diagnostic::Diagnostic;
use crate::ids::Place;
use crate::{grammar, lexer};
use proc_macro2::TokenTree;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Default)]
pub struct Recovery {
    /// The index of the current statement's fault among the diagnostics.
    fault: Option<usize>,
    /// The places in statements with a fault.
    guessed: Vec<Range<Place>>,
    /// The names and literals in those statements, any of which they may have been meant to declare.
    pub spellings: BTreeSet<String>,
}

impl Reader {
    pub(super) fn fault(&mut self) -> Option<&mut Diagnostic> {
        self.diagnostics.get_mut(self.recovery.fault?)
    }

    pub(super) fn note_fault(&mut self, error: Diagnostic) {
        self.recovery.fault.get_or_insert(self.diagnostics.len());
        self.diagnostics.push(error);
    }

    pub(super) fn recover<T>(&mut self, read: Parsed<T>) -> Option<T> {
        read.map_err(|error| self.note_fault(*error)).ok()
    }

    /// Reads a rule or a declaration. After a fault, it reads the others that are left before the `;` too.
    pub(super) fn statement_or_skip(&mut self, cursor: &mut Cursor, is_first: bool) {
        let (whole, first_place) = (*cursor, self.places.next());
        loop {
            let start = *cursor;
            if let Err(error) = self.statement(cursor, is_first) {
                self.note_fault(*error);
                *cursor = start.after(1);
                while !cursor.is_done() && !rules::starts_item(*cursor) {
                    cursor.take(1);
                }
            }
            if self.recovery.fault.is_none() || cursor.is_done() {
                break;
            }
        }
        if let Some(fault) = self.recovery.fault.take() {
            self.diagnostics.truncate(fault + 1);
            self.recovery.guessed.push(first_place..self.places.next());
            spellings(whole.rest().to_vec(), &mut self.recovery.spellings);
        }
    }

    /// Reports the mistakes in names and patterns that no fault can have caused.
    pub(super) fn report_independent_mistakes(&mut self) {
        if self.parts.iter().any(|part| part.offers.contains(BROKEN)) {
            return;
        }
        let mut surface = self.surface.clone();
        if self.recovery.spellings.contains("state") {
            surface.each_alternative(&mut |alternative| alternative.effect = None);
        }
        for error in lexer::pattern_errors(&surface).chain(grammar::mistakes(&surface)) {
            let mut named = BTreeSet::new();
            spellings(Vec::from_iter(self.places.tokens(error.place)), &mut named);
            let is_guessed = |place: &Place| self.recovery.guessed.iter().any(|range| range.contains(place));
            let may_follow_from_a_fault = is_guessed(&error.place)
                || error.related.iter().any(|(place, _)| is_guessed(place))
                || !named.is_empty() && named.is_subset(&self.recovery.spellings);
            if !may_follow_from_a_fault {
                self.diagnostics.push(error);
            }
        }
    }
}

fn spellings(mut tokens: Vec<TokenTree>, found: &mut BTreeSet<String>) {
    while let Some(token) = tokens.pop() {
        match token {
            TokenTree::Group(group) => tokens.extend(group.stream()),
            TokenTree::Punct(_) => {}
            other => _ = found.insert(other.to_string()),
        }
    }
}
