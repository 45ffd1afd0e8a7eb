//! Terms with their names resolved, before EBNF is lowered.

use crate::grammar::Grammar;
use crate::ids::{LevelId, Place, RuleId, TokenId};
use crate::notation::{Action, Attributes, Binding, Code};

#[derive(Clone, Debug)]
pub struct Alt {
    pub attributes: Attributes,
    pub items: Vec<Item>,
    /// In yacc, `%prec` may name a token that has no level.
    pub prec: Option<(Option<LevelId>, Place)>,
    pub prefer: Option<Place>,
    pub weight: i32,
    pub effect: Option<Code>,
    pub action: Option<Action>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub attributes: Attributes,
    pub kind: ItemKind,
    pub binding: Option<Binding>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    /// A token by its text. It has a value only when bound.
    Literal(TokenId),
    Token(TokenId),
    Rule(RuleId, Vec<Item>),
    /// The argument for the enclosing rule's parameter of this index.
    Parameter(usize, Box<Item>),
    Span,
    /// A group of one plain alternative, unless that is just one item. It needs no helper rule.
    Sequence(Vec<Item>),
    Choice(Vec<Alt>),
    Optional(Box<Item>, Option<Place>),
    Repeat(Box<Repeat>),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub item: Item,
    pub at_least_one: bool,
    pub separator: Option<Item>,
    pub trailing: bool,
    pub prefer: Option<Place>,
}

impl Alt {
    /// Its action, if that is code and not a variant's name.
    pub fn block(&self) -> Option<&crate::notation::Code> {
        match &self.action {
            Some(Action::Block(code)) => Some(code),
            _ => None,
        }
    }

    /// Its symbols as messages show them.
    pub fn written(&self, grammar: &Grammar) -> String {
        self.print(grammar, Detail::Written)
    }

    fn print(&self, grammar: &Grammar, detail: Detail) -> String {
        let symbols = print_all(&self.items, grammar, detail);
        match detail {
            Detail::Written => symbols,
            Detail::Key => {
                let (prec, action) = (self.prec.map(|(level, _)| level), self.block().map(|code| code.place));
                let effect = self.effect.as_ref().map(|code| code.place);
                format!("{symbols}#{prec:?}{}{}{action:?}{effect:?}", self.prefer.is_some(), self.weight)
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Detail {
    Written,
    Key,
}

impl Item {
    pub fn with(&self, kind: ItemKind) -> Item {
        Item { attributes: Attributes::default(), kind, binding: None, place: self.place }
    }

    /// How many symbols it puts in a production.
    pub fn width(&self) -> usize {
        match &self.kind {
            ItemKind::Span => 0,
            ItemKind::Parameter(_, argument) => argument.width(),
            ItemKind::Sequence(items) => items.iter().map(Item::width).sum(),
            _ => 1,
        }
    }

    pub fn children(&self) -> Vec<&Item> {
        match &self.kind {
            ItemKind::Literal(_) | ItemKind::Token(_) | ItemKind::Span => Vec::new(),
            ItemKind::Rule(_, items) | ItemKind::Sequence(items) => items.iter().collect::<Vec<_>>(),
            ItemKind::Parameter(_, item) | ItemKind::Optional(item, _) => vec![item],
            ItemKind::Choice(alternatives) => {
                alternatives.iter().flat_map(|alternative| &alternative.items).collect::<Vec<_>>()
            }
            ItemKind::Repeat(repeat) => [&repeat.item].into_iter().chain(&repeat.separator).collect::<Vec<_>>(),
        }
    }

    /// How many items it is made of, itself included.
    pub fn size(&self) -> usize {
        1 + self.children().into_iter().map(Item::size).sum::<usize>()
    }

    /// Whether it has no rule, named token or span at any depth.
    pub fn is_only_literals(&self) -> bool {
        match &self.kind {
            ItemKind::Literal(_) => true,
            ItemKind::Token(_) | ItemKind::Rule(..) | ItemKind::Span => false,
            _ => self.children().into_iter().all(Item::is_only_literals),
        }
    }

    /// The item as an argument: the parameters of the rule that passes it mean nothing to the rule that takes it.
    pub fn without_parameters(&self) -> Item {
        let one = |item: &Item| item.without_parameters();
        let all = |items: &[Item]| items.iter().map(one).collect::<Vec<_>>();
        let kind = match &self.kind {
            ItemKind::Parameter(_, argument) => argument.kind.clone(),
            ItemKind::Rule(rule, arguments) => ItemKind::Rule(*rule, all(arguments)),
            ItemKind::Sequence(items) => ItemKind::Sequence(all(items)),
            ItemKind::Choice(alternatives) => ItemKind::Choice(
                alternatives.iter().map(|alt| Alt { items: all(&alt.items), ..alt.clone() }).collect::<Vec<_>>(),
            ),
            ItemKind::Optional(item, prefer) => ItemKind::Optional(Box::new(one(item)), *prefer),
            ItemKind::Repeat(repeat) => ItemKind::Repeat(Box::new(Repeat {
                item: one(&repeat.item),
                separator: repeat.separator.as_ref().map(one),
                ..**repeat
            })),
            leaf => leaf.clone(),
        };
        let passed =
            if let ItemKind::Parameter(_, argument) = &self.kind { argument.attributes.help.clone() } else { None };
        let attributes = Attributes { help: passed.or_else(|| self.attributes.help.clone()), ..Attributes::default() };
        Item { attributes, binding: self.binding.clone(), ..self.with(kind) }
    }

    /// The form as messages show it, which also names its helper.
    pub fn written(&self, grammar: &Grammar) -> String {
        self.print(grammar, Detail::Written)
    }

    /// Equal for forms that match the same symbols and build the same values.
    pub fn key(&self, grammar: &Grammar) -> String {
        self.print_kind(grammar, Detail::Key)
    }

    /// The same, with its own `#[help]`, which goes into the production that it stands in.
    pub fn key_as_part(&self, grammar: &Grammar) -> String {
        self.print(grammar, Detail::Key)
    }

    fn print(&self, grammar: &Grammar, detail: Detail) -> String {
        match (&self.attributes.help, detail) {
            (Some(help), Detail::Key) => format!("{help:?}{}", self.print_kind(grammar, detail)),
            _ => self.print_kind(grammar, detail),
        }
    }

    fn print_kind(&self, grammar: &Grammar, detail: Detail) -> String {
        let is_key = detail == Detail::Key;
        let preferred = |prefer: Option<Place>| if is_key && prefer.is_some() { "!" } else { "" };
        match &self.kind {
            ItemKind::Literal(token) if is_key => format!("l{}", token.0),
            ItemKind::Token(token) if is_key => format!("t{}", token.0),
            ItemKind::Rule(rule, _) if is_key => format!("r{}", rule.0),
            ItemKind::Literal(token) | ItemKind::Token(token) => grammar.tokens[*token].name.clone(),
            ItemKind::Rule(rule, _) => grammar.rules[*rule].name.clone(),
            ItemKind::Parameter(_, argument) => argument.print(grammar, detail),
            ItemKind::Span => "_".to_owned(),
            ItemKind::Sequence(items) => format!("({})", print_all(items, grammar, detail)),
            ItemKind::Choice(alternatives) => {
                let each =
                    alternatives.iter().map(|alternative| alternative.print(grammar, detail)).collect::<Vec<_>>();
                format!("({})", each.join(" | "))
            }
            ItemKind::Optional(item, prefer) => match &item.kind {
                ItemKind::Sequence(items) if !is_key && items.len() > 1 => {
                    format!("[{}]", print_all(items, grammar, detail))
                }
                _ => format!("{}?{}", item.print(grammar, detail), preferred(*prefer)),
            },
            ItemKind::Repeat(repeat) => {
                let count = if repeat.at_least_one { "+" } else { "*" };
                let mut text = format!("{}{count}{}", repeat.item.print(grammar, detail), preferred(repeat.prefer));
                if let Some(separator) = &repeat.separator {
                    text +=
                        &format!(" {} {}", if repeat.trailing { "%%" } else { "%" }, separator.print(grammar, detail));
                }
                if is_key { format!("({text})") } else { text }
            }
        }
    }
}

fn print_all(items: &[Item], grammar: &Grammar, detail: Detail) -> String {
    let print = |item: &Item| match detail {
        // A binding gives literals a value.
        Detail::Key if item.binding.is_some() && item.is_only_literals() => {
            Some(format!(":{}", item.key_as_part(grammar)))
        }
        Detail::Written if matches!(item.kind, ItemKind::Span) => None,
        _ => Some(item.print(grammar, detail)),
    };
    let each = items.iter().filter_map(print).collect::<Vec<_>>();
    if each.is_empty() { "ε".to_owned() } else { each.join(" ") }
}
