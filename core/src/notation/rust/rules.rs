//! The head of a rule, and where a rule ends.

use super::attributes::{Attribute, PASSED};
use super::cursor::{Cursor, is_punct};
use super::merge::Change;
use super::names::{KEYWORDS, SOFT_KEYWORDS, take_name};
use super::{Help, Parsed, Reader, types};
use crate::diagnostic::{Diagnostic, closest};
use crate::notation::{Alternative, Name, Rule};
use proc_macro2::TokenTree;

/// How far before a `::=` to look for the start of its rule.
const LONGEST_HEAD: usize = 64;

/// `|=`, and not an empty alternative with an action.
fn at_extension(cursor: Cursor) -> bool {
    cursor.at("|=") && !cursor.at("|=>")
}

/// Whether a word that could be a keyword is a rule's name instead.
pub fn starts_rule(cursor: Cursor) -> bool {
    cursor.after(1).at("::=") || at_extension(cursor.after(1)) || (cursor.after(1).at(":") && !cursor.after(1).at("::"))
}

/// Whether a rule or a token starts here. This finds the place of a missing `;`.
pub fn starts_item(mut cursor: Cursor) -> bool {
    cursor.skip_attributes();
    let is_pattern =
        |token: Option<&TokenTree>| matches!(token, Some(TokenTree::Literal(l)) if l.to_string().starts_with('r'));
    let mut next = cursor.after(1);
    if cursor.at_word("token")
        && take_name(&mut next).is_some()
        && next.find("=").is_some_and(|at| !next.after(at).at("=>"))
    {
        return next.at("=") || next.at(":");
    }
    if cursor.at_word("skip")
        && (is_pattern(cursor.after(1).peek()) || cursor.after(2).at("=") && !cursor.after(2).at("=>"))
    {
        return true;
    }
    cursor.take_visibility();
    if cursor.at_word("override") && (cursor.after(1).at_word("token") || cursor.after(2).at("::=")) {
        cursor.take(1);
        return cursor.at_word("token") && cursor.after(2).at("=")
            || cursor.ident().is_some() && cursor.after(1).at("::=");
    }
    if take_name(&mut cursor).is_none() {
        return false;
    }
    let mut parameters = cursor;
    if parameters.eat("<") {
        while parameters.ident().is_some() || parameters.at(",") {
            parameters.take(1);
        }
        // `A <b> ::=` is more likely the end of one rule and the start of `<b>`.
        if parameters.eat(">") && cursor.after(1).ident().is_some_and(|p| p.to_string().starts_with(char::is_uppercase))
        {
            cursor = parameters;
        }
    }
    let near = Cursor::new(&cursor.rest()[..cursor.rest().len().min(LONGEST_HEAD)], cursor.here());
    cursor.at("::=")
        || at_extension(cursor)
        || (cursor.at(":") && near.find("::=").is_some_and(|end| types::is_type(&near.rest()[1..end])))
}

/// The rules with parameters that a statement defines: at most one, unless a `;` is missing.
pub fn names_with_parameters(statement: Cursor) -> Vec<String> {
    let mut names = Vec::from_iter(name_with_parameters(statement));
    let body = statement.after(statement.find("::=").map_or(usize::MAX, |at| at + 3));
    for count in 0..body.find("::=").unwrap_or(0) {
        names.extend(name_with_parameters(body.after(count)).filter(|_| starts_item(body.after(count))));
    }
    names
}

fn name_with_parameters(mut statement: Cursor) -> Option<String> {
    statement.skip_attributes();
    statement.take_visibility();
    let (name, _) = take_name(&mut statement)?;
    (statement.at("<") && statement.find(":=").is_some()).then_some(name)
}

impl Reader {
    /// Reads `pub Name<T>: Type ::= …`, and adds it even if its head has a mistake.
    pub(super) fn rule(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Parsed<()> {
        let attributes = self
            .item_attributes(attributes, &[&["allow", "display", "derive", "transparent", "spans"], PASSED].concat())?;
        let mut public = !cursor.take_visibility().is_empty();
        let is_override = self.eat_override(cursor);
        if is_override && cursor.at_word("pub") {
            let error = self.error_at(*cursor, "`pub` must come before `override`");
            self.diagnostics.push(*error.with_help("write `pub override`"));
            public = !cursor.take_visibility().is_empty();
        }
        if cursor.at("%") {
            return Err(self
                .expected(*cursor, "a rule")
                .with_help("write `left`, `right` and `token` without the `%`"));
        }
        let name = self.name(cursor, "a rule or a declaration")?;
        self.file.changes.extend(is_override.then_some((name.place, Change::Override)));
        let mut rule = Rule { attributes, public, name, parameters: Vec::new(), ty: None, alternatives: Vec::new() };
        // `pub Name;` is `pub Name |= …` with nothing to add.
        if public && !is_override && self.has_imports && cursor.is_done() {
            self.file.changes.insert(rule.name.place, Change::Extend);
            self.surface.rules.push(rule);
            return Ok(());
        }
        let after_name = *cursor;
        if let Err(error) = self.rest_of_head(cursor, &mut rule) {
            self.note_fault(*error);
            *cursor = after_name;
            if let Some(at) = cursor.find("::=").filter(|_| cursor.at(":") || cursor.at("<")) {
                let has_type = cursor.take(at + 3)[..at].iter().any(|token| is_punct(token, ':'));
                rule.ty = has_type.then(|| self.places.unknown_type());
            }
        }
        rule.alternatives = self.body(cursor);
        self.surface.rules.push(rule);
        Ok(())
    }

    /// Takes the word, unless it is a rule's name.
    pub(super) fn eat_override(&self, cursor: &mut Cursor) -> bool {
        let next = cursor.after(1);
        (next.ident().is_some() || next.at("<") && self.has_imports) && cursor.eat_word("override")
    }

    fn rest_of_head(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> Parsed<()> {
        rule.parameters = self.parameters(cursor)?;
        if cursor.at(":") && !cursor.at("::=") && !cursor.at(":=") && (!cursor.at("::") || cursor.find("::=").is_some())
        {
            let colon = *cursor;
            cursor.take(1);
            let tokens = cursor.take_until(|next| ["::=", ":=", "|=", "=", "->"].iter().any(|&marks| next.at(marks)));
            // A function's type has an arrow, and a type with an unclosed `<` runs to the end.
            let end = colon.find("::=").filter(|_| cursor.at("->") || cursor.is_done());
            let tokens = end.map_or(tokens, |end| &colon.rest()[1..end]);
            *cursor = colon.after(1 + tokens.len());
            if cursor.is_done() || cursor.at("=>") {
                let error = self.error_at(colon, "expected `::=`, found `:`");
                return Err(
                    error.with_help(format!("write `{0} ::= …`, or with a type `{0}: i64 ::= …`", rule.name.written()))
                );
            }
            rule.ty = Some(self.ty(tokens, *cursor)?);
        }
        self.arrow(cursor, &rule.name)
    }

    fn body(&mut self, cursor: &mut Cursor) -> Vec<Alternative> {
        let mut body = *cursor;
        if cursor.find("=").is_some() || cursor.rest().iter().any(|token| token.to_string() == "skip") {
            let length = (0..cursor.rest().len()).find(|&count| starts_item(cursor.after(count)));
            body =
                Cursor::new(&cursor.rest()[..length.unwrap_or(cursor.rest().len())], cursor.after(usize::MAX).here());
        }
        cursor.take(body.rest().len());
        self.alternatives(body, 0)
    }

    fn parameters(&mut self, cursor: &mut Cursor) -> Parsed<Vec<Name>> {
        let mut parameters = Vec::new();
        if cursor.eat("<") {
            while parameters.is_empty() || !cursor.eat(">") {
                parameters.push(self.name(cursor, "a parameter's name")?);
                if !cursor.eat(",") && !cursor.at(">") {
                    return Err(self.expected(*cursor, "`,` or `>`"));
                }
            }
        }
        Ok(parameters)
    }

    /// Takes the `::=`. Another notation's arrow is reported, and then read as one.
    fn arrow(&mut self, cursor: &mut Cursor, name: &Name) -> Parsed<()> {
        let start = *cursor;
        if cursor.eat("::=") {
            return Ok(());
        } else if !self.file.changes.contains_key(&name.place) && at_extension(*cursor) && cursor.eat("|=") {
            self.file.changes.insert(name.place, Change::Extend);
            return Ok(());
        }
        let Some(found) = [":=", "::", "=>", "=", "->", "<-"].into_iter().find(|marks| cursor.eat(marks)) else {
            return Err(match closest(&name.text, KEYWORDS.iter().chain(SOFT_KEYWORDS).copied()) {
                Some(meant) if meant != name.text => Box::new(
                    Diagnostic::error(name.place, format!("unknown declaration `{}`", name.text))
                        .help(format!("did you mean `{meant}`?")),
                ),
                Some(_) => Box::new(Diagnostic::error(name.place, "only a rule or the header can be `pub`")),
                None => self.expected(start, &format!("`::=` after the rule's name `{}`", name.written())),
            });
        };
        let place = self.place_since(start, *cursor);
        let error = Diagnostic::error(place, format!("expected `::=`, found `{found}`"));
        if matches!(cursor.rest(), [TokenTree::Literal(pattern), ..] if pattern.to_string().starts_with('r')) {
            return Err(Box::new(error.help(format!("to declare a token, write `token {} = …`", name.written()))));
        }
        self.diagnostics.push(error.help(format!("a rule is written `{} ::= … ;`", name.written())));
        Ok(())
    }
}
