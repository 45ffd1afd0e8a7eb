//! The parts of `__lex` for contextual patterns and verbatim tokens.
//!
//! Where one of them is all that can start with the next byte, its own function scans it. Any choice is left to the tables.

use super::LexerCode;
use super::flow::{Exits, Writer};
use proc_macro2::{Ident, TokenStream};
use quote::format_ident;
use sentential_core::lexer::fast::{Apart, ByteSet};

fn function_name(apart: &Apart) -> Ident {
    format_ident!("__match_{}", apart.token.0)
}

/// Returns the token at `__start`, which is acceptable and can begin with `__byte`, unless that takes the tables.
fn attempt(apart: &Apart) -> Option<TokenStream> {
    let (token, is_verbatim, function) = (apart.token.0, apart.is_verbatim, function_name(apart));
    apart.automaton.as_ref().map(|_| {
        code! {
            if !__lexer.has_rival(__rt::Token(#token), __start, #is_verbatim, &mut __acceptable.as_fn()) {
                if let ::core::option::Option::Some(__end) = #function(__lexer, __input, __start) {
                    return __rt::Lexeme { token: __rt::Token(#token), span: __rt::Span::new(__start, __end), next: __end };
                }
            }
        }
    })
}

impl LexerCode {
    pub(super) fn functions_apart(&self, writer: &mut Writer) -> TokenStream {
        let function = |apart: &Apart| {
            let (root, _) = apart.automaton.as_ref()?.flow(apart.first_bytes);
            let states = writer.root(&root, &Exits::End { first_bytes: apart.first_bytes });
            let result = code!(::core::option::Option<::core::primitive::usize>);
            let head = self.function(false, &function_name(apart), code!(__start: ::core::primitive::usize), result);
            Some(code! {
                #head {
                    let (__bytes, mut __i) = (__rt::Source::bytes(__input), __start);
                    let __byte = __rt::byte_at(__bytes, __i);
                    '__slow: { if true { #states } }
                    ::core::option::Option::None
                }
            })
        };
        self.plan.apart.iter().filter_map(function).collect()
    }

    /// Returns the lexeme at `__from` if a verbatim token is acceptable.
    pub(super) fn verbatim(&self, writer: &mut Writer) -> TokenStream {
        let case = |apart: &Apart| {
            let (token, starts, attempt) = (apart.token.0, writer.test(apart.first_bytes), attempt(apart));
            // At 0 there may be a byte-order mark.
            code! {
                if __acceptable.has(__rt::Token(#token)) {
                    let (__start, __byte) = (__from, __rt::byte_at(__bytes, __from));
                    if __start != 0 && #starts { #attempt }
                    return __lexer.lex_knowing(__start, true, &mut __acceptable.as_fn()).in_registers();
                }
            }
        };
        let cases: TokenStream = self.plan.apart.iter().filter(|apart| apart.is_verbatim).map(case).collect();
        if cases.is_empty() { cases } else { code!(if __acceptable.has(__rt::Token::ANY_VERBATIM) { #cases }) }
    }

    /// Returns the lexeme at `__start` if an acceptable contextual pattern can begin with `__byte`.
    pub(super) fn contextual(&self, writer: &mut Writer) -> Option<TokenStream> {
        let patterns = || self.plan.apart.iter().filter(|apart| !apart.is_verbatim);
        let any = Some(patterns().map(|apart| apart.first_bytes).collect::<ByteSet>()).filter(|any| !any.is_empty())?;
        let any = writer.test(any);
        let cases = patterns().map(|apart| {
            let (token, starts, attempt) = (apart.token.0, writer.test(apart.first_bytes), attempt(apart));
            code! {
                if #starts && __acceptable.has(__rt::Token(#token)) {
                    if __start != 0 { #attempt }
                    return __lexer.lex_knowing(__start, false, &mut __acceptable.as_fn()).in_registers();
                }
            }
        });
        Some(code!(if #any { #(#cases)* }))
    }
}
