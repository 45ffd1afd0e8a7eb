//! The calls that may recurse. Each checks the depth and the stack; if either is used up, a table parses the rule.

use super::Functions;
use super::decisions::Path;
use crate::build::new_lexer;
use crate::scope::local;
use proc_macro2::{Ident, TokenStream};
use sentential_core::descent::{Edge, Goal};
use sentential_core::ids::StateId;
use sentential_core::machine::Machine;
use sentential_core::set::TokenSet;

impl Functions<'_> {
    /// The table that takes over, if the grammar recurses at all.
    pub fn fallback(&self) -> Option<&Machine> {
        (!self.calls.guarded_goals.is_empty()).then_some(&self.descent.fallback.machine)
    }

    fn goal_name(&self, prefix: &str, goal: Goal) -> Ident {
        local(format!("{prefix}_{}_{}", goal.context, self.names[&goal.rule]))
    }

    /// The alternatives that are copied in front of the guard, so that a leaf costs no call.
    fn leaves(&self, goal: Goal) -> Vec<(TokenSet, Edge)> {
        let is_tuned = self.grammar.header.algorithm.is_automatic();
        if is_tuned { self.calls.leaves(self.grammar, self.plan, goal.rule) } else { Vec::new() }
    }

    /// A call of `goal` that first checks the depth and the stack.
    pub(super) fn guarded_call(&self, goal: Goal) -> TokenStream {
        let name = self.goal_name(if self.leaves(goal).is_empty() { "nested" } else { "leaf_or_nested" }, goal);
        let (_, arguments) = self.parameters();
        code!(self.#name(#arguments at))
    }

    /// The functions behind guarded calls, with those that hand over to the table.
    pub(super) fn guard_functions(&self) -> TokenStream {
        let mut functions = self.fallback().map(|_| self.resume()).unwrap_or_default();
        let (_, arguments) = self.parameters();
        for (&goal, &StateId(start)) in &self.descent.fallback.resumes {
            let (nested, signature) = (self.goal_name("nested", goal), self.signature(goal.rule, &code!()));
            let (resume, call, result) =
                (self.goal_name("resume", goal), self.call(goal, &code!(self)), self.stacks.result(goal.rule));
            functions.extend(code! {
                #[inline(never)]
                fn #nested #signature {
                    match self.guard.enter(nested) {
                        __rt::Some(nested) => #call,
                        __rt::None => self.#resume(#arguments at),
                    }
                }

                #[cold]
                #[inline(never)]
                fn #resume #signature {
                    let results = self.resume(#arguments __rt::State(#start), &mut at)?;
                    (self.previous_end, ..) = results;
                    __rt::Some((__rt::Some(results).and_then(#result)?, at))
                }
            });
            let leaves = self.leaves(goal);
            if !leaves.is_empty() {
                let (name, start, mut path) =
                    (self.goal_name("leaf_or_nested", goal), self.plan.rules[&goal.rule].start, Path::plain(true));
                let marks = self.marks(start, 0, &mut path);
                let arms = self.arms(start, &leaves, &path);
                functions.extend(code! {
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    fn #name #signature {
                        #marks
                        let value = match at.key { #arms _ => return self.#nested(#arguments at) };
                        __rt::Some((value, at))
                    }
                });
            }
        }
        functions
    }

    fn resume(&self) -> TokenStream {
        let ((parameters, _), (_, arguments), result_type) =
            (self.parameters(), self.stacks.parameters(), self.stacks.result_type());
        let new_lexer = new_lexer(self.builder);
        let (position, lexer, peek) = match self.lexer {
            Some(_) => (code!(__rt::Cursor::at(at.start)), code!(&mut self.lexer), self.peek(&code!(position.offset))),
            None => (code!(self.next.position), code!(&mut *lexer), self.peek(&code!(position))),
        };
        code! {
            #[cold]
            fn resume(&mut self, #parameters start: __rt::State, at: &mut __rt::At) -> #result_type {
                let (failure, mut position) = (&mut self.failure, #position);
                self.guard.may_resume(at.start, &mut #new_lexer, failure)?;
                let mut reader: &mut dyn __rt::Lexer = #lexer;
                let driver = __rt::TableDriver::new(&__TABLE, start, &mut position, &mut reader, |reader, position, acceptable| __rt::Lexer::lex(*reader, position, &mut { acceptable }.as_fn()), || true);
                let results = Self::run(driver, self.previous_end, #arguments)?;
                *at = #peek;
                __rt::Some(results)
            }
        }
    }
}
