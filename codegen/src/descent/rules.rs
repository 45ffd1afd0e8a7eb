//! The function of a rule. Recursion at its very end is a loop.

use super::Functions;
use super::decisions::Path;
use crate::build::value_of;
use crate::scope::{local, number};
use proc_macro2::TokenStream;
use sentential_core::descent::{Edge, Goal, PlanNodeId};
use sentential_core::grammar::value::Build;
use sentential_core::ids::RuleId;
use std::cell::RefCell;

/// How a function learns which operators it must leave to its caller.
#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    NotAtAll,
    AsConstant,
    AsArgument,
}

impl Functions<'_> {
    fn passing(&self, rule: RuleId) -> Passing {
        match self.plan.rules[&rule].contexts.len() {
            1 => Passing::NotAtAll,
            _ if self.calls.specialised.contains(rule) => Passing::AsConstant,
            _ => Passing::AsArgument,
        }
    }

    /// A call of the function of `goal` on `parser`, which passes the context as that takes it.
    pub(super) fn call(&self, goal: Goal, parser: &TokenStream) -> TokenStream {
        let (name, context, (_, arguments)) = (self.name("parse", goal.rule), number(goal.context), self.parameters());
        match self.passing(goal.rule) {
            Passing::NotAtAll => code!(#parser.#name(#arguments at)),
            Passing::AsConstant => code!(#parser.#name::<#context>(#arguments at)),
            Passing::AsArgument => code!(#parser.#name(#arguments #context, at)),
        }
    }

    pub(super) fn rule_function(&self, rule: RuleId) -> TokenStream {
        let (own, passing) = (&self.plan.rules[&rule], self.passing(rule));
        let generics = (passing == Passing::AsConstant).then(|| code!(<const __CONTEXT: ::core::primitive::u32>));
        let context = if passing == Passing::AsArgument { code!(context: ::core::primitive::u32,) } else { code!() };
        let is_inlined = self.calls.inlined.contains(rule) && passing != Passing::AsArgument;
        let inline = is_inlined.then(|| code!(#[cfg_attr(not(debug_assertions), inline(always))]));
        let (name, signature) = (self.name("parse", rule), self.signature(rule, &context));
        let body =
            own.again.map_or_else(|| self.with_tail_loop(own.start), |again| self.with_left_loop(own, again, passing));
        let body = self.block(body);
        let productions = self.grammar.productions_of(rule).map(|(_, production)| self.grammar.names(&production.rhs));
        let doc = format!(" {} ::= {}", self.grammar.rules[rule].name, productions.collect::<Vec<_>>().join(" | "));
        code! {
            #[doc = #doc]
            #inline
            fn #name #generics #signature {
                let value = #body;
                __rt::Some((value, at))
            }
        }
    }

    /// A call at the very end saves what has been matched and goes round. The productions are finished afterwards.
    fn with_tail_loop(&self, start: PlanNodeId) -> TokenStream {
        let (frames, loops) = (RefCell::new(Vec::new()), std::cell::Cell::new(false));
        let go_round = |_, edge: Edge, path: &Path| {
            let after = edge.next().filter(|&after| self.calls.tails.contains(after))?;
            let node = &self.plan.nodes[after];
            loops.set(true);
            let build = &self.grammar.productions[node.productions[0]].build;
            if *build == Build::Nothing || *build == Build::Symbol(node.matched - 1) {
                return Some(code!(continue));
            }
            let (variant, live) = (local(format!("Tail{}", frames.borrow().len())), &path.live);
            let (last, finish) = (value_of(node.matched - 1), self.tree(after, &Path::plain(true)));
            frames
                .borrow_mut()
                .push((variant.clone(), code!(__Open::#variant((#(#live,)*)) => { let #last = value; #finish })));
            Some(code!(open.push(__Open::#variant((#(#live,)*))); continue))
        };
        let tree = self.block(self.tree(start, &Path { special: &go_round, ..Path::plain(true) }));
        let (variants, arms): (Vec<_>, Vec<_>) = frames.into_inner().into_iter().unzip();
        if variants.is_empty() {
            return if loops.get() { code!(loop { break (#tree); }) } else { tree };
        }
        let types = variants.iter().map(|variant| local(format!("__{variant}"))).collect::<Vec<_>>();
        code! {
            enum __Open<#(#types),*> { #(#variants(#types)),* }
            let mut open = __rt::Vec::new();
            let mut value = loop { break (#tree); };
            while let __rt::Some(frame) = open.pop() {
                value = match frame { #(#arms)* };
            }
            value
        }
    }
}
