//! The algorithms that a grammar can ask for.

use std::fmt;

/// A class of grammars, and the parser that goes with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Any LR(1) grammar, with the results of [`MinimalLr1`](Self::MinimalLr1) from the fastest parser that fits.
    #[default]
    Auto,
    /// LL(1), by recursive descent.
    Ll1,
    /// LL(1), by a predictive table.
    Ll1Table,
    /// LR(0).
    Lr0,
    /// SLR(1).
    Slr1,
    /// LALR(1).
    Lalr1,
    /// Canonical LR(1).
    Lr1,
    /// LR(1), at about the size of LALR(1).
    MinimalLr1,
    /// An operator grammar with unique relations.
    OperatorPrecedence,
    /// Any grammar without cycles.
    Backtrack,
    /// As [`Auto`](Self::Auto), with as much lookahead as each remaining conflict needs.
    Glr,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Algorithm] = &[
        Self::Auto,
        Self::Ll1,
        Self::Ll1Table,
        Self::Lr0,
        Self::Slr1,
        Self::Lalr1,
        Self::Lr1,
        Self::MinimalLr1,
        Self::OperatorPrecedence,
        Self::Backtrack,
        Self::Glr,
    ];

    /// The name in `#[algorithm(…)]`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Ll1 => "ll1",
            Self::Ll1Table => "ll1_table",
            Self::Lr0 => "lr0",
            Self::Slr1 => "slr1",
            Self::Lalr1 => "lalr1",
            Self::Lr1 => "lr1",
            Self::MinimalLr1 => "minimal_lr1",
            Self::OperatorPrecedence => "operator_precedence",
            Self::Backtrack => "backtrack",
            Self::Glr => "glr",
        }
    }

    /// Whether it picks the fastest parser that fits.
    #[doc(hidden)]
    pub fn is_automatic(self) -> bool {
        matches!(self, Self::Auto | Self::Glr)
    }

    /// The algorithm with this [`name`](Self::name). `lr1` also answers to `clr1`.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = if name == "clr1" { "lr1" } else { name };
        Self::ALL.iter().copied().find(|algorithm| algorithm.name() == name)
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
