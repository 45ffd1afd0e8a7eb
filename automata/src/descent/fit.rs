//! Whether recursive descent gives exactly the results of a grammar's LR(1) automaton.

use super::{Plan, build};
use crate::analysis::{self, Sets};
use crate::grammar::value::Build;
use crate::grammar::{Grammar, RuleKind, Symbol};
use crate::ids::{ProductionId, RuleId, TokenId};
use crate::lr::{Action, Automaton, Resolved};
use crate::set::{RuleSet, TokenSet};

/// Past these, tables are much quicker to compile.
const MAX_PRODUCTIONS: usize = 1000;
const MAX_SYMBOLS_IN_A_PRODUCTION: usize = 64;

#[derive(Clone, Copy, Debug)]
pub enum Unfit {
    /// Only a stack that the lexer can see tells which tokens are acceptable.
    ContextualTokens,
    Layout,
    Hooks,
    ExternalLexer,
    TooLarge,
    LeftRecursion(RuleId),
    Undecided(RuleId, TokenId),
    /// A conflict is settled in a way that climbing cannot follow.
    Settled(TokenId),
    MultipliedOut(RuleId),
}

impl Plan {
    /// A plan that accepts and builds just what `automaton` does, or why there is none.
    pub fn matching(grammar: &Grammar, automaton: &Automaton) -> Result<Plan, Unfit> {
        if grammar.header.external.is_some() {
            return Err(Unfit::ExternalLexer);
        } else if grammar.has_hooks() {
            return Err(Unfit::Hooks);
        } else if grammar.has_layout() {
            return Err(Unfit::Layout);
        } else if grammar.lexer_needs_parser() {
            return Err(Unfit::ContextualTokens);
        } else if grammar.productions.len() > MAX_PRODUCTIONS
            || grammar.productions.iter().any(|production| production.rhs.len() > MAX_SYMBOLS_IN_A_PRODUCTION)
        {
            return Err(Unfit::TooLarge);
        }
        let sets = Sets::without_recovery(grammar);
        let looped: RuleSet = grammar.rules.ids().collect();
        if let Some(chain) = analysis::left_recursion_except(grammar, &sets, &looped).first() {
            return Err(Unfit::LeftRecursion(chain.rule(grammar)));
        }
        if let Some(rule) = grammar.rules.ids().find(|&rule| !is_regular(grammar, rule) || hides_a_type(grammar, rule))
        {
            return Err(Unfit::MultipliedOut(rule));
        }

        // The plan always takes a token if it can. So must the automaton, except where an operand ends.
        let (plan, overlaps) = build::build(grammar, &sets, true);
        let shifted = automaton.resolved.iter().filter(|resolved| matches!(resolved.action, Action::Shift(_)));
        let shifted: TokenSet = shifted.map(|resolved| resolved.token).collect();
        if let Some(overlap) =
            overlaps.iter().find(|overlap| !overlap.is_take_or_finish || !shifted.contains(overlap.token))
        {
            return Err(Unfit::Undecided(overlap.rule, overlap.token));
        }
        let disputed: TokenSet = overlaps.iter().map(|overlap| overlap.token).collect();
        let agrees = |resolved: &&Resolved| match (&resolved.reductions[..], resolved.action) {
            (&[production], action)
                if resolved.shift && plan.ends_with_operand(grammar, production, resolved.token) =>
            {
                let by_level = !resolved.by_precedence.is_empty();
                let is_shift = matches!(action, Action::Shift(_));
                let climbs_alike = by_level || is_shift == grammar.productions[production].prefer.is_none();
                climbs_alike && (is_shift || !disputed.contains(resolved.token))
            }
            (_, action) => matches!(action, Action::Shift(_)),
        };
        match automaton.resolved.iter().find(|resolved| !agrees(resolved)) {
            Some(resolved) => Err(Unfit::Settled(resolved.token)),
            None => Ok(plan),
        }
    }

    /// Whether `production` ends in its own rule, and `token` goes round that rule's loop.
    fn ends_with_operand(&self, grammar: &Grammar, production: ProductionId, token: TokenId) -> bool {
        let production = &grammar.productions[production];
        let again = self.rules.get(&production.lhs).and_then(|plan| plan.again);
        production.rhs.last() == Some(&Symbol::Rule(production.lhs))
            && again
                .is_some_and(|again| self.nodes[again.node].branches.iter().any(|(tokens, _)| tokens.contains(token)))
    }
}

/// A list becomes one loop around one copy of its item's code, so it must still have its two productions.
fn is_regular(grammar: &Grammar, rule: RuleId) -> bool {
    !matches!(grammar.rules[rule].kind, RuleKind::List | RuleKind::TrailingList)
        || grammar.rules[rule].productions.len() == 2
}

/// Only typed stacks can tell rustc the type of a group that an alternative has lost.
fn hides_a_type(grammar: &Grammar, rule: RuleId) -> bool {
    grammar.productions_of(rule).any(|(_, production)| {
        let Build::Action(action, arguments) = &production.build else { return false };
        arguments
            .iter()
            .zip(&grammar.values.actions[*action].parameters)
            .any(|((argument, _), (_, ty))| argument.hides(ty))
    })
}

impl Unfit {
    /// A clause to follow "because".
    pub fn reason(self, grammar: &Grammar) -> String {
        let rule = |rule: RuleId| &grammar.rules[rule].name;
        let token = |token: TokenId| &grammar.tokens[token].name;
        match self {
            Unfit::ContextualTokens => "contextual tokens are tried against the parser's stack".to_owned(),
            Unfit::Hooks => "it has guards or state".to_owned(),
            Unfit::Layout => "its tokens depend on line ends".to_owned(),
            Unfit::ExternalLexer => "its tokens come from another lexer".to_owned(),
            Unfit::TooLarge => "tables are quicker to compile for a grammar of this size".to_owned(),
            Unfit::LeftRecursion(id) => format!("`{}` is left-recursive through another rule", rule(id)),
            Unfit::Undecided(id, at) => {
                format!("in `{}`, seeing `{}` does not tell which way to go", rule(id), token(at))
            }
            Unfit::Settled(at) => {
                format!("precedence climbing cannot settle the conflict on `{}` as declared", token(at))
            }
            Unfit::MultipliedOut(id) => format!("the optional parts of `{}` had to be multiplied out", rule(id)),
        }
    }
}
