//! Draws readings as brackets under their symbols.
//!
//! ```text
//! E "+" E "*" E
//!       └─ E ─┘   first reading
//! └─ E ─┘         second reading
//! ```

use crate::explain::search::{Derivation, Step, Subtree};
use crate::explain::words;
use crate::grammar::Grammar;
use crate::ids::ProductionId;
use std::ops::Range;

/// A reading with more symbols than this would not fit on any screen.
const MAX_SYMBOLS: usize = 60;
const MAX_ROWS: usize = 5;

struct Figure<'a> {
    cells: Vec<&'a str>,
    /// Inner ones first.
    brackets: Vec<(&'a str, Range<usize>)>,
    label: &'a str,
}

pub(super) struct Side {
    pub tree: Derivation,
    /// The production that ends at the dot by the parser's choice.
    pub reduced: Option<ProductionId>,
    pub label: &'static str,
}

/// Two trees over the same symbols. Only what differs gets a bracket.
pub(super) fn two_trees(grammar: &Grammar, trees: [&Derivation; 2], labels: [&str; 2]) -> Option<String> {
    let nodes = trees.map(|tree| tree.nodes(grammar));
    let differing = |with_empty: bool, with_helpers: bool| {
        [0, 1].map(|side| {
            let is_shared = |node: &Subtree| {
                nodes[1 - side].iter().any(|other| (other.rule, &other.leaves) == (node.rule, &node.leaves))
            };
            let is_shown = |node: &Subtree| {
                (with_helpers || !grammar.rules[node.rule].is_helper()) && (with_empty || !node.leaves.is_empty())
            };
            nodes[side].iter().filter(|node| is_shown(node) && !is_shared(node)).collect::<Vec<_>>()
        })
    };
    // Empty rules and EBNF forms are drawn only if a reading would otherwise have nothing of its own.
    let levels = [differing(false, false), differing(true, false), differing(true, true)];
    let is_complete = |level: &&[Vec<&Subtree>; 2]| !level.iter().any(Vec::is_empty);
    let is_telling = |level: &&[Vec<&Subtree>; 2]| !level.iter().all(Vec::is_empty);
    let mut chosen = levels.iter().find(is_complete).or(levels.iter().find(is_telling)).unwrap_or(&levels[0]).clone();
    if chosen.iter().any(Vec::is_empty) {
        (0..2).for_each(|side| chosen[side].insert(0, &nodes[side][0]));
    }
    render(&[0, 1].map(|side| figure(grammar, trees[side], &chosen[side], false, labels[side])))
}

/// Trees that part ways at the dot. What meets the dot, or the token after it, gets a bracket.
pub(super) fn parting(grammar: &Grammar, sides: &[Side]) -> Option<String> {
    let figures = sides.iter().map(|Side { tree, reduced, label }| {
        let (nodes, dot) = (tree.nodes(grammar), tree.dot());
        let position = tree.steps.iter().position(|&step| step == Step::Dot).unwrap_or(0);
        let is_shown = |node: &&Subtree| {
            let is_near =
                if node.steps.start < position { position <= node.steps.end } else { node.leaves.start == dot };
            let is_decided = node.steps.end == position && reduced.is_some() && node.production == *reduced;
            is_near && (is_decided || !grammar.rules[node.rule].is_helper())
        };
        figure(grammar, tree, &nodes.iter().filter(is_shown).collect::<Vec<_>>(), true, label)
    });
    render(&figures.collect::<Vec<_>>())
}

/// `nodes` are in preorder.
fn figure<'a>(
    grammar: &'a Grammar,
    tree: &Derivation,
    nodes: &[&Subtree],
    with_dot: bool,
    label: &'a str,
) -> Figure<'a> {
    let is_innermost_empty = |node: &Subtree| {
        node.leaves.is_empty()
            && !nodes.iter().any(|inner| inner.steps != node.steps && node.steps.contains(&inner.steps.start))
    };
    let (mut cells, mut cell_at) = (Vec::new(), Vec::new());
    for (index, &step) in tree.steps.iter().enumerate() {
        cell_at.push(cells.len());
        match step {
            Step::Leaf(symbol) => cells.push(grammar.name(symbol)),
            Step::Dot if with_dot => cells.push("•"),
            _ if nodes.iter().any(|node| node.steps.start == index && is_innermost_empty(node)) => cells.push("ε"),
            _ => {}
        }
    }
    cell_at.push(cells.len());
    let mut brackets: Vec<(&str, Range<usize>)> = Vec::new();
    for node in nodes.iter().rev() {
        let mut span = cell_at[node.steps.start]..cell_at[node.steps.end];
        if span.len() > 1 && with_dot {
            span.start += usize::from(cells[span.start] == "•");
            span.end -= usize::from(cells[span.end - 1] == "•");
        }
        // Of a chain of rules over the same symbols, the two ends say enough.
        if brackets.iter().rev().take_while(|(_, other)| *other == span).count() == 2 {
            brackets.pop();
        }
        let bracket = (words::written_name(grammar, node.rule), span);
        if !bracket.1.is_empty() && brackets.last() != Some(&bracket) {
            brackets.push(bracket);
        }
    }
    Figure { cells, brackets, label }
}

fn render(figures: &[Figure]) -> Option<String> {
    if figures.iter().any(|figure| figure.cells.len() > MAX_SYMBOLS) {
        return None;
    }
    let mut lines: Vec<(String, &str)> = Vec::new();
    for alike in figures.chunk_by(|one, other| one.cells == other.cells) {
        let mut widths = alike[0].cells.iter().map(|cell| cell.chars().count()).collect::<Vec<_>>();
        for (name, span) in alike.iter().flat_map(|figure| &figure.brackets) {
            let width = widths[span.clone()].iter().sum::<usize>() + span.len() - 1;
            widths[span.end - 1] += (name.chars().count() + 4).saturating_sub(width);
        }
        let padded =
            alike[0].cells.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).collect::<Vec<_>>();
        lines.push((padded.join(" "), ""));
        for figure in alike {
            let rows = rows(figure, &widths);
            if rows.is_empty() && alike.len() > 1 {
                lines.push((String::new(), ""));
            }
            lines.extend(rows.into_iter().map(|row| (row, "")));
            lines.last_mut()?.1 = figure.label;
        }
    }
    let width = lines.iter().map(|(line, _)| line.trim_end().chars().count()).max()?;
    let lines = lines
        .iter()
        .map(|(line, label)| format!("{:width$}   {label}", line.trim_end()).trim_end().to_owned())
        .collect::<Vec<_>>();
    Some(lines.join("\n"))
}

/// Each bracket goes one row below the lowest of those inside it.
fn rows(figure: &Figure, widths: &[usize]) -> Vec<String> {
    let column = |cell: usize| widths[..cell].iter().sum::<usize>() + cell;
    let mut depths = vec![0; widths.len()];
    let mut rows: Vec<Vec<char>> = Vec::new();
    for (name, span) in &figure.brackets {
        let depth = depths[span.clone()].iter().copied().max().unwrap_or(0);
        depths[span.clone()].fill(depth + 1);
        if depth >= MAX_ROWS {
            continue;
        }
        rows.resize(rows.len().max(depth + 1), vec![' '; column(widths.len())]);
        let (start, end) = (column(span.start), column(span.end) - 1);
        let spare = end - start - name.chars().count() - 4;
        let before = spare.min(1);
        let bracket = format!("└{} {name} {}┘", "─".repeat(before), "─".repeat(spare - before));
        rows[depth][start..end].copy_from_slice(&bracket.chars().collect::<Vec<_>>());
    }
    rows.into_iter().map(String::from_iter).collect::<Vec<_>>()
}
