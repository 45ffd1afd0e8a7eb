//! The user's actions and conversions: one function each, shared by every driver.

use crate::hooks;
use crate::imports::code::{self as shared, Role};
use crate::scope::{Scope, local};
use crate::user_code::{self, Request};
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;
use sentential_core::grammar::value::{Action, Build, Type};
use sentential_core::grammar::{Grammar, Production};
use sentential_core::ids::{ActionId, Id, IdVec, TokenId};
use sentential_core::notation::rust::words;
use sentential_core::notation::{Binding, Matcher};
use std::collections::BTreeMap;

pub struct Actions {
    pub of_productions: IdVec<ActionId, Callable>,
    pub of_tokens: BTreeMap<TokenId, Callable>,
}

pub struct Callable {
    /// Each `span!` and `text!`, with the index of the binding that it names. They follow the other parameters.
    pub requests: Vec<(Request, Option<usize>)>,
    may_fail: bool,
    /// The state is its parameter after those.
    sees_state: bool,
    /// Whether it has `report!`. The list for that is its last parameter.
    reports: bool,
    name: Ident,
    /// A pattern and a type.
    parameters: Vec<(TokenStream, TokenStream)>,
    result: TokenStream,
    body: TokenStream,
    /// A function's types must have names, so this one is a closure, written where it is called.
    is_closure: bool,
    /// False for an imported action that the grammar does not reach.
    is_needed: bool,
}

struct Source<'a> {
    name: String,
    /// Statements that come before the block.
    prelude: TokenStream,
    block: TokenStream,
    bindings: Vec<&'a Binding>,
    parameters: Vec<(TokenStream, TokenStream)>,
    result: &'a Type,
    is_closure: bool,
}

impl Actions {
    pub fn new(scope: &Scope, grammar: &Grammar) -> Self {
        let of_productions =
            grammar.values.actions.enumerate().map(|(id, action)| of_action(scope, grammar, id, action));
        let of_tokens = grammar.used_tokens().filter_map(|token| Some((token, of_token(scope, grammar, token)?)));
        Actions { of_productions: of_productions.collect(), of_tokens: of_tokens.collect() }
    }

    /// An `impl` with a function for each action and conversion that is not a closure.
    pub fn functions(&self, scope: &Scope) -> TokenStream {
        let functions =
            self.of_productions.iter().chain(self.of_tokens.values()).filter(|it| it.is_needed && !it.is_closure);
        let (Scope { generics, generic_names, where_clause, .. }, functions) =
            (scope, functions.map(|each| each.function(scope)));
        code!(impl #generics super::__parser::__Parser #generic_names #where_clause { #(#functions)* })
    }

    /// Whether some action or conversion names a `state`.
    pub fn see_state(&self) -> bool {
        self.of_productions.iter().chain(self.of_tokens.values()).any(|it| it.is_needed && it.sees_state)
    }

    /// Whether the production needs to know where its symbols are.
    pub fn needs_spans(&self, build: &Build) -> bool {
        build.any(&|part| match part {
            Build::Action(id, _) => {
                self.of_productions[*id].has_errors() || !self.of_productions[*id].requests.is_empty()
            }
            other => matches!(other, Build::Text(_) | Build::Span(_)),
        })
    }
}

/// The pattern and the type of each binding, and the block.
pub fn as_written(scope: &Scope, grammar: &Grammar, action: &Action) -> (Vec<(TokenStream, TokenStream)>, TokenStream) {
    let ty = |ty: &Type| scope.ty(ty, &grammar.values, &[]);
    let parameters = action.parameters.iter().map(|(binding, of)| {
        let (mutable, name) = (
            binding.mutable.then(|| quote_spanned!(scope.places.range(binding.name.place).0=> mut)),
            scope.places.tokens(binding.name.place),
        );
        (code!(#mutable #name), ty(of))
    });
    let types = action.type_parameters.iter().map(|(name, of)| (name.as_str(), ty(of))).collect::<Vec<_>>();
    (parameters.collect(), user_code::substitute_in_block(shared::in_place(scope, &action.code), &types))
}

/// Statements that use the bindings which the effect names.
pub fn uses_in_effect(scope: &Scope, action: &Action) -> TokenStream {
    let named = action.effect.as_ref().map(|effect| words(scope.code(effect))).unwrap_or_default();
    let in_effect = action.parameters.iter().filter(|(binding, _)| named.contains(&binding.name.text));
    let in_effect = in_effect.map(|(binding, _)| scope.places.tokens(binding.name.place));
    code!(#(let _ = &#in_effect;)*)
}

fn of_action(scope: &Scope, grammar: &Grammar, id: ActionId, action: &Action) -> Callable {
    let (mut parameters, mut block) = as_written(scope, grammar, action);
    if let Some(call) = shared::call_action(scope, action) {
        block = call;
        for ((pattern, _), (binding, _)) in parameters.iter_mut().zip(&action.parameters) {
            *pattern = scope.places.tokens(binding.name.place);
        }
    }
    let source = Source {
        name: format!("action_{}", id.index()),
        prelude: uses_in_effect(scope, action),
        block,
        bindings: action.parameters.iter().map(|(binding, _)| binding).collect::<Vec<_>>(),
        parameters,
        result: &action.result,
        is_closure: user_code::is_closure(action),
    };
    let builds_it = |each: &Production| each.build.any(&|build| matches!(build, Build::Action(own, _) if *own == id));
    let is_needed = !scope.is_imported(action.code.place) || grammar.productions.iter().any(builds_it);
    Callable { is_needed, ..Callable::new(scope, grammar, source) }
}

/// Its parameter is the token's text, or the user's own token.
fn of_token(scope: &Scope, grammar: &Grammar, id: TokenId) -> Option<Callable> {
    let token = &grammar.tokens[id];
    let code = token.conversion.as_ref()?;
    let (prelude, block, ty) = match (&token.matcher, scope.external()) {
        (Some(Matcher::External(pattern)), Some(ty)) => {
            let (pattern, value) = (user_code::without_guard(scope.code(pattern)), scope.code(code));
            (code!(), code!({ match __token { #pattern => #value, _ => __rt::unreachable() } }), ty)
        }
        _ => {
            let (pattern, block) = user_code::split_closure(scope.code(code));
            match shared::call(scope, code, Role::Action, &[code!(__token)]) {
                Some(call) => (code!(), call, scope.input_type()),
                None => (code!(let #pattern = __token;), block, scope.input_type()),
            }
        }
    };
    let (name, parameters) = (format!("convert_{}", id.index()), vec![(code!(__token), ty)]);
    let source =
        Source { name, prelude, block, bindings: Vec::new(), parameters, result: &token.ty, is_closure: false };
    Some(Callable::new(scope, grammar, source))
}

impl Callable {
    fn new(scope: &Scope, grammar: &Grammar, source: Source) -> Self {
        let Source { name, prelude, block, bindings, mut parameters, result, is_closure } = source;
        let (mut requests, mut body) = (Vec::new(), TokenStream::new());
        let reported = local("__reported");
        let with_reports = user_code::replace_reports(block.clone(), &reported);
        let (reports, block) = (with_reports.is_some(), with_reports.unwrap_or(block));
        let block = user_code::replace_requests(block, &mut |request, named| {
            let binding = named.as_ref().map(|named| bindings.iter().position(|binding| *named == binding.name.text));
            if let (Some(named), Some(None)) = (&named, binding) {
                return user_code::no_such_binding(named);
            }
            // Asking for a binding's span is a use of it.
            body.extend(named.map(|named| code!(let _ = &#named;)));
            let name = local(format!("__request_{}", requests.len()));
            requests.push((request, binding.flatten()));
            parameters
                .push((code!(#name), if request == Request::Span { code!(__rt::Span) } else { scope.input_type() }));
            code!(#name)
        });
        let is_free = |name: &str| bindings.iter().all(|binding| binding.name.text != name);
        body.extend(scope.argument_names(&is_free));
        let code = if grammar.header.states.is_empty() { String::new() } else { block.to_string() };
        let state = hooks::state_names(scope, &code!(&), &|name| is_free(name) && code.contains(name));
        let sees_state = !state.is_empty();
        if sees_state {
            let ty = hooks::state_type(scope, grammar);
            parameters.push((code!(__state), code!(&#ty)));
            body.extend(state);
        }
        let (may_fail, result) = (user_code::may_fail(block.clone()), scope.ty(result, &grammar.values, &[]));
        let value = if may_fail { code!(__rt::Ok(__value)) } else { code!(__value) };
        let block = user_code::as_if_returning(&block);
        body.extend(code!(#prelude let __value: #result = #block; #value));
        let error = scope.action_error();
        let result = if may_fail { code!(__rt::Result<#result, #error>) } else { result };
        parameters.extend(reports.then(|| (code!(#reported), code!(&mut __rt::Vec<#error>))));
        Callable {
            requests,
            may_fail,
            sees_state,
            reports,
            name: local(name),
            parameters,
            result,
            body,
            is_closure,
            is_needed: true,
        }
    }

    /// Whether it needs the span that an error would have.
    pub fn has_errors(&self) -> bool {
        self.may_fail || self.reports
    }

    fn function(&self, scope: &Scope) -> TokenStream {
        let Callable { name, result, body, .. } = self;
        let types = scope.argument_types();
        let arguments = (!scope.module.arguments.is_empty()).then(|| code!(__arguments: &mut (#(#types,)*),));
        let parameters = self.parameters.iter().map(|(pattern, ty)| code!(#pattern: #ty));
        code!(#[inline] pub(super) fn #name(#arguments #(#parameters),*) -> #result { #body })
    }

    /// The value, or else a return from the enclosing function, with the error at `span` put in `failure`.
    pub fn call(
        &self,
        scope: &Scope,
        values: &[TokenStream],
        failure: &TokenStream,
        span: &dyn Fn() -> TokenStream,
    ) -> TokenStream {
        let Callable { name, result, body, .. } = self;
        let (_, arguments) = scope.arguments();
        let (patterns, types): (Vec<_>, Vec<_>) = self.parameters.iter().map(|(pattern, ty)| (pattern, ty)).unzip();
        let values = Vec::from_iter(
            values
                .iter()
                .cloned()
                .chain(self.sees_state.then(|| code!(&*hooks.state.borrow())))
                .chain(self.reports.then(|| code!(&mut reported))),
        );
        let mut call = match self.is_closure {
            true => {
                let closure = Scope::in_parser(code!(|(#(#patterns,)*): (#(#types,)*)| -> #result { #body }));
                let lent = (!arguments.is_empty()).then(|| code!(let __arguments = &mut *arguments;));
                code!(({ let __values = (#(#values,)*); #lent __rt::apply(__values, #closure) }))
            }
            false => code!(Self::#name(#arguments #(#values),*)),
        };
        let reason = scope.reason();
        if self.reports {
            let span = span();
            call = code!(({
                let mut reported = __rt::Vec::new();
                let result = #call;
                if !reported.is_empty() {
                    __rt::Failures::report(#failure, #span, reported, #reason)?;
                }
                result
            }));
        }
        if !self.may_fail {
            return call;
        }
        let span = span();
        code! {
            match #call {
                __rt::Ok(value) => value,
                __rt::Err(error) => return __rt::Failures::fail(#failure, #span, #reason(error)),
            }
        }
    }
}
