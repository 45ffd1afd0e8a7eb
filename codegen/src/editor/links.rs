//! The names that Rust gets from those of rules and tokens, and what a rename does to them.
//!
//! rust-analyzer renames all that the token under the cursor refers to, and writes the new name just as it was typed.
//!
//! | Grammar | Made name | A rename of the rule or token |
//! |---|---|---|
//! | `Item ::= Function` | `Item::Function` | takes this *namesake* along, since each mention refers to both |
//! | `Expr ::= NUM` | `Expr::Num` | cannot. If the grammar itself says `Expr::Num`, then `NUM` is *pinned*: the rename is refused. |

use crate::scope::local;
use proc_macro2::{Ident, TokenStream, TokenTree};
use sentential_core::grammar::Grammar;
use sentential_core::grammar::names::{camel_case, snake_case, variant_for_token, visitor_name};
use sentential_core::grammar::value::{Build, DerivedId};
use sentential_core::ids::Place;
use sentential_core::notation::rust::{Module, Places, is_punct, plain};
use sentential_core::notation::{Action, Alternative, Code, Matcher, Name, Rule, Surface, TermKind, TokenRef};
use std::collections::{BTreeSet, HashMap, HashSet};

#[derive(Default)]
pub struct Links {
    /// Each `=> Name`, and its enum.
    pub variants: Vec<(Place, Ident)>,
    /// For a rule or a token, the enums and modules that have an item of its very name.
    pub namesakes: HashMap<String, BTreeSet<Ident>>,
    /// The words of the grammar's own Rust that name a namesake, or the type of a rule that has one.
    pub mentions: Vec<Ident>,
    /// The definitions that cannot be renamed.
    pub pinned: BTreeSet<Place>,
}

/// An identifier in the grammar's Rust, with the name before its `::`.
struct Word {
    qualifier: Option<String>,
    ident: Ident,
}

/// The module around the entry module of this index.
pub fn entry_holder(index: usize) -> Ident {
    local(format!("__entry_{index}"))
}

impl Links {
    /// Also gives each variant the place of the name that it is made from.
    pub fn new(module: &Module, surface: &Surface, places: &Places, grammar: &mut Grammar) -> Self {
        let (mut links, mut words, mut made) = (Links::default(), Vec::new(), Vec::new());
        let is_own = |place: Place| surface.part_of(place).is_none();
        own_code(surface).for_each(|code| add_words(places.tokens(code.place), &mut words));
        for production in grammar.productions.iter() {
            let Build::Construct { ty, variant, .. } = production.build else { continue };
            let rule = &surface.rules[grammar.rules[production.lhs].written_in];
            let Some(alternative) = rule.alternatives.iter().find(|it| it.place == production.place) else { continue };
            let derived = &mut grammar.values.derived[ty];
            if let Some(Action::Variant(name)) = &alternative.action {
                links.variants.push((name.place, local(&derived.name)));
                let qualifier = Some(derived.name.clone());
                let ident = places.words(name.place).first().filter(|_| is_own(name.place)).copied().cloned();
                words.extend(ident.map(|ident| Word { qualifier, ident }));
            } else if let Some(name) = lone_name(surface, alternative).filter(|_| !derived.is_struct) {
                let variant = &mut derived.variants[variant];
                variant.name_place = name.place;
                // A rename from the variant would not reach the name's definition.
                let is_out_of_reach = rule.parameters.iter().any(|parameter| parameter.text == name.text)
                    || is_own(name.place) && declared(surface).any(|it| it.text == name.text && !is_own(it.place));
                match is_out_of_reach {
                    true => _ = links.pinned.insert(name.place),
                    false => made.push((name, derived.name.clone(), variant.name.clone())),
                }
            }
        }

        let all = HashSet::<String>::from_iter(words.iter().map(|word| plain(&word.ident)));
        let paths =
            HashSet::<_>::from_iter(words.iter().filter_map(|it| Some((it.qualifier.clone()?, plain(&it.ident)))));
        let mut pinned = HashSet::new();
        for (name, owner, variant) in made.iter().filter(|(name, _, variant)| name.text != *variant) {
            let is_made_from_it =
                camel_case(&name.text) == *variant || variant_for_token(&name.text).as_ref() == Some(variant);
            pinned.extend((is_made_from_it && paths.contains(&(owner.clone(), variant.clone()))).then_some(&name.text));
        }
        for rule in &surface.rules {
            let Some(ty) = derived_for(grammar, rule).map(|id| &grammar.values.derived[id].name) else { continue };
            let is_visited = surface.header.visit.is_some() && visitor_functions(ty).any(|it| all.contains(&it));
            pinned.extend((is_visited || *ty != rule.name.text && all.contains(ty)).then_some(&rule.name.text));
        }
        for (index, rule) in surface.entries().enumerate() {
            let (name, entry) = (&rule.name.text, snake_case(&rule.name.text));
            // From its module, a rename would miss the importers, and what else is made from the name.
            let is_all = rule.ty.is_some() && module.export.is_none() && made.iter().all(|it| it.0.text != *name);
            if entry == *name && is_all && is_own(rule.name.place) {
                links.namesakes.entry(entry).or_default().insert(entry_holder(index));
            } else if paths.contains(&(plain(&module.name), entry)) {
                pinned.insert(name);
            }
        }
        let names = declared(surface).chain(made.iter().map(|(name, ..)| *name));
        links.pinned.extend(names.filter(|name| pinned.contains(&name.text)).map(|name| name.place));

        for (name, owner, _) in made.iter().filter(|(name, _, variant)| name.text == *variant) {
            links.namesakes.entry(name.text.clone()).or_default().insert(local(owner));
        }
        let is_mention = |Word { qualifier, ident }: &Word| {
            let name = plain(ident);
            links.namesakes.get(&name).is_some_and(|owners| match qualifier {
                Some(qualifier) if module.name != qualifier => owners.iter().any(|owner| owner == qualifier),
                _ => grammar.values.named(&name).is_some(),
            })
        };
        links.mentions = words.into_iter().filter(is_mention).map(|word| word.ident).collect();
        links
    }
}

fn visitor_functions(ty: &str) -> impl Iterator<Item = String> {
    let name = visitor_name(ty);
    ["visit", "walk"].map(|verb| [format!("{verb}_{name}"), format!("{verb}_{name}_mut")]).into_iter().flatten()
}

/// The name of the only symbol. For a literal, that of the token which declares it.
fn lone_name<'a>(surface: &'a Surface, alternative: &'a Alternative) -> Option<&'a Name> {
    let mut symbols = alternative.terms.iter().map(|term| &term.kind).filter(|kind| !matches!(kind, TermKind::Span));
    match (symbols.next()?, symbols.next()) {
        (TermKind::Name { name, .. }, None) => Some(name),
        (TermKind::Literal(literal), None) => surface.tokens.iter().find_map(|token| match &token.matcher {
            Matcher::Literal(own) if own.bytes == literal.bytes && token.guard.is_none() => named(&token.name),
            _ => None,
        }),
        _ => None,
    }
}

pub fn derived_for(grammar: &Grammar, rule: &Rule) -> Option<DerivedId> {
    grammar.values.derived.ids().find(|&id| grammar.values.derived[id].place == rule.name.place)
}

pub fn named(token: &TokenRef) -> Option<&Name> {
    if let TokenRef::Name(name) = token { Some(name) } else { None }
}

pub fn declared(surface: &Surface) -> impl Iterator<Item = &Name> {
    let tokens = surface.tokens.iter().filter_map(|token| named(&token.name));
    surface.rules.iter().map(|rule| &rule.name).chain(tokens)
}

/// The types and blocks that are written in the grammar itself.
pub fn own_code(surface: &Surface) -> impl Iterator<Item = &Code> {
    let mut all = Vec::from_iter(surface.header.states.iter().flat_map(|state| [&state.ty, &state.value]));
    for rule in &surface.rules {
        all.extend(&rule.ty);
        all.extend(rule.all_alternatives().flat_map(|it| it.effect.iter().chain(it.block())));
    }
    all.extend(surface.tokens.iter().flat_map(|token| token.ty.iter().chain(&token.conversion)));
    let (tokens, skips) = (surface.tokens.iter(), surface.skips.iter());
    for (guard, scanner) in tokens.map(|it| (&it.guard, &it.scanner)).chain(skips.map(|it| (&it.guard, &it.scanner))) {
        all.extend(guard.iter().map(|guard| &guard.block).chain(scanner.iter().map(|scanner| &scanner.code)));
    }
    all.into_iter().filter(|code| surface.part_of(code.place).is_none())
}

fn add_words(tokens: TokenStream, words: &mut Vec<Word>) {
    let tokens = Vec::from_iter(tokens);
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => add_words(group.stream(), words),
            TokenTree::Ident(ident) => {
                let qualifier = match &tokens[..index] {
                    [.., before, a, b] if is_punct(a, ':') && is_punct(b, ':') => Some(before.to_string()),
                    _ => None,
                };
                words.push(Word { qualifier, ident: ident.clone() });
            }
            _ => {}
        }
    }
}
