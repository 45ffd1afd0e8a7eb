//! The rules as they were written, as railroad diagrams.

use super::store::Store;
use super::text;
use maud::{Markup, PreEscaped, html};
use railroad::{
    Choice, Diagram, Empty, Link, MultiChoice, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal,
};
use sentential_core::notation::{Alternative, Matcher, Rule, Surface, Term, TermKind, print};
use std::collections::BTreeMap;

/// In pixels. A longer alternative goes on in another row.
const MAX_ROW_WIDTH: i64 = 900;
/// More alternatives than this are set in columns, if they are narrow.
const MAX_COLUMN_LENGTH: usize = 16;

type Piece = Box<dyn Node>;

struct Drawer<'a> {
    surface: &'a Surface,
    /// Their indices, by name.
    rules: &'a BTreeMap<&'a str, usize>,
    rule: &'a Rule,
}

pub fn section(surface: &Surface, store: &Store) -> Markup {
    let rules = surface.rules.iter().enumerate().map(|(index, rule)| (rule.name.text.as_str(), index)).collect();
    let headings: Vec<String> = surface.rules.iter().map(print::head).collect();
    let figure = |index: usize| {
        let rule = &surface.rules[index];
        html! {
            figure.card id={ "rule-" (index) } {
                figcaption {
                    (headings[index])
                    @if surface.entries().any(|entry| std::ptr::eq(entry, rule)) { " " span.tag { "start" } }
                }
                @if !rule.attributes.docs.is_empty() { p.muted { (text::prose(&rule.attributes.docs.join(" "))) } }
                div.scroll { (Drawer { surface, rules: &rules, rule }.diagram()) }
                details { summary { "as text" } pre { (print::shape(rule, surface.notation)) } }
            }
        }
    };
    let names: Vec<&str> = headings.iter().map(String::as_str).collect();
    html! {
        p.muted { "Round boxes are tokens. Square boxes are rules, and lead to their diagrams." }
        (store.parts("rule", &names, store.is_large, |range| html! { div.cards { @for index in range { (figure(index)) } } }))
        (declarations(surface))
    }
}

/// What the diagrams do not show: patterns, and precedence.
fn declarations(surface: &Surface) -> Markup {
    let tokens = surface.tokens.iter().map(|token| (token.name.written(), &token.matcher));
    let skips = surface.skips.iter().map(|skip| ("skip".to_owned(), &skip.matcher));
    let patterns = tokens.chain(skips).filter_map(|(name, matcher)| match matcher {
        Matcher::Pattern(pattern) => Some((name, pattern)),
        _ => None,
    });
    let patterns: Vec<_> = patterns.collect();
    html! {
        div.cards {
            @if !patterns.is_empty() {
                div.card.scroll.declarations { table.plain {
                    caption { "Patterns" }
                    @for (name, pattern) in patterns { tr { th { (name) } td { (pattern.regex) } } }
                } }
            }
            @if !surface.levels.is_empty() {
                div.card.scroll.declarations { table.plain {
                    caption { "Precedence, loosest first" }
                    @for level in &surface.levels {
                        tr {
                            th { (level.associativity.keyword()) }
                            td { @for member in &level.members { kbd { (member.written()) } " " } }
                        }
                    }
                } }
            }
        }
    }
}

fn width(piece: &Piece) -> i64 {
    piece.compute_geometry().width
}

impl Drawer<'_> {
    fn diagram(&self) -> Markup {
        let pieces: Vec<Piece> = vec![Box::new(SimpleStart), self.choice(&self.rule.alternatives), Box::new(SimpleEnd)];
        let mut diagram = Diagram::new(Sequence::new(pieces));
        let width = diagram.compute_geometry().width;
        diagram.attr("width".to_owned()).or_insert(width.to_string());
        // The crate escapes its labels.
        PreEscaped(diagram.to_string())
    }

    fn choice(&self, alternatives: &[Alternative]) -> Piece {
        let mut pieces: Vec<Piece> = alternatives.iter().map(|each| self.sequence(&each.terms)).collect();
        if pieces.len() <= 1 {
            return pieces.pop().unwrap_or_else(|| Box::new(Empty));
        }
        const GAP: i64 = 60;
        let fitting = MAX_ROW_WIDTH / (pieces.iter().map(width).max().unwrap_or(0) + GAP);
        let columns = pieces.len().div_ceil(MAX_COLUMN_LENGTH).min(fitting as usize);
        if columns <= 1 {
            return Box::new(Choice::new(pieces));
        }
        let length = pieces.len().div_ceil(columns);
        let mut pieces = pieces.into_iter().peekable();
        let column = || pieces.peek().is_some().then(|| pieces.by_ref().take(length).collect());
        Box::new(MultiChoice::new(std::iter::from_fn(column).collect()))
    }

    fn sequence(&self, terms: &[Term]) -> Piece {
        const GAP: i64 = 10;
        let (mut rows, mut used): (Vec<Sequence<Piece>>, _) = (Vec::new(), 0);
        for piece in terms.iter().filter_map(|term| self.term(term)) {
            let needed = width(&piece) + GAP;
            match rows.last_mut() {
                Some(row) if used + needed <= MAX_ROW_WIDTH => {
                    row.push(piece);
                    used += needed;
                }
                _ => {
                    rows.push(Sequence::new(vec![piece]));
                    used = needed;
                }
            }
        }
        match rows.len() {
            0 => Box::new(Empty),
            1 => Box::new(rows.remove(0)),
            _ => Box::new(Stack::new(rows)),
        }
    }

    fn term(&self, term: &Term) -> Option<Piece> {
        let label = || text::cut(&print::term_shape(term, self.surface.notation));
        let piece = |term: &Term| self.term(term).unwrap_or_else(|| Box::new(Empty));
        Some(match &term.kind {
            TermKind::Span => return None,
            TermKind::Literal(_) | TermKind::Error => Box::new(Terminal::new(label())),
            TermKind::Name { name, .. } if self.rule.parameters.iter().any(|each| each.text == name.text) => {
                Box::new(NonTerminal::new(label()))
            }
            TermKind::Name { name, .. } => match self.rules.get(name.text.as_str()) {
                Some(index) => Box::new(Link::new(NonTerminal::new(label()), format!("#rule-{index}"))),
                None => Box::new(Terminal::new(label())),
            },
            TermKind::Group(alternatives) => self.choice(alternatives),
            TermKind::Optional { item, .. } => Box::new(Optional::new(piece(item))),
            TermKind::Repeat { item, at_least_one, separator, .. } => {
                let between = separator.as_ref().map_or_else(|| Box::new(Empty) as Piece, |each| piece(&each.term));
                let mut list: Piece = Box::new(Repeat::new(piece(item), between));
                if let Some(separator) = separator.as_ref().filter(|separator| separator.trailing) {
                    list = Box::new(Sequence::new(vec![list, Box::new(Optional::new(self.again(&separator.term)))]));
                }
                if *at_least_one { list } else { Box::new(Optional::new(list)) }
            }
        })
    }

    /// A term that is drawn a second time is one box, or nested ones would double at each level.
    fn again(&self, term: &Term) -> Piece {
        let is_one_box = matches!(term.kind, TermKind::Literal(_) | TermKind::Name { .. });
        let boxed = || Box::new(NonTerminal::new(text::cut(&print::term_shape(term, self.surface.notation)))) as Piece;
        is_one_box.then(|| self.term(term)).flatten().unwrap_or_else(boxed)
    }
}
