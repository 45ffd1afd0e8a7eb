//! Canonical LR(1) straight from its definition, with precedence and `#[prefer]`: slow, and plain to check.

use super::bnf::{Bnf, Production, Sym, Tree};
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

const END: char = '$';

/// A production, a dot and a lookahead.
type Item = (usize, usize, char);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    Shift,
    Reduce(usize),
}

pub struct Canonical {
    /// With the start production added last.
    bnf: Bnf,
    transitions: BTreeMap<(usize, Sym), usize>,
    actions: BTreeMap<(usize, char), Action>,
    pub states: usize,
    /// How many cells are left with several actions.
    pub conflicts: usize,
}

impl Canonical {
    pub fn new(bnf: &Bnf) -> Self {
        let mut bnf = bnf.clone();
        bnf.productions.push(Production::new(bnf.rules, vec![Sym::Rule(0), Sym::Token(END)]));
        bnf.rules += 1;
        let first = first_sets(&bnf);
        let nullable = bnf.nullable();
        let next = |&(production, dot, _): &Item| bnf.productions[production].rhs.get(dot).copied();
        let close = |mut pending: Vec<Item>| {
            let mut items = BTreeSet::new();
            while let Some(item @ (production, dot, lookahead)) = pending.pop() {
                if let (true, Some(Sym::Rule(rule))) = (items.insert(item), next(&item)) {
                    let after =
                        bnf.productions[production].rhs[dot + 1..].iter().copied().chain([Sym::Token(lookahead)]);
                    for token in first_of(after, &first, &nullable) {
                        pending.extend(bnf.productions_of(rule).map(|(predicted, _)| (predicted, 0, token)));
                    }
                }
            }
            items
        };

        let mut kernels = vec![vec![(bnf.productions.len() - 1, 0, END)]];
        let (mut transitions, mut actions, mut conflicts, mut state) = (BTreeMap::new(), BTreeMap::new(), 0, 0);
        while state < kernels.len() {
            let items = close(kernels[state].clone());
            let symbols: BTreeSet<Sym> =
                items.iter().filter_map(next).filter(|&each| each != Sym::Token(END)).collect();
            for symbol in symbols {
                let moved = items.iter().filter(|item| next(item) == Some(symbol));
                let kernel: Vec<Item> =
                    moved.map(|&(production, dot, lookahead)| (production, dot + 1, lookahead)).collect();
                let target = kernels.iter().position(|known| *known == kernel).unwrap_or(kernels.len());
                if target == kernels.len() {
                    kernels.push(kernel);
                }
                transitions.insert((state, symbol), target);
            }
            for token in bnf.tokens().into_iter().chain([END]) {
                let (action, left) = decide(&bnf, &items, token);
                actions.extend(action.map(|action| ((state, token), action)));
                conflicts += usize::from(left > 1);
            }
            state += 1;
        }
        Canonical { bnf, transitions, actions, states: kernels.len(), conflicts }
    }

    /// The tree, or the index of the token at which the parser stops. Conflicts go as in yacc.
    pub fn parse(&self, input: &str) -> Result<Tree, usize> {
        let (mut states, mut trees) = (vec![0], Vec::new());
        for (position, token) in input.chars().chain([END]).enumerate() {
            let endless = states.len() + self.states + 1;
            loop {
                let top = states[states.len() - 1];
                match self.actions.get(&(top, token)).filter(|_| states.len() <= endless).ok_or(position)? {
                    Action::Shift if token == END => break,
                    Action::Shift => {
                        states.push(self.transitions[&(top, Sym::Token(token))]);
                        trees.push(Tree::Leaf(token));
                        break;
                    }
                    &Action::Reduce(index) => {
                        let production = &self.bnf.productions[index];
                        let children = trees.split_off(trees.len() - production.rhs.len());
                        states.truncate(trees.len() + 1);
                        states.push(self.transitions[&(states[trees.len()], Sym::Rule(production.lhs))]);
                        trees.push(Tree::Node(index, children));
                    }
                }
            }
        }
        Ok(trees.remove(0))
    }
}

/// The action of a cell, and how many it is left with.
fn decide(bnf: &Bnf, items: &BTreeSet<Item>, token: char) -> (Option<Action>, usize) {
    let next = |production: usize, dot: usize| bnf.productions[production].rhs.get(dot).copied();
    let level = |token: char| bnf.levels.iter().position(|(_, tokens)| tokens.contains(&token));
    let shifts = items.iter().any(|&(production, dot, _)| next(production, dot) == Some(Sym::Token(token)));
    let (mut left, mut forbidden) = (Vec::from_iter(shifts.then_some(Action::Shift)), false);
    for &(index, _, _) in items.iter().filter(|item| next(item.0, item.1).is_none() && item.2 == token) {
        let production = &bnf.productions[index];
        let last = production
            .rhs
            .iter()
            .rev()
            .find_map(|symbol| if let Sym::Token(last) = symbol { Some(*last) } else { None });
        left.push(Action::Reduce(index));
        if let (Action::Shift, Some(ours), Some(theirs)) =
            (left[0], production.prec.or(last).and_then(level), level(token))
        {
            match (ours.cmp(&theirs), bnf.levels[ours].0) {
                (Ordering::Greater, _) | (Ordering::Equal, "left") => _ = left.remove(0),
                (Ordering::Less, _) | (Ordering::Equal, "right") => _ = left.pop(),
                _ => (_, _, forbidden) = (left.remove(0), left.pop(), true),
            }
        }
    }

    let side = |action: Action| {
        let mut side: BTreeSet<(usize, usize)> = BTreeSet::new();
        loop {
            let predicts =
                |rule| side.iter().any(|&(production, dot)| dot == 0 && bnf.productions[production].lhs == rule);
            let belongs = |&(production, dot): &(usize, usize)| match next(production, dot) {
                Some(Sym::Token(next)) => action == Action::Shift && next == token,
                Some(Sym::Rule(rule)) => predicts(rule),
                None => action == Action::Reduce(production),
            };
            let grown: BTreeSet<_> = items.iter().map(|item| (item.0, item.1)).filter(belongs).collect();
            if grown == side {
                return side;
            }
            side = grown;
        }
    };
    let preferred = |ours, theirs| side(ours).difference(&side(theirs)).any(|item| bnf.productions[item.0].prefer);
    let wins = |&ours: &Action| {
        left.iter().all(|&theirs| ours == theirs || preferred(ours, theirs) && !preferred(theirs, ours))
    };
    let left = left.iter().copied().find(wins).map_or(left.clone(), |winner| vec![winner]);
    (left.first().copied().filter(|_| !forbidden), left.len())
}

fn first_sets(bnf: &Bnf) -> Vec<BTreeSet<char>> {
    let (mut first, nullable) = (vec![BTreeSet::new(); bnf.rules], bnf.nullable());
    for production in (0..bnf.rules).flat_map(|_| &bnf.productions) {
        let tokens = first_of(production.rhs.iter().copied(), &first, &nullable);
        first[production.lhs].extend(tokens);
    }
    first
}

fn first_of(symbols: impl Iterator<Item = Sym>, first: &[BTreeSet<char>], nullable: &[bool]) -> BTreeSet<char> {
    let mut tokens = BTreeSet::new();
    for symbol in symbols {
        match symbol {
            Sym::Token(token) => _ = tokens.insert(token),
            Sym::Rule(rule) => tokens.extend(&first[rule]),
        }
        if !matches!(symbol, Sym::Rule(rule) if nullable[rule]) {
            break;
        }
    }
    tokens
}
