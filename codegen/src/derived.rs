//! How generated code names a derived type's generics, variants and fields.

use crate::scope::{Scope, local, number};
use proc_macro2::{Ident, TokenStream};
use sentential_core::grammar::value::{Derived, DerivedId, Values, Variant};

/// The type parameters that stand for those of its rule.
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
    let name = scope.name(&variant.name, variant.name_place);
    if derived.is_struct { ty } else { code!(#ty::#name) }
}

/// A field's name or number. With these, braces build and match any kind of struct or variant.
pub fn member(scope: &Scope, variant: &Variant, index: usize) -> TokenStream {
    let position = number(index);
    let name = variant.fields[index].name.as_ref().map(|binding| scope.name(&binding.name.text, binding.name.place));
    name.map_or_else(|| code!(#position), |name| code!(#name))
}
