//! The table form, as the bytes that the runtime's `LexerTables` reads. That type describes the layout.

use super::Lexer;
use super::dfa::{DEAD, START};
use crate::notation::Mode;

const NONE: usize = u32::MAX as usize;

impl Lexer {
    pub fn pack(&self) -> Vec<u8> {
        let (mut candidates, mut offsets) = (Vec::new(), Vec::new());
        for ranking in &self.rankings {
            offsets.push(if ranking.is_empty() { NONE } else { candidates.len() / 3 });
            for (index, &id) in ranking.iter().enumerate() {
                let entry = &self.entries[id];
                let flags = usize::from(entry.is_conditional())
                    | usize::from(entry.mode == Mode::Verbatim) << 1
                    | usize::from(index + 1 == ranking.len()) << 2;
                candidates.extend([
                    entry.token.map_or(NONE, |token| token.0 as usize),
                    entry.scanner.unwrap_or(NONE),
                    flags,
                ]);
            }
        }
        let verbatim = self.entries.iter().filter(|entry| entry.mode == Mode::Verbatim);
        let verbatim: Vec<usize> = verbatim.filter_map(|entry| Some(entry.token?.0 as usize)).collect();
        let mut stretches = if self.alphabet.bytes { Vec::new() } else { self.alphabet.beyond_ascii().to_vec() };
        stretches.dedup_by_key(|&mut (_, class)| class);

        let flags = usize::from(self.alphabet.bytes) | usize::from(self.skips_byte_order_mark()) << 1;
        let mut words = vec![flags, self.dfa.width, self.depth()];
        words.extend([stretches.len(), verbatim.len(), candidates.len(), self.dfa.len()]);
        words.extend(stretches.iter().map(|&(start, _)| start as usize));
        words.extend(stretches.iter().map(|&(_, class)| class));
        words.extend(verbatim);
        words.extend(candidates);
        words.extend(self.dfa.labels.iter().map(|&label| offsets[label]));
        let mut packed: Vec<u8> = words.into_iter().flat_map(|word| (word as u32).to_le_bytes()).collect();
        packed.extend((0..0x100).flat_map(|byte| (self.alphabet.class_of(byte) as u16).to_le_bytes()));

        let base = packed.len();
        packed.resize(base + 2 * self.dfa.targets.len(), 0);
        let (cells, targets, mut cell) = (&mut packed[base..], self.dfa.targets.as_slice(), 0);
        while cell < targets.len() {
            (cells[2 * cell], cells[2 * cell + 1]) = (targets[cell] as u8, (targets[cell] >> 8) as u8);
            cell += 1;
        }
        packed
    }

    /// How far the furthest state is from the start. States are numbered breadth first.
    fn depth(&self) -> usize {
        let (mut depth, mut level) = (0, START..START + 1);
        while level.end < self.dfa.len() {
            let rows = &self.dfa.targets[level.start * self.dfa.width..level.end * self.dfa.width];
            level = level.end..rows.iter().copied().max().unwrap_or(DEAD).max(level.end) + 1;
            depth += 1;
        }
        depth
    }
}
