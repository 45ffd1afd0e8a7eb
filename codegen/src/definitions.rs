//! The definitions of derived types.

use crate::derived::{generics, member, parameters, path};
use crate::module::Items;
use crate::scope::Scope;
use crate::{detach, features, imports, visit};
use proc_macro2::{Span, TokenStream};
use sentential_core::grammar::Grammar;
use sentential_core::grammar::value::{DerivedId, Type, Values, Variant};
use sentential_core::notation::Code;

/// The definitions for the declared module, and the implementations for `__parser`.
pub fn items(scope: &Scope, grammar @ Grammar { values, .. }: &Grammar) -> Items {
    let (declared, own) =
        (scope.in_declared_module(), || values.derived.ids().filter(|&id| imports::is_own(scope, &values.derived[id])));
    Items {
        public: own().map(|id| definition(&declared, values, id)).chain([visit::items(&declared, values)]).collect(),
        types: own().map(|id| scope.derived_name(values, id)).collect(),
        imports: imports::names(scope, grammar),
        parser: own()
            .filter_map(|id| spanned(scope, values, id))
            .chain([detach::implementations(scope, values)])
            .collect(),
        ..Items::default()
    }
}

fn definition(scope: &Scope, values: &Values, id: DerivedId) -> TokenStream {
    let derived = &values.derived[id];
    let name = scope.definition(&derived.name, derived.place);
    let parameters = parameters(derived);
    let generics = with_ends_at(scope.located(derived.place), generics(scope, values, id));
    let visibility = derived.is_struct.then(|| code!(pub));
    let fields = |variant: &Variant| {
        let each = variant.fields.iter().map(|field| {
            let ty = scope.ty(&field.ty, values, &parameters);
            let (docs, borrow) = (&field.attributes.docs, features::borrow(scope, values, derived, field));
            let attributes = attributes(scope, &field.attributes.passed);
            let head = code!(#(#[doc = #docs])* #attributes #borrow);
            let Some(binding) = &field.name else {
                // A field that is all the user's tokens would draw `dead_code`.
                let is_written = matches!(field.ty, Type::Written(..)) && values.open(&field.ty) != Type::Text;
                let ty = if is_written { code!((#ty)) } else { scope.ty(&values.open(&field.ty), values, &parameters) };
                let ty = with_ends_at(scope.located(variant.name_place), code!(#visibility #ty));
                return code!(#head #ty);
            };
            let name = scope.definition(&binding.name.text, binding.name.place);
            // An empty comment shows nothing, and satisfies `missing_docs`.
            let empty = docs.is_empty().then(|| code!(#[doc = ""]));
            code!(#empty #head #visibility #name: #ty)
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
                let (name, fields) = (scope.definition(&variant.name, variant.name_place), fields(variant));
                let docs =
                    if variant.attributes.docs.is_empty() { &[source(variant)][..] } else { &variant.attributes.docs };
                let attributes = attributes(scope, &variant.attributes.passed);
                let fields = with_ends_at(scope.located(variant.name_place), fields);
                code!(#(#[doc = #docs])* #attributes #name #fields)
            });
            (code!(enum #name #generics { #(#variants),* }), format!("A parsed `{name}`."))
        }
    };
    let docs = if derived.docs.is_empty() { &[summary][..] } else { &derived.docs };
    let derives = match &derived.derives {
        Some(paths) => paths.iter().map(|path| scope.derive_path(path)).collect::<Vec<_>>(),
        None => vec![code!(::core::fmt::Debug), code!(::core::clone::Clone), code!(::core::cmp::PartialEq)],
    };
    // A derive comes before the attributes that it declares.
    let mut passed = derived.attributes.clone();
    passed.sort_by_key(|attribute| !attribute.text.contains("derive("));
    let (attributes, item) = (attributes(scope, &passed), with_ends_at(scope.located(derived.place), code!(pub #body)));
    code! {
        #(#[doc = #docs])*
        #[derive(#(#derives),*)]
        #attributes
        #item
    }
}

/// rustc underlines from the first token to the last, and one without a place stands for the whole grammar.
fn with_ends_at(span: Span, tokens: TokenStream) -> TokenStream {
    let mut tokens = Vec::from_iter(tokens);
    tokens.iter_mut().take(1).for_each(|first| first.set_span(span));
    tokens.iter_mut().rev().take(1).for_each(|last| last.set_span(span));
    tokens.into_iter().collect()
}

fn attributes(scope: &Scope, passed: &[Code]) -> TokenStream {
    let each = passed.iter().map(|attribute| scope.places.tokens(attribute.place));
    code!(#(#[#each])*)
}

fn spanned(scope: &Scope, values: &Values, id: DerivedId) -> Option<TokenStream> {
    let derived = Some(&values.derived[id]).filter(|derived| derived.has_spans)?;
    let arguments = (0..derived.parameters.len()).map(Type::Parameter).collect();
    let (generics, ty) =
        (generics(scope, values, id), scope.ty(&Type::Derived(id, arguments), values, &parameters(derived)));
    let arms = derived.variants.iter().map(|variant| {
        let (path, member) = (path(scope, derived, variant, code!(Self)), member(scope, variant, variant.span_field()));
        code!(#path { #member: __span, .. } => __span,)
    });
    Some(code! {
        impl #generics __rt::Spanned for #ty {
            fn span(&self) -> __rt::Span { match *self { #(#arms)* } }
        }
    })
}
