//! The user's code that the tokens depend on: state, guards, effects, and scanners that see the state.
//!
//! Each is a function beside the actions. `__Hooks` holds the state of one reading of the input, and hands the
//! functions to the runtime.

use crate::imports::code::{self as shared, Role};
use crate::scope::{Scope, local, number};
use crate::user_code::{self, Request};
use crate::written;
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;
use sentential_core::grammar::{Effect, Grammar, Production};
use sentential_core::ids::{Id, Place};
use sentential_core::lexer::Lexer;
use sentential_core::notation::Closure;
use std::collections::BTreeMap;
use std::ops::Range;

pub struct Hooks<'a> {
    scope: &'a Scope<'a>,
    grammar: &'a Grammar,
    /// By the place of its code, which the instances of a rule with parameters share.
    effects: BTreeMap<Place, EffectFunction>,
}

struct EffectFunction {
    name: Ident,
    /// Each `span!` and `text!`, with the index of the binding that it names.
    requests: Vec<(Request, Option<usize>)>,
    definition: TokenStream,
}

/// The tuple of all states.
pub fn state_type(scope: &Scope, grammar: &Grammar) -> TokenStream {
    let types = grammar.header.states.iter().map(|state| scope.surface.written_type(&state.ty));
    let types = types.map(|ty| written::complete(scope, &ty, &grammar.values, &[]));
    code!((#(#types,)*))
}

/// Statements that give each state which `is_visible` its name. `borrow` is `&` or `&mut`.
pub fn state_names(scope: &Scope, borrow: &TokenStream, is_visible: &dyn Fn(&str) -> bool) -> TokenStream {
    let states = scope.surface.header.states.iter().enumerate().filter(|(_, state)| is_visible(&state.name.text));
    let name = |(index, state): (usize, &sentential_core::notation::StateDecl)| {
        let (name, index) = (scope.places.tokens(state.name.place), number(index));
        code!(let #name = #borrow __state.#index; let _ = &#name;)
    };
    states.map(name).collect()
}

impl<'a> Hooks<'a> {
    /// `None` if the grammar has no such code.
    pub fn new(scope: &'a Scope, grammar: &'a Grammar) -> Option<Self> {
        let mut hooks = grammar.has_hooks().then(|| Hooks { scope, grammar, effects: BTreeMap::new() })?;
        for effect in grammar.productions.iter().filter_map(|production| production.effect.as_ref()) {
            if !hooks.effects.contains_key(&effect.code.place) {
                hooks.effects.insert(effect.code.place, hooks.effect_function(effect));
            }
        }
        Some(hooks)
    }

    fn effect_function(&self, effect: &Effect) -> EffectFunction {
        let (scope, mut requests, mut parameters) = (self.scope, Vec::new(), Vec::new());
        let block = shared::call(scope, &effect.code, Role::Effect, &[]).unwrap_or_else(|| scope.code(&effect.code));
        let block = user_code::replace_requests(block, &mut |request, named| {
            let binding = named.as_ref().map(|named| effect.bindings.iter().position(|(name, _)| named == name));
            if let (Some(named), Some(None)) = (&named, binding) {
                return user_code::no_such_binding(named);
            }
            let name = local(format!("__request_{}", requests.len()));
            let ty = if request == Request::Span { code!(__rt::Span) } else { scope.input_type() };
            requests.push((request, binding.flatten()));
            parameters.push(code!(#name: #ty));
            code!(#name)
        });
        let (name, state) = (local(format!("effect_{}", self.effects.len())), state_type(scope, self.grammar));
        let names = state_names(scope, &code!(&mut), &|_| true);
        // The value is dropped, so `names.insert(…)` needs no `;`.
        let definition =
            code!(#[inline] pub(super) fn #name(__state: &mut #state, #(#parameters),*) { #names let _ = #block; });
        EffectFunction { name, requests, definition }
    }

    /// The ranges of symbols whose spans the production's effect needs.
    pub fn ranges(&self, production: &Production) -> Vec<Range<usize>> {
        let Some(effect) = &production.effect else { return Vec::new() };
        let range = |&(_, binding): &(_, Option<usize>)| {
            binding.map_or(0..production.rhs.len(), |at| effect.bindings[at].1.clone())
        };
        self.effects[&effect.code.place].requests.iter().map(range).collect()
    }

    /// The statement that runs the production's effect, where `hooks` and `input` are in scope.
    pub fn run_effect(
        &self,
        production: &Production,
        span: &dyn Fn(Range<usize>) -> TokenStream,
    ) -> Option<TokenStream> {
        let EffectFunction { name, requests, .. } = &self.effects[&production.effect.as_ref()?.code.place];
        let values =
            requests.iter().zip(self.ranges(production)).map(|((request, _), range)| match (request, span(range)) {
                (Request::Span, span) => span,
                (Request::Text, span) => code!(&input[#span.range()]),
            });
        let names = &self.scope.generic_names;
        Some(code!(__Parser::#names::#name(&mut hooks.state.borrow_mut(), #(#values),*);))
    }

    /// New hooks, with each state at its first value. `arguments` must be in scope.
    pub fn fresh(&self) -> TokenStream {
        self.with_state(self.first_state())
    }

    /// An expression for the tuple of each state's first value.
    pub fn first_state(&self) -> TokenStream {
        let (names, (_, arguments)) = (&self.scope.generic_names, self.scope.arguments());
        let arguments = self.sees_arguments().then_some(arguments);
        code!(__Parser::#names::first_state(#arguments))
    }

    /// An expression for hooks that hold `state`.
    pub fn with_state(&self, state: TokenStream) -> TokenStream {
        let names = &self.scope.generic_names;
        code!(__Hooks::#names { state: __rt::RefCell::new(#state), input, marker: __rt::PhantomData })
    }

    /// Whether the first value of some state may use one of the header's arguments.
    pub fn sees_arguments(&self) -> bool {
        let mut names = self.scope.module.arguments.iter().map(|argument| argument.name.to_string());
        names.any(|name| self.grammar.header.states.iter().any(|state| state.value.text.contains(&name)))
    }

    /// The functions around the user's code.
    pub fn functions(&self, lexer: &Lexer) -> TokenStream {
        let (scope, state) = (self.scope, state_type(self.scope, self.grammar));
        let (input, names) = (scope.input_type(), state_names(scope, &code!(&), &|_| true));
        // A stream also asks about input that has not come.
        let rest =
            if scope.surface.header.bytes { code!([::core::primitive::u8]) } else { code!(::core::primitive::str) };
        let function = |name: Ident, Closure { parameters, block }: &Closure, result: TokenStream| {
            let values = &[code!(__text), code!(__rest)][..parameters.len()];
            let call = shared::call(scope, block, Role::Hook, values);
            let patterns = parameters.iter().map(|pattern| scope.code(pattern)).zip(values).filter(|_| call.is_none());
            let patterns = Vec::from_iter(patterns.map(|(pattern, value)| code!(let #pattern = #value;)));
            let block = user_code::as_if_returning(&call.unwrap_or_else(|| scope.code(block)));
            code! {
                #[inline]
                pub(super) fn #name(__state: &#state, __text: #input, __rest: &#rest) -> #result {
                    #names #(#patterns)* let __value: #result = #block; __value
                }
            }
        };
        let guards = lexer.guards().iter().enumerate();
        let guards = guards
            .map(|(index, guard)| function(local(format!("guard_{index}")), guard, code!(::core::primitive::bool)));
        let scanners = self.scanners(lexer).map(|(index, scanner)| {
            function(local(format!("scanner_{index}")), scanner, code!(__rt::Option<::core::primitive::usize>))
        });
        let effects = self.effects.values().map(|effect| &effect.definition);

        let (types, sees_arguments) = (scope.argument_types(), self.sees_arguments());
        let parameter = sees_arguments.then(|| code!(__arguments: &mut (#(#types,)*)));
        let arguments = sees_arguments.then(|| scope.argument_names(&|_| true));
        let values = self.grammar.header.states.iter().map(|state| {
            shared::call(scope, &state.value, Role::FirstValue, &[]).unwrap_or_else(|| scope.code(&state.value))
        });
        let Scope { generics, generic_names, where_clause, .. } = scope;
        code! {
            impl #generics super::__parser::__Parser #generic_names #where_clause {
                #[inline]
                pub(super) fn first_state(#parameter) -> #state { #arguments (#(#values,)*) }
                #(#guards)* #(#scanners)* #(#effects)*
            }
        }
    }

    fn scanners<'l>(&self, lexer: &'l Lexer) -> impl Iterator<Item = (usize, &'l Closure)> {
        lexer
            .scanners()
            .iter()
            .enumerate()
            .filter_map(|(index, scanner)| Some((index, scanner.with_state(&self.grammar.header)?)))
    }

    /// `__Hooks`.
    pub fn items(&self, lexer: &Lexer) -> TokenStream {
        let (scope @ Scope { generics, generic_names, where_clause, .. }, usize) =
            (self.scope, code!(::core::primitive::usize));
        let (state, input, marker) = (state_type(scope, self.grammar), scope.input_type(), scope.marker_type());
        let arm = |kind: &str, index: usize| {
            let (name, index) = (local(format!("{kind}_{index}")), number(index));
            code!(#index => __Parser::#generic_names::#name(&self.state.borrow(), &self.input[span.range()], &self.input[span.end..]),)
        };
        let guards = (0..lexer.guards().len()).map(|index| arm("guard", index));
        let scanners = self.scanners(lexer).map(|(index, _)| arm("scanner", index));
        let question = |kind: &str, variant: TokenStream, index: usize, answer: &dyn Fn(TokenStream) -> TokenStream| {
            let (name, index) = (local(format!("{kind}_{index}")), number(index));
            let answer = answer(
                code!(__Parser::#generic_names::#name(&self.state.borrow(), &self.input[span.range()], __rt::Source::of(part))),
            );
            code!(__rt::Hook::#variant(#index) => #answer,)
        };
        let sees_rest = |guard: &Closure| guard.parameters.get(1).is_some_and(|rest| rest.text != "_");
        let some_sees_rest = lexer.guards().iter().any(sees_rest);
        let looking = lexer.guards().iter().enumerate().filter(|(_, guard)| sees_rest(guard));
        let questions = looking
            .map(|(index, _)| question("guard", code!(Guard), index, &|holds| code!(__rt::Some(#holds as #usize))));
        let questions = questions
            .chain(self.scanners(lexer).map(|(index, _)| question("scanner", code!(Scanner), index, &|length| length)));
        let effects = self.grammar.productions.enumerate().filter_map(|(id, production)| {
            let span = |range: Range<usize>| {
                let [count, from, to] = [production.rhs.len(), range.start, range.end].map(number);
                code!(values.of(#count, #from, #to))
            };
            let (id, effect) = (number(id.index()), self.run_effect(production, &span)?);
            Some(code!(#id => { #effect }))
        });
        let blame = self.grammar.header.states.first().map_or(self.grammar.header.name.place, |state| state.ty.place);
        let field = quote_spanned!(scope.blame(blame)=> __rt::RefCell<#state>);
        code! {
            pub(super) struct __Hooks #generics #where_clause { state: #field, input: #input, marker: #marker }

            impl #generics __rt::Hooks for __Hooks #generic_names #where_clause {
                fn guard(&self, guard: #usize, span: __rt::Span) -> ::core::primitive::bool {
                    match guard { #(#guards)* _ => { let _ = span; false } }
                }

                fn scan(&self, item: #usize, span: __rt::Span) -> __rt::Option<#usize> {
                    match item { #(#scanners)* _ => { let _ = span; __rt::None } }
                }

                fn sees_rest(&self) -> ::core::primitive::bool { #some_sees_rest }

                fn ask(&self, item: __rt::Hook, span: __rt::Span, part: __rt::Piece<'_>) -> __rt::Option<#usize> {
                    match item { #(#questions)* _ => { let _ = (span, part); __rt::None } }
                }

                fn effect(&self, production: __rt::Production, values: &__rt::Spans) {
                    let (hooks, input) = (self, self.input);
                    match production.0 { #(#effects)* _ => { let _ = (&hooks.state, input, values); } }
                }
            }
        }
    }
}
