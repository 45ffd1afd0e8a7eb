//! The ceiling: byte-level recursive descent in safe Rust, with the lexer fused into the parser.
#![forbid(unsafe_code)]
pub mod actions;
#[cfg(feature = "full")]
mod full;
pub mod scan;
#[cfg(feature = "full")]
pub use full::CONTENDERS;

use actions::Actions;
use scan::at;

/// A value and the position after it, or the offset of the token at fault.
type Step<V> = Result<(V, usize), usize>;

pub fn tree(src: &str) -> Option<common::Json<'_>> {
    json::<actions::Tree>(src)
}

fn json<'a, A: Actions<'a>>(src: &'a str) -> Option<A::Value> {
    let (i, c) = scan::ws(src.as_bytes(), 0);
    let (v, i) = value::<A>(src, i, c).ok()?;
    (scan::ws(src.as_bytes(), i).0 == src.len()).then_some(v)
}

#[inline(always)]
fn value<'a, A: Actions<'a>>(src: &'a str, i: usize, c: u8) -> Step<A::Value> {
    let b = src.as_bytes();
    match c {
        b'"' => {
            let end = scan::string(b, i + 1).ok_or(i)?;
            Ok((A::str(A::key(src, i, end)), end))
        }
        b'-' | b'0'..=b'9' => {
            let end = scan::number(b, i, c).ok_or(i)?;
            Ok((A::num(src, i, end), end))
        }
        b'[' => array::<A>(src, i + 1),
        b'{' => object::<A>(src, i + 1),
        b'n' => scan::keyword(b, i, b"null").map(|end| (A::null(), end)).ok_or(i),
        b't' => scan::keyword(b, i, b"true").map(|end| (A::bool(true), end)).ok_or(i),
        b'f' => scan::keyword(b, i, b"false").map(|end| (A::bool(false), end)).ok_or(i),
        _ => Err(i),
    }
}

fn array<'a, A: Actions<'a>>(src: &'a str, i: usize) -> Step<A::Value> {
    let b = src.as_bytes();
    let mut items = A::Items::default();
    let (mut i, mut c) = scan::ws(b, i);
    if c != b']' {
        loop {
            let (v, end) = value::<A>(src, i, c)?;
            A::push(&mut items, v);
            (i, c) = if at(b, end) == b',' { (end, b',') } else { scan::ws(b, end) };
            match c {
                b',' => (i, c) = scan::ws(b, i + 1),
                b']' => break,
                _ => return Err(i),
            }
        }
    }
    Ok((A::array(items), i + 1))
}

fn object<'a, A: Actions<'a>>(src: &'a str, i: usize) -> Step<A::Value> {
    let b = src.as_bytes();
    let mut members = A::Members::default();
    let (mut i, mut c) = scan::ws(b, i);
    if c != b'}' {
        loop {
            if c != b'"' {
                return Err(i);
            }
            let end = scan::string(b, i + 1).ok_or(i)?;
            let key = A::key(src, i, end);
            (i, c) = if at(b, end) == b':' { (end, b':') } else { scan::ws(b, end) };
            if c != b':' {
                return Err(i);
            }
            (i, c) = scan::ws(b, i + 1);
            let (v, end) = value::<A>(src, i, c)?;
            A::insert(&mut members, key, v);
            (i, c) = if at(b, end) == b',' { (end, b',') } else { scan::ws(b, end) };
            match c {
                b',' => (i, c) = scan::ws(b, i + 1),
                b'}' => break,
                _ => return Err(i),
            }
        }
    }
    Ok((A::object(members), i + 1))
}
