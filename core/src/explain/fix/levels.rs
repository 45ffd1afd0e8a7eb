//! Proposes precedence lines, in the order that most languages give their operators.

use super::{in_rule, indented};
use crate::check::Checked;
use crate::explain::conflicts::operand_rule;
use crate::explain::search::Clash;
use crate::explain::words;
use crate::grammar::{Grammar, RuleKind, Symbol, last_token};
use crate::ids::{Place, TokenId};
use crate::notation::{Associativity, Attributes, Level, Matcher, Name, Surface, TokenRef, print};
use Associativity::{Left, Nonassoc, Right};
use std::collections::BTreeMap;

/// With more lines than this, only the changed ones are shown.
const MAX_LINES: usize = 16;

/// A line's position among those that could be proposed: an index into [`CUSTOMARY`].
type Rank = usize;

/// Loosest first. The rows without spellings are for the roles below.
/// Each row ends with the name for a level that no token can stand for.
const CUSTOMARY: &[(Associativity, &[&str], &str)] = &[
    (Nonassoc, &[], "LOWEST"),
    (Left, &[";"], "SEQUENCE"),
    (Left, &[","], "COMMA"),
    (Right, &["=", ":=", "+=", "-=", "*=", "/=", "%=", "<-"], "ASSIGN"),
    (Right, &["?", "->", "=>"], "CONDITION"),
    (Left, &["||", "or"], "OR"),
    (Left, &["&&", "and"], "AND"),
    (Right, &["not"], "NOT"),
    (Left, &["==", "!=", "<>", "~=", "eq", "ne"], "EQUAL"),
    (Left, &["<", ">", "<=", ">=", "lt", "gt", "le", "ge", "is", "in", "like", "between"], "COMPARE"),
    (Left, &[], "INFIX"),
    (Left, &["|"], "BIT_OR"),
    (Left, &["&"], "BIT_AND"),
    (Left, &["<<", ">>"], "SHIFT"),
    (Left, &["+", "-", "plus", "minus"], "SUM"),
    (Left, &["*", "/", "%", "//", "times", "star", "slash", "div", "mod"], "PRODUCT"),
    (Right, &[], "PREFIX"),
    (Right, &["^", "**"], "POWER"),
    (Left, &[], "APPLY"),
    (Left, &[".", "(", "["], "POSTFIX"),
    (Nonassoc, &[], "HIGHEST"),
];
/// An alternative that reaches as far to the right as it can: `"if" E "then" E`.
const OPEN_ENDED: Rank = 0;
const NOT: Rank = 7;
const EQUALITY: Rank = 8;
const COMPARISON: Rank = 9;
const UNKNOWN_INFIX: Rank = 10;
const PREFIX: Rank = 16;
const JUXTAPOSED: Rank = 18;
const POSTFIX: Rank = 19;
/// A token that goes to the innermost alternative that can take it: `"else"`.
const DANGLING: Rank = 20;

fn spelling(written: &str) -> String {
    written.trim_matches(['"', '\'']).to_lowercase()
}

fn customary(written: &str) -> Option<Rank> {
    let spelling = spelling(written);
    CUSTOMARY.iter().position(|(_, spellings, _)| spellings.contains(&spelling.as_str()))
}

/// As [`customary`], but `=` compares in a language that has logic and no `==`, such as SQL.
fn customary_in(grammar: &Grammar, written: &str) -> Option<Rank> {
    let has = |wanted: &str| grammar.tokens.iter().any(|token| spelling(&token.name) == wanted);
    if spelling(written) == "=" && !has("==") && (has("and") || has("&&")) {
        Some(EQUALITY)
    } else {
        customary(written)
    }
}

/// The levels that some conflicts lack.
#[derive(Default)]
pub(super) struct Plan {
    tokens: BTreeMap<TokenId, Rank>,
    /// The alternatives that cannot take their level from a token of their own.
    alternatives: BTreeMap<Place, Rank>,
}

impl Plan {
    pub fn new(checked: &Checked, clashes: &[Clash]) -> Option<Plan> {
        let (grammar, automaton) = (&checked.grammar, checked.automaton.as_ref()?);
        let mut plan = Plan::default();
        let rank_of = |token: TokenId| customary_in(grammar, &grammar.tokens[token].name);
        let is_word = |token: TokenId| grammar.tokens[token].name.contains(char::is_alphabetic);
        let clashes = clashes
            .iter()
            .filter(|clash| clash.first.is_none())
            .map(|&clash| (clash, operand_rule(checked, automaton, clash).is_some()))
            .collect::<Vec<_>>();
        for &(clash, is_operator) in clashes.iter().filter(|(clash, _)| grammar.tokens[clash.token].level.is_none()) {
            let rests = automaton.states[clash.state].kernel.iter().map(|&item| automaton.items.rest(grammar, item));
            let role = rests.filter(|rest| checked.sets.can_start(rest, clash.token)).map(|rest| match rest {
                // `E "is" "null"` and `E "not" "in" "(" … ")"` end in a token, but compare.
                _ if matches!(rank_of(clash.token), Some(NOT | COMPARISON))
                    && is_word(clash.token)
                    && rest.len() > 1 =>
                {
                    COMPARISON
                }
                [.., Symbol::Token(_)] => POSTFIX,
                [Symbol::Rule(_)] => JUXTAPOSED,
                _ => rank_of(clash.token).unwrap_or(UNKNOWN_INFIX),
            });
            plan.tokens.entry(clash.token).or_insert(if is_operator { role.min()? } else { DANGLING });
        }
        for (clash, is_operator) in clashes {
            let production = &grammar.productions[clash.second];
            let is_group =
                |symbol: &Symbol| matches!(*symbol, Symbol::Rule(rule) if grammar.rules[rule].kind == RuleKind::Group);
            if production.level.is_some() {
                continue;
            }
            let rank = match production.rhs[..] {
                _ if !is_operator => OPEN_ENDED,
                [Symbol::Token(token), _] if rank_of(token) == Some(NOT) => NOT,
                [Symbol::Token(token), _] if grammar.tokens[token].name.contains(char::is_lowercase) => OPEN_ENDED,
                [Symbol::Token(_), _] => PREFIX,
                // A cast.
                [Symbol::Token(open), _, Symbol::Token(_), _] if spelling(&grammar.tokens[open].name) == "(" => PREFIX,
                [Symbol::Token(_), ..] => OPEN_ENDED,
                [_, Symbol::Token(token), ..] => {
                    plan.tokens.get(&token).copied().or(rank_of(token)).unwrap_or(UNKNOWN_INFIX)
                }
                // Once its tokens have levels, a group of infix operators is multiplied out.
                [_, ref operator, _] if is_group(operator) => continue,
                [ref operator, _] if is_group(operator) => PREFIX,
                [_, _] => JUXTAPOSED,
                _ => UNKNOWN_INFIX,
            };
            let own = last_token(&production.rhs).filter(|_| production.prec.is_none());
            // The `")"` of a cast ends other things too, so its level would mean more than was asked.
            let own = own.filter(|&token| spelling(&grammar.tokens[token].name) != ")" || rank != PREFIX);
            if own.is_none_or(|token| token == TokenId::ERROR || *plan.tokens.entry(token).or_insert(rank) != rank) {
                plan.alternatives.insert(production.place, rank);
            }
        }
        Some(plan)
    }

    /// The grammar with the levels, and what the user would write.
    pub fn apply(&self, surface: &Surface, grammar: &Grammar) -> Option<(Surface, String)> {
        let (mut copy, place) = (surface.clone(), surface.header.name.place);
        let mut members: BTreeMap<Rank, Vec<TokenRef>> = BTreeMap::new();
        for (&token, &rank) in &self.tokens {
            members.entry(rank).or_default().push(reference(surface, grammar, token)?);
        }
        let (mut names, mut marked) = (BTreeMap::new(), Vec::new());
        copy.each_alternative(&mut |alternative| {
            let Some(&rank) = self.alternatives.get(&alternative.place) else { return };
            let name = names.entry(rank).or_insert_with(|| TokenRef::Name(Name::new(fresh_name(surface, rank), place)));
            alternative.prec = Some(name.clone());
            let shape = print::alternative_shape(alternative, surface.notation);
            marked.push(format!("`{shape}`{}", in_rule(surface, alternative.place)));
        });
        names.into_iter().for_each(|(rank, name)| members.entry(rank).or_default().push(name));

        // Each line with its rank, if it has a customary one, and whether it is new or changed.
        let rank_of = |level: &Level| level.members.iter().find_map(|member| customary_in(grammar, &member.written()));
        let mut lines = copy.levels.drain(..).map(|level| (rank_of(&level), false, level)).collect::<Vec<_>>();
        for (rank, members) in members {
            if let Some((_, changed, level)) = lines.iter_mut().find(|line| line.0 == Some(rank)) {
                *changed = true;
                level.members.extend(members);
                continue;
            }
            let index = if rank == OPEN_ENDED {
                0
            } else {
                lines.iter().position(|line| line.0 > Some(rank)).unwrap_or(lines.len())
            };
            let level = Level { attributes: Attributes::default(), associativity: CUSTOMARY[rank].0, members, place };
            lines.insert(index, (Some(rank), true, level));
        }

        let shown = lines.iter().enumerate().filter(|(_, line)| line.1 || lines.len() <= MAX_LINES).map(
            |(index, (_, _, level))| {
                let text = print::level(level, surface.notation);
                match index.checked_sub(1) {
                    _ if lines.len() <= MAX_LINES => text,
                    None => format!("{text}   (first)"),
                    Some(before) => format!(
                        "{text}   (after the line of `{}`)",
                        lines[before].2.members.first().map(TokenRef::written).unwrap_or_default()
                    ),
                }
            },
        );
        let verb =
            if surface.levels.is_empty() { "add these precedence lines" } else { "make the precedence lines read" };
        let mut text = format!("{verb}, loosest first:{}", indented(shown));
        if !marked.is_empty() {
            text += &format!("\nand write {}", words::distinct(marked).join(",\n          "));
        }
        copy.levels = lines.into_iter().map(|(_, _, level)| level).collect::<Vec<_>>();
        Some((copy, text))
    }
}

/// How a precedence line names a token. It cannot name the end.
fn reference(surface: &Surface, grammar: &Grammar, token: TokenId) -> Option<TokenRef> {
    let token = &grammar.tokens[token];
    match &token.matcher {
        Some(Matcher::Literal(literal)) if !token.declared => Some(TokenRef::Literal(literal.clone())),
        _ => surface.tokens.iter().map(|declared| &declared.name).find(|name| name.written() == token.name).cloned(),
    }
}

fn fresh_name(surface: &Surface, rank: Rank) -> String {
    let mut name = CUSTOMARY[rank].2.to_owned();
    let members =
        surface.levels.iter().flat_map(|level| &level.members).chain(surface.tokens.iter().map(|token| &token.name));
    let taken = members
        .map(TokenRef::written)
        .chain(surface.rules.iter().map(|rule| rule.name.text.clone()))
        .collect::<Vec<_>>();
    while taken.contains(&name) {
        name.push('_');
    }
    name
}
