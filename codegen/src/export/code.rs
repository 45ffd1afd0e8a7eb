//! A function for each block of an exported grammar. `imports::code` calls them.

use super::groups::Actions;
use crate::imports::code::{Role, Signature, action_name, block_of, request_name};
use crate::imports::{Exporter, groups};
use crate::scope::{Scope, local};
use crate::user_code::{self, Request};
use crate::{actions, written};
use proc_macro2::TokenStream;
use sentential_core::grammar::Grammar;
use sentential_core::notation::{Closure, Code};
use std::collections::{BTreeMap, BTreeSet};

pub fn functions(scope: &Scope, grammar: &Grammar, offers: &mut BTreeSet<String>) -> TokenStream {
    let (surface, values, input) = (scope.surface, &grammar.values, scope.input_type());
    let own = |code: &Code| Exporter::of(scope, code.place).filter(|exporter| exporter.part.is_none());
    let written = |ty: &Code| written::complete(scope, &surface.written_type(ty), values, &[]);
    let mut items = TokenStream::new();
    let mut with_groups = BTreeMap::<_, (_, Actions)>::new();
    for action in values.actions.iter() {
        let Some(exporter) = own(&action.code) else { continue };
        let (name, (parameters, block)) = (action_name(exporter, action), actions::as_written(scope, grammar, action));
        let bound = action.parameters.iter().map(|(binding, _)| scope.places.tokens(binding.name.place));
        let mut definition = Definition::new(Role::Action, parameters, scope.ty(&action.result, values, &[]));
        (definition.bound, definition.prelude) = (bound.collect(), actions::uses_in_effect(scope, action));
        let function = definition.complete(scope, exporter, (&action.code, block), &written);
        if !user_code::is_closure(action) {
            let is_new = action.instance.is_none() || offers.insert(name.clone());
            items.extend(is_new.then(|| function.item(scope, &name)));
        } else if let Some(alternative) = groups::alternative_of(surface, action.code.place) {
            let (_, all) = with_groups.entry(alternative).or_insert_with(|| (exporter, Default::default()));
            let mut types = Vec::from_iter(action.parameters.iter().map(|(_, ty)| all.ty(scope, ty, values)));
            types.extend(function.parameters[types.len()..].iter().map(|(_, ty)| ty.clone()));
            let result = function.returned(scope, &all.ty(scope, &action.result, values));
            all.add(&local(name), code!(fn(#(#types),*) -> #result), function.closure(scope));
        }
    }
    items.extend(with_groups.into_iter().map(|(alternative, (exporter, all))| all.items(scope, exporter, alternative)));
    let mut define = |code: &Code, definition: Definition| {
        let Some(exporter) = own(code) else { return };
        let (name, block) = (exporter.name("__code", code.place), block_of(scope, code, definition.role));
        items.extend(definition.complete(scope, exporter, (code, block), &written).item(scope, &name));
    };
    let length = code!(__rt::Option<::core::primitive::usize>);
    let hook = |Closure { parameters, .. }: &Closure, result: &TokenStream| {
        let parameters = parameters.iter().map(|pattern| (scope.code(pattern), input.clone()));
        Definition::new(Role::Hook, parameters.collect(), result.clone())
    };
    let text = if surface.header.bytes { code!([::core::primitive::u8]) } else { code!(::core::primitive::str) };
    let mut scanners = TokenStream::new();
    let (tokens, skips) = (surface.tokens.iter(), surface.skips.iter());
    let mut places = BTreeSet::new();
    for (guard, scanner) in tokens.map(|it| (&it.guard, &it.scanner)).chain(skips.map(|it| (&it.guard, &it.scanner))) {
        guard.iter().for_each(|guard| define(&guard.block, hook(guard, &code!(::core::primitive::bool))));
        // A token with the pattern of another has its scanner too.
        let Some(scanner) = scanner.as_ref().filter(|it| places.insert(it.code.place)) else { continue };
        if let Some(closure) = scanner.with_state(&surface.header) {
            define(&closure.block, hook(closure, &length));
        } else if let Some(exporter) = own(&scanner.code) {
            let (name, function) = (local(exporter.name("__SCANNER", scanner.code.place)), scope.code(&scanner.code));
            scanners.extend(code!(pub const #name: fn(&#text, &#text) -> #length = #function;));
        }
    }
    for token in &surface.tokens {
        let (Some(conversion), Some(ty)) = (&token.conversion, &token.ty) else { continue };
        let (pattern, _) = user_code::split_closure(scope.code(conversion));
        let mut definition = Definition::new(Role::Action, vec![(code!(__token), input.clone())], written(ty));
        definition.prelude = code!(let #pattern = __token;);
        define(conversion, definition);
    }
    let effects = surface.rules.iter().flat_map(|rule| rule.all_alternatives()).flat_map(|it| &it.effect);
    for effect in effects.filter(|effect| places.insert(effect.place)) {
        define(effect, Definition::new(Role::Effect, Vec::new(), code!(())));
    }
    for state in &surface.header.states {
        define(&state.value, Definition::new(Role::FirstValue, Vec::new(), written(&state.ty)));
    }
    code!(#items #scanners)
}

struct Definition {
    role: Role,
    /// A pattern and a type.
    parameters: Vec<(TokenStream, TokenStream)>,
    result: TokenStream,
    /// The bindings, which hide arguments and states.
    bound: Vec<TokenStream>,
    prelude: TokenStream,
}

impl Definition {
    fn new(role: Role, parameters: Vec<(TokenStream, TokenStream)>, result: TokenStream) -> Self {
        Definition { role, parameters, result, bound: Vec::new(), prelude: code!() }
    }

    /// With the parameters for all else that the block sees.
    fn complete(
        self,
        scope: &Scope,
        exporter: Exporter,
        (code, block): (&Code, TokenStream),
        written: &dyn Fn(&Code) -> TokenStream,
    ) -> Function {
        let Definition { role, mut parameters, result, bound, prelude } = self;
        let Signature { block, requests, arguments, states, reports, may_fail } =
            Signature::new(scope, exporter, role, code, block, &bound);
        let (mut body, error) = (TokenStream::new(), scope.action_error());
        let mut patterns = TokenStream::new();
        // A hook's own names hide the states.
        for (index, (pattern, _)) in parameters.iter_mut().enumerate().filter(|_| role == Role::Hook) {
            let name = local(format!("__text_{index}"));
            let pattern = std::mem::replace(pattern, code!(#name));
            patterns.extend(code!(let #pattern = #name;));
        }
        for (index, (request, named)) in requests.into_iter().enumerate() {
            let name = request_name(index);
            let named = named.filter(|named| bound.iter().any(|binding| *named == binding.to_string()));
            body.extend(named.map(|named| code!(let _ = &#named;)));
            parameters
                .push((code!(#name), if request == Request::Span { code!(__rt::Span) } else { scope.input_type() }));
        }
        for (index, argument) in arguments.into_iter().enumerate() {
            let (name, ty) = (local(format!("__argument_{index}")), scope.own(argument.ty.clone()));
            parameters.push((code!(#name), code!(&mut (#ty))));
            body.extend(Scope::argument_name(argument, code!((*#name))));
        }
        for (index, state) in states.into_iter().enumerate() {
            let (own, name) = (local(format!("__state_{index}")), scope.places.tokens(state.name.place));
            let (mutable, ty) = ((role == Role::Effect).then(|| code!(mut)), written(&state.ty));
            parameters.push((code!(#own), code!(&#mutable (#ty))));
            body.extend(code!(let #name = #own; let _ = &#name;));
        }
        parameters.extend(reports.then(|| (code!(__reported), code!(&mut __rt::Vec<#error>))));
        let value = match role {
            Role::Effect => code!({ let _ = #block; }),
            Role::FirstValue => block,
            Role::Action | Role::Hook => user_code::as_if_returning(&block),
        };
        let last = if may_fail { code!(__rt::Ok(__value)) } else { code!(__value) };
        let body = code!({ #body #patterns #prelude let __value: #result = #value; #last });
        Function { parameters, result, may_fail, body }
    }
}

struct Function {
    parameters: Vec<(TokenStream, TokenStream)>,
    result: TokenStream,
    may_fail: bool,
    body: TokenStream,
}

impl Function {
    fn returned(&self, scope: &Scope, result: &TokenStream) -> TokenStream {
        let error = scope.action_error();
        if self.may_fail { code!(__rt::Result<#result, #error>) } else { result.clone() }
    }

    fn parameters(&self) -> TokenStream {
        self.parameters.iter().map(|(pattern, ty)| code!(#pattern: #ty,)).collect()
    }

    fn item(&self, scope: &Scope, name: &str) -> TokenStream {
        let (Scope { generics, where_clause, .. }, name, body) = (scope, local(name), &self.body);
        let (parameters, returned) = (self.parameters(), self.returned(scope, &self.result));
        code!(#[inline] pub fn #name #generics(#parameters) -> #returned #where_clause #body)
    }

    fn closure(&self, scope: &Scope) -> TokenStream {
        let (parameters, returned, body) = (self.parameters(), self.returned(scope, &self.result), &self.body);
        code!(|#parameters| -> #returned #body)
    }
}
