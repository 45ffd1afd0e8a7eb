//! The `grammar!` macro. Use it through the `sentential` crate.
//!
//! It only hands the result of `sentential-codegen` to the compiler.

use proc_macro::TokenStream;
use sentential_codegen::{Error, Expansion, expand};

#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    emit(|| expand(input.into()))
}

#[cfg(feature = "proc-macro-error2")]
fn emit(expand: impl FnOnce() -> Expansion) -> TokenStream {
    use proc_macro_error2::{Diagnostic, DiagnosticExt, Level, SpanRange, entry_point, set_dummy};

    let run = || {
        let Expansion { tokens, errors } = expand();
        if !errors.is_empty() {
            set_dummy(tokens.clone());
        }
        for Error { first, last, message } in errors {
            Diagnostic::spanned_range(SpanRange { first, last }, Level::Error, message).emit();
        }
        tokens.into()
    };
    entry_point(std::panic::AssertUnwindSafe(run), false)
}

#[cfg(not(feature = "proc-macro-error2"))]
fn emit(expand: impl FnOnce() -> Expansion) -> TokenStream {
    let Expansion { tokens, errors } = expand();
    proc_macro2::TokenStream::from_iter(errors.iter().map(Error::to_compile_error).chain([tokens])).into()
}
