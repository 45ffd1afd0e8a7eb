//! The user's actions and conversions: one function each, shared by every driver.

use crate::scope::{Scope, local, number};
use crate::user_code::{self, Request};
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;
use sentential_core::grammar::Grammar;
use sentential_core::grammar::value::{Action, Build, Type};
use sentential_core::ids::{ActionId, Id, IdVec, TokenId};
use sentential_core::notation::{Binding, Code, Matcher};
use std::collections::BTreeMap;

pub struct Actions {
    pub of_productions: IdVec<ActionId, Callable>,
    pub of_tokens: BTreeMap<TokenId, Callable>,
}

pub struct Callable {
    /// Each `span!` and `text!`, with the index of the binding that it names. They follow the other parameters.
    pub requests: Vec<(Request, Option<usize>)>,
    pub may_fail: bool,
    name: Ident,
    /// A pattern and a type.
    parameters: Vec<(TokenStream, TokenStream)>,
    result: TokenStream,
    body: TokenStream,
    /// A function's types must have names, so this one is a closure, written where it is called.
    is_closure: bool,
}

struct Source<'a> {
    name: String,
    code: &'a Code,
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

    pub fn functions(&self, scope: &Scope) -> TokenStream {
        let functions =
            self.of_productions.iter().chain(self.of_tokens.values()).filter(|callable| !callable.is_closure);
        functions.map(|callable| callable.function(scope)).collect()
    }

    /// Whether the production needs to know where its symbols are.
    pub fn needs_spans(&self, build: &Build) -> bool {
        build.any(&|part| match part {
            Build::Action(id, _) => self.of_productions[*id].may_fail || !self.of_productions[*id].requests.is_empty(),
            other => matches!(other, Build::Text(_) | Build::Span(_)),
        })
    }
}

fn of_action(scope: &Scope, grammar: &Grammar, id: ActionId, action: &Action) -> Callable {
    let ty = |ty: &Type| scope.ty(ty, &grammar.values, &[]);
    let parameters = action.parameters.iter().map(|(binding, of)| {
        let (mutable, name) = (
            binding.mutable.then(|| quote_spanned!(scope.places.range(binding.name.place).0=> mut)),
            scope.places.tokens(binding.name.place),
        );
        (code!(#mutable #name), ty(of))
    });
    let types = action.type_parameters.iter().map(|(name, of)| (name.as_str(), ty(of))).collect::<Vec<_>>();
    let source = Source {
        name: format!("action_{}", id.index()),
        code: &action.code,
        block: user_code::substitute(scope.code(&action.code), &types),
        bindings: action.parameters.iter().map(|(binding, _)| binding).collect::<Vec<_>>(),
        parameters: parameters.collect::<Vec<_>>(),
        result: &action.result,
        is_closure: action.result.is_inferred() || action.parameters.iter().any(|(_, ty)| ty.is_inferred()),
    };
    Callable::new(scope, grammar, source)
}

/// Its parameter is the token's text, or the user's own token.
fn of_token(scope: &Scope, grammar: &Grammar, id: TokenId) -> Option<Callable> {
    let token = &grammar.tokens[id];
    let code = token.conversion.as_ref()?;
    let (block, ty) = match (&token.matcher, scope.external()) {
        (Some(Matcher::External(pattern)), Some(ty)) => {
            let (pattern, value) = (user_code::without_guard(scope.code(pattern)), scope.code(code));
            (
                code!(match token { #pattern => #value, _ => ::core::unreachable!("the token has matched this pattern") }),
                ty,
            )
        }
        _ => {
            let (pattern, block) = user_code::split_closure(scope.code(code));
            (code!({ let #pattern = token; #block }), scope.input_type())
        }
    };
    let (name, parameters) = (format!("convert_{}", id.index()), vec![(code!(token), ty)]);
    let source = Source { name, code, block, bindings: Vec::new(), parameters, result: &token.ty, is_closure: false };
    Some(Callable::new(scope, grammar, source))
}

impl Callable {
    fn new(scope: &Scope, grammar: &Grammar, source: Source) -> Self {
        let Source { name, code, mut block, bindings, mut parameters, result, is_closure } = source;
        let (mut requests, mut body) = (Vec::new(), TokenStream::new());
        if code.text.contains('!') || code.text.contains('$') {
            block = user_code::replace_requests(block, &mut |request, named| {
                let binding =
                    named.as_ref().map(|named| bindings.iter().position(|binding| *named == binding.name.text));
                if let (Some(named), Some(None)) = (&named, binding) {
                    let message = format!("this alternative has no binding named `{named}`");
                    let error = quote_spanned!(named.span()=> ::core::compile_error!(#message));
                    return quote_spanned!(named.span()=> (#error));
                }
                // Asking for a binding's span is a use of it.
                body.extend(named.map(|named| code!(let _ = &#named;)));
                let name = local(format!("request_{}", requests.len()));
                requests.push((request, binding.flatten()));
                parameters.push((
                    code!(#name),
                    if request == Request::Span { code!(__rt::Span) } else { scope.input_type() },
                ));
                code!(#name)
            });
        }
        for (index, argument) in scope.module.arguments.iter().enumerate() {
            let (name, index) = (&argument.name, number(index));
            if bindings.iter().all(|binding| *name != binding.name.text) {
                let value = match user_code::is_mutable_reference(&argument.ty) {
                    true => code!(&mut *arguments.#index),
                    false => code!(__rt::Argument(&mut arguments.#index).get()),
                };
                body.extend(code!(#[allow(unused_variables, unused_mut)] let mut #name = #value;));
            }
        }
        let (may_fail, result) = (user_code::may_fail(block.clone()), scope.ty(result, &grammar.values, &[]));
        let value = if may_fail { code!(__rt::Ok(value)) } else { code!(value) };
        body.extend(code!(let value: #result = #block; #value));
        let error = scope.action_error();
        let result = if may_fail { code!(__rt::Result<#result, #error>) } else { result };
        Callable { requests, may_fail, name: local(name), parameters, result, body, is_closure }
    }

    fn function(&self, scope: &Scope) -> TokenStream {
        let Callable { name, result, body, .. } = self;
        let (arguments, _) = scope.arguments();
        let parameters = self.parameters.iter().map(|(pattern, ty)| code!(#pattern: #ty));
        code!(#[inline] fn #name(#arguments #(#parameters),*) -> #result { #body })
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
        let call = match self.is_closure {
            true => code!(__rt::apply((#(#values,)*), |(#(#patterns,)*): (#(#types,)*)| -> #result { #body })),
            false => code!(Self::#name(#arguments #(#values),*)),
        };
        if !self.may_fail {
            return call;
        }
        let (span, fail) =
            (span(), if scope.module.error_type.is_some() { code!(fail) } else { code!(fail_with_message) });
        code! {
            match #call {
                __rt::Ok(value) => value,
                __rt::Err(error) => return __rt::#fail(#failure, __rt::Source::bytes(input), #span, error),
            }
        }
    }
}
