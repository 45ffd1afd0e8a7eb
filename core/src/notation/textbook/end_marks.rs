//! Marks at the ends of rules that are not terminals. Only the grammar as a whole tells them apart.

use super::spelling::is_line_break;
use super::words::{Kind, Part, Splitter, Word, all_words};
use crate::notation::TextRead;

pub const TERMINATORS: [&str; 2] = [";", "."];

/// Takes away the `;` or `.` with which rules end, and the commas of ISO EBNF.
pub fn drop_terminators(parts: &mut [Part], splitter: &Splitter, read: &mut TextRead) {
    let ends_with = |part: &Part, mark| part.words.last().is_some_and(|word| word.is_bare(mark));
    let count = |mark| parts.iter().filter(|part| ends_with(part, mark)).count();
    let mark = TERMINATORS.into_iter().rev().max_by_key(|&mark| count(mark)).unwrap_or_default();
    let lacking = Vec::from_iter(parts.iter().filter(|part| !ends_with(part, mark) && !part.line.is_shared));
    let follows_nothing =
        |part: &Part| matches!(&part.words[..], [.., before, last] if before.kind == Kind::Empty && last.is_bare(mark));
    let has_quotes = all_words(parts).any(|word| word.kind == Kind::Quoted);
    let has_own_line = |part: &Part| {
        let before = |last: &Word| splitter.text[..last.range.start].trim_end_matches([' ', '\t']);
        ends_with(part, mark) && part.words.last().is_some_and(|last| before(last).ends_with(is_line_break))
    };
    let is_certain =
        parts.iter().any(follows_nothing) || parts.iter().all(has_own_line) || (splitter.options.ebnf && has_quotes);
    let first = parts.iter().find(|part| ends_with(part, mark)).and_then(|part| part.words.last());
    let is_terminator = match first.map(|word| word.range.clone()) {
        None => false,
        Some(_) if is_certain && lacking.len() <= count(mark) => {
            for part in &lacking {
                let (name, end) = (&part.head.name, part.words.last().map_or(&part.head.range, |word| &word.range));
                let help = format!("add it; where `{mark}` is a terminal, write '{mark}'");
                read.warn(end.clone(), format!("the rule `{name}` lacks the `{mark}` with which others end"), help);
            }
            true
        }
        Some(_) if parts.iter().all(|part| part.head.name == parts[0].head.name) => false,
        Some(range) if lacking.is_empty() => {
            let title = format!("every rule ends with `{mark}`, which is read as the end of the rule");
            read.warn(range, title, format!("leave it out, or write '{mark}' if it is a terminal"));
            true
        }
        Some(range) => {
            let is_only_at_ends = all_words(parts).filter(|word| word.is_bare(mark)).count() == count(mark);
            if is_only_at_ends && lacking.len() < count(mark) {
                let name = &lacking[0].head.name;
                let title = format!("`{mark}` is read as a terminal, because the rule `{name}` does not end with it");
                read.warn(range, title, format!("end every rule with it or none; for a terminal, write '{mark}'"));
            }
            false
        }
    };
    let has_ends = is_terminator || parts.iter().all(|part| part.line.is_shared);
    let is_iso = splitter.options.ebnf && has_quotes && has_ends && splitter.arrows.contains("=");
    for part in parts {
        part.words.pop_if(|word| is_terminator && word.is_bare(mark));
        part.words.retain(|word| !(is_iso && word.is_bare(",")));
    }
}

/// Takes away the `$` of `S -> A C $`: every grammar has it.
pub fn drop_end_marker(parts: &mut [Part], start: &str, read: &mut TextRead) {
    let is_marker = |word: &Word| word.is_bare("$") || word.is_bare("$$");
    let Some(first) = all_words(parts).find(|word| is_marker(word)) else { return };
    let help = "leave it out, as the end of input is implied; for a terminal, write '$'";
    if all_words(parts).any(|word| word.kind == Kind::Rule && word.text == start) {
        let title = format!("`$` is the end of input, but `{start}` is used inside the grammar, where more may follow");
        return read.error(first.range.clone(), title, help);
    }
    let mut misplaced = None;
    for part in parts.iter() {
        for words in part.alternatives() {
            let is_start = part.head.name == start;
            let inner = if is_start { &words[..words.len().saturating_sub(1)] } else { words };
            let is_missing = is_start && !words.last().is_some_and(is_marker);
            misplaced = misplaced.or(inner.iter().find(|word| is_marker(word))).or(is_missing.then_some(first));
        }
    }
    if let Some(word) = misplaced {
        let title =
            format!("`$` is the end of input, so it is only allowed at the end of every alternative of `{start}`");
        return read.error(word.range.clone(), title, help);
    }
    parts.iter_mut().for_each(|part| part.words.retain(|word| !is_marker(word)));
}
