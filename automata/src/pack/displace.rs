//! Row displacement (Tarjan and Yao, "Storing a Sparse Table", 1979): sparse rows laid over one another.
//!
//! ```text
//! row 0:  a . b     base 0
//! row 1:    c       base 1, so its column 0 fills the hole
//! cells:  a c b
//! ```

use std::cmp::Reverse;
use std::collections::HashMap;

/// The cells of a row, each a column and a value, in column order.
pub type Row = Vec<(u32, u64)>;

/// Row `r` has a value in column `c` if `cells[bases[r] + c]` is of column `c`. For that to hold,
/// only equal rows have equal bases.
pub struct Displaced {
    pub bases: Vec<u32>,
    pub cells: Vec<Option<(u32, u64)>>,
}

/// One array with the cells of all `rows`, and where each row starts in it.
pub fn displace(rows: &[Row]) -> Displaced {
    let first_equal = first_equal_rows(rows);
    let mut order = (0..rows.len()).filter(|&row| first_equal[row] == row).collect::<Vec<_>>();
    order.sort_by_key(|&row| Reverse(rows[row].len()));

    let mut table = Displaced { bases: vec![0; rows.len()], cells: Vec::new() };
    let (mut taken_cells, mut taken_bases) = (Bits::default(), Bits::default());
    let (mut from, mut length_at_restart) = (0, usize::MAX);
    for index in order {
        let row = rows[index].as_slice();
        // Holes that one row did not fit are tried again only for a much shorter one: first fit is quadratic.
        if row.len() < length_at_restart / 4 * 3 {
            (from, length_at_restart) = (0, row.len().max(4));
        }
        let base = first_fit(row, from, &taken_cells, &taken_bases);
        from = base.saturating_sub(256);
        taken_bases.insert(base);
        table.bases[index] = base as u32;
        if let Some(&(last, _)) = row.last() {
            table.cells.resize(table.cells.len().max(base + last as usize + 1), None);
        }
        let cells = table.cells.as_mut_slice();
        for &cell in row {
            taken_cells.insert(base + cell.0 as usize);
            cells[base + cell.0 as usize] = Some(cell);
        }
    }
    for (row, first) in first_equal.into_iter().enumerate() {
        table.bases[row] = table.bases[first];
    }
    table
}

/// For each row, the first one that equals it.
fn first_equal_rows(rows: &[Row]) -> Vec<usize> {
    let mut by_hash: HashMap<u64, Vec<usize>> = HashMap::new();
    let mut first_equal = Vec::with_capacity(rows.len());
    for (index, row) in rows.iter().enumerate() {
        let mut hash = 0u64;
        for &(column, value) in row {
            hash = (hash ^ hash >> 29 ^ (column as u64) << 32 ^ value).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
        let alike = by_hash.entry(hash).or_default();
        let first = alike.iter().copied().find(|&other| rows[other] == *row).unwrap_or(index);
        if first == index {
            alike.push(index);
        }
        first_equal.push(first);
    }
    first_equal
}

/// Tries 64 bases at a time.
fn first_fit(row: &[(u32, u64)], mut base: usize, taken_cells: &Bits, taken_bases: &Bits) -> usize {
    loop {
        let (mut blocked, mut i) = (taken_bases.window(base), 0);
        while blocked != u64::MAX && i < row.len() {
            blocked |= taken_cells.window(base + row[i].0 as usize);
            i += 1;
        }
        if blocked != u64::MAX {
            return base + blocked.trailing_ones() as usize;
        }
        base += 64;
    }
}

#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    /// A spare word follows the last bit, so that a window can always read two.
    #[inline(always)]
    fn insert(&mut self, bit: usize) {
        if self.0.len() < bit / 64 + 2 {
            self.0.resize(bit / 64 + 2, 0);
        }
        self.0.as_mut_slice()[bit / 64] |= 1 << (bit % 64);
    }

    /// The 64 bits from `bit` on.
    #[inline(always)]
    fn window(&self, bit: usize) -> u64 {
        let (words, word) = (self.0.as_slice(), bit / 64);
        if word + 1 >= words.len() {
            return 0;
        }
        ((words[word] as u128 | (words[word + 1] as u128) << 64) >> (bit % 64)) as u64
    }
}
