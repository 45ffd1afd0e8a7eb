//! Text to tokens and back: by the grammar's own lexer, or by the names of the tokens.

use super::tables::Tables;
use crate::arguments::{GrammarFile, InputText};
use crate::load::{Loaded, Source, is_standard_input, read_bytes};
use crate::{Failure, Result};
use sentential::__private::{
    GrammarTables, Interpreter, Lexeme, Lexer, LexerTables, MachineTables, Span, TextLexer, Token,
};
use sentential_core::grammar::Grammar;
use sentential_core::ids::{Id, TokenId};
use sentential_core::lr::{Automaton, Kind};
use sentential_core::notation::{Matcher, Mode, Notation};
use sentential_core::{lexer, pack};
use std::collections::BTreeMap;
use std::ops::Range;

pub struct Input {
    /// For messages. It is as long as `bytes`.
    pub source: Source,
    pub bytes: Vec<u8>,
    /// Text that is no token has the ID after the grammar's last.
    pub tokens: Vec<TokenId>,
    pub spans: Vec<Range<usize>>,
}

impl Input {
    /// The text of the token at `position`.
    pub fn text(&self, position: usize) -> &str {
        let span = self.span(position);
        &self.source.text
            [self.source.text.floor_char_boundary(span.start)..self.source.text.ceil_char_boundary(span.end)]
    }

    /// Past the last token, the empty span after it.
    pub fn span(&self, position: usize) -> Range<usize> {
        let end = self.spans.last().map_or(0, |last| last.end);
        self.spans.get(position).cloned().unwrap_or(end..end)
    }
}

/// The runtime's tables. It wants them to live for ever, as a macro's do.
pub struct Runtime {
    grammar: &'static GrammarTables,
    machine: &'static MachineTables,
}

impl Runtime {
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let machine = pack::machine(grammar, &automaton.machine(grammar));
        let grammar = Box::leak(Box::new(GrammarTables::new(pack::grammar(grammar).leak())));
        Runtime { grammar, machine: Box::leak(Box::new(MachineTables::new(machine.leak()))) }
    }

    pub fn interpreter<'i, 'l>(&self, entry: usize, source: &'i [u8], lexer: &'l mut dyn Lexer) -> Interpreter<'i, 'l> {
        Interpreter::new(self.grammar, self.machine, entry, source, lexer)
    }
}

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
        parser: Option<Runtime>,
    },
}

impl<'a> Tokeniser<'a> {
    pub fn new(loaded: &Loaded, tables: &'a Tables, entry: usize, by_name: bool) -> Result<Self> {
        let grammar = &tables.grammar;
        if by_name || grammar.notation != Notation::Rust || grammar.header.external.is_some() {
            return Ok(Tokeniser { grammar, entry, method: Method::Names(token_vocabulary(grammar)) });
        }
        let lexer = lexer::build(grammar).map_err(|diagnostics| loaded.origin.fail(&diagnostics))?;
        let parser = match tables.automaton() {
            _ if grammar.tokens.iter().all(|token| token.mode == Mode::Reserved) => None,
            Some(automaton) => Some(Runtime::new(grammar, automaton)),
            None => Automaton::build(grammar, &tables.sets, Kind::MinimalLr1)
                .ok()
                .map(|automaton| Runtime::new(grammar, &automaton)),
        };
        let tables = Box::leak(Box::new(LexerTables::new(lexer.pack().leak(), &[])));
        Ok(Tokeniser { grammar, entry, method: Method::Text { lexer: Box::new(lexer), tables, parser } })
    }

    pub fn reads_names(&self) -> bool {
        matches!(self.method, Method::Names(_))
    }

    /// The text of `--input` or `--input-file`, if there is one.
    pub fn read(&self, from: &InputText, grammar_file: &GrammarFile) -> Result<Option<Input>> {
        let (name, bytes) = match (&from.input, &from.input_file) {
            (Some(text), _) => ("<input>".to_owned(), text.clone().into_bytes()),
            (_, Some(path)) if is_standard_input(path) && is_standard_input(&grammar_file.file) => {
                return Err(Failure::Call("the grammar and the input cannot both be standard input".to_owned()));
            }
            (_, Some(path)) if self.grammar.header.bytes && !self.reads_names() => read_bytes(path)?,
            (_, Some(path)) => Source::read(path).map(|source| (source.name, source.text.into_bytes()))?,
            (None, None) => return Ok(None),
        };
        self.split(name, bytes).map(Some)
    }

    pub fn split(&self, name: String, bytes: Vec<u8>) -> Result<Input> {
        let text =
            bytes.utf8_chunks().map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len())).collect();
        let mut input = Input { source: Source { name, text }, bytes, tokens: Vec::new(), spans: Vec::new() };
        let invalid = TokenId::new(self.grammar.tokens.len());
        let found: Vec<(Option<TokenId>, Range<usize>)> = match &self.method {
            Method::Names(vocabulary) => {
                let mut found = vocabulary.split(&input.source.text);
                found.pop_if(|(token, span)| token.is_none() && &input.source.text[span.clone()] == "$");
                if matches!(&found[..], [(None, span)] if matches!(&input.source.text[span.clone()], "ε" | "ϵ" | "λ"))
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
            match lexer.lex(lexemes.last().map_or(0, |last| last.next), &mut |_| parser.is_none()) {
                Lexeme { token: Token::END, .. } => return lexemes,
                next => lexemes.push(next),
            }
        }
    }

    /// For the runtime's interpreter.
    pub fn lexer<'i>(&self, input: &'i Input) -> Box<dyn Lexer + 'i> {
        match &self.method {
            Method::Text { tables, .. } if self.grammar.header.bytes => {
                Box::new(TextLexer::new(tables, &input.bytes[..]))
            }
            Method::Text { tables, .. } => Box::new(TextLexer::new(tables, input.source.text.as_str())),
            Method::Names(_) => Box::new(Replay { input, token_count: self.grammar.tokens.len() }),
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
struct Replay<'a> {
    input: &'a Input,
    token_count: usize,
}

impl Lexer for Replay<'_> {
    fn lex(&mut self, position: usize, _: &mut dyn FnMut(Token) -> bool) -> Lexeme {
        let end = self.input.bytes.len();
        let Some(token) = self.input.tokens.get(position) else {
            return Lexeme { token: Token::END, span: Span { start: end, end }, next: position };
        };
        let Range { start, end } = self.input.span(position);
        let token = if token.index() < self.token_count { Token(token.0) } else { Token::INVALID };
        Lexeme { token, span: Span { start, end }, next: position + 1 }
    }
}

/// The ways to write a token, best first: its text, its name, and its alias in yacc.
fn spellings(grammar: &Grammar, id: TokenId) -> [Option<String>; 3] {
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

pub fn token_vocabulary(grammar: &Grammar) -> Vocabulary<TokenId> {
    let all: Vec<_> = grammar.tokens.ids().map(|token| (token, spellings(grammar, token))).collect();
    let ranked =
        (0..3).flat_map(|rank| all.iter().filter_map(move |(token, words)| Some((words[rank].clone()?, *token))));
    Vocabulary::new(ranked)
}

/// Words with meanings, for splitting text by longest match.
pub struct Vocabulary<T> {
    pub words: BTreeMap<String, T>,
    longest: usize,
}

impl<T: Copy> Vocabulary<T> {
    /// A word keeps its first meaning.
    pub fn new(meanings: impl IntoIterator<Item = (String, T)>) -> Self {
        let mut words = BTreeMap::new();
        for (word, meaning) in meanings.into_iter().filter(|(word, _)| !word.is_empty() && word != " ") {
            words.entry(word).or_insert(meaning);
        }
        Vocabulary { longest: words.keys().map(String::len).max().unwrap_or(0), words }
    }

    fn longest_match(&self, text: &str) -> Option<(T, usize)> {
        let ends = (1..=self.longest.min(text.len())).rev();
        ends.filter_map(|end| Some((*self.words.get(text.get(..end)?)?, end))).next()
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
