//! Classes of characters in EBNF, such as `[a-z_]`.

use std::ops::RangeInclusive;

const MAX_CLASS_BYTES: usize = 128;

/// The length of the class, such as `[a-z_]`, that `text` starts with. An optional part looks the same, so a class has
/// a range and no word in it, or else an operator after it.
pub fn class_length(text: &str) -> Option<usize> {
    let length = text.strip_prefix('[')?.bytes().take(MAX_CLASS_BYTES).position(|byte| byte == b']')? + 2;
    let inside = &text[1..length - 1];
    let is_plain = !inside.contains(|c: char| c.is_whitespace() || "[|\"\\".contains(c));
    let ranges = class(inside).filter(|_| is_plain)?;
    let is_letter = |range: &RangeInclusive<char>| range.start() == range.end() && range.start().is_lowercase();
    let has_range = ranges.iter().any(|range| range.start() < range.end());
    let has_word = ranges.windows(2).any(|pair| pair.iter().all(is_letter));
    let has_operator = ranges.len() > 1 && text[length..].starts_with(['+', '*', '?']);
    ((has_range && !has_word) || has_operator).then_some(length)
}

/// `None` for a name with a hyphen, such as `if-else`.
pub fn class(inside: &str) -> Option<Vec<RangeInclusive<char>>> {
    let (characters, mut ranges) = (Vec::from_iter(inside.chars()), Vec::new());
    let mut rest = &characters[..];
    loop {
        rest = match *rest {
            [from, '-', to, ..] => {
                ranges.push(are_alike(from, to).then_some(from..=to)?);
                &rest[3..]
            }
            [single, ..] => {
                ranges.push(single..=single);
                &rest[1..]
            }
            [] => return Some(ranges),
        };
    }
}

/// Whether both are digits, or letters of one case, in order.
pub fn are_alike(from: char, to: char) -> bool {
    from < to && [char::is_numeric, char::is_lowercase, char::is_uppercase].iter().any(|is| is(from) && is(to))
}
