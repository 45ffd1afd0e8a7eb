//! Nullable, FIRST, FOLLOW and PREDICT.

use super::conflicts::Explained;
use super::store::Store;
use super::text;
use crate::model::tables::Tables;
use maud::{Markup, html};
use sentential_core::grammar::Symbol;
use sentential_core::ids::{Id, RuleId};
use std::ops::Range;

/// With more rules, the tables start folded.
const MAX_RULES_OPEN: usize = 24;

pub fn section(explained: &Explained, store: &Store) -> Markup {
    let Tables { grammar, sets, .. } = explained.tables;
    let draw = |range: Range<usize>| {
        let rules: Vec<RuleId> = range.map(RuleId::new).collect();
        let mut productions: Vec<_> = rules.iter().flat_map(|&rule| grammar.productions_of(rule)).collect();
        productions.sort_by_key(|&(id, _)| explained.numbers[id]);
        html! {
            div.cards {
                div.card.sheet { table.plain {
                    thead { tr { th { "Rule" } th { "Nullable" } th { "FIRST" } th { "FOLLOW" } } }
                    @for &rule in &rules {
                        @let is_nullable = sets.nullable.contains(rule);
                        tr {
                            th { (text::symbol(grammar, Symbol::Rule(rule))) }
                            td.muted[!is_nullable] { (if is_nullable { "yes" } else { "no" }) }
                            td { (store.set(&sets.first[rule], is_nullable)) }
                            td { (store.set(&sets.follow[rule], false)) }
                        }
                    }
                } }
                div.card.sheet { table.plain {
                    thead { tr { th colspan="2" { "Production" } th { "FIRST" } th { "PREDICT" } } }
                    @for (id, production) in productions {
                        tr {
                            td.number { (explained.numbers[id]) }
                            td.production { (text::production(grammar, id)) }
                            td { (store.set(&sets.first_of(&production.rhs), sets.is_nullable(&production.rhs))) }
                            td { (store.set(&sets.predict(grammar, id), false)) }
                        }
                    }
                } }
            }
        }
    };
    let names: Vec<&str> = grammar.rules.iter().map(|rule| rule.name.as_str()).collect();
    html! {
        p.muted { "Of the grammar in plain BNF, without useless rules. " kbd { "$" } " is the end of the input." }
        @let tables = store.parts("sets-of", &names, store.is_large, draw);
        @if store.is_large || names.len() <= MAX_RULES_OPEN { (tables) } @else {
            details { summary { "The sets of " (names.len()) " rules and " (grammar.productions.len()) " productions" } (tables) }
        }
    }
}
