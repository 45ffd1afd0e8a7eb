//! `import`, and the names of the items that `export` makes for an importer. An exporter calls its own items too.

pub mod code;
pub mod groups;

use crate::scope::{Scope, local};
use crate::user_code;
use proc_macro2::{Ident, TokenStream, TokenTree};
use sentential_core::grammar::Grammar;
use sentential_core::grammar::value::{Derived, Variant};
use sentential_core::ids::Place;
use sentential_core::notation::rust::{Import, Module, Part};
use std::hash::{DefaultHasher, Hash, Hasher};

/// Asks the imported grammar to call `grammar!` again.
pub fn request(module: &Module, Import { path, .. }: &Import, input: TokenStream) -> TokenStream {
    // The path is written within the module, as that of a `use` is, but this call stands beside it.
    let mut path = Vec::from_iter(path.clone());
    if let [TokenTree::Ident(first), _, _, rest @ ..] = &path[..]
        && (first == "super" || first == "self")
    {
        path = rest.to_vec();
    }
    let span = path.last().expect("a path has a name").span();
    let (runtime, dollar) = (module.runtime.clone().unwrap_or_else(|| code!(::sentential)), code!($));
    // The imported grammar may be configured out together with this one.
    let attributes = Vec::from_iter(module.attributes.clone());
    let conditions = attributes.chunks(2).filter(|attribute| match attribute {
        [_, TokenTree::Group(inner)] => inner.stream().into_iter().next().is_some_and(|name| name.to_string() == "cfg"),
        _ => false,
    });
    let (conditions, path) = (conditions.flatten(), user_code::with_own_supers(code!(#(#path)*)));
    // If the grammar lacks `#[export]`, rustc's error has this name, and nothing else to say what is wrong.
    quote::quote_spanned!(span=> #(#conditions)* #path::__export_attribute::grammar! { #dollar [#runtime::grammar] #input })
}

/// A grammar whose `__export` has the items for something.
#[derive(Clone, Copy)]
pub struct Exporter<'a> {
    pub module: &'a Module,
    /// `None` for the grammar itself.
    pub part: Option<&'a Part>,
    pub first_place: Place,
}

impl<'a> Exporter<'a> {
    /// `None` for what is written in the grammar itself, unless that is exported.
    pub fn of(scope: &Scope<'a>, place: Place) -> Option<Self> {
        let Some(index) = scope.surface.part_of(place) else {
            let module = scope.module;
            return module.export.map(|_| Exporter { module, part: None, first_place: module.first_place });
        };
        let part = &scope.module.parts[index];
        Some(Exporter {
            module: &part.module,
            part: Some(part),
            first_place: scope.surface.imports[index].places.start,
        })
    }

    /// That of its `__export`.
    pub fn path(self) -> TokenStream {
        self.part.map(alias).map_or_else(|| code!(super::__export), |alias| code!(#alias))
    }

    /// That of the item for what is written at `place`.
    pub fn name(self, prefix: &str, place: Place) -> String {
        format!("{prefix}{}", place.0 - self.first_place.0)
    }
}

/// What the importer calls a part's `__export`.
pub fn alias(part: &Part) -> Ident {
    local(format!("__part_{}", part.id))
}

/// A hash that can be part of a name.
pub fn fingerprint(value: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// The imports for `__names`.
pub fn names(scope: &Scope, grammar: &Grammar) -> TokenStream {
    let part = |part: &Part| {
        let (path, alias) = (scope.quiet(user_code::one_module_deeper(part.import.path.clone())), alias(part));
        let indirect = (!part.is_named).then_some(&alias).into_iter();
        code!(pub use #path::__export #(::#indirect)* as #alias;)
    };
    let types = grammar.values.derived.enumerate().filter_map(|(id, derived)| {
        let (owner, name) = (alias(owner(scope, derived)?), scope.derived_name(&grammar.values, id));
        Some(code!(pub(super) use self::#owner::#name;))
    });
    scope.module.parts.iter().map(part).chain(types).collect()
}

/// How an exporter lists the type among what it has items for.
pub fn offer(derived: &Derived) -> String {
    format!("type {}", derived.name)
}

/// The part that defines the type. That of a rule with parameters is left to the first grammar that uses the rule.
fn owner<'a>(scope: &Scope<'a>, derived: &Derived) -> Option<&'a Part> {
    scope.surface.part_of(derived.place)?;
    scope.module.parts.iter().find(|part| part.offers.contains(&offer(derived)))
}

/// Whether a derived type is defined in this grammar's module.
pub fn is_own(scope: &Scope, derived: &Derived) -> bool {
    owner(scope, derived).is_none()
}

/// The name of the exporter's function that builds a variant.
pub fn constructor(derived: &Derived, variant: &Variant) -> Ident {
    local(format!("__new_{}_{}", derived.name, variant.name.trim_start_matches("r#")))
}

/// The path of that function, for an imported type.
pub fn constructor_path(scope: &Scope, derived: &Derived, variant: &Variant) -> TokenStream {
    let (owner, name) = (owner(scope, derived).map(alias), constructor(derived, variant));
    code!(#owner::#name)
}
