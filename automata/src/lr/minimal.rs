//! Splits LALR(1) states just where merging them changes what the parser does.
//!
//! Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for non-LR(1) grammars with
//! conflict resolution" (2010). Each disputed cell is traced back through the states before it, for as long as its
//! outcome depends on their lookaheads. Then the states are built again, and merged only where those outcomes agree.
//!
//! ```text
//! S -> a A d | b B d | a B e | b A e
//! A -> c
//! B -> c
//! ```
//!
//! LALR(1) has one state `{ A -> c •, B -> c • }`, where both rules are reduced on `d` and on `e`. Its *annotation* for
//! `d` says that each reduction takes part if its item has `d`. After `a` the outcome is `A`, and after `b` it is `B`.
//! They differ, so the state gets two copies, and no other state does.

use super::flow::Flow;
use super::resolve::Candidates;
use super::{Action, ItemId, Items, MAX_STATES, State, TooLarge};
use crate::analysis::Sets;
use crate::grammar::Grammar;
use crate::ids::{Id, IdVec, StateId, TokenId};
use crate::set::TokenSet;
use std::cell::Cell;
use std::collections::{BTreeSet, VecDeque};

/// A step is one reduction of one annotation, traced back a state or tried against a lookahead.
pub const MAX_SPLIT_STEPS: usize = 10_000_000;

/// A cell that has several actions under LALR(1), before precedence.
struct Inadequacy {
    candidates: Candidates,
    /// Whether states that choose the same action still do so once merged, with no conflict gained or lost.
    /// A mix of precedence and `#[prefer]` among several reductions can break that.
    merges_safely: bool,
    /// For the commonest kind, with one reduction: the outcomes without it and with it.
    of_one: Option<[Outcome; 2]>,
}

/// Two states may be merged if they have the same outcome, or if one has none.
#[derive(Clone, PartialEq)]
enum Outcome {
    None,
    Action(Action),
    Reductions(Vec<bool>),
}

impl Inadequacy {
    fn new(candidates: Candidates) -> Self {
        let count = candidates.reductions.len();
        let merges_safely = count == 1 || candidates.is_plain() || (count <= 5 && unions_agree(&candidates));
        let unknown = Inadequacy { candidates, merges_safely, of_one: None };
        let of_one = (count == 1).then(|| [unknown.outcome(&|_| false), unknown.outcome(&|_| true)]);
        Inadequacy { of_one, ..unknown }
    }

    fn outcome(&self, present: &dyn Fn(usize) -> bool) -> Outcome {
        if let Some(outcomes) = &self.of_one {
            return outcomes[usize::from(present(0))].clone();
        }
        match self.candidates.decide(present) {
            None => Outcome::None,
            Some(decision) if self.merges_safely => Outcome::Action(decision.action),
            Some(_) => Outcome::Reductions((0..self.candidates.reductions.len()).map(present).collect::<Vec<_>>()),
        }
    }
}

fn unions_agree(candidates: &Candidates) -> bool {
    let decide = |subset: usize| candidates.decide(&|index| subset >> index & 1 == 1);
    let left = |subset| {
        decide(subset).map(|it| (it.action, BTreeSet::from_iter(it.unresolved.into_iter().chain([it.action]))))
    };
    let results = (0..1 << candidates.reductions.len()).map(left).collect::<Vec<_>>();
    (0..results.len()).all(|a| {
        (0..a).all(|b| match (&results[a], &results[b]) {
            (Some(one), Some(other)) if one.0 == other.0 => results[a | b] == Some((one.0, &one.1 | &other.1)),
            _ => true,
        })
    })
}

/// How the lookaheads of a state decide which reductions take part in an inadequacy further on.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Annotation {
    inadequacy: usize,
    /// One for each reduction.
    conditions: Vec<Condition>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Condition {
    Always,
    /// If one of these kernel items, by index, has the token.
    IfAny(Vec<usize>),
}

struct Splitter<'a> {
    flow: Flow<'a>,
    cores: &'a IdVec<StateId, State>,
    inadequacies: Vec<Inadequacy>,
    annotations: IdVec<StateId, BTreeSet<Annotation>>,
    steps: &'a Cell<usize>,
    max_steps: usize,
}

/// A copy of an LALR(1) state.
struct Isocore {
    core: StateId,
    /// For each kernel item, those of its tokens that an annotation asks about.
    lookaheads: Vec<TokenSet>,
    /// For each annotation of the core. Empty until it is first needed, as most cores only ever see one lookahead.
    outcomes: Vec<Outcome>,
    /// The successors that are not the first copy of their core, by core.
    redirected: Vec<(StateId, StateId)>,
    reached: bool,
    queued: bool,
}

/// `cores` has LALR(1) lookaheads. Gives `None` if no state needs splitting, and adds its work to `steps`.
pub(super) fn split(
    grammar: &Grammar,
    sets: &Sets,
    items: &Items,
    cores: &IdVec<StateId, State>,
    steps: &Cell<usize>,
    max_steps: usize,
) -> Result<Option<IdVec<StateId, State>>, TooLarge> {
    let flow = Flow::new(grammar, sets, items, cores);
    let annotations = IdVec::filled(BTreeSet::new(), cores.len());
    let mut splitter = Splitter { flow, cores, inadequacies: Vec::new(), annotations, steps, max_steps };
    if !splitter.annotate(grammar, items)? {
        return Ok(None);
    }
    let isocores = splitter.rebuild(grammar.entries.len())?;
    Ok((isocores.len() > cores.len()).then(|| reachable_states(cores, &isocores, grammar.entries.len())))
}

impl Splitter<'_> {
    fn spend(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps);
    }

    fn check_steps(&self, states: usize) -> Result<(), TooLarge> {
        if self.steps.get() > self.max_steps { Err(TooLarge { states }) } else { Ok(()) }
    }

    /// Returns whether there is any annotation.
    fn annotate(&mut self, grammar: &Grammar, items: &Items) -> Result<bool, TooLarge> {
        let mut pending = Vec::new();
        for (core, state) in self.cores.enumerate() {
            for candidates in Candidates::all(grammar, items, state) {
                let reductions = candidates.reductions.iter().filter_map(|side| side.production());
                let conditions = reductions
                    .map(|id| self.condition(core, candidates.token, &mut [items.last(grammar, id)].into_iter()));
                let annotation =
                    Annotation { inadequacy: self.inadequacies.len(), conditions: conditions.collect::<Vec<_>>() };
                self.inadequacies.push(Inadequacy::new(candidates));
                self.add(core, annotation, &mut pending);
            }
        }
        if pending.is_empty() {
            return Ok(false);
        }
        let predecessors = super::predecessors(self.cores);
        while let Some((core, Annotation { inadequacy, conditions })) = pending.pop() {
            self.spend(conditions.len() * predecessors[core].len());
            self.check_steps(self.cores.len())?;
            let (token, kernel) = (self.inadequacies[inadequacy].candidates.token, &self.cores[core].kernel);
            // Most traces end at the first state back, which takes no new annotation to find out.
            let only_item = match &conditions[..] {
                [Condition::IfAny(indices)] if indices.len() == 1 => Some(kernel[indices[0]].retreated()),
                _ => None,
            };
            for &before in &predecessors[core] {
                if let Some(item) = only_item {
                    let source = self.flow.source(before, item);
                    if source.kernel.is_empty() || source.always.contains(token) {
                        continue;
                    }
                }
                let traced = conditions.iter().map(|condition| match condition {
                    Condition::Always => Condition::Always,
                    Condition::IfAny(indices) => {
                        self.condition(before, token, &mut indices.iter().map(|&index| kernel[index].retreated()))
                    }
                });
                self.add(before, Annotation { inadequacy, conditions: traced.collect::<Vec<_>>() }, &mut pending);
            }
        }
        Ok(true)
    }

    /// When one of `items` has `token` in its lookahead in `core`.
    fn condition(&self, core: StateId, token: TokenId, items: &mut dyn Iterator<Item = ItemId>) -> Condition {
        let mut indices = Vec::new();
        for item in items {
            let source = self.flow.source(core, item);
            if source.always.contains(token) {
                return Condition::Always;
            }
            indices.extend_from_slice(&source.kernel);
        }
        indices.sort_unstable();
        indices.dedup();
        Condition::IfAny(indices)
    }

    /// Keeps an annotation if it is new, and if the state's lookaheads can change its outcome.
    fn add(&mut self, core: StateId, annotation: Annotation, pending: &mut Vec<(StateId, Annotation)>) {
        let conditions = annotation.conditions.as_slice();
        let is_open = |condition: &Condition| matches!(condition, Condition::IfAny(indices) if !indices.is_empty());
        if !conditions.iter().any(is_open) || self.annotations[core].contains(&annotation) {
            return;
        }
        let inadequacy = &self.inadequacies[annotation.inadequacy];
        let with = |extra| inadequacy.outcome(&|index| Some(index) == extra || conditions[index] == Condition::Always);
        let certain = with(None);
        if (0..conditions.len()).any(|index| is_open(&conditions[index]) && with(Some(index)) != certain) {
            self.annotations[core].insert(annotation.clone());
            pending.push((core, annotation));
        }
    }

    fn outcomes(&self, core: StateId, lookaheads: &[TokenSet]) -> Vec<Outcome> {
        let outcome = |annotation: &Annotation| {
            self.spend(annotation.conditions.len());
            let inadequacy = &self.inadequacies[annotation.inadequacy];
            inadequacy.outcome(&|reduction| match &annotation.conditions[reduction] {
                Condition::Always => true,
                Condition::IfAny(indices) => {
                    indices.iter().any(|&index| lookaheads[index].contains(inadequacy.candidates.token))
                }
            })
        };
        self.annotations[core].iter().map(outcome).collect::<Vec<_>>()
    }

    /// For each kernel item, the tokens that the annotations ask about.
    fn relevant_tokens(&self, core: StateId) -> Vec<TokenSet> {
        let mut relevant = vec![TokenSet::new(); self.cores[core].kernel.len()];
        for annotation in self.annotations[core].iter() {
            for condition in &annotation.conditions {
                let Condition::IfAny(indices) = condition else { continue };
                for &index in indices {
                    relevant[index].insert(self.inadequacies[annotation.inadequacy].candidates.token);
                }
            }
        }
        relevant
    }

    /// The first copy of each core has the core's ID.
    fn rebuild(&self, entries: usize) -> Result<IdVec<StateId, Isocore>, TooLarge> {
        let blank = |core: StateId| Isocore {
            core,
            lookaheads: vec![TokenSet::new(); self.cores[core].kernel.len()],
            outcomes: Vec::new(),
            redirected: Vec::new(),
            reached: core.index() < entries,
            queued: core.index() < entries,
        };
        let relevant: IdVec<StateId, Vec<TokenSet>> = self.cores.ids().map(|core| self.relevant_tokens(core)).collect();
        let mut isocores: IdVec<StateId, Isocore> = self.cores.ids().map(blank).collect();
        let mut copies: IdVec<StateId, Vec<StateId>> = self.cores.ids().map(|core| vec![core]).collect();
        let mut queue: VecDeque<StateId> = self.cores.ids().take(entries).collect();
        while let Some(id) = queue.pop_front() {
            isocores[id].queued = false;
            let (core, mut redirected) = (isocores[id].core, Vec::new());
            for (_, target) in self.cores[core].transitions() {
                let (mut chosen, mut changed) = (target, false);
                if !self.annotations[target].is_empty() {
                    let passed = (self.cores[target].kernel.iter().zip(&relevant[target]))
                        .map(|(item, relevant)| match relevant.is_empty() {
                            true => TokenSet::new(),
                            false => relevant.intersection(&self.flow.lookahead(
                                core,
                                item.retreated(),
                                &isocores[id].lookaheads,
                            )),
                        })
                        .collect::<Vec<_>>();
                    let mut outcomes = Vec::new();
                    let fitting = copies[target]
                        .iter()
                        .copied()
                        .find(|&copy| self.fits(&mut isocores[copy], &passed, &mut outcomes));
                    chosen = fitting.unwrap_or_else(|| isocores.push(blank(target)));
                    if fitting.is_none() {
                        copies[target].push(chosen);
                    }
                    for (lookahead, passed) in isocores[chosen].lookaheads.iter_mut().zip(&passed) {
                        changed |= lookahead.union_with(passed);
                    }
                }
                if chosen != target {
                    redirected.push((target, chosen));
                }
                let successor = &mut isocores[chosen];
                if changed {
                    successor.outcomes.clear();
                }
                if (changed || !successor.reached) && !successor.queued {
                    (successor.reached, successor.queued) = (true, true);
                    queue.push_back(chosen);
                }
            }
            isocores[id].redirected = redirected;
            if isocores.len() > MAX_STATES {
                return Err(TooLarge { states: MAX_STATES });
            }
            self.check_steps(isocores.len())?;
        }
        Ok(isocores)
    }

    /// `outcomes` keeps those of `lookaheads`, once they are needed.
    fn fits(&self, isocore: &mut Isocore, lookaheads: &[TokenSet], outcomes: &mut Vec<Outcome>) -> bool {
        if !isocore.reached || isocore.lookaheads == lookaheads {
            return true;
        }
        if isocore.outcomes.is_empty() {
            isocore.outcomes = self.outcomes(isocore.core, &isocore.lookaheads);
        }
        if outcomes.is_empty() {
            *outcomes = self.outcomes(isocore.core, lookaheads);
        }
        let differ =
            |(ours, theirs): (&Outcome, &Outcome)| ours != theirs && *ours != Outcome::None && *theirs != Outcome::None;
        let difference = isocore.outcomes.iter().zip(outcomes.iter()).position(differ);
        self.spend(1 + difference.unwrap_or(outcomes.len()));
        difference.is_none()
    }
}

/// Redirection can leave copies that nothing leads to. The others keep their order.
fn reachable_states(
    cores: &IdVec<StateId, State>,
    isocores: &IdVec<StateId, Isocore>,
    entries: usize,
) -> IdVec<StateId, State> {
    let mut states: IdVec<StateId, Option<State>> = IdVec::filled(None, isocores.len());
    let mut reached: IdVec<StateId, bool> = isocores.ids().map(|id| id.index() < entries).collect();
    let mut pending = isocores.ids().take(entries).collect::<Vec<_>>();
    while let Some(id) = pending.pop() {
        let mut state = cores[isocores[id].core].clone();
        for target in state.targets_mut() {
            if let Some(&(_, copy)) = isocores[id].redirected.iter().find(|(core, _)| core == target) {
                *target = copy;
            }
            if !std::mem::replace(&mut reached[*target], true) {
                pending.push(*target);
            }
        }
        states[id] = Some(state);
    }
    let mut kept: IdVec<StateId, State> = IdVec::new();
    let new_ids: IdVec<StateId, Option<StateId>> =
        states.into_vec().into_iter().map(|state| Some(kept.push(state?))).collect();
    if kept.len() < isocores.len() {
        for target in kept.iter_mut().flat_map(State::targets_mut) {
            *target = new_ids[*target].expect("a reachable state has reachable successors");
        }
    }
    kept
}
