//! Diagnostics as compiler errors and warnings, on stable Rust.

use crate::scope::local;
use proc_macro2::{Ident, Span, TokenStream};
use sentential_core::diagnostic::{Diagnostic, Severity};
use sentential_core::notation::rust::Places;

/// One message, under everything from one token to another.
pub struct Error {
    pub first: Span,
    pub last: Span,
    pub message: String,
    /// The other places that take part. Only the compiler knows their lines.
    pub related: Vec<(Span, String)>,
}

impl Error {
    /// A call of `compile_error!` that underlines from `first` to `last`.
    pub fn to_compile_error(&self) -> TokenStream {
        let ends = [self.first, self.last].map(|span| Ident::new("_", span));
        syn::Error::new_spanned(code!(#(#ends)*), &self.message).into_compile_error()
    }
}

/// The errors among `diagnostics`, with spans for their places.
pub fn errors(diagnostics: &[Diagnostic], places: &Places) -> Vec<Error> {
    let error = |diagnostic: &Diagnostic| {
        let (first, last) = places.range(diagnostic.place);
        let related = diagnostic.related.iter().map(|(place, text)| (places.range(*place).0, text.clone()));
        Error { first, last, message: diagnostic.message(), related: related.collect() }
    };
    diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).map(error).collect()
}

/// A macro cannot warn, but the use of something deprecated does.
pub fn warnings(diagnostics: &[Diagnostic], places: &Places) -> TokenStream {
    let warning = |diagnostic: &Diagnostic| {
        let Severity::Warning(lint) = diagnostic.severity else { return None };
        let message = diagnostic.message();
        let (first, _) = places.range(diagnostic.place);
        // The lint is at the path's last name. `located_at` would hide it, as the work of a macro.
        let (name, used) = (local(lint.name()), Ident::new(lint.name(), first));
        Some(code! {
            const _: () = {
                #[deprecated(note = #message)]
                const #name: () = ();
                #used
            };
        })
    };
    diagnostics.iter().filter_map(warning).collect()
}
