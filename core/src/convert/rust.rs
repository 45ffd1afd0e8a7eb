//! What a `grammar!` needs besides its rules.

use super::spelling::identifier;
use super::{Converter, loss};
use crate::algorithm::Algorithm;
use crate::diagnostic::Severity;
use crate::explain::diagnose;
use crate::grammar::Symbol;
use crate::grammar::names::snake_case;
use crate::ids::Id;
use crate::notation::*;
use std::collections::{BTreeMap, BTreeSet};

impl Converter<'_> {
    pub(super) fn finish_rust(&mut self) {
        let algorithm = if self.keeps_readings() { Algorithm::Glr } else { Algorithm::Auto };
        match self.source.notation {
            _ if self.keeps_readings() => {}
            Notation::Yacc => self.make_defaults_explicit(),
            _ => self.restore_ebnf(),
        }
        self.remove_duplicates();
        for level in self.result.levels.iter_mut().filter(|level| level.associativity == Associativity::Unspecified) {
            // Within such a level yacc shifts.
            level.associativity = Associativity::Right;
        }
        self.skip_white_space();

        let name = snake_case(&identifier(&self.result.header.name.text));
        let (_, diagnostics) = diagnose(&self.result, algorithm);
        let mut lints = BTreeSet::new();
        for diagnostic in diagnostics {
            match diagnostic.severity {
                Severity::Error => self.diagnostics.push(diagnostic),
                Severity::Warning(lint) => lints.extend([lint.name()]),
                Severity::Note => {}
            }
        }
        let allow = lints.into_iter().map(|lint| format!("#[allow({lint})]\n")).collect::<String>();
        let glr = if self.keeps_readings() { "#[algorithm(glr)]\n" } else { "" };
        self.result.header.preamble = format!("{glr}{allow}pub mod {name};\n");
    }

    /// Whether a parser for Bison's GLR becomes one with `glr`.
    pub(super) fn keeps_readings(&self) -> bool {
        let notations = (self.source.notation, self.result.notation);
        notations == (Notation::Yacc, Notation::Rust) && self.source.header.algorithm == Algorithm::Glr
    }

    /// Puts the rules back as they were written, now that their symbols have new names.
    fn restore_ebnf(&mut self) {
        let grammar = self.grammar;
        let users = || grammar.rules.enumerate().filter(|(_, rule)| !rule.is_helper());
        if !print::uses_ebnf(self.source) || users().count() < self.source.rules.len() {
            return;
        }
        let tokens = grammar.used_tokens().map(Symbol::Token);
        let symbols = tokens
            .chain(users().map(|(id, _)| Symbol::Rule(id)))
            .map(|symbol| (grammar.name(symbol), symbol))
            .collect();
        self.result.rules.truncate(self.source.rules.len());
        for (id, rule) in users() {
            let mut alternatives = self.source.rules[rule.written_in].alternatives.clone();
            self.respell(&mut alternatives, &symbols);
            self.result.rules[id.index()].alternatives = alternatives;
        }
    }

    fn respell(&self, alternatives: &mut [Alternative], symbols: &BTreeMap<&str, Symbol>) {
        for alternative in alternatives {
            if alternative.prec.is_some() {
                let production =
                    self.grammar.productions.iter().find(|production| production.place == alternative.place);
                alternative.prec = production.and_then(|production| self.spelling.prec(self.grammar, production));
            }
            alternative.terms.iter_mut().for_each(|term| self.respell_term(term, symbols));
        }
    }

    fn respell_term(&self, term: &mut Term, symbols: &BTreeMap<&str, Symbol>) {
        let written = match &mut term.kind {
            TermKind::Literal(literal) => literal.written.clone(),
            TermKind::Name { name, .. } => name.written(),
            TermKind::Group(alternatives) => return self.respell(alternatives, symbols),
            _ => return term.children_mut().into_iter().for_each(|child| self.respell_term(child, symbols)),
        };
        if let Some(&symbol) = symbols.get(written.as_str()) {
            *term = self.term(symbol, term.place);
        }
    }

    fn remove_duplicates(&mut self) {
        let mut removed = Vec::new();
        for rule in &mut self.result.rules {
            remove_repeats(&mut rule.alternatives, &self.result.header, &mut removed);
        }
        let warning = |place| loss(place, "this alternative repeats an earlier one, so it is left out");
        self.diagnostics.extend(removed.into_iter().map(warning));
    }

    /// All white space but what starts a token.
    fn skip_white_space(&mut self) {
        let firsts = self.spelling.tokens.iter().filter_map(|token| match token {
            TokenRef::Literal(literal) => String::from_utf8_lossy(&literal.bytes).chars().next(),
            TokenRef::Name(_) => None,
        });
        let kept: BTreeSet<char> = firsts.filter(|c| c.is_whitespace()).collect();
        let kept: String = kept.into_iter().flat_map(char::escape_default).collect();
        let regex = if kept.is_empty() { r"\s+".to_owned() } else { format!(r"[^\S{kept}]+") };
        let place = self.source.header.name.place;
        self.result.skips.push(Skip {
            name: None,
            joins_lines: false,
            matcher: Matcher::Pattern(Pattern { regex, place }),
            guard: None,
            scanner: None,
            place,
        });
    }
}
