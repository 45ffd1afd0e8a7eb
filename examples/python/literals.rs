//! The values of Python's numbers and strings.

use std::borrow::Cow;

type Result<T> = std::result::Result<T, String>;

#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub enum Number {
    Int(u64),
    /// Its digits in base 2⁶⁴, the lowest first.
    BigInt(Box<[u64]>),
    Float(f64),
    Imaginary(f64),
}

#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub enum Str<'input> {
    /// Borrowed, unless an escape, a doubled brace or a carriage return had to be replaced.
    Text(Cow<'input, str>),
    /// A string with an escape that gives no `char`.
    Pieces(Box<[Piece<'input>]>),
}

#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub enum Piece<'input> {
    Text(String),
    /// `\ud800` to `\udfff`, which Python's strings can hold and Rust's cannot.
    Surrogate(u16),
    /// The name in `\N{…}`. Looking it up takes Unicode's table of names, as in the crate `unicode_names2`.
    Named(&'input str),
}

/// CPython has this limit too, because converting decimal digits takes quadratic time.
const MAX_DECIMAL_DIGITS: usize = 4300;

pub fn integer(text: &str) -> Result<Number> {
    let (radix, kind, written) = match text.as_bytes() {
        [b'0', b'b' | b'B', ..] => (2, "a binary", &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, "an octal", &text[2..]),
        [b'0', b'x' | b'X', ..] => (16, "a hexadecimal", &text[2..]),
        [b'0', rest @ ..] if rest.iter().any(|digit| (b'1'..=b'9').contains(digit)) => {
            return Err("a decimal integer cannot start with 0; an octal one starts with `0o`".into());
        }
        _ => (10, "a decimal", text),
    };
    if let Ok(value) = u64::from_str_radix(written, radix) {
        return Ok(Number::Int(value));
    }
    let digits: Option<Vec<u32>> = written.chars().filter(|&c| c != '_').map(|c| c.to_digit(radix)).collect();
    let Some(digits) = digits.filter(|_| !(written.is_empty() || written.ends_with('_') || written.contains("__")))
    else {
        return Err(format!("`{text}` is not {kind} number"));
    };
    let digits = &digits[digits.iter().take_while(|&&digit| digit == 0).count()..];
    let mut words = match radix {
        10 if digits.len() > MAX_DECIMAL_DIGITS => {
            return Err(format!("a decimal integer has at most {MAX_DECIMAL_DIGITS} digits; write it in hexadecimal"));
        }
        10 => from_decimal(digits),
        _ => from_bits(digits, radix.ilog2() as usize),
    };
    while words.pop_if(|word| *word == 0).is_some() {}
    Ok(if words.len() > 1 { Number::BigInt(words.into()) } else { Number::Int(words.pop().unwrap_or(0)) })
}

fn from_decimal(digits: &[u32]) -> Vec<u64> {
    let mut words = vec![0; digits.len().div_ceil(19)];
    for &digit in digits {
        let mut carry = u128::from(digit);
        for word in &mut words {
            carry += u128::from(*word) * 10;
            (*word, carry) = (carry as u64, carry >> 64);
        }
    }
    words
}

fn from_bits(digits: &[u32], width: usize) -> Vec<u64> {
    let mut words = vec![0; (digits.len() * width).div_ceil(64)];
    let bits = digits.iter().rev().flat_map(|digit| (0..width).map(move |bit| digit >> bit & 1));
    for (position, bit) in bits.enumerate() {
        words[position / 64] |= u64::from(bit) << (position % 64);
    }
    words
}

pub fn float(text: &str) -> std::result::Result<f64, std::num::ParseFloatError> {
    text.parse().or_else(|_| text.replace('_', "").parse())
}

/// Takes nothing, but fails at the end of the input: a line that is continued needs another.
pub fn unless_last(_: &str, rest: &str) -> Option<usize> {
    (!rest.is_empty()).then_some(0)
}

/// How much of `rest` a string takes that opens with three quotes.
pub fn rest_of_long_string(opening: &str, rest: &str) -> Option<usize> {
    let quotes = &opening[opening.len() - 3..];
    let is_escaped = |at: usize| rest[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
    let mut candidates = rest.match_indices(quotes.chars().next()?).map(|(at, _)| at);
    Some(candidates.find(|&at| rest[at..].starts_with(quotes) && !is_escaped(at))? + 3)
}

/// What is special in a literal.
#[derive(Clone, Copy)]
struct Syntax {
    is_raw: bool,
    is_bytes: bool,
    doubles_braces: bool,
}

/// The value of a string that has so many `quotes` at each end.
pub fn string(token: &str, quotes: usize) -> Result<Str<'_>> {
    let (body, is_raw) = unquote(token, quotes);
    decode(body, Syntax { is_raw, is_bytes: false, doubles_braces: false })
}

pub fn bytes(token: &str, quotes: usize) -> Result<Cow<'_, [u8]>> {
    let (body, is_raw) = unquote(token, quotes);
    if let Some(other) = body.chars().find(|c| !c.is_ascii()) {
        return Err(format!("bytes are written in ASCII, which has no `{other}`"));
    }
    Ok(match decode(body, Syntax { is_raw, is_bytes: true, doubles_braces: false })? {
        Str::Text(Cow::Borrowed(text)) => Cow::Borrowed(text.as_bytes()),
        Str::Text(Cow::Owned(text)) => text.chars().map(|c| c as u8).collect(),
        Str::Pieces(_) => unreachable!("bytes have no `\\u` and no `\\N`"),
    })
}

/// The value of the text between the fields of an f-string.
pub fn format_text(text: &str, is_raw: bool) -> Result<Str<'_>> {
    decode(text, Syntax { is_raw, is_bytes: false, doubles_braces: true })
}

/// The text between the quotes, and whether the prefix has an `r`.
fn unquote(token: &str, quotes: usize) -> (&str, bool) {
    let (prefix, quoted) = token.split_at(token.bytes().take_while(u8::is_ascii_alphabetic).count());
    (&quoted[quotes..quoted.len() - quotes], prefix.contains(['r', 'R']))
}

fn decode(body: &str, syntax: Syntax) -> Result<Str<'_>> {
    let is_special = |byte: u8| {
        (byte == b'\r')
            | (byte == 0)
            | (byte == b'\\') & !syntax.is_raw
            | matches!(byte, b'{' | b'}') & syntax.doubles_braces
    };
    // Without an early exit, the compiler tests many bytes at once.
    if !body.bytes().fold(false, |found, byte| found | is_special(byte)) {
        return Ok(Str::Text(Cow::Borrowed(body)));
    }
    let (mut pieces, mut text, mut rest) = (Vec::new(), String::with_capacity(body.len()), body);
    while let Some(at) = rest.bytes().position(is_special) {
        text.push_str(&rest[..at]);
        let special = rest.as_bytes()[at];
        rest = &rest[at + 1..];
        match special {
            0 => return Err("a string cannot hold a null byte; write `\\0`".into()),
            b'\r' if rest.starts_with('\n') => {}
            b'\r' => text.push('\n'),
            b'\\' => {
                if let Some(piece) = escape(&mut rest, &mut text, syntax.is_bytes)? {
                    pieces.extend([Piece::Text(std::mem::take(&mut text)), piece]);
                }
            }
            brace => {
                text.push(brace.into());
                rest = rest.strip_prefix(char::from(brace)).unwrap_or(rest);
            }
        }
    }
    text.push_str(rest);
    if pieces.is_empty() {
        return Ok(Str::Text(Cow::Owned(text)));
    }
    pieces.push(Piece::Text(text));
    pieces.retain(|piece| !matches!(piece, Piece::Text(text) if text.is_empty()));
    Ok(Str::Pieces(pieces.into()))
}

/// Takes what follows a backslash from `rest`. Its value is added to `text`, or returned if it is no `char`.
fn escape<'input>(rest: &mut &'input str, text: &mut String, is_bytes: bool) -> Result<Option<Piece<'input>>> {
    let hexadecimal = |count: usize| {
        let digits = rest.get(1..=count).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()));
        let code = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        code.map(|code| (Some(code), 1 + count))
            .ok_or_else(|| format!("`\\{}` needs {count} hexadecimal digits", &rest[..1]))
    };
    let (code, length) = match rest.as_bytes() {
        [b'\r', b'\n', ..] => (None, 2),
        [b'\r' | b'\n', ..] => (None, 1),
        &[same @ (b'\\' | b'\'' | b'"'), ..] => (Some(same.into()), 1),
        [b'a', ..] => (Some(0x07), 1),
        [b'b', ..] => (Some(0x08), 1),
        [b't', ..] => (Some(0x09), 1),
        [b'n', ..] => (Some(0x0A), 1),
        [b'v', ..] => (Some(0x0B), 1),
        [b'f', ..] => (Some(0x0C), 1),
        [b'r', ..] => (Some(0x0D), 1),
        [b'0'..=b'7', ..] => {
            let length = rest.bytes().take(3).take_while(|byte| (b'0'..=b'7').contains(byte)).count();
            (u32::from_str_radix(&rest[..length], 8).ok(), length)
        }
        [b'x', ..] => hexadecimal(2)?,
        [b'u', ..] if !is_bytes => hexadecimal(4)?,
        [b'U', ..] if !is_bytes => hexadecimal(8)?,
        [b'N', ..] if !is_bytes => {
            let is_name =
                |name: &str| !name.is_empty() && name.bytes().all(|b| b.is_ascii_alphanumeric() || b" -".contains(&b));
            let named = rest.strip_prefix("N{").and_then(|rest| rest.split_once('}')).filter(|(name, _)| is_name(name));
            let (name, after) = named.ok_or("`\\N` needs the name of a character in braces")?;
            *rest = after;
            return Ok(Some(Piece::Named(name)));
        }
        // Any other backslash stands for itself.
        _ => (Some(b'\\'.into()), 0),
    };
    *rest = &rest[length..];
    match code {
        None => {}
        Some(code @ 0xD800..=0xDFFF) => return Ok(Some(Piece::Surrogate(code as u16))),
        Some(code) => text.push(char::from_u32(code).ok_or_else(|| format!("there is no character U+{code:X}"))?),
    }
    Ok(None)
}
