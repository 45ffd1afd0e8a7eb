//! Parse trees and derivations, as text.

use crate::Result;
use crate::model::input::Input;
use crate::model::{steps, words};
use crate::terminal::Grid;
use sentential::NodeKind;
use sentential_core::grammar::{Grammar, Symbol};
use sentential_core::trace::{Side, Tree};
use std::io::Write;

/// Deeper nodes show their depth as a number, so that a long list does not print a triangle.
const MAX_INDENT: usize = 60;
/// A derivation stops after this many symbols, as it grows with the square of the input.
const MAX_DERIVATION_SYMBOLS: usize = 2_000_000;

/// `nodes` has the depth and the label of each, parents first.
fn draw(nodes: Vec<(usize, String)>, out: &mut dyn Write) -> Result {
    let (mut is_last, mut sibling_follows) = (vec![false; nodes.len()], Vec::new());
    for (index, &(depth, _)) in nodes.iter().enumerate().rev() {
        sibling_follows.resize(depth + 1, false);
        is_last[index] = !std::mem::replace(&mut sibling_follows[depth], true);
    }
    let mut guides: Vec<&str> = Vec::new();
    for ((depth, label), is_last) in nodes.into_iter().zip(is_last) {
        guides.truncate(depth);
        let indent: String = guides.iter().skip(1).take(MAX_INDENT).copied().collect();
        match depth {
            0 => writeln!(out, "{label}")?,
            1..=MAX_INDENT => writeln!(out, "{indent}{}{label}", if is_last { "└─ " } else { "├─ " })?,
            _ => writeln!(out, "{indent}[{depth}] {label}")?,
        }
        guides.push(if is_last { "   " } else { "│  " });
    }
    Ok(())
}

/// What an EBNF form matched belongs to the rule that it was written in. Unless `is_complete`, a `#[transparent]` rule has
/// no node where it only wraps another.
pub fn write_tree(grammar: &Grammar, input: &Input, tree: &Tree, is_complete: bool, out: &mut dyn Write) -> Result {
    let only_wraps = |id| {
        let (mut pending, mut children) = (Vec::from_iter(tree.children(id)), Vec::new());
        while let Some(child) = pending.pop().filter(|_| children.len() < 2) {
            match tree.node(child).symbol {
                Symbol::Rule(rule) if grammar.rules[rule].is_helper() => pending.extend(tree.children(child)),
                symbol => children.push(symbol),
            }
        }
        matches!(children[..], [Symbol::Rule(_)])
    };
    let mut nodes = Vec::new();
    // For each depth in the tree, the depth in the drawing.
    let mut depths = vec![0];
    for (id, depth) in tree.walk() {
        let (node, name) = (tree.node(id), grammar.name(tree.node(id).symbol));
        depths.truncate(depth + 1);
        let depth = depths[depth];
        match node.symbol {
            Symbol::Token(_) => nodes.push((depth, words::token_label(name, input.text(node.position)))),
            Symbol::Rule(rule) if grammar.rules[rule].is_helper() => depths.push(depth),
            Symbol::Rule(rule) if grammar.rules[rule].is_transparent && !is_complete && depth > 0 && only_wraps(id) => {
                depths.push(depth)
            }
            Symbol::Rule(_) => {
                depths.push(depth + 1);
                nodes.push((depth, name.to_owned()));
                nodes.extend((tree.children(id).len() == 0).then(|| (depth + 1, "ε".to_owned())));
            }
        }
    }
    draw(nodes, out)
}

/// Draws the tree of the runtime's repair, and marks what that inserted and left out.
pub fn write_repaired(tree: &sentential::Tree, out: &mut dyn Write) -> Result {
    let nodes = tree.root().walk().filter_map(|(depth, node)| match node.kind() {
        NodeKind::Rule => Some((depth, node.name().to_owned())),
        NodeKind::Token => Some((depth, words::token_label(node.name(), &node.text()))),
        NodeKind::Missing => Some((depth, format!("{} (inserted)", node.name()))),
        NodeKind::Error => Some((depth, format!("{:?} (left out)", node.text()))),
        _ => None,
    });
    draw(nodes.collect(), out)
}

/// Prints each sentential form beside the production that led to it.
pub fn write_derivation(grammar: &Grammar, tree: &Tree, side: Side, out: &mut dyn Write) -> Result {
    match side {
        Side::Leftmost => writeln!(out, "Leftmost derivation; ⟦ ⟧ marks what each step wrote")?,
        Side::Rightmost => writeln!(out, "Rightmost derivation; ⟦ ⟧ marks the handle")?,
    }
    let (mut grid, mut symbols) = (Grid::default(), 0);
    for form in tree.derivation(side) {
        symbols += form.symbols.len();
        if symbols > MAX_DERIVATION_SYMBOLS {
            grid.row(["  … the rest is too long to show"]);
            break;
        }
        let text = steps::form(grammar, &form);
        match form.rewritten {
            Some((id, _)) => grid.row([format!("⇒ {text}"), words::numbered(grammar, id)]),
            None => grid.row([format!("  {text}")]),
        }
    }
    Ok(grid.write(out)?)
}
