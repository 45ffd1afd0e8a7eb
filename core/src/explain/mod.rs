//! Checks a grammar and words all that is wrong with it.

mod causes;
mod conflicts;
mod decisions;
mod example;
mod first_word;
mod fix;
pub mod loss;
pub mod lost_input;
mod operators;
pub mod search;
mod structure;
mod tokens;
mod unused;
mod usable;
mod words;

pub use causes::{Cell, Lookahead, ambiguities, lookaheads};
#[cfg(feature = "tools")]
pub use conflicts::conflicts;
pub use conflicts::{Listing, MAX_REPORTS, Report};
pub use fix::Fix;
pub use operators::describe as operator_conflict;

use crate::algorithm::Algorithm;
use crate::analysis::Useless;
use crate::check::{Checked, Failure, check, check_lowered};
use crate::diagnostic::{Diagnostic, has_errors};
use crate::grammar::{Lists, lower};
use crate::ids::Place;
use crate::notation::Surface;

/// The tables, if there is no error, and the errors and warnings.
pub fn diagnose(surface: &Surface, algorithm: Algorithm) -> (Option<Checked>, Vec<Diagnostic>) {
    diagnose_with(surface, algorithm, &mut |_| None)
}

/// As [`diagnose`], but `word_conflicts` may say what there is to say about the algorithm's conflicts.
pub fn diagnose_with(
    surface: &Surface,
    algorithm: Algorithm,
    word_conflicts: &mut dyn FnMut(&Checked) -> Option<Vec<Diagnostic>>,
) -> (Option<Checked>, Vec<Diagnostic>) {
    let (checked, diagnostics) = examine(surface, algorithm, Effort::Full, word_conflicts);
    (checked, surface.for_importer(diagnostics))
}

/// As [`diagnose`], but it leaves out the warnings and the search for ambiguities under `glr`, which take the longest.
pub fn diagnose_quickly(surface: &Surface, algorithm: Algorithm) -> (Option<Checked>, Vec<Diagnostic>) {
    let (checked, diagnostics) = examine(surface, algorithm, Effort::Quick, &mut |_| None);
    (checked, surface.for_importer(diagnostics))
}

#[derive(Clone, Copy, PartialEq)]
enum Effort {
    Quick,
    Full,
}

fn examine(
    surface: &Surface,
    algorithm: Algorithm,
    effort: Effort,
    word_conflicts: &mut dyn FnMut(&Checked) -> Option<Vec<Diagnostic>>,
) -> (Option<Checked>, Vec<Diagnostic>) {
    let written = match lower(surface, Lists::LeftRecursive) {
        Ok(written) => written,
        Err(errors) => return (None, crate::lexer::pattern_errors(surface).chain(errors).collect::<Vec<_>>()),
    };
    let useless = Useless::find(&written);
    let mut diagnostics = structure::options_without_effect(surface, algorithm);

    let reduced = useless.remove(&written);
    let lexer = tokens::lexer(&reduced, &mut diagnostics);
    let result = check_lowered(surface, algorithm, reduced, &useless);
    let mut required = Vec::new();
    match &result {
        Err(failure) => {
            let worded = if let Failure::Conflicts(checked) = failure { word_conflicts(checked) } else { None };
            let demand = Demand { algorithm, required_at: None };
            diagnostics.extend(worded.unwrap_or_else(|| failed(surface, demand, failure)));
        }
        Ok(checked) => {
            diagnostics.extend(ambiguity_errors(surface, checked, effort, true));
            diagnostics.extend(structure::effects_without_order(checked));
            for &(algorithm, place) in &surface.header.require {
                match check(surface, algorithm) {
                    Ok(checked) => {
                        diagnostics.extend(ambiguity_errors(surface, &checked, effort, false));
                        required.push(checked);
                    }
                    Err(failure) => {
                        diagnostics.extend(failed(surface, Demand { algorithm, required_at: Some(place) }, &failure))
                    }
                }
            }
        }
    }

    let checked = result.ok().filter(|_| !has_errors(&diagnostics)).map(|checked| Checked { lexer, ..checked });
    if effort == Effort::Quick {
        return (checked, diagnostics);
    }
    // An unproductive rule cuts others off, and a conflict may be what a level was meant for: such warnings would mislead.
    if useless.unproductive.is_empty() {
        diagnostics.extend(unused::warnings(surface, &written, &useless));
    }
    if let Some(checked) = &checked {
        diagnostics.extend(decisions::warnings(surface, &written, &useless, checked, &required));
        diagnostics.extend(lost_input::warnings(checked));
    }
    (checked, diagnostics)
}

/// `check` lets `glr` keep its conflicts, and does not search them.
fn ambiguity_errors(
    surface: &Surface,
    checked: &Checked,
    effort: Effort,
    may_change_algorithm: bool,
) -> Vec<Diagnostic> {
    let reports = checked
        .forking_automaton()
        .filter(|_| effort == Effort::Full)
        .map(|_| conflicts::reports(surface, checked, Listing::ByCause, may_change_algorithm));
    reports.into_iter().flatten().map(Report::into_diagnostic).collect()
}

/// A class that the grammar must be in.
#[derive(Clone, Copy)]
struct Demand {
    algorithm: Algorithm,
    /// Its place in `#[require]`; `None` for the algorithm that parses.
    required_at: Option<Place>,
}

fn failed(surface: &Surface, demand: Demand, failure: &Failure) -> Vec<Diagnostic> {
    let diagnostics = match failure {
        Failure::Lowering(diagnostics) => diagnostics.clone(),
        Failure::Unproductive(grammar, useless) => structure::unproductive(grammar, useless),
        Failure::Cycles(grammar, cycles) => structure::cycles(grammar, cycles),
        Failure::Precedence => vec![structure::precedence(surface, demand)],
        Failure::TooLarge(too_large) => vec![structure::too_large(surface, demand, *too_large)],
        Failure::Conflicts(checked) => match &checked.operators {
            Some(table) => operators::conflicts(&checked.grammar, table),
            None => {
                let reports = conflicts::reports(surface, checked, Listing::ByCause, demand.required_at.is_none());
                reports.into_iter().map(Report::into_diagnostic).collect::<Vec<_>>()
            }
        },
    };
    match demand.required_at {
        None => diagnostics,
        Some(_) => {
            let reason = format!("`#[require({})]` asks for this check", demand.algorithm);
            diagnostics.into_iter().map(|diagnostic| diagnostic.note(&reason)).collect::<Vec<_>>()
        }
    }
}
