//! Token scanners in safe Rust. Each takes a position and returns one; none holds state.

const fn splat(b: u8) -> u64 {
    u64::from_ne_bytes([b; 8])
}

/// The byte at `i`, or 0 past the end, so that the end needs no branch of its own.
#[inline(always)]
pub fn at(b: &[u8], i: usize) -> u8 {
    if i < b.len() { b[i] } else { 0 }
}

#[inline(always)]
fn chunk<const N: usize>(b: &[u8], i: usize) -> Option<&[u8; N]> {
    b.get(i..i.wrapping_add(N))?.try_into().ok()
}

/// Skips bytes until `stop`. The lowest set bit of `stops(word)` must be in the first such byte.
#[inline(always)]
fn run(b: &[u8], mut i: usize, stop: impl Fn(u8) -> bool, stops: impl Fn(u64) -> u64) -> usize {
    while let Some(c) = chunk::<8>(b, i) {
        let m = stops(u64::from_le_bytes(*c));
        if m != 0 {
            return i + m.trailing_zeros() as usize / 8;
        }
        i += 8;
    }
    while i < b.len() && !stop(b[i]) {
        i += 1;
    }
    i
}

/// The position and value of the first byte from `i` that is not whitespace.
#[inline(always)]
pub fn ws(b: &[u8], mut i: usize) -> (usize, u8) {
    loop {
        let c = at(b, i);
        if c > b' ' {
            return (i, c);
        } else if c == b' ' {
            i += 1;
        } else if c == b'\n' {
            // Long runs of spaces come after newlines.
            i = run(b, i + 1, |c| c != b' ', |w| w ^ splat(b' '));
        } else if c == b'\t' || c == b'\r' {
            i += 1;
        } else {
            return (i, c);
        }
    }
}

/// From just after an opening quote to just after the closing one.
#[inline(always)]
pub fn string(b: &[u8], mut i: usize) -> Option<usize> {
    loop {
        i = run(
            b,
            i,
            |c| (c == b'"') | (c == b'\\') | (c < 0x20),
            // Flipping bit 1 turns `"` into 0x20, so one subtraction finds it and the controls.
            |w| {
                let low = (w ^ splat(2)).wrapping_sub(splat(0x21));
                let slash = (w ^ splat(b'\\')).wrapping_sub(splat(1));
                (low | slash) & !w & splat(0x80)
            },
        );
        if at(b, i) == b'"' {
            return Some(i + 1);
        }
        i = escape(b, i)?;
    }
}

#[cold]
fn escape(b: &[u8], i: usize) -> Option<usize> {
    match (at(b, i), at(b, i + 1)) {
        (b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't') => Some(i + 2),
        (b'\\', b'u') => chunk::<4>(b, i + 2)?.iter().all(u8::is_ascii_hexdigit).then_some(i + 6),
        _ => None,
    }
}

#[inline(always)]
fn non_digits(w: u64) -> u64 {
    let x = w ^ splat(b'0');
    (x.wrapping_add(splat(0x76)) | x) & splat(0x80)
}

#[inline(always)]
fn digits(b: &[u8], i: usize) -> Option<usize> {
    let end = run(b, i, |c| !c.is_ascii_digit(), non_digits);
    (end > i).then_some(end)
}

/// A JSON number whose first byte, `c`, is at `i`.
#[inline(always)]
pub fn number(b: &[u8], mut i: usize, mut c: u8) -> Option<usize> {
    if c == b'-' {
        i += 1;
        c = at(b, i);
    }
    i = if c == b'0' { i + 1 } else { digits(b, i)? };
    if at(b, i) == b'.' {
        i = digits(b, i + 1)?;
    }
    if at(b, i) | 32 == b'e' {
        i = exponent(b, i + 1)?;
    }
    Some(i)
}

#[cold]
fn exponent(b: &[u8], i: usize) -> Option<usize> {
    digits(b, i + matches!(at(b, i), b'+' | b'-') as usize)
}

#[inline(always)]
pub fn keyword<const N: usize>(b: &[u8], i: usize, word: &[u8; N]) -> Option<usize> {
    (chunk::<N>(b, i)? == word).then_some(i + N)
}

/// Finds the end of the digits at `i`, then converts them as a user's action would.
#[inline(always)]
pub fn int(b: &[u8], i: usize) -> (i64, usize) {
    let end = run(b, i, |c| !c.is_ascii_digit(), non_digits);
    (common::int(&b[i..end]), end)
}
