//! From the surface grammar to BNF, in passes: declarations, names, parameters, EBNF and values, operators, boxing.

mod attributes;
mod boxing;
mod declarations;
mod derive;
mod ebnf;
mod end_of_input;
mod item;
mod layers;
mod layout;
mod mistakes;
mod operators;
mod resolve;
mod types;
mod values;

use super::value::{DerivedId, Values};
use super::{Grammar, Lists, Production};
use crate::diagnostic::Diagnostic;
use crate::ids::{IdVec, RuleId};
use crate::notation::{Notation, Surface};
use declarations::Declarations;
use item::{Alt, Item};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Resolves names, expands parameters and turns EBNF into helper rules. Useless rules stay.
pub fn lower(surface: &Surface, lists: Lists) -> Result<Grammar, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let declarations = declare(surface, &mut errors);
    mistakes::check(surface, &declarations, &mut errors);
    if !errors.is_empty() {
        return Err(errors);
    }
    let lowering = productions(surface, lists, declarations)?;
    let Lowering { mut grammar, mut bodies, mut errors, with_actions, layers, .. } = lowering;
    if !errors.is_empty() {
        // Each instance of a rule with parameters repeats its mistakes.
        let mut seen = BTreeSet::new();
        errors.retain(|error| seen.insert(error.place));
        return Err(errors);
    }
    operators::split(&mut grammar, &mut bodies, lists, &with_actions);
    grammar.set_bodies(bodies);
    boxing::finish(&mut grammar, surface, !layers.is_empty());
    if surface.notation != Notation::Rust {
        restore_written_order(&mut grammar);
    }
    Ok(grammar)
}

/// The errors of [`lower`] that show before anything is lowered.
pub fn mistakes(surface: &Surface) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    mistakes::check(surface, &declare(surface, &mut errors), &mut errors);
    errors
}

/// A grammar that is good only for its types, with one production for each alternative.
///
/// Each name must be defined and have its arguments, each rule an alternative, and no entry point parameters.
pub fn lower_despite_errors(surface: &Surface) -> Option<Grammar> {
    let lowering = productions(surface, Lists::LeftRecursive, declare(surface, &mut Vec::new()));
    let Lowering { mut grammar, bodies, layers, .. } = lowering.ok()?;
    grammar.set_bodies(bodies);
    boxing::finish(&mut grammar, surface, !layers.is_empty());
    Some(grammar)
}

fn declare<'s>(surface: &'s Surface, errors: &mut Vec<Diagnostic>) -> Declarations<'s> {
    let mut declarations = Declarations::new(surface, errors);
    declarations.roles = layout::roles(surface, &declarations, errors);
    declarations
}

fn productions<'s>(
    surface: &'s Surface,
    lists: Lists,
    declarations: Declarations<'s>,
) -> Result<Lowering<'s>, Vec<Diagnostic>> {
    let grammar = Grammar {
        notation: surface.notation,
        header: surface.header.clone(),
        tokens: IdVec::new(),
        rules: IdVec::new(),
        productions: IdVec::new(),
        entries: Vec::new(),
        levels: surface.levels.clone().into(),
        skips: surface.skips.clone(),
        values: Values {
            is_bytes: surface.header.bytes,
            has_arena: surface.header.arena.is_some(),
            ..Values::default()
        },
    };
    let mut lowering = Lowering {
        surface,
        lists,
        has_values: surface.notation == Notation::Rust && lists != Lists::RightRecursive,
        declarations,
        grammar,
        bodies: IdVec::new(),
        instances: IdVec::new(),
        by_key: HashMap::new(),
        derived: HashMap::new(),
        layers: BTreeMap::new(),
        inferred: HashMap::new(),
        demanded: Default::default(),
        used_attributes: BTreeSet::new(),
        with_actions: Default::default(),
        errors: Vec::new(),
    };
    lowering.resolve().map_err(|error| vec![*error])?;
    lowering.declare_derived();
    for rule in lowering.instances.ids() {
        lowering.grammar.rules[rule].ty = lowering.type_of_instance(rule);
    }
    lowering.find_layers();
    for rule in lowering.instances.ids() {
        lowering.user_rule(rule);
    }
    lowering.build_layers();
    lowering.check_attributes();
    Ok(lowering)
}

/// Outside Rust notation a rule may be given in parts, with other rules between them. Productions keep the numbers
/// that their author sees, which in yacc also settle reduce/reduce conflicts.
fn restore_written_order(grammar: &mut Grammar) {
    let rules = &mut grammar.rules;
    grammar.productions.sort_by_key(|each| if rules[each.lhs].is_helper() { u32::MAX } else { each.place.0 });
    rules.iter_mut().for_each(|rule| rule.productions.clear());
    for (id, production) in grammar.productions.enumerate() {
        rules[production.lhs].productions.push(id);
    }
}

struct Lowering<'s> {
    surface: &'s Surface,
    lists: Lists,
    has_values: bool,
    declarations: Declarations<'s>,
    /// Its productions wait in `bodies`.
    grammar: Grammar,
    bodies: IdVec<RuleId, Vec<Production>>,
    /// The user's rules. They are all numbered before the first helper.
    instances: IdVec<RuleId, Instance>,
    /// Instances and helpers, so that equal forms share a rule.
    by_key: HashMap<String, RuleId>,
    /// By index in `Surface::rules`.
    derived: HashMap<usize, DerivedId>,
    /// The rules with a written type that add variants to it, and that type.
    layers: BTreeMap<RuleId, DerivedId>,
    inferred: HashMap<String, usize>,
    /// The helpers whose value some production needs.
    demanded: crate::set::RuleSet,
    used_attributes: BTreeSet<crate::ids::Place>,
    with_actions: BTreeSet<crate::ids::Place>,
    errors: Vec<Diagnostic>,
}

/// A rule, with an argument for each of its parameters.
#[derive(Clone)]
struct Instance {
    arguments: Vec<Item>,
    alternatives: std::rc::Rc<[Alt]>,
}
