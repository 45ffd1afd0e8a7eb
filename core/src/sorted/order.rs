//! The part that is not generic: an order of indices.

use std::cmp::Ordering;

/// A longer run is split, so that an insertion moves few indices.
const MAX_RUN: usize = 512;

/// Indices in order, cut into runs, of which none is empty.
#[derive(Clone, Default)]
pub struct Order {
    runs: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
pub struct Position {
    run: usize,
    offset: usize,
}

impl Order {
    /// The index that `compare` finds equal to what is sought, or else where one would go.
    pub fn find(&self, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, Position> {
        let runs = self.runs.as_slice();
        if runs.is_empty() {
            return Err(Position { run: 0, offset: 0 });
        }
        let (mut run, mut end) = (0, runs.len());
        while run + 1 < end {
            let middle = (run + end) / 2;
            match compare(runs[middle][0]) {
                Ordering::Greater => end = middle,
                _ => run = middle,
            }
        }
        let indices = runs[run].as_slice();
        let (mut offset, mut end) = (0, indices.len());
        while offset < end {
            let middle = (offset + end) / 2;
            match compare(indices[middle]) {
                Ordering::Less => offset = middle + 1,
                Ordering::Equal => return Ok(indices[middle]),
                Ordering::Greater => end = middle,
            }
        }
        Err(Position { run, offset })
    }

    pub fn insert(&mut self, Position { run, offset }: Position, index: usize) {
        if self.runs.is_empty() {
            self.runs.push(Vec::new());
        }
        self.runs[run].insert(offset, index);
        if self.runs[run].len() > MAX_RUN {
            let upper = self.runs[run].split_off(MAX_RUN / 2);
            self.runs.insert(run + 1, upper);
        }
    }

    pub fn indices(&self) -> Indices<'_> {
        self.runs.iter().flatten()
    }

    pub fn into_vec(self) -> Vec<usize> {
        self.runs.concat()
    }
}

pub type Indices<'a> = std::iter::Flatten<std::slice::Iter<'a, Vec<usize>>>;

pub fn sorted(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices = Vec::from_iter(0..length);
    indices.sort_by(|&a, &b| compare(a, b));
    indices
}

/// Brings the item at `sources[i]` to `i`, for every `i`, a cycle at a time.
pub fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}
