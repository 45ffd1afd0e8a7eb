//! From an automaton over characters to one over bytes.

use super::{Automaton, ByteSet, Choice, SLOW, keywords};
use crate::lexer::dfa::{DEAD, Dfa, Interner, START, State};
use crate::lexer::{EntryId, Lexer};
use crate::set::IdSet;

/// An automaton over characters, seen a byte at a time.
pub(in crate::lexer) struct View<'a> {
    pub lexer: &'a Lexer,
    pub dfa: &'a Dfa,
    pub rankings: &'a [Vec<EntryId>],
    /// Bytes that act alike, and the classes of the characters that they begin.
    pub columns: &'a [(ByteSet, Vec<usize>)],
}

/// In text, all bytes beyond ASCII make the last column.
pub(in crate::lexer) fn columns(lexer: &Lexer) -> Vec<(ByteSet, Vec<usize>)> {
    let alphabet = &lexer.alphabet;
    let mut by_class = vec![ByteSet::EMPTY; alphabet.len()];
    for byte in 0..=if alphabet.bytes { 0xFF } else { 0x7F } {
        by_class[alphabet.class_of(byte.into())] |= ByteSet::range(byte, byte);
    }
    let singles = by_class.into_iter().enumerate().filter(|(_, bytes)| !bytes.is_empty());
    let mut columns = singles.map(|(class, bytes)| (bytes, vec![class])).collect::<Vec<_>>();
    if !alphabet.bytes {
        let mut classes = alphabet.beyond_ascii().iter().map(|&(_, class)| class).collect::<Vec<_>>();
        classes.sort_unstable();
        classes.dedup();
        columns.push((ByteSet::HIGH, classes));
    }
    columns
}

impl View<'_> {
    fn contenders(&self, state: State) -> &[EntryId] {
        self.lexer.contenders(&self.rankings[self.dfa.label(state)])
    }

    /// For each column, the entries that can start with it.
    pub fn starters(&self) -> Vec<IdSet<EntryId>> {
        let states = 0..self.dfa.len();
        let successors = states.clone().map(|state| self.dfa.successors(state)).collect::<Vec<_>>();
        let mut ahead: Vec<IdSet<EntryId>> =
            states.clone().map(|s| self.rankings[self.dfa.label(s)].iter().copied().collect()).collect::<Vec<_>>();
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for state in states.clone().rev() {
                let mut entries = std::mem::take(&mut ahead[state]);
                successors[state].iter().for_each(|&next| grew |= entries.union_with(&ahead[next]));
                ahead[state] = entries;
            }
        }
        let starters =
            |classes: &[usize]| classes.iter().flat_map(|&class| ahead[self.dfa.next(START, class)].iter()).collect();
        self.columns.iter().map(|(_, classes)| starters(classes)).collect::<Vec<_>>()
    }

    /// A byte is blank if it is a whole skip, and to go on with that skip is the same as to start afresh.
    pub fn blanks(&self, contextual_starts: ByteSet) -> ByteSet {
        let is_skip = |state: State| self.contenders(state).iter().all(|&id| self.lexer.entries[id].only_skips());
        let restarts = |state: State, (bytes, classes): &(ByteSet, Vec<usize>)| {
            classes.iter().all(|&class| match self.dfa.next(state, class) {
                DEAD => true,
                next => next == self.dfa.next(START, class) && !bytes.intersects(contextual_starts),
            })
        };
        let is_blank = |(bytes, classes): &&(ByteSet, Vec<usize>)| {
            let state = self.dfa.next(START, classes[0]);
            !bytes.intersects(ByteSet::HIGH | contextual_starts)
                && self.dfa.label(state) != 0
                && is_skip(state)
                && self.columns.iter().all(|column| restarts(state, column))
                && self.dfa.reachable([state]).into_iter().all(is_skip)
        };
        self.columns.iter().filter(is_blank).map(|&(bytes, _)| bytes).collect()
    }

    /// The automaton over columns in which a keyword is just a name.
    pub(super) fn without_keywords(&self, keywords: &[Option<keywords::Keyword>], ignore_case: bool) -> Automaton {
        let names: IdSet<EntryId> = keywords.iter().flatten().map(|keyword| keyword.name).collect();
        let mut outcomes = Interner::starting_with(Vec::new());
        let label_of = |(ranking, keyword): (&Vec<EntryId>, &Option<keywords::Keyword>)| {
            outcomes
                .intern(keyword.map_or_else(|| self.lexer.contenders(ranking).to_vec(), |keyword| vec![keyword.name]))
        };
        let labels = self.rankings.iter().zip(keywords).map(label_of).collect::<Vec<_>>();

        let slow = self.dfa.len();
        let narrow = self.columns.len() - usize::from(!self.lexer.alphabet.bytes);
        let classes = self.columns[..narrow].iter().map(|(_, classes)| classes[0]).collect::<Vec<_>>();
        let mut dfa = Dfa { width: self.columns.len(), targets: Vec::new(), labels: Vec::new() };
        for state in 0..slow {
            let (label, row) = (labels[self.dfa.label(state)], self.dfa.row(state));
            dfa.labels.push(label);
            dfa.targets.extend(classes.iter().map(|&class| row[class]));
            if let Some((_, wide)) = self.columns.get(narrow) {
                let alike = |state: State| {
                    let target = self.dfa.next(state, wide[0]);
                    wide.iter().all(|&class| self.dfa.next(state, class) == target).then_some(target)
                };
                // The Kelvin sign is a `k` in any case. Were only the prefixes of such keywords slow, each would stay a state.
                let may_fold = ignore_case && matches!(outcomes.items[label][..], [name] if names.contains(name));
                dfa.targets.push(match alike(state) {
                    Some(DEAD) if !may_fold => DEAD,
                    // The target's own loop takes the rest of the character.
                    Some(target) if target != DEAD && alike(target) == Some(target) => target,
                    _ => slow,
                });
            }
        }
        dfa.labels.push(SLOW);
        dfa.targets.resize(dfa.len() * dfa.width, DEAD);

        let choice = |(rank, &id): (usize, &EntryId)| {
            let entry = &self.lexer.entries[id];
            let may_be_keyword = rank == 0 && names.contains(id);
            Choice {
                token: entry.token,
                scanner: entry.scanner,
                is_conditional: entry.is_conditional(),
                may_be_keyword,
            }
        };
        let outcomes = outcomes
            .items
            .iter()
            .map(|ranking| ranking.iter().enumerate().map(choice).collect::<Vec<_>>())
            .collect::<Vec<_>>();
        let columns = self.columns.iter().map(|&(bytes, _)| bytes).collect::<Vec<_>>();
        Automaton { dfa: dfa.minimised(|state| dfa.label(state)), columns, outcomes }
    }
}
