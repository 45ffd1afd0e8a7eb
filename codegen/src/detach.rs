//! How a derived tree is taken apart, so that it drops without recursion.
//!
//! Generic code cannot look inside a type parameter. So a generic type that only wraps its arguments, as
//! `Spanned<Expr>` does, gets an implementation for each list of arguments.

use crate::scope::{Scope, local, number};
use crate::{derived, imports};
use proc_macro2::TokenStream;
use sentential_core::grammar::value::{Derived, DerivedId, Type, Values};
use sentential_core::set::IdSet;
use std::collections::BTreeMap;

struct Boxes<'a> {
    scope: &'a Scope<'a>,
    /// The types that have a box in them, however deep, whatever their arguments.
    boxing: IdSet<DerivedId>,
    /// The generic types that are implemented for each list of arguments.
    wrappers: IdSet<DerivedId>,
}

/// `Detach` for each derived type of this module. Under `#[arena]` there is no need.
pub fn implementations(scope: &Scope, values: &Values) -> TokenStream {
    if values.has_arena {
        return code!();
    }
    let values = &values.opened();
    let boxes = Boxes::new(scope, values);
    let (mut out, mut instances) = (TokenStream::new(), BTreeMap::new());
    for (id, derived) in
        values.derived.enumerate().filter(|&(id, it)| !boxes.wrappers.contains(id) && imports::is_own(scope, it))
    {
        let arguments = (0..derived.parameters.len()).map(Type::Parameter).collect::<Vec<_>>();
        let ty = scope.ty(&Type::Derived(id, arguments.clone()), values, &derived::parameters(derived));
        out.extend(boxes.implementation(&derived::generics(scope, values, id), &ty, derived, &arguments));

        let mut pending = derived.fields().map(|field| &field.ty).collect::<Vec<_>>();
        while let Some(part) = pending.pop() {
            pending.extend(part.parts());
            let mut is_boxed = false;
            let mut part = part;
            while let (Type::Boxed(inner), _) | (Type::List(inner), true) = (part, is_boxed) {
                (part, is_boxed) = (inner, true);
            }
            let Type::Derived(wrapper, arguments) = part else { continue };
            let is_own =
                part.any(&|ty| matches!(ty, Type::Derived(id, _) if imports::is_own(scope, &values.derived[*id])));
            if is_own && boxes.wrappers.contains(*wrapper) && (is_boxed || boxes.has_box(part, &[])) {
                let ty = scope.ty(part, values, &[]);
                let text = ty.to_string();
                let is_used =
                    |name: &TokenStream| text.split([' ', ',', '<', '>', '&']).any(|word| word == name.to_string());
                let generics = scope.generics_of(values, id).into_iter().filter(|(name, _)| is_used(name));
                let generics = generics.map(|(_, declaration)| declaration);
                let code = boxes.implementation(&code!(<#(#generics),*>), &ty, &values.derived[*wrapper], arguments);
                instances.insert(text.replace(' ', "").replace("::core::primitive::", ""), code);
            }
        }
    }
    out.extend(instances.into_values());
    out
}

impl<'a> Boxes<'a> {
    fn new(scope: &'a Scope, values: &Values) -> Self {
        let is_in = |id: DerivedId, other: &Derived| {
            other.fields().any(|field| field.ty.any(&|ty| matches!(ty, Type::Derived(found, _) if *found == id)))
        };
        let generic = || values.derived.enumerate().filter(|(_, derived)| !derived.parameters.is_empty());
        let only_wraps =
            |derived: &Derived| derived.fields().all(|field| !field.ty.any(&|ty| matches!(ty, Type::Derived(..))));
        let wrappers =
            generic().filter(|&(id, derived)| only_wraps(derived) && generic().all(|(_, other)| !is_in(id, other)));
        let mut boxes = Boxes { scope, boxing: IdSet::new(), wrappers: wrappers.map(|(id, _)| id).collect() };
        loop {
            let has_box = |(_, derived): &(_, &Derived)| {
                imports::is_own(scope, derived) && derived.fields().any(|field| boxes.has_box(&field.ty, &[]))
            };
            let found = values.derived.enumerate().filter(has_box).map(|(id, _)| id).collect();
            if !boxes.boxing.union_with(&found) {
                return boxes;
            }
        }
    }

    /// `arguments` are what the parameters in `ty` stand for, where that is known.
    fn has_box(&self, ty: &Type, arguments: &[Type]) -> bool {
        match ty {
            Type::Boxed(_) => true,
            Type::Parameter(index) => arguments.get(*index).is_some_and(|argument| self.has_box(argument, &[])),
            Type::Derived(id, _) if !self.wrappers.contains(*id) => self.boxing.contains(*id),
            Type::Written(..) => false,
            _ => ty.parts().into_iter().any(|part| self.has_box(part, arguments)),
        }
    }

    fn implementation(
        &self,
        generics: &TokenStream,
        ty: &TokenStream,
        derived: &Derived,
        arguments: &[Type],
    ) -> TokenStream {
        let arms = derived.variants.iter().filter_map(|variant| {
            let (mut patterns, mut steps) = (Vec::new(), Vec::new());
            for (index, field) in
                variant.fields.iter().enumerate().filter(|(_, field)| self.has_box(&field.ty, arguments))
            {
                let (member, value) = (derived::member(self.scope, variant, index), local(format!("__field_{index}")));
                let step = self.detach(&field.ty, arguments);
                patterns.push(code!(#member: #value));
                steps.push(code!({ let part = #value; #step }));
            }
            let path = derived::path(self.scope, derived, variant, code!(Self));
            (!steps.is_empty()).then(|| code!(#path { #(#patterns,)* .. } => { #(#steps)* }))
        });
        code! {
            impl #generics __rt::Detach for #ty {
                fn detach<'__tree>(&mut self, pending: &mut __rt::Pending<'__tree>) where Self: '__tree {
                    match self { #(#arms)* _ => {} }
                }
            }
        }
    }

    /// Detaches the boxes in `part`, a `&mut` of this type.
    fn detach(&self, ty: &Type, arguments: &[Type]) -> TokenStream {
        match ty {
            Type::Parameter(index) => self.detach(&arguments[*index], &[]),
            Type::Option(inner) | Type::List(inner) => {
                let inner = self.detach(inner, arguments);
                code!(for part in part.iter_mut() { #inner })
            }
            Type::Box(inner) => {
                let inner = self.detach(inner, arguments);
                code!(let part = &mut **part; #inner)
            }
            Type::Tuple(parts) => {
                let boxed = parts.iter().enumerate().filter(|(_, part)| self.has_box(part, arguments));
                let each = boxed.map(|(index, part)| (number(index), self.detach(part, arguments)));
                each.map(|(index, step)| code!({ let part = &mut part.#index; #step })).collect()
            }
            _ => code!(__rt::Detach::detach(part, pending);),
        }
    }
}
