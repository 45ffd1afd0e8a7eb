//! Splits the right side of a rule into symbols, knowing the names of the rules.

use super::Options;
use super::class::class_length;
use super::lines::{Head, Line, bare_name};
use super::spelling::*;
use crate::notation::text::run;
use crate::notation::{TextRead, ceil_boundary, floor_boundary};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Bound, Range};

/// How far to look for the rest of a name that is not declared, or for prose, so that splitting stays linear.
const MAX_WORD_BYTES: usize = 256;
/// Up to this length, compact text matches the name of a rule however its primes are spelled.
const MAX_COMPACT_NAME_BYTES: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Rule,
    /// A terminal or a piece of EBNF, without quotes.
    Bare,
    /// Surely a terminal: it has quotes, or was declared.
    Quoted,
    Empty,
    Bar,
    Arrow,
    Prec,
    Prefer,
    /// `(1)` in the right margin.
    Margin,
    /// `[a-z]`, in EBNF.
    Class,
}

#[derive(Clone, Debug)]
pub struct Word {
    pub kind: Kind,
    pub text: String,
    pub range: Range<usize>,
}

impl Word {
    pub fn is_bare(&self, text: &str) -> bool {
        self.kind == Kind::Bare && self.text == text
    }

    pub fn is_symbol(&self) -> bool {
        matches!(self.kind, Kind::Rule | Kind::Bare | Kind::Quoted)
    }
}

/// All but the names after `%prec`.
pub fn without_levels(words: &[Word]) -> impl Iterator<Item = &Word> {
    let names_level = |index: usize| index > 0 && words[index - 1].kind == Kind::Prec;
    words.iter().enumerate().filter(move |&(index, _)| !names_level(index)).map(|(_, word)| word)
}

pub struct Splitter<'a> {
    pub text: &'a str,
    pub options: &'a Options,
    pub heads: &'a BTreeMap<String, Head>,
    pub has_angles: bool,
    /// The words that the options and `%token` lines declare.
    pub terminals: BTreeSet<&'a str>,
    /// The arrows that rules are written with. Any other is a terminal, as in `T ::= T -> T`.
    pub arrows: BTreeSet<&'static str>,
}

impl Splitter<'_> {
    /// The words of these bytes of the text, up to a comment.
    pub fn split(&self, line: Range<usize>, read: &mut TextRead) -> Vec<Word> {
        let mut words: Vec<Word> = Vec::new();
        let mut at = line.start;
        loop {
            at += run(&self.text[at..line.end], is_space);
            let rest = &self.text[at..line.end];
            let is_number = words
                .last()
                .filter(|last| last.kind != Kind::Bar)
                .is_some_and(|last| at > last.range.end + 1 || self.text[..at].ends_with('\t'))
                && is_number_in_margin(rest);
            if is_number {
                words.push(Word { kind: Kind::Margin, text: rest.to_owned(), range: at..line.end });
            }
            if rest.is_empty() || is_number || self.is_comment(at..line.end, words.last(), read) {
                return words;
            }
            match self.word(rest) {
                Ok((kind, len, text)) => {
                    words.push(Word { kind, text, range: at..at + len });
                    at += len;
                }
                Err((title, help)) => {
                    read.error(at..at + rest.chars().next().map_or(0, char::len_utf8), title, help);
                    return words;
                }
            }
        }
    }

    fn word(&self, rest: &str) -> Result<(Kind, usize, String), (String, &'static str)> {
        let plain = |kind, len: usize| Ok((kind, len, rest[..len].to_owned()));
        let first = rest.chars().next().unwrap_or(' ');
        if let Some(len) = self.declared_terminal(rest) {
            return plain(Kind::Quoted, len);
        }
        if let Some(arrow) = arrow(rest, false) {
            return plain(if self.arrows.contains(arrow) { Kind::Arrow } else { Kind::Bare }, arrow.len());
        }
        for (directive, kind) in [("%prefer", Kind::Prefer), ("%prec", Kind::Prec), ("%empty", Kind::Empty)] {
            if rest.strip_prefix(directive).is_some_and(|after| !after.starts_with(is_letter)) {
                return plain(kind, directive.len());
            }
        }
        if is_quote(first) {
            let help = "a prime follows its name without a space; a quote as a terminal is written \"'\"";
            let (len, text) =
                quoted(rest).ok_or(("unterminated quote: it is not closed on its line".to_owned(), help))?;
            return Ok((if text.is_empty() { Kind::Empty } else { Kind::Quoted }, len, text));
        }
        if let Some((len, name)) = angle_name(rest) {
            match self.heads.contains_key(&name) {
                true if self.has_angles => return Ok((Kind::Rule, len, name)),
                // As in `T -> id<T>`.
                true => {}
                false if self.has_angles || !self.options.compact => return Ok((Kind::Bare, len, format!("<{name}>"))),
                false => {}
            }
        }
        if first.is_control() || first == '\u{fffd}' {
            let title = format!("the character U+{:04X} is not allowed in a grammar", u32::from(first));
            return Err((title, "the file may be damaged, or not text; save it as UTF-8"));
        }
        if rest.starts_with("||") || rest.starts_with("$$") {
            return plain(Kind::Bare, 2);
        }
        if let Some(len) = self.options.bar(rest) {
            return plain(Kind::Bar, len);
        }
        if let Some(len) = class_length(rest).filter(|&len| self.options.ebnf && !self.is_bare_rule(&rest[1..len - 1]))
        {
            return plain(Kind::Class, len);
        }
        let len = match is_letter(first) {
            true if self.options.compact => self.compact_name(rest),
            true => self.name(rest),
            false => self.punctuation(rest),
        };
        let text = plain_primes(&rest[..len]);
        let kind = match () {
            () if self.is_bare_rule(&text) => Kind::Rule,
            () if is_empty_word(&text) => Kind::Empty,
            () => Kind::Bare,
        };
        Ok((kind, len, text))
    }

    fn is_bare_rule(&self, name: &str) -> bool {
        self.heads.get(&plain_primes(name)).is_some_and(|head| !head.angled)
    }

    fn declared_terminal(&self, rest: &str) -> Option<usize> {
        let ends_here = |word: &str| {
            self.options.compact || !word.ends_with(is_letter) || !rest[word.len()..].starts_with(is_letter)
        };
        longest_prefix(rest, |text| self.terminals.range::<str, _>(up_to(text)).next_back().copied(), ends_here)
    }

    /// The name of a rule at the start of `rest`, if it is longer than `bytes`.
    fn long_rule_name(&self, rest: &str, bytes: usize) -> Option<usize> {
        let fits = |name: &str| {
            self.is_bare_rule(name) && (self.options.compact || !rest[name.len()..].starts_with(is_letter))
        };
        let last_up_to = |text: &str| Some(self.heads.range::<str, _>(up_to(text)).next_back()?.0.as_str());
        longest_prefix(rest, last_up_to, fits).filter(|&len| len > bytes).map(|len| self.with_primes(rest, len))
    }

    fn name(&self, rest: &str) -> usize {
        if let Some(len) = self.long_rule_name(rest, MAX_WORD_BYTES) {
            return len;
        }
        let first_part = run(rest, is_letter);
        let near = &rest[..floor_boundary(rest, first_part + MAX_WORD_BYTES)];
        let whole = bare_name(near).unwrap_or(first_part);
        if self.is_bare_rule(&rest[..whole]) {
            return whole;
        }
        // `string-literal` is one terminal, but `E-T` and `a-b` are three symbols.
        let joined = rest[..whole].trim_end_matches(is_prime);
        let is_one = self.is_bare_rule(joined)
            || joined.split('-').all(|part| part.chars().count() > 1 && !self.is_bare_rule(part));
        self.with_primes(rest, if is_one { joined.len() } else { first_part })
    }

    /// The longest name of a rule, or else one letter, with its subscript.
    fn compact_name(&self, rest: &str) -> usize {
        if let Some(word) = rest.get(.."epsilon".len()).filter(|word| is_empty_word(word)) {
            return word.len();
        }
        if let Some(len) = self.long_rule_name(rest, MAX_COMPACT_NAME_BYTES) {
            return len;
        }
        let near = &rest[..floor_boundary(rest, MAX_COMPACT_NAME_BYTES)];
        let ends = near.char_indices().map(|(at, c)| at + c.len_utf8());
        let longest = ends.rev().find(|&end| self.is_bare_rule(&rest[..end]));
        let len = longest.unwrap_or_else(|| ceil_boundary(rest, 1));
        self.with_primes(rest, len + marks(&rest[len..]))
    }

    /// Adds the primes after a name, but not the quote in `E'+'T`.
    fn with_primes(&self, rest: &str, len: usize) -> usize {
        let end = len + run(&rest[len..], is_prime);
        if end == len || self.is_bare_rule(&rest[..end]) {
            return end;
        }
        let last = floor_boundary(rest, end - 1);
        let opens_quote = quoted(&rest[last..]).is_some_and(|(_, text)| !text.is_empty() && !text.contains(is_space));
        if opens_quote { last } else { end }
    }

    fn punctuation(&self, rest: &str) -> usize {
        let alone = |c: char| stands_alone(c) || (self.options.ebnf && "*+?".contains(c));
        let first = ceil_boundary(rest, 1);
        if self.options.compact || rest.starts_with(alone) {
            return first;
        }
        let ends = |at: usize, c: char| {
            alone(c)
                || !c.is_ascii_punctuation()
                || is_letter(c)
                || self.options.bar(&rest[at..]).is_some()
                || is_quote(c)
                || angle_name(&rest[at..]).is_some()
        };
        rest.char_indices().skip(1).find(|&(at, c)| ends(at, c)).map_or(rest.len(), |(at, _)| at)
    }

    /// `#` and `//` are also terminals, as in `S -> A # B`, so what follows them decides.
    fn is_comment(&self, rest: Range<usize>, previous: Option<&Word>, read: &mut TextRead) -> bool {
        let (before, text) = (&self.text[..rest.start], &self.text[rest.clone()]);
        let Some(mark) = ["#", "//"].into_iter().find(|mark| text.starts_with(mark)) else { return false };
        if self.declared_terminal(text).is_some() {
            return false;
        }
        let after = &text[mark.len()..floor_boundary(text, MAX_WORD_BYTES)];
        let names = || after.split(|c| !is_letter(c) && !is_prime(c)).filter(|name| !name.is_empty());
        let is_rule = |name: &str| self.heads.contains_key(&plain_primes(name));
        let is_prose = |name: &&str| name.chars().filter(|c| c.is_alphabetic()).count() > 1 && !is_rule(name);
        let prose = names().filter(is_prose).count();
        let range = rest.start..rest.start + mark.len();
        let help = format!("write the terminal as '{mark}', or put the comment on a line of its own");
        if mark == "//" {
            if prose == 0 && names().any(is_rule) {
                read.error(range, "`//` may be a terminal here, or start a comment", help);
            }
            return true;
        }
        let set_apart = before.ends_with("  ") || before.ends_with('\t');
        if prose == 0 || !before.ends_with(is_space) || after.trim_start().starts_with(is_bar) {
            if set_apart && !after.trim().is_empty() {
                read.warn(range, "`#` is read as a terminal here", help);
            }
            return false;
        }
        let after_symbol = previous.is_some_and(|word| word.kind != Kind::Bar);
        if !set_apart && (!after_symbol || prose == 1 || after.contains(is_bar) || !after.starts_with(is_space)) {
            read.warn(range, "`#` is read as the start of a comment here", help);
        }
        true
    }
}

fn up_to(text: &str) -> (Bound<&str>, Bound<&str>) {
    (Bound::Unbounded, Bound::Included(text))
}

/// The length of the longest word of a sorted set that `text` starts with and that `fits`.
/// `last_up_to` gives the last word that does not sort after its argument.
fn longest_prefix<'w>(
    mut text: &str,
    last_up_to: impl Fn(&str) -> Option<&'w str>,
    fits: impl Fn(&str) -> bool,
) -> Option<usize> {
    // No word that `text` starts with is longer than what `text` shares with the word before it in order.
    while let Some(word) = last_up_to(text).filter(|word| !word.is_empty()) {
        let shared = shared_len(word.as_bytes(), text.as_bytes());
        if shared == word.len() && fits(word) {
            return Some(shared);
        }
        text = &text[..floor_boundary(text, shared.min(word.len() - 1))];
    }
    None
}

/// Compares whole blocks first, because a very long word can nearly match at many places.
fn shared_len(a: &[u8], b: &[u8]) -> usize {
    const BLOCK: usize = 1024;
    let start = BLOCK * a.chunks_exact(BLOCK).zip(b.chunks_exact(BLOCK)).take_while(|(a, b)| a == b).count();
    start + a[start..].iter().zip(&b[start..]).take_while(|(a, b)| a == b).count()
}

/// `(1)` at the end of a line, as equations are numbered.
fn is_number_in_margin(rest: &str) -> bool {
    let inside = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inside.is_some_and(|number| !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()))
}

/// One arrow and all that follows it. A rule may be given in several.
pub struct Part<'a> {
    pub head: &'a Head,
    /// Its first line.
    pub line: &'a Line,
    pub words: Vec<Word>,
}

impl Part<'_> {
    /// Its words, split at every bar, even one inside brackets.
    pub fn alternatives(&self) -> impl Iterator<Item = &[Word]> {
        self.words.split(|word| word.kind == Kind::Bar)
    }
}

pub fn all_words<'a>(parts: &'a [Part]) -> impl Iterator<Item = &'a Word> {
    parts.iter().flat_map(|part| &part.words)
}

#[cfg(test)]
mod tests {
    use crate::notation::textbook::read;
    use crate::notation::textbook::tests::{options, plain};

    #[test]
    fn a_terminal_or_a_name_of_any_length_is_one_symbol() {
        let symbols = |flags: &str, text: String| {
            let read = read(&text, &options(flags));
            assert_eq!(read.diagnostics, []);
            read.surface.unwrap().rules[0].alternatives[0].terms.len()
        };
        for count in [20, 86, 128, 129, 3000] {
            let (terminal, name) = ("é+".repeat(count), "x-".repeat(count) + "y");
            assert_eq!(symbols(&terminal, format!("S -> {terminal} a")), 2);
            assert_eq!(symbols("", format!("%token {terminal}\nS -> {terminal} a")), 2);
            assert_eq!(symbols(&format!("--compact {terminal}"), format!("S->{terminal}é+")), 3);
            assert_eq!(symbols("", format!("S -> '{terminal}' a")), 2);
            assert_eq!(symbols("", format!("S -> {name} a\n{name} -> b")), 2);
            assert_eq!(symbols("--compact", format!("S->{name}a\n{name}->b")), 2);
        }
    }

    #[test]
    fn symbols_are_split_where_a_reader_would_split_them() {
        let cases = [
            ("", "L → L,S | S\nS -> a", "L -> L , S | S; S -> a"),
            ("", "E -> Prefix (E) | E-E | E'+'E\nPrefix -> f", "E -> Prefix ( E ) | E - E | E + E; Prefix -> f"),
            (
                "",
                "<stmt list> ::= <if>;<stmt  list> | ε\n<if> ::= if a < b",
                "<stmt list> -> <if> ; <stmt list> | ε; <if> -> if a < b",
            ),
            ("", "stmt-list -> id := id stmt-list | a<=b", "stmt-list -> id := id stmt-list | a <= b"),
            ("", "T -> id<T> | id", "T -> id < T > | id"),
            ("", "T ::= T -> T | T || T | int", "T -> T '->' T | T '||' T | int"),
            ("", "S → A C $\nA -> a\nC -> c", "S -> A C; A -> a; C -> c"),
            ("", "S -> A # A | #\nA -> '$' | 'A'", "S -> A '#' A | '#'; A -> '$' | 'A'"),
            ("", "E -> E / T | T\nT -> NUM", "E -> E / T | T; T -> NUM"),
            (
                "",
                "%left + -\n%right NEG\nE -> E + E | E - E | - E %prec NEG | a %prefer",
                "%left + -; %right NEG; E -> E + E | E - E | - E %prec NEG | a %prefer",
            ),
            (
                "--compact",
                "%token id, int in  // the names\nS->idS|intinid|ix|i,d",
                "S -> id S | int in id | i x | i , d",
            ),
            ("", "S -> a-b a-be ID 'x' | ε\n%token a-b ID 'x'", "S -> 'a-b' a - be ID x | ε"),
            ("--compact", "S->aα₁A₂|b_1b^c\nA₂->x¹", "S -> a α₁ A₂ | b_1 b ^ c; A₂ -> x¹"),
            ("--compact", "S->aS(9)|b(10)", "S -> a S | b"),
            ("", "S -> f ( 1 ) | g ( 2 ) | '; S -> a'", "S -> f ( 1 ) | g ( 2 ) | '; S -> a'"),
            ("", "S = id = E ; id = E\nE = n", "S -> id = E ; id = E; E -> n"),
            ("--or=/", "S -> a+/b '/' c // note\n / d | e f", "S -> a + | b / c | d | e f"),
            ("--or=or", "S -> order or x", "S -> order | x"),
            ("--ebnf", "D -> '1'...'3' | \"a\" .. \"b\" | 'x'-'z'", "D -> 1 | 2 | 3 | a | b | x | y | z"),
            ("--ebnf", "D -> [0-2_a-b]+ x 'c' … 'd'", "D -> ( 0 | 1 | 2 | _ | a | b )+ x ( c | d )"),
            ("--ebnf", "D -> 0 | 1 | ... | 4 | a..d", "D -> 0 | 1 | 2 | 3 | 4 | a | b | c | d"),
            (
                "--ebnf",
                "S -> a - b [else-part] [a-B]\nelse-part -> x\nB -> y",
                "S -> a - b [ else-part ] [ a - B ]; else-part -> x; B -> y",
            ),
            ("--ebnf", "a = \"x\", b; b = \"y\";", "a -> x b; b -> y"),
            ("--ebnf", "D -> [+-]? [01]+ | 'a'..='b'", "D -> [ '+' | - ] ( 0 | 1 )+ | a | b"),
            ("", "a:\n  b\n  | c\n  ;", "a -> b | c"),
            ("--ebnf", "S -> '*'+ ';'", "S -> '*'+ ';'"),
            ("--compact", "S->aSb|A1S'|01\nS'->epsilon\nA1->a", "S -> a S b | A1 S' | 0 1; S' -> ε; A1 -> a"),
            (
                "--ebnf",
                "E -> T { (+|-) T } [ ! ]\nT -> a* b+ | T * a | '(' E? ')'",
                "E -> T { ( '+' | - ) T } [ ! ]; T -> a* b+ | T '*' a | '(' E? ')'",
            ),
            (
                "--ebnf",
                "list = \"[\", [ item ],\n   \"]\"; (* a list *)\nitem = \"x\";",
                "list -> '[' [ item ] ']'; item -> x",
            ),
        ];
        for (flags, text, expected) in cases {
            assert_eq!(plain(flags, text), expected);
        }
    }
}
