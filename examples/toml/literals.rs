//! The values of numbers and strings. Each token's pattern has already checked its form.

use std::borrow::Cow;

pub fn integer(text: &str) -> Result<i64, &'static str> {
    let text = text.replace('_', "");
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        Some(("0b", digits)) => (digits, 2),
        _ => (text.as_str(), 10),
    };
    i64::from_str_radix(digits, radix).map_err(|_| "this integer does not fit in 64 bits")
}

pub fn float(text: &str) -> Result<f64, &'static str> {
    let x = text.replace('_', "").parse::<f64>().ok();
    x.filter(|x| !x.is_infinite() || text.ends_with("inf")).ok_or("this float does not fit in 64 bits")
}

pub fn string(text: &str) -> Result<Cow<'_, str>, String> {
    let inside = &text[1..text.len() - 1];
    Ok(if text.starts_with('"') && inside.contains('\\') { unescape(inside)?.into() } else { inside.into() })
}

/// Line ends become `\n`, and one right after the opening quotes is dropped.
pub fn multiline_string(text: &str) -> Result<String, String> {
    let inside = text[3..text.len() - 3].replace("\r\n", "\n");
    let inside = inside.strip_prefix('\n').unwrap_or(&inside);
    if text.starts_with('"') { unescape(inside) } else { Ok(inside.to_owned()) }
}

fn unescape(mut rest: &str) -> Result<String, String> {
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        value += plain;
        // A backslash at the end of a line takes all the white space after it.
        rest = if escape.trim_start_matches([' ', '\t']).starts_with('\n') {
            escape.trim_start_matches([' ', '\t', '\n'])
        } else {
            let (c, length) = escaped(escape)?;
            value.push(c);
            &escape[length..]
        };
    }
    Ok(value + rest)
}

/// The character that the text after a backslash starts with, and its length there.
fn escaped(text: &str) -> Result<(char, usize), String> {
    let code_point = |count: usize| {
        let digits = text.get(1..=count).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
        let digits = digits.ok_or_else(|| format!("`\\{}` needs {count} hexadecimal digits", &text[..1]))?;
        let c = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
        Ok((c.ok_or_else(|| format!("`\\{}` is not a Unicode character", &text[..=count]))?, 1 + count))
    };
    match text.chars().next().unwrap_or_default() {
        'b' => Ok(('\x08', 1)),
        't' => Ok(('\t', 1)),
        'n' => Ok(('\n', 1)),
        'f' => Ok(('\x0C', 1)),
        'r' => Ok(('\r', 1)),
        itself @ ('"' | '\\') => Ok((itself, 1)),
        'u' => code_point(4),
        'U' => code_point(8),
        other => Err(format!("`\\{other}` is not an escape; for a backslash, write `\\\\` or use single quotes")),
    }
}
