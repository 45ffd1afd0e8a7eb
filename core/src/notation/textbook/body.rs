//! Turns the symbols of a right side into alternatives.

use super::spelling::{in_quotes, is_empty_word, is_epsilon, is_letter, is_space};
use super::words::{Kind, Part, Splitter, Word, all_words, without_levels};
use crate::notation::{Alternative, Literal, MAX_GROUP_NESTING, Name, Term, TermKind, TextRead, TokenRef};
use std::collections::BTreeSet;
use std::ops::Range;

pub struct Bodies<'a> {
    splitter: &'a Splitter<'a>,
    pub read: &'a mut TextRead,
    terminals: BTreeSet<&'a str>,
    /// Punctuation is quoted somewhere, so punctuation without quotes is likely to be EBNF.
    quotes_punctuation: bool,
    words: &'a [Word],
    /// Where the last word that was taken ends.
    end: usize,
}

impl<'a> Bodies<'a> {
    pub fn new(parts: &'a [Part], splitter: &'a Splitter, read: &'a mut TextRead) -> Self {
        let symbols = parts.iter().flat_map(|part| without_levels(&part.words));
        let terminals = symbols.filter(|word| matches!(word.kind, Kind::Bare | Kind::Quoted));
        let terminals = terminals.map(|word| word.text.as_str()).collect();
        let quotes_punctuation =
            all_words(parts).any(|word| word.kind == Kind::Quoted && !word.text.contains(char::is_alphanumeric));
        Bodies { splitter, read, terminals, quotes_punctuation, words: &[], end: 0 }
    }

    /// The alternatives after the arrow of `part`.
    pub fn right_side(&mut self, part: &'a Part) -> Vec<Alternative> {
        (self.words, self.end) = (&part.words, part.line.body.start);
        let alternatives = self.alternatives(0);
        if let Some(word) = self.words.first() {
            let help = format!("if it is a terminal, write {}", in_quotes(&word.text));
            self.read.error(word.range.clone(), format!("unexpected closing delimiter: `{}`", word.text), help);
        }
        alternatives
    }

    pub fn rule_name(&mut self, name: &str, range: Range<usize>) -> Name {
        Name { text: name.to_owned(), angled: self.splitter.heads[name].angled, place: self.read.place(range) }
    }

    /// The terminals and names that a precedence line lists.
    pub fn level_members(&mut self, words: &[Word]) -> Vec<TokenRef> {
        // In `%left +, -` the comma only separates.
        let has_comma = self.terminals.contains(",") || words.iter().all(|word| word.is_bare(","));
        words.iter().filter(|word| has_comma || !word.is_bare(",")).filter_map(|word| self.level_member(word)).collect()
    }

    fn level_member(&mut self, word: &Word) -> Option<TokenRef> {
        if !matches!(word.kind, Kind::Bare | Kind::Quoted) {
            let title = format!("`{}` is not a terminal, so it cannot have a precedence", word.text);
            self.read.error(
                word.range.clone(),
                title,
                format!("if you mean a terminal, write {}", in_quotes(&word.text)),
            );
            return None;
        }
        let is_name = word.kind == Kind::Bare && word.text.chars().all(is_letter);
        Some(match self.terminals.contains(word.text.as_str()) || !is_name {
            true => TokenRef::Literal(self.literal(word)),
            false => TokenRef::Name(Name::new(&word.text, self.read.place(word.range.clone()))),
        })
    }

    fn literal(&mut self, word: &Word) -> Literal {
        let text = &word.text;
        let is_confusing = text == "$"
            || text.contains(|c: char| is_space(c) || c.is_control())
            || is_empty_word(text)
            || self.splitter.heads.get(text).is_some_and(|head| !head.angled);
        let written = if is_confusing { format!("'{}'", text.escape_debug()) } else { text.clone() };
        Literal { bytes: text.clone().into_bytes(), written, place: self.read.place(word.range.clone()) }
    }

    fn take(&mut self) -> Option<&'a Word> {
        let (word, rest) = self.words.split_first()?;
        (self.words, self.end) = (rest, word.range.end);
        Some(word)
    }

    fn is_ebnf(&self, word: &Word, marks: &str) -> bool {
        self.splitter.options.ebnf && word.kind == Kind::Bare && word.text.len() == 1 && marks.contains(&word.text)
    }

    fn at_end_of_alternative(&self) -> bool {
        self.words.first().is_none_or(|word| word.kind == Kind::Bar || self.is_ebnf(word, ")]}"))
    }

    fn alternatives(&mut self, depth: usize) -> Vec<Alternative> {
        let mut alternatives = vec![self.alternative(depth)];
        while self.words.first().is_some_and(|word| word.kind == Kind::Bar) {
            self.take();
            alternatives.push(self.alternative(depth));
        }
        alternatives
    }

    fn alternative(&mut self, depth: usize) -> Alternative {
        let start = if self.at_end_of_alternative() { self.end } else { self.words[0].range.start };
        let (mut terms, mut prec, mut prefer, mut empty, mut end) = (Vec::new(), None, None, None, start);
        while !self.at_end_of_alternative() {
            let Some(word) = self.take() else { break };
            match word.kind {
                Kind::Prefer => prefer = Some(self.read.place(word.range.clone())),
                Kind::Prec if prec.is_some() || self.at_end_of_alternative() => {
                    self.read.error(word.range.clone(), "expected at most one `%prec`, followed by a name", "");
                }
                Kind::Prec => prec = self.take().and_then(|name| self.level_member(name)),
                Kind::Empty => (empty, end) = (Some(word), self.end),
                Kind::Arrow => {
                    let help =
                        format!("put each rule on a line of its own; for a terminal, write {}", in_quotes(&word.text));
                    self.read.error(word.range.clone(), "unexpected second arrow on this line", help);
                }
                _ => {
                    if word.is_bare("||")
                        && (terms.is_empty() != self.at_end_of_alternative() || self.splitter.options.compact)
                    {
                        let help = "write the terminal as '||', or the empty alternative as `| ε |`";
                        self.read.error(word.range.clone(), "`||` may be a terminal here, or two bars", help);
                    }
                    terms.push(self.term(word, depth));
                    end = self.end;
                }
            }
        }
        if let Some(word) = empty.filter(|_| !terms.is_empty()) {
            self.empty_among_symbols(word);
        }
        Alternative { prec, prefer, ..Alternative::new(terms, self.read.place(start..end)) }
    }

    fn empty_among_symbols(&mut self, word: &Word) {
        let (range, text) = (word.range.clone(), &self.splitter.text[word.range.clone()]);
        let help =
            format!("if it is an alternative of its own, put `|` before it; if it is a terminal, write '{text}'");
        if is_epsilon(text) {
            self.read.warn(range, format!("`{text}` has no effect next to other symbols"), help);
        } else {
            self.read.error(
                range,
                format!("`{text}` means the empty string, so it is not allowed next to other symbols"),
                help,
            );
        }
    }

    fn term(&mut self, word: &Word, depth: usize) -> Term {
        let start = word.range.start;
        let is_group = self.is_ebnf(word, "([{");
        let kind = match word.kind {
            Kind::Rule => {
                TermKind::Name { name: self.rule_name(&word.text, word.range.clone()), arguments: Vec::new() }
            }
            _ if is_group => self.group(word, depth),
            _ => TermKind::Literal(self.literal(word)),
        };
        let term = Term::new(kind, self.read.place(start..self.end));
        match self.postfix(is_group) {
            Some(mark) => Term::new(wrap(term, &mark.text), self.read.place(start..self.end)),
            None => term,
        }
    }

    fn group(&mut self, opening: &Word, depth: usize) -> TermKind {
        if depth + 1 >= MAX_GROUP_NESTING {
            self.read.error(
                opening.range.clone(),
                format!("brackets are nested too deeply: {MAX_GROUP_NESTING} levels"),
                "",
            );
            self.words = &[];
            return TermKind::Group(Vec::new());
        }
        let group = TermKind::Group(self.alternatives(depth + 1));
        let (closing, mark) = match opening.text.as_str() {
            "(" => (")", None),
            "[" => ("]", Some("?")),
            _ => ("}", Some("*")),
        };
        if !self.take().is_some_and(|word| word.is_bare(closing)) && !self.read.failed() {
            let help = format!("if it is a terminal, write {}", in_quotes(&opening.text));
            self.read.error(
                opening.range.clone(),
                format!("unclosed delimiter: this `{}` has no `{closing}`", opening.text),
                help,
            );
        }
        match mark {
            Some(mark) => wrap(Term::new(group, self.read.place(opening.range.start..self.end)), mark),
            None => group,
        }
    }

    /// Takes the `*` of `A*`, but not that of `T * F`.
    fn postfix(&mut self, after_group: bool) -> Option<&'a Word> {
        let mark = self.words.first().filter(|word| self.is_ebnf(word, "*+?"))?;
        let operand = self.words.get(1).filter(|next| next.is_symbol() && !self.is_ebnf(next, ")]}"));
        let touches_left = mark.range.start == self.end;
        let is_unclear = match touches_left {
            true => !after_group && operand.is_some_and(|next| next.range.start == mark.range.end),
            false => after_group && operand.is_none(),
        };
        if is_unclear && !self.quotes_punctuation {
            let text = &mark.text;
            let help = format!("write the terminal as '{text}', or the operator as in `A{text} B`");
            self.read.error(mark.range.clone(), format!("`{text}` may be a terminal here, or an EBNF operator"), help);
        }
        // Where `'('` is quoted only because it has to be, `T * F` is still a product.
        let is_spaced_operator = self.quotes_punctuation && (after_group || operand.is_none());
        if touches_left || is_spaced_operator { self.take() } else { None }
    }
}

fn wrap(item: Term, mark: &str) -> TermKind {
    let item = Box::new(item);
    match mark {
        "?" => TermKind::Optional { item, prefer: None },
        _ => TermKind::Repeat { item, at_least_one: mark == "+", separator: None, prefer: None },
    }
}
