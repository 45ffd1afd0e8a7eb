//! The same grammar in another notation.

mod defaults;
mod rust;
mod spelling;
mod yacc;

use crate::algorithm::Algorithm;
use crate::analysis::Useless;
use crate::check::{Failure, check};
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Grammar, Lists, Production, Symbol, lower};
use crate::ids::{Id, Place, RuleId};
use crate::notation::*;
use spelling::Spelling;
use std::collections::{BTreeMap, BTreeSet};

pub struct Converted {
    /// Its places are those of the original.
    pub surface: Surface,
    /// A warning says what was left behind. An error says why the result will not work as it is.
    pub diagnostics: Vec<Diagnostic>,
}

/// Actions become comments. A `grammar!` is named after the header's name.
pub fn convert(surface: &Surface, target: Notation) -> Result<Converted, Vec<Diagnostic>> {
    let mut grammar = lower(surface, Lists::LeftRecursive)?;
    if surface.notation == target {
        return Ok(Converted { surface: surface.clone(), diagnostics: Vec::new() });
    }
    let mut diagnostics = Vec::new();
    if target == Notation::Rust {
        grammar = without_dead_ends(grammar, &mut diagnostics)?;
    } else if print::uses_ebnf(surface) {
        // This has the optional parts multiplied out where they would conflict.
        match check(surface, Algorithm::Auto) {
            Ok(checked) if Useless::find(&grammar).is_empty() => grammar = checked.grammar,
            Err(Failure::Conflicts(checked)) if Useless::find(&grammar).is_empty() => grammar = checked.grammar,
            _ => {}
        }
    }
    let mut converter = Converter::new(surface, &grammar, target, diagnostics);
    match target {
        Notation::Rust => converter.finish_rust(),
        Notation::Yacc => converter.finish_yacc(),
        Notation::Textbook => converter.finish_textbook(),
    }
    Ok(Converted { surface: converter.result, diagnostics: converter.diagnostics })
}

fn loss(place: Place, title: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(Lint::UnclearNotation, place, title)
}

/// Yacc lets a rule derive nothing, and `grammar!` does not.
fn without_dead_ends(grammar: Grammar, diagnostics: &mut Vec<Diagnostic>) -> Result<Grammar, Vec<Diagnostic>> {
    let useless = Useless { unproductive: Useless::find(&grammar).unproductive, ..Useless::default() };
    for id in useless.unproductive.iter().filter(|&id| !grammar.rules[id].is_helper()) {
        let title = format!("`{}` derives no sentence", grammar.rules[id].name);
        if grammar.entries.contains(&id) {
            return Err(vec![Diagnostic::error(grammar.rules[id].place, title)]);
        }
        diagnostics
            .push(loss(grammar.rules[id].place, title + ", so it is left out with the alternatives that use it"));
    }
    Ok(useless.remove(&grammar))
}

struct Converter<'a> {
    source: &'a Surface,
    grammar: &'a Grammar,
    spelling: Spelling,
    /// Until a target adds to it, it has a rule for each of `grammar`, and an alternative for each production.
    result: Surface,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Converter<'a> {
    fn new(source: &'a Surface, grammar: &'a Grammar, target: Notation, diagnostics: Vec<Diagnostic>) -> Self {
        let (spelling, result) =
            (Spelling::new(source, grammar, target), Surface::new(target, source.header.name.clone()));
        let mut converter = Converter { source, grammar, spelling, result, diagnostics };
        let actions: BTreeMap<Place, &Code> = blocks(source).collect();
        converter.result.rules = grammar.rules.ids().map(|rule| converter.rule(rule, &actions)).collect();
        converter.result.tokens =
            grammar.used_tokens().filter_map(|token| converter.spelling.declaration(grammar, token)).collect();
        for (id, level) in grammar.levels.enumerate() {
            let tokens = grammar.used_tokens().filter(|&token| grammar.tokens[token].level == Some(id));
            let members = tokens.map(|token| converter.spelling.tokens[token].clone());
            let members: Vec<_> = members.chain(converter.spelling.levels[id].clone()).collect();
            converter.result.levels.push(Level { attributes: Attributes::default(), members, ..level.clone() });
        }
        converter.result.levels.retain(|level| !level.members.is_empty());
        converter
    }

    fn rule(&self, id: RuleId, actions: &BTreeMap<Place, &Code>) -> Rule {
        let is_rust = self.result.notation == Notation::Rust;
        let alternative = |(_, production): (_, &Production)| {
            let terms =
                production.rhs.iter().zip(&production.rhs_places).map(|(&symbol, &place)| self.term(symbol, place));
            let action = actions.get(&production.place).filter(|_| self.result.notation != Notation::Textbook);
            Alternative {
                attributes: Attributes::default(),
                terms: terms.collect(),
                prec: self.spelling.prec(self.grammar, production),
                prefer: production.prefer,
                weight: (production.weight != 0 && self.keeps_readings())
                    .then_some((production.weight, production.place)),
                effect: None,
                action: action.map(|code| Action::Block(Code { text: comment(&code.text), place: code.place })),
                place: production.place,
            }
        };
        Rule {
            attributes: Attributes::default(),
            public: self.grammar.entries.contains(&id),
            name: self.spelling.rules[id].clone(),
            parameters: Vec::new(),
            ty: is_rust.then(|| Code { text: "()".to_owned(), place: self.grammar.rules[id].place }),
            alternatives: self.grammar.productions_of(id).map(alternative).collect(),
        }
    }

    fn term(&self, symbol: Symbol, place: Place) -> Term {
        let named = |name: &Name| TermKind::Name { name: Name { place, ..name.clone() }, arguments: Vec::new() };
        let kind = match symbol {
            Symbol::Rule(rule) => named(&self.spelling.rules[rule]),
            Symbol::Token(token) => match &self.spelling.tokens[token] {
                TokenRef::Literal(literal) => TermKind::Literal(Literal { place, ..literal.clone() }),
                TokenRef::Name(name) if name.text == "error" => TermKind::Error,
                TokenRef::Name(name) => named(name),
            },
        };
        Term::new(kind, place)
    }

    fn finish_textbook(&mut self) {
        let blocks: BTreeSet<Place> = blocks(self.source).map(|(_, code)| code.place).collect();
        if let Some(&first) = blocks.first() {
            let title = format!("textbook notation has no actions, so they are left out ({} in all)", blocks.len());
            self.diagnostics.push(loss(first, title));
        }
        for &entry in &self.grammar.entries[1..] {
            self.result.rules[entry.index()].public = false;
            let rule = &self.grammar.rules[entry];
            self.diagnostics.push(loss(
                rule.place,
                format!("textbook notation has one start symbol, so `{}` is no longer an entry point", rule.name),
            ));
        }
        self.warn_of_patterns();
    }

    fn warn_of_patterns(&mut self) {
        let has_pattern =
            |token: &&crate::grammar::Token| token.used && matches!(token.matcher, Some(Matcher::Pattern(_)));
        if let Some(token) = self.grammar.tokens.iter().find(has_pattern) {
            self.diagnostics.push(loss(token.place, "only the names of the tokens carry over, not their patterns"));
        }
        if let Some(token) = self.grammar.tokens.iter().find(|token| token.used && token.is_layout()) {
            self.diagnostics.push(loss(token.place, "the tokens of `newline` and `indent` become ordinary ones"));
        }
        if let Some(effect) = self.grammar.first_effect() {
            self.diagnostics.push(loss(effect.code.place, "effects do not carry over"));
        }
        if let Some(production) = self.grammar.productions.iter().find(|production| production.weight != 0) {
            self.diagnostics.push(loss(production.place, "weights do not carry over"));
        }
    }
}

/// Each action, by the place of its alternative.
fn blocks(surface: &Surface) -> impl Iterator<Item = (Place, &Code)> {
    surface.rules.iter().flat_map(Rule::all_alternatives).filter_map(|each| Some((each.place, each.block()?)))
}

/// A comment in C, where they do not nest, and in Rust, where they do.
fn comment(code: &str) -> String {
    format!("/* {} */", code.replace("*/", "* /").replace("/*", "/ *").replace('\r', ""))
}
