//! Patterns as `regex-syntax` gives them.

use regex_syntax::hir::{Hir, HirKind};
use regex_syntax::{Error, ParserBuilder};

/// How deep groups, classes and repetitions may nest.
const MAX_NESTING: u32 = 128;

/// The parsed pattern: over bytes if `bytes`, and else over Unicode.
pub fn to_hir(regex: &str, bytes: bool) -> Result<Hir, Box<Error>> {
    ParserBuilder::new().nest_limit(MAX_NESTING).unicode(!bytes).utf8(!bytes).build().parse(regex).map_err(Box::new)
}

/// Whether it matches the empty text. `minimum_len` is unknown as soon as one part can never match.
pub fn matches_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || matches_empty(&repetition.sub),
        HirKind::Capture(capture) => matches_empty(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(matches_empty),
        HirKind::Alternation(parts) => parts.iter().any(matches_empty),
    }
}

pub fn has_lazy_quantifier(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy && repetition.max != Some(repetition.min))
        || hir.kind().subs().iter().any(has_lazy_quantifier)
}
