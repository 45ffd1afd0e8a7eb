//! `state`, guards, scanners, and tokens that take another's pattern.

use super::attributes::Attribute;
use super::cursor::Cursor;
use super::{Help, Parsed, Reader};
use crate::diagnostic::{Diagnostic, closest};
use crate::notation::{Closure, Matcher, Name, Scanner, StateDecl};
use proc_macro2::Delimiter;

pub fn declared_twice(name: &Name, first: &StateDecl) -> Diagnostic {
    let error = Diagnostic::error(name.place, format!("the state `{}` is declared multiple times", name.text));
    error.related(first.name.place, "it is first declared here")
}

impl Reader {
    /// Reads `state name: Type = value`.
    pub(super) fn state(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Parsed<()> {
        const FORM: &str = "write `state names: Names = Names::default();`";
        self.item_attributes(attributes, &[])?;
        cursor.take(1);
        let start = *cursor;
        let name = self.identifier(cursor, "the state's name")?;
        let name = Name::new(name.to_string(), self.places.keep(cursor.since(start)));
        if !cursor.eat(":") {
            return Err(self.expected(*cursor, "`:` and the state's type").with_help(FORM));
        }
        let tokens = cursor.take_until(|next| next.at("="));
        let ty = self.ty(tokens, *cursor)?;
        if !cursor.eat("=") || cursor.is_done() {
            return Err(self.expected(*cursor, "`=` and the state's first value").with_help(FORM));
        } else if cursor.find("::=").is_some() {
            return Err(self.error_at(start, "missing `;` after this state's first value"));
        }
        let value = self.places.code(cursor.take_rest());
        let states = &mut self.surface.header.states;
        if let Some(first) = states.iter().find(|other| other.name.text == name.text) {
            return Err(Box::new(declared_twice(&name, first)));
        }
        states.push(StateDecl { name, ty, value });
        Ok(())
    }

    /// Reads `if |text| { … }`, if it is next.
    pub(super) fn guard(&mut self, cursor: &mut Cursor) -> Parsed<Option<Closure>> {
        if !cursor.eat_word("if") {
            return Ok(None);
        }
        let start = *cursor;
        match self.closure(cursor).filter(|guard| guard.parameters.len() <= 2) {
            Some(guard) => Ok(Some(guard)),
            None => Err(self
                .error_at(start, "expected a closure with a block")
                .with_help("write `if |text| { … }`, or to see what follows, `if |text, rest| { … }`")),
        }
    }

    /// Reads `then` and its function, if they are next.
    pub(super) fn scanner(&mut self, cursor: &mut Cursor) -> Parsed<Option<Scanner>> {
        if !cursor.eat_word("then") {
            return Ok(None);
        }
        let mut after = *cursor;
        let closure = self.closure(&mut after).filter(|closure| closure.parameters.len() == 2);
        let scanner = match closure {
            Some(_) => cursor.take(after.since(*cursor).len()),
            None => cursor.take_scanner(),
        };
        if scanner.is_empty() {
            return Err(self.expected(*cursor, "a function's name"));
        } else if cursor.at_word("if") {
            return Err(self
                .error_at(*cursor, "a guard is not allowed after a scanner")
                .with_help("move it before `then`"));
        }
        Ok(Some(Scanner { code: self.places.code(scanner), closure }))
    }

    /// `|a, b| { … }`, with at least one parameter.
    fn closure(&mut self, cursor: &mut Cursor) -> Option<Closure> {
        let mut parameters = Vec::new();
        cursor.eat("|").then_some(())?;
        while parameters.is_empty() || !cursor.eat("|") {
            let pattern = Some(cursor.take_until(|next| next.at(",") || next.at("|"))).filter(|it| !it.is_empty())?;
            parameters.push(self.places.code(pattern));
            cursor.eat(",");
        }
        cursor.group(Delimiter::Brace)?;
        Some(Closure { parameters, block: self.places.code(cursor.take(1)) })
    }

    /// Gives each token that names another its pattern, and its scanner if it has none.
    pub(super) fn copy_patterns(&mut self) {
        let tokens = &mut self.surface.tokens;
        for index in 0..tokens.len() {
            let Some(name) = tokens[index].pattern_of.clone() else { continue };
            let has_pattern = |token: &&crate::notation::TokenDecl| {
                token.pattern_of.is_none() && matches!(token.matcher, Matcher::Literal(_) | Matcher::Pattern(_))
            };
            match tokens.iter().filter(has_pattern).find(|token| token.name.written() == name.written()).cloned() {
                Some(other) => {
                    tokens[index].matcher = other.matcher;
                    tokens[index].scanner = tokens[index].scanner.take().or(other.scanner);
                }
                None => {
                    self.recovery.spellings.insert(name.text.clone());
                    let known = Vec::from_iter(tokens.iter().filter(has_pattern).map(|token| token.name.written()));
                    let error = Diagnostic::error(
                        name.place,
                        format!("cannot find a token `{}` with a pattern of its own", name.written()),
                    );
                    self.diagnostics.push(match closest(&name.text, known.iter().map(String::as_str)) {
                        Some(meant) => error.help(format!("did you mean `{meant}`?")),
                        None => error,
                    });
                }
            }
        }
    }
}
