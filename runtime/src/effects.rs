//! The token that ends an alternative with an effect.
//!
//! The parser needs that token to know that the alternative has ended, but its guard must see the effect. So the token
//! is read twice: once to choose the reduction, and again after the effect. With
//!
//! ```text
//! Start ::= Let TYPE ;
//! Let   ::= "let" name:NAME "!"? @{ types.insert(text!(name)) } ;
//! ```
//!
//! the last word of `let a a` is at first a `NAME`, which cannot come there. Then a token *stands in* for it that can,
//! and that it might become: `TYPE`. That ends `Let`, and the word is read again.

use crate::probe::{Branch, Probe};
use crate::tables::{Production, State, Step};
use crate::token::{Lexer, Token};

impl Probe {
    /// For a token at `start` that is not acceptable, and that the lexer asked a guard or a scanner about.
    #[cold]
    pub(crate) fn stand_in(&mut self, stack: &[State], lexer: &mut dyn Lexer, start: usize) -> Option<Token> {
        lexer.might_be(start, &mut |token| self.first_effect(stack, token).is_some()).or_else(|| {
            // An effect that comes before every token can also change where the next one starts.
            let mut all = self.grammar.tokens();
            let first = all.find(|&token| self.accepts(stack, token))?;
            let effect = Some(self.first_effect(stack, first)?);
            all.all(|token| !self.accepts(stack, token) || self.first_effect(stack, token) == effect).then_some(first)
        })
    }

    /// If `token` is acceptable, the first production with an effect that is reduced before it, and before any fork.
    fn first_effect(&mut self, stack: &[State], token: Token) -> Option<Production> {
        let (grammar, machine, mut branch) = (self.grammar, self.machine, Branch::of(stack));
        self.accepts(stack, token).then_some(())?;
        loop {
            match machine.step(branch.state(stack), token) {
                Step::Reduce(production) if grammar.has_effect(production) => return Some(production),
                Step::Reduce(production) => {
                    _ = branch.reduce(machine, stack, grammar.len(production), grammar.lhs(production))
                }
                Step::Leave(rule) => _ = branch.reduce(machine, stack, 2, rule),
                Step::Enter(state) => branch.top.push(state),
                _ => return None,
            }
        }
    }
}
