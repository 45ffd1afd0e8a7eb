//! Diagnostics as compiler errors and warnings, on stable Rust.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;
use sentential_core::diagnostic::{Diagnostic, Severity};
use sentential_core::notation::rust::Places;

/// One message, under everything from one token to another.
pub struct Error {
    pub first: Span,
    pub last: Span,
    pub message: String,
}

impl Error {
    pub fn to_compile_error(&self) -> TokenStream {
        let ends = [self.first, self.last].map(|span| Ident::new("_", span));
        syn::Error::new_spanned(code!(#(#ends)*), &self.message).into_compile_error()
    }
}

/// An error has one span, so each related place gets an error of its own.
pub fn errors(diagnostics: &[Diagnostic], places: &Places) -> Vec<Error> {
    let mut errors = Vec::new();
    for diagnostic in diagnostics.iter().filter(|diagnostic| diagnostic.is_error()) {
        for (place, message) in [(diagnostic.place, diagnostic.message())].into_iter().chain(diagnostic.related.clone())
        {
            let (first, last) = places.range(place);
            errors.push(Error { first, last, message });
        }
    }
    errors
}

/// A macro cannot warn, but the use of something deprecated does.
pub fn warnings(diagnostics: &[Diagnostic], places: &Places) -> TokenStream {
    let warning = |diagnostic: &Diagnostic| {
        let Severity::Warning(lint) = diagnostic.severity else { return None };
        let message = diagnostic.message();
        let (first, last) = places.range(diagnostic.place);
        // The lint is at the path's last name. `located_at` would hide it, as the work of a macro.
        let name = Ident::new(lint.name(), first);
        let used = quote_spanned!(last=> #name);
        Some(code! {
            const _: () = {
                #[deprecated(note = #message)]
                #[allow(non_upper_case_globals)]
                const #name: () = ();
                #used
            };
        })
    };
    diagnostics.iter().filter_map(warning).collect()
}
