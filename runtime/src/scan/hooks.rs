//! The user's code that the tokens depend on.

use super::Piece;
use crate::Span;
use crate::drive::Spans;
use crate::tables::Production;
use core::fmt::{self, Debug};

/// A guard or a scanner, by its number.
#[derive(Clone, Copy)]
pub enum Hook {
    Guard(usize),
    Scanner(usize),
}

/// The guards, the effects, and the scanners that see the state. One value of it belongs to one reading of the input,
/// and holds that state.
pub trait Hooks {
    /// Whether the guard with this number holds for the match at `span`.
    fn guard(&self, guard: usize, span: Span) -> bool;

    /// How many more bytes the match with this `opening` takes.
    fn scan(&self, scanner: usize, opening: Span) -> Option<usize>;

    /// Whether some guard looks at the text after its match.
    fn sees_rest(&self) -> bool {
        false
    }

    /// What a hook says of the match at `span` if `rest` follows it, and not the input. For a guard that is 0 or 1,
    /// or `None` if it does not look at the rest.
    fn ask(&self, _hook: Hook, _span: Span, _rest: Piece<'_>) -> Option<usize> {
        None
    }

    /// Runs the effect of `production`, whose symbols are the last of `spans`.
    fn effect(&self, production: Production, spans: &Spans);
}

impl Debug for dyn Hooks + '_ {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Hooks")
    }
}
