//! Top-down parsing by trial and error: Aho and Ullman, "The Theory of Parsing, Translation, and Compiling", 4.1.
//!
//! This is the plain search, which is there to be watched. It can take exponential time; the runtime's chart
//! finds the same tree first.

use super::{Entry, Move, Side, Stack, Stuck, Trace, Tree, token_at};
use crate::analysis::{self, Sets};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{ProductionId, RuleId, TokenId};
use crate::set::{RuleSet, TokenSet};

/// A configuration with a rule on top, and which of its alternatives is being tried.
#[derive(Clone, Copy)]
struct Choice {
    at: Configuration,
    rule: RuleId,
    alternative: usize,
}

#[derive(Clone, Copy)]
struct Configuration {
    stack: Stack,
    position: usize,
    /// How many symbols on the stack cannot be empty.
    non_nullable: usize,
}

/// Every step of the search for the first tree in written order.
pub fn backtrack(grammar: &Grammar, sets: &Sets, start: RuleId, input: &[TokenId]) -> Trace {
    let chains = analysis::left_recursion(grammar, sets);
    let links = chains.iter().flat_map(|chain| &chain.links);
    let left_recursive: RuleSet = links.map(|link| grammar.productions[link.production].lhs).collect();
    let non_nullable = |symbols: &[Symbol]| symbols.iter().filter(|&&symbol| !sets.is_nullable(&[symbol])).count();
    let production = |choice: &Choice| -> ProductionId { grammar.rules[choice.rule].productions[choice.alternative] };

    let mut trace = Trace::new(input, true);
    let stack = trace.push(Stack::default(), Entry::Symbol(Symbol::Rule(start)));
    let mut at = Configuration { stack, position: 0, non_nullable: non_nullable(&[Symbol::Rule(start)]) };
    let mut choices: Vec<Choice> = Vec::new();
    let mut furthest = Stuck { position: 0, expected: TokenSet::new() };
    while !trace.gave_up {
        let token = token_at(input, at.position);
        let choice = match trace.pop(at.stack) {
            None if token == TokenId::END => {
                trace.record(at.stack, at.position, Move::Accept, false);
                trace.tree = Some(Tree::of(grammar, start, Side::Leftmost, choices.iter().map(production)));
                break;
            }
            Some((Entry::Symbol(Symbol::Token(wanted)), below)) if wanted == token => {
                trace.record(at.stack, at.position, Move::Match(token), false);
                at = Configuration { stack: below, position: at.position + 1, non_nullable: at.non_nullable - 1 };
                continue;
            }
            // Left recursion stops once the stack needs more tokens than are left.
            Some((Entry::Symbol(Symbol::Rule(rule)), _))
                if !left_recursive.contains(rule) || at.position + at.non_nullable <= input.len() =>
            {
                Choice { at, rule, alternative: 0 }
            }
            top => {
                trace.record(at.stack, at.position, Move::Fail, false);
                if at.position > furthest.position {
                    furthest = Stuck { position: at.position, expected: TokenSet::new() };
                }
                match top.filter(|_| at.position == furthest.position) {
                    Some((Entry::Symbol(symbol), _)) => drop(furthest.expected.union_with(&sets.first_of(&[symbol]))),
                    _ => furthest.expected.extend((at.position == furthest.position).then_some(TokenId::END)),
                }
                let has_more = |choice: &Choice| choice.alternative + 1 < grammar.rules[choice.rule].productions.len();
                let Some(choice) = std::iter::from_fn(|| choices.pop()).find(has_more) else {
                    trace.record(at.stack, at.position, Move::Error, false);
                    trace.errors.push(furthest);
                    break;
                };
                trace.record(choice.at.stack, choice.at.position, Move::Reset(production(&choice)), false);
                Choice { alternative: choice.alternative + 1, ..choice }
            }
        };
        at = choice.at;
        trace.record(at.stack, at.position, Move::Try(production(&choice)), false);
        let rhs = &grammar.productions[production(&choice)].rhs;
        let below = trace.pop(at.stack).map_or(at.stack, |(_, below)| below);
        at.stack = rhs.iter().rev().fold(below, |stack, &symbol| trace.push(stack, Entry::Symbol(symbol)));
        at.non_nullable = at.non_nullable + non_nullable(rhs) - non_nullable(&[Symbol::Rule(choice.rule)]);
        choices.push(choice);
    }
    trace
}
