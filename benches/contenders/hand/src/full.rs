use crate::actions::Count;
use crate::{Step, json, scan};
use common::Contender;

pub const CONTENDERS: &[Contender] = &[Contender::new("hand-written", crate::tree, |s| json::<Count>(s), expr)];

/// Arithmetic has no indentation, so a byte at a time is quickest.
#[inline(always)]
fn ws(b: &[u8], mut i: usize) -> (usize, u8) {
    loop {
        let c = scan::at(b, i);
        if c > b' ' {
            return (i, c);
        } else if c == b' ' {
            i += 1;
        } else if c == b'\n' {
            i += 1;
            while i < b.len() && b[i] == b' ' {
                i += 1;
            }
        } else if c == b'\t' || c == b'\r' {
            i += 1;
        } else {
            return (i, c);
        }
    }
}

fn expr(src: &str) -> Option<i64> {
    let b = src.as_bytes();
    let (mut total, mut i) = (0i64, ws(b, 0).0);
    while i < b.len() {
        let (v, end) = sum(b, i).ok()?;
        (scan::at(b, end) == b';').then_some(())?;
        total = total.wrapping_add(v);
        i = ws(b, end + 1).0;
    }
    Some(total)
}

/// Ends on the first byte after the sum that is not whitespace.
fn sum(b: &[u8], i: usize) -> Step<i64> {
    let (mut v, mut i, mut c) = product(b, i)?;
    while c == b'+' || c == b'-' {
        let (plus, rhs) = (c == b'+', product(b, i + 1)?);
        v = if plus { v.wrapping_add(rhs.0) } else { v.wrapping_sub(rhs.0) };
        (i, c) = (rhs.1, rhs.2);
    }
    Ok((v, i))
}

#[inline(always)]
fn product(b: &[u8], i: usize) -> Result<(i64, usize, u8), usize> {
    let (mut v, mut end) = atom(b, i)?;
    loop {
        let (i, c) = ws(b, end);
        if c != b'*' {
            return Ok((v, i, c));
        }
        let rhs = atom(b, i + 1)?;
        (v, end) = (v.wrapping_mul(rhs.0), rhs.1);
    }
}

#[inline(never)]
fn atom_call(b: &[u8], i: usize) -> Step<i64> {
    atom(b, i)
}

#[inline(always)]
fn atom(b: &[u8], i: usize) -> Step<i64> {
    let (i, c) = ws(b, i);
    if c.is_ascii_digit() {
        return Ok(scan::int(b, i));
    }
    match c {
        b'(' => match sum(b, i + 1)? {
            (v, end) if scan::at(b, end) == b')' => Ok((v, end + 1)),
            (_, end) => Err(end),
        },
        b'-' => atom_call(b, i + 1).map(|(v, end)| (v.wrapping_neg(), end)),
        _ => Err(i),
    }
}
