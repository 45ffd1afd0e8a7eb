//! What a [`Place`] stands for in Rust source.

use crate::ids::{IdVec, Place};
use crate::notation::Code;
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

#[derive(Default)]
pub struct Places {
    entries: IdVec<Place, Entry>,
}

struct Entry {
    first: Span,
    last: Span,
    tokens: Vec<TokenTree>,
}

impl Places {
    /// The first and the last token. Stable Rust cannot join them.
    pub fn range(&self, place: Place) -> (Span, Span) {
        (self.entries[place].first, self.entries[place].last)
    }

    /// The tokens of a piece of [`Code`], or of a binding's name.
    pub fn tokens(&self, place: Place) -> TokenStream {
        self.entries[place].tokens.iter().cloned().collect()
    }

    /// For tokens that were read from a string.
    #[cfg(feature = "tools")]
    pub(crate) fn byte_ranges(&self) -> IdVec<Place, std::ops::Range<usize>> {
        self.entries.iter().map(|entry| entry.first.byte_range().start..entry.last.byte_range().end).collect()
    }

    pub(super) fn add(&mut self, first: Span, last: Span) -> Place {
        self.entries.push(Entry { first, last, tokens: Vec::new() })
    }

    pub(super) fn of(&mut self, tokens: &[TokenTree], if_empty: Span) -> Place {
        self.add(tokens.first().map_or(if_empty, TokenTree::span), tokens.last().map_or(if_empty, TokenTree::span))
    }

    pub(super) fn keep(&mut self, tokens: &[TokenTree]) -> Place {
        let place = self.of(tokens, Span::call_site());
        self.entries[place].tokens = tokens.to_vec();
        place
    }

    pub(super) fn code(&mut self, tokens: &[TokenTree]) -> Code {
        Code { text: text(tokens), place: self.keep(tokens) }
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
