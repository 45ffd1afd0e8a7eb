//! Where Lua's long brackets end, and what its numerals and strings stand for (section 3.1 of the manual).

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

/// After `--`: a long bracket, or else the rest of the line.
pub fn rest_of_comment(_: &[u8], rest: &[u8]) -> Option<usize> {
    match opening_length(rest) {
        Some(length) => Some(length + rest_of_long_bracket(&rest[..length], &rest[length..])?),
        None => Some(rest.iter().position(is_newline).unwrap_or(rest.len())),
    }
}

/// After `[==[`: up to `]==]`, with as many `=`.
pub fn rest_of_long_bracket(opening: &[u8], rest: &[u8]) -> Option<usize> {
    let mut end = 0;
    loop {
        end += rest[end..].iter().position(|&byte| byte == b']')? + 1;
        let level = count(&rest[end..], |&byte| byte == b'=');
        end += level;
        if level + 2 == opening.len() && rest.get(end) == Some(&b']') {
            return Some(end + 1);
        }
    }
}

/// The length of the `[==[` that `text` starts with.
fn opening_length(text: &[u8]) -> Option<usize> {
    let level = count(text.strip_prefix(b"[")?, |&byte| byte == b'=');
    (text.get(level + 1) == Some(&b'[')).then_some(level + 2)
}

/// Drops the brackets and a first newline, and makes each other newline `\n`.
pub fn long_string(text: &[u8]) -> Cow<'_, [u8]> {
    let bracket = opening_length(text).unwrap_or(0);
    let inside = &text[bracket..text.len() - bracket];
    let mut rest = after_newline(inside).unwrap_or(inside);
    if !rest.contains(&b'\r') {
        return Cow::Borrowed(rest);
    }
    let mut value = Vec::with_capacity(rest.len());
    while let [byte, after @ ..] = rest {
        value.push(if is_newline(byte) { b'\n' } else { *byte });
        rest = after_newline(rest).unwrap_or(after);
    }
    Cow::Owned(value)
}

/// Drops the quotes, and decodes the escapes.
pub fn short_string(text: &[u8]) -> Result<Cow<'_, [u8]>, &'static str> {
    let mut rest = &text[1..text.len() - 1];
    if !rest.contains(&b'\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut value = Vec::with_capacity(rest.len());
    while let Some(backslash) = rest.iter().position(|&byte| byte == b'\\') {
        value.extend_from_slice(&rest[..backslash]);
        rest = escape(&rest[backslash + 1..], &mut value).ok_or("invalid escape in a string")?;
    }
    value.extend_from_slice(rest);
    Ok(Cow::Owned(value))
}

/// Decodes the escape that `text` starts with, after its backslash, and returns what follows it.
fn escape<'text>(text: &'text [u8], value: &mut Vec<u8>) -> Option<&'text [u8]> {
    let (&first, rest) = text.split_first()?;
    let (byte, rest) = match first {
        b'a' => (0x07, rest),
        b'b' => (0x08, rest),
        b'f' => (0x0C, rest),
        b'n' => (b'\n', rest),
        b'r' => (b'\r', rest),
        b't' => (b'\t', rest),
        b'v' => (0x0B, rest),
        b'\\' | b'"' | b'\'' => (first, rest),
        b'\n' | b'\r' => (b'\n', after_newline(text)?),
        b'x' => (integer(rest.get(..2)?, 16)? as u8, &rest[2..]),
        b'0'..=b'9' => {
            let (digits, rest) = text.split_at(count(&text[..text.len().min(3)], u8::is_ascii_digit));
            (integer(digits, 10)?.try_into().ok()?, rest)
        }
        b'z' => return Some(&rest[count(rest, |byte| matches!(byte, b' ' | b'\t'..=b'\r'))..]),
        b'u' => {
            let rest = rest.strip_prefix(b"{")?;
            let (digits, rest) = rest.split_at(count(rest, u8::is_ascii_hexdigit));
            push_utf8(integer(digits, 16).filter(|&code| code < 1 << 31)?, value);
            return rest.strip_prefix(b"}");
        }
        _ => return None,
    };
    value.push(byte);
    Some(rest)
}

/// UTF-8 as first defined: up to six bytes, surrogates too.
fn push_utf8(code: i64, value: &mut Vec<u8>) {
    if code < 0x80 {
        return value.push(code as u8);
    }
    let continuations = (code.ilog2() - 1) / 5;
    value.push((0xFF80 >> continuations | code >> (6 * continuations)) as u8);
    value.extend((0..continuations).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3F));
}

/// A decimal integer that is too large becomes a float; a hexadecimal one wraps around.
pub fn number(text: &[u8]) -> Result<Number, &'static str> {
    let float = || str::from_utf8(text).ok()?.parse().ok().map(Number::Float);
    let number = match text {
        [b'0', b'x' | b'X', digits @ ..] => hexadecimal(digits),
        _ => integer(text, 10).map(Number::Integer).or_else(float),
    };
    number.ok_or("malformed number")
}

fn hexadecimal(text: &[u8]) -> Option<Number> {
    let (mantissa, exponent) = split_at_any(text, b"pP");
    let (whole, fraction) = split_at_any(mantissa, b".");
    let (mut wrapped, mut leading, mut scale) = (0u64, 0u64, -4 * fraction.map_or(0, <[u8]>::len) as i64);
    let mut digits = whole.iter().chain(fraction.unwrap_or_default()).peekable();
    digits.peek()?;
    for &digit in digits {
        let digit = u64::from(char::from(digit).to_digit(16)?);
        wrapped = wrapped << 4 | digit;
        // Digits past a float's precision only scale it, and break a tie in rounding.
        if leading < 1 << 60 {
            leading = leading << 4 | digit;
        } else {
            (leading, scale) = (leading | u64::from(digit != 0), scale + 4);
        }
    }
    let power = match exponent {
        None if fraction.is_none() => return Some(Number::Integer(wrapped as i64)),
        None => 0,
        Some(text) => {
            let digits = text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text);
            let is_number = !digits.is_empty() && digits.iter().all(u8::is_ascii_digit);
            let size = is_number.then(|| integer(digits, 10).unwrap_or(i64::MAX))?;
            if text[0] == b'-' { -size } else { size }
        }
    };
    // In two halves, because the power alone may be out of range where the number is not.
    let power = power.saturating_add(scale).clamp(-2000, 2000) as i32;
    Some(Number::Float(leading as f64 * 2f64.powi(power / 2) * 2f64.powi(power - power / 2)))
}

/// `None` unless `digits` are some digits and nothing else, and the value fits.
fn integer(digits: &[u8], radix: u32) -> Option<i64> {
    digits.first()?;
    digits.iter().try_fold(0i64, |value, &digit| {
        value.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
    })
}

fn split_at_any<'text>(text: &'text [u8], marks: &[u8]) -> (&'text [u8], Option<&'text [u8]>) {
    match text.iter().position(|byte| marks.contains(byte)) {
        Some(index) => (&text[..index], Some(&text[index + 1..])),
        None => (text, None),
    }
}

/// What follows the newline that `text` starts with. `\r\n` and `\n\r` are one each.
fn after_newline(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\n' | b'\r', rest @ ..] => Some(rest),
        _ => None,
    }
}

fn is_newline(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// How many bytes at the start of `text` pass the test.
fn count(text: &[u8], test: impl Fn(&u8) -> bool) -> usize {
    text.iter().take_while(|byte| test(byte)).count()
}
