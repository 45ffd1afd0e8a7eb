//! The table form, as the bytes that the runtime's `LexerTables` reads. That type describes the layout.

use super::dfa::{DEAD, Dfa, START};
use super::fast::view::{View, columns};
use super::{EntryId, Lexer};
use crate::notation::Mode;

const NONE: usize = u32::MAX as usize;

impl Lexer {
    /// The argument of the runtime's `LexerTables::new`.
    pub fn pack(&self) -> Vec<u8> {
        let mut candidates = Vec::new();
        let mut add = |ranking: &Vec<EntryId>| self.pack_ranking(ranking, &mut candidates);
        let offsets = self.rankings.iter().map(&mut add).collect::<Vec<_>>();
        let mut rankings = self.dfa.labels.iter().map(|&label| offsets[label]).collect::<Vec<_>>();
        let (mut targets, mut plain_start, mut depth) = (self.dfa.targets.clone(), START, depth(&self.dfa));
        // Verbatim text matches nearly anything. Where it cannot come, a second automaton does not follow it.
        let is_verbatim = |id: &EntryId| self.entries[*id].mode == Mode::Verbatim;
        if self.entries.ids().any(|id| is_verbatim(&id)) {
            let (plain, its_rankings) =
                self.reranked(|ranking| ranking.iter().copied().filter(|id| !is_verbatim(id)).collect::<Vec<_>>());
            let (offsets, base) = (its_rankings.iter().map(&mut add).collect::<Vec<_>>(), self.dfa.len());
            rankings.extend(plain.labels.iter().map(|&label| offsets[label]));
            targets.extend(plain.targets.iter().map(|&target| if target == DEAD { DEAD } else { base + target }));
            (plain_start, depth) = (base + START, depth.max(self::depth(&plain)));
        }
        let mut starters = Vec::new();
        if self.entries.iter().any(|entry| entry.is_conditional()) {
            let columns = &columns(self);
            let view = View { lexer: self, dfa: &self.dfa, rankings: &self.rankings, columns };
            starters.resize(0x100, NONE);
            for ((bytes, _), entries) in columns.iter().zip(view.starters()) {
                let offset = add(&entries.iter().collect::<Vec<_>>());
                bytes.ranges().into_iter().for_each(|(first, last)| starters[first.into()..=last.into()].fill(offset));
            }
        }
        let verbatim = self.entries.iter().filter(|entry| entry.mode == Mode::Verbatim);
        let verbatim = verbatim.filter_map(|entry| Some(entry.token?.0 as usize)).collect::<Vec<_>>();
        let mut stretches = if self.alphabet.bytes { Vec::new() } else { self.alphabet.beyond_ascii().to_vec() };
        stretches.dedup_by_key(|&mut (_, class)| class);

        let flags = usize::from(self.alphabet.bytes) | usize::from(self.skips_byte_order_mark()) << 1;
        let mut words = vec![flags, self.dfa.width, depth, plain_start];
        words.extend([stretches.len(), verbatim.len(), candidates.len(), starters.len(), rankings.len()]);
        words.extend(stretches.iter().map(|&(start, _)| start as usize));
        words.extend(stretches.iter().map(|&(_, class)| class));
        words.extend(verbatim);
        words.extend(candidates);
        words.extend(starters);
        words.extend(rankings);
        let mut packed = words.into_iter().flat_map(|word| (word as u32).to_le_bytes()).collect::<Vec<_>>();
        packed.extend((0..0x100).flat_map(|byte| (self.alphabet.class_of(byte) as u16).to_le_bytes()));

        let base = packed.len();
        packed.resize(base + 2 * targets.len(), 0);
        let (cells, targets, mut cell) = (&mut packed[base..], targets.as_slice(), 0);
        while cell < targets.len() {
            (cells[2 * cell], cells[2 * cell + 1]) = (targets[cell] as u8, (targets[cell] >> 8) as u8);
            cell += 1;
        }
        packed
    }

    /// Returns the index of its first candidate.
    fn pack_ranking(&self, ranking: &[EntryId], candidates: &mut Vec<usize>) -> usize {
        let first = if ranking.is_empty() { NONE } else { candidates.len() / 4 };
        for (index, &id) in ranking.iter().enumerate() {
            let entry = &self.entries[id];
            let flags = usize::from(entry.is_conditional())
                | usize::from(entry.mode == Mode::Verbatim) << 1
                | usize::from(index + 1 == ranking.len()) << 2
                | usize::from(entry.joins_lines) << 3
                | entry.named_skip.map_or(0, |index| index + 1) << 16;
            let token = entry.token.map_or(NONE, |token| token.0 as usize);
            candidates.extend([token, entry.scanner.unwrap_or(NONE), entry.guard.unwrap_or(NONE), flags]);
        }
        first
    }
}

/// How far the furthest state is from the start. States are numbered breadth first.
fn depth(dfa: &Dfa) -> usize {
    let (mut depth, mut level) = (0, START..START + 1);
    while level.end < dfa.len() {
        let rows = &dfa.targets[level.start * dfa.width..level.end * dfa.width];
        level = level.end..rows.iter().copied().max().unwrap_or(DEAD).max(level.end) + 1;
        depth += 1;
    }
    depth
}
