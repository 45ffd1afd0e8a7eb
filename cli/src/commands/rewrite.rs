//! `transform` and `convert`. Standard output is a grammar and nothing else, so that it can be piped on.

use crate::arguments::{Convert, NotationName, Transform};
use crate::load::{self, Loaded};
use crate::model::classes::Verdict;
use crate::model::tables::Tables;
use crate::model::vocabulary;
use crate::{Failure, Result, terminal};
use sentential_core::algorithm::Algorithm;
use sentential_core::check::check;
use sentential_core::convert;
use sentential_core::diagnostic::{Diagnostic, Lint};
use sentential_core::grammar::Lists;
use sentential_core::ids::Place;
use sentential_core::notation::{MID_RULE_PREFIX, Notation, Surface, print, yacc};
use sentential_core::transform::{self, Rewritten, Scope};
use std::collections::BTreeSet;
use std::io::Write;

type Rewrite<'a> = Box<dyn Fn(&Surface, Scope) -> std::result::Result<Rewritten, Diagnostic> + 'a>;

/// Prints the rewritten grammar, and says whether it is LL(1).
pub fn transform(arguments: &Transform, out: &mut dyn Write) -> Result {
    let loaded = load::find_one(&arguments.file)?.load_for_printing()?;
    loaded.lower(Lists::LeftRecursive)?;
    for name in arguments.inline.iter().chain(&arguments.rule) {
        let names = loaded.surface.rules.iter().map(|rule| rule.name.text.as_str());
        let names = names.filter(|name| !name.starts_with(MID_RULE_PREFIX));
        position(&loaded.surface, name).ok_or_else(|| Failure::unknown("rule", name, names))?;
    }
    let mut surface = loaded.surface.clone();
    // A rewrite keeps every entry point.
    surface.rules.iter_mut().filter(|_| arguments.keep_useless).for_each(|rule| rule.public = true);
    let (mut dropped, mut has_changed) = (BTreeSet::new(), false);
    for rewrite in rewrites(arguments) {
        let scope = match &arguments.rule {
            Some(name) => position(&surface, name).map(Scope::Rule),
            None => Some(Scope::All),
        };
        // An earlier rewrite may have removed the rule.
        let Some(scope) = scope else { break };
        let rewritten = terminal::with_progress("rewriting", || rewrite(&surface, scope))
            .map_err(|error| loaded.origin.fail(&[error]))?;
        has_changed |= !rewritten.changed.is_empty() || rewritten.surface.rules.len() != surface.rules.len();
        dropped.extend(rewritten.dropped);
        surface = rewritten.surface;
    }
    for rule in surface.rules.iter_mut().filter(|_| arguments.keep_useless) {
        rule.public = loaded.surface.rules.iter().any(|old| old.public && old.name.text == rule.name.text);
    }
    write_grammar(&surface, &loaded.epilogue, out)?;
    warn_of_dropped_actions(&loaded, &dropped)?;
    if !has_changed {
        terminal::note("there was nothing to rewrite");
    } else if !surface.levels.is_empty()
        && (arguments.remove_left_recursion || arguments.left_factor || !arguments.inline.is_empty())
    {
        terminal::warning("the precedence levels may not settle the rewritten rules as they did the old ones");
    }
    say_whether_ll1(surface.clone(), arguments.keep_useless);
    let passes =
        |surface: &Surface| terminal::with_progress("checking", || check(surface, surface.header.algorithm).is_ok());
    if has_changed && surface.notation != Notation::Textbook && !passes(&surface) && passes(&loaded.surface) {
        terminal::warning(&format!(
            "unlike the original, the result has conflicts under `{}`; `check` explains them",
            surface.header.algorithm
        ));
    }
    Ok(())
}

fn position(surface: &Surface, name: &str) -> Option<usize> {
    let name = vocabulary::as_read(surface.notation, name);
    surface.rules.iter().position(|rule| rule.name.text == name || rule.name.written() == name)
}

fn rewrites(arguments: &Transform) -> Vec<Rewrite<'_>> {
    let mut rewrites: Vec<Rewrite> = Vec::new();
    rewrites.extend(arguments.to_bnf.then(|| Box::new(transform::to_bnf) as Rewrite));
    rewrites.extend(arguments.reduce.then(|| Box::new(transform::reduce) as Rewrite));
    for name in &arguments.inline {
        rewrites.push(Box::new(move |surface, users| match position(surface, name) {
            Some(rule) => transform::inline(surface, rule, users),
            None => Ok(Rewritten { surface: surface.clone(), changed: Vec::new(), dropped: Vec::new() }),
        }));
    }
    rewrites.extend(arguments.remove_left_recursion.then(|| Box::new(transform::remove_left_recursion) as Rewrite));
    rewrites.extend(arguments.left_factor.then(|| Box::new(transform::left_factor) as Rewrite));
    rewrites
}

fn warn_of_dropped_actions(loaded: &Loaded, dropped: &BTreeSet<Place>) -> Result {
    const MOST_SHOWN: usize = 12;
    // The others are stand-ins from an earlier rewrite.
    let written = transform::actions(&loaded.surface);
    let dropped: Vec<Place> = dropped.iter().copied().filter(|&place| written.contains(place)).collect();
    let Some((&first, others)) = dropped.split_first() else { return Ok(()) };
    let title = match others.len() {
        0 => "this action is left out, as its alternative was rewritten or removed".to_owned(),
        more => format!("{} actions are left out, as their alternatives were rewritten or removed", more + 1),
    };
    let mut warning = Diagnostic::warning(Lint::UnclearNotation, first, title);
    warning = others.iter().take(MOST_SHOWN).fold(warning, |warning, &other| warning.related(other, "this one too"));
    if others.len() > MOST_SHOWN {
        let lines = others[MOST_SHOWN..]
            .iter()
            .map(|&place| loaded.origin.source.line(loaded.origin.range(place).start).to_string());
        warning = warning.note(format!("the rest are on lines {}", lines.collect::<Vec<_>>().join(", ")));
    }
    if loaded.surface.notation == Notation::Rust {
        warning = warning.help("write the new actions by hand; `todo!()` marks where a value is needed");
    }
    loaded.origin.report(&[warning])
}

fn say_whether_ll1(mut surface: Surface, keep_useless: bool) {
    yacc::name_actions_by_their_code(&mut surface);
    let Some(tables) = Tables::of_surface(&surface, Algorithm::Ll1, keep_useless) else { return };
    match Verdict::of(&tables, 1).reasons.first() {
        _ if tables.grammar.entries.is_empty() => {
            terminal::note("the language is empty; `--keep-useless` checks the rules as they are")
        }
        None => terminal::note("the result is LL(1)"),
        Some(reason) => terminal::note(&format!("the result is not LL(1): {reason}")),
    }
}

fn write_grammar(surface: &Surface, epilogue: &str, out: &mut dyn Write) -> Result {
    if surface.notation == Notation::Rust && !surface.imports.is_empty() {
        let reason = "cannot print a grammar with imports as Rust: the imported code needs its own module";
        return Err(Failure::Call(reason.to_owned()));
    }
    write!(out, "{}", print::grammar(surface))?;
    if surface.notation == Notation::Yacc && !epilogue.trim().is_empty() {
        write!(out, "\n%%{epilogue}")?;
    }
    Ok(out.flush()?)
}

/// Prints the grammar in the other notation, and reports what did not carry over.
pub fn convert(arguments: &Convert, out: &mut dyn Write) -> Result {
    let mut loaded = load::find_one(&arguments.file)?.load_for_printing()?;
    if let (Some(glr), NotationName::Rust) = (&loaded.glr, arguments.to) {
        loaded.origin.report(glr.apply(&mut loaded.surface).as_slice())?;
    }
    let converted = terminal::with_progress("converting", || convert::convert(&loaded.surface, arguments.to.into()));
    let converted = converted.map_err(|diagnostics| loaded.origin.fail(&diagnostics))?;
    write_grammar(&converted.surface, &loaded.epilogue, out)?;
    loaded.origin.report(&converted.diagnostics)
}
