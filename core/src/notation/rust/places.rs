//! What a [`Place`] stands for in Rust source.

use crate::ids::{Id, IdVec, Place};
use crate::notation::Code;
use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};

#[derive(Default)]
pub struct Places {
    entries: IdVec<Place, Entry>,
}

struct Entry {
    first: Span,
    last: Span,
    first_word: Option<Ident>,
    tokens: Vec<TokenTree>,
}

impl Places {
    /// The first and the last token. Stable Rust cannot join them.
    pub fn range(&self, place: Place) -> (Span, Span) {
        (self.entries[place].first, self.entries[place].last)
    }

    /// The tokens of a piece of [`Code`], of a name or of a literal.
    pub fn tokens(&self, place: Place) -> TokenStream {
        self.entries[place].tokens.iter().cloned().collect()
    }

    /// The identifiers of a name. One in angle brackets may have several.
    pub fn words(&self, place: Place) -> Vec<&Ident> {
        let tokens = self.entries[place].tokens.iter();
        tokens.filter_map(|token| if let TokenTree::Ident(word) = token { Some(word) } else { None }).collect()
    }

    /// The first token, if it is an identifier.
    pub fn first_word(&self, place: Place) -> Option<&Ident> {
        self.entries[place].first_word.as_ref()
    }

    /// For tokens that were read from a string.
    #[cfg(feature = "tools")]
    pub(crate) fn byte_ranges(&self) -> IdVec<Place, std::ops::Range<usize>> {
        self.entries.iter().map(|entry| entry.first.byte_range().start..entry.last.byte_range().end).collect()
    }

    pub(super) fn add(&mut self, first: Span, last: Span) -> Place {
        self.entries.push(Entry { first, last, first_word: None, tokens: Vec::new() })
    }

    /// The place that the next one added will be.
    pub(super) fn next(&self) -> Place {
        Place::new(self.entries.len())
    }

    /// A new place from the first of `tokens` to the last.
    pub(super) fn of(&mut self, tokens: &[TokenTree], if_empty: Span) -> Place {
        let span = |token: Option<&TokenTree>| token.map_or(if_empty, TokenTree::span);
        let place = self.add(span(tokens.first()), span(tokens.last()));
        if let Some(TokenTree::Ident(word)) = tokens.first() {
            self.entries[place].first_word = Some(word.clone());
        }
        place
    }

    /// As [`of`](Self::of), but [`tokens`](Self::tokens) can give them back.
    pub(super) fn keep(&mut self, tokens: &[TokenTree]) -> Place {
        let place = self.of(tokens, Span::call_site());
        self.entries[place].tokens = tokens.to_vec();
        place
    }

    pub(super) fn code(&mut self, tokens: &[TokenTree]) -> Code {
        Code { text: text(tokens), place: self.keep(tokens) }
    }

    /// `_`, for a type that could not be read.
    pub(super) fn unknown_type(&mut self) -> Code {
        self.code(&[Ident::new("_", Span::call_site()).into()])
    }
}

/// Prints tokens about as rustfmt would, so that equal types get equal text.
pub(super) fn text(tokens: &[TokenTree]) -> String {
    let mut out = String::new();
    for (index, token) in tokens.iter().enumerate() {
        if index > 0 && has_space_between(&tokens[..index], token) {
            out.push(' ');
        }
        match token {
            TokenTree::Group(group) => {
                let inner = || text(&group.stream().into_iter().collect::<Vec<_>>());
                out += &match group.delimiter() {
                    Delimiter::Parenthesis => format!("({})", inner()),
                    Delimiter::Bracket => format!("[{}]", inner()),
                    Delimiter::None => inner(),
                    Delimiter::Brace => {
                        let source = group.span().source_text().filter(|source| source.starts_with('{'));
                        source.unwrap_or_else(|| group.to_string())
                    }
                };
            }
            other => out += &other.to_string(),
        }
    }
    out
}

fn has_space_between(before: &[TokenTree], next: &TokenTree) -> bool {
    use TokenTree::{Group, Ident, Punct};
    match (before, next) {
        ([.., Punct(last)], Punct(next)) if last.spacing() == Spacing::Joint && next.as_char() != '\'' => false,
        (_, Punct(next)) if ",;:<>?.".contains(next.as_char()) => false,
        ([.., Punct(a), Punct(b)], _) if a.as_char() == ':' && b.as_char() == ':' => false,
        ([.., Punct(last)], _) => !"&<'#.*!".contains(last.as_char()),
        ([.., Punct(quote), Ident(_)], _) if quote.as_char() == '\'' => true,
        ([.., Ident(last)], Group(group)) => last == "mut" || group.delimiter() == Delimiter::Brace,
        _ => true,
    }
}
