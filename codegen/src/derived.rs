//! The definitions of derived types.

use crate::detach;
use crate::module::Items;
use crate::scope::{Scope, local, number};
use proc_macro2::{Ident, TokenStream};
use sentential_core::grammar::Grammar;
use sentential_core::grammar::value::{Derived, DerivedId, Type, Values, Variant};

/// The definitions for the declared module, and the implementations for `__parser`.
pub fn items(scope: &Scope, Grammar { values, .. }: &Grammar) -> Items {
    let declared = scope.in_declared_module();
    Items {
        public: values.derived.ids().map(|id| definition(&declared, values, id)).collect(),
        types: values.derived.ids().map(|id| scope.derived_name(values, id)).collect(),
        parser: detach::implementations(scope, values),
        ..Items::default()
    }
}

fn definition(scope: &Scope, values: &Values, id: DerivedId) -> TokenStream {
    let derived = &values.derived[id];
    let name = scope.derived_name(values, id);
    let (parameters, generics) = (parameters(derived), generics(scope, values, id));
    let visibility = derived.is_struct.then(|| code!(pub));
    let fields = |variant: &Variant| {
        let each = variant.fields.iter().map(|field| {
            let ty = scope.ty(&field.ty, values, &parameters);
            let Some(binding) = &field.name else {
                // A field that is all the user's tokens would draw `dead_code`.
                let is_written = matches!(field.ty, Type::Written(..)) && values.open(&field.ty) != Type::Text;
                let ty = if is_written { code!((#ty)) } else { scope.ty(&values.open(&field.ty), values, &parameters) };
                return code!(#visibility #ty);
            };
            let name = scope.name(&binding.name.text, binding.name.place);
            // An empty comment shows nothing, and satisfies `missing_docs`.
            code!(#[doc = ""] #visibility #name: #ty)
        });
        match variant.fields.first() {
            None => code!(),
            Some(first) if first.name.is_some() => code!({ #(#each),* }),
            Some(_) => code!((#(#each),*)),
        }
    };
    let source = |variant: &Variant| format!("`` {} ``", variant.source);
    let (body, summary) = match &derived.variants[..] {
        [only] if derived.is_struct => {
            let (fields, end) = (fields(only), only.fields.iter().all(|field| field.name.is_none()).then(|| code!(;)));
            (code!(struct #name #generics #fields #end), source(only))
        }
        variants => {
            let mut variants = Vec::from_iter(variants);
            variants.sort_by_key(|variant| variant.place);
            let variants = variants.into_iter().map(|variant| {
                let (doc, name, fields) = (source(variant), scope.name(&variant.name, variant.place), fields(variant));
                code!(#[doc = #doc] #name #fields)
            });
            (code!(enum #name #generics { #(#variants),* }), format!("A parsed `{name}`."))
        }
    };
    let docs = if derived.docs.is_empty() { &[summary][..] } else { &derived.docs };
    let derives = match &derived.derives {
        Some(paths) => paths.iter().map(|path| scope.derive_path(path)).collect::<Vec<_>>(),
        None => vec![code!(::core::fmt::Debug), code!(::core::clone::Clone), code!(::core::cmp::PartialEq)],
    };
    code! {
        #(#[doc = #docs])*
        #[derive(#(#derives),*)]
        pub #body
    }
}

pub fn parameters(derived: &Derived) -> Vec<Ident> {
    derived.parameters.iter().map(|name| local(name.replace('-', "_"))).collect::<Vec<_>>()
}

/// Those of the grammar's generics and of the rule's parameters that the type uses.
pub fn generics(scope: &Scope, values: &Values, id: DerivedId) -> TokenStream {
    let derived = &values.derived[id];
    let own = parameters(derived).into_iter().enumerate().filter(|&(index, _)| derived.uses_parameter(index));
    let (shared, own) =
        (scope.generics_of(values, id).into_iter().map(|(_, declaration)| declaration), own.map(|(_, name)| name));
    code!(<#(#shared,)* #(#own),*>)
}

/// `Self` or `Self::Variant`, to be followed by fields in braces.
pub fn path(scope: &Scope, derived: &Derived, variant: &Variant, ty: TokenStream) -> TokenStream {
    let name = scope.name(&variant.name, variant.place);
    if derived.is_struct { ty } else { code!(#ty::#name) }
}

/// A field's name or number. With these, braces build and match any kind of struct or variant.
pub fn member(scope: &Scope, variant: &Variant, index: usize) -> TokenStream {
    let position = number(index);
    let name = variant.fields[index].name.as_ref().map(|binding| scope.name(&binding.name.text, binding.name.place));
    name.map_or_else(|| code!(#position), |name| code!(#name))
}
