//! Nullable, FIRST, FOLLOW and PREDICT.

use super::store::Store;
use super::text;
use crate::model::tables::Tables;
use crate::model::words;
use maud::{Markup, html};
use sentential_core::grammar::Symbol;
use sentential_core::ids::{Id, RuleId};
use std::ops::Range;

pub fn section(tables: &Tables, store: &Store) -> Markup {
    let Tables { grammar, sets, .. } = tables;
    let draw = |range: Range<usize>| {
        let rules: Vec<RuleId> = range.map(RuleId::new).collect();
        let mut productions: Vec<_> = rules.iter().flat_map(|&rule| grammar.productions_of(rule)).collect();
        productions.sort_by_key(|&(id, _)| id);
        html! {
            div.cards {
                div.card.scroll { table.plain {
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
                div.card.scroll { table.plain {
                    thead { tr { th colspan="2" { "Production" } th { "FIRST" } th { "PREDICT" } } }
                    @for (id, production) in productions {
                        tr {
                            td.number { (words::number(id)) }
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
        (store.parts("sets-of", &names, store.is_large, draw))
    }
}
