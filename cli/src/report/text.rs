//! Text on the page: its width in drawings, symbols, productions and messages.

use crate::load::Source;
use maud::{Markup, html};
use sentential_core::diagnostic::{Diagnostic, Note};
use sentential_core::grammar::{Grammar, Symbol};
use sentential_core::ids::{Place, ProductionId};
use sentential_core::notation::{ceil_boundary, floor_boundary};
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// In pixels, of the 13 pixel monospace font of drawings.
pub const COLUMN_WIDTH: f64 = 7.9;
pub const LINE_HEIGHT: f64 = 18.0;
/// In characters.
const MAX_LABEL: usize = 72;
/// In bytes, on each side of a place and within it.
const MAX_EXCERPT: usize = 160;

/// In pixels, in the font of drawings.
pub fn width(text: &str) -> f64 {
    text.width() as f64 * COLUMN_WIDTH
}

/// Short enough for a drawing.
pub fn cut(text: &str) -> String {
    match text.char_indices().nth(MAX_LABEL) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Cuts an item on both sides of its dot.
pub fn cut_item(item: &str) -> String {
    let Some((before, after)) = item.split_once('•') else { return cut(item) };
    let backwards = |text: &str| text.chars().rev().collect::<String>();
    match before.split_once('→') {
        Some((rule, before)) => format!("{}→{}•{}", cut(rule), backwards(&cut(&backwards(before))), cut(after)),
        None => cut(item),
    }
}

/// Its name. That of a rule links to the rule's diagram.
pub fn symbol(grammar: &Grammar, symbol: Symbol) -> Markup {
    html! {
        @match symbol {
            Symbol::Token(token) => span.token { (grammar.tokens[token].name) },
            Symbol::Rule(rule) => a.rule.helper[grammar.rules[rule].is_helper()] href={ "#rule-" (grammar.rules[rule].written_in) } { (grammar.rules[rule].name) },
        }
    }
}

pub fn production(grammar: &Grammar, id: ProductionId) -> Markup {
    let production = &grammar.productions[id];
    html! {
        (symbol(grammar, Symbol::Rule(production.lhs))) " →"
        @for &each in &production.rhs { " " (symbol(grammar, each)) }
        @if production.rhs.is_empty() { " ε" }
    }
}

/// Text between backticks is code, unless the grammar's own backticks leave that unclear.
pub fn prose(text: &str) -> Markup {
    let parts: Vec<&str> = text.split('`').collect();
    html! {
        @if parts.len() % 2 == 1 && !text.contains("``") {
            @for (index, part) in parts.iter().enumerate() { @if index % 2 == 1 { code { (part) } } @else { (part) } }
        } @else { (text) }
    }
}

fn excerpt(source: &Source, range: Range<usize>, label: &str) -> Markup {
    let text = &source.text;
    let start = floor_boundary(text, range.start);
    let end = ceil_boundary(text, range.end.clamp(start, start + MAX_EXCERPT));
    let end = text[start..end].find('\n').map_or(end, |length| start + length);
    let before = text[floor_boundary(text, start.saturating_sub(MAX_EXCERPT))..start].rsplit('\n').next();
    let after = text[end..ceil_boundary(text, end + MAX_EXCERPT)].lines().next();
    html! {
        div.excerpt {
            span.line title=(source.name) { "line " (source.line(start)) }
            pre { (before.unwrap_or("").trim_start()) mark { (text[start..end]) @if end < range.end { " …" } } (after.unwrap_or("")) }
            @if !label.is_empty() { span.muted { (prose(label)) } }
        }
    }
}

/// A diagnostic, with an excerpt for each of its places.
pub fn message(source: &Source, diagnostic: &Diagnostic, range_of: &dyn Fn(Place) -> Range<usize>) -> Markup {
    let note = |label: &str, text: &str| {
        html! {
            dt { (label) }
            dd { @for line in text.lines() { @if line.starts_with(' ') { pre { (line) } } @else { div { (prose(line)) } } } }
        }
    };
    html! {
        h4 { (prose(&diagnostic.title)) }
        (excerpt(source, range_of(diagnostic.place), ""))
        @for (place, label) in &diagnostic.related { (excerpt(source, range_of(*place), label)) }
        dl {
            @for each in &diagnostic.notes {
                @match each {
                    Note::Drawing(text) => dd.wide { pre { (text) } },
                    Note::Example(text) => { dt { "example" } dd { pre { (text) } } },
                    Note::Note(text) => (note("note", text)),
                    Note::Help(text) => (note("help", text)),
                }
            }
        }
    }
}
