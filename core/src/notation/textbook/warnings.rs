//! Signs that a grammar was meant another way than it is read. They only show in the grammar as a whole.

use super::class::class_length;
use super::lines::{Head, LineKind};
use super::ranges::{self, is_ellipsis};
use super::spelling::{in_quotes, is_letter, is_space, may_mean_empty, reads_back_bare};
use super::words::{Kind, Part, Splitter, Word, all_words, without_levels};
use crate::notation::TextRead;
use std::collections::{BTreeMap, BTreeSet};

pub fn check(parts: &[Part], splitter: &Splitter, read: &mut TextRead) {
    if splitter.options.compact {
        split_words(parts, splitter, read);
    } else if splitter.heads.values().all(is_one_letter) {
        compact(parts, splitter, read);
        joined_terminals(parts, splitter, read);
    }
    slash_for_bar(parts, read);
    if !read.failed() {
        letter_for_empty(parts, read);
        unread_ranges(parts, splitter, read);
        number_for_name(parts, splitter, read);
        missing_rules(parts, splitter, read);
        ebnf(parts, splitter, read);
    }
}

/// `S`, `E'` or `A1`.
fn is_one_letter(head: &Head) -> bool {
    !head.angled && head.name.trim_end_matches(|c: char| c == '\'' || c.is_numeric()).chars().count() <= 1
}

/// `aSb`, where `S` is a rule.
fn compact(parts: &[Part], splitter: &Splitter, read: &mut TextRead) {
    let is_rule = |c: char| {
        let letter = c.to_string();
        splitter.heads.range(letter.clone()..).next().is_some_and(|(name, _)| name.starts_with(&letter))
    };
    for words in parts.iter().flat_map(Part::alternatives) {
        for word in without_levels(words).filter(|word| word.kind == Kind::Bare) {
            let text = word.text.trim_end_matches('\'');
            let has_rule = text.contains(|c: char| c.is_uppercase() && is_rule(c));
            // `NUM` is a word, even beside a rule `N`.
            let is_capitals =
                !text.contains(char::is_lowercase) && text.contains(|c: char| c.is_uppercase() && !is_rule(c));
            if text.chars().count() < 2 || !text.chars().all(is_letter) || !has_rule || is_capitals {
                continue;
            }
            let help = format!(
                "pass `--compact` to read one letter as one symbol, or put spaces between the symbols; \
                 if it is one terminal, write {}",
                in_quotes(&word.text)
            );
            let is_spaced = splitter.text[words[0].range.start..words[words.len() - 1].range.end].contains(is_space);
            if is_spaced && text.split(|c: char| !c.is_lowercase()).any(|letters| letters.len() > 2) {
                read.warn(word.range.clone(), format!("`{}` is read as one terminal", word.text), help);
            } else {
                let title = format!("`{}` looks like several symbols with no spaces between them", word.text);
                return read.error(word.range.clone(), title, help);
            }
        }
    }
}

fn is_common_word(text: &str) -> bool {
    "id num int if then else while and or not true false eps".split(' ').any(|word| word == text)
}

/// `S -> a S b | ab`, where the word has no rule in it to give it away.
fn joined_terminals(parts: &[Part], splitter: &Splitter, read: &mut TextRead) {
    let bare = || all_words(parts).filter(|word| word.kind == Kind::Bare && word.text.chars().all(is_letter));
    let letters: BTreeSet<char> = bare().filter_map(|word| word.text.parse().ok()).chain("abc01".chars()).collect();
    let is_tight = |part: &Part| part.words.windows(2).all(|pair| pair[0].range.end == pair[1].range.start);
    let has_no_spaces = parts.iter().all(is_tight)
        && !splitter.text[parts[0].head.range.end..parts[0].line.body.start].contains(is_space);
    let is_joined = |text: &str| {
        (has_no_spaces && !text.contains(char::is_uppercase)) || text.chars().all(|c| letters.contains(&c))
    };
    if let Some(word) =
        bare().find(|word| word.text.chars().count() > 1 && !is_common_word(&word.text) && is_joined(&word.text))
    {
        let help = format!(
            "pass `--compact` to read one letter as one symbol; if it is one terminal, write {}",
            in_quotes(&word.text)
        );
        read.warn(word.range.clone(), format!("`{}` is read as one terminal", word.text), help);
    }
}

/// `id` under `--compact`.
fn split_words(parts: &[Part], splitter: &Splitter, read: &mut TextRead) {
    let is_small = |word: &Word| word.kind == Kind::Bare && word.text.chars().all(char::is_lowercase);
    for part in parts {
        for letters in part.words.chunk_by(|a, b| is_small(a) && is_small(b) && a.range.end == b.range.start) {
            let range = letters[0].range.start..letters[letters.len() - 1].range.end;
            let text = &splitter.text[range.clone()];
            if letters.len() > 1 && is_common_word(text) {
                let title = format!("`{text}` is read as {} terminals, one for each letter", letters.len());
                read.warn(range, title, format!("if it is one terminal, pass `--terminals {text}`"));
            }
        }
    }
}

/// `S -> a S / b`.
fn slash_for_bar(parts: &[Part], read: &mut TextRead) {
    let has_bar = all_words(parts).any(|word| word.kind == Kind::Bar);
    let mut part_counts = BTreeMap::new();
    for part in parts {
        *part_counts.entry(&part.head.name).or_insert(0) += 1;
    }
    let help = "separate alternatives with `|`, or pass `--or /`; if it is a terminal, write '/'";
    for part in parts {
        let is_only_part = part_counts[&part.head.name] == 1;
        let is_only_alternative = is_only_part && part.alternatives().count() == 1;
        for words in part.alternatives() {
            let Some(slash) = words.iter().skip(1).find(|word| word.is_bare("/")) else { continue };
            let never_ends =
                is_only_alternative && words.iter().any(|word| word.kind == Kind::Rule && word.text == part.head.name);
            if never_ends || words.iter().any(|word| word.kind == Kind::Empty) {
                return read.error(slash.range.clone(), "`/` seems to mean \"or\" here", help);
            }
            if is_only_alternative && !has_bar {
                read.warn(slash.range.clone(), "`/` is read as a terminal, not as \"or\"", help);
            }
        }
    }
}

/// `A -> a A | e`.
fn letter_for_empty(parts: &[Part], read: &mut TextRead) {
    if all_words(parts).any(|word| word.kind == Kind::Empty) {
        return;
    }
    for words in parts.iter().flat_map(Part::alternatives) {
        if let [Word { kind: Kind::Bare, text, range }] = words
            && may_mean_empty(text)
        {
            let help = format!("for the empty string write `ε` or `epsilon`; for the terminal, '{text}'");
            read.warn(range.clone(), format!("`{text}` is read as a terminal, not as ε"), help);
        }
    }
}

/// `D -> 0 | 1 | ... | 9` without `--ebnf`, or dots that make no range.
fn unread_ranges(parts: &[Part], splitter: &Splitter, read: &mut TextRead) {
    let help = match splitter.options.ebnf {
        true => "a range is between two characters, as in `'a' ... 'z'`; for a terminal, use quotes",
        false => "pass `--ebnf` to read ranges, or write out each alternative; for a terminal, use quotes",
    };
    let mut warn = |word: &Word| {
        read.warn(word.range.clone(), format!("`{}` is read as a terminal, not as part of a range", word.text), help);
    };
    for part in parts {
        for (index, word) in part.words.iter().enumerate() {
            let is_class = word.is_bare("[") && class_length(&splitter.text[word.range.start..]).is_some();
            let is_middle = index > 0 && ranges::find(&part.words[index - 1..]).is_some_and(|found| found.words == 3);
            if !splitter.options.ebnf && (is_class || is_middle) {
                warn(word);
            }
        }
        for words in part.alternatives() {
            match words {
                [dots] if is_ellipsis(dots) => warn(dots),
                [from, dots, to] if is_ellipsis(dots) && from.text.len() == 1 && from.text < to.text => warn(dots),
                _ => {}
            }
        }
    }
}

/// `1 -> a`, where a right side has `1`.
fn number_for_name(parts: &[Part], splitter: &Splitter, read: &mut TextRead) {
    let bare = BTreeSet::from_iter(all_words(parts).filter(|word| word.kind == Kind::Bare).map(|word| &*word.text));
    for part in parts.iter().filter(|part| matches!(part.line.kind, LineKind::Arrow)) {
        let start = part.line.range.start;
        let before = &splitter.text[start..part.line.body.start];
        let number = before.trim_end_matches(|c: char| !c.is_ascii_digit() && !").:]".contains(c));
        if bare.contains(number) && number.bytes().all(|byte| byte.is_ascii_digit()) {
            let title = format!("`{number}` is read as the number of another alternative of `{}`", part.head.name);
            let help = format!("if it is the name of a rule, write `<{number}>` everywhere");
            read.warn(start..start + number.len(), title, help);
        }
    }
}

/// A terminal that is spelt like the rules.
fn missing_rules(parts: &[Part], splitter: &Splitter, read: &mut TextRead) {
    let capital_rules = splitter.heads.values().all(|head| !head.angled && head.name.starts_with(char::is_uppercase));
    for part in parts {
        for word in without_levels(&part.words).filter(|word| word.kind == Kind::Bare) {
            let text = &word.text;
            let is_capitalised = text.starts_with(char::is_uppercase) && !text.chars().skip(1).any(char::is_uppercase);
            let is_angled = text.starts_with('<') && text.contains(is_letter);
            if (capital_rules && is_capitalised) || is_angled || text.ends_with('\'') {
                let title = format!("`{text}` has no rule, so it is read as a terminal");
                read.warn(word.range.clone(), title, "give it a rule, or put it in quotes");
            }
        }
    }
}

/// `A -> "a" { "," "a" }` without `--ebnf`.
fn ebnf(parts: &[Part], splitter: &Splitter, read: &mut TextRead) {
    let is_mark_text = |text: &str| text.chars().all(|c| "()[]{}*+?".contains(c));
    let is_mark = |word: &&Word| word.kind == Kind::Bare && is_mark_text(&word.text);
    // A terminal that has to be quoted says nothing about the author's habit.
    let has_choice = |word: &&Word| !is_mark(word) && reads_back_bare(&word.text, false);
    let count = |kind| all_words(parts).filter(|word| word.kind == kind).filter(has_choice).count();
    if splitter.options.ebnf {
        // Those of other dialects: `a - b`, `a, b`, `#x20`, `3 * a` and `? any ?`.
        let is_stray = |word: &&Word| {
            word.is_bare("#") || (word.kind == Kind::Bare && has_choice(word) && !word.text.contains(is_letter))
        };
        let is_count = |word: &Word| word.kind == Kind::Bare && word.text.bytes().all(|byte| byte.is_ascii_digit());
        let misplaced = parts.iter().flat_map(Part::alternatives).filter_map(|words| {
            let times = words.windows(3).find(|three| is_count(&three[0]) && three[1].is_bare("*"));
            words.first().filter(|first| first.is_bare("?")).or(times.map(|three| &three[1]))
        });
        let quotes_most = splitter.terminals.is_empty() && count(Kind::Quoted) >= count(Kind::Bare).max(1);
        if let Some(word) = all_words(parts).filter(is_stray).chain(misplaced).next().filter(|_| quotes_most) {
            let help = format!("it is not an operator of this EBNF; for a terminal, write {}", in_quotes(&word.text));
            read.warn(word.range.clone(), format!("`{}` is read as a terminal", word.text), help);
        }
        return;
    }
    let mostly_quoted = splitter.terminals.is_empty()
        && (count(Kind::Quoted) > count(Kind::Bare)
            || all_words(parts).filter(|word| word.kind == Kind::Quoted && is_mark_text(&word.text)).count() > 1);
    let unbalanced = |words: &[Word]| {
        let times = |mark| words.iter().filter(|word| word.is_bare(mark)).count();
        words.len() > 1 && (times("(") != times(")") || times("[") != times("]") || times("{") != times("}"))
    };
    let suspect = parts
        .iter()
        .flat_map(Part::alternatives)
        .find(|words| (mostly_quoted || unbalanced(words)) && words.iter().any(|word| is_mark(&word)));
    if let Some(word) = suspect.and_then(|words| words.iter().find(is_mark)) {
        let help = format!("pass `--ebnf` if this is EBNF; for a terminal, write {}", in_quotes(&word.text));
        read.warn(word.range.clone(), format!("`{}` is read as a terminal", word.text), help);
    }
}

#[cfg(test)]
mod tests {
    use crate::notation::TermKind;
    use crate::notation::textbook::read;
    use crate::notation::textbook::tests::options;

    #[test]
    fn what_is_unclear_gets_a_message_at_its_place() {
        // The flags, the text, whether it is an error, what is underlined, and a part of the message.
        let cases = [
            ("", "S->aSb|ε", true, "aSb", "--compact"),
            ("", "S -> AB\nA -> a\nB -> b", true, "AB", "--compact"),
            ("", "E -> TE'\nE' -> x\nT -> y", true, "TE'", "--compact"),
            ("", "S -> a S b / ε", true, "/", "\"or\""),
            ("", "S -> a S / b", true, "/", "\"or\""),
            ("", "S->ac|db", false, "ac", "--compact"),
            ("", "S -> x S y | xy", false, "xy", "--compact"),
            ("", "E -> E + T / T\nT -> a | b", true, "/", "\"or\""),
            ("", "D -> 0 | ... | 9", false, "...", "range"),
            ("", "E -> - E %prec NEG | a", false, "NEG", "no precedence level"),
            ("", "S -> a / b", false, "/", "\"or\""),
            ("", "S -> a S | e", false, "e", "not as ε"),
            ("", "E -> λ x . E | x", true, "λ", "'λ'"),
            ("", "S -> A b", false, "A", "has no rule"),
            ("", "S -> a\nb c", true, "b c", "no arrow"),
            ("", "S -> a\na S -> b", true, "a S", "one name"),
            ("", "S -> A  A -> b", true, "->", "second arrow"),
            ("", "S -> f(1) | g", false, "(1)", "count up"),
            ("", "S -> (0) | (1)", false, "(0)", "read as terminals"),
            ("--ebnf", "a ::= #x20 | 'b'", false, "#", "not an operator"),
            ("--ebnf", "a ::= 3 * 'b' | 'c'", false, "*", "not an operator"),
            ("--ebnf", "a ::= ? any ? | 'c'", false, "?", "not an operator"),
            ("", "S -> f(2) | g(1)", false, "(2)", "count up"),
            ("", "S -> f(1) | g(2) | h", false, "(1)", "number of its alternative"),
            ("", "S -> a 1\n1 -> b", false, "1", "`<1>`"),
            ("", "D -> '0' .. '9'", false, "..", "--ebnf"),
            ("", "D -> [0-9]", false, "[", "--ebnf"),
            ("", "S -> A b ;\nA -> B ;\nB -> b", false, ";", "`B` does not end"),
            ("--ebnf", "S ::= A 'b' .\nA ::= B\nB ::= 'b' .", false, "B", "`A` lacks the `.`"),
            ("--ebnf", "S ::= 'a' 'b', 'c'", false, ",", "not an operator"),
            ("--ebnf", "D -> '9' .. '0'", true, "'9' .. '0'", "empty"),
            ("--ebnf", "D -> [^a-z]", true, "[^a-z]", "negated"),
            ("--ebnf", "D -> 'a' .. '語'", true, "'a' .. '語'", "more than 256"),
            ("", "S ->\n | a", true, "| a", "empty alternative"),
            ("", "S -> a $ b", true, "$", "end of input"),
            ("", "S -> a S $ | $", true, "$", "used inside"),
            ("", "S -> 'a", true, "'", "not closed"),
            ("", "S -> A ;\nA -> a ;", false, ";", "end of the rule"),
            ("", "S -> \"a\" { \",\" \"a\" }", false, "{", "--ebnf"),
            ("", "%lefty +\nS -> a", true, "%lefty +", "unknown directive"),
            ("", "%token a S\nS -> a", true, "S", "has a rule"),
            ("", "# nothing", true, "", "no rules"),
            ("--compact", "F->(F)|id", false, "id", "--terminals id"),
            ("--ebnf", "S -> ( a", true, "(", "has no `)`"),
            ("--ebnf", "E -> E+E | a", true, "+", "EBNF operator"),
        ];
        for (flags, text, is_error, underlined, message) in cases {
            let read = read(text, &options(flags));
            let first = read.diagnostics.first().unwrap_or_else(|| panic!("{text} gets no message"));
            assert_eq!((first.is_error(), &text[read.ranges[first.place].clone()]), (is_error, underlined), "{text}");
            assert!(
                first.message().contains(message) && read.surface.is_none() == is_error,
                "{text}: {}",
                first.message()
            );
        }
    }

    #[test]
    fn a_suggested_spelling_is_read_as_the_terminal() {
        for (text, terminal) in [("E -> TE'\nE' -> x\nT -> y", "TE'"), ("S -> aSb", "aSb"), ("%left S'\nS' -> a", "S'")]
        {
            let message = read(text, &options("")).diagnostics[0].message();
            let suggested = message.rsplit("write ").next().unwrap();
            let surface = read(&format!("Z -> {suggested}"), &options("")).surface.expect(&message);
            let [term] = &surface.rules[0].alternatives[0].terms[..] else { panic!("{message}") };
            assert!(
                matches!(&term.kind, TermKind::Literal(literal) if literal.bytes == terminal.as_bytes()),
                "{message}"
            );
        }
    }
}
