//! A text to parse, split into tokens, and its errors.

use crate::load::Source;
use sentential::{ErrorKind, ParseError};
use sentential_core::diagnostic::Diagnostic;
use sentential_core::ids::{Place, TokenId};
use sentential_core::notation::{ceil_boundary, floor_boundary};
use std::ops::Range;

pub struct Input {
    /// For messages. It is as long as `bytes`.
    pub source: Source,
    pub bytes: Vec<u8>,
    pub tokens: Vec<TokenId>,
    pub spans: Vec<Range<usize>>,
    /// Stands in `tokens` for text that is not a token. The grammar has no token with this ID.
    pub invalid: TokenId,
}

impl Input {
    /// The end of input past the last token, and `None` for text that is not a token.
    pub fn token(&self, position: usize) -> Option<TokenId> {
        Some(self.tokens.get(position).copied().unwrap_or(TokenId::END)).filter(|&token| token != self.invalid)
    }

    /// The text of the token at `position`.
    pub fn text(&self, position: usize) -> &str {
        let span = self.span(position);
        &self.source.text[floor_boundary(&self.source.text, span.start)..ceil_boundary(&self.source.text, span.end)]
    }

    /// Past the last token, the empty span after it.
    pub fn span(&self, position: usize) -> Range<usize> {
        let end = self.spans.last().map_or(0, |last| last.end);
        self.spans.get(position).cloned().unwrap_or(end..end)
    }
}

pub struct InputError {
    /// Its place stands for `span`.
    pub diagnostic: Diagnostic,
    pub span: Range<usize>,
}

impl InputError {
    pub fn new(title: impl Into<String>, span: Range<usize>) -> Self {
        InputError { diagnostic: Diagnostic::error(Place(0), title), span }
    }
}

impl From<&ParseError> for InputError {
    fn from(error: &ParseError) -> Self {
        let mut this = InputError::new(error.message(), error.span().range());
        let all = (error.kind() == ErrorKind::Ambiguous).then_some("`parse --all` shows every tree");
        if let Some(help) = error.help().or(all) {
            this.diagnostic = this.diagnostic.help(help);
        }
        this
    }
}
