//! Looks for the shortest text that a fix makes the parser reject.

use crate::analysis::production_text;
use crate::check::Checked;
use crate::explain::loss::{Finder, Fork, Reason, Sentence, SettledParser};
use crate::grammar::Grammar;
use crate::ids::TokenId;
use crate::lr::Action;
use std::collections::{HashMap, HashSet};

/// The steps of the search for one fix and for all. Once those are spent, each fix still gets `LEAST_STEPS`.
const STEPS_PER_FIX: usize = 12_000;
pub(super) const STEPS: usize = 60_000;
const LEAST_STEPS: usize = 1_500;

/// A grammar with conflicts, and the same with a fix. A fix can renumber the tokens, so they go by name.
pub(super) struct Change<'a> {
    /// `None` if nothing is settled in it, so that it has lost no text.
    before: Option<SettledParser<'a>>,
    after: SettledParser<'a>,
    old_grammar: &'a Grammar,
}

impl<'a> Change<'a> {
    /// `None` if no LR automaton does what the fixed parser does.
    pub fn new(before: &'a Checked, after: &'a Checked) -> Option<Self> {
        let old_grammar = &before.grammar;
        let before = SettledParser::of(before).filter(SettledParser::settles);
        Some(Change { before, after: SettledParser::of(after)?, old_grammar })
    }

    /// Whether the fix rejects a sentence of the old grammar that some choice at the conflicts accepted.
    pub fn loses(&self, sentence: &Sentence) -> bool {
        let renumbered = renumbered(sentence, &numbering(self.old_grammar, &self.after.grammar));
        renumbered.is_some_and(|new| self.after.accepts(&new) == Some(false)) && self.was_accepted(sentence)
    }

    fn was_accepted(&self, sentence: &Sentence) -> bool {
        self.before.as_ref().is_none_or(|before| before.accepts(sentence) == Some(true))
    }

    /// The shortest text that is found to be lost, in the old grammar's tokens. Its steps come off `steps_left`.
    pub fn shortest_loss(&self, steps_left: &mut usize) -> Option<Vec<TokenId>> {
        let old_forks =
            self.before.iter().flat_map(|it| it.settled_forks().into_iter().map(|fork| name(&it.grammar, fork)));
        let old_forks = HashSet::<_>::from_iter(old_forks);
        let (old, new): (Vec<Fork>, Vec<Fork>) = self
            .after
            .settled_forks()
            .into_iter()
            .partition(|&fork| old_forks.contains(&name(&self.after.grammar, fork)));
        let old_ids = numbering(&self.after.grammar, self.old_grammar);
        let (mut finder, mut shortest) = (Finder::new(&self.after), None::<Vec<TokenId>>);
        let allowed = (*steps_left).clamp(LEAST_STEPS, STEPS_PER_FIX);
        // The fix can also steer a text towards a choice that was settled before.
        for (forks, allowed) in [(new, allowed), (old, allowed / 4)] {
            let mut steps = allowed;
            let is_wanted =
                |sentence: &Sentence| renumbered(sentence, &old_ids).is_some_and(|old| self.was_accepted(&old));
            let loss = finder.shortest_loss(&forks, &is_wanted, &mut steps);
            let found = loss.and_then(|loss| renumbered(&loss.sentence, &old_ids)).map(|sentence| sentence.tokens);
            shortest = shortest.into_iter().chain(found).min_by_key(Vec::len);
            *steps_left = steps_left.saturating_sub(allowed - steps);
        }
        shortest
    }
}

/// Identifies a fork in terms that hold in both grammars.
fn name(grammar: &Grammar, fork: Fork) -> (&str, Option<String>, Option<String>) {
    let loser = if let Some(Action::Reduce(id)) = fork.loser { Some(id) } else { None };
    let reason = if let Reason::Level(id) | Reason::Prefer(id) = fork.reason { Some(id) } else { None };
    let text = |id| production_text(grammar, id);
    (&grammar.tokens[fork.token].name, loser.map(text), reason.map(text))
}

fn numbering(from: &Grammar, to: &Grammar) -> HashMap<TokenId, TokenId> {
    let ids = HashMap::<_, _>::from_iter(to.tokens.enumerate().map(|(id, token)| (token.name.as_str(), id)));
    from.tokens.enumerate().filter_map(|(id, token)| Some((id, *ids.get(token.name.as_str())?))).collect()
}

fn renumbered(sentence: &Sentence, ids: &HashMap<TokenId, TokenId>) -> Option<Sentence> {
    let tokens = sentence.tokens.iter().map(|token| ids.get(token).copied()).collect::<Option<_>>()?;
    Some(Sentence { entry: sentence.entry, tokens })
}
