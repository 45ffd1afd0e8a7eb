//! `#[export]` and `import`.
//!
//! An importer reads the exported grammar's own tokens, but the Rust in them only makes sense where it was written.
//! So the exporter has a module `__export` with an item for each piece of it, which the importer uses instead:
//!
//! | Piece | Item |
//! |---|---|
//! | The grammar | the macro `grammar`, which calls `grammar!` again with those tokens in front |
//! | A derived type | a re-export, and a function for each variant, which knows what is boxed |
//! | A written type | an alias |
//! | An action, a conversion, a guard, an effect, a scanner or a state's first value | a function: see [`code`] |
//!
//! An item is named after the number of its piece's place within the grammar, on which both sides agree.

pub mod code;
mod groups;
pub mod types;

use crate::scope::{Scope, local};
use crate::user_code;
use proc_macro2::{Ident, TokenStream, TokenTree};
use sentential_core::grammar::Grammar;
use sentential_core::ids::Place;
use sentential_core::notation::rust::{BROKEN, Import, Module, Part, Read, is_punct, with_imported};
use std::collections::BTreeSet;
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
    first_place: Place,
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

    pub fn path(self) -> TokenStream {
        self.part.map(alias).map_or_else(|| code!(super::__export), |alias| code!(#alias))
    }

    fn name(self, prefix: &str, place: Place) -> String {
        format!("{prefix}{}", place.0 - self.first_place.0)
    }
}

/// What the importer calls a part's `__export`.
pub fn alias(part: &Part) -> Ident {
    local(format!("__part_{}", part.id))
}

fn fingerprint(value: &impl Hash) -> String {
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
        let (owner, name) = (alias(types::owner(scope, derived)?), scope.derived_name(&grammar.values, id));
        Some(code!(pub(super) use self::#owner::#name;))
    });
    scope.module.parts.iter().map(part).chain(types).collect()
}

/// `__export`, if the grammar is exported. With errors, there is no `grammar`.
pub fn export(scope: &Scope, read: &Read, grammar: Option<&Grammar>) -> Option<TokenStream> {
    scope.module.export?;
    let mut offers = BTreeSet::from_iter(grammar.is_none().then(|| BROKEN.to_owned()));
    let items = grammar.map(|grammar| {
        let (types, parts) = (types::items(scope, grammar, &mut offers), scope.module.parts.iter().map(alias));
        let code = match scope.is_for_editor {
            true => code!(
                pub mod __symbols {
                    pub use super::super::__symbols::*;
                }
            ),
            false => code::functions(scope, grammar, &mut offers),
        };
        code! {
            use super::__names::{*, __rt};
            pub use super::__names::{#(#parts),*};
            pub mod __scope { pub use super::super::super::*; }
            #types
            #code
        }
    });
    // The same text may stand in two modules, or in two crates.
    let place = format!("{:?} {:?}", scope.module.name.span(), proc_macro2::Span::call_site());
    let package = ["CARGO_CRATE_NAME", "CARGO_PKG_VERSION"].map(|name| std::env::var(name).ok());
    let id = fingerprint(&(read.own_tokens.to_string(), place, package));

    let dollar = code!($);
    let parts = user_code::rewrite(read.as_parts(&id, &offers, read.own_tokens.clone()), &mut |at| match at.rest {
        [first, ..] if is_punct(first, '$') => Some((code!(#dollar dollar), 1)),
        // Not `crate ::=` or `crate: Type`, which start a rule.
        [TokenTree::Ident(word), a, b, next, ..]
            if word == "crate" && is_punct(a, ':') && is_punct(b, ':') && !is_punct(next, '=') =>
        {
            Some((code!(#dollar #word), 1))
        }
        _ => None,
    });
    let (name, input) = (local(format!("__sentential_{id}")), with_imported(parts, code!(#dollar(#dollar rest)*)));
    let (attribute, visibility) = match scope.module.visibility.to_string().as_str() {
        "pub" => (code!(#[macro_export]), code!(pub)),
        _ => (code!(), code!(pub(crate))),
    };
    Some(code! {
        #[doc(hidden)]
        pub mod __export {
            #items
            #[doc(hidden)]
            #attribute
            macro_rules! #name {
                (#dollar dollar:tt [#dollar(#dollar callback:tt)*] #dollar(#dollar rest:tt)*) => {
                    #dollar(#dollar callback)*! { #input }
                };
            }
            #visibility use #name as grammar;
        }
        #[doc(hidden)]
        pub use self::__export as __export_attribute;
    })
}
