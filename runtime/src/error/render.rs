//! An error with its line and a caret.

use super::Details;
use super::location::{BYTE_ORDER_MARK, newlines};
use super::text::{Unit, units};
use crate::Span;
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

/// The message, with the line of the source that it is about.
#[inline]
pub(super) fn render(error: &Details, name: &str, message: &str, source: &[u8]) -> String {
    let (number, column) = (error.location.line, error.location.column);
    let margin = " ".repeat(number.to_string().len());
    let mut out = format!("{}:{number}:{column}: {}\n{margin} |", printable(name), printable(message));
    if let Some(opening) = error.opened_at
        && let lines_up @ 1.. = source.get(opening.start..error.span.start).map_or(0, newlines)
    {
        let (line, marks) = marked_line(source, opening, "-");
        let gap = if lines_up > 1 { "\n..." } else { "" };
        let (number, width) = (number.saturating_sub(lines_up), margin.len());
        out += &format!("\n{number:>width$} | {line}\n{margin} | {marks} opened here{gap}");
    }
    let (line, marks) = marked_line(source, error.span, "^");
    out += &format!("\n{number} | {line}\n{margin} | {marks}");
    if error.lacks_skip {
        out +=
            &format!("\n{margin} = note: the grammar has no `skip` line, so it allows no white space between tokens");
    }
    out.extend(error.help.map(|help| format!("\n{margin} = help: {}", printable(help))));
    out
}

/// The line that `span` starts on, and the marks that go beneath it.
#[inline]
fn marked_line(source: &[u8], span: Span, mark: &str) -> (String, String) {
    let (before, after) = line_around(source, span.start);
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
        if offset < span.len() {
            carets += width;
        }
        offset += unit.len();
    }
    if after.next().is_some() {
        line.push('…');
    }
    (line, " ".repeat(indent) + &mark.repeat(carets.max(1)))
}

/// The parts of the line before and from `offset`, without looking far along it.
#[inline]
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

#[inline]
fn show(unit: Unit, line: &mut String) -> usize {
    if let Unit::Char('\t') = unit {
        line.push_str(TAB);
        return TAB.len();
    }
    unit.show(line)
}

#[inline]
fn printable(text: &str) -> String {
    let (mut chars, mut out) = (text.chars(), String::new());
    for c in chars.by_ref().take(MAX_MESSAGE) {
        Unit::Char(c).show(&mut out);
    }
    out.extend(chars.next().map(|_| '…'));
    out
}
