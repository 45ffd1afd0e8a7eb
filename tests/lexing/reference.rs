//! Random sets of tokens, and a slow lexer for them that shares nothing with the real one.
//!
//! It matches by partial derivatives (Antimirov, "Partial derivatives of regular expressions", 1996).

use crate::rng::Rng;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// Every way in which the classes below can treat a character has a member here.
pub const ALPHABET: &[char] = &[
    'a', 'b', 'k', 'z', 'A', 'B', 'K', 'Z', '0', '1', '9', '_', '-', '*', '"', '\\', ' ', '\t', '\n', '\0', '~', 'é',
    'É', '\u{212a}', '€', '\u{a0}', '😀',
];

/// Under `#[bytes]` a pattern takes bytes, so only ASCII stands for itself.
fn alphabet(bytes: bool) -> &'static [char] {
    if bytes { &ALPHABET[..ALPHABET.partition_point(char::is_ascii)] } else { ALPHABET }
}

type Class = (&'static str, fn(char) -> bool);

/// The last [`UNICODE_CLASSES`] need more than ASCII.
const CLASSES: &[Class] = &[
    ("[a-z]", |c| c.is_ascii_lowercase()),
    ("[a-zA-Z_]", |c| c.is_ascii_alphabetic() || c == '_'),
    ("[a-zA-Z0-9_]", |c| c.is_ascii_alphanumeric() || c == '_'),
    ("[0-9]", |c| c.is_ascii_digit()),
    ("[1-9]", |c| matches!(c, '1'..='9')),
    ("[ab]", |c| matches!(c, 'a' | 'b')),
    (r"[ \t\n]", |c| matches!(c, ' ' | '\t' | '\n')),
    (r#"[^"\\\x00-\x1F]"#, |c| !matches!(c, '"' | '\\' | '\0'..='\x1f')),
    ("[^*]", |c| c != '*'),
    ("[^a-z0-9]", |c| !c.is_ascii_lowercase() && !c.is_ascii_digit()),
    (r"[\x00-\x7F&&[^\-]]", |c| c.is_ascii() && c != '-'),
    (r#"[ak0*"~\x00]"#, |c| "ak0*\"~\0".contains(c)),
    (".", |c| c != '\n'),
    (r"\p{L}", char::is_alphabetic),
    (r"\s", char::is_whitespace),
];
const UNICODE_CLASSES: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Regex {
    Char(char),
    /// In any letter case.
    Folded(char),
    Class(usize),
    Sequence(Vec<Regex>),
    Either(Vec<Regex>),
    Optional(Box<Regex>),
    Star(Box<Regex>),
}

/// The ways in which a match can go on, each a stack of what is left.
type Rests = BTreeSet<Vec<Regex>>;

impl Regex {
    /// It never matches the empty text.
    fn random(rng: &mut Rng, depth: usize, bytes: bool) -> Regex {
        let inner = |rng: &mut Rng| Regex::random(rng, depth - 1, bytes);
        match rng.below(if depth == 0 { 2 } else { 9 }) {
            0 => Regex::Char(random_char(rng, bytes)),
            1 => Regex::Class(rng.below(CLASSES.len() - if bytes { UNICODE_CLASSES } else { 0 })),
            2 => Regex::Sequence(vec![inner(rng), inner(rng)]),
            3 => Regex::Either(vec![inner(rng), inner(rng)]),
            4 => Regex::Sequence(vec![inner(rng), Regex::Optional(inner(rng).into())]),
            5 | 6 => Regex::Sequence(vec![inner(rng), Regex::Star(inner(rng).into())]),
            7 => Regex::Sequence(vec![inner(rng), Regex::Star(inner(rng).into()), inner(rng)]),
            _ => Regex::Sequence((0..2 + rng.below(3)).map(|_| Regex::Char(random_char(rng, bytes))).collect()),
        }
    }

    fn plus(class: usize) -> Regex {
        Regex::Sequence(vec![Regex::Class(class), Regex::Star(Regex::Class(class).into())])
    }

    fn written(&self) -> String {
        let all = |parts: &[Regex], between| parts.iter().map(Regex::written).collect::<Vec<_>>().join(between);
        match self {
            Regex::Char(c) | Regex::Folded(c) if c.is_ascii_alphanumeric() => c.to_string(),
            Regex::Char(c) | Regex::Folded(c) => format!("\\x{{{:X}}}", u32::from(*c)),
            Regex::Class(class) => CLASSES[*class].0.to_owned(),
            Regex::Sequence(parts) => all(parts, ""),
            Regex::Either(parts) => format!("({})", all(parts, "|")),
            Regex::Optional(inner) => format!("({})?", inner.written()),
            Regex::Star(inner) => format!("({})*", inner.written()),
        }
    }

    fn admits(&self, c: char) -> bool {
        match *self {
            Regex::Char(own) => own == c,
            Regex::Folded(own) => own.to_lowercase().eq(c.to_lowercase()),
            Regex::Class(class) => CLASSES[class].1(c),
            _ => false,
        }
    }

    pub fn sample(&self, rng: &mut Rng, alphabet: &[char], text: &mut String) {
        match self {
            Regex::Sequence(parts) => parts.iter().for_each(|part| part.sample(rng, alphabet, text)),
            Regex::Either(parts) => rng.pick(parts).sample(rng, alphabet, text),
            Regex::Optional(inner) => (0..rng.below(2)).for_each(|_| inner.sample(rng, alphabet, text)),
            Regex::Star(inner) => {
                let most = if text.len() < 60 && rng.one_in(3) { 24 } else { 3 };
                (0..rng.below(most)).for_each(|_| inner.sample(rng, alphabet, text));
            }
            _ => text.push(*rng.pick(&Vec::from_iter(alphabet.iter().copied().filter(|&c| self.admits(c))))),
        }
    }
}

fn random_char(rng: &mut Rng, bytes: bool) -> char {
    let choices = if rng.one_in(2) { &ALPHABET[..3] } else { alphabet(bytes) };
    *rng.pick(choices)
}

/// Expands each stack until a single character is on top, or nothing.
fn settled(mut pending: Vec<Vec<Regex>>) -> Rests {
    let mut rests = Rests::new();
    while let Some(mut stack) = pending.pop() {
        let with = |stack: &[Regex], more: &[&Regex]| stack.iter().chain(more.iter().copied()).cloned().collect();
        match stack.pop() {
            Some(Regex::Sequence(parts)) => pending.push(with(&stack, &Vec::from_iter(parts.iter().rev()))),
            Some(Regex::Either(parts)) => pending.extend(parts.iter().map(|part| with(&stack, &[part]))),
            Some(Regex::Optional(inner)) => pending.extend([with(&stack, &[&inner]), stack]),
            Some(ref star @ Regex::Star(ref inner)) => pending.extend([with(&stack, &[star, inner]), stack]),
            top => _ = rests.insert(stack.into_iter().chain(top).collect()),
        }
    }
    rests
}

/// For each state, whether it matches, and its successor on each letter. State 0 is dead and 1 is the start.
struct Automaton(Vec<(bool, Vec<usize>)>);

impl Automaton {
    fn new(regex: &Regex, alphabet: &[char]) -> Self {
        let mut sets = vec![Rests::new(), settled(vec![vec![regex.clone()]])];
        let mut states = Vec::new();
        while let Some(rests) = sets.get(states.len()).cloned() {
            let mut known = BTreeMap::new();
            let successor = |&c: &char| {
                let taken = rests.iter().map(|rest| rest.last().is_some_and(|top| top.admits(c)));
                *known.entry(Vec::from_iter(taken)).or_insert_with_key(|taken| {
                    let moved =
                        rests.iter().zip(taken).filter(|pair| *pair.1).map(|(rest, _)| rest[..rest.len() - 1].to_vec());
                    let next = settled(moved.collect());
                    sets.iter().position(|set| *set == next).unwrap_or_else(|| {
                        sets.push(next);
                        sets.len() - 1
                    })
                })
            };
            states.push((rests.contains(&Vec::new()), alphabet.iter().map(successor).collect()));
        }
        Automaton(states)
    }

    fn is_within(&self, other: &Automaton) -> bool {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![(1, 1)]);
        while let Some((own, theirs)) = pending.pop() {
            let (own, theirs) = (&self.0[own], &other.0[theirs]);
            if own.0 && !theirs.0 {
                return false;
            }
            pending.extend(own.1.iter().copied().zip(theirs.1.iter().copied()).filter(|&pair| seen.insert(pair)));
        }
        true
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Reserved,
    Contextual,
    Verbatim,
    Skip,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub regex: Regex,
    pub literal: Option<String>,
    pub role: Role,
    /// Whether it can be a token at an even, and at an odd, place of the input.
    pub places: [bool; 2],
}

#[derive(Clone, Debug)]
pub struct Spec {
    pub entries: Vec<Entry>,
    pub ignore_case: bool,
    pub bytes: bool,
}

impl Spec {
    pub fn random(rng: &mut Rng, conditional: bool) -> Spec {
        let (ignore_case, bytes) = (rng.one_in(4), rng.one_in(5));
        let mut spec = Spec { entries: Vec::new(), ignore_case, bytes };
        let mut add = |rng: &mut Rng, regex, literal: Option<String>, is_skip| {
            let roles =
                [Role::Reserved, Role::Reserved, Role::Reserved, Role::Contextual, Role::Contextual, Role::Verbatim];
            let role =
                if is_skip { Role::Skip } else { *rng.pick(&roles[..if conditional { roles.len() } else { 1 }]) };
            let place = rng.below(if conditional && role != Role::Verbatim {
                4
            } else if conditional {
                2
            } else {
                1
            });
            let places = [!conditional || place != 0, !conditional || place != 1];
            // Under `#[ignore_case]`, two spellings of a literal are one token.
            let folded =
                |text: &Option<String>| Some(text.as_ref().filter(|_| ignore_case)?.to_lowercase().to_uppercase());
            let is_same = |entry: &Entry| {
                entry.regex == regex || folded(&literal).is_some_and(|it| Some(it) == folded(&entry.literal))
            };
            if !spec.entries.iter().any(is_same) {
                spec.entries.push(Entry { regex, literal, role, places });
            }
        };
        if !rng.one_in(3) {
            let name =
                Regex::Sequence(vec![Regex::Class(rng.below(2)), Regex::Star(Regex::Class(2 * rng.below(2)).into())]);
            add(rng, name, None, false);
        }
        for _ in 0..1 + rng.below(3) {
            let (lead, rest) = (Regex::Char(random_char(rng, bytes)), Regex::random(rng, 3, bytes));
            let regex = if rng.one_in(3) { rest } else { Regex::Sequence(vec![lead, rest]) };
            let is_skip = rng.one_in(6);
            add(rng, regex, None, is_skip);
        }
        for _ in 0..1 + rng.below(5) {
            let (length, is_word) = (*rng.pick(&[1, 1, 2, 2, 3, 4, 8, 11]), rng.one_in(2));
            let letter = |_| if is_word { *rng.pick(&ALPHABET[..3]) } else { random_char(rng, bytes) };
            let text: String = (0..length).map(letter).collect();
            let regex =
                Regex::Sequence(text.chars().map(if ignore_case { Regex::Folded } else { Regex::Char }).collect());
            add(rng, regex, Some(text), false);
        }
        match rng.below(4) {
            0 if !bytes => add(rng, Regex::plus(CLASSES.len() - 1), None, true),
            0 | 1 => add(rng, Regex::plus(6), None, true),
            2 => add(rng, Regex::Char(' '), None, true),
            _ => {}
        }
        spec
    }

    pub fn alphabet(&self) -> &'static [char] {
        alphabet(self.bytes)
    }

    pub fn token_name(&self, index: usize) -> String {
        self.entries[index].literal.as_ref().map_or_else(|| format!("T{index}"), |text| format!("{text:?}"))
    }

    /// The body of a `grammar!` whose input is any tokens that suit their places. `action` follows each token.
    pub fn to_rust(&self, header: &str, action: impl Fn(usize) -> String) -> String {
        let flag = |is_set, attribute| if is_set { attribute } else { "" };
        let mut lines =
            vec![format!("{}{}{header}", flag(self.ignore_case, "#[ignore_case] "), flag(self.bytes, "#[bytes] "))];
        for (index, entry) in self.entries.iter().enumerate() {
            let (name, pattern) = (self.token_name(index), format!("r#\"{}\"#", entry.regex.written()));
            lines.extend(
                (entry.literal.is_none() && entry.role != Role::Skip).then(|| format!("token {name} = {pattern};")),
            );
            lines.extend(match entry.role {
                Role::Reserved => None,
                Role::Contextual => Some(format!("contextual {name};")),
                Role::Verbatim => Some(format!("verbatim {name};")),
                Role::Skip => Some(format!("skip {pattern};")),
            });
        }
        let tokens_at = |place: usize| {
            let tokens = (0..self.entries.len()).filter(|&index| self.is_acceptable(index, place));
            tokens.map(|index| format!("{} {}", self.token_name(index), action(index))).collect::<Vec<_>>().join(" | ")
        };
        if tokens_at(0) == tokens_at(1) {
            lines.extend(["pub All: () ::= Any*;".to_owned(), format!("Any: () ::= {};", tokens_at(0))]);
        } else {
            lines.push("pub All: () ::= (Even (Odd All)?)?;".to_owned());
            lines.extend([format!("Even: () ::= {};", tokens_at(0)), format!("Odd: () ::= {};", tokens_at(1))]);
        }
        lines.join("\n    ")
    }

    pub fn is_acceptable(&self, index: usize, place: usize) -> bool {
        self.entries[index].role != Role::Skip && self.entries[index].places[place % 2]
    }

    /// Mostly tokens, now and then cut short or with a stray character.
    pub fn random_text(&self, rng: &mut Rng) -> String {
        let mut text = String::new();
        for _ in 0..rng.below(7) {
            rng.pick(&self.entries).regex.sample(rng, self.alphabet(), &mut text);
            match rng.below(12) {
                0 => _ = text.pop(),
                1 => text.push(*rng.pick(self.alphabet())),
                2..6 => text.push(' '),
                _ => {}
            }
        }
        text
    }
}

pub struct Reference<'a> {
    spec: &'a Spec,
    automata: Vec<Automaton>,
    /// Whether the first entry's texts are all the second's.
    within: Vec<Vec<bool>>,
}

impl<'a> Reference<'a> {
    pub fn new(spec: &'a Spec) -> Self {
        let automata: Vec<_> = spec.entries.iter().map(|entry| Automaton::new(&entry.regex, spec.alphabet())).collect();
        let within = automata.iter().map(|own| automata.iter().map(|other| own.is_within(other)).collect()).collect();
        Reference { spec, automata, within }
    }

    /// The tokens of `text` up to the first that is missing or does not suit its place, and where that starts.
    pub fn tokens(&self, text: &str) -> (Vec<(usize, Range<usize>)>, Option<usize>) {
        let (mut tokens, mut start) = (Vec::new(), 0);
        while start < text.len() {
            let Some((index, end)) = self.longest(text, start, tokens.len()) else { return (tokens, Some(start)) };
            if self.spec.is_acceptable(index, tokens.len()) {
                tokens.push((index, start..end));
            } else if self.spec.entries[index].role != Role::Skip {
                return (tokens, Some(start));
            }
            start = end;
        }
        (tokens, None)
    }

    /// The entry that applies at `start`, with `place` tokens before it, and its end.
    pub fn longest(&self, text: &str, start: usize, place: usize) -> Option<(usize, usize)> {
        let (spec, entries) = (self.spec, &self.spec.entries);
        let is_verbatim = (0..entries.len()).any(|i| entries[i].role == Role::Verbatim && spec.is_acceptable(i, place));
        let is_free = |i: usize| matches!(entries[i].role, Role::Reserved | Role::Skip);
        let (mut states, mut best) = (vec![1; entries.len()], None);
        for (offset, c) in text[start..].char_indices() {
            let letter = spec.alphabet().iter().position(|&other| other == c).expect("a letter of the alphabet");
            states.iter_mut().zip(&self.automata).for_each(|(state, automaton)| *state = automaton.0[*state].1[letter]);
            let matching: Vec<usize> = (0..entries.len()).filter(|&i| self.automata[i].0[states[i]].0).collect();
            let eligible = |&&i: &&usize| spec.is_acceptable(i, place) || (is_free(i) && !is_verbatim);
            let matching: Vec<usize> = matching.iter().filter(eligible).copied().collect();
            let unbeaten = matching.iter().filter(|&&i| !matching.iter().any(|&other| self.beats(other, i)));
            let winner = unbeaten.min_by_key(|&&i| is_free(i));
            best = winner.map(|&i| (i, start + offset + c.len_utf8())).or(best);
            if states.iter().all(|&state| state == 0) {
                break;
            }
        }
        best
    }

    fn beats(&self, a: usize, b: usize) -> bool {
        let kind = |i: usize| (self.spec.entries[i].literal.is_none(), self.spec.entries[i].role == Role::Skip);
        kind(a) < kind(b) || (kind(a) == kind(b) && self.within[a][b] && !self.within[b][a])
    }
}
