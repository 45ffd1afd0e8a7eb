//! `check`: the macro's diagnostics, without compiling.

use crate::arguments::Check;
use crate::load::{self, Loaded};
use crate::model::expected::{is_expected, miscounts};
use crate::model::tables::{summary, summary_of_forks};
use crate::model::words;
use crate::{Failure, Result, terminal};

use sentential_core::algorithm::Algorithm;
use sentential_core::check::{Checked, tables};
use sentential_core::compile;
use sentential_core::diagnostic::{Diagnostic, Lint, Note, Severity, has_errors};
use sentential_core::explain::{self, Listing, Report};
use sentential_core::lr::Kind;
use sentential_core::notation::Notation;
use std::io::Write;

/// Prints the messages and a verdict for each grammar of the file. Fails if any has errors.
pub fn run(arguments: &Check, out: &mut dyn Write) -> Result {
    let mut result = Ok(());
    for found in load::find(&arguments.file)? {
        match found.load().and_then(|loaded| check(arguments, &loaded, out)).map_err(Failure::report) {
            Err(Failure::Reported) => result = Err(Failure::Reported),
            // Even with nobody reading, the status must speak for every grammar.
            other => result = result.and(other),
        }
    }
    result
}

fn check(arguments: &Check, loaded: &Loaded, out: &mut dyn Write) -> Result {
    let (surface, algorithm) = (&loaded.surface, loaded.algorithm(&arguments.choice));
    let mut size = None;
    let mut word_conflicts = |checked: &Checked| {
        size = checked.own_automaton().map(summary);
        conflicts(arguments, loaded, checked)
    };
    let diagnose = || {
        let (checked, mut diagnostics) = explain::diagnose_with(surface, algorithm, &mut word_conflicts);
        diagnostics.extend(checked.iter().flat_map(explain::lost_input::notes));
        diagnostics.extend(checked.iter().flat_map(explain::lookaheads).map(|choice| choice.remark()));
        (checked, diagnostics)
    };
    let (checked, mut diagnostics) = terminal::with_progress("checking", diagnose);
    if let Some(automaton) = checked.as_ref().and_then(Checked::forking_automaton) {
        size = Some(summary_of_forks(automaton));
    } else if let Some(checked) = &checked
        && let Some(automaton) = checked.own_automaton()
    {
        size = Some(summary(automaton));
        diagnostics.extend(miscounts(&checked.grammar, automaton, &loaded.expected));
    }
    // Yacc goes on where `grammar!` stops: at rules that derive themselves, and at those that derive nothing.
    if size.is_none()
        && surface.notation == Notation::Yacc
        && Kind::of(algorithm).is_some()
        && algorithm != Algorithm::Glr
        && let Ok(checked) = tables(surface, algorithm)
        && let Some(automaton) = &checked.automaton
    {
        size = Some(summary(automaton));
        if is_expected(&checked.grammar, automaton, &loaded.expected) {
            downgrade(&mut diagnostics);
        }
        if arguments.all {
            diagnostics.extend(conflicts(arguments, loaded, &checked).into_iter().flatten());
        }
    }
    let result = loaded.origin.report(&diagnostics);
    let verdict = if has_errors(&diagnostics) { "has errors" } else { "ok" };
    let is_for_macro = surface.notation != Notation::Yacc && !has_errors(&diagnostics);
    let generated = checked.filter(|_| is_for_macro).map(|checked| compile::parser(&checked).summary);
    let generated = generated.map_or(String::new(), |parser| format!("; the macro generates {parser}"));
    let size = size.map_or(String::new(), |size| format!(", {size}"));
    let written =
        writeln!(out, "{}: {verdict} ({}{size}){generated}", surface.header.name.text, words::class(algorithm))
            .and_then(|()| out.flush());
    result.and(written.map_err(Failure::Output))
}

fn downgrade(diagnostics: &mut [Diagnostic]) {
    diagnostics.iter_mut().for_each(|diagnostic| diagnostic.severity = Severity::Warning(Lint::UnclearNotation));
}

/// `None` leaves the wording to `explain`.
fn conflicts(arguments: &Check, loaded: &Loaded, checked: &Checked) -> Option<Vec<Diagnostic>> {
    let automaton = checked.own_automaton().filter(|automaton| !automaton.conflicts.is_empty())?;
    let is_announced = is_expected(&checked.grammar, automaton, &loaded.expected);
    if is_announced && !arguments.all {
        return Some(Vec::new());
    }
    let listing = if arguments.all { Listing::OneByOne } else { Listing::ByCause };
    let reports = explain::conflicts(&loaded.surface, checked, listing);
    let mut diagnostics: Vec<Diagnostic> = reports.into_iter().map(Report::into_diagnostic).collect();
    if is_announced {
        downgrade(&mut diagnostics);
    } else if let Some(last) = diagnostics.last_mut()
        && loaded.surface.notation == Notation::Yacc
        && automaton.reduce_reduce_count() == 0
        && automaton.endless().next().is_none()
    {
        let help = format!(
            "yacc shifts in such conflicts; `%expect {}` says that this is meant",
            automaton.shift_reduce_count()
        );
        last.notes.push(Note::Help(help));
    }
    diagnostics.extend(miscounts(&checked.grammar, automaton, &loaded.expected));
    Some(diagnostics)
}
