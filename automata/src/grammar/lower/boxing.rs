//! Finishes the derived types: boxes the fields through which a type would contain itself, and finds what each borrows.
//!
//! In `Expr ::= "-" Expr => Neg | "[" Expr* "]" => List`, the field of `Neg` becomes a `Boxed<Expr>`. That of `List`
//! stays a `Vec<Expr>`: it is on the heap already, and `max_depth` bounds how deeply its brackets nest.

use crate::grammar::value::{Derived, DerivedId, Type, Values};
use crate::grammar::{Grammar, Rule, RuleKind, Symbol};
use crate::graph;
use crate::ids::{Id, IdVec, RuleId};
use crate::notation::{Form, Surface};
use crate::set::{IdSet, RuleSet};
use std::collections::BTreeSet;

/// A `Vec` drops its items by recursion. Up to this `max_depth` that is safe, so it needs no box around it.
const MAX_DEPTH_OF_PLAIN_LISTS: u32 = 2000;

/// Adds the boxes to the fields of the derived types, and fills in their `words`.
pub fn finish(grammar: &mut Grammar, surface: &Surface, has_layers: bool) {
    // A field of a written type stays as it is written, unless the types cannot do without a box there.
    let unbounded = types_of_any_height(grammar, &|rule| surface.rules[rule.written_in].ty.is_none());
    let mut values = with_boxes(&grammar.values, &unbounded, Sight::Derived);
    let by_value = reach(&values, Sight::Written, Through::Values);
    if has_layers || by_value.enumerate().any(|(id, reached)| reached.contains(id)) {
        values = with_boxes(&grammar.values, &types_of_any_height(grammar, &|_| true), Sight::Written);
    }
    let unboxed = values.clone();
    for variant in values.derived.iter_mut().flat_map(|derived| &mut derived.variants) {
        for field in variant.fields.iter_mut().filter(|field| field.attributes.boxed.is_some()) {
            field.ty = as_asked(&unboxed, &field.ty);
        }
    }
    let own_words: IdVec<DerivedId, _> =
        values.derived.iter().map(|derived| words(derived, values.has_arena)).collect();
    let borrows_from = closure(values.derived.iter().map(|ty| mentioned(ty, &values)).collect());
    for id in own_words.ids() {
        let all = borrows_from[id].iter().chain([id]).flat_map(|other| own_words[other].iter().cloned());
        values.derived[id].words = all.collect();
    }
    grammar.values = values;
}

/// How far to look into a field's type.
#[derive(Clone, Copy, PartialEq)]
enum Sight {
    /// Only into what the grammar's forms made.
    Derived,
    /// Also into the types that rules have written.
    Written,
}

#[derive(Clone, Copy, PartialEq)]
enum Through {
    Values,
    Lists,
}

fn with_boxes(values: &Values, unbounded: &IdSet<DerivedId>, sight: Sight) -> Values {
    let (by_value, through_lists) = (reach(values, sight, Through::Values), reach(values, sight, Through::Lists));
    let mut boxed = values.clone();
    for id in values.derived.ids() {
        let leads_back = |ty: &Type, through: Through| {
            let (mut found, reach) = (IdSet::new(), if through == Through::Lists { &through_lists } else { &by_value });
            collect(values, ty, sight, through, &mut found);
            found.iter().any(|other| other == id || reach[other].contains(id))
        };
        let needs_box = |ty: &Type| match ty {
            Type::Derived(..) | Type::Written(..) => leads_back(ty, Through::Values),
            Type::List(_) => !values.has_arena && unbounded.contains(id) && leads_back(ty, Through::Lists),
            _ => false,
        };
        for field in boxed.derived[id].variants.iter_mut().flat_map(|variant| &mut variant.fields) {
            if let Some(ty) = insert_boxes(values, &field.ty, sight, &needs_box) {
                field.ty = ty;
            }
        }
    }
    boxed
}

/// The derived types that each one holds, however deep.
fn reach(values: &Values, sight: Sight, through: Through) -> IdVec<DerivedId, IdSet<DerivedId>> {
    let contained = |derived: &Derived| {
        let mut found = IdSet::new();
        derived.fields().for_each(|field| collect(values, &field.ty, sight, through, &mut found));
        found
    };
    closure(values.derived.iter().map(contained).collect())
}

/// Also those that a written type names without their lifetime, as in `Vec<Stmt>`.
fn mentioned(derived: &Derived, values: &Values) -> IdSet<DerivedId> {
    let (mut found, mut pending) = (IdSet::new(), derived.fields().map(|field| &field.ty).collect::<Vec<_>>());
    while let Some(ty) = pending.pop() {
        match ty {
            Type::Derived(id, _) => _ = found.insert(*id),
            Type::Written(written, parameters) => {
                let names =
                    written.0.bare_names.iter().filter(|&name| parameters.iter().all(|(other, _)| other != name));
                found.union_with(&names.filter_map(|name| values.named(name)).collect());
            }
            _ => {}
        }
        pending.extend(ty.parts());
    }
    found
}

fn seen(values: &Values, ty: &Type, sight: Sight) -> Type {
    if sight == Sight::Written { values.open(ty) } else { ty.clone() }
}

/// The derived types that `ty` holds directly.
fn collect(values: &Values, ty: &Type, sight: Sight, through: Through, found: &mut IdSet<DerivedId>) {
    let ty = seen(values, ty, sight);
    let parts = match &ty {
        Type::Written(written, _) if through == Through::Values => {
            let is_inline = matches!(written.0.form, Form::Array | Form::Tuple) || written.0.name() == Some("Result");
            if is_inline && sight == Sight::Written { ty.written_parts() } else { Vec::new() }
        }
        Type::List(_) | Type::Boxed(_) | Type::Box(_) if through == Through::Values => Vec::new(),
        _ => ty.parts().into_iter().cloned().collect(),
    };
    if let Type::Derived(id, _) = ty {
        found.insert(id);
    }
    parts.iter().for_each(|part| collect(values, part, sight, through, found));
}

/// From each node's successors to all that it reaches.
fn closure<I: Id>(mut reach: IdVec<I, IdSet<I>>) -> IdVec<I, IdSet<I>> {
    let edges =
        reach.iter().map(|set| set.iter().map(|next| next.index() as u32).collect::<Vec<_>>()).collect::<Vec<_>>();
    graph::propagate(&edges, &mut reach);
    reach
}

/// The types whose height the depth limit does not keep small: it counts neither first nor last positions.
fn types_of_any_height(grammar: &Grammar, counts: &dyn Fn(&Rule) -> bool) -> IdSet<DerivedId> {
    if grammar.header.max_depth > MAX_DEPTH_OF_PLAIN_LISTS || grammar.values.derived.is_empty() {
        return grammar.values.derived.ids().collect();
    }
    let mut found = IdSet::new();
    for end in [<[Symbol]>::first, <[Symbol]>::last] {
        let at_end = |rule: RuleId| -> RuleSet {
            let symbols = grammar.productions_of(rule).filter_map(|(_, production)| end(&production.rhs));
            symbols.filter_map(|symbol| symbol.rule()).collect()
        };
        let reach = closure(grammar.rules.ids().map(at_end).collect());
        for (id, rule) in grammar.rules.enumerate() {
            let is_list_on_cycle =
                |other: RuleId| grammar.rules[other].kind == RuleKind::List && reach[other].contains(id);
            if let Type::Derived(ty, _) = rule.ty
                && counts(rule)
                && reach[id].iter().any(is_list_on_cycle)
            {
                found.insert(ty);
            }
        }
    }
    found
}

/// `None` if it needs none.
fn insert_boxes(values: &Values, ty: &Type, sight: Sight, needs_box: &dyn Fn(&Type) -> bool) -> Option<Type> {
    let open = seen(values, ty, sight);
    let is_list = matches!(open, Type::List(_));
    if needs_box(&open) && (!is_list || fits_boxed(values, ty)) {
        return Some(on_heap(values, ty.clone()));
    }
    // `Boxed` cannot hold a list of tuples or options, so the boxes go around what is in those.
    let in_list = |part: &Type| {
        matches!(part, Type::Derived(..) | Type::List(_)) && needs_box(&Type::List(Box::new(part.clone())))
    };
    let needs_box = match open {
        Type::List(_) if needs_box(&open) => &in_list,
        Type::Option(_) | Type::Tuple(_) => needs_box,
        _ => return None,
    };
    let mut has_changed = false;
    let boxed = open.map(&mut |part| {
        insert_boxes(values, part, sight, needs_box).inspect(|_| has_changed = true).unwrap_or_else(|| part.clone())
    });
    has_changed.then_some(boxed)
}

/// The type of a field with `#[boxed]`. An optional one stays an `Option`, of a box.
fn as_asked(values: &Values, ty: &Type) -> Type {
    match values.open(ty) {
        Type::Boxed(_) | Type::Box(_) => ty.clone(),
        Type::Option(inner) => Type::Option(Box::new(as_asked(values, &inner))),
        _ => on_heap(values, ty.clone()),
    }
}

fn on_heap(values: &Values, ty: Type) -> Type {
    if fits_boxed(values, &ty) { Type::Boxed(Box::new(ty)) } else { Type::Box(Box::new(ty)) }
}

fn fits_boxed(values: &Values, ty: &Type) -> bool {
    match values.open(ty) {
        Type::List(item) => fits_boxed(values, &item),
        other => matches!(other, Type::Derived(..)),
    }
}

fn words(derived: &Derived, has_arena: bool) -> BTreeSet<String> {
    let (mut words, mut pending) = (BTreeSet::new(), derived.fields().map(|field| &field.ty).collect::<Vec<_>>());
    while let Some(ty) = pending.pop() {
        match ty {
            Type::Text => words.extend(["'input".to_owned()]),
            Type::List(_) | Type::Boxed(_) | Type::Box(_) if has_arena => words.extend(["'input".to_owned()]),
            Type::Error => words.extend(["Error".to_owned()]),
            Type::Written(written, parameters) => {
                let is_parameter = |name: &String| parameters.iter().any(|(other, _)| other == name);
                words.extend(written.0.names.iter().filter(|name| !is_parameter(name)).cloned());
            }
            _ => {}
        }
        pending.extend(ty.parts());
    }
    words
}
