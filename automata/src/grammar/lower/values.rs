//! How each production builds its value. A helper gets one only if some production needs it.

use super::Lowering;
use super::item::{Alt, Item, ItemKind};
use super::types::Use;
use crate::diagnostic::Diagnostic;
use crate::grammar::value::{Action, Build, Type};
use crate::ids::RuleId;
use std::ops::Range;

/// Each item, with the positions of its symbols.
pub fn positions(items: &[Item], mut start: usize) -> impl Iterator<Item = (&Item, Range<usize>)> {
    items.iter().map(move |item| {
        let range = start..start + item.width();
        start = range.end;
        (item, range)
    })
}

/// The positions of all the symbols of `items`, from `start` on.
pub fn extent(items: &[Item], start: usize) -> Range<usize> {
    start..start + items.iter().map(Item::width).sum::<usize>()
}

impl Lowering<'_> {
    /// For an alternative of a rule whose type is written, or that has a block.
    pub(super) fn rule_build(&mut self, rule: RuleId, alternative: &Alt) -> Build {
        let ty = self.grammar.rules[rule].ty.clone();
        if let Some(code) = alternative.block() {
            let names = &self.surface.rules[self.grammar.rules[rule].written_in].parameters;
            let arguments = self.instances[rule].arguments.clone();
            let types = arguments.iter().map(|argument| self.type_of(argument, Use::BOUND));
            let type_parameters = names.iter().map(|name| name.text.clone()).zip(types).collect::<Vec<_>>();
            let instance = (!names.is_empty()).then(|| self.grammar.rules[rule].name.clone());
            return self.action(
                Action {
                    code: code.clone(),
                    parameters: Vec::new(),
                    result: ty,
                    type_parameters,
                    instance,
                    effect: alternative.effect.clone(),
                },
                alternative,
            );
        }
        if ty == Type::None {
            return Build::Nothing;
        }
        if let Type::Written(written, _) = &ty
            && (self.grammar.values.has_arena, written.0.name(), written.0.parts.len()) == (true, Some("Vec"), 1)
            && matches!(self.type_of_sequence(&alternative.items, Use::PLAIN), Type::List(_))
        {
            let error =
                Diagnostic::error(written.0.code.place, "under `#[arena]`, a repetition is a slice and not a `Vec`");
            self.errors.push(error.help(format!("write `&[{}]`", written.0.parts[0].code.text)));
        }
        self.default_value(alternative, &ty).unwrap_or_else(|| {
            let (name, ty) = (&self.grammar.rules[rule].name, self.describe(&ty));
            let error = Diagnostic::error(
                alternative.place,
                format!("this alternative has no value, but `{name}` has the type `{ty}`"),
            );
            self.errors
                .push(error.note("literals have no value unless they are bound").help("add an action: `=> { … }`"));
            Build::Nothing
        })
    }

    /// Literals alone give their text, where text is what is wanted.
    fn default_value(&mut self, alternative: &Alt, wanted: &Type) -> Option<Build> {
        let items = &alternative.items;
        match self.sequence_value(items, 0) {
            Build::Nothing if self.is_text(wanted) && !items.is_empty() && items.iter().all(Item::is_only_literals) => {
                Some(Build::Text(extent(items, 0)))
            }
            Build::Nothing => None,
            build => Some(build),
        }
    }

    pub(super) fn group_action(&mut self, group: &Item, alternative: &Alt) -> Build {
        let Some(code) = alternative.block() else { return Build::Nothing };
        let (result, (parameters, type_parameters, instance)) = (self.type_of(group, Use::BOUND), Default::default());
        self.action(
            Action {
                code: code.clone(),
                parameters,
                result,
                type_parameters,
                instance,
                effect: alternative.effect.clone(),
            },
            alternative,
        )
    }

    /// Gives the action its parameters.
    fn action(&mut self, mut action: Action, alternative: &Alt) -> Build {
        let mut arguments = Vec::new();
        let whole = extent(&alternative.items, 0);
        for (item, range) in positions(&alternative.items, 0) {
            if let Some(binding) = &item.binding {
                action.parameters.push((binding.clone(), self.type_of(item, Use::BOUND)));
                let range = if matches!(item.kind, ItemKind::Span) { whole.clone() } else { range };
                arguments.push((self.value(item, Use::BOUND, range.start, &whole), range));
            }
        }
        Build::Action(self.grammar.values.actions.push(action), arguments)
    }

    fn sequence_value(&mut self, items: &[Item], start: usize) -> Build {
        let (mut values, whole) = (Vec::new(), extent(items, start));
        for (item, range) in positions(items, start) {
            if self.value_in_sequence(item, Use::PLAIN).is_some() {
                values.push(self.value(item, Use::PLAIN.of(item), range.start, &whole));
            }
        }
        if values.len() > 1 { Build::Tuple(values) } else { values.pop().unwrap_or(Build::Nothing) }
    }

    /// The value of an item whose first symbol is at `start`, in a sequence that covers `whole`.
    pub(super) fn value(&mut self, item: &Item, how: Use, start: usize, whole: &Range<usize>) -> Build {
        if self.type_of(item, how) == Type::None {
            return Build::Nothing;
        }
        let is_bare_text = self.type_of(item, Use::PLAIN) == Type::None;
        match &item.kind {
            ItemKind::Literal(_) | ItemKind::Sequence(_) | ItemKind::Choice(_) if is_bare_text => {
                Build::Text(start..start + item.width())
            }
            ItemKind::Literal(_) | ItemKind::Token(_) | ItemKind::Rule(..) => Build::Symbol(start),
            ItemKind::Parameter(_, argument) => self.value(argument, how, start, whole),
            ItemKind::Span => Build::Span(whole.clone()),
            ItemKind::Sequence(items) => self.sequence_value(items, start),
            ItemKind::Choice(_) | ItemKind::Optional(..) | ItemKind::Repeat(_) => {
                self.demand(item);
                Build::Symbol(start)
            }
        }
    }

    fn inner_value(&mut self, item: &Item, start: usize) -> Box<Build> {
        Box::new(self.value(item, Use::BOUND, start, &(start..start + item.width())))
    }

    /// Gives a helper its type, and its productions their values.
    fn demand(&mut self, item: &Item) {
        let rule = self.known_helper(item);
        if !self.demanded.insert(rule) {
            return;
        }
        let ty = self.type_of(item, Use::BOUND);
        let builds = match &item.kind {
            ItemKind::Choice(alternatives) => self.choice_builds(rule, alternatives, &ty),
            ItemKind::Optional(inner, _) => vec![Build::Some(self.inner_value(inner, 0)), Build::None],
            ItemKind::Repeat(repeat) => match self.list_inside(item, repeat) {
                Some(inner) => {
                    self.demand(&inner);
                    vec![Build::Symbol(0), if repeat.at_least_one { Build::Symbol(0) } else { Build::EmptyList }]
                }
                None => {
                    let position = 1 + repeat.separator.as_ref().map_or(0, Item::width);
                    let next = Build::Append { to_first: true, item: self.inner_value(&repeat.item, position) };
                    let first = Build::Append { to_first: false, item: self.inner_value(&repeat.item, 0) };
                    vec![next, if repeat.at_least_one { first } else { Build::EmptyList }]
                }
            },
            _ => unreachable!("only these forms have a helper"),
        };
        self.grammar.rules[rule].ty = ty;
        self.set_builds(rule, builds);
    }

    fn choice_builds(&mut self, rule: RuleId, alternatives: &[Alt], ty: &Type) -> Vec<Build> {
        let is_optional = !matches!(ty, Type::Inferred(_)) && alternatives.iter().any(|alt| alt.items.is_empty());
        let wanted = match ty {
            Type::Option(inner) if is_optional => inner,
            _ => ty,
        };
        let mut builds = Vec::new();
        for (index, alternative) in alternatives.iter().enumerate() {
            let build = if alternative.block().is_some() {
                self.bodies[rule][index].build.clone()
            } else if matches!(ty, Type::Inferred(_)) {
                self.sequence_value(&alternative.items, 0)
            } else if alternative.items.is_empty() {
                Build::None
            } else {
                let found = self.type_of_sequence(&alternative.items, Use::PLAIN);
                let value = self
                    .default_value(alternative, wanted)
                    .filter(|_| found == Type::None || may_agree(&found, wanted));
                let value = value.unwrap_or_else(|| {
                    let (found, wanted) = (self.describe(&found), self.describe(wanted));
                    let title = format!(
                        "the group's alternatives have incompatible types: expected `{wanted}`, found `{found}`"
                    );
                    let help = "give them actions that build one type, or make the group a rule without a type";
                    self.errors.push(Diagnostic::error(alternative.place, title).help(help));
                    Build::Nothing
                });
                if is_optional { Build::Some(Box::new(value)) } else { value }
            };
            builds.push(build);
        }
        builds
    }
}

/// Written types may be aliases, so only rustc can tell them apart.
fn may_agree(a: &Type, b: &Type) -> bool {
    let is_open = |ty: &Type| ty.any(&|part| matches!(part, Type::Written(..) | Type::Inferred(_)));
    a == b || is_open(a) || is_open(b)
}
