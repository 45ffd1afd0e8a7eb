//! Shifts after which only `error` can finish the parse, as that of `"#"` in `Item ::= NUM | "#" error`.
//! No sentence goes on with such a token, so only `recover` may take it.
//!
//! Whether a shift is a dead end can depend on the stack below its state:
//!
//! ```text
//! S ::= "a" A | "b" A error | "a" B | "b" B ;
//! A ::= "x" "y" ;
//! B ::= "x" "z" ;
//! ```
//!
//! `a x` and `b x` lead to one state, but only after the first does a sentence go on with `y`.
//! So the LR(0) construction is run over the machine, with only the *plain* productions: those that derive text without
//! `error`. A state gets one *context* for each kernel that it can have there, and a shift is a dead end in a context if
//! it leads to the empty kernel. Where a state's contexts disagree, [`split_contexts`] makes each one a state.

use crate::analysis::least_trees;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{IdVec, ProductionId, RuleId, StateId, TokenId};
use crate::machine::{Machine, State, Step};
use crate::set::{RuleSet, TokenSet};
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

/// The LR(0) construction can be exponential. Past this many contexts, no shift counts as a dead end.
const MAX_CONTEXTS_PER_STATE: usize = 16;
const MAX_EXTRA_CONTEXTS: usize = 4096;

/// The shifts that are dead ends in every context of their state, in order.
pub fn dead_ends(grammar: &Grammar, machine: &Machine) -> Vec<(StateId, TokenId)> {
    let mut by_state = BTreeMap::new();
    for context in contexts(grammar, machine) {
        let dead = by_state.entry(context.state).or_insert_with(|| context.dead_ends.clone());
        *dead = context.dead_ends.intersection(dead);
    }
    by_state.iter().flat_map(|(&state, tokens)| tokens.iter().map(move |token| (state, token))).collect()
}

/// Whether a parser that never takes `error` can come to a dead end.
pub fn has_dead_end_before_error(grammar: &Grammar, machine: &Machine) -> bool {
    let contexts = contexts(grammar, machine);
    if contexts.is_empty() {
        return false;
    }
    let (trees, mut pending) = (least_trees(grammar), Vec::from_iter(0..machine.starts.len()));
    let mut seen = vec![false; contexts.len()];
    while let Some(index) = pending.pop() {
        if std::mem::replace(&mut seen[index], true) {
            continue;
        }
        let Context { state, dead_ends, successors, .. } = &contexts[index];
        if !dead_ends.is_empty() {
            return true;
        }
        for (edge, _) in edges(&mut machine.states[*state].clone()) {
            let needs_error = |rule: RuleId| trees[rule].is_none_or(|(size, _)| size.errors > 0);
            if !matches!(edge, Edge::Over(Symbol::Rule(rule)) if needs_error(rule)) {
                pending.extend(successors.get(&edge));
            }
        }
    }
    false
}

/// Adds copies of states until a state alone tells whether a shift is a dead end. Most machines need none.
pub fn split_contexts(grammar: &Grammar, mut machine: Machine) -> Machine {
    let contexts = contexts(grammar, &machine);
    // The widest context keeps the state's ID. `recover` comes there from inside an `error` alternative.
    let mut widest = HashMap::new();
    let mut by_width = (0..contexts.len()).collect::<Vec<_>>();
    by_width.sort_by_key(|&index| (contexts[index].dead_ends.len(), Reverse(contexts[index].width)));
    for index in by_width {
        widest.entry(contexts[index].state).or_insert(index);
    }
    if contexts.iter().all(|context| context.dead_ends == contexts[widest[&context.state]].dead_ends) {
        return machine;
    }

    let mut ids = Vec::with_capacity(contexts.len());
    for (index, &Context { state, .. }) in contexts.iter().enumerate() {
        ids.push(if widest[&state] == index { state } else { machine.states.push(machine.states[state].clone()) });
    }
    for (context, &id) in contexts.iter().zip(&ids) {
        for (edge, target) in edges(&mut machine.states[id]) {
            if let Some(&next) = context.successors.get(&edge) {
                *target = ids[next];
            }
        }
    }
    machine.starts = ids[..machine.starts.len()].to_vec();
    machine
}

/// A state, on the stacks that leave it one kernel of plain items.
struct Context {
    state: StateId,
    /// The number of items in the kernel.
    width: usize,
    dead_ends: TokenSet,
    /// Indices of contexts. The shift of `error` or of a dead end has none.
    successors: HashMap<Edge, usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Edge {
    Over(Symbol),
    Enter(StateId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Kernel {
    /// Nothing of this rule is matched yet.
    Start(RuleId),
    /// Productions with their dots, in order.
    Items(Vec<(ProductionId, usize)>),
}

/// All contexts, with those of the entry points first. There are none if no shift can be a dead end.
fn contexts(grammar: &Grammar, machine: &Machine) -> Vec<Context> {
    let Some(plain) = plain_productions(grammar) else { return Vec::new() };
    let starts = machine.starts.iter().zip(&grammar.entries);
    let mut keys = starts.map(|(&state, &rule)| (state, Kernel::Start(rule))).collect::<Vec<_>>();
    let mut indices: HashMap<_, _> = keys.iter().cloned().zip(0..).collect();
    let mut contexts = Vec::new();
    while let Some((state, kernel)) = keys.get(contexts.len()).cloned() {
        if keys.len() > MAX_CONTEXTS_PER_STATE * machine.states.len() + MAX_EXTRA_CONTEXTS {
            return Vec::new();
        }
        let (predicted, mut advanced) = advance(grammar, &plain, &kernel);
        let width = if let Kernel::Items(items) = &kernel { items.len() } else { 1 };
        let mut context = Context { state, width, dead_ends: TokenSet::new(), successors: HashMap::new() };
        for (edge, &mut target) in edges(&mut machine.states[state].clone()) {
            let kernel = match edge {
                Edge::Over(Symbol::Token(TokenId::ERROR)) => continue,
                Edge::Over(symbol @ Symbol::Token(token)) if !advanced.contains_key(&symbol) => {
                    context.dead_ends.insert(token);
                    continue;
                }
                Edge::Over(symbol) => Kernel::Items(advanced.remove(&symbol).unwrap_or_default()),
                Edge::Enter(_) => match machine.states[target].open {
                    Some(frame) if predicted.contains(frame.rule) => Kernel::Start(frame.rule),
                    _ => Kernel::Items(Vec::new()),
                },
            };
            let index = indices.entry((target, kernel)).or_insert_with_key(|key| {
                keys.push(key.clone());
                keys.len() - 1
            });
            context.successors.insert(edge, *index);
        }
        contexts.push(context);
    }
    contexts
}

/// Each rule's productions that derive text without `error`.
/// `None` if every other production starts like one of these, as far as its first symbol that does not.
fn plain_productions(grammar: &Grammar) -> Option<IdVec<RuleId, Vec<ProductionId>>> {
    let trees = least_trees(grammar);
    let is_plain = |symbol: &Symbol| match *symbol {
        Symbol::Token(token) => token != TokenId::ERROR,
        Symbol::Rule(rule) => trees[rule].is_some_and(|(size, _)| size.errors == 0),
    };
    let mut plain: IdVec<RuleId, Vec<ProductionId>> = IdVec::filled(Vec::new(), grammar.rules.len());
    for (id, production) in grammar.productions.enumerate().filter(|(_, each)| each.rhs.iter().all(is_plain)) {
        plain[production.lhs].push(id);
    }
    let has_dead_ends = grammar.productions.iter().any(|production| {
        let Some(length) = production.rhs.iter().position(|symbol| !is_plain(symbol)) else { return false };
        !plain[production.lhs]
            .iter()
            .any(|&other| grammar.productions[other].rhs.starts_with(&production.rhs[..length]))
    });
    has_dead_ends.then_some(plain)
}

/// The rules that the kernel's closure predicts, and the kernel that each symbol leads to.
fn advance(
    grammar: &Grammar,
    plain: &IdVec<RuleId, Vec<ProductionId>>,
    kernel: &Kernel,
) -> (RuleSet, BTreeMap<Symbol, Vec<(ProductionId, usize)>>) {
    let (mut predicted, mut advanced) = (RuleSet::new(), BTreeMap::<_, Vec<_>>::new());
    let mut predict = |rule: RuleId, pending: &mut Vec<_>| {
        if predicted.insert(rule) {
            pending.extend(plain[rule].iter().map(|&production| (production, 0)));
        }
    };
    let mut pending = Vec::new();
    match kernel {
        Kernel::Start(rule) => predict(*rule, &mut pending),
        Kernel::Items(items) => pending.extend(items),
    }
    while let Some((production, dot)) = pending.pop() {
        let Some(&symbol) = grammar.productions[production].rhs.get(dot) else { continue };
        advanced.entry(symbol).or_default().push((production, dot + 1));
        if let Symbol::Rule(rule) = symbol {
            predict(rule, &mut pending);
        }
    }
    advanced.values_mut().for_each(|items| items.sort_unstable());
    (predicted, advanced)
}

fn edges(state: &mut State) -> Vec<(Edge, &mut StateId)> {
    let mut edges = Vec::new();
    let steps = state.steps.iter_mut().map(|(token, step)| (Some(*token), step));
    let forks = state.forks.iter_mut().flat_map(|(token, steps)| steps.iter_mut().map(|step| (Some(*token), step)));
    for step in steps.chain(forks).chain([(None, &mut state.default)]) {
        match step {
            (Some(token), Step::Shift(target)) => edges.push((Edge::Over(Symbol::Token(token)), target)),
            (_, Step::Enter(target)) => edges.push((Edge::Enter(*target), target)),
            _ => {}
        }
    }
    edges.extend(state.gotos.iter_mut().map(|goto| (Edge::Over(Symbol::Rule(goto.rule)), &mut goto.target)));
    edges
}
