//! A plan as a predictive table with an explicit stack.

use super::{Edge, Goal, Plan, PlanNodeId};
use crate::grammar::Grammar;
use crate::ids::{IdVec, RuleId, StateId, TokenId};
use crate::machine::{Frame, Goto, Machine, State, Step};
use std::collections::{BTreeMap, HashMap};

pub struct Predictive {
    pub machine: Machine,
    /// For each goal asked for, a bottom state that parses it and accepts whatever comes next.
    pub resumes: BTreeMap<Goal, StateId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// The bottom of the stack. It is `true` for an entry point, which the end of input must follow.
    Bottom(Goal, bool),
    Accept(bool),
    /// The state that `Enter` pushes. It makes the rule's first decision.
    Entered(Goal),
    /// The head of the rule's loop.
    Again(Goal),
    /// Any other node of the rule.
    Inside(RuleId, PlanNodeId),
    Leave(RuleId),
}

struct Builder<'a> {
    grammar: &'a Grammar,
    plan: &'a Plan,
    keys: IdVec<StateId, Key>,
    ids: HashMap<Key, StateId>,
}

impl Plan {
    /// The table, with a start state for each entry point and for each goal in `resumed`.
    pub fn machine(&self, grammar: &Grammar, resumed: impl IntoIterator<Item = Goal>) -> Predictive {
        let mut builder = Builder { grammar, plan: self, keys: IdVec::new(), ids: HashMap::new() };
        let starts =
            grammar.entries.iter().map(|&entry| builder.id(Key::Bottom(Goal::of(entry), true))).collect::<Vec<_>>();
        let resumes = resumed.into_iter().map(|goal| (goal, builder.id(Key::Bottom(goal, false)))).collect();
        let mut states = IdVec::new();
        while let Some(&key) = builder.keys.get(states.len()) {
            states.push(builder.state(key));
        }
        Predictive { machine: Machine { states, starts }, resumes }
    }
}

impl Builder<'_> {
    fn id(&mut self, key: Key) -> StateId {
        *self.ids.entry(key).or_insert_with(|| self.keys.push(key))
    }

    fn state(&mut self, key: Key) -> State {
        let only = |default| State {
            steps: Vec::new(),
            default,
            forks: Vec::new(),
            helps: Vec::new(),
            gotos: Vec::new(),
            open: None,
        };
        let mut state = match key {
            Key::Bottom(goal, is_entry) => {
                let goto = Goto { rule: goal.rule, target: self.id(Key::Accept(is_entry)), parent: None, nests: false };
                State { gotos: vec![goto], ..only(Step::Enter(self.id(Key::Entered(goal)))) }
            }
            Key::Accept(true) => State { steps: vec![(TokenId::END, Step::Accept)], ..only(Step::Error) },
            Key::Accept(false) => only(Step::Accept),
            Key::Leave(rule) => State { open: Some(Frame { rule, height: 2 }), ..only(Step::Leave(rule)) },
            Key::Inside(rule, node) => self.decision(rule, node),
            Key::Entered(goal) => {
                let own = &self.plan.rules[&goal.rule];
                let mut state = self.decision(goal.rule, own.start);
                let looped = own.again.map(|again| (again.rule, Key::Again(goal)));
                let finished =
                    looped.is_none_or(|(rule, _)| rule != goal.rule).then_some((goal.rule, Key::Leave(goal.rule)));
                for (rule, key) in looped.into_iter().chain(finished) {
                    state.gotos.push(Goto { rule, target: self.id(key), parent: state.open, nests: false });
                }
                state
            }
            Key::Again(goal) => {
                let own = &self.plan.rules[&goal.rule];
                let context = &own.contexts[goal.context];
                let mut state = self.decision(goal.rule, own.again.map_or(own.start, |again| again.node));
                state.steps.retain(|&(token, _)| !context.stop.contains(token) && !context.reject.contains(token));
                state.steps.extend(context.reject.iter().map(|token| (token, Step::Error)));
                state
            }
        };
        state.steps.sort_unstable();
        state.gotos.sort_by_key(|goto| goto.rule);
        state
    }

    fn decision(&mut self, rule: RuleId, node: PlanNodeId) -> State {
        let node = &self.plan.nodes[node];
        // Beneath the matched symbols lies the state that `Enter` pushed.
        let open = Some(Frame { rule, height: node.matched as u32 + 1 });
        let with_help = node.productions.iter().filter(|&&id| self.grammar.productions[id].has_help_at(node.matched));
        let helps = with_help.map(|&id| (id, node.matched)).collect();
        let mut state =
            State { steps: Vec::new(), default: Step::Error, forks: Vec::new(), helps, gotos: Vec::new(), open };
        for (tokens, edge) in &node.branches {
            let step = self.step(rule, *edge, &mut state);
            state.steps.extend(tokens.iter().map(|token| (token, step)));
        }
        if let Some(edge) = node.otherwise {
            state.default = self.step(rule, edge, &mut state);
        }
        state
    }

    fn step(&mut self, rule: RuleId, edge: Edge, from: &mut State) -> Step {
        match edge {
            Edge::Token(_, next) => Step::Shift(self.id(Key::Inside(rule, next))),
            Edge::Call(goal, next) => {
                let after = &self.plan.nodes[next];
                let nests = after.productions.iter().all(|&id| self.grammar.productions[id].rhs.len() > after.matched);
                if from.gotos.iter().all(|goto| goto.rule != goal.rule) {
                    let target = self.id(Key::Inside(rule, next));
                    from.gotos.push(Goto { rule: goal.rule, target, parent: from.open, nests });
                }
                Step::Enter(self.id(Key::Entered(goal)))
            }
            Edge::Reduce(production) => Step::Reduce(production),
            Edge::Exit => Step::Leave(rule),
        }
    }
}
