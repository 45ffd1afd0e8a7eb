//! What `grammar!` expands to. Use it through the `sentential` crate: nothing here is a stable interface.
//!
//! It turns the results of `sentential-core` into tokens and compiler errors, and decides nothing itself.
#![doc(hidden)]

/// `quote!`, with locals and labels that the user's code cannot see.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod actions;
mod arena;
mod build;
mod callers;
mod definitions;
mod derived;
mod descent;
mod detach;
mod diagnostics;
mod docs;
mod driver;
mod editor;
mod entries;
mod export;
mod features;
mod general;
mod hooks;
mod imports;
mod lexer;
mod module;
mod parser;
mod recognizer;
mod scope;
mod stacks;
mod streams;
mod stub;
mod user_code;
mod visit;
mod written;

use proc_macro2::TokenStream;
use sentential_core::check::Checked;
use sentential_core::diagnostic::Diagnostic;
use sentential_core::notation::Surface;
use sentential_core::notation::rust::{self, Read};
use sentential_core::{Algorithm, compile, explain};
use std::path::Path;

pub use diagnostics::Error;
pub use features::Features;

pub struct Expansion {
    /// With errors, their calls of `compile_error!` and a module that only has the signatures. With an `import` whose
    /// grammar is not in the input, a call that fetches it, and the error that it is missing is not among these tokens.
    pub tokens: TokenStream,
    pub errors: Vec<Error>,
}

/// The expansion of `grammar!` with all features on.
pub fn expand(input: TokenStream) -> Expansion {
    expand_with(input, Features { arena: true, serde: true }, None, &Error::to_compile_error)
}

/// `report` makes the call of `compile_error!` for an error. `file` has the grammar, and is read only if that has no header.
pub fn expand_with(
    input: TokenStream,
    features: Features,
    file: Option<&Path>,
    report: &dyn Fn(&Error) -> TokenStream,
) -> Expansion {
    let mut read = rust::read(input.clone());
    if let Some(import) = &read.pending {
        let errors = diagnostics::errors(&read.diagnostics, &read.places);
        return Expansion { tokens: imports::request(&read.module, import, input), errors };
    }
    let checked = diagnose(&mut read, features, explain::diagnose);
    let called = file.filter(|_| !read.has_header).and_then(|file| callers::module_name(&read.partial, file));
    if let Some(name) = &called {
        (read.module.name, read.module.visibility) = (name.clone(), code!(pub));
    }
    let Read { surface, partial, module, has_header, own_tokens, places, diagnostics, .. } = &read;
    let errors = diagnostics::errors(diagnostics, places);
    let mut tokens = diagnostics::warnings(diagnostics, places);
    let reports: TokenStream = errors.iter().map(report).collect();
    tokens.extend(match &checked {
        Some(checked) => self::module(&read, checked),
        None if *has_header || called.is_some() => {
            let scope = scope::Scope::new(module, partial, places);
            let export = export::module(&scope, &read, None);
            let stub = stub::module(&scope, own_tokens.clone(), surface.is_some(), code!(#reports #export));
            // The name is a guess, so the enclosing module needs the errors too.
            if *has_header { stub } else { code!(#reports #stub) }
        }
        None => stub::without_header(own_tokens.clone(), reports),
    });
    Expansion { tokens, errors }
}

/// The module of a grammar without errors.
pub fn module(read @ Read { partial, module, places, .. }: &Read, checked: &Checked) -> TokenStream {
    let (scope, parser) = (scope::Scope::new(module, partial, places), compile::parser(checked));
    let docs = docs::module(partial, checked, &parser);
    let contents = module::contents(&scope, parser::items(&scope, checked, &parser));
    let export = export::module(&scope, read, Some(&checked.grammar));
    module::declare(&scope, docs, code!(#contents #export))
}

/// For rust-analyzer, which runs no parser, but needs to know what each name means even in a grammar with errors.
pub fn expand_for_editor(input: TokenStream, features: Features, report: &dyn Fn(&Error) -> TokenStream) -> Expansion {
    let mut read = rust::read(input.clone());
    let Some(mut tokens) = editor::module(&mut read) else { return expand_with(input, features, None, report) };
    diagnose(&mut read, features, explain::diagnose_quickly);
    let errors = diagnostics::errors(&read.diagnostics, &read.places);
    tokens.extend(errors.iter().map(report));
    Expansion { tokens, errors }
}

type Examine = fn(&Surface, Algorithm) -> (Option<Checked>, Vec<Diagnostic>);

/// Adds to the reader's diagnostics.
fn diagnose(read: &mut Read, features: Features, examine: Examine) -> Option<Checked> {
    let checked = read.surface.as_ref().and_then(|surface| {
        let (checked, found) = examine(surface, surface.header.algorithm);
        read.diagnostics.extend(found);
        checked
    });
    let missing_serde = || features.missing_serde(&checked.as_ref()?.grammar.values);
    let Some(missing) = features.missing_arena(&read.partial.header).or_else(missing_serde) else { return checked };
    // Without the feature, the types would bring errors of their own.
    read.surface = None;
    read.diagnostics.push(missing);
    None
}
