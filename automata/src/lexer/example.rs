//! Texts that lex as given tokens, for messages and generated sentences.

use super::alphabet::decode;
use super::dfa::{DEAD, START, State};
use super::{Entry, EntryId, Lexer};
use crate::ids::TokenId;
use crate::notation::Mode;
use std::collections::HashMap;

/// The shortest and most readable text from one state to each other.
pub struct Paths {
    /// The states reached, nearest first.
    pub order: Vec<State>,
    /// The state before each, and the character between them.
    previous: Vec<Option<(State, u32)>>,
}

impl Paths {
    /// Searches breadth first from `root`.
    pub fn from(lexer: &Lexer, root: State) -> Self {
        let mut paths = Paths { order: vec![root], previous: vec![None; lexer.dfa.len()] };
        let (readable, mut done) = (lexer.alphabet.readable.as_slice(), 0);
        while let Some(&state) = paths.order.get(done) {
            let (row, previous, mut index) = (lexer.dfa.row(state), paths.previous.as_mut_slice(), 0);
            while index < readable.len() {
                let next = row[readable[index].0];
                if next != DEAD && next != root && previous[next].is_none() {
                    previous[next] = Some((state, readable[index].1));
                    paths.order.push(next);
                }
                index += 1;
            }
            done += 1;
        }
        paths
    }

    /// The text that leads from the root to `end`.
    pub fn text(&self, lexer: &Lexer, end: State) -> Vec<u8> {
        let steps = std::iter::successors(self.previous[end], |&(state, _)| self.previous[state]);
        let mut text = Vec::new();
        steps.collect::<Vec<_>>().into_iter().rev().for_each(|(_, c)| lexer.alphabet.encode(c, &mut text));
        text
    }
}

/// As a string of Rust.
pub fn quoted(text: &[u8]) -> String {
    std::str::from_utf8(text).map_or_else(|_| format!("b\"{}\"", text.escape_ascii()), |text| format!("{text:?}"))
}

impl Lexer {
    /// A short, readable text that lexes as `token` where that is acceptable.
    /// `None` for the end, `error`, an unused token, and one whose end only its scanner knows.
    pub fn example(&self, token: TokenId) -> Option<Vec<u8>> {
        if self.layout.as_ref().is_some_and(|layout| layout.effect(token).is_some()) {
            return Some(Vec::new());
        }
        let (id, entry) = self.entry_of(token).filter(|(_, entry)| entry.scanner.is_none())?;
        entry.literal.clone().or_else(|| self.shortest_text(id))
    }

    /// Each contextual literal whose text is another token where it is not acceptable, with that token.
    pub fn contextual_keywords(&self) -> impl Iterator<Item = (TokenId, TokenId)> {
        self.entries.iter().filter(|entry| entry.mode == Mode::Contextual).filter_map(|entry| {
            let &last = self.contenders(self.ranking(self.run(START, entry.literal.as_ref()?))).last()?;
            Some((entry.token?, self.entries[last].token.filter(|&name| Some(name) != entry.token)?))
        })
    }

    /// The examples of `tokens`, with whatever the skips allow between them. A token without one is shown by name.
    pub fn sentence(&self, tokens: &[TokenId]) -> String {
        let mut known = HashMap::new();
        let text_of = |&token: &TokenId| {
            let example = || self.example(token).unwrap_or_else(|| self.token_names[token].clone().into_bytes());
            (token, known.entry(token).or_insert_with(example).clone())
        };
        let texts = tokens.iter().filter(|&&token| token != TokenId::END).map(text_of).collect::<Vec<_>>();
        String::from_utf8_lossy(&self.join(&texts)).into_owned()
    }

    /// The texts of some tokens, with skipped text between them where the grammar allows any.
    pub fn join(&self, texts: &[(TokenId, Vec<u8>)]) -> Vec<u8> {
        let is_skip = |&id: &EntryId| self.entries[id].is_plain_skip();
        let is_skipped =
            |text: &Vec<u8>| self.contenders(self.ranking(self.run(START, text))).last().is_some_and(is_skip);
        let mut gaps = [b" ", b"\n", b"\t"].into_iter().map(Vec::from).filter(is_skipped).collect::<Vec<_>>();
        if gaps.is_empty() {
            gaps.extend(self.entries.ids().filter(is_skip).filter_map(|id| self.shortest_text(id)));
        }
        let is_verbatim = |token| self.entry_of(token).is_some_and(|(_, entry)| entry.mode == Mode::Verbatim);
        // Whether a match that is under way in `state` could not take in the start of `text`.
        let ends_before = |mut state: State, text: &[u8]| {
            decode(text, self.alphabet.bytes).into_iter().all(|c| {
                state = self.dfa.next(state, self.alphabet.class_of(c));
                self.ranking(state).iter().all(|&id| self.entries[id].mode == Mode::Verbatim)
            })
        };
        let (mut joined, mut last, mut depth, mut is_new_line) = (Vec::new(), None, 0usize, false);
        for next @ (right, after) in texts {
            if let Some((deeper, ends_line)) = self.layout.as_ref().and_then(|layout| layout.effect(*right)) {
                (depth, is_new_line) = (depth.saturating_add_signed(deeper), is_new_line || ends_line);
                continue;
            }
            let previous = last.replace(next);
            if std::mem::take(&mut is_new_line) || previous.is_none() {
                joined.extend(previous.map(|_| b'\n'));
                joined
                    .extend(gaps.iter().find(|gap| gap[..] != *b"\n").map_or(Vec::new(), |gap| gap.repeat(2 * depth)));
            } else if let Some((left, before)) = previous
                && !is_verbatim(*left)
                && !is_verbatim(*right)
            {
                let end = self.run(START, before);
                let fits = |gap: &&Vec<u8>| ends_before(end, gap) && ends_before(self.run(START, gap), after);
                joined.extend_from_slice(gaps.iter().find(fits).map_or(&[], Vec::as_slice));
            }
            joined.extend_from_slice(after);
        }
        joined
    }

    /// A varied text that lexes as `token`. `below(n)` must give a number under `n`, and is the only source of chance.
    #[cfg(feature = "tools")]
    pub fn sample(&self, token: TokenId, below: &mut dyn FnMut(usize) -> usize) -> Option<Vec<u8>> {
        let (id, entry) = self.entry_of(token).filter(|(_, entry)| entry.scanner.is_none())?;
        if entry.literal.is_some() {
            return entry.literal.clone();
        }
        let distances = self.dfa.distances(|state| self.ranking(state).first() == Some(&id));
        let Some(shortest) = distances[START] else { return self.example(token) };
        let printable: Vec<(usize, u32)> = (0x20..0x7F).map(|c| (self.alphabet.class_of(c), c)).collect();
        let (mut state, mut text, mut budget) = (START, Vec::new(), shortest + below(6));
        loop {
            let fits =
                |&&(class, _): &&(usize, u32)| distances[self.dfa.next(state, class)].is_some_and(|d| d < budget);
            let mut choices: Vec<_> = printable.iter().filter(fits).collect();
            if choices.is_empty() && distances[state] != Some(0) {
                choices.extend(self.alphabet.readable.iter().find(fits));
            }
            if choices.is_empty() {
                return Some(text);
            }
            // First the target, so that a lone `.` is as likely as all the digits together.
            let target = |choice: &(usize, u32)| self.dfa.next(state, choice.0);
            let targets = std::collections::BTreeSet::from_iter(choices.iter().map(|choice| target(choice)));
            let next = *targets.iter().nth(below(targets.len()))?;
            choices.retain(|choice| target(choice) == next);
            self.alphabet.encode(choices[below(choices.len())].1, &mut text);
            (state, budget) = (next, budget - 1);
        }
    }

    /// The state that `text` leads to from `from`.
    pub(super) fn run(&self, from: State, text: &[u8]) -> State {
        let characters = decode(text, self.alphabet.bytes).into_iter();
        characters.fold(from, |state, c| self.dfa.next(state, self.alphabet.class_of(c)))
    }

    fn entry_of(&self, token: TokenId) -> Option<(EntryId, &Entry)> {
        self.entries.enumerate().find(|(_, entry)| entry.token == Some(token))
    }

    /// Prefers a text on which nothing ranks higher.
    fn shortest_text(&self, id: EntryId) -> Option<Vec<u8>> {
        let paths = Paths::from(self, START);
        let rank = |state: State| {
            let ranking = self.ranking(state);
            Some((!self.contenders(ranking).contains(&id), ranking.iter().position(|&entry| entry == id)?))
        };
        let (_, state) =
            paths.order.iter().filter_map(|&state| Some((rank(state)?, state))).min_by_key(|&(rank, _)| rank)?;
        Some(paths.text(self, state))
    }
}
