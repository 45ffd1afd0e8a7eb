//! The function of a rule. Left recursion and recursion at the very end are both loops.

use super::Functions;
use super::decisions::Path;
use crate::build::value_of;
use crate::scope::{local, number};
use proc_macro2::TokenStream;
use sentential_core::descent::{Again, Context, Edge, Goal, NodeId, RulePlan};
use sentential_core::grammar::value::Build;
use sentential_core::ids::RuleId;
use sentential_core::set::TokenSet;
use std::cell::RefCell;

/// Up to this many contexts, a rule's function is compiled once for each.
const MAX_SPECIALISED_CONTEXTS: usize = 6;

/// How a function learns which operators it must leave to its caller.
#[derive(Clone, Copy, PartialEq)]
enum Passing {
    NotAtAll,
    AsConstant,
    AsArgument,
}

impl Functions<'_> {
    fn passing(&self, rule: RuleId) -> Passing {
        match self.plan.rules[&rule].contexts.len() {
            1 => Passing::NotAtAll,
            ..=MAX_SPECIALISED_CONTEXTS => Passing::AsConstant,
            _ => Passing::AsArgument,
        }
    }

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
        let context =
            (passing == Passing::AsArgument).then(|| code!(context: ::core::primitive::u32,)).unwrap_or_default();
        let is_inlined = self.calls.inlined.contains(rule) && passing != Passing::AsArgument;
        let inline = is_inlined.then(|| code!(#[cfg_attr(not(debug_assertions), inline(always))]));
        let (name, signature) = (self.name("parse", rule), self.signature(rule, &context));
        let body =
            own.again.map_or_else(|| self.with_tail_loop(own.start), |again| self.with_left_loop(own, again, passing));
        let productions = self.grammar.productions_of(rule).map(|(_, production)| self.grammar.names(&production.rhs));
        let doc = format!(" {} ::= {}", self.grammar.rules[rule].name, productions.collect::<Vec<_>>().join(" | "));
        code! {
            #[doc = #doc]
            #inline
            fn #name #generics #signature {
                let input = self.input;
                let value = { #body };
                __rt::Some((value, at))
            }
        }
    }

    fn with_left_loop(&self, own: &RulePlan, again: Again, passing: Passing) -> TokenStream {
        let (first, mut path, left) = (self.tree(own.start, &Path::plain(true)), Path::plain(true), value_of(0));
        let (outer_marks, marks) = (self.marks(again.node, 0, &mut path), self.marks(again.node, 1, &mut path));
        let context = if passing == Passing::AsConstant { code!(__CONTEXT) } else { code!(context) };
        let is_closed =
            |context: &Context, tokens: &TokenSet| tokens.difference(&context.stop).is_subset(&context.reject);
        let branches = &self.plan.nodes[again.node].branches;
        let arms = branches.iter().map(|(tokens, edge)| {
            let closed = own.contexts.iter().enumerate().filter(|(_, each)| is_closed(each, tokens));
            let closed: Vec<_> = closed.map(|(index, _)| number(index)).collect();
            let mut test = code!(::core::matches!(#context, #(#closed)|*));
            if passing == Passing::AsConstant {
                test = code!(const { #test });
            }
            self.arm(
                again.node,
                tokens,
                *edge,
                &path,
                (!closed.is_empty()).then(|| code!(if #test { break; })).unwrap_or_default(),
            )
        });
        // What the arms leave: `nonassoc`, and branches whose tokens have different levels.
        let mut exceptions = Vec::new();
        for (index, each) in own.contexts.iter().enumerate() {
            let open = branches.iter().filter(|(tokens, _)| !is_closed(each, tokens));
            let stop: TokenSet =
                open.flat_map(|(tokens, _)| tokens.iter()).filter(|&token| each.stop.contains(token)).collect();
            for (tokens, action) in [(&each.reject, code!(return __rt::None)), (&stop, code!(break))] {
                let index = number(index);
                exceptions.extend(
                    (!tokens.is_empty())
                        .then(|| self.pattern(tokens))
                        .map(|pattern| code!((#index, #pattern) => #action,)),
                );
            }
        }
        let exceptions = (!exceptions.is_empty()).then(|| code!(match (#context, at.key) { #(#exceptions)* _ => {} }));
        code! {
            #outer_marks
            let mut #left = { #first };
            loop {
                #marks
                #exceptions
                #left = match at.key { #(#arms)* _ => break };
            }
            #left
        }
    }

    /// A call at the very end saves what has been matched and goes round. The productions are finished afterwards.
    fn with_tail_loop(&self, start: NodeId) -> TokenStream {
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
        let tree = self.tree(start, &Path { special: &go_round, ..Path::plain(true) });
        let (variants, arms): (Vec<_>, Vec<_>) = frames.into_inner().into_iter().unzip();
        if variants.is_empty() {
            return if loops.get() { code!(loop { break ({ #tree }); }) } else { tree };
        }
        let types: Vec<_> = variants.iter().map(|variant| local(format!("__{variant}"))).collect();
        code! {
            enum __Open<#(#types),*> { #(#variants(#types)),* }
            let mut open = __rt::Vec::new();
            let mut value = loop { break ({ #tree }); };
            while let __rt::Some(frame) = open.pop() {
                value = match frame { #(#arms)* };
            }
            value
        }
    }
}
