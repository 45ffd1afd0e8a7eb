//! `#[export]`.
//!
//! An importer reads the exported grammar's own tokens, but the Rust in them only makes sense where it was written.
//! So the exporter has a module `__export` with an item for each piece of it, which the importer uses instead:
//!
//! | Piece | Item |
//! |---|---|
//! | The grammar | the macro `grammar`, which calls `grammar!` again with those tokens in front |
//! | A derived type | a re-export, and a function for each variant, which knows what is boxed |
//! | A written type | an alias |
//! | An action, a conversion, a guard, an effect, a scanner or a state's first value | a function: see `imports::code` |
//!
//! An item is named after the number of its piece's place within the grammar, on which both sides agree.

mod code;
mod groups;
mod types;

use crate::imports::{alias, fingerprint};
use crate::scope::{Scope, local};
use crate::user_code;
use proc_macro2::{TokenStream, TokenTree};
use sentential_core::grammar::Grammar;
use sentential_core::notation::rust::{BROKEN, Read, is_punct, with_imported};
use std::collections::BTreeSet;

/// `__export`, if the grammar is exported. With errors, there is no `grammar`.
pub fn module(scope: &Scope, read: &Read, grammar: Option<&Grammar>) -> Option<TokenStream> {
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
