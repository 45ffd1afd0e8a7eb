//! Finishes the derived types: boxes the fields through which a type would contain itself, and finds what each borrows.

use crate::grammar::value::{Derived, DerivedId, Type};
use crate::grammar::{Grammar, RuleKind, Symbol};
use crate::graph;
use crate::ids::{Id, IdVec, RuleId};
use crate::set::{IdSet, RuleSet};
use std::collections::BTreeSet;

/// A `Vec` drops its items by recursion. Up to this `max_depth` that is safe, so it needs no box around it.
const MAX_DEPTH_OF_PLAIN_LISTS: u32 = 2000;

pub fn finish(grammar: &mut Grammar) {
    let derived = &grammar.values.derived;
    let by_value = closure(derived.iter().map(|ty| contained(ty, false)).collect());
    let through_lists = closure(derived.iter().map(|ty| contained(ty, true)).collect());
    let unbounded = types_of_any_height(grammar);
    for id in grammar.values.derived.ids() {
        let leads_back = |ty: &Type, reach: &IdVec<DerivedId, IdSet<DerivedId>>, lists| {
            let mut found = IdSet::new();
            collect(ty, lists, &mut found);
            found.iter().any(|other| other == id || reach[other].contains(id))
        };
        let needs_box = |ty: &Type| match ty {
            Type::Derived(..) => leads_back(ty, &by_value, false),
            Type::List(_) => unbounded.contains(id) && leads_back(ty, &through_lists, true),
            _ => false,
        };
        for field in grammar.values.derived[id].variants.iter_mut().flat_map(|variant| &mut variant.fields) {
            insert_boxes(&mut field.ty, &needs_box);
        }
    }
    let own_words: IdVec<DerivedId, _> = grammar.values.derived.iter().map(words).collect();
    let derived = &grammar.values.derived;
    let borrows_from = closure(derived.iter().map(|ty| mentioned(ty, derived)).collect());
    for id in own_words.ids() {
        let all = borrows_from[id].iter().chain([id]).flat_map(|other| own_words[other].iter().cloned());
        grammar.values.derived[id].words = all.collect();
    }
}

fn contained(derived: &Derived, lists: bool) -> IdSet<DerivedId> {
    let mut found = IdSet::new();
    derived.fields().for_each(|field| collect(&field.ty, lists, &mut found));
    found
}

/// Also those that a written type names without their lifetime, as in `Vec<Stmt>`.
fn mentioned(derived: &Derived, all: &IdVec<DerivedId, Derived>) -> IdSet<DerivedId> {
    let (mut found, mut pending) =
        (contained(derived, true), derived.fields().map(|field| &field.ty).collect::<Vec<_>>());
    while let Some(ty) = pending.pop() {
        if let Type::Written(written, parameters) = ty {
            let is_meant = |name: &String| written.has_bare(name) && parameters.iter().all(|(other, _)| other != name);
            found.union_with(&all.ids().filter(|&id| is_meant(&all[id].name)).collect());
        }
        pending.extend(ty.parts());
    }
    found
}

/// The derived types that `ty` holds by value, or with `lists` in any way.
fn collect(ty: &Type, lists: bool, found: &mut IdSet<DerivedId>) {
    if let Type::Derived(id, _) = ty {
        found.insert(*id);
    }
    if lists || !matches!(ty, Type::List(_) | Type::Written(..)) {
        ty.parts().into_iter().for_each(|part| collect(part, lists, found));
    }
}

/// From each node's successors to all that it reaches.
fn closure<I: Id>(mut reach: IdVec<I, IdSet<I>>) -> IdVec<I, IdSet<I>> {
    let edges =
        reach.iter().map(|set| set.iter().map(|next| next.index() as u32).collect::<Vec<_>>()).collect::<Vec<_>>();
    graph::propagate(&edges, &mut reach);
    reach
}

/// The types whose height the depth limit does not keep small: it counts neither first nor last positions.
fn types_of_any_height(grammar: &Grammar) -> IdSet<DerivedId> {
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
                && reach[id].iter().any(is_list_on_cycle)
            {
                found.insert(ty);
            }
        }
    }
    found
}

fn insert_boxes(ty: &mut Type, needs_box: &impl Fn(&Type) -> bool) {
    match ty {
        _ if needs_box(ty) => *ty = Type::Boxed(Box::new(ty.clone())),
        Type::Option(inner) => insert_boxes(inner, needs_box),
        Type::Tuple(parts) => parts.iter_mut().for_each(|part| insert_boxes(part, needs_box)),
        _ => {}
    }
}

fn words(derived: &Derived) -> BTreeSet<String> {
    let (mut words, mut pending) = (BTreeSet::new(), derived.fields().map(|field| &field.ty).collect::<Vec<_>>());
    while let Some(ty) = pending.pop() {
        match ty {
            Type::Text => words.extend(["'input".to_owned()]),
            Type::Error => words.extend(["Error".to_owned()]),
            Type::Written(written, _) => {
                words.extend(written.words().map(str::to_owned));
                words.extend(written.elides_lifetime().then(|| "'input".to_owned()));
            }
            _ => {}
        }
        pending.extend(ty.parts());
    }
    words
}
