//! Whether an example with two derivations is an ambiguity under `glr`, where levels and weights may settle it.

use crate::analysis::Sets;
use crate::explain::search::{Derivation, Step};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{ProductionId, RuleId, StateId, TokenId};
use crate::lr::{Action, Automaton};
use crate::set::IdSet;
use std::cmp::Ordering;
use std::collections::HashMap;

/// Weighing takes cubic time. A longer example is left to the parser.
const MAX_LEAVES: usize = 60;

/// Whether precedence and `#[prefer]` let the parser take `derivation`, if it is in `state` at the dot.
pub fn is_allowed(grammar: &Grammar, automaton: &Automaton, derivation: &Derivation, state: StateId) -> bool {
    let mut starts = IdSet::from_iter([state]);
    let before = derivation.steps.iter().take_while(|&&step| step != Step::Dot);
    for _ in before.filter(|step| matches!(step, Step::Leaf(_) | Step::Empty(_))) {
        starts = starts.iter().flat_map(|state| automaton.predecessors(state)).copied().collect();
    }
    starts.iter().any(|start| follow(grammar, automaton, derivation, start).is_some())
}

fn follow(grammar: &Grammar, automaton: &Automaton, derivation: &Derivation, start: StateId) -> Option<()> {
    let allows = |state, token: Option<TokenId>, action| {
        token.is_none_or(|token| !automaton.is_resolved(state, token) || automaton.cell(state, token).contains(&action))
    };
    let (leaves, mut taken) = (derivation.leaves(), 0);
    // Each open production, and the height of the stack once it is complete.
    let (mut stack, mut open) = (vec![start], Vec::<(ProductionId, usize)>::new());
    for &step in &derivation.steps {
        let top = *stack.last()?;
        match step {
            Step::Dot => {}
            Step::Node(id) => open.push((id, stack.len() + grammar.productions[id].rhs.len())),
            Step::Empty(rule) => stack.push(automaton.states[top].goto(rule)?),
            Step::Leaf(symbol) => {
                let next = automaton.states[top].successor(symbol)?;
                allows(top, symbol.token(), Action::Shift(next)).then_some(())?;
                stack.push(next);
                taken += 1;
            }
        }
        while let Some((id, _)) = open.pop_if(|(_, height)| *height == stack.len()) {
            let (production, next) = (&grammar.productions[id], leaves.get(taken).and_then(|leaf| leaf.token()));
            allows(*stack.last()?, next, Action::Reduce(id)).then_some(())?;
            stack.truncate(stack.len() - production.rhs.len());
            stack.push(automaton.states[*stack.last()?].goto(production.lhs)?);
        }
    }
    Some(())
}

/// Whether one derivation of `leaves` from `root` is heavier than all others.
pub fn pick_one(grammar: &Grammar, sets: &Sets, root: RuleId, leaves: &[Symbol]) -> bool {
    if grammar.productions.iter().all(|production| production.weight == 0) {
        return false;
    }
    leaves.len() > MAX_LEAVES || heaviest(grammar, sets, root, leaves).is_some()
}

/// The weight of that one derivation; `None` if there is a tie, or if there are too many leaves to tell.
pub fn heaviest(grammar: &Grammar, sets: &Sets, root: RuleId, leaves: &[Symbol]) -> Option<i64> {
    let mut weigher = (leaves.len() <= MAX_LEAVES).then(|| Weigher {
        grammar,
        sets,
        leaves,
        symbols: HashMap::new(),
        known: HashMap::new(),
    })?;
    weigher.symbol(Symbol::Rule(root), 0, leaves.len()).filter(|best| !best.is_tied).map(|best| best.weight)
}

#[derive(Clone, Copy)]
struct Best {
    weight: i64,
    is_tied: bool,
}

const NOTHING: Best = Best { weight: 0, is_tied: false };

fn heavier(one: Option<Best>, other: Option<Best>) -> Option<Best> {
    let (Some(one), Some(other)) = (one, other) else { return one.or(other) };
    Some(match one.weight.cmp(&other.weight) {
        Ordering::Less => other,
        Ordering::Equal => Best { is_tied: true, ..one },
        Ordering::Greater => one,
    })
}

struct Weigher<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    leaves: &'a [Symbol],
    symbols: HashMap<(Symbol, usize, usize), Option<Best>>,
    /// By production, dot, and range of leaves.
    known: HashMap<(ProductionId, usize, usize, usize), Option<Best>>,
}

impl Weigher<'_> {
    fn symbol(&mut self, symbol: Symbol, start: usize, end: usize) -> Option<Best> {
        if let Some(&known) = self.symbols.get(&(symbol, start, end)) {
            return known;
        }
        let mut best = (self.leaves[start..end] == [symbol]).then_some(NOTHING);
        for (id, production) in symbol.rule().into_iter().flat_map(|rule| self.grammar.productions_of(rule)) {
            let own = self.rest(id, 0, start, end);
            best = heavier(best, own.map(|own| Best { weight: own.weight + i64::from(production.weight), ..own }));
        }
        self.symbols.insert((symbol, start, end), best);
        best
    }

    /// The recursion ends: a symbol gets all the leaves only where the others can be empty, and no rule derives itself.
    fn rest(&mut self, id: ProductionId, dot: usize, start: usize, end: usize) -> Option<Best> {
        let Some((&first, others)) = self.grammar.productions[id].rhs[dot..].split_first() else {
            return (start == end).then_some(NOTHING);
        };
        if let Some(&known) = self.known.get(&(id, dot, start, end)) {
            return known;
        }
        let can_be_empty = |symbol: &Symbol| symbol.rule().is_some_and(|rule| self.sets.nullable.contains(rule));
        let last = end.checked_sub(others.iter().filter(|symbol| !can_be_empty(symbol)).count())?;
        let last = if first.rule().is_some() { last } else { last.min(start + 1) };
        let splits = if others.is_empty() { end } else { start }.max(start + usize::from(!can_be_empty(&first)))..=last;
        let mut best = None;
        for split in splits {
            if let Some(left) = self.symbol(first, start, split)
                && let Some(right) = self.rest(id, dot + 1, split, end)
            {
                let both = Best { weight: left.weight + right.weight, is_tied: left.is_tied || right.is_tied };
                best = heavier(best, Some(both));
            }
        }
        self.known.insert((id, dot, start, end), best);
        best
    }
}
