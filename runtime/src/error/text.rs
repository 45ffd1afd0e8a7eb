//! Input made safe to print.

use crate::Span;
use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use core::fmt::Write;

/// How many characters of the input a message quotes.
const MAX_QUOTED: usize = 32;

/// A character, or a byte that is not UTF-8.
#[derive(Clone, Copy)]
pub(super) enum Unit {
    Char(char),
    Byte(u8),
}

pub(super) fn units(bytes: &[u8]) -> impl Iterator<Item = Unit> {
    bytes.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().map(Unit::Char).chain(chunk.invalid().iter().map(|&byte| Unit::Byte(byte)))
    })
}

impl Unit {
    pub fn len(self) -> usize {
        match self {
            Unit::Char(c) => c.len_utf8(),
            Unit::Byte(_) => 1,
        }
    }

    /// Appends it, escaped if need be, and returns how many cells of a terminal that takes.
    pub fn show(self, out: &mut String) -> usize {
        let before = out.len();
        match self {
            Unit::Char(c) if is_unprintable(c) => out.extend(c.escape_default()),
            Unit::Char(c) => {
                out.push(c);
                return width(c);
            }
            Unit::Byte(byte) => _ = write!(out, "\\x{byte:02x}"),
        }
        out.len() - before
    }
}

/// Control characters, and the invisible ones that break or reorder a line.
fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c as u32, 0xAD | 0x61C | 0x200B | 0x200E | 0x200F | 0x2028..=0x202E | 0x2060..=0x206F | 0xFEFF)
}

/// The main blocks of combining marks, and of wide characters (Unicode Standard Annex 11).
fn width(c: char) -> usize {
    match c as u32 {
        0x300..=0x36F | 0x1AB0..=0x1AFF | 0x1DC0..=0x1DFF | 0x200C | 0x200D | 0x20D0..=0x20FF => 0,
        0x3099 | 0x309A | 0xFE00..=0xFE0F | 0xFE20..=0xFE2F | 0xE0100..=0xE01EF => 0,
        0x1100..=0x115F | 0x2E80..=0x303E | 0x3041..=0x4DBF | 0x4E00..=0xA4CF | 0xAC00..=0xD7A3 => 2,
        0xF900..=0xFAFF | 0xFE30..=0xFE6F | 0xFF01..=0xFF60 | 0xFFE0..=0xFFE6 | 0x20000..=0x3FFFD => 2,
        0x2705 | 0x2728 | 0x274C | 0x2B50 | 0x1F300..=0x1F64F | 0x1F680..=0x1F6FF | 0x1F7E0..=0x1F7EB => 2,
        0x1F90C..=0x1F9FF | 0x1FA70..=0x1FAFF => 2,
        _ => 1,
    }
}

/// What to call a text of which nothing would show between backticks.
fn name(text: &str) -> Option<String> {
    let mut chars = text.chars();
    let name = match text {
        " " => "a space",
        "\t" => "a tab",
        "\n" | "\r\n" => "a line break",
        "\r" => "a carriage return",
        "\u{A0}" => "a no-break space",
        "\u{200B}" => "a zero-width space",
        "\u{FEFF}" => "a byte-order mark",
        _ => match (chars.next()?, chars.next()) {
            (c, None) if c.is_control() => return Some(format!("the control character U+{:04X}", c as u32)),
            (c, None) if c.is_whitespace() || is_unprintable(c) || width(c) == 0 => {
                return Some(format!("the character U+{:04X}", c as u32));
            }
            _ if text.trim_ascii().is_empty() => "white space",
            _ => return None,
        },
    };
    Some(name.to_owned())
}

/// The text of `span` in backticks, shortened, or its name if it is invisible. An `extern` lexer's spans may have none.
pub(super) fn quote(source: &[u8], span: Span) -> Option<String> {
    let text = source.get(span.range()).filter(|text| !text.is_empty())?;
    if let Some(name) = str::from_utf8(text).ok().and_then(name) {
        return Some(name);
    }
    let mut units = units(&text[..text.len().min(4 * (MAX_QUOTED + 1))]);
    let mut out = String::with_capacity(MAX_QUOTED);
    out.push('`');
    for unit in units.by_ref().take(MAX_QUOTED) {
        match unit {
            // Between backticks, a no-break space would pass for a plain one.
            Unit::Char(c) if c.is_whitespace() => out.extend(c.escape_default()),
            _ => _ = unit.show(&mut out),
        }
    }
    out.push_str(if units.next().is_some() { "…`" } else { "`" });
    Some(out)
}
