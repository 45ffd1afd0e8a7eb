//! Proposes precedence lines, in the order that most languages give their operators.

use super::Lines;
use crate::check::Checked;
use crate::explain::causes::operand_rule;
use crate::explain::search::Clash;
use crate::grammar::{Grammar, Production, RuleKind, Symbol, last_token};
use crate::ids::{LevelId, Place, TokenId};
use crate::notation::{Associativity, Surface, TokenRef};
use Associativity::{Left, Right};
use std::collections::{BTreeMap, BTreeSet};

/// A line's position among those that could be proposed: an index into [`CUSTOMARY`].
type Rank = usize;

/// Loosest first. The rows without spellings are for the roles below.
/// None is `nonassoc`, which would reject input where a token meets an alternative of its own line.
/// Each row ends with the name for a level that no token can stand for.
const CUSTOMARY: &[(Associativity, &[&str], &str)] = &[
    (Right, &[], "LOWEST"),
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
    (Right, &[], "HIGHEST"),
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
    /// The tokens that continue an alternative with a level, and so belong on its line.
    joining: BTreeMap<TokenId, LevelId>,
    /// The alternatives that cannot take their level from a token of their own.
    alternatives: BTreeMap<Place, Rank>,
}

impl Plan {
    /// Chooses a customary line for each token and alternative of `clashes` that has no level.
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
            let kernel = || automaton.states[clash.state].kernel.iter().copied();
            let continued = kernel().filter(|&item| {
                automaton.items.dot(item) == 1
                    && checked.sets.can_start(automaton.items.rest(grammar, item), clash.token)
            });
            let mut continued =
                continued.filter_map(|item| Some(&grammar.productions[automaton.items.production(item)?]));
            // The last token's level may be meant for another use of it, as that of `"and"` is in a `"between"`.
            let level =
                continued.find_map(|it| it.level.filter(|_| it.prec.is_some() || rank_of(clash.token).is_none()));
            if let Some(level) = level.filter(|_| is_operator && !plan.tokens.contains_key(&clash.token)) {
                plan.joining.entry(clash.token).or_insert(level);
            }
            if plan.joining.contains_key(&clash.token) {
                continue;
            }
            let rests = kernel().map(|item| automaton.items.rest(grammar, item));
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
            let own = own.filter(|token| *token != TokenId::ERROR && !plan.joining.contains_key(token));
            if own.is_none_or(|token| *plan.tokens.entry(token).or_insert(rank) != rank) {
                plan.alternatives.insert(production.place, rank);
            }
        }
        Some(plan)
    }

    /// The grammar's precedence lines with these levels added.
    pub fn apply(&self, surface: &Surface, grammar: &Grammar) -> Option<Lines> {
        let mut lines = Lines::new(surface, grammar);
        for (&token, &level) in &self.joining {
            lines.add(lines.position_of_level(level)?, lines.reference(grammar, token)?);
        }
        let mut ranks = grammar.levels.ids().map(|level| rank_of_level(grammar, level)).collect::<Vec<_>>();
        let mut line_for = |lines: &mut Lines, rank: Rank| {
            ranks.iter().position(|&other| other == Some(rank)).unwrap_or_else(|| {
                let tighter = ranks.iter().position(|&other| rank == OPEN_ENDED || other > Some(rank));
                let position = tighter.unwrap_or(ranks.len());
                ranks.insert(position, Some(rank));
                lines.insert(position, CUSTOMARY[rank].0);
                position
            })
        };
        for rank in BTreeSet::from_iter(self.tokens.values().chain(self.alternatives.values()).copied()) {
            let position = line_for(&mut lines, rank);
            for (&token, _) in self.tokens.iter().filter(|&(_, &other)| other == rank) {
                lines.add(position, lines.reference(grammar, token)?);
            }
            let name = lines.fresh_name(CUSTOMARY[rank].2);
            for (&place, _) in self.alternatives.iter().filter(|&(_, &other)| other == rank) {
                lines.mark(place, Some(&name));
                lines.add(position, name.clone());
            }
        }
        Some(lines)
    }

    /// Edits the `lines` of this plan, so that `clash` goes the other way. Says what changed.
    pub fn reverse(&self, lines: &mut Lines, grammar: &Grammar, clash: Clash) -> Option<String> {
        let production = &grammar.productions[clash.second];
        let side = |level: Option<LevelId>, added: Option<TokenRef>| match level {
            Some(level) => Some((lines.position_of_level(level)?, false)),
            None => Some((lines.position_of(&added?)?, true)),
        };
        let named = match self.alternatives.contains_key(&production.place) {
            true => lines.prec(production.place),
            false => last_token(&production.rhs).and_then(|token| lines.reference(grammar, token)),
        };
        let token = side(grammar.tokens[clash.token].level, lines.reference(grammar, clash.token))?;
        lines.reverse(side(production.level, named)?, token)
    }
}

/// By the spelling of a member, or else by the shape of an alternative whose `#[prec]` names it.
fn rank_of_level(grammar: &Grammar, level: LevelId) -> Option<Rank> {
    let by_shape = |production: &Production| match production.rhs[..] {
        _ if production.level != Some(level) || production.prec.is_none() => None,
        [Symbol::Rule(_), Symbol::Rule(_)] => Some(JUXTAPOSED),
        [Symbol::Token(token), Symbol::Rule(_)] if !grammar.tokens[token].is_keyword() => Some(PREFIX),
        _ => None,
    };
    let by_spelling = grammar.levels[level].members.iter().find_map(|member| customary_in(grammar, &member.written()));
    by_spelling.or_else(|| grammar.productions.iter().find_map(by_shape))
}
