//! The first pass: what kind of line each one is, and the names of the rules.

use super::Options;
use super::spelling::{
    angle_name, arrow, circled_number, is_letter, is_line_break, is_prime, is_quote, is_space, plain_primes, quoted,
};
use crate::notation::TextRead;
use crate::notation::text::run;
use std::ops::Range;

pub struct Line {
    pub kind: LineKind,
    /// All of it, without the space around it.
    pub range: Range<usize>,
    /// What follows the arrow or the directive; or the rest of the line from its bar.
    pub body: Range<usize>,
    /// Whether it is one of several rules on a line. The marks between those are in no body.
    pub is_shared: bool,
}

pub enum LineKind {
    Rule {
        head: Head,
        arrow: &'static str,
    },
    /// An arrow with nothing before it.
    Arrow,
    Bar,
    Directive(String),
    /// The rest of an unfinished line, or a mistake.
    Other {
        indented: bool,
    },
}

#[derive(Clone)]
pub struct Head {
    pub name: String,
    pub angled: bool,
    pub range: Range<usize>,
}

/// Replaces `/* … */`, and in EBNF `(* … *)`, by as many spaces.
pub fn blank_block_comments(text: &str, options: &Options, read: &mut TextRead) -> String {
    let mut result = String::with_capacity(text.len());
    let (mut at, mut previous, mut in_line_comment, mut starts_line) = (0, '\n', false, true);
    let last_closing = text.rfind("*)");
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let free = is_space(previous) && !in_line_comment;
        let closing = match rest.as_bytes() {
            [b'/', b'*', ..] if free => Some("*/"),
            [b'(', b'*', next, ..] if free && options.ebnf && *next != b'|' && last_closing > Some(at) => Some("*)"),
            _ => None,
        };
        if let Some(closing) = closing {
            let Some(len) = rest[2..].find(closing).map(|inside| inside + 4) else {
                read.error(at..at + 2, "unterminated block comment", "if it is a terminal, put it in quotes");
                return result;
            };
            result.extend(
                rest[..len].bytes().map(|byte| if matches!(byte, b'\n' | b'\r') { char::from(byte) } else { ' ' }),
            );
            at += len;
            continue;
        }
        in_line_comment |= (starts_line && starts_comment(rest)) || (is_space(previous) && rest.starts_with("//"));
        in_line_comment &= !is_line_break(c);
        starts_line = is_line_break(c) || (starts_line && is_space(c));
        result.push(c);
        (at, previous) = (at + c.len_utf8(), c);
    }
    result
}

/// The lines that are not comments, each with its kind. Several rules on a line become a line each.
pub fn split(text: &str, options: &Options) -> Vec<Line> {
    let lines = classify_all(text, options, false);
    let has_rule = |lines: &[Line]| lines.iter().any(|line| matches!(line.kind, LineKind::Rule { .. }));
    if has_rule(&lines) || lines.iter().any(|line| first_arrow(&text[line.range.clone()]).is_some() && !options.ebnf) {
        return lines;
    }
    classify_all(text, options, true)
}

/// The offset of the first arrow in `line`. `=` and `:` do not count.
pub fn first_arrow(line: &str) -> Option<usize> {
    line.char_indices().map(|(at, _)| at).find(|&at| arrow(&line[at..], false).is_some())
}

fn classify_all(text: &str, options: &Options, weak: bool) -> Vec<Line> {
    let (mut lines, mut start, mut last_indent) = (Vec::<Line>::new(), 0, 0);
    for whole in text.split_inclusive(is_line_break) {
        let indent = run(whole, is_space);
        let line = whole.trim_matches(is_space);
        if !is_comment(line) {
            let range = start + indent..start + indent + line.len();
            let (mut kind, body) =
                classify(line, range.start, options, weak).unwrap_or((LineKind::Other { indented: indent > 0 }, 0));
            // The name may have a line of its own, before that of the arrow.
            if let (LineKind::Arrow, Some(arrow)) = (&kind, arrow(line, weak))
                && (last_indent == 0 || last_indent < indent)
                && let Some(last @ Line { kind: LineKind::Other { .. }, .. }) = lines.last()
                && let Some(head) = lone_head(&text[last.range.clone()], last.range.start)
            {
                kind = LineKind::Rule { head, arrow };
                lines.pop();
            }
            let line = Line { kind, body: range.start + body..range.end, range, is_shared: false };
            push_rules(&mut lines, line, text, options, weak);
            last_indent = indent;
        }
        start += whole.len();
    }
    lines
}

/// The name that is all of `line`, but for a label.
fn lone_head(line: &str, offset: usize) -> Option<Head> {
    let starts = label(line).map(|len| len + run(&line[len..], is_space)).into_iter().chain([0]);
    starts.filter_map(|start| head(&line[start..], offset + start)).find(|head| head.range.end == offset + line.len())
}

/// Pushes each rule of a line such as `S → A b ; A → a`.
fn push_rules(lines: &mut Vec<Line>, mut line: Line, text: &str, options: &Options, weak: bool) {
    let (mut at, end, mut separator) = (line.body.start, line.range.end, None);
    while let (LineKind::Rule { arrow: own, .. }, Some(c)) = (&line.kind, text[at..end].chars().next()) {
        let (before, rest) = (&text[..at], &text[at..end]);
        if before.ends_with(is_space) && (rest.starts_with("//") || rest.starts_with("# ")) {
            break;
        }
        let opens_quote = is_quote(c) && !(is_prime(c) && before.ends_with(|c| is_letter(c) || is_prime(c)));
        let mark = at;
        at += if opens_quote { quoted(rest).map_or(rest.len(), |(len, _)| len) } else { c.len_utf8() };
        if c != ';' && (c != ',' || weak) {
            continue;
        }
        let start = at + run(&text[at..end], is_space);
        // `S = id = E ; id = E` is one rule.
        let starts_rule = |name: &str| !weak || options.ebnf || name.starts_with(char::is_uppercase);
        if let Some((LineKind::Rule { head, arrow }, body)) = classify(&text[start..end], start, options, weak)
            && arrow == *own
            && starts_rule(&head.name)
        {
            let next = Line {
                kind: LineKind::Rule { head, arrow },
                range: start..end,
                body: start + body..end,
                is_shared: true,
            };
            (line.range.end, line.body.end, line.is_shared) = (mark, mark, true);
            lines.push(std::mem::replace(&mut line, next));
            (at, separator) = (start + body, Some(c));
        }
    }
    if let Some(rest) = separator.and_then(|mark| text[line.body.start..at].trim_end().strip_suffix([mark, '.'])) {
        line.body.end = line.body.start + rest.len();
    }
    lines.push(line);
}

fn is_comment(line: &str) -> bool {
    ["", "%", "%%", "--"].contains(&line) || starts_comment(line)
}

fn starts_comment(line: &str) -> bool {
    ["#", "//", "% ", "-- ", "```"].iter().any(|mark| line.starts_with(mark))
}

/// The kind of a line, and where in it the body starts.
fn classify(line: &str, offset: usize, options: &Options, weak: bool) -> Option<(LineKind, usize)> {
    if let Some(rest) = line.strip_prefix('%').filter(|rest| rest.starts_with(is_letter)) {
        let len = run(rest, is_letter);
        return Some((LineKind::Directive(rest[..len].to_owned()), 1 + len));
    }
    // `1. S -> a` has a label, but in `a: b` and `1 -> a` what looks like one may be the name.
    let labelled =
        label(line).and_then(|len| classify_from(line, len + run(&line[len..], is_space), offset, options, weak));
    labelled.or_else(|| classify_from(line, 0, offset, options, weak))
}

fn classify_from(line: &str, start: usize, offset: usize, options: &Options, weak: bool) -> Option<(LineKind, usize)> {
    let rest = &line[start..];
    if options.bar(rest).is_some() {
        return Some((LineKind::Bar, start));
    }
    if let Some(arrow) = arrow(rest, weak) {
        return Some((LineKind::Arrow, start + arrow.len()));
    }
    let head = head(rest, offset + start)?;
    let after = start + head.range.len() + run(&rest[head.range.len()..], is_space);
    let arrow = arrow(&line[after..], weak)?;
    Some((LineKind::Rule { head, arrow }, after + arrow.len()))
}

/// The name that `text` starts with.
fn head(text: &str, offset: usize) -> Option<Head> {
    let (len, name, angled) = match angle_name(text) {
        Some((len, name)) => (len, name, true),
        None => bare_name(text).map(|len| (len, plain_primes(&text[..len]), false))?,
    };
    Some(Head { name, angled, range: offset..offset + len })
}

/// The length of a name such as `stmt-list` or `E'`.
pub fn bare_name(text: &str) -> Option<usize> {
    let mut len = run(text, is_letter);
    while len > 0 && text[len..].strip_prefix('-').is_some_and(|rest| rest.starts_with(is_letter)) {
        len += 1 + run(&text[len + 1..], is_letter);
    }
    (len > 0).then(|| len + run(&text[len..], is_prime))
}

/// The length of a bullet, or of a number such as `3`, `3.`, `(3)`, `[3]`, `b)` or `r3:`.
fn label(line: &str) -> Option<usize> {
    let first = line.chars().next()?;
    if "•◦▪▫‣·∙●○■□➢➤-–—*+\u{f0b7}\u{f0a7}".contains(first) && arrow(line, false).is_none()
    {
        let len = first.len_utf8() + run(&line[first.len_utf8()..], is_space);
        return Some(len + number(&line[len..]).unwrap_or(0));
    }
    number(line)
}

fn number(line: &str) -> Option<usize> {
    if let Some(circled) = line.chars().next().filter(|&c| circled_number(c).is_some()) {
        return Some(circled.len_utf8());
    }
    let opening = usize::from(line.starts_with(['(', '[']));
    let word = &line[opening..opening + run(&line[opening..], |c| c.is_ascii_alphanumeric())];
    let rest = &line[opening + word.len()..];
    let is_numeric = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    let ends_label = rest.starts_with([')', ']', '.', ':']) && !rest.starts_with("::=") && !rest.starts_with(":=");
    if ends_label && (is_numeric || (1..=4).contains(&word.len())) {
        // A word before `:` may be a rule's name, unless it has a number.
        let is_label = !rest.starts_with(':') || word.ends_with(|c: char| c.is_ascii_digit());
        return is_label.then_some(opening + word.len() + 1);
    }
    (is_numeric && opening == 0).then_some(word.len())
}

#[cfg(test)]
mod tests {
    use crate::notation::textbook::tests::plain;

    #[test]
    fn all_spellings_give_one_grammar() {
        let spellings = [
            "E → T E’\nE′ ⟶ + T E' | ϵ\nT ::= (E) | id",
            "E->T E'\nE'->+T E'|λ\nT->(E)|id",
            "E -> T E'\nE' -> + T E'\n   -> ∈\nT -> ( E )\n  | id",
            "E -> T E'\nE' -> '+' T E' |\n  €\nT -> \"(\" E “)” | ‘id’",
            "1 E → T E'\n2 E' → + T E'\n3 | epsilon\n4. T → ( E )\n5) → id",
            "(1) E -> T E'\n[2] E' -> + T E'\n• T -> ( E )\n- E' -> \nb) T -> id",
            "\u{feff}E\u{a0}->\u{a0}T E'\r\n\r\nE' -> + T E' | ε\rT -> ( E ) | id\r\n",
            "# Sums\nE -> T E'  # the start\n// it's a list\nE' -> + T E' | /* nothing\n */\nT -> ( E ) | id // a name",
            "E -> T E'   (1)\nE' -> + T E' | ε\t(2)\nT -> ( E ) | id  (3)",
            "E -> T E'(1)\nE' -> + T E' (2) | ε(3)\nT -> ( E ) (4) | id  (10)",
            "E -> [1] T E'\nE' -> [2] + T E' | [3] ε\nT -> [4] ( E ) | [5] id",
            "① E -> T E'\n② E' -> + T E' | ε\n③ T -> ( E ) | id",
            "E -> T E' ①\nE' -> + T E'② | ε ③\nT -> ( E ) ④ | id ⑤",
            "1) E -> T E'; E' -> + T E' | ε;T -> ( E ) | id;",
            "E → T E', E' → + T E' | ε  # or; E → x\nT → ( E ) | id",
            "E\n  -> T E'\n2. E'\n  -> + T E'\n  -> ε\nT\n-> ( E ) | id",
            "E : T E' ; E' : + T E' | ; T : ( E ) | id ;",
            "E = T E'\nE' = + T E' | ''\nT = ( E ) | id",
            "E : T E' ;\nE' : + T E' | %empty ;\nT : ( E )\n  | id\n  ;",
        ];
        for text in spellings {
            assert_eq!(plain("", text), "E -> T E'; E' -> + T E' | ε; T -> ( E ) | id", "{text}");
        }
        assert_eq!(
            plain("--compact id", "E->TE'\nE'->+TE'|ε\nT->(E)|id"),
            "E -> T E'; E' -> + T E' | ε; T -> ( E ) | id"
        );
    }
}
