//! How recursive descent reads tokens: by the generated scanners, or from a `dyn Lexer`.

use super::Functions;
use crate::build::{new_lexer, value_of};
use crate::lexer::Interface;
use proc_macro2::{Literal, TokenStream};
use sentential_core::ids::TokenId;
use sentential_core::set::TokenSet;

impl Functions<'_> {
    pub fn interface(&self) -> Interface {
        if self.lexer.is_some() {
            Interface::Peek { is_inlined: self.calls.inlines_peeking }
        } else {
            Interface::Tables
        }
    }

    /// The field's declaration, and its first value.
    pub(super) fn lexer_field(&self) -> (TokenStream, TokenStream) {
        let lexer = new_lexer(self.builder);
        match self.lexer {
            Some(_) => (code!(lexer: __rt::TextLexer<'input>), code!(lexer: #lexer)),
            None => (code!(next: __rt::NextToken), code!(next: __rt::NextToken::read(lexer, __rt::Cursor::at(0)))),
        }
    }

    pub(super) fn lexer_setup(&self) -> TokenStream {
        let lexer = new_lexer(self.builder);
        match self.lexer {
            Some(_) => code!(),
            None if self.builder.scope.external().is_some() => {
                code!(let lexer = &mut #lexer;)
            }
            None => code!(let mut lexer = #lexer; let lexer = &mut __rt::Guided::new(language, &mut lexer);),
        }
    }

    pub(super) fn first_token(&self, parser: &TokenStream) -> TokenStream {
        match self.lexer {
            Some(_) => code!({ let start = #parser.lexer.first_position(); __peek(&mut #parser.lexer, input, start) }),
            None => code!(#parser.next.at()),
        }
    }

    /// The `At` of the token that is read from `position`.
    pub(super) fn peek(&self, position: &TokenStream) -> TokenStream {
        match self.lexer {
            Some(_) => code!(__peek(&mut self.lexer, input, #position)),
            None => code!({ self.next = __rt::NextToken::read(lexer, #position); self.next.at() }),
        }
    }

    /// The pattern for `at.key` that matches these tokens.
    pub(super) fn pattern(&self, tokens: &TokenSet) -> TokenStream {
        let keys = tokens.iter().map(|token| Literal::u32_unsuffixed(token.0));
        self.lexer.map_or_else(|| code!(#(#keys)|*), |lexer| lexer.key_pattern(tokens))
    }

    /// A pattern that tests a bit for these tokens, if their keys fit in a word and are not a plain range.
    pub(super) fn bit_pattern(&self, tokens: &TokenSet) -> Option<TokenStream> {
        let numbers = || tokens.iter().map(|token| token.0).collect::<Vec<_>>();
        let keys = self.lexer.map_or_else(numbers, |lexer| lexer.keys(tokens));
        let first = *keys.first()?;
        let bits = keys.iter().try_fold(0, |bits, key| Some(bits | 1u64.checked_shl(key - first)?))?;
        (bits.trailing_ones() < bits.count_ones()).then(|| code!(_ if at.is_among(#first, #bits)))
    }

    pub(super) fn end_pattern(&self) -> TokenStream {
        self.pattern(&[TokenId::END].into_iter().collect())
    }

    /// Takes the token at `at`, which is known to be this one. With `position`, its value gets that variable.
    pub(super) fn take(&self, token: TokenId, position: Option<usize>) -> TokenStream {
        self.advance(&self.end_of(token), self.token_value(token, position, &code!(at)))
    }

    /// The statement that converts the token from `at` to `end`, if anything needs that.
    pub(super) fn token_value(&self, token: TokenId, position: Option<usize>, at: &TokenStream) -> Option<TokenStream> {
        (position.is_some() || self.builder.converts(token)).then(|| {
            let span = code!(__rt::Span::new(#at.start, end));
            let value = self.builder.token(token, &span, &code!(self.next.position.offset), &code!(&mut self.failure));
            let name = position.map(value_of).map_or_else(|| code!(_), |name| code!(#name));
            code!(let #name = #value;)
        })
    }

    /// Where the token at `at` ends.
    pub(super) fn end_of(&self, token: TokenId) -> TokenStream {
        let take = self.lexer.map(|lexer| lexer.take(token));
        take.map_or_else(|| code!(self.next.lexeme.span.end), |take| code!(#take(&mut self.lexer, input, at)?))
    }

    /// Moves `at` past a token. `value` may use its `end`.
    pub(super) fn advance(&self, end: &TokenStream, value: Option<TokenStream>) -> TokenStream {
        let next = if self.lexer.is_some() { code!(end) } else { code!(self.next.lexeme.next) };
        let (track, peek) = (self.builder.uses_spans.then(|| code!(self.previous_end = end;)), self.peek(&next));
        code!(let end = #end; #value #track at = #peek;)
    }
}
