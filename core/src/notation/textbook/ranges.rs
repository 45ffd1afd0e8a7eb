//! Ranges of characters in EBNF: `"0" ... "9"`, `'a'-'z'`, `0 | 1 | … | 9` and `[a-z_]`. Each becomes its alternatives.

use super::class::{are_alike, class};
use super::words::{Kind, Part, Word};
use crate::notation::TextRead;
use crate::notation::text::MAX_TEXT_SYMBOLS;
use std::collections::BTreeSet;
use std::ops::{Range, RangeInclusive};

const MAX_CHARACTERS: usize = 256;

/// A range that some words at the start of a list spell.
pub struct Found {
    pub words: usize,
    pub characters: Vec<RangeInclusive<char>>,
}

pub fn is_ellipsis(word: &Word) -> bool {
    ["...", "..", "..=", "…"].iter().any(|dots| word.is_bare(dots))
}

/// The range at the start of `words`, if they spell one.
pub fn find(words: &[Word]) -> Option<Found> {
    let character = |word: &Word| word.text.parse::<char>().ok().filter(|_| word.is_symbol());
    let (from, to, is_dotted, words) = match words {
        [word, ..] if word.kind == Kind::Class => {
            return Some(Found { words: 1, characters: class(&word.text[1..word.text.len() - 1])? });
        }
        [from, left, dots, right, to, ..] if is_ellipsis(dots) && left.kind == Kind::Bar && right.kind == Kind::Bar => {
            let (from, to) = (character(from)?, character(to)?);
            return are_alike(from, to).then(|| Found { words: 5, characters: vec![from..=to] });
        }
        [from, between, to, ..] if is_ellipsis(between) || between.is_bare("-") => (from, to, is_ellipsis(between), 3),
        _ => return None,
    };
    let (first, last) = (character(from)?, character(to)?);
    // Without quotes, `a - b` is a difference, and `m .. n` a range of the language's own.
    let is_range = match (&from.kind, &to.kind) {
        (Kind::Quoted, Kind::Quoted) => true,
        _ if is_dotted => are_alike(first, last) && (first..=last).count() > 3,
        _ => matches!((first, last), ('0' | '1', '7' | '9') | ('a', 'f' | 'z') | ('A', 'F' | 'Z')),
    };
    is_range.then(|| Found { words, characters: vec![first..=last] })
}

/// Replaces each range in `parts` with its alternatives.
pub fn expand(parts: &mut [Part], text: &str, read: &mut TextRead) {
    let mut total = 0;
    for part in parts {
        let old = std::mem::take(&mut part.words);
        let mut rest = &old[..];
        while let [first, ..] = rest {
            let Some(Found { words, characters }) = find(rest) else {
                part.words.extend(rest.split_off_first().cloned());
                continue;
            };
            let (range, is_list) = (first.range.start..rest[words - 1].range.end, words == 5);
            rest = &rest[words..];
            let is_bar = |word: Option<&Word>| word.is_none_or(|word| word.kind == Kind::Bar);
            let is_alone = is_list || (is_bar(part.words.last()) && is_bar(rest.first()));
            let members = members(&characters, &text[range.clone()]).unwrap_or_else(|(title, help)| {
                read.error(range.clone(), title, help);
                Vec::new()
            });
            total += 2 * members.len();
            if total > MAX_TEXT_SYMBOLS {
                return read.too_many_symbols(range);
            }
            part.words.extend(alternatives(members, range, is_alone));
        }
    }
}

fn members(ranges: &[RangeInclusive<char>], written: &str) -> Result<Vec<char>, (String, &'static str)> {
    let mut seen = BTreeSet::new();
    let all = Vec::from_iter(ranges.iter().cloned().flatten().filter(|&c| seen.insert(c)).take(MAX_CHARACTERS + 1));
    match all.len() {
        _ if written.starts_with("[^") => {
            Err((format!("`{written}` is not supported: a class cannot be negated"), "list its characters"))
        }
        0 => Err((format!("the range `{written}` is empty"), "write the lower character first")),
        1..=MAX_CHARACTERS => Ok(all),
        _ => Err((
            format!("the range `{written}` has more than {MAX_CHARACTERS} characters"),
            "each would be a terminal; write one terminal that stands for them all",
        )),
    }
}

/// `( a | b | c )`, all at the place of the range.
fn alternatives(members: Vec<char>, range: Range<usize>, is_alone: bool) -> Vec<Word> {
    let word = |kind, text: char| Word { kind, text: text.into(), range: range.clone() };
    let inside = members.into_iter().flat_map(|c| [word(Kind::Bar, '|'), word(Kind::Quoted, c)]).skip(1);
    let bracket = |text| (!is_alone).then(|| word(Kind::Bare, text));
    bracket('(').into_iter().chain(inside).chain(bracket(')')).collect()
}
