//! The body of a rule: alternatives, symbols and EBNF.

use super::attributes::{Attribute, PASSED};
use super::cursor::{self, Cursor};
use super::placeholders::unknown_symbol;
use super::{Help, Parsed, Reader};
use crate::diagnostic::{Diagnostic, Note};
use crate::ids::Place;
use crate::notation::{
    Action, Alternative, Binding, Code, MAX_GROUP_NESTING, Name, Separator, Term, TermKind, TokenRef,
};
use proc_macro2::{Delimiter, Group, TokenTree};

impl Reader {
    /// Reads all of `cursor` as alternatives, and goes on after a mistake.
    pub(super) fn alternatives(&mut self, mut cursor: Cursor, nesting: usize) -> Vec<Alternative> {
        let (mut alternatives, mut above) = (Vec::new(), Vec::new());
        loop {
            let alternative = self.alternative(&mut cursor, &mut above, nesting);
            alternatives.extend(self.recover(alternative));
            let attributes = self.attributes(&mut cursor);
            above.extend(self.recover(attributes).unwrap_or_default());
            // Only a mistake leaves anything before the `|`.
            cursor.take(cursor.find("|").unwrap_or(usize::MAX));
            if !cursor.eat("|") {
                let attributes = self.item_attributes(above, &[]);
                self.recover(attributes);
                return alternatives;
            }
        }
    }

    /// `above` has the attributes before its `|`, and gets those before the next.
    fn alternative(&mut self, cursor: &mut Cursor, above: &mut Vec<Attribute>, nesting: usize) -> Parsed<Alternative> {
        let at_end = |cursor: Cursor| cursor.is_done() || cursor.at("|") || cursor.at("=>") || cursor.at("@");
        let (mut terms, mut prec, mut prefer, mut weight) = (Vec::new(), None, None, None);
        let (mut first, mut last, mut own) = (None, *cursor, std::mem::take(above));
        while !at_end(*cursor) {
            let (mut prefer_next, mut others) = (None, Vec::new());
            for attribute in self.attributes(cursor)? {
                match attribute.name.as_str() {
                    "prec" if prec.is_none() => prec = Some(self.prec(&attribute)?),
                    "prec" => {
                        return Err(Box::new(Diagnostic::error(attribute.place, "duplicate `#[prec]` attribute")));
                    }
                    "weight" if weight.is_some() => {
                        return Err(Box::new(Diagnostic::error(attribute.place, "duplicate `#[weight]` attribute")));
                    }
                    "weight" if first.is_none() => {
                        let number = attribute.number().ok_or_else(|| attribute.malformed("#[weight(1)]"))?;
                        weight = Some((number, attribute.place));
                    }
                    "prefer" if first.is_none() && prefer.is_none() => prefer = Some(attribute.place),
                    "prefer" => prefer_next = Some(attribute.place),
                    _ => others.push(attribute),
                }
            }
            if first.is_none() {
                let has = |attributes: &[Attribute], name| attributes.iter().position(|each| each.name == name);
                // From `#[boxed]` or `#[help]` on they are the first symbol's, and so is a second doc comment.
                let of_symbol = has(&own, "doc")
                    .and(has(&others, "doc"))
                    .into_iter()
                    .chain(has(&others, "boxed"))
                    .chain(has(&others, "help"))
                    .min();
                own.extend(others.drain(..of_symbol.unwrap_or(others.len())));
            }
            if at_end(*cursor) && prefer_next.is_none() {
                (if cursor.at("|") { &mut *above } else { &mut own }).append(&mut others);
                break;
            }
            first.get_or_insert(*cursor);
            if prefer_next.is_none() && (cursor.eat_word("ε") || cursor.eat_word("λ")) {
                self.has_greek = true;
                own.append(&mut others);
            } else {
                let before = *cursor;
                let term = self.term(cursor, others, prefer_next, nesting);
                terms.extend(self.recover(term));
                cursor.take(usize::from(cursor.since(before).is_empty() && !at_end(*cursor)));
            }
            last = *cursor;
        }
        let place = match first {
            Some(first) => self.place_since(first, last),
            None => self.places.add(cursor.here(), cursor.here()),
        };
        let effect = self.effect(cursor);
        let effect = self.recover(effect).flatten();
        let action = cursor.eat("=>").then(|| self.action(cursor)).and_then(|action| self.recover(action));
        if !ends_alternative(*cursor) {
            let error = self.expected(*cursor, "`|` or `;` after the action");
            self.note_fault(*error);
        }
        let attributes = self.item_attributes(own, PASSED)?;
        Ok(Alternative { attributes, terms, prec, prefer, weight, effect, action, place })
    }

    fn effect(&mut self, cursor: &mut Cursor) -> Parsed<Option<Code>> {
        let start = *cursor;
        if !cursor.eat("@") {
            return Ok(None);
        } else if cursor.group(Delimiter::Brace).is_none() {
            let error = self.error_at(start, "expected a block after `@`");
            return Err(error.with_help("an effect is `@{ … }`; to match this character, write `\"@\"`"));
        }
        let block = self.places.code(cursor.take(1));
        if !cursor.at("=>") && !ends_alternative(*cursor) {
            let error = self.error_at(start, "an effect is only allowed at the end of an alternative");
            return Err(error.with_help("put it in a group with the symbols before it: `(name:NAME @{ … })`"));
        }
        Ok(Some(block))
    }

    fn prec(&mut self, attribute: &Attribute) -> Parsed<TokenRef> {
        let mut inside = Cursor::new(&attribute.arguments, attribute.tokens[1].span());
        self.token_ref(&mut inside)
            .ok()
            .filter(|_| inside.is_done())
            .ok_or_else(|| attribute.malformed("#[prec(NAME)]"))
    }

    fn action(&mut self, cursor: &mut Cursor) -> Parsed<Action> {
        if let Some(block) = cursor.group(Delimiter::Brace) {
            if let Some(value) = yacc_value(block) {
                let error =
                    Diagnostic::error(self.places.keep(&value), "an action cannot refer to a value by its position");
                self.diagnostics
                    .push(error.help("bind them, and end the block with the result: `a:X b:X => { a + b }`"));
            }
            return Ok(Action::Block(self.places.code(cursor.take(1))));
        }
        if cursor.ident().is_some() && ends_alternative(cursor.after(1)) {
            let token = &cursor.rest()[..1];
            let name = Name::new(token[0].to_string(), self.places.keep(token));
            cursor.take(1);
            return Ok(Action::Variant(name));
        }
        let code = cursor.take(cursor.find("|").unwrap_or(usize::MAX));
        let error = Diagnostic::error(self.places.of(code, cursor.here()), "expected a block after `=>`");
        Err(Box::new(error.help("put braces around it: `=> { … }`")))
    }

    fn term(
        &mut self,
        cursor: &mut Cursor,
        mut attributes: Vec<Attribute>,
        mut prefer: Option<Place>,
        nesting: usize,
    ) -> Parsed<Term> {
        let binding = self.binding(cursor)?;
        for attribute in self.attributes(cursor)? {
            match attribute.name.as_str() {
                "prefer" => prefer = Some(attribute.place),
                _ => attributes.push(attribute),
            }
        }
        let start = *cursor;
        let mut term = if binding.is_some() && cursor.eat_word("_") {
            Term::new(TermKind::Span, self.place_since(start, *cursor))
        } else {
            match self.suffixed(cursor, nesting) {
                // The binding still stands for a field or a variable.
                Err(error) if binding.is_some() => {
                    self.note_fault(*error);
                    unknown_symbol(self.places.add(start.here(), start.here()))
                }
                read => read?,
            }
        };
        if let Some(place) = prefer.filter(|_| !mark_preferred(&mut term, prefer)) {
            let error = Diagnostic::error(
                place,
                "`#[prefer]` is only allowed before an alternative, an optional or a repetition",
            );
            return Err(Box::new(error.help("to prefer the whole alternative, move it to the alternative's start")));
        }
        term.binding = binding;
        term.attributes = self.item_attributes(attributes, &[&["boxed", "help"], PASSED].concat())?;
        Ok(term)
    }

    fn binding(&mut self, cursor: &mut Cursor) -> Parsed<Option<Binding>> {
        let mutable = cursor.at_word("mut") && cursor.after(2).at(":");
        let mut name = cursor.after(usize::from(mutable));
        if name.ident().is_none() || !name.after(1).at(":") || name.after(1).at("::") {
            return Ok(None);
        }
        let token = &name.rest()[..1];
        *cursor = name.after(2);
        if name.at_word("_") {
            return Ok(None);
        }
        let ident = self.identifier(&mut name, "a binding's name")?;
        Ok(Some(Binding { name: Name::new(ident.to_string(), self.places.keep(token)), mutable }))
    }

    fn suffixed(&mut self, cursor: &mut Cursor, mut nesting: usize) -> Parsed<Term> {
        let start = *cursor;
        let mut term = self.atom(cursor, nesting)?;
        loop {
            let at_least_one = cursor.at("+");
            let kind = if cursor.eat("?") {
                TermKind::Optional { item: Box::new(term), prefer: None }
            } else if cursor.eat("*") || cursor.eat("+") {
                TermKind::Repeat { item: Box::new(term), at_least_one, separator: None, prefer: None }
            } else if cursor.at("%") {
                let TermKind::Repeat { item, at_least_one, separator: None, prefer } = term.kind else {
                    let error = self.error_at(*cursor, "a separator needs a repetition before it");
                    return Err(error.with_help("write `Item* % \",\"` or `Item+ % \",\"`"));
                };
                let trailing = cursor.eat("%%") || !cursor.eat("%");
                let separator = Some(Separator { term: Box::new(self.atom(cursor, nesting + 1)?), trailing });
                TermKind::Repeat { item, at_least_one, separator, prefer }
            } else {
                return Ok(term);
            };
            nesting += 1;
            self.check_nesting(start, nesting + height(&kind))?;
            term = Term::new(kind, self.place_since(start, *cursor));
        }
    }

    fn atom(&mut self, cursor: &mut Cursor, nesting: usize) -> Parsed<Term> {
        let start = *cursor;
        self.check_nesting(start, nesting)?;
        let kind = match cursor.peek() {
            Some(TokenTree::Literal(_)) => TermKind::Literal(self.literal(cursor)?),
            Some(TokenTree::Group(group)) => {
                cursor.take(1);
                self.bracketed(group, nesting + 1)
            }
            Some(TokenTree::Ident(_)) if cursor.eat_word("error") => TermKind::Error,
            Some(TokenTree::Punct(mark)) if mark.as_char() != '<' => {
                let help = match mark.as_char() {
                    ',' => {
                        "symbols are separated by spaces; for the token, write `\",\"`".to_owned()
                    }
                    '$' => "there is no token for the end of input, which `parse` always requires; for the character, write `\"$\"`".to_owned(),
                    '/' => "alternatives are separated by `|`; for the token, write `\"/\"`".to_owned(),
                    '\'' => "a name cannot have a prime, and only one character fits in `'…'`".to_owned(),
                    mark => format!("to match this character, write `\"{mark}\"`"),
                };
                return Err(self.expected(start, "a symbol").with_help(help));
            }
            _ => {
                let name = self.name(cursor, "a symbol")?;
                let mut arguments = Vec::new();
                if self.rules_with_parameters.contains(&name.text) && cursor.eat("<") {
                    while arguments.is_empty() || !cursor.eat(">") {
                        arguments.push(self.suffixed(cursor, nesting + 1)?);
                        if !cursor.eat(",") && !cursor.at(">") {
                            let error = self.expected(*cursor, "`,` or `>`");
                            return Err(error.with_help("an argument of several symbols goes in parentheses"));
                        }
                    }
                }
                TermKind::Name { name, arguments }
            }
        };
        Ok(Term::new(kind, self.place_since(start, *cursor)))
    }

    fn bracketed(&mut self, group: &Group, nesting: usize) -> TermKind {
        let inner = cursor::flatten(group.stream());
        let was_sound = self.fault().is_none();
        let mut alternatives = self.alternatives(Cursor::new(&inner, group.span_close()), nesting);
        if let Some(error) = self.fault().filter(|error| was_sound && error.title.starts_with("expected"))
            && group.delimiter() == Delimiter::Brace
        {
            error.notes.push(Note::Help("`{ … }` is a repetition; an action needs `=>` before it".to_owned()));
        }
        // A lone alternative has no rival, so its `#[prefer]` is for the form that it starts with.
        if let [only] = &mut alternatives[..]
            && only.prefer.is_some()
            && only.terms.first_mut().is_some_and(|first| mark_preferred(first, only.prefer))
        {
            only.prefer = None;
        }
        let kind = TermKind::Group(alternatives);
        if group.delimiter() == Delimiter::Parenthesis {
            return kind;
        }
        let item = Box::new(Term::new(kind, self.places.add(group.span(), group.span())));
        match group.delimiter() {
            Delimiter::Bracket => TermKind::Optional { item, prefer: None },
            _ => TermKind::Repeat { item, at_least_one: false, separator: None, prefer: None },
        }
    }

    fn check_nesting(&mut self, at: Cursor, nesting: usize) -> Parsed<()> {
        if nesting <= MAX_GROUP_NESTING {
            return Ok(());
        }
        let error =
            self.error_at(at, format!("groups and repetitions are nested more than {MAX_GROUP_NESTING} levels deep"));
        Err(error.with_help("make a part of this a rule of its own"))
    }
}

/// Attributes before a `|` belong to the next alternative.
fn ends_alternative(mut cursor: Cursor) -> bool {
    cursor.skip_attributes();
    cursor.is_done() || cursor.at("|")
}

/// The first `$$` or `$1` in an action.
fn yacc_value(group: &Group) -> Option<Vec<TokenTree>> {
    let tokens = cursor::flatten(group.stream());
    (0..tokens.len()).find_map(|index| match &tokens[index..] {
        [TokenTree::Group(inner), ..] => yacc_value(inner),
        [dollar, next, ..] if cursor::is_punct(dollar, '$') => (cursor::is_punct(next, '$')
            || matches!(next, TokenTree::Literal(_)))
        .then(|| tokens[index..][..2].to_vec()),
        _ => None,
    })
}

/// Returns whether the term can take a `#[prefer]`.
fn mark_preferred(term: &mut Term, place: Option<Place>) -> bool {
    match &mut term.kind {
        TermKind::Optional { prefer, .. } | TermKind::Repeat { prefer, .. } => *prefer = place,
        _ => return false,
    }
    true
}

/// How many groups lie inside one another in a term.
fn height(kind: &TermKind) -> usize {
    let highest = |terms: &mut dyn Iterator<Item = &Term>| terms.map(|term| height(&term.kind)).max();
    match kind {
        TermKind::Group(alternatives) => 1 + highest(&mut alternatives.iter().flat_map(|a| &a.terms)).unwrap_or(0),
        TermKind::Name { arguments, .. } => highest(&mut arguments.iter()).map_or(0, |height| height + 1),
        TermKind::Optional { item, .. } | TermKind::Repeat { item, .. } => match item.kind {
            TermKind::Group(_) => height(&item.kind),
            _ => 1 + height(&item.kind),
        },
        TermKind::Literal(_) | TermKind::Error | TermKind::Span => 0,
    }
}
