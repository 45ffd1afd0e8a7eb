//! Warns of an operator that groups by another level than its alternative has.
//!
//! ```text
//! right "not"; left "="; left "in";
//! E ::= "not" E | E "=" E | E "not" "in" E | ID ;
//! ```
//!
//! In `a = b not in c`, the parser chooses when it sees `not`. So the level of that word counts, which was meant for
//! the prefix, and the text is `(a = b) not in c`.

use super::example::Examples;
use super::fix::Lines;
use super::words;
use crate::analysis::{Reason, Sets};
use crate::check::{Checked, check};
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Grammar, Production, Symbol, last_token};
use crate::ids::{LevelId, Place, TokenId};
use crate::lr::Verdict;
use crate::notation::{Matcher, Notation, Surface};
use std::collections::BTreeMap;

/// Each warning tries its fix, so only this many get one.
const MAX_TRIALS: usize = 3;

/// A token, and the alternatives that continue with it after an operand but have another level.
pub(super) struct Mismatch<'a> {
    token: TokenId,
    pub operators: Vec<&'a Production>,
    level: LevelId,
    /// An alternative that would group differently with the first operator, if the token had its `level`.
    rival: &'a Production,
}

/// `is_unused` says whether the `#[prec]` at a place settles nothing.
pub(super) fn mismatches<'a>(grammar: &'a Grammar, is_unused: &dyn Fn(Place) -> bool) -> Vec<Mismatch<'a>> {
    let sets = Sets::new(grammar);
    let mut by_token = BTreeMap::<TokenId, Vec<&Production>>::new();
    for production in grammar.productions.iter().filter(|it| it.starts_with_lhs() && it.level.is_some()) {
        for token in sets.first_of(&production.rhs[1..]).iter() {
            by_token.entry(token).or_default().push(production);
        }
    }
    let mismatch = |(token, mut operators): (TokenId, Vec<&'a Production>)| {
        let own = grammar.tokens[token].level?;
        // A token that has the level of one of its operators cannot move.
        if operators.iter().any(|operator| operator.level == Some(own)) {
            return None;
        }
        let is_prefix = borrowers(grammar, token).any(|other| other.rhs[0] == Symbol::Token(token));
        operators.retain(|it| it.prec.is_some_and(is_unused) || (is_prefix && has_several_words(grammar, it)));
        let (operator, level) = (*operators.first()?, operators[0].level?);
        let differs = |rival: &&Production| {
            let verdict = |against| Verdict::between(grammar, rival.level?, against);
            rival.rhs.len() > 1 && rival.rhs.last() == operator.rhs.first() && verdict(own) != verdict(level)
        };
        let rivals = grammar.productions_of(operator.lhs).map(|(_, rival)| rival).filter(differs);
        let rival =
            rivals.min_by_key(|rival| (rival.level == Some(level), !rival.starts_with_lhs(), rival.rhs.len()))?;
        Some(Mismatch { token, operators, level, rival })
    };
    by_token.into_iter().filter_map(mismatch).collect()
}

/// The alternatives that end in an operand and take their level from `token`.
fn borrowers(grammar: &Grammar, token: TokenId) -> impl Iterator<Item = &Production> {
    grammar.productions.iter().filter(move |it| {
        it.prec.is_none() && last_token(&it.rhs) == Some(token) && it.rhs.last() != Some(&Symbol::Token(token))
    })
}

fn has_several_words(grammar: &Grammar, operator: &Production) -> bool {
    let is_form = |symbol: &Symbol| symbol.rule().is_some_and(|rule| grammar.rules[rule].is_helper());
    match operator.rhs.get(2) {
        Some(&Symbol::Token(second)) => {
            matches!(grammar.tokens[second].matcher, Some(Matcher::Literal(_))) || operator.prec.is_some()
        }
        _ => operator.prec.is_some() && operator.rhs[1..].iter().take(2).any(is_form),
    }
}

/// A warning for each mismatch that is not allowed, with an example and perhaps a fix.
pub(super) fn warnings(
    surface: &Surface,
    grammar: &Grammar,
    checked: &Checked,
    mismatches: &[Mismatch],
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for mismatch @ Mismatch { token, operators, level, .. } in mismatches {
        let (operator, line) = (operators[0], &grammar.levels[*level]);
        let allowed = [grammar.allowed_in(operator), &line.attributes.allow, &grammar.header.allow].concat();
        if Lint::UnusedPrecedence.is_allowed_by(&allowed) {
            continue;
        }
        let word = words::token(grammar, *token);
        let meant = match (operator.prec, last_token(&operator.rhs)) {
            (None, Some(last)) => format!("that of {}", words::token(grammar, last)),
            _ if grammar.notation == Notation::Rust => "this `#[prec]`".to_owned(),
            _ => "this `%prec`".to_owned(),
        };
        let title = format!("`{}` groups by the level of {word}, not by {meant}", example(grammar, mismatch));
        let mut warning = Diagnostic::warning(Lint::UnusedPrecedence, operator.prec.unwrap_or(operator.place), title)
            .note(format!(
                "the parser chooses when it sees {word}; the level of an alternative only applies at its end"
            ));
        if warnings.len() < MAX_TRIALS
            && let Some((fixed, help)) = moved(surface, grammar, mismatch)
            && check(&fixed, checked.algorithm).is_ok()
        {
            warning = warning.help(help);
        }
        warnings.push(warning);
    }
    warnings
}

/// The rival, and then the first operator from its token on.
fn example(grammar: &Grammar, Mismatch { token, operators, rival, .. }: &Mismatch) -> String {
    let (examples, sets) = (Examples::new(grammar), Sets::new(grammar));
    let mut rest = operators[0].rhs[1..].to_vec();
    while let Some(&Symbol::Rule(rule)) = rest.first() {
        let reason = sets.why_first(grammar, rule, *token).into_iter().find_map(|reason| match reason {
            Reason::Starts(at) => Some(&grammar.productions[at.production].rhs[at.position..]),
            _ => None,
        });
        rest.splice(..1, reason.unwrap_or_default().iter().copied());
    }
    let symbols = [&rival.rhs[..], &rest].concat();
    examples.sentence((0, symbols.clone())).map_or_else(|| grammar.names(&symbols), |text| examples.spell(&text.tokens))
}

/// Moves the token to the line of its operators. The alternatives that had their level from it keep theirs.
fn moved(
    surface: &Surface,
    grammar: &Grammar,
    Mismatch { token, operators, level, .. }: &Mismatch,
) -> Option<(Surface, String)> {
    let (mut lines, word) = (Lines::new(surface, grammar), words::token(grammar, *token));
    let old = lines.position_of_level(grammar.tokens[*token].level?)?;
    let letters = grammar.tokens[*token].name.trim_matches(['"', '\'']).to_uppercase();
    let name = lines.fresh_name(if letters.chars().all(|c| c.is_ascii_uppercase()) { &letters } else { "PREFIX" });
    let mut goal = format!("move {word} to the level of this operator");
    for borrower in borrowers(grammar, *token).filter(|it| operators.iter().all(|operator| operator.place != it.place))
    {
        lines.add(old, name.clone());
        lines.mark(borrower.place, Some(&name));
        goal = format!("give the prefix {word} a level of its own, and move the token to that of this operator");
    }
    lines.add(lines.position_of_level(*level)?, lines.reference(grammar, *token)?);
    for operator in
        operators.iter().filter(|it| it.prec.is_some() && it.rhs.last().is_some_and(|last| last.token().is_some()))
    {
        lines.mark(operator.place, None);
    }
    let (fixed, action) = lines.finish();
    Some((fixed, format!("{goal}:\n{action}")))
}
