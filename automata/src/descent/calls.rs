//! The calls between the functions of a recursive-descent parser: which to guard, and which to inline.
//!
//! Each user rule is a function; helpers are written out where they are used.

use super::{Edge, Goal, Plan, PlanNodeId};
use crate::grammar::{Grammar, Symbol};
use crate::graph;
use crate::ids::{IdVec, RuleId};
use crate::set::{IdSet, RuleSet, TokenSet};
use std::collections::{BTreeSet, HashMap};

/// A function is inlined if, with all that is inlined into it, it has at most this many nodes.
const MAX_INLINED_NODES: usize = 150;
/// The inlined copies of a function, but for the first, have at most this many nodes together.
const MAX_COPIED_NODES: usize = 150;
/// A function is compiled once for each context if it has at most this many, and they this many nodes together.
const MAX_SPECIALISED: (usize, usize) = (6, 300);
/// In a plan of up to this many nodes, each has its own copy of the code that finds the next token.
const MAX_NODES_THAT_INLINE_PEEKING: usize = 400;

pub struct Calls {
    /// The calls, each named by the node after it, that check the depth. Every cycle of calls has one.
    pub guarded: IdSet<PlanNodeId>,
    pub guarded_goals: BTreeSet<Goal>,
    /// The calls with which a rule ends in itself. They go round a loop, and use no stack.
    pub tails: IdSet<PlanNodeId>,
    pub inlined: RuleSet,
    /// The rules whose context is a constant in their code, and not an argument.
    pub specialised: RuleSet,
    pub inlines_peeking: bool,
    recursive: RuleSet,
}

#[derive(Clone, Copy)]
struct Call {
    goal: Goal,
    after: PlanNodeId,
    /// Whether it starts an alternative or is in the rule's loop: such calls are the most frequent.
    is_hot: bool,
}

struct Function {
    calls: Vec<Call>,
    nodes: usize,
}

impl Calls {
    /// Chooses the guards and the inlining from the plan's call graph.
    pub fn new(grammar: &Grammar, plan: &Plan) -> Calls {
        let mut this = Calls {
            guarded: IdSet::new(),
            guarded_goals: BTreeSet::new(),
            tails: IdSet::new(),
            inlined: RuleSet::new(),
            specialised: RuleSet::new(),
            inlines_peeking: plan.nodes.len() <= MAX_NODES_THAT_INLINE_PEEKING,
            recursive: RuleSet::new(),
        };
        let user_rules = || plan.rules.iter().filter(|(rule, _)| !grammar.rules[**rule].is_helper());
        let goals =
            user_rules().flat_map(|(&rule, own)| (0..own.contexts.len()).map(move |context| Goal { rule, context }));
        let goals = goals.collect::<Vec<_>>();
        let index: HashMap<Goal, usize> = goals.iter().copied().zip(0..).collect();
        let functions = goals.iter().map(|&goal| this.function(grammar, plan, goal)).collect::<Vec<_>>();

        // First guard the cold calls on cycles, then whatever hot ones still close a cycle.
        for guards_hot_calls in [false, true] {
            let component = graph::components(&this.unguarded(&functions, &index)).of;
            for (caller, function) in functions.iter().enumerate() {
                for call in function.calls.iter().filter(|call| component[index[&call.goal]] == component[caller]) {
                    if !guards_hot_calls {
                        this.recursive.insert(call.goal.rule);
                    }
                    if guards_hot_calls || !call.is_hot {
                        this.guarded.insert(call.after);
                        this.guarded_goals.insert(call.goal);
                    }
                }
            }
        }

        let edges = this.unguarded(&functions, &index);
        let (mut weights, mut uses, mut too_heavy) = (vec![0; goals.len()], vec![0usize; goals.len()], RuleSet::new());
        let mut totals = IdVec::filled(0, grammar.rules.len());
        edges.iter().flatten().for_each(|&callee| uses[callee as usize] += 1);
        for caller in graph::components(&edges).order.into_iter().map(|caller| caller as usize) {
            let callees = edges[caller].iter().map(|&callee| weights[callee as usize]);
            let weight = functions[caller].nodes + callees.sum::<usize>();
            totals[goals[caller].rule] += weight;
            if weight > MAX_INLINED_NODES || weight * uses[caller].saturating_sub(1) > MAX_COPIED_NODES {
                too_heavy.insert(goals[caller].rule);
            } else {
                weights[caller] = weight;
            }
        }
        let is_small =
            |&rule: &RuleId| plan.rules[&rule].contexts.len() <= MAX_SPECIALISED.0 && totals[rule] <= MAX_SPECIALISED.1;
        this.specialised = user_rules().map(|(&rule, _)| rule).filter(is_small).collect();
        this.inlined = user_rules().map(|(&rule, _)| rule).filter(|&rule| !too_heavy.contains(rule)).collect();
        this
    }

    fn unguarded(&self, functions: &[Function], index: &HashMap<Goal, usize>) -> Vec<Vec<u32>> {
        let callees = |function: &Function| {
            let calls = function.calls.iter().filter(|call| !self.guarded.contains(call.after));
            calls.map(|call| index[&call.goal] as u32).collect::<Vec<_>>()
        };
        functions.iter().map(callees).collect::<Vec<_>>()
    }

    fn function(&mut self, grammar: &Grammar, plan: &Plan, goal: Goal) -> Function {
        let own = &plan.rules[&goal.rule];
        let context = &own.contexts[goal.context];
        let mut function = Function { calls: Vec::new(), nodes: 0 };
        let mut pending = plan.nodes[own.start].edges().map(|edge| (edge, false)).collect::<Vec<_>>();
        if let Some(again) = own.again {
            let is_open = |tokens: &TokenSet| !tokens.difference(&context.stop).is_subset(&context.reject);
            let operators = plan.nodes[again.node].branches.iter().filter(|(tokens, _)| is_open(tokens));
            pending.extend(operators.map(|&(_, edge)| (edge, true)));
        }
        let mut seen = RuleSet::new();
        while let Some((edge, is_hot)) = pending.pop() {
            function.nodes += 1;
            let Some(after) = edge.next() else { continue };
            let next = &plan.nodes[after];
            pending.extend(next.edges().map(|edge| (edge, is_hot)));
            let Edge::Call(called, _) = edge else { continue };
            let lhs = grammar.productions[next.productions[0]].lhs;
            if grammar.rules[called.rule].is_helper() {
                if seen.insert(called.rule) {
                    let helper = &plan.rules[&called.rule];
                    let roots = [helper.start].into_iter().chain(helper.again.map(|again| again.node));
                    pending.extend(roots.flat_map(|root| plan.nodes[root].edges()).map(|edge| (edge, false)));
                }
            } else if own.again.is_none() && called.rule == lhs && next.only_reduces() {
                self.tails.insert(after);
            } else {
                let starts_rule = next.matched == 1 && lhs == goal.rule;
                function.calls.push(Call { goal: called, after, is_hot: is_hot || starts_rule });
            }
        }
        function
    }

    /// The branches of a rule that call nothing recursive, if it has some. They need no guard.
    pub fn leaves(&self, grammar: &Grammar, plan: &Plan, rule: RuleId) -> Vec<(TokenSet, Edge)> {
        let is_plain = |symbol: &Symbol| match *symbol {
            Symbol::Token(_) => true,
            Symbol::Rule(called) => {
                !self.recursive.contains(called)
                    && grammar
                        .productions_of(called)
                        .all(|(_, each)| each.rhs.iter().all(|s| matches!(s, Symbol::Token(_))))
            }
        };
        let is_leaf = |edge: Edge| {
            let productions = edge.next().map_or(&[][..], |next| &plan.nodes[next].productions);
            !productions.is_empty() && productions.iter().all(|&id| grammar.productions[id].rhs.iter().all(is_plain))
        };
        let own = &plan.rules[&rule];
        let branches = plan.nodes[own.start].branches.iter();
        branches.filter(|(_, edge)| own.again.is_none() && is_leaf(*edge)).cloned().collect::<Vec<_>>()
    }
}
