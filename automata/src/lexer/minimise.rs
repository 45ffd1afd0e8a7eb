//! Hopcroft's minimisation ("An n log n algorithm for minimizing states in a finite automaton", 1971), on live
//! transitions only (Valmari and Lehtinen, "Efficient minimization of DFAs with partial transition functions", 2008).

use super::dfa::{DEAD, Dfa, START, State};

/// Each block is a stretch of `states`, with its marked states first.
struct Partition {
    states: Vec<State>,
    position: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
    touched: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    unmarked: usize,
    end: usize,
}

impl Partition {
    fn new(mut states: Vec<State>, labels: &[usize]) -> Self {
        states.sort_by_key(|&state| labels[state]);
        let (mut position, mut block_of, mut blocks) = (vec![0; labels.len()], vec![0; labels.len()], Vec::new());
        let mut start = 0;
        for members in states.chunk_by(|&a, &b| labels[a] == labels[b]) {
            for (offset, &state) in members.iter().enumerate() {
                (position[state], block_of[state]) = (start + offset, blocks.len());
            }
            blocks.push(Block { start, unmarked: start, end: start + members.len() });
            start += members.len();
        }
        Partition { states, position, block_of, blocks, touched: Vec::new() }
    }

    /// Splits each block that has both states in `marked` and others. The smaller half becomes a new block.
    fn split(&mut self, marked: &[State]) {
        let (states, position) = (self.states.as_mut_slice(), self.position.as_mut_slice());
        let (blocks, block_of) = (self.blocks.as_mut_slice(), self.block_of.as_slice());
        for &state in marked {
            let block = &mut blocks[block_of[state]];
            if block.end - block.start == 1 {
                continue;
            }
            if block.unmarked == block.start {
                self.touched.push(block_of[state]);
            }
            let (from, other) = (position[state], states[block.unmarked]);
            (states[from], states[block.unmarked]) = (other, state);
            (position[other], position[state]) = (from, block.unmarked);
            block.unmarked += 1;
        }
        while let Some(index) = self.touched.pop() {
            let Block { start, unmarked, end } = self.blocks[index];
            let block = |start, end| Block { start, unmarked: start, end };
            let (front, back) = (block(start, unmarked), block(unmarked, end));
            let (small, large) = if unmarked - start <= end - unmarked { (front, back) } else { (back, front) };
            self.blocks[index] = large;
            if small.start < small.end {
                self.states[small.start..small.end].iter().for_each(|&state| self.block_of[state] = self.blocks.len());
                self.blocks.push(small);
            }
        }
    }
}

impl Dfa {
    /// The smallest automaton that gives each text the label `label` gives it here. States are numbered breadth first.
    pub fn minimised(&self, label: impl Fn(State) -> usize) -> Dfa {
        let labels = (0..self.len()).map(label).collect::<Vec<_>>();
        let mut incoming: Vec<Vec<(usize, State)>> = vec![Vec::new(); self.len()];
        for state in START..self.len() {
            let (row, mut class) = (self.row(state), 0);
            while class < row.len() {
                if row[class] != DEAD {
                    incoming[row[class]].push((class, state));
                }
                class += 1;
            }
        }
        let mut is_live = labels.iter().map(|&label| label != 0).collect::<Vec<_>>();
        let mut live = (START..self.len()).filter(|&state| is_live[state]).collect::<Vec<_>>();
        let mut done = 0;
        while let Some(&state) = live.get(done) {
            for &(_, source) in &incoming[state] {
                if !is_live[source] {
                    is_live[source] = true;
                    live.push(source);
                }
            }
            done += 1;
        }

        let mut partition = Partition::new(live, &labels);
        let mut sources: Vec<Vec<State>> = vec![Vec::new(); self.width];
        let mut splitter = 0;
        while let Some(&Block { start, end, .. }) = partition.blocks.get(splitter) {
            let mut classes = Vec::new();
            for &state in &partition.states[start..end] {
                for &(class, source) in &incoming[state] {
                    if sources[class].is_empty() {
                        classes.push(class);
                    }
                    sources[class].push(source);
                }
            }
            for class in classes {
                partition.split(&sources[class]);
                sources[class].clear();
            }
            splitter += 1;
        }

        let mut result = Dfa { width: self.width, targets: vec![DEAD; self.width], labels: vec![0] };
        let (mut number, mut members) = (vec![DEAD; partition.blocks.len()], vec![DEAD, START]);
        if is_live[START] {
            number[partition.block_of[START]] = START;
        }
        while let Some(&state) = members.get(result.len()) {
            let (row, base, mut class) = (self.row(state), result.targets.len(), 0);
            result.targets.resize(base + self.width, DEAD);
            while class < row.len() {
                if row[class] != DEAD && is_live[row[class]] {
                    let number = &mut number[partition.block_of[row[class]]];
                    if *number == DEAD {
                        *number = members.len();
                        members.push(row[class]);
                    }
                    result.targets[base + class] = *number;
                }
                class += 1;
            }
            result.labels.push(labels[state]);
        }
        result
    }
}
