//! Why a grammar is not an operator-precedence grammar.

use crate::analysis::production_text;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleKind, Symbol};
use crate::ids::{ProductionId, TokenId};
use crate::precedence::{Conflict, Relation, Table};

/// One mistake can fill many cells.
const MAX_REPORTED: usize = 12;
const USE_AUTO: &str = "or use `auto`, which takes any LR(1) grammar";

/// The errors for the table's conflicts: one for each pair of places, up to a limit.
pub fn conflicts(grammar: &Grammar, table: &Table) -> Vec<Diagnostic> {
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    for conflict in &table.conflicts {
        let diagnostic = describe(grammar, table, conflict);
        let places = |each: &Diagnostic| {
            let other = each.related.first().map_or(each.place, |&(place, _)| place);
            (each.place.min(other), each.place.max(other))
        };
        if !diagnostics.iter().any(|known| places(known) == places(&diagnostic)) {
            diagnostics.push(diagnostic);
        }
        if diagnostics.len() == MAX_REPORTED {
            break;
        }
    }
    diagnostics
}

/// A helper's production is shown as the form that it came from.
fn shown(grammar: &Grammar, production: ProductionId) -> String {
    let rule = &grammar.rules[grammar.productions[production].lhs];
    if rule.is_helper() { rule.name.clone() } else { production_text(grammar, production) }
}

fn at_both(grammar: &Grammar, [first, second]: [ProductionId; 2], title: String) -> Diagnostic {
    let (place, other) = (grammar.productions[first].place, grammar.productions[second].place);
    let error = Diagnostic::error(place, title);
    if place == other {
        error
    } else {
        error.related(other, format!("`{}` conflicts with this", shown(grammar, first)))
    }
}

/// One conflict, whatever others there are at its place.
pub fn describe(grammar: &Grammar, table: &Table, conflict: &Conflict) -> Diagnostic {
    match *conflict {
        Conflict::Empty(id) => {
            let (production, title) =
                (&grammar.productions[id], "operator precedence does not allow empty alternatives");
            Diagnostic::error(
                production.place,
                format!("{title}, but `{}` has one", grammar.rules[production.lhs].name),
            )
            .note("a handle is found by its tokens, and an empty one has none")
            .help(format!("write the alternatives that use it with and without it; {USE_AUTO}"))
        }
        Conflict::Adjacent { production: id, position } => {
            let production = &grammar.productions[id];
            let pair = &production.rhs[position..][..2];
            let is_list =
                |symbol: &Symbol| matches!(*symbol, Symbol::Rule(rule) if grammar.rules[rule].kind == RuleKind::List);
            let (what, advice) = if pair[0] == Symbol::Rule(production.lhs) && is_list(&pair[0]) {
                (
                    format!("`{}` repeats one", grammar.name(pair[0])),
                    "separate the items with a token, as in `X+ % \",\"`",
                )
            } else {
                let advice = match pair.iter().any(is_list) {
                    true => "write the repetition as left recursion, as in `E ::= E \"+\" T | T`",
                    false => "put a token between them, or write one of them out in place",
                };
                (format!("`{}` follows `{}`", grammar.name(pair[1]), grammar.name(pair[0])), advice)
            };
            Diagnostic::error(
                production.place,
                format!("operator precedence does not allow adjacent rules, but {what}"),
            )
            .note("only tokens show where a handle begins and ends")
            .help(format!("{advice}; {USE_AUTO}"))
        }
        Conflict::Cell { top, next, ranked } => cell(grammar, table, top, next, ranked),
        Conflict::Handles(first, second) => {
            let (a, b) = (shown(grammar, first), shown(grammar, second));
            at_both(grammar, [second, first], format!("operator precedence cannot tell `{b}` from `{a}`"))
                .note("it knows a handle by its own symbols, never by what surrounds it")
                .help(format!("make them one rule; {USE_AUTO}"))
        }
        Conflict::Chains { from, to, productions } => {
            let (from, to) = (&grammar.rules[from].name, &grammar.rules[to].name);
            let [a, b] = productions.map(|production| shown(grammar, production));
            at_both(grammar, productions, format!("ambiguous: `{from}` derives `{to}` in two ways"))
                .note(format!("one ends with `{a}`, and the other with `{b}`"))
                .help("remove one of them")
        }
    }
}

fn cell(grammar: &Grammar, table: &Table, top: TokenId, next: TokenId, ranked: bool) -> Diagnostic {
    let (a, b) = (&grammar.tokens[top].name, &grammar.tokens[next].name);
    // The ends of the input have one relation each, so every claim of a conflict has a production.
    let claims =
        table.cells[&(top, next)].iter().filter_map(|&(relation, id)| Some((relation, id?))).collect::<Vec<_>>();
    let signs = claims.iter().map(|(relation, _)| format!("`{a} {} {b}`", relation.sign())).collect::<Vec<_>>();
    let title = format!("operator precedence conflict: {}", signs.join(" and "));
    let mut error = at_both(grammar, [claims[0].1, claims[claims.len() - 1].1], title);
    for (&(relation, production), sign) in claims.iter().zip(&signs) {
        let reason = match relation {
            Relation::Yields => format!("`{b}` can be the first token of the rule after `{a}`"),
            Relation::Equal => format!("`{b}` is the next token after `{a}`"),
            Relation::Takes => format!("`{a}` can be the last token of the rule before `{b}`"),
        };
        error = error.note(format!("{sign}: in `{}`, {reason}", shown(grammar, production)));
    }
    let are_operators = claims.iter().any(|claim| claim.0 == Relation::Takes)
        && table.handles[top].iter().any(|&id| matches!(grammar.productions[id].rhs.last(), Some(Symbol::Rule(_))));
    let lacks_level = grammar.tokens[top].level.is_none() || grammar.tokens[next].level.is_none();
    if ranked {
        error
            .note("the declared precedence settles this in some places only, and a cell holds one relation for all")
            .help(format!("give each role of a token, such as prefix and infix, a token of its own; {USE_AUTO}"))
    } else if are_operators && lacks_level {
        let names = if top == next { format!("`{a}`") } else { format!("`{a}` and `{b}`") };
        error.help(format!("if both can apply to one text, declare the precedence of {names}; {USE_AUTO}"))
    } else {
        error.help(format!("use another token in one of these places; {USE_AUTO}"))
    }
}
