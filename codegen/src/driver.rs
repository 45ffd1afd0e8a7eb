//! The arguments of the runtime's table driver.

use crate::build::Builder;
use crate::scope::number;
use proc_macro2::{Literal, TokenStream};
use sentential_core::grammar::Grammar;
use sentential_core::machine::Machine;
use sentential_core::pack::{self, Dense};

/// A `Table` of the machine, which is `__HOT` if it `predicts`, and else `__COLD`.
pub fn table(grammar: &Grammar, machine: &Machine, predicts: bool, dense: &Dense) -> TokenStream {
    let (rule_columns, has_chains) = (Literal::byte_string(&dense.rule_columns), dense.has_chains);
    let (state_stride, column_stride) = dense.strides;
    let (tokens, dense) = (number(grammar.tokens.len()), Literal::byte_string(&dense.bytes));
    let (forks, effects) = (machine.has_forks(), grammar.first_effect().is_some());
    let dead_ends = !predicts && pack::has_dead_end_before_error(grammar, machine);
    let name = if predicts { code!(__HOT) } else { code!(__COLD) };
    code! {
        __rt::Table {
            grammar: &__GRAMMAR, machine: &#name, dense: #dense, tokens: #tokens, predicts: #predicts,
            strides: (#state_stride, #column_stride), rule_columns: #rule_columns, has_chains: #has_chains,
            forks: #forks, effects: #effects, dead_ends: #dead_ends,
        }
    }
}

/// The closure that reads a token of `input`.
pub fn lex(Builder { scope, grammar, .. }: &Builder) -> TokenStream {
    let inline = code!(#[cfg_attr(not(debug_assertions), inline(always))]);
    let lexeme = match scope.external() {
        Some(_) => code!(__rt::Lexer::lex(lexer, position, &mut { acceptable }.as_fn())),
        None if grammar.has_layout() => code! {
            __rt::LayoutLexer::lex_with(
                lexer,
                &__LAYOUT,
                position,
                acceptable,
                #inline |lexer, offset, acceptable| __lex(lexer, input, offset, acceptable),
            )
        },
        None => code!(__lex(lexer, input, position, acceptable)),
    };
    code!(#inline |lexer, position, acceptable| #lexeme)
}
