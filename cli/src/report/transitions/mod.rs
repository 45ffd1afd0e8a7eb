//! The transition diagrams of a predictive parser.

mod diagram;

use super::graph::{self, Edges, MAX_EDGES, Vertex};
use super::store::Store;
use super::text;
use crate::model::tables::Tables;
use diagram::{Diagram, Simplifier};
use maud::{Markup, html};
use sentential_core::grammar::{Grammar, Symbol};
use sentential_core::ids::{Id, RuleId};

/// With more rules, one is shown at a time.
const MAX_RULES_AT_ONCE: usize = 24;

pub fn section(tables: &Tables, store: &Store) -> Markup {
    let grammar = &tables.grammar;
    let simplifier = Simplifier::new(grammar);
    let figure = |rule: RuleId| {
        let plain = Diagram::plain(grammar, rule);
        html! {
            figure.card id={ "diagram-" (rule.0) } {
                figcaption { (text::symbol(grammar, Symbol::Rule(rule))) }
                div.pair {
                    div.scroll.plain-diagram { h4 { "Plain" } (draw(grammar, &plain)) }
                    div.scroll.simplified-diagram {
                        h4 { "Simplified" }
                        @if let Some(host) = simplifier.host(rule) {
                            p.muted { "Part of " a.rule href={ "#diagram-" (host.0) } { (grammar.rules[host].name) } }
                        } @else {
                            @let simplified = simplifier.diagram(rule);
                            @if simplified == plain { p.muted { "The same" } } @else { (draw(grammar, &simplified)) }
                        }
                    }
                }
            }
        }
    };
    let names: Vec<&str> = grammar.rules.iter().map(|rule| rule.name.as_str()).collect();
    let figures =
        |range: std::ops::Range<usize>| html! { div.cards { @for index in range { (figure(RuleId::new(index))) } } };
    html! {
        p.muted {
            "A predictive parser walks from state 0 to the double ring: it matches each token, and calls the diagram "
            "of each rule. In the simplified diagrams tail recursion is a loop, and states with the same future are one."
            @if tables.has_conflicts() { " This grammar is not LL(1), so the next token does not always decide which edge to take." }
        }
        (store.parts("diagram", &names, store.is_large || names.len() > MAX_RULES_AT_ONCE, figures))
    }
}

fn draw(grammar: &Grammar, diagram: &Diagram) -> Markup {
    let mut edges = Edges::new();
    for &(from, symbol, to) in &diagram.edges {
        edges.entry((from, to)).or_default().push(symbol);
    }
    if edges.len() > MAX_EDGES {
        return html! { p.muted { "With " (edges.len()) " edges, it is too large to draw." } };
    }
    let nodes = (0..diagram.states).map(|state| Vertex::round(state, state + 1 == diagram.states));
    graph::draw(grammar, &Vec::from_iter(nodes), &edges, 44.0).svg
}
