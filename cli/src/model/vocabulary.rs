//! Text that names its tokens, as in `id + id`.

use sentential_core::grammar::Grammar;
use sentential_core::ids::TokenId;
use sentential_core::notation::{Matcher, Notation, textbook};
use std::collections::BTreeMap;
use std::ops::Range;

/// Names in an argument, with their primes as the reader has spelt those of the grammar.
pub fn as_read(notation: Notation, names: &str) -> String {
    if notation == Notation::Textbook { textbook::plain_primes(names) } else { names.to_owned() }
}

/// Whether a word that names nothing stands for the empty string.
pub fn means_empty(notation: Notation, word: &str) -> bool {
    matches!(word, "ε" | "ϵ" | "λ") || (notation == Notation::Textbook && textbook::is_empty_word(word))
}

/// The ways to write a token, best first: its text, its name, and its alias in yacc.
pub fn spellings(grammar: &Grammar, id: TokenId) -> [Option<String>; 3] {
    let token = &grammar.tokens[id];
    let text = match &token.matcher {
        Some(Matcher::Literal(literal)) => String::from_utf8(literal.bytes.clone()).ok(),
        Some(Matcher::External(_)) if !token.declared || token.name.starts_with(['"', '\'']) => {
            token.name.get(1..token.name.len() - 1).map(str::to_owned)
        }
        Some(_) => None,
        None => return [None, None, None],
    };
    let alias = token.display.clone().or_else(|| Some(token.name.strip_prefix('<')?.strip_suffix('>')?.to_owned()));
    [text, Some(token.name.clone()), alias.filter(|_| grammar.notation != Notation::Rust)]
}

/// Every way to write each token. A token's text wins over another's name.
pub fn token_vocabulary(grammar: &Grammar) -> Vocabulary<TokenId> {
    let all: Vec<_> = grammar.tokens.ids().map(|token| (token, spellings(grammar, token))).collect();
    let ranked =
        (0..3).flat_map(|rank| all.iter().filter_map(move |(token, words)| Some((words[rank].clone()?, *token))));
    Vocabulary::new(ranked)
}

/// In characters.
const MAX_LOOK_ALIKE: usize = 8;

fn as_typed(text: &str) -> String {
    text.chars().map(|c| textbook::plain_sign(c).map_or_else(|| c.to_string(), str::to_owned)).collect()
}

/// Words with meanings, for splitting text by longest match.
pub struct Vocabulary<T> {
    pub words: BTreeMap<String, T>,
    longest: usize,
    /// The short words, as a keyboard writes them: `-` for `−`. `None` if two would be the same.
    typed: BTreeMap<String, Option<T>>,
}

impl<T: Copy + PartialEq> Vocabulary<T> {
    /// A word keeps its first meaning.
    pub fn new(meanings: impl IntoIterator<Item = (String, T)>) -> Self {
        let mut words = BTreeMap::new();
        for (word, meaning) in meanings.into_iter().filter(|(word, _)| !word.is_empty() && word != " ") {
            words.entry(word).or_insert(meaning);
        }
        let mut typed = BTreeMap::new();
        for (word, &meaning) in words.iter().filter(|(word, _)| word.chars().count() <= MAX_LOOK_ALIKE) {
            let known = typed.entry(as_typed(word)).or_insert(Some(meaning));
            *known = known.filter(|&known| known == meaning);
        }
        Vocabulary { longest: words.keys().map(String::len).max().unwrap_or(0), words, typed }
    }

    fn longest_match(&self, text: &str) -> Option<(T, usize)> {
        let ends = (1..=self.longest.min(text.len())).rev();
        let exact = ends.filter_map(|end| Some((*self.words.get(text.get(..end)?)?, end))).next();
        let near = text.char_indices().take(MAX_LOOK_ALIKE).take_while(|(_, c)| !c.is_whitespace());
        let longer = near.map(|(at, c)| at + c.len_utf8()).filter(|&end| exact.is_none_or(|(_, len)| end > len));
        longer.filter_map(|end| Some(((*self.typed.get(&as_typed(&text[..end]))?)?, end))).last().or(exact)
    }

    /// Spaces are optional. What has no meaning is taken a word, or else a character, at a time.
    pub fn split(&self, text: &str) -> Vec<(Option<T>, Range<usize>)> {
        let mut found: Vec<(Option<T>, Range<usize>)> = Vec::new();
        let mut at = 0;
        while let Some(first) = text[at..].chars().next() {
            let (meaning, mut len) =
                self.longest_match(&text[at..]).map_or((None, first.len_utf8()), |(meaning, len)| (Some(meaning), len));
            if meaning.is_none() && first.is_alphanumeric() {
                len = text[at..].find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len() - at);
            }
            if meaning.is_some() || !(first.is_whitespace() || matches!(first, '\u{feff}' | '\u{200b}' | '\u{1a}')) {
                found.push((meaning, at..at + len));
            }
            at += len;
        }
        found
    }
}
