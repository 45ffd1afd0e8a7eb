//! Transition diagrams as automata over symbols, and their simplification.
//!
//! Aho, Sethi and Ullman, "Compilers: Principles, Techniques, and Tools" (1986), section 4.4.

use sentential_core::grammar::{Grammar, Symbol};
use sentential_core::ids::{IdVec, RuleId};
use std::collections::{BTreeMap, BTreeSet};

/// From a state, on a symbol or ε, to a state.
type Edge = (usize, Option<Symbol>, usize);

/// State 0 is the start, and the last is the only final one.
#[derive(Debug, PartialEq, Eq)]
pub struct Diagram {
    pub states: usize,
    pub edges: Vec<Edge>,
}

/// The final state, until the states are numbered.
const FINAL: usize = usize::MAX;

impl Diagram {
    /// A path for each production.
    pub fn plain(grammar: &Grammar, rule: RuleId) -> Diagram {
        Diagram::numbered(paths(grammar, rule, |_, _| false))
    }

    fn numbered(edges: Vec<Edge>) -> Diagram {
        let states: BTreeSet<usize> = edges.iter().flat_map(|&(from, _, to)| [from, to]).chain([0, FINAL]).collect();
        let numbers: BTreeMap<usize, usize> = states.into_iter().zip(0..).collect();
        let edges = edges.into_iter().map(|(from, symbol, to)| (numbers[&from], symbol, numbers[&to])).collect();
        Diagram { states: numbers.len(), edges }
    }
}

/// Where `jumps(last, is_drawn)`, a production's last rule is not called: its path goes on in that rule's own paths.
fn paths(grammar: &Grammar, rule: RuleId, jumps: impl Fn(RuleId, bool) -> bool) -> Vec<Edge> {
    let (mut edges, mut states) = (Vec::new(), 0..);
    let mut fresh = || states.next().unwrap_or(FINAL);
    let (mut starts, mut pending) = (BTreeMap::from([(rule, fresh())]), vec![rule]);
    while let Some(rule) = pending.pop() {
        for (_, production) in grammar.productions_of(rule) {
            let (symbols, jump) = match production.rhs[..] {
                [ref before @ .., Symbol::Rule(last)] if jumps(last, starts.contains_key(&last)) => {
                    (before, Some(last))
                }
                ref all => (all, None),
            };
            let mut from = starts[&rule];
            for &symbol in &symbols[..symbols.len().saturating_sub(1)] {
                let to = fresh();
                edges.push((std::mem::replace(&mut from, to), Some(symbol), to));
            }
            let start_of = |last| {
                *starts.entry(last).or_insert_with(|| {
                    pending.push(last);
                    fresh()
                })
            };
            edges.push((from, symbols.last().copied(), jump.map_or(FINAL, start_of)));
        }
    }
    edges
}

pub struct Simplifier<'a> {
    grammar: &'a Grammar,
    /// For a rule that only goes on where one other ends, as `E'` does for `E`, that other rule.
    hosts: IdVec<RuleId, Option<RuleId>>,
}

impl<'a> Simplifier<'a> {
    /// `grammar` is reduced.
    pub fn new(grammar: &'a Grammar) -> Self {
        // For each rule, those that end with it.
        let mut enders: IdVec<RuleId, BTreeSet<RuleId>> = IdVec::filled(BTreeSet::new(), grammar.rules.len());
        let mut is_called: BTreeSet<RuleId> = grammar.entries.iter().copied().collect();
        for production in grammar.productions.iter() {
            for (index, symbol) in production.rhs.iter().enumerate() {
                match *symbol {
                    Symbol::Rule(rule) if index + 1 == production.rhs.len() => _ = enders[rule].insert(production.lhs),
                    Symbol::Rule(rule) => _ = is_called.insert(rule),
                    Symbol::Token(_) => {}
                }
            }
        }
        let host = |rule: RuleId| {
            let [&host] = Vec::from_iter(enders[rule].iter().filter(|&&other| other != rule))[..] else { return None };
            let loops = enders[rule].contains(&rule) || enders[host].contains(&rule);
            (!is_called.contains(&rule) && (loops || grammar.rules[rule].is_helper())).then_some(host)
        };
        Simplifier { grammar, hosts: Vec::from_iter(grammar.rules.ids().map(host)).into() }
    }

    /// The rule whose simplified diagram has this one's in it.
    pub fn host(&self, rule: RuleId) -> Option<RuleId> {
        std::iter::successors(self.hosts[rule], |&host| self.hosts[host]).last()
    }

    /// The diagram of `rule`, with tail recursion as loops and like states merged.
    pub fn diagram(&self, rule: RuleId) -> Diagram {
        let mut edges = paths(self.grammar, rule, |last, is_drawn| is_drawn || self.hosts[last].is_some());
        // Each round merges one more symbol of common endings, and what is longer is too large to draw.
        for _ in 0..super::MAX_EDGES {
            if !merge_alike(&mut edges) {
                break;
            }
        }
        Diagram::numbered(edges)
    }
}

/// Merges the states that have the same ways out. Returns whether there were any.
fn merge_alike(edges: &mut Vec<Edge>) -> bool {
    let mut ways_out: BTreeMap<usize, BTreeSet<_>> = BTreeMap::new();
    for &(from, symbol, to) in edges.iter() {
        ways_out.entry(from).or_default().insert((symbol, to));
    }
    let mut first_with = BTreeMap::new();
    let merged: BTreeMap<usize, usize> =
        ways_out.iter().map(|(&state, ways)| (state, *first_with.entry(ways).or_insert(state))).collect();
    let kept = |state: usize| merged.get(&state).copied().unwrap_or(state);
    let mut seen = BTreeSet::new();
    edges.retain_mut(|edge| {
        *edge = (kept(edge.0), edge.1, kept(edge.2));
        seen.insert(*edge)
    });
    first_with.len() < merged.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use sentential_core::analysis::Useless;
    use sentential_core::grammar::{Lists, lower};
    use sentential_core::ids::TokenId;
    use sentential_core::notation::textbook;

    fn grammar(text: &str) -> Option<Grammar> {
        let surface = textbook::read(text, &textbook::Options::default()).surface?;
        let written = lower(&surface, Lists::RightRecursive).ok()?;
        Some(Useless::find(&written).remove(&written)).filter(|grammar| !grammar.entries.is_empty())
    }

    #[test]
    fn a_tail_becomes_a_loop_in_the_rule_that_it_ends() {
        let grammar = grammar("E -> T E'\nE' -> + T E' | ε\nT -> id").unwrap();
        let simplifier = Simplifier::new(&grammar);
        let diagram = simplifier.diagram(RuleId(0));
        let name = |symbol: Option<Symbol>| symbol.map_or("ε", |symbol| grammar.name(symbol));
        let edges: Vec<_> = diagram.edges.iter().map(|&(from, symbol, to)| (from, name(symbol), to)).collect();
        assert_eq!(edges, [(0, "T", 1), (1, "+", 0), (1, "ε", 2)]);
        assert_eq!(simplifier.host(RuleId(1)), Some(RuleId(0)));
        assert_eq!(Diagram::plain(&grammar, RuleId(1)).states, 4);
    }

    /// The sentences of at most four tokens that lead from the start of the first rule to its end.
    fn sentences(diagrams: &BTreeMap<RuleId, Diagram>) -> BTreeSet<Vec<TokenId>> {
        let mut reaching: BTreeMap<(RuleId, usize), BTreeSet<Vec<TokenId>>> =
            diagrams.keys().map(|&rule| ((rule, 0), BTreeSet::from([Vec::new()]))).collect();
        loop {
            let known = reaching.clone();
            let at = |rule, state| known.get(&(rule, state)).cloned().unwrap_or_default();
            for (&rule, diagram) in diagrams {
                for &(from, symbol, to) in &diagram.edges {
                    let steps = match symbol {
                        Some(Symbol::Rule(called)) => at(called, diagrams[&called].states - 1),
                        Some(Symbol::Token(token)) => BTreeSet::from([vec![token]]),
                        None => BTreeSet::from([Vec::new()]),
                    };
                    for before in at(rule, from) {
                        let longer = steps.iter().map(|step| [&before[..], step].concat());
                        reaching.entry((rule, to)).or_default().extend(longer.filter(|tokens| tokens.len() <= 4));
                    }
                }
            }
            if reaching == known {
                return at(RuleId(0), diagrams[&RuleId(0)].states - 1);
            }
        }
    }

    #[test]
    fn simplifying_keeps_the_language() {
        let mut seed = 1 + crate::support::rng::seed_offset();
        let mut below = |bound: u64| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            ((seed >> 33) % bound) as usize
        };
        let mut hosted = 0;
        for _ in 0..400 {
            let mut text = String::new();
            for rule in ["S", "S", "A", "A", "B", "B"] {
                let tokens = ["", "a", "b", "a b", "b a", "A b"][below(6)];
                text += &format!("{rule} -> {tokens} {}\n", ["S", "A", "B", "a", "b", rule][below(6)]);
            }
            let Some(grammar) = grammar(&(text.clone() + "B -> ε")) else { continue };
            let simplifier = Simplifier::new(&grammar);
            let plain = grammar.rules.ids().map(|rule| (rule, Diagram::plain(&grammar, rule))).collect();
            let kept = grammar.rules.ids().filter(|&rule| simplifier.host(rule).is_none());
            let simplified: BTreeMap<_, _> = kept.map(|rule| (rule, simplifier.diagram(rule))).collect();
            hosted += grammar.rules.len() - simplified.len();
            assert_eq!(sentences(&simplified), sentences(&plain), "{text}");
        }
        assert!(hosted > 20, "only {hosted} rules were drawn in another");
    }
}
