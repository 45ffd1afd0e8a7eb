//! Builds the decisions.

use super::{Again, Context, Edge, Goal, Plan, PlanNode, PlanNodeId, RulePlan};
use crate::analysis::Sets;
use crate::grammar::{Grammar, RuleKind, Symbol};
use crate::ids::{IdVec, ProductionId, RuleId, TokenId};
use crate::lr::Verdict;
use crate::set::TokenSet;
use std::collections::BTreeMap;

/// Two ways on that a token does not tell apart. The plan takes the preferred one, or else the one that takes it.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    pub rule: RuleId,
    pub token: TokenId,
    /// One way takes the token, and the other finishes a production before it.
    pub is_take_or_finish: bool,
}

/// The productions that go the same way from a node.
#[derive(Default)]
struct Way {
    symbol: Option<Symbol>,
    productions: Vec<ProductionId>,
    first: TokenSet,
    /// What can follow, if it needs no token.
    follow: Option<TokenSet>,
    is_preferred: bool,
    only_recovers: bool,
    /// The tokens that lead here even without the productions that have `error`. Those cannot take them away.
    reserved: TokenSet,
}

/// The sets of the grammar without its `error` productions, while a plan is built with them.
struct Ordinary {
    sets: Sets,
    outer_follow: IdVec<RuleId, TokenSet>,
}

impl Ordinary {
    fn of(grammar: &Grammar, sets: &Sets) -> Option<Self> {
        let recovers = grammar.productions.iter().any(|production| production.recovers() && sets.counts(production));
        let sets = recovers.then(|| Sets::without_recovery(grammar))?;
        Some(Ordinary { outer_follow: outer_follow(grammar, &sets), sets })
    }
}

struct Builder<'g> {
    grammar: &'g Grammar,
    sets: &'g Sets,
    shares_prefixes: bool,
    outer_follow: IdVec<RuleId, TokenSet>,
    ordinary: Option<Ordinary>,
    plan: Plan,
    overlaps: Vec<Overlap>,
    pending_rules: Vec<RuleId>,
}

impl Plan {
    /// For a grammar that passed the LL(1) check. `sets` says whether productions with `error` take part.
    pub fn ll1(grammar: &Grammar, sets: &Sets) -> Plan {
        build(grammar, sets, false).0
    }
}

/// The plan, and the tokens at which one token of lookahead does not decide.
pub fn build(grammar: &Grammar, sets: &Sets, shares_prefixes: bool) -> (Plan, Vec<Overlap>) {
    let mut builder = Builder {
        grammar,
        sets,
        shares_prefixes,
        outer_follow: outer_follow(grammar, sets),
        ordinary: Ordinary::of(grammar, sets),
        plan: Plan { nodes: IdVec::new(), rules: BTreeMap::new() },
        overlaps: Vec::new(),
        pending_rules: grammar.entries.clone(),
    };
    while let Some(rule) = builder.pending_rules.pop() {
        if !builder.plan.rules.contains_key(&rule) {
            builder.rule(rule);
        }
    }
    (builder.plan, builder.overlaps)
}

/// FOLLOW, without what a rule's own loop adds: it is what may come after the loop is left.
fn outer_follow(grammar: &Grammar, sets: &Sets) -> IdVec<RuleId, TokenSet> {
    let mut follow = IdVec::filled(TokenSet::new(), grammar.rules.len());
    for &entry in &grammar.entries {
        follow[entry].insert(TokenId::END);
    }
    for production in grammar.productions.iter().filter(|production| sets.counts(production)) {
        let wraps_list = grammar.rules[production.lhs].kind == RuleKind::TrailingList;
        for (position, &symbol) in production.rhs.iter().enumerate().skip(usize::from(wraps_list)) {
            let (Symbol::Rule(rule), rest) = (symbol, &production.rhs[position + 1..]) else { continue };
            if rule != production.lhs || (position > 0 && !rest.is_empty()) {
                follow[rule].union_with(&sets.predict_rest(production.lhs, rest));
            }
        }
    }
    follow
}

impl Builder<'_> {
    fn rule(&mut self, rule: RuleId) {
        let grammar = self.grammar;
        let looped = match grammar.productions_of(rule).next().and_then(|(_, production)| production.rhs.first()) {
            Some(&Symbol::Rule(list)) if grammar.rules[rule].kind == RuleKind::TrailingList => list,
            _ => rule,
        };
        let members = if looped == rule { vec![rule] } else { vec![looped, rule] };
        let productions = members.iter().flat_map(|&member| grammar.rules[member].productions.iter().copied());
        let (tails, heads): (Vec<_>, Vec<_>) = productions
            .filter(|&production| self.sets.counts(&grammar.productions[production]))
            .partition(|&production| grammar.productions[production].rhs.first() == Some(&Symbol::Rule(looped)));

        let start = self.plan.nodes.push(PlanNode { productions: heads, ..PlanNode::default() });
        let again = (!tails.is_empty()).then(|| Again {
            rule: looped,
            node: self.plan.nodes.push(PlanNode { matched: 1, productions: tails, ..PlanNode::default() }),
        });
        self.plan.rules.insert(rule, RulePlan { start, again, contexts: vec![Context::default()] });
        // The loop's node comes first, because contexts are made of its tokens.
        let mut pending = vec![(start, true)];
        pending.extend(again.map(|again| (again.node, true)));
        while let Some((node, is_root)) = pending.pop() {
            let can_exit = again.is_some_and(|again| again.node == node) && looped == rule;
            self.decide(rule, node, is_root, can_exit);
            pending.extend(self.plan.nodes[node].edges().filter_map(Edge::next).map(|next| (next, false)));
        }
    }

    fn decide(&mut self, rule: RuleId, node: PlanNodeId, is_root: bool, can_exit: bool) {
        let matched = self.plan.nodes[node].matched;
        let mut ways = self.ways(node, is_root);
        if can_exit {
            let follow = Some(self.outer_follow[rule].clone());
            let reserved = self.ordinary.as_ref().map(|ordinary| ordinary.outer_follow[rule].clone());
            ways.push(Way { follow, reserved: reserved.unwrap_or_default(), ..Way::default() });
        }
        ways.sort_by_key(|way| (way.only_recovers, !way.is_preferred, way.follow.is_some()));

        let (mut started, mut followed, mut taken) = (TokenSet::new(), TokenSet::new(), TokenSet::new());
        for way in &mut ways {
            way.reserved = way.reserved.difference(&taken);
            taken.union_with(&way.reserved);
        }
        let (mut branches, mut otherwise) = (Vec::new(), None);
        for way in ways {
            let mut overlap = |tokens: TokenSet, is_take_or_finish| {
                self.overlaps.extend(tokens.iter().map(|token| Overlap { rule, token, is_take_or_finish }));
            };
            overlap(way.first.intersection(&started), false);
            overlap(way.first.intersection(&followed), false);
            let mut tokens = way.first.difference(&taken);
            tokens.union_with(&way.reserved);
            started.union_with(&way.first);
            if let Some(follow) = &way.follow {
                overlap(follow.intersection(&started).difference(&way.first), !way.productions.is_empty());
                overlap(follow.intersection(&followed), false);
                followed.union_with(follow);
                tokens.union_with(&follow.difference(&taken));
            }
            taken.union_with(&tokens);
            if way.follow.is_some() && otherwise.is_none() {
                otherwise = Some(self.edge(rule, way, matched));
            } else if !tokens.is_empty() {
                branches.push((tokens, self.edge(rule, way, matched)));
            }
        }
        (self.plan.nodes[node].branches, self.plan.nodes[node].otherwise) = (branches, otherwise);
    }

    fn ways(&self, node: PlanNodeId, is_root: bool) -> Vec<Way> {
        let (grammar, PlanNode { matched, productions, .. }) = (self.grammar, &self.plan.nodes[node]);
        let mut ways = Vec::<Way>::new();
        for &id in productions {
            let production = &grammar.productions[id];
            let rest = &production.rhs[*matched..];
            // LL(1) chooses one written alternative at the root. Those with `error` were left out of its check.
            let may_share = |way: &Way| {
                let other = &grammar.productions[way.productions[0]];
                let is_list = grammar.rules[production.lhs].is_helper() && other.lhs != production.lhs;
                self.shares_prefixes
                    || !is_root
                    || is_list
                    // LL(1) lets two alternatives start with one empty rule, and a state has one goto on it.
                    || self.sets.is_nullable(&rest[..1])
                    || other.place == production.place
                    || production.recovers()
                    || other.recovers()
            };
            let symbol = rest.first().copied();
            let index = ways.iter().position(|way| symbol.is_some() && way.symbol == symbol && may_share(way));
            let index = index.unwrap_or_else(|| {
                ways.push(Way { symbol, only_recovers: true, ..Way::default() });
                ways.len() - 1
            });
            let way = &mut ways[index];
            way.productions.push(id);
            way.first.union_with(&self.sets.first_of(rest));
            if self.sets.is_nullable(rest) {
                way.follow.get_or_insert_default().union_with(&self.sets.follow[production.lhs]);
            }
            if let Some(Ordinary { sets, .. }) = self.ordinary.as_ref().filter(|each| each.sets.counts(production)) {
                way.reserved.union_with(&sets.predict_rest(production.lhs, rest));
            }
            way.is_preferred |= production.prefer.is_some() && !self.shares_prefixes;
            way.only_recovers &= production.recovers();
        }
        ways
    }

    fn edge(&mut self, rule: RuleId, way: Way, matched: usize) -> Edge {
        let Some(symbol) = way.symbol else {
            return way.productions.first().map_or(Edge::Exit, |&production| Edge::Reduce(production));
        };
        let ending = way.productions.iter().copied().find(|&id| self.grammar.productions[id].rhs.len() == matched + 1);
        let next = self.plan.nodes.push(PlanNode {
            matched: matched + 1,
            productions: way.productions,
            ..PlanNode::default()
        });
        match symbol {
            Symbol::Token(token) => Edge::Token(token, next),
            Symbol::Rule(called) => {
                self.pending_rules.push(called);
                let context = ending.filter(|_| called == rule).map_or(0, |production| self.context(rule, production));
                Edge::Call(Goal { rule: called, context }, next)
            }
        }
    }

    /// The context of the operand that ends `production`.
    fn context(&mut self, rule: RuleId, production: ProductionId) -> usize {
        let Some(plan) = self.plan.rules.get_mut(&rule) else { return 0 };
        let Some(again) = plan.again else { return 0 };
        let mut context = Context::default();
        for &tail in &self.plan.nodes[again.node].productions {
            for token in self.sets.first_of(&self.grammar.productions[tail].rhs[1..]).iter() {
                let preferred = self.grammar.productions[production].prefer.map(|_| Verdict::Reduce);
                match Verdict::of(self.grammar, production, token).or(preferred) {
                    Some(Verdict::Reduce) => _ = context.stop.insert(token),
                    Some(Verdict::Neither) => _ = context.reject.insert(token),
                    Some(Verdict::Shift) | None => {}
                }
            }
        }
        plan.contexts.iter().position(|known| *known == context).unwrap_or_else(|| {
            plan.contexts.push(context);
            plan.contexts.len() - 1
        })
    }
}
