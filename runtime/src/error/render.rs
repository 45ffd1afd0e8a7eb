//! An error with its line and a caret.

use super::Details;
use super::location::BYTE_ORDER_MARK;
use super::text::{Unit, units};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

/// How many characters are shown before the error, and from it on.
const CONTEXT: usize = 60;
/// Enough bytes for more than that many characters, even if the first or last is cut in two.
const WINDOW: usize = 4 * (CONTEXT + 2);
/// An action's message may quote any amount of input.
const MAX_MESSAGE: usize = 500;
const TAB: &str = "    ";

pub(super) fn render(error: &Details, name: &str, message: &str, source: &[u8]) -> String {
    let (before, after) = line_around(source, error.span.start);
    let mut line = String::new();

    let before: Vec<Unit> = units(before).collect();
    let cut = before.len().saturating_sub(CONTEXT);
    let mut indent = if cut > 0 { show(Unit::Char('…'), &mut line) } else { 0 };
    for &unit in &before[cut..] {
        indent += show(unit, &mut line);
    }

    let (mut after, mut offset, mut carets) = (units(after), 0, 0);
    for unit in after.by_ref().take(CONTEXT) {
        let width = show(unit, &mut line);
        if offset < error.span.len() {
            carets += width;
        }
        offset += unit.len();
    }
    if after.next().is_some() {
        line.push('…');
    }

    let (number, column) = (error.location.line.to_string(), error.location.column);
    let (margin, indent, carets) = (" ".repeat(number.len()), " ".repeat(indent), "^".repeat(carets.max(1)));
    let (name, message) = (printable(name), printable(message));
    format!("{name}:{number}:{column}: {message}\n{margin} |\n{number} | {line}\n{margin} | {indent}{carets}")
}

/// The parts of the line before and from `offset`, without looking far along it.
fn line_around(source: &[u8], offset: usize) -> (&[u8], &[u8]) {
    let (before, after) = source.split_at(offset.min(source.len()));
    let before = before.strip_prefix(BYTE_ORDER_MARK).unwrap_or(before);
    let before = &before[before.len().saturating_sub(WINDOW)..];
    let before = before.iter().rposition(|&byte| byte == b'\n').map_or(before, |end| &before[end + 1..]);
    let after = &after[..after.len().min(WINDOW)];
    match after.iter().position(|&byte| byte == b'\n') {
        Some(0) => (before.strip_suffix(b"\r").unwrap_or(before), &[]),
        Some(end) => (before, after[..end].strip_suffix(b"\r").unwrap_or(&after[..end])),
        None => (before, after),
    }
}

fn show(unit: Unit, line: &mut String) -> usize {
    if let Unit::Char('\t') = unit {
        line.push_str(TAB);
        return TAB.len();
    }
    unit.show(line)
}

fn printable(text: &str) -> String {
    let (mut chars, mut out) = (text.chars(), String::new());
    for c in chars.by_ref().take(MAX_MESSAGE) {
        Unit::Char(c).show(&mut out);
    }
    out.extend(chars.next().map(|_| '…'));
    out
}
