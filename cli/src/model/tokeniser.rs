//! Text to tokens and back: by the grammar's own lexer, or by the names of the tokens.

use super::input::Input;
use super::runtime::{Runtime, leak};
use super::tables::Tables;
use super::vocabulary::{Vocabulary, means_empty, spellings, token_vocabulary};
use crate::arguments::{GrammarFile, InputText};
use crate::load::{Loaded, Source, is_dash, read_bytes};
use crate::{Failure, Result};
use sentential::__private::{Cursor, LayoutLexer, LayoutTables, Lexeme, Lexer, LexerTables, Span, TextLexer, Token};
use sentential_core::grammar::Grammar;
use sentential_core::ids::{Id, TokenId};
use sentential_core::lexer;
use sentential_core::lr::{Automaton, Kind};
use sentential_core::notation::Notation;
use std::ops::Range;

pub struct Tokeniser<'a> {
    grammar: &'a Grammar,
    entry: usize,
    method: Method,
}

enum Method {
    Names(Vocabulary<TokenId>),
    /// The parser is there to say which contextual tokens are acceptable.
    Text {
        lexer: Box<lexer::Lexer>,
        tables: &'static LexerTables,
        layout: Option<&'static LayoutTables>,
        parser: Option<Runtime>,
    },
}

impl<'a> Tokeniser<'a> {
    /// Uses the grammar's own lexer if it has one, unless `by_name`.
    pub fn new(loaded: &Loaded, tables: &'a Tables, entry: usize, by_name: bool) -> Result<Self> {
        let grammar = &tables.grammar;
        if by_name || grammar.notation != Notation::Rust || grammar.header.external.is_some() {
            return Ok(Tokeniser { grammar, entry, method: Method::Names(token_vocabulary(grammar)) });
        }
        let lexer = lexer::build(grammar).map_err(|diagnostics| loaded.origin.fail(&diagnostics))?;
        let parser = match tables.automaton() {
            _ if !grammar.lexer_needs_parser() => None,
            Some(_) => tables.machine().map(|machine| Runtime::new(grammar, &machine)),
            None => Automaton::build(grammar, &tables.sets, Kind::MinimalLr1)
                .ok()
                .map(|automaton| Runtime::new(grammar, &automaton.forking_machine(grammar))),
        };
        let tables = leak(LexerTables::new(lexer.pack().leak(), &[]));
        let layout = lexer.pack_layout().map(|packed| leak(LayoutTables::new(packed.leak())));
        Ok(Tokeniser { grammar, entry, method: Method::Text { lexer: Box::new(lexer), tables, layout, parser } })
    }

    pub fn has_guards(&self) -> bool {
        matches!(&self.method, Method::Text { lexer, .. } if !lexer.guards().is_empty())
    }

    /// Whether input is the names of tokens, as in `id + id`.
    pub fn reads_names(&self) -> bool {
        matches!(self.method, Method::Names(_))
    }

    /// The text of `--input` or `--input-file`, if there is one.
    pub fn read(&self, from: &InputText, grammar_file: &GrammarFile) -> Result<Option<Input>> {
        let (name, bytes) = match (&from.input, &from.input_file) {
            (Some(text), _) => ("<input>".to_owned(), text.clone().into_bytes()),
            (_, Some(path)) if is_dash(path) && is_dash(&grammar_file.file) => {
                return Err(Failure::Call("the grammar and the input cannot both be standard input".to_owned()));
            }
            (_, Some(path)) if self.grammar.header.bytes && !self.reads_names() => read_bytes(path)?,
            (_, Some(path)) => Source::read(path).map(|source| (source.name, source.text.into_bytes()))?,
            (None, None) => return Ok(None),
        };
        self.split(name, bytes).map(Some)
    }

    /// The tokens of `bytes`. Fails only where a scanner would have to run.
    pub fn split(&self, name: String, bytes: Vec<u8>) -> Result<Input> {
        let text =
            bytes.utf8_chunks().map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len())).collect();
        let invalid = TokenId::new(self.grammar.tokens.len());
        let mut input = Input { source: Source { name, text }, bytes, tokens: Vec::new(), spans: Vec::new(), invalid };
        let found: Vec<(Option<TokenId>, Range<usize>)> = match &self.method {
            Method::Names(vocabulary) => {
                let mut found = vocabulary.split(&input.source.text);
                found.pop_if(|(token, span)| token.is_none() && &input.source.text[span.clone()] == "$");
                if matches!(&found[..], [(None, span)] if means_empty(self.grammar.notation, &input.source.text[span.clone()]))
                {
                    found.clear();
                }
                found
            }
            Method::Text { parser, .. } => {
                let lexemes = self.lexemes(&input, parser.as_ref());
                if let Some(opening) = lexemes.iter().find(|lexeme| lexeme.token == Token::UNTERMINATED) {
                    let (line, text) = (
                        input.source.line(opening.span.start),
                        String::from_utf8_lossy(&input.bytes[opening.span.start..opening.span.end]),
                    );
                    return Err(Failure::Call(format!(
                        "{}:{line}: `{text}` starts text that a scanner (`then`) reads, and this command runs no Rust code; \
                         leave it out, or pass `--tokens` and write the input as names of tokens",
                        input.source.name
                    )));
                }
                let token = |lexeme: &Lexeme| lexeme.token.is_valid().then_some(TokenId(lexeme.token.0));
                lexemes.iter().map(|lexeme| (token(lexeme), lexeme.span.start..lexeme.span.end)).collect()
            }
        };
        (input.tokens, input.spans) = found.into_iter().map(|(token, span)| (token.unwrap_or(invalid), span)).unzip();
        Ok(input)
    }

    fn lexemes(&self, input: &Input, parser: Option<&Runtime>) -> Vec<Lexeme> {
        let mut lexer = self.lexer(input);
        let mut lexemes: Vec<Lexeme> = Vec::new();
        if let Some(parser) = parser {
            let mut interpreter = parser.interpreter(self.entry, &input.bytes, &mut *lexer);
            // It repeats a token that it cannot take.
            while let Some(next) =
                Some(interpreter.read()).filter(|next| next.token != Token::END && lexemes.last() != Some(next))
            {
                lexemes.push(next);
            }
            if interpreter.read().token == Token::END {
                return lexemes;
            }
        }
        loop {
            match lexer.lex(lexemes.last().map_or(Cursor::at(0), |last| last.next), &mut |_| parser.is_none()) {
                Lexeme { token: Token::END, .. } => return lexemes,
                next => lexemes.push(next),
            }
        }
    }

    /// For the runtime's interpreter.
    pub fn lexer<'i>(&self, input: &'i Input) -> Box<dyn Lexer + 'i> {
        let Method::Text { tables, layout, .. } = self.method else { return Box::new(Replay(input)) };
        let text = match self.grammar.header.bytes {
            true => TextLexer::new(tables, &input.bytes[..]),
            false => TextLexer::new(tables, input.source.text.as_str()),
        };
        match layout {
            Some(layout) => Box::new(LayoutLexer::new(layout, text)),
            None => Box::new(text),
        }
    }

    /// A text that splits into `tokens`, if one is found. `below(n)` is a random number under `n`.
    pub fn spell(&self, tokens: &[TokenId], below: &mut dyn FnMut(usize) -> usize) -> Option<Vec<u8>> {
        let splits_back =
            |text: &Vec<u8>| self.split(String::new(), text.clone()).is_ok_and(|input| input.tokens == tokens);
        match &self.method {
            Method::Names(vocabulary) => {
                let word = |&token: &TokenId| {
                    let reads_as_it = |word: &String| {
                        !word.contains(char::is_control) && vocabulary.split(word) == [(Some(token), 0..word.len())]
                    };
                    spellings(self.grammar, token).into_iter().flatten().find(reads_as_it)
                };
                Some(tokens.iter().map(word).collect::<Option<Vec<_>>>()?.join(" ").into_bytes()).filter(splits_back)
            }
            Method::Text { lexer, .. } => {
                let is_plain = |text: &Vec<u8>| text.iter().all(|byte| byte.is_ascii_graphic() || *byte == b' ');
                let varied = tokens.iter().map(|&token| {
                    Some((token, lexer.sample(token, below).filter(is_plain).or_else(|| lexer.example(token))?))
                });
                let varied = lexer.join(&varied.collect::<Option<Vec<_>>>()?);
                Some(varied)
                    .filter(splits_back)
                    .or_else(|| Some(lexer.sentence(tokens).into_bytes()).filter(splits_back))
            }
        }
    }
}

/// Hands out tokens that are already known. A position is an index.
struct Replay<'a>(&'a Input);

impl Lexer for Replay<'_> {
    fn lex(&mut self, cursor: Cursor, _: &mut dyn FnMut(Token) -> bool) -> Lexeme {
        let (Replay(input), position) = (&*self, cursor.offset);
        let Some(span) = input.spans.get(position) else {
            let end = input.bytes.len();
            return Lexeme { token: Token::END, span: Span { start: end, end }, next: cursor };
        };
        let token = input.token(position).map_or(Token::INVALID, |token| Token(token.0));
        Lexeme { token, span: span.clone().into(), next: Cursor::at(position + 1) }
    }
}
