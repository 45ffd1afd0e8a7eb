//! The module that the user declared, around the generated items.
//!
//! ```text
//! mod lang {
//!     pub enum Expr { … }     // here, so that rustc calls it `lang::Expr`
//!     pub mod expr { … }      // an entry module
//!     mod __names { … }       // what the user's code sees, which is never an entry module; and the actions
//!     mod __parser { … }      // sees the same, apart from values that are named like its own variables
//! }
//! ```
//!
//! Nothing here allows a lint of rustc's, because the user's crate may forbid it. Instead, rustc reports few lints on
//! tokens that a macro of another crate has made: see `user_code::quiet`.

use crate::entries::{FUNCTIONS, function_name};
use crate::scope::{Scope, local};
use crate::user_code;
use proc_macro2::{Ident, Span, TokenStream};
use sentential_core::grammar::names::{camel_case, snake_case};
use sentential_core::notation::rust::{Module, NO_ENTRY};
use std::collections::BTreeSet;

/// The variables of `__parser` that do not start with `__`. A constant or unit variant of such a name would turn their
/// declarations into comparisons, whatever their hygiene, so a function hides it.
const VARIABLES: &str = "acceptable arguments at base context counts driver end entry error errors failure frame gotos guard hooks \
    inner input item items language lexer nested next open operator parsed parser part pending position previous_end \
    production range reader reasons recognition recovery replay reported result results shifted spare span start symbol \
    token tokens value values word";

#[derive(Default)]
pub struct Items {
    /// The derived types, with what belongs to them.
    pub public: TokenStream,
    /// The names of the derived types.
    pub types: Vec<Ident>,
    /// The names of the imported grammars and of their types.
    pub imports: TokenStream,
    /// The functions around the user's code. Their own variables start with `__`.
    pub actions: TokenStream,
    pub parser: TokenStream,
    /// The entry modules, if they do not just re-export functions of `parser`.
    pub entries: Vec<TokenStream>,
}

/// Hides the user's values of these names.
pub fn hide(variables: &str) -> TokenStream {
    let names = variables.split_whitespace().map(local);
    code!(use self::__rt::{#(variable as #names),*};)
}

/// All that is between the braces of the declared module.
pub fn contents(scope: &Scope, Items { public, types, imports, actions, parser, entries }: Items) -> TokenStream {
    let runtime = scope
        .module
        .runtime
        .clone()
        .map_or_else(|| code!(::sentential), |path| scope.quiet(from_enclosing_module(path)));
    let uses = scope.module.uses.iter().map(|item| {
        let (attributes, tree) = (&item.attributes, scope.quiet(user_code::one_module_deeper(item.tree.clone())));
        code!(#attributes pub(super) use #tree;)
    });
    let mut taken: BTreeSet<String> = types.iter().map(ToString::to_string).collect();
    let entries = scope.surface.entries().enumerate().filter(|(_, rule)| rule.name.text != NO_ENTRY).filter_map(
        |(index, rule)| {
            let name = scope.name(&snake_case(&rule.name.text), rule.name.place);
            let summary = [format!("Parses `{}`.", camel_case(&rule.name.text))];
            let docs = if rule.attributes.docs.is_empty() { &summary[..] } else { &rule.attributes.docs };
            let functions = FUNCTIONS.iter().map(|function| (function_name(index, function), local(function)));
            let functions = functions.map(|(inner, outer)| code!(#inner as #outer));
            let module = entries.get(index).cloned();
            let module = module.unwrap_or_else(|| code!(pub mod #name { pub use super::__parser::{#(#functions),*}; }));
            taken.insert(name.to_string()).then(|| code!(#(#[doc = #docs])* #module))
        },
    );
    let (renamed, hidden) = (scope.renamed_imports(), hide(VARIABLES));
    code! {
        use self::__names::*;
        #public
        #(#entries)*
        mod __names {
            pub(super) use super::super::*;
            #(pub(super) use super::#types;)*
            pub(super) use #runtime::__private as __rt;
            pub(super) use __rt::Borrowed as _;
            #(#uses)*
            #imports
            #renamed
            #actions
        }
        mod __parser {
            use super::__names::{*, __rt};
            #hidden
            #parser
        }
    }
}

/// The `mod` item, with the user's attributes and visibility.
pub fn declare(scope: &Scope, docs: TokenStream, contents: TokenStream) -> TokenStream {
    let Module { attributes, visibility, name, .. } = scope.module;
    // rustc takes a lone `ε` for a mistyped `e`, unless the crate has a Greek letter that resembles no other.
    let greek = scope.module.has_greek.then(|| Ident::new("λ", Span::call_site())).into_iter();
    let head = scope.quiet(code!(#visibility mod #name));
    code! {
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction, rustdoc::all)]
        #attributes
        #docs
        #head {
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
