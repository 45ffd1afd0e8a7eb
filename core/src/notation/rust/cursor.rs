//! A position in a list of tokens.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    rest: &'t [TokenTree],
    /// The `;` or bracket after the tokens, for errors at their end.
    end: Span,
}

impl<'t> Cursor<'t> {
    pub fn new(tokens: &'t [TokenTree], end: Span) -> Self {
        Cursor { rest: tokens, end }
    }

    /// The tokens that have not been taken.
    pub fn rest(self) -> &'t [TokenTree] {
        self.rest
    }

    pub fn is_done(self) -> bool {
        self.rest.is_empty()
    }

    pub fn peek(self) -> Option<&'t TokenTree> {
        self.rest.first()
    }

    /// The span of the next token, or else of what ends them.
    pub fn here(self) -> Span {
        self.peek().map_or(self.end, TokenTree::span)
    }

    /// A cursor `count` tokens further on. This one stays.
    pub fn after(mut self, count: usize) -> Self {
        self.take(count);
        self
    }

    /// Takes `count` tokens, or as many as are left.
    pub fn take(&mut self, count: usize) -> &'t [TokenTree] {
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.rest = rest;
        taken
    }

    pub fn take_rest(&mut self) -> &'t [TokenTree] {
        self.take(self.rest.len())
    }

    /// The tokens from `start` up to here.
    pub fn since(self, start: Cursor<'t>) -> &'t [TokenTree] {
        &start.rest[..start.rest.len() - self.rest.len()]
    }

    /// The next token, if it is an identifier.
    pub fn ident(self) -> Option<&'t Ident> {
        match self.peek()? {
            TokenTree::Ident(ident) => Some(ident),
            _ => None,
        }
    }

    /// The next token, if it is a group in these brackets.
    pub fn group(self, delimiter: Delimiter) -> Option<&'t Group> {
        match self.peek()? {
            TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    pub fn at_word(self, word: &str) -> bool {
        self.ident().is_some_and(|ident| ident == word)
    }

    /// Takes `word` if it is next. Returns whether it was.
    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.at_word(word);
        self.take(usize::from(found));
        found
    }

    /// Whether the next tokens are these punctuation marks.
    pub fn at(self, marks: &str) -> bool {
        marks.len() <= self.rest.len() && marks.chars().zip(self.rest).all(|(mark, token)| is_punct(token, mark))
    }

    /// Takes `marks` if they are next. Returns whether they were.
    pub fn eat(&mut self, marks: &str) -> bool {
        let found = self.at(marks);
        self.take(if found { marks.len() } else { 0 });
        found
    }

    /// Takes tokens up to the first position where `stop` holds outside `<…>`, or else all of them.
    pub fn take_until(&mut self, stop: impl Fn(Cursor) -> bool) -> &'t [TokenTree] {
        let (start, mut angles) = (*self, 0usize);
        while !self.is_done() && (angles > 0 || !stop(*self)) {
            if self.at_joined("->") || self.at_joined("=>") {
                self.take(1);
            } else if self.at("<") {
                angles += 1;
            } else if self.at(">") {
                angles = angles.saturating_sub(1);
            }
            self.take(1);
        }
        self.since(start)
    }

    /// How many tokens come before these marks.
    pub fn find(self, marks: &str) -> Option<usize> {
        (0..self.rest.len()).find(|&count| self.after(count).at(marks))
    }

    /// As [`at`](Self::at), with no space after the first mark.
    pub fn at_joined(self, marks: &str) -> bool {
        self.at(marks) && matches!(&self.rest[0], TokenTree::Punct(p) if p.spacing() == Spacing::Joint)
    }

    pub fn skip_attributes(&mut self) {
        while self.at("#") && self.after(1).group(Delimiter::Bracket).is_some() {
            self.take(2);
        }
    }

    /// Takes `pub` or `pub(…)`, if it is there.
    pub fn take_visibility(&mut self) -> &'t [TokenTree] {
        match self.at_word("pub") {
            true => self.take(1 + usize::from(self.after(1).group(Delimiter::Parenthesis).is_some())),
            false => &[],
        }
    }
}

pub fn is_punct(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

/// Opens the invisible groups that `macro_rules!` puts around its fragments.
pub fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let mut tokens = Vec::new();
    for token in stream {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => match flatten(group.stream()) {
                inner if is_sum_of_bounds(&inner) => {
                    let mut parenthesised = Group::new(Delimiter::Parenthesis, group.stream());
                    parenthesised.set_span(Span::mixed_site().located_at(group.span()));
                    tokens.push(parenthesised.into());
                }
                inner => tokens.extend(inner),
            },
            other => tokens.push(other),
        }
    }
    tokens
}

/// A token as a message quotes it.
pub fn describe(token: &TokenTree) -> String {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => "{".to_owned(),
        TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => "[".to_owned(),
        TokenTree::Group(_) => "(".to_owned(),
        other => other.to_string().chars().take(40).collect(),
    }
}

/// `dyn A + B`, which `&` would take only the start of.
pub(super) fn is_sum_of_bounds(tokens: &[TokenTree]) -> bool {
    matches!(tokens.first(), Some(TokenTree::Ident(word)) if word == "dyn" || word == "impl")
        && tokens.iter().any(|token| is_punct(token, '+'))
        && !matches!(tokens.last(), Some(TokenTree::Group(body)) if body.delimiter() == Delimiter::Brace)
}
