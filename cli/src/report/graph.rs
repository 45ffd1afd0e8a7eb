//! Directed graphs with labelled edges, from left to right. `dagre` places them; the SVG is written here.

use super::text::{self, LINE_HEIGHT};
use dagre::graph::GraphOptions;
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, GraphLabel, LayoutOptions, NodeLabel, Point, RankDir};
use maud::{Markup, html};
use sentential_core::grammar::{Grammar, Symbol};
use std::collections::BTreeMap;

/// A larger graph is slow to lay out, and cannot be read.
pub const MAX_EDGES: usize = 200;
const MAX_LABEL_LINES: usize = 8;
const MARGIN: f64 = 12.0;

pub struct Vertex {
    pub width: f64,
    pub height: f64,
    /// Around the origin.
    pub drawing: Markup,
    pub is_round: bool,
}

/// The symbols from one node to another. `None` is ε.
pub type Edges = BTreeMap<(usize, usize), Vec<Option<Symbol>>>;

/// The class and the text of each line.
fn label(grammar: &Grammar, symbols: &[Option<Symbol>]) -> Vec<(&'static str, String)> {
    let line = |symbol: &Option<Symbol>| match *symbol {
        Some(symbol @ Symbol::Token(_)) => ("token", text::cut(grammar.name(symbol))),
        Some(symbol) => ("rule", text::cut(grammar.name(symbol))),
        None => ("muted", "ε".to_owned()),
    };
    let shown = if symbols.len() > MAX_LABEL_LINES { MAX_LABEL_LINES - 1 } else { symbols.len() };
    let more = (shown < symbols.len()).then(|| ("muted", format!("{} more", symbols.len() - shown)));
    symbols[..shown].iter().map(line).chain(more).collect()
}

fn label_size(lines: &[(&str, String)]) -> (f64, f64) {
    (lines.iter().map(|(_, line)| text::width(line)).fold(0.0, f64::max) + 8.0, lines.len() as f64 * LINE_HEIGHT)
}

fn draw_label(lines: &[(&str, String)], centre: &Point) -> Markup {
    let (width, height) = label_size(lines);
    let top = centre.y - height / 2.0;
    html! {
        rect.label x=((centre.x - width / 2.0).round()) y=(top.round()) width=(width.round()) height=(height) rx="4" {}
        @for (index, (class, line)) in lines.iter().enumerate() {
            text class=(class) x=(centre.x.round()) y=((top + (index as f64 + 0.5) * LINE_HEIGHT).round()) { (line) }
        }
    }
}

impl Vertex {
    /// A numbered circle, with a second ring if `is_final`.
    pub fn round(number: usize, is_final: bool) -> Vertex {
        let drawing = html! {
            circle.start[number == 0] r="14" {}
            @if is_final { circle r="11" {} }
            text.number { (number) }
        };
        Vertex { width: 28.0, height: 28.0, drawing, is_round: true }
    }
}

pub struct Drawn {
    pub svg: Markup,
    pub width: f64,
}

/// The graph as SVG, with `spacing` pixels between its columns.
pub fn draw(grammar: &Grammar, nodes: &[Vertex], edges: &Edges, spacing: f64) -> Drawn {
    const LOOP_HEIGHT: f64 = 22.0;
    let labels: BTreeMap<_, _> = edges.iter().map(|(&ends, symbols)| (ends, label(grammar, symbols))).collect();
    let options = GraphOptions { directed: true, multigraph: true, compound: true };
    let mut graph = dagre::graph::Graph::with_options(options);
    for (index, node) in nodes.iter().enumerate() {
        // A loop is drawn above its node, in room that the node claims.
        let (width, height) = labels.get(&(index, index)).map_or((node.width, node.height), |lines| {
            let (width, height) = label_size(lines);
            (node.width.max(width), node.height + 2.0 * (LOOP_HEIGHT + height))
        });
        graph.set_node(index.to_string(), Some(NodeLabel { width, height, ..NodeLabel::default() }));
    }
    // The layout puts the edge that it got last on top, which is where a first alternative belongs.
    for (&(from, to), lines) in labels.iter().rev().filter(|((from, to), _)| from != to) {
        let (width, height) = label_size(lines);
        let label = EdgeLabel { width, height, labelpos: LabelPos::Center, ..EdgeLabel::default() };
        graph.set_edge(from.to_string(), to.to_string(), Some(label), None);
    }
    let options = LayoutOptions {
        rankdir: RankDir::LR,
        nodesep: 14.0,
        edgesep: 12.0,
        ranksep: spacing,
        marginx: MARGIN,
        marginy: MARGIN,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));

    let centre = |index: usize| {
        let placed = graph.node(&index.to_string());
        placed.and_then(|node| Some(Point::new(node.x?, node.y?))).expect("the layout places every node")
    };
    let (mut paths, mut texts) = (Vec::new(), Vec::new());
    let (mut width, mut height) = graph.graph_label::<GraphLabel>().map_or((0.0, 0.0), |all| (all.width, all.height));
    for (&(from, to), lines) in &labels {
        let Some(edge) = graph.edge(&from.to_string(), &to.to_string(), None) else {
            let (x, top) = (centre(from).x, centre(from).y - nodes[from].height / 2.0);
            let foot = if nodes[from].is_round { top + 2.0 } else { top };
            paths.push(format!("M{:.0} {foot:.0}c-16 -30 30 -30 14 0", x - 7.0));
            texts.push(draw_label(lines, &Point::new(x, top - LOOP_HEIGHT - label_size(lines).1 / 2.0)));
            continue;
        };
        let bends = &edge.points[1..edge.points.len() - 1];
        let middle = edge.x.zip(edge.y).map_or_else(|| bends[bends.len() / 2].clone(), |(x, y)| Point::new(x, y));
        // An edge runs level for the length of its label.
        let reach = (label_size(lines).0 / 2.0).copysign(centre(to).x - centre(from).x);
        let mut points = Vec::new();
        for bend in bends {
            let offsets: &[f64] = if (bend.x - middle.x).abs() < 1.0 { &[-reach, reach] } else { &[0.0] };
            points.extend(offsets.iter().map(|offset| Point::new(bend.x + offset, bend.y)));
            (width, height) = (width.max(bend.x + MARGIN), height.max(bend.y + MARGIN));
        }
        points.push(border(&nodes[to], &centre(to), &points[points.len() - 1]));
        points.insert(0, border(&nodes[from], &centre(from), &points[0]));
        paths.push(curve(&points));
        texts.push(draw_label(lines, &middle));
    }
    let svg = html! {
        svg.graph width=(width.ceil()) viewBox={ "0 0 " (width.ceil()) " " (height.ceil()) } {
            @for ((from, to), path) in edges.keys().zip(paths) { path.edge data-ends={ (from) " " (to) } d=(path) {} }
            @for label in texts { (label) }
            @for (index, node) in nodes.iter().enumerate() {
                g transform={ "translate(" (centre(index).x.round()) " " (centre(index).y.round()) ")" } { (node.drawing) }
            }
        }
    };
    Drawn { svg, width }
}

/// Where an edge towards `other` leaves the node: a box by its left or right side.
fn border(node: &Vertex, centre: &Point, other: &Point) -> Point {
    let (dx, dy) = (other.x - centre.x, other.y - centre.y);
    if node.is_round {
        let share = node.width / 2.0 / dx.hypot(dy).max(1.0);
        return Point::new(centre.x + dx * share, centre.y + dy * share);
    }
    let reach = node.height / 2.0 - 6.0;
    Point::new(centre.x + (node.width / 2.0).copysign(dx), centre.y + reach * dy / (dy.abs() + reach))
}

/// From the first point to the last, with the corners between rounded.
fn curve(points: &[Point]) -> String {
    let at = |point: &Point| format!("{:.0} {:.0}", point.x, point.y);
    let towards = |from: &Point, to: &Point| {
        let share = (30.0 / (to.x - from.x).hypot(to.y - from.y).max(1.0)).min(0.5);
        at(&Point::new(from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share))
    };
    let mut path = format!("M{}", at(&points[0]));
    for bend in points.windows(3) {
        let (before, corner, after) = (&bend[0], &bend[1], &bend[2]);
        if (before.y - corner.y).abs() + (after.y - corner.y).abs() >= 1.0 {
            path += &format!("L{}Q{} {}", towards(corner, before), at(corner), towards(corner, after));
        }
    }
    path + "L" + &at(&points[points.len() - 1])
}
