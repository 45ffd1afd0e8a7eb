//! Errors that stop a grammar before it has tables.

use super::{Demand, words};
use crate::algorithm::Algorithm;
use crate::analysis::{Chain, Useless, production_text};
use crate::check::{Checked, check};
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Grammar, RuleKind, Symbol};
use crate::graph;
use crate::ids::{Id, RuleId};
use crate::lr::TooLarge;
use crate::notation::{Notation, Surface};

/// A chain in a message shows at most this many links.
const MAX_LINKS: usize = 12;

/// One error for each knot of rules that wait for each other. The rules that merely need one of them get none.
pub(super) fn unproductive(grammar: &Grammar, useless: &Useless) -> Vec<Diagnostic> {
    let needed = |rule: RuleId| {
        let symbols = grammar.productions_of(rule).flat_map(|(_, production)| &production.rhs);
        symbols.filter_map(|&symbol| match symbol {
            Symbol::Rule(next) if useless.unproductive.contains(next) => Some(next.0),
            _ => None,
        })
    };
    let edges = grammar.rules.ids().map(|rule| needed(rule).collect::<Vec<_>>()).collect::<Vec<_>>();
    let graph::Components { of, order } = graph::components(&edges);
    let mut diagnostics = Vec::new();
    for knot in order.chunk_by(|&a, &b| of[a as usize] == of[b as usize]) {
        let is_inside =
            |symbol: &Symbol| matches!(symbol, Symbol::Rule(rule) if of[rule.index()] == of[knot[0] as usize]);
        let mut rules = knot.iter().map(|&rule| RuleId(rule)).collect::<Vec<_>>();
        rules.retain(|&rule| useless.unproductive.contains(rule));
        let is_closed = |&rule: &RuleId| grammar.productions_of(rule).all(|(_, each)| each.rhs.iter().any(is_inside));
        let leans_outside =
            rules.iter().flat_map(|&rule| needed(rule)).any(|next| !is_inside(&Symbol::Rule(RuleId(next))));
        if leans_outside && !rules.iter().all(is_closed) {
            continue;
        }
        rules.retain(|&rule| !grammar.rules[rule].is_helper());
        rules.sort_unstable();
        let Some((&first, others)) = rules.split_first() else { continue };
        let name = words::rule(grammar, first);
        let names = words::listed(rules.iter().map(|&rule| words::rule(grammar, rule)), "or");
        let cause = match others {
            [] if grammar.rules[first].productions.is_empty() => "it has no alternatives".to_owned(),
            [] => format!("every alternative needs another {name}, so it never ends"),
            _ => format!("every alternative of these rules needs another {names}, so none of them ends"),
        };
        let error = Diagnostic::error(grammar.rules[first].place, format!("rule {name} can never match any input"))
            .note(cause)
            .help(format!("add an alternative that has no {names} in it"));
        diagnostics.push(others.iter().take(MAX_LINKS).fold(error, |error, &other| {
            error.related(
                grammar.rules[other].place,
                format!("…{} and {name} require each other", words::rule(grammar, other)),
            )
        }));
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.place);
    diagnostics
}

/// An error for each rule that derives itself.
pub(super) fn cycles(grammar: &Grammar, cycles: &[Chain]) -> Vec<Diagnostic> {
    let cycle = |chain: &Chain| {
        let production = &grammar.productions[chain.links[0].production];
        let name = words::rule(grammar, production.lhs);
        if grammar.rules[production.lhs].kind == RuleKind::List && chain.links.len() == 1 {
            return Diagnostic::error(production.place, format!("{name} repeats something that can be empty"))
                .note("it could repeat any number of times without taking input, so one text has infinitely many trees")
                .help("make each repetition take at least one token");
        }
        Diagnostic::error(production.place, format!("rule {name} derives itself"))
            .note(links(grammar, chain, true))
            .note("so one text has infinitely many trees, and no precedence or preference can choose among them")
            .help("remove one of these steps, or make it take at least one token")
    };
    words::distinct(cycles.iter().map(cycle))
}

/// A line for each link of a chain that the user wrote. In a cycle, the symbols after a link vanish too.
pub(super) fn links(grammar: &Grammar, chain: &Chain, is_cycle: bool) -> String {
    let mut lines = Vec::new();
    for link in &chain.links {
        let production = &grammar.productions[link.production];
        let mut vanishing = production.rhs[..link.position].to_vec();
        if is_cycle {
            vanishing.extend_from_slice(&production.rhs[link.position + 1..]);
        }
        let verb = if is_cycle { "be just" } else { "start with" };
        let mut line = format!(
            "{} can {verb} `{}`",
            words::rule(grammar, production.lhs),
            grammar.name(production.rhs[link.position])
        );
        if !grammar.rules[production.lhs].is_helper() {
            line += &format!(", in `{}`", production_text(grammar, link.production));
        }
        if !vanishing.is_empty() {
            line += &format!(", as `{}` can be empty", grammar.names(&vanishing));
        }
        lines.push(line);
    }
    if lines.len() > MAX_LINKS {
        let skipped = lines.len() - MAX_LINKS;
        lines.drain(MAX_LINKS..lines.len() - 1);
        lines[MAX_LINKS - 1] = format!("… {skipped} more steps …");
    }
    lines.join("\n")
}

/// The error for precedence lines under an algorithm that cannot use them.
pub(super) fn precedence(surface: &Surface, demand: Demand) -> Diagnostic {
    let auto = words::selecting(surface.notation, Algorithm::Auto);
    let error =
        Diagnostic::error(surface.levels[0].place, format!("`{}` cannot use precedence levels", demand.algorithm));
    match demand.required_at {
        None => error.help(format!("use {auto}, which can; or write a rule for each level")),
        Some(_) => error.help("leave the check to `auto`, which can; or write a rule for each level"),
    }
}

pub(super) fn too_large(surface: &Surface, demand: Demand, too_large: TooLarge) -> Diagnostic {
    let header = &surface.header;
    let place = demand.required_at.or(header.algorithm_place).unwrap_or(header.name.place);
    let title =
        format!("the grammar is too large for `{}`, which stopped at {} states", demand.algorithm, too_large.states);
    let error = Diagnostic::error(place, title);
    if demand.algorithm == Algorithm::Lr1
        && !matches!(check(surface, Algorithm::MinimalLr1), Err(crate::check::Failure::TooLarge(_)))
    {
        let minimal = words::selecting(surface.notation, Algorithm::MinimalLr1);
        return error.help(format!(
            "use {minimal}: it accepts the same grammars and gives the same results, with far fewer states"
        ));
    }
    error.help("look for many alternatives that can be open at once, and let them differ earlier")
}

/// `#[weight]` and `#[max_work]`, under an algorithm that has no use for them.
pub(super) fn options_without_effect(surface: &Surface, algorithm: Algorithm) -> Vec<Diagnostic> {
    let is_either = |wanted| algorithm == wanted || surface.header.algorithm == wanted;
    let (mut diagnostics, glr) = (Vec::new(), words::selecting(surface.notation, Algorithm::Glr));
    let mut alternatives = surface.rules.iter().flat_map(|rule| rule.all_alternatives());
    // A file for Bison's GLR has an LR table all the same.
    let admits_weights = is_either(Algorithm::Glr) || surface.notation == Notation::Yacc;
    if let Some((_, place)) = alternatives.find_map(|each| each.weight).filter(|_| !admits_weights) {
        let error = Diagnostic::error(place, format!("`#[weight]` is not allowed under `{algorithm}`"));
        let error = error.note("weights choose among whole readings, which only `glr` compares");
        diagnostics.push(error.help(format!("use {glr}, or settle the conflict with `#[prefer]`")));
    }
    if let Some((_, place)) = surface.header.max_work
        && !(is_either(Algorithm::Glr) || is_either(Algorithm::Backtrack))
        && !Lint::Unused.is_allowed_by(&surface.header.allow)
    {
        let warning =
            Diagnostic::warning(Lint::Unused, place, format!("`#[max_work]` has no effect under `{algorithm}`"));
        diagnostics.push(warning.note("only `glr` and `backtrack` can take more than linear time"));
    }
    diagnostics
}

/// `backtrack` and `operator_precedence` know what has ended only after they have read on, unless the grammar is LR(1).
pub(super) fn effects_without_order(checked: &Checked) -> Option<Diagnostic> {
    let (algorithm, effect) = (checked.algorithm, checked.grammar.first_effect()?);
    (checked.automaton.is_none() && checked.ll.is_none()).then(|| {
        Diagnostic::error(effect.code.place, format!("under `{algorithm}`, only an LR(1) grammar can have effects"))
            .note(
                "an effect must run before the next token is read, and this algorithm has not chosen a reading by then",
            )
            .help(format!("use {}", words::selecting(checked.grammar.notation, Algorithm::Glr)))
    })
}
