//! The module that the user declared, around the generated items.
//!
//! The items live in a private module inside it, so that they see the enclosing module's names and never
//! the entry modules.

use crate::entries::FUNCTIONS;
use crate::scope::{Scope, local};
use crate::user_code;
use proc_macro2::{Ident, Span, TokenStream};
use sentential_core::grammar::names::{camel_case, snake_case};
use sentential_core::notation::rust::Module;
use std::collections::BTreeSet;

pub struct Items {
    pub tokens: TokenStream,
    /// The names of the derived types among them.
    pub types: Vec<Ident>,
}

/// The name of an entry point's function among the items.
pub fn function_name(entry: usize, function: &str) -> Ident {
    local(format!("__{function}_{entry}"))
}

pub fn contents(scope: &Scope, Items { tokens, types }: Items) -> TokenStream {
    let runtime = scope.module.runtime.clone().map_or_else(|| code!(::sentential), from_enclosing_module);
    let uses = user_code::one_module_deeper(scope.module.uses.clone());
    let mut taken: BTreeSet<String> = types.iter().map(ToString::to_string).collect();
    let entries = scope.surface.entries().enumerate().filter_map(|(index, rule)| {
        let name = scope.name(&snake_case(&rule.name.text), rule.name.place);
        let summary = [format!("Parses `{}`.", camel_case(&rule.name.text))];
        let docs = if rule.attributes.docs.is_empty() { &summary[..] } else { &rule.attributes.docs };
        let functions = FUNCTIONS.iter().map(|function| (function_name(index, function), local(function)));
        let functions = functions.map(|(inner, outer)| code!(#inner as #outer));
        let module = code!(#(#[doc = #docs])* pub mod #name { pub use super::__parser::{#(#functions),*}; });
        taken.insert(name.to_string()).then_some(module)
    });
    code! {
        #[allow(unused_braces, unused_parens, unreachable_code, unreachable_patterns, irrefutable_let_patterns)]
        #[allow(unused_qualifications, unused_results, unused_lifetimes, single_use_lifetimes, trivial_casts)]
        #[allow(missing_copy_implementations, missing_debug_implementations, variant_size_differences)]
        mod __parser {
            use super::super::*;
            use #runtime::__private as __rt;
            use __rt::Borrowed as _;
            #uses
            #tokens
        }
        pub use self::__parser::{#(#types),*};
        #(#entries)*
    }
}

pub fn declare(scope: &Scope, docs: TokenStream, contents: TokenStream) -> TokenStream {
    let Module { attributes, visibility, name, .. } = scope.module;
    // rustc takes a lone `ε` for a mistyped `e`, unless the crate has a Greek letter that resembles no other.
    let greek = scope.module.has_greek.then(|| Ident::new("λ", Span::call_site())).into_iter();
    code! {
        #[allow(dead_code, unreachable_pub, private_interfaces, private_bounds, unused_imports, non_camel_case_types)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction, rustdoc::all)]
        #attributes
        #docs
        #visibility mod #name {
            #contents
            #(mod #greek {})*
        }
    }
}

/// `#[crate(self::x)]` and `#[crate(super::x)]` mean what they would beside the macro.
fn from_enclosing_module(path: TokenStream) -> TokenStream {
    let mut tokens = path.clone().into_iter();
    match tokens.next().map(|first| first.to_string()).as_deref() {
        Some("self") => code!(super::super #(#tokens)*),
        Some("super") => code!(super::super::#path),
        _ => path,
    }
}
