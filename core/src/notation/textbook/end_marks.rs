//! Marks at the ends of rules that are not terminals. Only the grammar as a whole tells them apart.

use super::rules::{Part, all_words};
use super::words::{Kind, Splitter, Word};
use crate::notation::TextRead;

pub const TERMINATORS: [&str; 2] = [";", "."];

/// Takes away the `;` or `.` with which every rule ends, and the commas of ISO EBNF.
pub fn drop_terminators(parts: &mut [Part], splitter: &Splitter, read: &mut TextRead) {
    let ends_all = |mark: &&str| parts.iter().all(|part| part.words.last().is_some_and(|word| word.is_bare(mark)));
    let Some(mark) = TERMINATORS.into_iter().find(ends_all) else { return };
    let follows_nothing = |part: &Part| matches!(&part.words[..], [.., before, _] if before.kind == Kind::Empty);
    let has_quotes = all_words(parts).any(|word| word.kind == Kind::Quoted);
    let is_certain = parts.iter().any(follows_nothing) || (splitter.options.ebnf && has_quotes);
    if !is_certain {
        if parts.iter().all(|part| part.head.name == parts[0].head.name) {
            return;
        }
        let range = parts[0].words.last().map_or(0..0, |word| word.range.clone());
        let title = format!("every rule ends with `{mark}`, which is read as the end of the rule");
        read.warn(range, title, format!("leave it out, or write '{mark}' if it is a terminal"));
    }
    let is_iso = splitter.options.ebnf && has_quotes && splitter.arrows.contains("=");
    for part in parts {
        part.words.pop();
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
