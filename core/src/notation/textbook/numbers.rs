//! The numbers that course notes give to alternatives, as in `A -> pA (3) | a (4)`.

use super::spelling::circled_number;
use super::words::{Kind, Part, Word};
use crate::notation::TextRead;
use std::collections::BTreeSet;
use std::ops::Range;

struct Label {
    number: u32,
    range: Range<usize>,
    is_in_margin: bool,
}

/// Takes away the numbers at the ends of alternatives, or else at their starts, if they count up.
pub fn drop_labels(parts: &mut [Part], text: &str, read: &mut TextRead) {
    let alternatives = || parts.iter().flat_map(Part::alternatives);
    let at_ends = Vec::from_iter(alternatives().filter_map(|words| {
        (1..=words.len().min(MAX_WORDS)).find_map(|count| label(&words[words.len() - count..], text))
    }));
    let at_starts = Vec::from_iter(
        alternatives()
            .filter_map(|words| (1..=words.len().min(MAX_WORDS)).find_map(|count| label(&words[..count], text))),
    );
    // `B -> (0) | (1)` has no empty alternatives.
    let lone = alternatives().filter(|words| words.len() <= MAX_WORDS && label(words, text).is_some()).count();
    let counts_up =
        |labels: &&Vec<Label>| labels.len() > lone.max(1) && labels.is_sorted_by(|a, b| a.number < b.number);
    let labels = [&at_ends, &at_starts].into_iter().filter(counts_up).rev().max_by_key(|labels| labels.len());
    let in_line = |label: &&Label| !label.is_in_margin;
    let help = "if these are terminals, put spaces between them";
    match labels {
        Some(labels) => {
            if let Some(first) =
                labels.iter().find(in_line).filter(|_| lone > 0 || labels.len() < alternatives().count())
            {
                let title = format!("`{}` is read as the number of its alternative", &text[first.range.clone()]);
                read.warn(first.range.clone(), title, help);
            }
        }
        None => {
            if let Some(first) = at_ends.iter().chain(&at_starts).find(in_line) {
                let title = format!("`{}` is read as terminals, not as a number", &text[first.range.clone()]);
                let help = format!("numbers of alternatives must count up; {help}");
                read.warn(first.range.clone(), title, help);
            }
        }
    }
    let dropped = BTreeSet::from_iter(labels.into_iter().flatten().flat_map(|label| label.range.clone()));
    for part in parts {
        part.words.retain(|word| word.kind != Kind::Margin && !dropped.contains(&word.range.start));
    }
}

/// Under `--compact`, each digit is a word.
const MAX_WORDS: usize = 6;

/// `(3)`, `[3]` or `③`, if `words` are just that.
fn label(words: &[Word], text: &str) -> Option<Label> {
    words.iter().all(|word| matches!(word.kind, Kind::Bare | Kind::Margin)).then_some(())?;
    let range = words.first()?.range.start..words.last()?.range.end;
    let written = &text[range.clone()];
    let digits = [('(', ')'), ('[', ']')].into_iter().find_map(|(a, b)| written.strip_prefix(a)?.strip_suffix(b));
    let number = match digits.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit())) {
        Some(digits) => digits.parse().ok()?,
        None => circled_number(written.parse().ok()?)?,
    };
    Some(Label { number, range, is_in_margin: words[0].kind == Kind::Margin })
}
