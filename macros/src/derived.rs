//! The definitions of derived types.

use crate::scope::{Scope, local, number};
use proc_macro2::{Ident, TokenStream};
use sentential_core::grammar::value::{Derived, DerivedId, Type, Values, Variant};
use sentential_core::set::IdSet;

pub fn definitions(scope: &Scope, values: &Values) -> TokenStream {
    let boxing = types_with_boxes(values);
    values.derived.ids().map(|id| definition(scope, values, id, &boxing)).collect()
}

/// The types that have a box in them, however deep.
fn types_with_boxes(values: &Values) -> IdSet<DerivedId> {
    let mut found = IdSet::new();
    loop {
        let mut grew = false;
        for (id, derived) in values.derived.enumerate() {
            grew |= derived.fields().any(|field| has_box(&field.ty, &found)) && found.insert(id);
        }
        if !grew {
            return found;
        }
    }
}

fn has_box(ty: &Type, boxing: &IdSet<DerivedId>) -> bool {
    match ty {
        Type::Boxed(_) => true,
        Type::Derived(id, _) => boxing.contains(*id),
        Type::Written(..) => false,
        _ => ty.parts().into_iter().any(|part| has_box(part, boxing)),
    }
}

fn definition(scope: &Scope, values: &Values, id: DerivedId, boxing: &IdSet<DerivedId>) -> TokenStream {
    let derived = &values.derived[id];
    let name = scope.derived_name(values, id);
    let parameters: Vec<Ident> = derived.parameters.iter().map(|name| local(name.replace('-', "_"))).collect();
    let own: Vec<_> =
        (0..parameters.len()).filter(|&index| derived.uses_parameter(index)).map(|i| &parameters[i]).collect();
    let (names, declarations): (Vec<_>, Vec<_>) = scope.generics_of(values, id).into_iter().unzip();
    let (names, generics) = (code!(<#(#names,)* #(#own),*>), code!(<#(#declarations,)* #(#own),*>));

    let visibility = derived.is_struct.then(|| code!(pub));
    let fields = |variant: &Variant| {
        let each = variant.fields.iter().map(|field| {
            let ty = scope.ty(&field.ty, values, &parameters);
            let Some(binding) = &field.name else { return code!(#visibility #ty) };
            let (name, doc) =
                (scope.places.tokens(binding.name.place), format!("What `{}:` matched.", binding.name.text));
            code!(#[doc = #doc] #visibility #name: #ty)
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
            let variants = variants.iter().map(|variant| {
                let (doc, name, fields) = (source(variant), scope.name(&variant.name, variant.place), fields(variant));
                code!(#[doc = #doc] #name #fields)
            });
            (code!(enum #name #generics { #(#variants),* }), format!("A parsed `{name}`."))
        }
    };
    let docs = if derived.docs.is_empty() { &[summary][..] } else { &derived.docs };
    let derives = match &derived.derives {
        Some(paths) => paths.iter().map(|path| scope.code(path)).collect(),
        None => vec![code!(::core::fmt::Debug), code!(::core::clone::Clone), code!(::core::cmp::PartialEq)],
    };
    let detach = derived.variants.iter().filter_map(|variant| detach_variant(scope, derived, variant, boxing));
    code! {
        #(#[doc = #docs])*
        #[derive(#(#derives),*)]
        pub #body

        impl #generics __rt::Detach for #name #names {
            fn detach<'__tree>(&mut self, pending: &mut __rt::Pending<'__tree>) where Self: '__tree {
                match self { #(#detach)* _ => {} }
            }
        }
    }
}

/// `Self` or `Self::Variant`, to be followed by fields in braces.
pub fn path(scope: &Scope, derived: &Derived, variant: &Variant, ty: TokenStream) -> TokenStream {
    let name = scope.name(&variant.name, variant.place);
    if derived.is_struct { ty } else { code!(#ty::#name) }
}

/// A field's name or number. With these, braces build and match any kind of struct or variant.
pub fn member(scope: &Scope, variant: &Variant, index: usize) -> TokenStream {
    let position = number(index);
    variant.fields[index].name.as_ref().map_or_else(|| code!(#position), |name| scope.places.tokens(name.name.place))
}

fn detach_variant(
    scope: &Scope,
    derived: &Derived,
    variant: &Variant,
    boxing: &IdSet<DerivedId>,
) -> Option<TokenStream> {
    let (mut patterns, mut steps) = (Vec::new(), Vec::new());
    for (index, field) in variant.fields.iter().enumerate().filter(|(_, field)| has_box(&field.ty, boxing)) {
        let (member, value, step) =
            (member(scope, variant, index), local(format!("field_{index}")), detach(&field.ty, boxing));
        patterns.push(code!(#member: #value));
        steps.push(code!({ let part = #value; #step }));
    }
    let path = path(scope, derived, variant, code!(Self));
    (!steps.is_empty()).then(|| code!(#path { #(#patterns,)* .. } => { #(#steps)* }))
}

/// Detaches the boxes in `part`, a `&mut` of this type.
fn detach(ty: &Type, boxing: &IdSet<DerivedId>) -> TokenStream {
    match ty {
        Type::Option(inner) | Type::List(inner) => {
            let inner = detach(inner, boxing);
            code!(for part in part.iter_mut() { #inner })
        }
        Type::Tuple(parts) => {
            let boxed = parts.iter().enumerate().filter(|(_, part)| has_box(part, boxing));
            let each = boxed.map(|(index, part)| (number(index), detach(part, boxing)));
            each.map(|(index, step)| code!({ let part = &mut part.#index; #step })).collect()
        }
        _ => code!(__rt::Detach::detach(part, pending);),
    }
}
