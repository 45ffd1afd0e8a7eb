//! `token`, `skip`, `contextual`, `verbatim`, `extern token` and precedence lines.

use super::attributes::Attribute;
use super::cursor::{self, Cursor};
use super::merge::Side;
use super::names::{KEYWORDS, take_name};
use super::placeholders::any_character;
use super::{Help, Parsed, Reader, keep_grouping, literals, rules};
use crate::diagnostic::{Diagnostic, Lint};
use crate::notation::print::raw_string;
use crate::notation::{
    Associativity, Code, Level, LexerError, Literal, Matcher, Mode, Pattern, Skip, TokenDecl, TokenRef,
};
use proc_macro2::{Delimiter, Group, TokenTree};

/// Whether the statement is `extern token … { … }`, which needs no `;`.
pub fn is_extern_block(mut statement: Cursor) -> bool {
    statement.skip_attributes();
    statement.at_word("extern") && statement.find("::=").is_none()
}

impl Reader {
    /// Reads `token NAME: Type = …`, and declares the name even if the rest has a mistake.
    pub(super) fn token(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Parsed<()> {
        let attributes = self.item_attributes(attributes, &["allow", "display", "error"])?;
        let start = *cursor;
        cursor.take(1);
        let name = TokenRef::Name(self.name(cursor, "the token's name")?);
        let matcher = any_character(name.place());
        let mut token = TokenDecl::plain(attributes, name, matcher, self.place_since(start, *cursor));
        let read = self.rest_of_token(start, cursor, &mut token);
        self.surface.tokens.push(token);
        read
    }

    fn rest_of_token(&mut self, start: Cursor, cursor: &mut Cursor, token: &mut TokenDecl) -> Parsed<()> {
        token.ty = self.token_type(cursor)?;
        let mut after_name = *cursor;
        if take_name(&mut after_name).is_some() && after_name.at_word("if") {
            token.pattern_of = Some(self.name(cursor, "a token")?);
        } else {
            token.matcher = self.matcher(cursor)?;
        }
        token.place = self.place_since(start, *cursor);
        token.guard = self.guard(cursor)?;
        token.scanner = self.scanner(cursor)?;
        let arrow = *cursor;
        token.conversion = if cursor.eat("=>") { Some(self.conversion(cursor)?) } else { None };
        match (&token.ty, &token.conversion) {
            (None, Some(_)) => {
                let error = self.error_at(arrow, "missing type for a token with a conversion");
                let help = format!("write it after the name: `token {}: i64 = …`", token.name.written());
                return Err(error.with_help(help));
            }
            (Some(ty), None) if !ty.text.starts_with('&') && !self.surface.written_type(ty).is_unit() => {
                let error = self.error_at(arrow, format!("missing conversion from this token's text to `{}`", ty.text));
                return Err(error.with_help("add a conversion: `=> |text| { text.parse()? }`"));
            }
            _ => {}
        }
        self.warn_of_literal_pattern(&token.matcher, &token.attributes.allow, false);
        Ok(())
    }

    /// Reads `: Type =`, or just `=`.
    fn token_type(&mut self, cursor: &mut Cursor) -> Parsed<Option<Code>> {
        let mut ty = None;
        if !cursor.at("::=") && cursor.eat(":") {
            let tokens = cursor.take_until(|next| next.at("=") || next.at("::="));
            ty = Some(self.ty(tokens, *cursor)?);
        }
        if !cursor.eat("=") {
            return Err(self.expected(*cursor, "`=`").with_help("a token is declared as `token NAME = r\"pattern\";`"));
        }
        Ok(ty)
    }

    fn conversion(&mut self, cursor: &mut Cursor) -> Parsed<Code> {
        let start = *cursor;
        let parameter = cursor.eat("|").then(|| cursor.take_until(|next| next.at("|")));
        if parameter.is_none_or(<[_]>::is_empty) || !cursor.eat("|") || cursor.group(Delimiter::Brace).is_none() {
            let error = self.error_at(start, "expected a closure with a block");
            return Err(error.with_help("write `=> |text| { … }`"));
        }
        cursor.take(1);
        Ok(self.places.code(cursor.since(start)))
    }

    pub(super) fn skip(&mut self, cursor: &mut Cursor, mut attributes: Vec<Attribute>) -> Parsed<()> {
        let joins = attributes.extract_if(.., |attribute| attribute.name == "joins_lines").last();
        let joins = joins.map(|attribute| attribute.flag()).transpose()?;
        let attributes = self.item_attributes(attributes, &["allow"])?;
        let start = *cursor;
        cursor.take(1);
        let mut after_name = *cursor;
        let is_named = take_name(&mut after_name).is_some() && after_name.eat("=");
        let name = is_named.then(|| self.name(cursor, "the skip's name")).transpose()?;
        cursor.take(usize::from(is_named));
        let matcher = self.matcher(cursor)?;
        let place = self.place_since(start, *cursor);
        let (guard, scanner) = (self.guard(cursor)?, self.scanner(cursor)?);
        if cursor.at(",") || cursor.at("|") || matches!(cursor.peek(), Some(TokenTree::Literal(_))) {
            return Err(self.expected(*cursor, "`;`").with_help("give each pattern a `skip` line of its own"));
        }
        self.warn_of_literal_pattern(&matcher, &attributes.allow, scanner.is_none());
        self.surface.skips.push(Skip { name, joins_lines: joins.is_some(), matcher, guard, scanner, place });
        Ok(())
    }

    /// Without its `r`, a pattern still compiles, but matches only its own spelling.
    fn warn_of_literal_pattern(&mut self, matcher: &Matcher, allowed: &[Lint], is_skip: bool) {
        let (Matcher::Literal(literal), lint) = (matcher, Lint::LiteralPattern) else { return };
        let text = String::from_utf8_lossy(&literal.bytes);
        let Some(meant) = literals::meant_pattern(&text, is_skip) else { return };
        if !lint.is_allowed_by(allowed) && !lint.is_allowed_by(&self.surface.header.allow) {
            let title = format!("`{}` is a literal, so it matches only this exact text", literal.written);
            let warning = Diagnostic::warning(lint, literal.place, title)
                .help(format!("a pattern is a raw string: `{}`", raw_string(&meant)))
                .help("if the literal is intended, put `#[allow(literal_pattern)]` before the line");
            self.diagnostics.push(warning);
        }
    }

    /// A raw string is a pattern; any other string or character is a literal.
    pub(super) fn matcher(&mut self, cursor: &mut Cursor) -> Parsed<Matcher> {
        let Some(TokenTree::Literal(token)) = cursor.peek() else {
            return Err(self.expected(*cursor, "a pattern, as in `r\"[a-z]+\"`, or a literal, as in `\"while\"`"));
        };
        let written = token.to_string();
        let literal = syn::Lit::new(token.clone());
        let bytes = match &literal {
            syn::Lit::Str(text) => text.value().into_bytes(),
            syn::Lit::ByteStr(bytes) => bytes.value(),
            syn::Lit::Char(character) => character.value().to_string().into_bytes(),
            syn::Lit::Byte(byte) => vec![byte.value()],
            _ => {
                let error = self.error_at(*cursor, format!("`{written}` is not a token"));
                return Err(error.with_help(format!("to match this text, write `\"{written}\"`")));
            }
        };
        if !literal.suffix().is_empty() {
            let error = self.error_at(*cursor, format!("invalid suffix `{}` on a literal", literal.suffix()));
            return Err(error.with_help(match literal.suffix() {
                "i" => {
                    "to match in any letter case, put `#[ignore_case]` before the `mod` line, or `(?i)` in a pattern"
                }
                _ => "consider adding a space before it",
            }));
        }
        let place = self.places.keep(&cursor.rest()[..1]);
        let matcher = if written.trim_start_matches('b').starts_with('r') {
            Matcher::Pattern(Pattern { regex: String::from_utf8_lossy(&bytes).into_owned(), place })
        } else if bytes.is_empty() {
            return Err(self
                .error_at(*cursor, "a token cannot be empty")
                .with_help("for an empty alternative, write `ε`"));
        } else if !self.surface.header.bytes && std::str::from_utf8(&bytes).is_err() {
            let error = self.error_at(*cursor, "this literal is not UTF-8, so no `&str` contains it");
            return Err(error.with_help("to parse bytes, put `#[bytes]` before the `mod` line"));
        } else {
            Matcher::Literal(Literal { bytes, written, place })
        };
        cursor.take(1);
        Ok(matcher)
    }

    /// Reads a literal, and reports a pattern in its place.
    pub(super) fn literal(&mut self, cursor: &mut Cursor) -> Parsed<Literal> {
        let start = *cursor;
        match self.matcher(cursor)? {
            Matcher::Literal(literal) => Ok(literal),
            _ => {
                let pattern = cursor::describe(&start.rest()[0]);
                let error = self.error_at(start, "a pattern is not allowed here");
                Err(error.with_help(format!(
                    "a raw string is a pattern: declare `token NAME = {pattern};` and write `NAME` here"
                )))
            }
        }
    }

    /// Reads a token's name or a literal.
    pub(super) fn token_ref(&mut self, cursor: &mut Cursor) -> Parsed<TokenRef> {
        match cursor.peek() {
            Some(TokenTree::Literal(_)) => self.literal(cursor).map(TokenRef::Literal),
            _ => self.name(cursor, "a token").map(TokenRef::Name),
        }
    }

    /// Stops before what can only be the next declaration or rule.
    fn token_refs(&mut self, cursor: &mut Cursor) -> Parsed<Vec<TokenRef>> {
        let mut members = vec![self.token_ref(cursor)?];
        while !cursor.is_done() && !rules::starts_item(*cursor) && !KEYWORDS.iter().any(|word| cursor.at_word(word)) {
            if cursor.at(",") {
                return Err(self.expected(*cursor, "a token").with_help("separate them with spaces alone"));
            }
            members.push(self.token_ref(cursor)?);
        }
        Ok(members)
    }

    /// Reads a `contextual` or `verbatim` line.
    pub(super) fn modes(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Parsed<()> {
        self.item_attributes(attributes, &[])?;
        let mode = if cursor.at_word("verbatim") { Mode::Verbatim } else { Mode::Contextual };
        cursor.take(1);
        let members = self.token_refs(cursor)?;
        self.surface.modes.extend(members.into_iter().map(|member| (member, mode)));
        Ok(())
    }

    /// Reads a `left`, `right` or `nonassoc` line.
    pub(super) fn level(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Parsed<()> {
        let attributes = self.item_attributes(attributes, &["allow", "display"])?;
        let start = *cursor;
        let associativity = match cursor.take(1)[0].to_string().as_str() {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            _ => Associativity::Nonassoc,
        };
        let mut members = self.token_refs(cursor)?;
        let place = self.place_since(start, *cursor);
        if let [_, .., TokenRef::Name(word), _] = &members[..]
            && let Some((_, side)) =
                [("above", Side::Above), ("below", Side::Below)].iter().find(|it| it.0 == word.written())
            && self.has_imports
        {
            self.file
                .neighbours
                .extend(members.split_off(members.len() - 2).pop().map(|token| (place, (*side, token))));
        }
        self.surface.levels.push(Level { attributes, associativity, members, place });
        Ok(())
    }

    pub(super) fn extern_block(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Parsed<()> {
        self.item_attributes(attributes, &[])?;
        let start = *cursor;
        cursor.take(1);
        let has_keyword = cursor.eat_word("token");
        let tokens = cursor.take_until(|next| next.group(Delimiter::Brace).is_some());
        let Some(body) = cursor.group(Delimiter::Brace).filter(|_| has_keyword) else {
            let error = self.error_at(start, "malformed `extern token`");
            return Err(error.with_help("write `extern token Tok { \"+\" = Tok::Plus, NUM: i64 = Tok::Num(n) => n }`"));
        };
        let ty = self.ty(tokens, *cursor)?;
        cursor.take(1);
        if self.surface.header.external.replace(ty).is_some() {
            return Err(self.error_at(start, "duplicate `extern token`"));
        }
        let inner = cursor::flatten(keep_grouping(Vec::from_iter(body.stream())).into_iter().collect());
        let mut entries = Cursor::new(&inner, body.span_close());
        while !entries.is_done() {
            self.extern_token(&mut entries)?;
            entries.eat(",");
        }
        Ok(())
    }

    /// `Err(pattern: Type) => value`.
    fn lexer_error(&mut self, cursor: &mut Cursor, inside: &Group) -> Parsed<()> {
        let (start, inner) = (*cursor, cursor::flatten(inside.stream()));
        let mut inside = Cursor::new(&inner, inside.span_close());
        let at_colon =
            |at: usize| inside.after(at).at(":") && !inside.after(at).at("::") && !inside.after(at - 1).at(":");
        let pattern = inside.take((1..inner.len()).find(|&at| at_colon(at)).unwrap_or(0));
        cursor.take(2);
        let value = if cursor.eat("=>") { cursor.take_expression() } else { &[] };
        if !inside.eat(":") || value.is_empty() {
            let error = self.error_at(start, "malformed entry for the lexer's error");
            return Err(error.with_help("write `Err(e: LexError) => e`, with the type of your lexer's errors"));
        }
        let ty = self.ty(inside.take_rest(), inside)?;
        let entry = LexerError { pattern: self.places.code(pattern), ty, value: self.places.code(value) };
        match self.surface.header.lexer_error.replace(entry) {
            Some(_) => Err(self.error_at(start, "duplicate entry for the lexer's error")),
            None => Ok(()),
        }
    }

    fn extern_token(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let attributes = self.attributes(cursor)?;
        if let Some(inside) = cursor.after(1).group(Delimiter::Parenthesis).filter(|_| cursor.at_word("Err")) {
            self.item_attributes(attributes, &[])?;
            return self.lexer_error(cursor, inside);
        }
        let attributes = self.item_attributes(attributes, &["allow", "display", "error"])?;
        let start = *cursor;
        let name = self.token_ref(cursor)?;
        let ty = self.token_type(cursor)?;
        let pattern = cursor.take_pattern();
        if pattern.is_empty() {
            return Err(self.expected(*cursor, "a Rust pattern, as in `Tok::Plus`"));
        }
        let matcher = Matcher::External(self.places.code(pattern));
        let place = self.place_since(start, *cursor);
        let arrow = *cursor;
        let value = if cursor.eat("=>") { cursor.take_expression() } else { &[] };
        if ty.is_some() == value.is_empty() {
            let error = self.error_at(arrow, "an external token needs both a type and a value, or neither");
            return Err(error.with_help("write both, as in `NUM: i64 = Tok::Num(n) => n`, or neither to get its text"));
        }
        let conversion = ty.is_some().then(|| self.places.code(value));
        self.surface.tokens.push(TokenDecl { ty, conversion, ..TokenDecl::plain(attributes, name, matcher, place) });
        Ok(())
    }
}
