//! The user's code that the tokens depend on.

use crate::Span;
use crate::drive::Spans;
use crate::tables::Production;
use core::fmt::{self, Debug};

/// The guards, the effects, and the scanners that see the state. One value of it belongs to one reading of the input,
/// and holds that state.
pub trait Hooks {
    /// Whether the guard with this number holds for the match at `span`.
    fn guard(&self, guard: usize, span: Span) -> bool;

    /// How many more bytes the match with this `opening` takes.
    fn scan(&self, scanner: usize, opening: Span) -> Option<usize>;

    /// Runs the effect of `production`, whose symbols are the last of `spans`.
    fn effect(&self, production: Production, spans: &Spans);
}

impl Debug for dyn Hooks + '_ {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Hooks")
    }
}
