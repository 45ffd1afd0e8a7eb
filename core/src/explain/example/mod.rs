//! Shows a case: drawn in the grammar's symbols, and as text that its tokens match.

mod drawing;

use crate::diagnostic::Note;
use crate::explain::loss::Sentence;
use crate::explain::search::{Case, Cause, Derivation, Reading, Shortest, Step};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{Place, ProductionId, TokenId};
use crate::lexer::{self, Lexer};
use crate::lr::Items;
use crate::notation::Notation;
use crate::set::TokenSet;

const READINGS: [&str; 2] = ["first reading", "second reading"];
const MAX_TOKENS: usize = 60;

pub struct Examples<'a> {
    grammar: &'a Grammar,
    shortest: Shortest<'a>,
    lexer: Option<Lexer>,
    /// The keywords that are a whole alternative, as those that may be names are. Examples avoid them.
    pub keyword_names: TokenSet,
}

impl<'a> Examples<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let has_texts = grammar.notation == Notation::Rust && grammar.header.external.is_none();
        let lone_keywords = grammar.productions.enumerate().filter(|&(id, _)| grammar.is_lone_keyword(id));
        Examples {
            keyword_names: lone_keywords.filter_map(|(_, production)| production.rhs[0].token()).collect(),
            grammar,
            shortest: Shortest::new(grammar),
            lexer: has_texts.then(|| lexer::build(grammar).ok()).flatten(),
        }
    }

    /// With the EBNF forms among its leaves written out.
    pub fn plain(&self, derivation: &Derivation) -> Derivation {
        self.shortest.expand(derivation, |rule| self.grammar.rules[rule].is_helper())
    }

    /// The tokens that the symbols before the dot stand for.
    pub fn tokens_before(&self, reading: &Reading) -> Vec<TokenId> {
        let full = self.shortest.expand(&reading.fragment, |_| true);
        full.leaves().into_iter().take(full.dot()).filter_map(Symbol::token).collect::<Vec<_>>()
    }

    /// The shortest tokens for what an entry point derives.
    pub fn sentence(&self, (entry, symbols): (usize, Vec<Symbol>)) -> Option<Sentence> {
        let form = Derivation { steps: symbols.into_iter().map(Step::Leaf).collect() };
        Some(Sentence { entry, tokens: self.shortest.tokens(&form)? })
    }

    /// The drawing of the case's readings, and a text for each.
    pub fn notes(&self, case: &Case, items: &Items) -> Vec<Note> {
        let labels = if case.readings.iter().all(Option::is_some) { READINGS } else { ["the only reading"; 2] };
        let readings = case.readings.iter().zip(labels).filter_map(|(reading, label)| Some((reading.as_ref()?, label)));
        let side = |(reading, label): (&Reading, &'static str)| {
            let reduced = items.production(reading.spine[0]).filter(|_| items.next(reading.spine[0]).is_none());
            drawing::Side { tree: self.plain(&reading.fragment), reduced, label }
        };
        let sides = readings.clone().map(side).collect::<Vec<_>>();
        let (drawing, text) = match &sides[..] {
            [first, second] if case.cause == Cause::Ambiguous => {
                (drawing::two_trees(self.grammar, [&first.tree, &second.tree], READINGS), self.text(&first.tree))
            }
            _ => {
                let texts: Option<Vec<_>> =
                    readings.map(|(reading, label)| Some((self.text(reading.whole.as_ref()?)?, label))).collect();
                let text = texts.filter(|texts| !texts.is_empty()).map(|texts| {
                    let width = texts.iter().map(|(text, _)| text.chars().count()).max().unwrap_or(0);
                    texts
                        .iter()
                        .map(|(text, label)| format!("{text:width$}   ({label})"))
                        .collect::<Vec<_>>()
                        .join("\n")
                });
                (drawing::parting(self.grammar, &sides), text)
            }
        };
        drawing.map(Note::Drawing).into_iter().chain(text.map(Note::Example)).collect::<Vec<_>>()
    }

    fn text(&self, derivation: &Derivation) -> Option<String> {
        self.shortest.tokens(derivation).filter(|tokens| tokens.len() <= MAX_TOKENS).map(|tokens| self.spell(&tokens))
    }

    /// A text that lexes as `tokens`, or their names if the grammar has no lexer.
    pub fn spell(&self, tokens: &[TokenId]) -> String {
        match &self.lexer {
            _ if tokens.is_empty() => "(no input)".to_owned(),
            Some(lexer) => lexer.sentence(tokens).chars().map(visible).collect(),
            None => self.grammar.names(&tokens.iter().copied().map(Symbol::Token).collect::<Vec<_>>()),
        }
    }
}

fn visible(character: char) -> String {
    if character.is_control() { character.escape_debug().to_string() } else { character.to_string() }
}

/// The innermost alternative of a user's rule that a reading is in, and the place of the symbol that it is at.
pub fn owner(grammar: &Grammar, items: &Items, reading: &Reading) -> Option<(ProductionId, Option<Place>)> {
    reading.spine.iter().find_map(|&item| {
        let id = items.production(item).filter(|&id| !grammar.rules[grammar.productions[id].lhs].is_helper())?;
        Some((id, grammar.productions[id].rhs_places.get(items.dot(item)).copied()))
    })
}
