//! Which entry wins where several match the same text.

use super::dfa::START;
use super::example::{Paths, quoted};
use super::{EntryId, Lexer};
use crate::diagnostic::Diagnostic;
use crate::ids::{IdVec, TokenId};
use crate::notation::Mode;
use crate::set::IdSet;
use std::collections::HashSet;

/// Many patterns can all tie, and the first few errors are enough to show why.
const MAX_TIES_REPORTED: usize = 10;

struct Ranker<'a> {
    lexer: &'a Lexer,
    /// For each entry, those that match all its texts. `None` if it matches none.
    covers: IdVec<EntryId, Option<IdSet<EntryId>>>,
    paths: Paths,
    seen_ties: HashSet<(EntryId, EntryId)>,
    contextual_ties: Vec<(TokenId, TokenId, String)>,
    errors: Vec<Diagnostic>,
}

/// Orders the entries that each state accepts, best first. Returns the ties, and the tokens that never win.
pub fn rank(lexer: &mut Lexer) -> Vec<Diagnostic> {
    let mut covers: IdVec<EntryId, Option<IdSet<EntryId>>> = IdVec::filled(None, lexer.entries.len());
    for entries in &lexer.rankings {
        let together: IdSet<EntryId> = entries.iter().copied().collect();
        for &entry in entries {
            covers[entry] =
                Some(covers[entry].as_ref().map_or_else(|| together.clone(), |set| set.intersection(&together)));
        }
    }
    let paths = Paths::from(lexer, START);
    let mut ranker =
        Ranker { lexer, covers, paths, seen_ties: HashSet::new(), contextual_ties: Vec::new(), errors: Vec::new() };
    // In the order of the shortest texts, which then appear in the messages.
    let mut rankings = vec![Vec::new(); lexer.rankings.len()];
    for state in ranker.paths.order.clone() {
        let label = lexer.dfa.label(state);
        if rankings[label].is_empty() {
            rankings[label] = ranker.order(state);
        }
    }
    if ranker.errors.is_empty() {
        ranker.report_losers(&rankings);
    }
    let Ranker { contextual_ties, errors, .. } = ranker;
    (lexer.rankings, lexer.contextual_ties) = (rankings, contextual_ties);
    errors
}

impl Ranker<'_> {
    fn beats(&self, a: EntryId, b: EntryId) -> bool {
        let kind = |id: EntryId| (self.lexer.entries[id].literal.is_none(), self.lexer.entries[id].token.is_none());
        let within = |a: EntryId, b| self.covers[a].as_ref().is_some_and(|covers| covers.contains(b));
        kind(a) < kind(b) || (kind(a) == kind(b) && within(a, b) && !within(b, a))
    }

    fn order(&mut self, state: usize) -> Vec<EntryId> {
        let entries = &self.lexer.entries;
        let (mut ranking, mut left): (Vec<EntryId>, Vec<_>) =
            self.lexer.ranking(state).iter().partition(|&&id| entries[id].guard.is_some());
        ranking.sort_by_key(|&id| entries[id].place);
        // Whether an entry that always applies is already ranked: then only verbatim text gets further.
        let mut settled = false;
        while !left.is_empty() {
            let unbeaten = |&entry: &EntryId| !left.iter().any(|&other| self.beats(other, entry));
            let best = left.iter().copied().filter(unbeaten).collect::<Vec<_>>();
            let (conditional, reserved): (Vec<_>, Vec<_>) = best.iter().partition(|&&id| entries[id].is_conditional());
            let chosen = if conditional.is_empty() { reserved } else { conditional };
            for (index, &a) in chosen.iter().enumerate() {
                for &b in &chosen[index + 1..] {
                    if !settled || entries[a].mode == Mode::Verbatim || entries[b].mode == Mode::Verbatim {
                        self.tie(a, b, state);
                    }
                }
            }
            // One contextual token at a time: it may uncover a narrower rival of the next.
            let taken = if entries[chosen[0]].is_conditional() { &chosen[..1] } else { &chosen[..] };
            settled |= !entries[chosen[0]].is_conditional();
            left.retain(|entry| !taken.contains(entry));
            ranking.extend_from_slice(taken);
        }
        ranking
    }

    fn tie(&mut self, a: EntryId, b: EntryId, state: usize) {
        let (first, second) = (&self.lexer.entries[a], &self.lexer.entries[b]);
        if (first.is_plain_skip() && second.is_plain_skip()) || !self.seen_ties.insert((a, b)) {
            return;
        }
        let text = self.paths.text(self.lexer, state);
        if let (true, Some(a), Some(b)) = (first.is_conditional(), first.token, second.token) {
            self.contextual_ties.push((a, b, String::from_utf8_lossy(&text).into_owned()));
        } else if self.errors.len() < MAX_TIES_REPORTED {
            let (first, second) = if first.place <= second.place { (first, second) } else { (second, first) };
            let title = format!("`{}` and `{}` both match {}", first.name, second.name, quoted(&text));
            let error = Diagnostic::error(second.place, title)
                .related(first.place, format!("`{}` ties with `{}`", first.name, second.name));
            self.errors.push(match (&first.literal, first.token) {
                (Some(_), _) => error.help("they match the same texts: keep one of them"),
                (None, token) => error
                    .note("at equal length a pattern wins only over one that matches strictly more")
                    .help(match token {
                        Some(_) => "narrow one of them; or, if the parser can tell them apart, make one `contextual`",
                        None => "narrow one of them",
                    }),
            });
        }
    }

    fn report_losers(&mut self, rankings: &[Vec<EntryId>]) {
        let lexer = self.lexer;
        let has_verbatim = lexer.entries.iter().any(|entry| entry.mode == Mode::Verbatim);
        let mut winners = IdSet::new();
        for ranking in rankings {
            winners.extend(if has_verbatim { ranking } else { lexer.contenders(ranking) }.iter().copied());
        }
        for (id, entry) in lexer.entries.enumerate().filter(|&(id, _)| !winners.contains(id)) {
            let Some(&state) = self.paths.order.iter().find(|&&state| lexer.ranking(state).contains(&id)) else {
                self.errors.push(Diagnostic::error(entry.place, format!("`{}` can never match", entry.name)));
                continue;
            };
            let winner = lexer.contenders(&rankings[lexer.dfa.label(state)]).last().map(|&id| &lexer.entries[id]);
            if let Some(winner) = winner.filter(|_| !entry.is_plain_skip()) {
                let text = quoted(&self.paths.text(lexer, state));
                let error = Diagnostic::error(entry.place, format!("`{}` can never be recognised", entry.name))
                    .note(format!(
                        "every text that it matches is matched by something that wins, as {text} is by `{}`",
                        winner.name
                    ))
                    .help("remove it, or make the tokens that win over it `contextual`");
                self.errors.push(error.related(winner.place, format!("`{}` wins over `{}`", winner.name, entry.name)));
            }
        }
    }
}
