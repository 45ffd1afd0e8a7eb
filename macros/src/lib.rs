//! The `grammar!` macro. Use it through the `sentential` crate.
//!
//! It only hands the result of `sentential-codegen` to the compiler.

use proc_macro::{Span, TokenStream};
use sentential_codegen::{Error, Features, expand_for_editor, expand_with};

#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    let features = Features { arena: cfg!(feature = "arena"), serde: cfg!(feature = "serde") };
    let report = |error: &Error| report(error, message(error));
    let expansion = match is_in_editor() {
        true => expand_for_editor(input.into(), features, &report),
        false => expand_with(input.into(), features, Span::call_site().local_file().as_deref(), &report),
    };
    expansion.tokens.into()
}

/// A variable of the environment would not do: a compiler that the editor starts may inherit it.
fn is_in_editor() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_name().is_some_and(|name| name.to_string_lossy().contains("rust-analyzer"))
}

/// A macro's error can underline only one place, so notes say where the others are.
fn message(error: &Error) -> String {
    let mut message = error.message.clone();
    for (span, text) in &error.related {
        let (span, text) = (span.unwrap(), text.trim_start_matches('…'));
        let file =
            if span.file() == error.first.unwrap().file() { String::new() } else { format!("{}, ", span.file()) };
        message += &format!("\n  = note: {file}line {}, column {}: {text}", span.line(), span.column());
    }
    message
}

#[cfg(feature = "proc-macro-error2")]
fn report(&Error { first, last, .. }: &Error, message: String) -> proc_macro2::TokenStream {
    use proc_macro_error2::{Diagnostic, DiagnosticExt, Level, SpanRange};

    quote::ToTokens::into_token_stream(Diagnostic::spanned_range(SpanRange { first, last }, Level::Error, message))
}

#[cfg(not(feature = "proc-macro-error2"))]
fn report(&Error { first, last, .. }: &Error, message: String) -> proc_macro2::TokenStream {
    Error { first, last, message, related: Vec::new() }.to_compile_error()
}
