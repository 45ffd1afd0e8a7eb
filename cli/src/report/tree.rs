//! A parse tree, in which each node knows the step of the trace that makes it.
//!
//! Children must keep their order, which a general graph layout does not promise, so each gets a strip of its own.

use super::text;
use crate::model::input::Input;
use crate::model::tables::{Table, Tables};
use crate::model::words;
use maud::{Markup, html};
use sentential_core::grammar::Symbol;
use sentential_core::trace::{Move, Step, Trace, Tree, TreeNodeId};
use std::collections::BTreeMap;

/// Of a larger tree, only the upper levels are drawn.
const MAX_NODES: usize = 3_000;
const LEVEL_HEIGHT: f64 = 46.0;
const BOX_HEIGHT: f64 = 24.0;
const GAP: f64 = 8.0;

struct Placed {
    label: String,
    class: &'static str,
    depth: usize,
    parent: Option<usize>,
    step: usize,
    x: f64,
}

impl Placed {
    fn width(&self) -> f64 {
        (text::width(&self.label) + 16.0).max(BOX_HEIGHT).round()
    }

    fn y(&self) -> f64 {
        GAP + BOX_HEIGHT / 2.0 + self.depth as f64 * LEVEL_HEIGHT
    }
}

pub fn draw(tables: &Tables, input: &Input, trace: &Trace, tree: &Tree) -> Markup {
    let (grammar, steps) = (&tables.grammar, steps_of_nodes(tables, trace, tree));
    let mut depths: Vec<usize> = tree.walk().map(|(_, depth)| depth).collect();
    depths.sort_unstable();
    let levels = depths.get(MAX_NODES).copied().unwrap_or(usize::MAX);

    let (mut nodes, mut ancestors): (Vec<Placed>, Vec<usize>) = Default::default();
    for (id, depth) in tree.walk().filter(|&(_, depth)| depth < levels) {
        let (node, step) = (tree.node(id), steps[&id]);
        let (class, label) = match node.symbol {
            Symbol::Token(_) => ("leaf", words::token_label(grammar.name(node.symbol), input.text(node.position))),
            Symbol::Rule(rule) if grammar.rules[rule].is_helper() => ("helper", grammar.rules[rule].name.clone()),
            Symbol::Rule(rule) => ("inner", grammar.rules[rule].name.clone()),
        };
        ancestors.truncate(depth);
        let (parent, this) = (ancestors.last().copied(), nodes.len());
        ancestors.push(this);
        nodes.push(Placed { label: text::cut(&label), class, depth, parent, step, x: 0.0 });
        if node.production.is_some() && (tree.children(id).len() == 0 || depth + 1 == levels) {
            let label = if tree.children(id).len() == 0 { "ε" } else { "…" }.to_owned();
            nodes.push(Placed { label, class: "empty", depth: depth + 1, parent: Some(this), step, x: 0.0 });
        }
    }
    let width = place(&mut nodes);
    let height = nodes.iter().map(Placed::y).fold(0.0, f64::max) + BOX_HEIGHT / 2.0 + GAP;
    html! {
        @if levels != usize::MAX { p.muted { "The tree has " (depths.len()) " nodes. These are its upper " (levels) " levels." } }
        svg.graph.tree width=(width) height=(height) role="img" aria-label="The parse tree" {
            @for node in &nodes {
                @if let Some(parent) = node.parent.map(|parent| &nodes[parent]) {
                    path.branch data-step=(parent.step.max(node.step))
                        d={ "M" (parent.x) " " (parent.y() + BOX_HEIGHT / 2.0) "L" (node.x) " " (node.y() - BOX_HEIGHT / 2.0) } {}
                }
            }
            @for node in &nodes {
                g class=(node.class) data-step=(node.step) transform={ "translate(" (node.x) " " (node.y()) ")" } {
                    rect x=(-node.width() / 2.0) y=(-BOX_HEIGHT / 2.0) width=(node.width()) height=(BOX_HEIGHT) {}
                    text { (node.label) }
                }
            }
        }
    }
}

/// `nodes` has parents first. Returns the width of them all.
fn place(nodes: &mut [Placed]) -> f64 {
    // The width of each node's strip, and of its children's together.
    let (mut strips, mut below) = (vec![0.0; nodes.len()], vec![0.0; nodes.len()]);
    for (index, node) in nodes.iter().enumerate().rev() {
        strips[index] = f64::max(node.width() + GAP, below[index]);
        node.parent.into_iter().for_each(|parent| below[parent] += strips[index]);
    }
    let (mut lefts, mut next_child) = (vec![0.0; nodes.len()], vec![0.0; nodes.len()]);
    for (index, node) in nodes.iter().enumerate() {
        if let Some(parent) = node.parent {
            lefts[index] = next_child[parent];
            next_child[parent] += strips[index];
        }
        next_child[index] = lefts[index] + (strips[index] - below[index]) / 2.0;
    }
    // A parent stands between its first and last child, as far as its strip allows.
    let mut spans: Vec<Option<(f64, f64)>> = vec![None; nodes.len()];
    for (index, node) in nodes.iter_mut().enumerate().rev() {
        let (left, right, half) = (lefts[index], lefts[index] + strips[index], (node.width() + GAP) / 2.0);
        let (first, last) = spans[index].unwrap_or((left, right));
        node.x = ((first + last) / 2.0).max(left + half).min(right - half).round();
        if let Some(parent) = node.parent {
            spans[parent] = Some((node.x, spans[parent].map_or(node.x, |(_, last)| last)));
        }
    }
    strips[0]
}

/// The steps that made something, without those that backtracking took back.
fn lasting_steps(trace: &Trace) -> Vec<(usize, &Step)> {
    let mut lasting: Vec<(usize, &Step)> = Vec::new();
    for (index, step) in trace.steps.iter().enumerate() {
        match step.action {
            Move::Reset(production) => {
                let is_undone = |other: &Step| other.action == Move::Try(production) && other.stack == step.stack;
                while lasting.pop().is_some_and(|(_, other)| !is_undone(other)) {}
            }
            Move::Descend | Move::Fail | Move::Accept | Move::Error => {}
            _ => lasting.push((index, step)),
        }
    }
    lasting
}

/// Walks the tree in the order in which the parser makes its nodes, beside the steps.
fn steps_of_nodes(tables: &Tables, trace: &Trace, tree: &Tree) -> BTreeMap<TreeNodeId, usize> {
    let children_before = |id: TreeNodeId| match (&tables.table, tree.node(id).symbol) {
        (Table::Lr(_) | Table::Operators(_), _) => tree.children(id).len(),
        (Table::Ll(table), symbol @ Symbol::Rule(rule)) if table.climbed.contains(rule) => {
            usize::from(tree.children(id).next().is_some_and(|first| tree.node(first).symbol == symbol))
        }
        _ => 0,
    };
    let (mut steps, mut made) = (lasting_steps(trace).into_iter().peekable(), BTreeMap::new());
    let mut pending = vec![(Tree::ROOT, false)];
    while let Some((id, is_due)) = pending.pop() {
        if !is_due {
            let before = children_before(id);
            pending.extend(tree.children(id).skip(before).rev().map(|child| (child, false)));
            pending.push((id, true));
            pending.extend(tree.children(id).take(before).rev().map(|child| (child, false)));
            continue;
        }
        // Operator precedence takes no step for a production such as `E → T`: that node comes with the next.
        made.insert(id, steps.peek().map_or(trace.steps.len().saturating_sub(1), |&(index, _)| index));
        steps.next_if(|(_, step)| match step.action {
            Move::Predict(each) | Move::Climb(each) | Move::Reduce(each) | Move::Try(each) => {
                tree.node(id).production == Some(each)
            }
            _ => tree.node(id).production.is_none(),
        });
    }
    made
}
