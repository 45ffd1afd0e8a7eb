//! Loops that skip eight bytes at a time.
//!
//! Each test leaves its answer for a byte in that byte's top bit. A carry or a borrow can spoil the bytes above, but
//! comes only from a byte that ends the run, so the first such byte is always found.

use proc_macro2::{Literal, TokenStream};
use sentential_core::lexer::fast::Span;

fn splat(byte: u8) -> Literal {
    Literal::u64_suffixed(u64::from_ne_bytes([byte; 8]))
}

/// `word`, changed so that the span is a plain range.
fn aligned(word: TokenStream, span: &Span) -> TokenStream {
    let (set, flip) = (splat(span.set), splat(span.flip));
    let word = if span.set == 0 { word } else { code!((#word | #set)) };
    if span.flip == 0 { word } else { code!((#word ^ #flip)) }
}

/// The top bit is set for the ASCII bytes outside the span.
fn outside(word: TokenStream, span: &Span) -> TokenStream {
    let (word, past_last) = (aligned(word, span), splat(0x7F - span.last));
    let from_first = splat(0x80 - span.first);
    let above = code!(#word.wrapping_add(#past_last));
    if span.first == 0 { above } else { code!((#above | !#word.wrapping_add(#from_first))) }
}

fn skip_run(stop: u8, stops: TokenStream) -> TokenStream {
    let top = splat(0x80);
    code!(__i = __rt::skip_run(__bytes, __i, #stop, |__word| (#stops) & #top);)
}

/// A statement that moves `__i` past the bytes that are in one of `spans`.
pub fn within(spans: &[Span]) -> TokenStream {
    let outside = spans.iter().map(|span| outside(code!(__word), span));
    skip_run(0x80, code!((#(#outside)&*) | __word))
}

/// A statement that moves `__i` to the first byte that is in one of `spans`.
pub fn until(spans: &[Span], ascii_only: bool, stop: u8) -> TokenStream {
    let inside = spans.iter().map(|span| {
        if span.first == 0 {
            let (word, length) = (aligned(code!(__word), span), splat(span.last + 1));
            code!(#word.wrapping_sub(#length))
        } else {
            // A byte beyond ASCII may be part of the run, and must not carry.
            let low = splat(0x7F);
            let outside = outside(code!((__word & #low)), span);
            code!(!#outside)
        }
    });
    skip_run(stop, if ascii_only { code!(#(#inside |)* __word) } else { code!((#(#inside)|*) & !__word) })
}
