//! An item for each rule and token, and a path to it for each use.
//!
//! ```text
//! Block ::= "{" Sum* "}" ;        pub use super::Block;      use super::__symbols::{Sum as _, NUM as _};
//! Sum: i64 ::= NUM ;              pub fn Sum() -> i64 {…}
//! token NUM = r"[0-9]+";          pub const NUM: &str;
//! ```
//!
//! They are values, so that a rule may have the name of its type.

use super::links::{Links, declared, derived_for, named};
use super::with_short_paths;
use crate::scope::{Scope, local};
use crate::{docs, imports, written};
use proc_macro2::{Ident, Span, TokenStream};
use sentential_core::analysis::Sets;
use sentential_core::grammar::Grammar;
use sentential_core::notation::rust::plain;
use sentential_core::notation::{Code, LayoutToken, Matcher, Name, Notation, Rule, Surface, TermKind, TokenRef, print};
use std::collections::BTreeSet;

pub struct Names<'a> {
    scope: &'a Scope<'a>,
    /// What a hover shows for each rule.
    docs: Vec<Vec<String>>,
    links: &'a Links,
}

impl<'a> Names<'a> {
    /// Also gives the derived types what a hover shows.
    pub fn new(scope: &'a Scope, links: &'a Links, grammar: &mut Grammar) -> Self {
        let (surface, sets) = (scope.surface, Sets::new(grammar));
        let describe = |rule: &Rule| described(&rule.attributes.docs, print::shape(rule, Notation::Rust).trim_end());
        let mut docs = Vec::from_iter(surface.rules.iter().map(describe));
        for (id, rule) in grammar.rules.enumerate().filter(|(_, rule)| !rule.is_helper()) {
            let first = docs::first(grammar, &sets, id);
            docs[rule.written_in].push(docs::block(&format!("FIRST({}) = {first}\n", rule.name)));
        }
        for (rule, docs) in surface.rules.iter().zip(&docs) {
            if let Some(id) = derived_for(grammar, rule) {
                grammar.values.derived[id].docs.clone_from(docs);
            }
        }
        Names { scope, docs, links }
    }

    pub fn mentions(&self) -> TokenStream {
        let (scope, surface) = (self.scope, self.scope.surface);
        let (mut paths, mut variants) = (TokenStream::new(), TokenStream::new());
        for name in uses(surface).into_iter().chain(declared(surface)).filter(|name| !scope.is_imported(name.place)) {
            // Each word of `<arg-list>` leads to its definition.
            for word in scope.places.words(name.place) {
                let Some(last) = self.identifier(name, word.span()) else { continue };
                let module = hyphenated_module(name).into_iter();
                paths.extend(code!(#(#module::)* #last as _,));
                variants.extend(self.namesakes(&name.text, &last));
            }
        }
        for (place, owner) in self.links.variants.iter().filter(|(place, _)| !scope.is_imported(*place)) {
            let name = scope.places.tokens(*place);
            variants.extend(code!(#owner::#name as _,));
        }
        code!(mod __uses { use super::__symbols::{#paths}; use super::{#variants}; })
    }

    /// So that a rename of any namesake reaches the grammar's Rust too.
    pub fn mentions_in_code(&self) -> TokenStream {
        let words = &self.links.mentions;
        let namesakes = words.iter().map(|word| self.namesakes(&plain(word), word));
        code!(mod __uses_in_code { use super::__symbols::{#(#words as _),*}; use super::{#(#namesakes)*}; })
    }

    fn namesakes(&self, name: &str, word: &Ident) -> TokenStream {
        let owners = self.links.namesakes.get(name).into_iter().flatten();
        code!(#(#owners::#word as _,)*)
    }

    pub fn definitions(&self, grammar: &Grammar) -> TokenStream {
        let (scope, surface) = (self.scope, self.scope.surface);
        let ty = |ty: &Code| written::complete(scope, &surface.written_type(ty), &grammar.values, &[]);
        let mut items = TokenStream::new();
        let mut define = |name: &Name, docs: &[String], item: &dyn Fn(Ident) -> TokenStream| {
            let Some(first) = scope.places.words(name.place).into_iter().find(|_| !scope.is_imported(name.place))
            else {
                return;
            };
            let (module, span) = (hyphenated_module(name), first.span());
            let is_pinned = module.is_some() || self.links.pinned.contains(&name.place);
            let span = if is_pinned { Span::mixed_site().located_at(span) } else { span };
            let Some(item) = self.identifier(name, span).map(item) else { return };
            let item = code!(#(#[doc = #docs])* #item);
            items.extend(module.map_or(item.clone(), |module| code!(pub mod #module { use super::*; #item })));
        };
        for (rule, docs) in surface.rules.iter().zip(&self.docs) {
            let derived = derived_for(grammar, rule).map(|id| scope.derived_name(&grammar.values, id));
            let result = rule.ty.as_ref().map_or_else(|| code!(#derived), ty);
            let (parameters, body) = parameters(scope, rule);
            define(&rule.name, docs, &|name| match &derived {
                Some(derived) if name == *derived => {
                    code!(pub use super::#derived; const _: () = { fn rule<#parameters>() { #body } };)
                }
                _ => code!(pub fn #name<#parameters>() -> #result { #body }),
            });
        }
        for token in &surface.tokens {
            let TokenRef::Name(name) = &token.name else { continue };
            let text = if let Matcher::Layout(_) = token.matcher { code!(()) } else { scope.input_type() };
            let ty = token.ty.as_ref().map_or(text, ty);
            let docs = described(&token.attributes.docs, &print::matcher(&token.matcher));
            define(name, &docs, &|name| code!(pub const #name: #ty;));
        }
        for skip in &surface.skips {
            let docs = described(&[], &print::matcher(&skip.matcher));
            skip.name.iter().for_each(|name| define(name, &docs, &|name| code!(const #name: ();)));
        }
        let mut known = BTreeSet::from_iter(declared(surface).map(|name| &name.text));
        for level in &surface.levels {
            let docs = described(&level.attributes.docs, &print::level(level, Notation::Rust));
            for name in level.members.iter().filter_map(named).filter(|name| known.insert(&name.text)) {
                define(name, &docs, &|name| code!(pub const #name: ();));
            }
        }
        let items = with_short_paths(items);
        let parts = scope.module.parts.iter().map(imports::alias);
        code!(mod __symbols { #(pub use #parts::__symbols::*;)* #items })
    }

    /// The name's first word, if a path can end in it.
    fn identifier(&self, name: &Name, span: Span) -> Option<Ident> {
        let word = plain(self.scope.places.words(name.place).first()?);
        let is_keyword =
            word == "gen" || syn::parse2::<Ident>(quote::ToTokens::into_token_stream(local(&word))).is_err();
        match word.as_str() {
            "_" | "self" | "Self" | "super" | "crate" | "$crate" => None,
            _ if is_keyword => Some(Ident::new_raw(&word, span)),
            _ => Some(Ident::new(&word, span)),
        }
    }
}

/// rust-analyzer looks for uses by their text. So the item of `<arg-list>` is `arg`, in a module of its own.
fn hyphenated_module(name: &Name) -> Option<Ident> {
    name.text.contains('-').then(|| local(format!("__{}", name.text.replace('-', "_"))))
}

fn described(docs: &[String], definition: &str) -> Vec<String> {
    [docs, &[String::new(), docs::block(&format!("{definition}\n"))]].concat()
}

/// Generics for a rule's parameters, and statements that use them. An action's uses are lost, so none can be renamed.
fn parameters(scope: &Scope, rule: &Rule) -> (TokenStream, TokenStream) {
    let word = |name: &Name| {
        let word = scope.places.words(name.place).first().copied().cloned();
        word.filter(|word| syn::parse2::<Ident>(code!(#word)).is_ok())
    };
    let names = rule.parameters.iter().filter_map(word).map(|name| crate::user_code::quiet(code!(#name)));
    let uses = symbols(rule).filter(|name| is_parameter(rule, name)).filter_map(word);
    (code!(#(#names),*), code!(#(let _: #uses;)* loop {}))
}

fn is_parameter(rule: &Rule, name: &Name) -> bool {
    rule.parameters.iter().any(|parameter| parameter.text == name.text)
}

fn symbols(rule: &Rule) -> impl Iterator<Item = &Name> {
    let terms = rule.all_terms().into_iter();
    terms.filter_map(|term| if let TermKind::Name { name, .. } = &term.kind { Some(name) } else { None })
}

/// In written order.
fn uses(surface: &Surface) -> Vec<&Name> {
    let (mut names, mut tokens) = (Vec::new(), Vec::from_iter(surface.brackets.iter().flatten()));
    for rule in &surface.rules {
        names.extend(symbols(rule).filter(|name| !is_parameter(rule, name)));
        tokens.extend(rule.all_alternatives().flat_map(|alternative| &alternative.prec));
    }
    for token in &surface.tokens {
        names.extend(&token.pattern_of);
        if let Matcher::Layout(LayoutToken::Newline(ends)) = &token.matcher {
            tokens.extend(ends.after.iter().chain(&ends.before));
        }
    }
    tokens.extend(surface.levels.iter().flat_map(|level| &level.members));
    tokens.extend(surface.modes.iter().map(|(token, _)| token));
    names.extend(tokens.into_iter().filter_map(named));
    names.extend(&surface.mentions);
    names.sort_by_key(|name| name.place);
    names
}
