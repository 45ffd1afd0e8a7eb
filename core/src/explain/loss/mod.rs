//! Finds text that the rules derive and the parser rejects.
//!
//! ```text
//! right "if" "else";
//! Comp ::= "[" "x" ("if" E)* "]" ;
//! E    ::= "x" | E "if" E "else" E ;
//! ```
//!
//! After `[ x if x`, with `"if"` next, the level makes the parser shift. The reduction that lost would have gone on
//! with `if x ]`. Given that, the parser waits for an `"else"` and fails: `[ x if x if x ]` is lost.
//!
//! Every lost text has such a *fork*, where its derivation and the parser part for good. `operators` rules out the
//! forks that only regroup operators, `search` follows both sides from the others, `prefix` finds the text that leads
//! the parser there, and `run` checks the result. Whether any text is lost is undecidable, so finding none proves nothing.

mod lengths;
mod operators;
mod predictive;
mod prefix;
mod run;
mod search;

use crate::analysis::Sets;
use crate::check::Checked;
use crate::grammar::Grammar;
use crate::ids::{ProductionId, StateId, TokenId};
use crate::lr::{Action, Automaton, Resolved, Verdict};
use lengths::Lengths;
use prefix::Prefixes;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// Longer texts are not tried.
const MAX_TOKENS: usize = 60;

/// A parser as an LR automaton, with the grammar that its IDs belong to.
pub struct SettledParser<'a> {
    pub grammar: Cow<'a, Grammar>,
    sets: Cow<'a, Sets>,
    automaton: Cow<'a, Automaton>,
    /// For each contextual keyword, the token that its text is where the keyword is not acceptable.
    names: BTreeMap<TokenId, TokenId>,
}

/// A point at which the parser leaves a way that the rules allow.
#[derive(Clone, Copy, Debug)]
pub struct Fork {
    pub state: StateId,
    /// What the rules have next.
    pub token: TokenId,
    pub reason: Reason,
    /// The action that was ruled out, unless a keyword is the reason.
    pub loser: Option<Action>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The level of this production was weighed against the token's.
    Level(ProductionId),
    /// This production has `#[prefer]`.
    Prefer(ProductionId),
    /// The token's text is read as this contextual keyword.
    Keyword(TokenId),
}

#[derive(Clone, Debug)]
pub struct Sentence {
    /// The index of the entry point that derives it.
    pub entry: usize,
    pub tokens: Vec<TokenId>,
}

#[derive(Clone, Debug)]
pub struct Loss {
    pub fork: Fork,
    pub sentence: Sentence,
    /// How many of its tokens come before the fork.
    pub position: usize,
}

impl<'a> SettledParser<'a> {
    /// `None` if no automaton does what the algorithm's parser does.
    pub fn of(checked: &'a Checked) -> Option<Self> {
        let names = checked.lexer.iter().flat_map(|lexer| lexer.contextual_keywords()).collect();
        if let Some(ll) = checked.ll.as_ref().filter(|ll| ll.table.needs_prefer()) {
            let (grammar, sets, automaton) = predictive::as_automaton(ll)?;
            let (grammar, sets, automaton) = (Cow::Owned(grammar), Cow::Owned(sets), Cow::Owned(automaton));
            return Some(SettledParser { grammar, sets, automaton, names });
        }
        let automaton = Cow::Borrowed(checked.automaton.as_ref()?);
        Some(SettledParser {
            grammar: Cow::Borrowed(&checked.grammar),
            sets: Cow::Borrowed(&checked.sets),
            automaton,
            names,
        })
    }

    /// Whether a level or `#[prefer]` decides any of its cells.
    pub fn settles(&self) -> bool {
        !self.automaton.resolved.is_empty()
    }

    /// The forks of levels and `#[prefer]` that might lose input. `nonassoc` is meant to reject, and has none.
    pub fn settled_forks(&self) -> Vec<Fork> {
        let mut operators = operators::Operators::new(self);
        let mut forks = Vec::new();
        for cell in self.automaton.resolved.iter().filter(|cell| cell.action != Action::Error) {
            let Resolved { state, token, .. } = *cell;
            let left = self.automaton.cell(state, token);
            for loser in self.automaton.candidates(cell) {
                if !left.contains(&loser) && !operators.only_regroup(cell, loser) {
                    forks.extend(self.reason(cell, loser).map(|reason| Fork {
                        state,
                        token,
                        reason,
                        loser: Some(loser),
                    }));
                }
            }
        }
        forks
    }

    fn reason(&self, cell: &Resolved, loser: Action) -> Option<Reason> {
        let rules_out = |&&id: &&ProductionId| match (Verdict::of(&self.grammar, id, cell.token), loser) {
            (Some(Verdict::Shift), Action::Reduce(lost)) => id == lost,
            (Some(Verdict::Reduce), Action::Shift(_)) => true,
            _ => false,
        };
        let level = cell.by_precedence.iter().find(rules_out).copied().map(Reason::Level);
        level.or(cell.by_prefer.first().copied().map(Reason::Prefer))
    }

    /// For each contextual keyword, the states in which it may hide a name.
    #[cfg(feature = "tools")]
    pub fn keyword_forks(&self) -> Vec<Vec<Fork>> {
        let automaton = &*self.automaton;
        // The lexer asks what is acceptable before the parser reduces.
        let lexes = |&state: &StateId| automaton.symbol_before(state).is_none_or(|symbol| symbol.token().is_some());
        let forks = |(&keyword, &token): (&TokenId, &TokenId)| {
            let takes_both =
                |&state: &StateId| [keyword, token].iter().all(|&t| automaton.action(state, t) != Action::Error);
            let states = automaton.states.ids().filter(lexes).filter(takes_both);
            states.map(|state| Fork { state, token, reason: Reason::Keyword(keyword), loser: None }).collect()
        };
        self.names.iter().map(forks).collect()
    }
}

/// Searches one parser, and keeps what its searches share.
pub struct Finder<'a> {
    parser: &'a SettledParser<'a>,
    lengths: Lengths,
    prefixes: Prefixes,
}

impl<'a> Finder<'a> {
    pub fn new(parser: &'a SettledParser<'a>) -> Self {
        let lengths = Lengths::new(&parser.grammar, &parser.automaton);
        Finder { parser, lengths, prefixes: Prefixes::new(&parser.automaton) }
    }

    /// The shortest text that is lost at one of `forks` and `is_wanted`.
    /// If `steps` run out, the shortest that was found by then.
    pub fn shortest_loss(
        &mut self,
        forks: &[Fork],
        is_wanted: &dyn Fn(&Sentence) -> bool,
        steps: &mut usize,
    ) -> Option<Loss> {
        search::shortest_loss(self, forks, is_wanted, steps)
    }
}
