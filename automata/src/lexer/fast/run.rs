//! How to skip a run of bytes of one class eight at a time (after Warren, "Hacker's Delight", chapter 6).

use super::ByteSet;

/// More spans than this cost more than a loop over a table.
const MAX_SPANS: usize = 4;

/// The ASCII bytes `b` for which `(b | set) ^ flip` is in `first..=last`. If `first` is 0, one addition tests for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub set: u8,
    pub flip: u8,
    pub first: u8,
    pub last: u8,
}

#[derive(Clone, Debug)]
pub enum Run {
    /// It ends at a byte of one of the spans, and if `ascii_only` at any beyond ASCII. `stop` is a byte that ends it.
    Until { spans: Vec<Span>, ascii_only: bool, stop: u8 },
    /// It ends at a byte that is in none of the spans.
    While { spans: Vec<Span> },
    /// A byte at a time.
    Table(ByteSet),
}

impl Run {
    /// The cheapest way to skip a run of `members`.
    pub fn new(members: ByteSet) -> Self {
        let high = members & ByteSet::HIGH;
        let (Some(stop), true) = ((!members).first(), high.is_empty() || high == ByteSet::HIGH) else {
            return Run::Table(members);
        };
        let ascii_only = high.is_empty();
        let until = cover(!members & !ByteSet::HIGH);
        let within = if ascii_only { cover(members) } else { None };
        let cost = |spans: &[Span]| spans.iter().map(|span| if span.first == 0 { 1 } else { 2 }).sum::<usize>();
        match (until, within) {
            (Some(until), Some(spans)) if cost(&spans) <= cost(&until) => Run::While { spans },
            (Some(spans), _) => Run::Until { spans, ascii_only, stop },
            (None, Some(spans)) => Run::While { spans },
            (None, None) => Run::Table(members),
        }
    }
}

/// Few spans that together are exactly the ASCII set `wanted`, chosen greedily.
fn cover(wanted: ByteSet) -> Option<Vec<Span>> {
    let single = |byte: u8| ByteSet::range(byte, byte);
    let mut candidates = Vec::new();
    for (first, last) in wanted.ranges() {
        candidates.push((Span { set: 0, flip: 0, first, last }, ByteSet::range(first, last)));
        // Both cases of a range of letters are one span.
        let (lower_first, lower_last) = (first.max(0x60), last);
        if lower_first <= lower_last {
            let both = ByteSet::range(lower_first, lower_last) | ByteSet::range(lower_first - 0x20, lower_last - 0x20);
            if !both.intersects(!wanted) {
                candidates.push((Span { set: 0x20, flip: 0, first: lower_first, last: lower_last }, both));
            }
        }
        for flip in first..=last {
            let length = (0..0x80).take_while(|&offset| wanted.contains(offset ^ flip)).count() as u8;
            let members = (0..length).map(|offset| single(offset ^ flip)).collect();
            candidates.push((Span { set: 0, flip, first: 0, last: length - 1 }, members));
        }
    }
    let (mut missing, mut spans) = (wanted, Vec::new());
    while !missing.is_empty() && spans.len() < MAX_SPANS {
        let merit = |(span, members): &&(Span, ByteSet)| ((*members & missing).len(), span.first == 0, span.flip == 0);
        let &(span, members) = candidates.iter().max_by_key(merit)?;
        spans.push(span);
        missing = missing & !members;
    }
    missing.is_empty().then_some(spans)
}
