//! The LR automaton: the whole graph if it is small, and always one state with its neighbours.

use super::conflicts::{Explained, Role};
use super::graph::{self, Edges, Vertex};
use super::store::{Numbering, Store, runs};
use super::text::{self, LINE_HEIGHT};
use crate::model::words;
use maud::{Markup, html};
use sentential_core::grammar::{Grammar, Symbol};
use sentential_core::ids::{Id, StateId, TokenId};
use sentential_core::lr::{Automaton, ItemId};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// A larger automaton is only shown a state at a time.
const MAX_STATES_DRAWN: usize = 48;
const MAX_EDGES_DRAWN: usize = 120;
const MAX_ITEMS_DRAWN: usize = 10;
/// In pixels. In a graph that would be wider, a state is only its number.
const MAX_WIDTH_WITH_ITEMS: f64 = 2100.0;

/// `None` if the page shows no LR table.
pub fn section(all: &[Explained], store: &Store) -> Option<Markup> {
    let shown = all.iter().filter(|each| each.role != Role::LeftOut);
    let shown = Vec::from_iter(shown.filter_map(|each| Some((each, each.tables.automaton()?))));
    let &(explained, automaton) = shown.first()?;
    let grammar = &explained.tables.grammar;
    store.put("automata", shown.iter().map(|&(each, automaton)| data(each, automaton, store)).collect());
    let disputed: BTreeSet<StateId> = automaton.conflicts.iter().map(|conflict| conflict.state).collect();
    let edges: usize = automaton.states.iter().map(|state| state.shifts.len() + state.gotos.len()).sum();
    let is_small = automaton.states.len() <= MAX_STATES_DRAWN && edges <= MAX_EDGES_DRAWN;
    Some(html! {
        p.muted {
            (words::class(explained.tables.algorithm)) ", with " (words::count(automaton.states.len(), "state"))
            " and " (words::count(edges, "transition")) ". Kernel items come first, and predicted ones are paler. "
            "An item's lookaheads stand beside it. Click a state to go to it."
        }
        @if is_small { div #whole-graph.card.scroll { (whole(grammar, automaton, &disputed)) } }
        div #states.card {
            div.bar {
                select #state-class aria-label="Class" { @for (each, _) in &shown { option { (words::class(each.tables.algorithm)) } } }
                label { "State " input #state-number type="number" min="0" max=(automaton.states.len() - 1) value="0"; }
                input #state-search type="search" placeholder="Find states by item" aria-label="Find states by item";
                button #next-conflict type="button" hidden[disputed.is_empty()] { "Next state with a conflict" }
            }
            p #states-found.cells {}
            div #neighbours {}
            div #state-row.scroll {}
        }
    })
}

fn whole(grammar: &Grammar, automaton: &Automaton, disputed: &BTreeSet<StateId>) -> Markup {
    const PADDING: f64 = 8.0;
    let mut edges = Edges::new();
    for (id, state) in automaton.states.enumerate() {
        for (symbol, target) in state.transitions() {
            edges.insert((id.index(), target.index()), vec![Some(symbol)]);
        }
    }
    let node = |id: StateId| {
        let closure = automaton.closure(grammar, id);
        let line = |&item: &ItemId| {
            let lookahead = automaton.lookahead(id, item).map(|tokens| words::set(grammar, &tokens, false));
            (text::cut_item(&words::item(grammar, automaton, item)), text::cut(&lookahead.unwrap_or_default()))
        };
        let mut lines: Vec<_> = closure.iter().take(MAX_ITEMS_DRAWN).map(line).collect();
        if closure.len() > MAX_ITEMS_DRAWN {
            lines[MAX_ITEMS_DRAWN - 1] = (format!("{} more", closure.len() + 1 - MAX_ITEMS_DRAWN), String::new());
        }
        let widths = lines.iter().map(|(item, lookahead)| text::width(format!("{item}   {lookahead}").trim_end()));
        let width = (widths.fold(0.0, f64::max) + 2.0 * PADDING).round();
        let height = (lines.len() + 1) as f64 * LINE_HEIGHT + PADDING;
        let (left, top) = (PADDING - width / 2.0, (PADDING + LINE_HEIGHT - height) / 2.0);
        let drawing = html! {
            a.state.conflict[disputed.contains(&id)] href={ "#state-" (id.0) } {
                rect x=(-width / 2.0) y=(-height / 2.0) width=(width) height=(height) rx="6" {}
                text.name x=(left) y=(top) { "I" (id.0) }
                @for (index, (item, lookahead)) in lines.iter().enumerate() {
                    @let y = top + (index + 1) as f64 * LINE_HEIGHT;
                    text.muted[index >= automaton.states[id].kernel.len()] x=(left) y=(y) { (item) }
                    @if !lookahead.is_empty() { text.token.lookahead x=(-left) y=(y) { (lookahead) } }
                }
            }
        };
        Vertex { width, height, drawing, is_round: false }
    };
    let with_items = graph::draw(grammar, &Vec::from_iter(automaton.states.ids().map(node)), &edges, 70.0);
    if with_items.width <= MAX_WIDTH_WITH_ITEMS {
        return with_items.svg;
    }
    let numbered = automaton.states.enumerate().map(|(id, state)| {
        let node = Vertex::round(id.index(), state.accepts);
        let drawing = html! {
            a.state.conflict[disputed.contains(&id)] href={ "#state-" (id.0) } {
                title { @for &item in &state.kernel { (words::item(grammar, automaton, item)) "\n" } }
                (node.drawing)
            }
        };
        Vertex { drawing, ..node }
    });
    graph::draw(grammar, &Vec::from_iter(numbered), &edges, 60.0).svg
}

/// What `assets/states.js` draws from. A transition is only its target, as that tells its symbol.
fn data(explained: &Explained, automaton: &Automaton, store: &Store) -> Value {
    let grammar = &explained.tables.grammar;
    let (mut items, mut shifts) = (Numbering::new(), Numbering::new());
    // The cells that the shifts and reductions alone would misstate.
    let mut special: BTreeMap<StateId, BTreeSet<TokenId>> = BTreeMap::new();
    let settled = automaton.resolved.iter().map(|cell| (cell.state, cell.token));
    for (state, token) in settled.chain(automaton.conflicts.iter().map(|cell| (cell.state, cell.token))) {
        special.entry(state).or_default().insert(token);
    }
    let mut states = Vec::new();
    for (id, state) in automaton.states.enumerate() {
        let lookahead = |item| automaton.lookahead(id, item).map(|tokens| store.set_number(&tokens));
        let cell = |&token: &TokenId| {
            let link = explained.of_cell(id.index(), token).map(|number| explained.link(number));
            (token.0, explained.actions(automaton, id, token), link)
        };
        let follow = |rule| state.follow(rule).map(|tokens| store.set_number(tokens));
        let reductions =
            state.reductions.iter().map(|each| (explained.numbers[each.production], store.set_number(&each.lookahead)));
        let (token, rule) = match automaton.symbol_before(id) {
            Some(Symbol::Token(token)) => (Some(token.0), None),
            Some(Symbol::Rule(rule)) => (None, Some(rule.0)),
            None => (None, None),
        };
        states.push(json!({
            "token": token,
            "rule": rule,
            "kernel": Vec::from_iter(state.kernel.iter().map(|&item| (items.number(&item), lookahead(item)))),
            "shifts": shifts.number(&runs(state.shifts.iter().map(|(_, target)| target.index()))),
            "gotos": Vec::from_iter(state.gotos.iter().map(|&(rule, target)| (target.0, follow(rule)))),
            "reductions": Vec::from_iter(reductions),
            "accepts": state.accepts,
            "special": Vec::from_iter(special.get(&id).into_iter().flatten().map(cell)),
        }));
    }
    let mut predicted = |id| items.number(&automaton.items.first(id));
    let rules = grammar.rules.iter().map(
        |rule| json!({ "name": rule.name, "items": Vec::from_iter(rule.productions.iter().map(|&id| predicted(id))) }),
    );
    let rules: Vec<Value> = rules.collect();
    json!({
        "kind": explained.states(),
        "states": states,
        "rules": rules,
        "shifts": shifts.values,
        "items": Vec::from_iter(items.values.iter().map(|&item| text::cut_item(&words::item(grammar, automaton, item)))),
    })
}
