//! `#[visit]`: the traits `Visit` and `VisitMut`, and the functions that walk a node's children.
//!
//! Generic code cannot look inside a type parameter. So the type of a rule with parameters has no method, and is
//! entered by a private function for each list of arguments.

use crate::module::hide;
use crate::scope::{Scope, local, number};
use crate::{derived, imports};
use proc_macro2::{Ident, TokenStream};
use sentential_core::grammar::names::visitor_name;
use sentential_core::grammar::value::{DerivedId, Type, Values};
use sentential_core::notation::Form;
use std::collections::BTreeMap;

/// A written type can ask for ever larger instances, as `Nested<Vec<T>>` does in a field of `Nested<T>`.
const MAX_INSTANCES: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Shared,
    Mutable,
}

struct Walker<'a> {
    scope: &'a Scope<'a>,
    values: &'a Values,
    access: Access,
    /// The instances of generic types that have been met. The index names the function.
    instances: Vec<(DerivedId, Vec<Type>)>,
}

/// Both traits with their functions; nothing without `#[visit]`.
pub fn items(scope: &Scope, values: &Values) -> TokenStream {
    if scope.surface.header.visit.is_none() {
        return code!();
    }
    let both =
        [Access::Shared, Access::Mutable].map(|access| Walker { scope, values, access, instances: Vec::new() }.items());
    let hidden = hide("node visitor");
    code!(#hidden #(#both)*)
}

impl Walker<'_> {
    fn name(&self, verb: &str, id: DerivedId) -> Ident {
        let suffix = if self.access == Access::Mutable { "_mut" } else { "" };
        local(format!("{verb}_{}{suffix}", visitor_name(&self.values.derived[id].name)))
    }

    fn items(mut self) -> TokenStream {
        let (scope, values) = (self.scope, self.values);
        let used = values
            .derived
            .ids()
            .filter(|&id| imports::is_own(scope, &values.derived[id]))
            .flat_map(|id| scope.generics_of(values, id));
        let used: BTreeMap<_, _> = used.map(|(name, declaration)| (name.to_string(), (name, declaration))).collect();
        let names = scope.module.generics.iter().map(|each| each.name.to_string()).filter(|name| name != "'input");
        let (names, declarations): (Vec<_>, Vec<_>) = names.filter_map(|name| used.get(&name).cloned()).unzip();
        let (name, reference, adverb) = match self.access {
            Access::Shared => (code!(Visit), code!(&'input), ""),
            Access::Mutable => (code!(VisitMut), code!(&mut), ", and may change them"),
        };
        let generics = code!(<'input, #(#declarations),*>);
        let visitor = code!(&mut (impl #name<'input, #(#names),*> + ?::core::marker::Sized));
        let is_possible = self.access == Access::Shared || !values.has_arena;

        let (mut methods, mut functions) = (TokenStream::new(), TokenStream::new());
        for (id, derived) in
            values.derived.enumerate().filter(|(_, it)| it.parameters.is_empty() && imports::is_own(scope, it))
        {
            let (visit, walk, ty) =
                (self.name("visit", id), self.name("walk", id), scope.ty(&Type::Derived(id, Vec::new()), values, &[]));
            let doc = format!("Is called for each `{}`. By default it calls `{walk}`.", derived.name);
            let call = is_possible.then(|| code!(#walk(self, node)));
            methods.extend(code!(#[doc = #doc] fn #visit(&mut self, node: #reference #ty) { #call }));
            if is_possible {
                let (doc, body) =
                    (format!("Visits the children of a `{}`, in order.", derived.name), self.walk(id, &[]));
                functions.extend(
                    code!(#[doc = #doc] pub fn #walk #generics(visitor: #visitor, node: #reference #ty) { #body }),
                );
            }
        }
        let mut index = 0;
        while let Some((id, arguments)) = self.instances.get(index).cloned() {
            let (walk, body) = (self.instance_name(id, index), self.walk(id, &arguments));
            let ty = scope.ty(&Type::Derived(id, arguments), values, &[]);
            functions.extend(code!(fn #walk #generics(visitor: #visitor, node: #reference #ty) { #body }));
            index += 1;
        }
        let doc = format!("Walks the nodes of a tree{adverb}. Override the methods for the types of interest.");
        let requirement = (!is_possible).then(|| code!(: __rt::OwnsItsNodes));
        code!(#[doc = #doc] pub trait #name #generics #requirement { #methods } #functions)
    }

    fn instance_name(&self, id: DerivedId, index: usize) -> Ident {
        local(format!("__{}_{index}", self.name("walk", id)))
    }

    fn walk(&mut self, id: DerivedId, arguments: &[Type]) -> TokenStream {
        let (scope, derived) = (self.scope, &self.values.derived[id]);
        let (name, mut arms) = (scope.derived_name(self.values, id), TokenStream::new());
        for variant in &derived.variants {
            let (mut patterns, mut steps) = (Vec::new(), Vec::new());
            for (index, field) in variant.fields.iter().enumerate() {
                let Some(step) = self.enter(&field.ty.instantiate(arguments)) else { continue };
                let (member, value) = (derived::member(scope, variant, index), local(format!("__field_{index}")));
                patterns.push(code!(#member: #value));
                steps.push(code!({ let node = #value; #step }));
            }
            let path = derived::path(scope, derived, variant, code!(#name));
            arms.extend((!steps.is_empty()).then(|| code!(#path { #(#patterns,)* .. } => { #(#steps)* })));
        }
        code!(match node { #arms _ => {} })
    }

    /// Visits the nodes in `node`, a reference to this type. `None` if it has none.
    fn enter(&mut self, ty: &Type) -> Option<TokenStream> {
        let is_shared = self.access == Access::Shared;
        let (borrow, iterate) = if is_shared { (code!(&), code!(iter)) } else { (code!(&mut), code!(iter_mut)) };
        let each = |inner: TokenStream| code!(for node in node.#iterate() { #inner });
        let behind = |inner: TokenStream| code!(let node = #borrow **node; #inner);
        match &self.values.open(ty) {
            Type::Derived(id, _) if !imports::is_own(self.scope, &self.values.derived[*id]) => None,
            Type::Derived(id, _) if self.values.derived[*id].parameters.is_empty() => {
                let visit = self.name("visit", *id);
                Some(code!(visitor.#visit(node);))
            }
            Type::Derived(id, arguments) => {
                let instance = (*id, arguments.clone());
                let index = self.instances.iter().position(|known| *known == instance).unwrap_or(self.instances.len());
                if index == self.instances.len() {
                    (index < MAX_INSTANCES).then(|| self.instances.push(instance))?;
                }
                let walk = self.instance_name(*id, index);
                Some(code!(#walk(visitor, node);))
            }
            Type::Option(inner) | Type::List(inner) => self.enter(inner).map(each),
            Type::Boxed(inner) | Type::Box(inner) => self.enter(inner).map(behind),
            Type::Tuple(parts) => self.enter_tuple(parts, &borrow),
            open @ Type::Written(written, _) => match (&written.0.form, written.0.name(), &open.written_parts()[..]) {
                (Form::Array | Form::Slice, _, [item]) | (_, Some("Vec" | "VecDeque"), [item]) => {
                    self.enter(item).map(each)
                }
                (_, Some("Box" | "Boxed"), [inner]) => self.enter(inner).map(behind),
                (Form::InputReference | Form::Reference(_), _, [inner]) | (_, Some("Rc" | "Arc"), [inner])
                    if is_shared =>
                {
                    self.enter(inner).map(behind)
                }
                (_, Some("Result"), [value, ..]) => self.enter(value).map(each),
                (Form::Tuple, _, parts) => self.enter_tuple(parts, &borrow),
                _ => None,
            },
            _ => None,
        }
    }

    fn enter_tuple(&mut self, parts: &[Type], borrow: &TokenStream) -> Option<TokenStream> {
        let steps = parts.iter().enumerate().filter_map(|(index, part)| Some((number(index), self.enter(part)?)));
        let steps = Vec::from_iter(steps.map(|(index, step)| code!({ let node = #borrow node.#index; #step })));
        (!steps.is_empty()).then(|| code!(#(#steps)*))
    }
}
