//! What the page keeps compressed until it is asked for: long sets, the states, and the parts of a large grammar.

use crate::model::words;
use base64::Engine;
use maud::{Markup, html};
use sentential_core::grammar::Grammar;
use sentential_core::ids::{Id, IdVec, ProductionId, TokenId};
use sentential_core::set::TokenSet;
use serde_json::{Map, Value, json};
use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

/// A longer set shows half as many members, and a button for the rest.
const MAX_MEMBERS_SHOWN: usize = 24;
const COMPRESSION_LEVEL: u8 = 4;

/// Numbers values in the order in which they first come.
pub struct Numbering<T> {
    numbers: HashMap<T, usize>,
    pub values: Vec<T>,
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub fn new() -> Self {
        Numbering { numbers: HashMap::new(), values: Vec::new() }
    }

    /// The number of `value`, which is the next one if it is new.
    pub fn number(&mut self, value: &T) -> usize {
        self.numbers.get(value).copied().unwrap_or_else(|| {
            self.numbers.insert(value.clone(), self.values.len());
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}

pub struct Store {
    pub is_large: bool,
    /// Every algorithm's form of a grammar has the same tokens.
    tokens: IdVec<TokenId, String>,
    sets: RefCell<Numbering<TokenSet>>,
    /// The text of each production, and how many of its grammar's before it have the same.
    productions: RefCell<Numbering<(String, usize)>>,
    entries: RefCell<Map<String, Value>>,
}

impl Store {
    pub fn new(grammar: &Grammar, is_large: bool) -> Self {
        let tokens: Vec<_> = grammar.tokens.ids().map(|token| words::token(grammar, token).to_owned()).collect();
        Store {
            is_large,
            tokens: tokens.into(),
            sets: RefCell::new(Numbering::new()),
            productions: RefCell::new(Numbering::new()),
            entries: RefCell::default(),
        }
    }

    /// Keeps `value` for the script, under `key`.
    pub fn put(&self, key: &str, value: Value) {
        self.entries.borrow_mut().insert(key.to_owned(), value);
    }

    /// Algorithms shape lists differently, but a number means one production on the whole page. The first grammar keeps
    /// its own numbers.
    pub fn production_numbers(&self, grammar: &Grammar) -> IdVec<ProductionId, u32> {
        let (mut all, mut counts) = (self.productions.borrow_mut(), HashMap::new());
        let number = |id| {
            let text = words::production(grammar, id);
            let count = *counts.entry(text.clone()).and_modify(|count| *count += 1).or_insert(0);
            words::number(ProductionId::new(all.number(&(text, count))))
        };
        grammar.productions.ids().map(number).collect()
    }

    /// The number by which the script knows the set.
    pub fn set_number(&self, tokens: &TokenSet) -> usize {
        self.sets.borrow_mut().number(tokens)
    }

    /// The members of a set; of a long one the first few, and a button for the rest.
    pub fn set(&self, tokens: &TokenSet, with_empty: bool) -> Markup {
        let count = tokens.len();
        let shown = if count > MAX_MEMBERS_SHOWN { MAX_MEMBERS_SHOWN / 2 } else { count };
        let members = if shown < count { tokens.iter().take(shown).collect() } else { words::in_order(tokens.iter()) };
        html! {
            span.set {
                span { @for token in members { kbd { (self.tokens[token]) } " " } }
                @if shown < count {
                    button.more type="button" data-set=(self.set_number(tokens)) { (count - shown) " more" } " "
                }
                @if with_empty { var { "ε" } } @else if count == 0 { var { "∅" } }
            }
        }
    }

    /// All the parts that `names` name, drawn together; or if `one_at_a_time`, a menu of them.
    /// Either way, `#KIND-N` leads to part N if `draw` gives it that ID.
    pub fn parts(
        &self,
        kind: &str,
        names: &[&str],
        one_at_a_time: bool,
        draw: impl Fn(Range<usize>) -> Markup,
    ) -> Markup {
        if !one_at_a_time || names.is_empty() {
            return draw(0..names.len());
        }
        self.put(kind, (0..names.len()).map(|index| draw(index..index + 1).into_string()).collect());
        html! {
            div.parts data-kind=(kind) {
                label.bar {
                    "One of " (names.len())
                    select { @for name in names { option { (super::text::cut(name)) } } }
                }
                div.part { (draw(0..1)) }
            }
        }
    }

    /// JSON, in zlib format, in Base64: no text of the grammar's can end the element that holds it.
    pub fn packed(self) -> String {
        let members = |set: &TokenSet| runs(words::in_order(set.iter()).into_iter().map(Id::index));
        self.put("sets", self.sets.borrow().values.iter().map(members).collect());
        self.put("productions", self.productions.borrow().values.iter().map(|(text, _)| text.as_str()).collect());
        self.put("tokens", json!(Vec::from_iter(self.tokens.iter())));
        let json = Value::Object(self.entries.into_inner()).to_string();
        base64::prelude::BASE64_STANDARD
            .encode(miniz_oxide::deflate::compress_to_vec_zlib(json.as_bytes(), COMPRESSION_LEVEL))
    }
}

/// The first number and the length of each run of consecutive numbers: 4 5 6 9 is `[4, 3, 9, 1]`.
pub fn runs(numbers: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut runs = Vec::new();
    for number in numbers {
        match &mut runs[..] {
            [.., first, length] if *first + *length == number => *length += 1,
            _ => runs.extend([number, 1]),
        }
    }
    runs
}
