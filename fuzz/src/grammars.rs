//! What must hold for any text that is read as a grammar.

use sentential_core::algorithm::Algorithm;
use sentential_core::diagnostic::{Diagnostic, has_errors};
use sentential_core::ids::Place;
use sentential_core::notation::{Surface, TextRead, print};
use sentential_core::{compile, explain};

/// There is a result exactly when there is no error, and every message can be shown at its place.
pub fn check_outcome(has_result: bool, diagnostics: &[Diagnostic], locate: &dyn Fn(Place)) {
    assert_eq!(has_result, !has_errors(diagnostics), "{diagnostics:#?}");
    for diagnostic in diagnostics {
        assert!(!diagnostic.message().is_empty());
        locate(diagnostic.place);
        diagnostic.related.iter().for_each(|&(place, _)| locate(place));
    }
}

/// The grammar prints, and gets either a parser or an error.
pub fn check_surface(surface: &Surface, algorithm: Algorithm, locate: &dyn Fn(Place)) {
    assert!(!print::grammar(surface).is_empty());
    let (checked, diagnostics) = explain::diagnose(surface, algorithm);
    check_outcome(checked.is_some(), &diagnostics, locate);
    if let Some(checked) = checked {
        compile::parser(&checked);
    }
}

/// Few inputs name an algorithm, so their length picks one.
pub fn any_algorithm(text: &str) -> Algorithm {
    Algorithm::ALL[text.len() % Algorithm::ALL.len()]
}

/// For the notations that are plain text.
pub fn check_text(text: &str, read: &TextRead) {
    let locate = |place: Place| {
        let range = &read.ranges[place];
        assert!(text.get(range.clone()).is_some(), "{range:?} is no part of the text");
    };
    read.ranges.ids().for_each(locate);
    check_outcome(read.surface.is_some(), &read.diagnostics, &locate);
    if let Some(surface) = &read.surface {
        check_surface(surface, any_algorithm(text), &locate);
    }
}
