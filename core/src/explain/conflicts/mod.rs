//! Reports on conflicts: one for each cause, with an example and a fix that was tried.

mod ll;
mod lr;

use super::causes::{Cell, ambiguities};
use super::fix::{Fix, Trials};
use super::search::Case;
use crate::algorithm::Algorithm;
use crate::check::Checked;
use crate::diagnostic::{Diagnostic, Note};
use crate::lr::Automaton;
use crate::notation::Surface;

/// How many causes are explained. The last report counts the rest.
pub const MAX_REPORTS: usize = 10;
/// How many conflicts [`Listing::OneByOne`] explains.
const MAX_LISTED: usize = 1_000;
/// How many other places an error points to.
const MAX_RELATED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// One report for each cause, with fixes.
    ByCause,
    /// One report for each pair of actions in each cell, with a longer search and no fixes.
    OneByOne,
}

#[derive(Clone, Debug)]
pub struct Report {
    /// Without the count of `not_shown`.
    pub diagnostic: Diagnostic,
    /// The conflicts that it explains.
    pub cells: Vec<Cell>,
    /// What its example is drawn from. The IDs are those of the grammar that the table belongs to.
    pub case: Option<Case>,
    pub fixes: Vec<Fix>,
    /// In the last report: how many conflicts no report explains.
    pub not_shown: usize,
}

impl Report {
    /// For a listing that has nothing but the reports.
    pub fn into_diagnostic(self) -> Diagnostic {
        match self.not_shown {
            0 => self.diagnostic,
            1 => self.diagnostic.note("1 more conflict is not shown; fix these first"),
            more => self.diagnostic.note(format!("{more} more conflicts are not shown; fix these first")),
        }
    }
}

/// Explains the conflicts of `checked`, which is what `check` made of `surface`.
#[cfg(feature = "tools")]
pub fn conflicts(surface: &Surface, checked: &Checked, listing: Listing) -> Vec<Report> {
    reports(surface, checked, listing, true)
}

/// If the algorithm is what a `#[require]` names, changing it is not a fix.
pub(super) fn reports(
    surface: &Surface,
    checked: &Checked,
    listing: Listing,
    may_change_algorithm: bool,
) -> Vec<Report> {
    let ambiguities = (checked.algorithm == Algorithm::Glr).then(|| ambiguities(checked));
    let is_endless = checked.own_automaton().is_some_and(Automaton::is_endless_with_forks);
    if ambiguities.as_ref().is_some_and(Vec::is_empty) && !is_endless {
        return Vec::new();
    }
    let mut trials = (listing == Listing::ByCause).then(|| Trials::new(surface, checked, may_change_algorithm));
    let (mut reports, unexplained) = match (&checked.ll, checked.own_automaton()) {
        (Some(predictive), _) => ll::reports(surface, checked.algorithm, predictive, trials.as_mut()),
        (None, Some(automaton)) => lr::reports(checked, automaton, ambiguities, trials.as_mut()),
        (None, None) => return Vec::new(),
    };
    for report in &mut reports {
        report.diagnostic.notes.extend(report.fixes.iter().map(|fix| Note::Help(fix.help.clone())));
        report.cells.sort_unstable();
        report.cells.dedup();
    }
    if let Some(last) = reports.last_mut() {
        last.not_shown = unexplained;
    }
    reports
}
