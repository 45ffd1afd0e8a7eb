//! The code of an exported grammar, as functions. Where a block would stand, the importer has a block that calls its
//! function, and so has the exporter itself:
//!
//! ```text
//! { depth + text!(a).parse::<u8>()? }     becomes     { __part::__code7(a, text!(a), depth)? }
//! ```

use super::{Exporter, fingerprint, groups};
use crate::scope::{Scope, local, number};
use crate::user_code::{self, Request};
use crate::{actions, written};
use proc_macro2::{Ident, TokenStream};
use sentential_core::grammar::Grammar;
use sentential_core::grammar::value::Action;
use sentential_core::notation::rust::{Argument, ParameterKind, Use, words};
use sentential_core::notation::{Closure, Code, StateDecl};
use std::collections::{BTreeMap, BTreeSet};

/// What a block sees, and what it may do.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Also a conversion.
    Action,
    Effect,
    /// A guard or a scanner.
    Hook,
    FirstValue,
}

/// What a block's function needs beside its values.
struct Signature<'a> {
    /// With a variable for each `span!` and `text!`.
    block: TokenStream,
    requests: Vec<(Request, Option<Ident>)>,
    arguments: Vec<&'a Argument>,
    states: Vec<&'a StateDecl>,
    reports: bool,
    may_fail: bool,
}

impl<'a> Signature<'a> {
    fn new(
        scope: &Scope<'a>,
        exporter: Exporter<'a>,
        role: Role,
        code: &Code,
        mut block: TokenStream,
        bound: &[TokenStream],
    ) -> Self {
        // As text, because a name may stand in a format string.
        let text = scope.places.tokens(code.place).to_string();
        let is_used = |name: &str| text.contains(name) && bound.iter().all(|binding| binding.to_string() != name);
        let sees_arguments = matches!(role, Role::Action | Role::FirstValue);
        let arguments = exporter.module.arguments.iter().filter(|it| sees_arguments && is_used(&it.name.to_string()));
        let is_known = |state: &StateDecl| match (exporter.part, scope.surface.part_of(state.name.place)) {
            (None, _) => true,
            (Some(part), declared_in) => declared_in
                .map(|index| &scope.module.parts[index].id)
                .is_some_and(|id| *id == part.id || part.ancestors.contains(id)),
        };
        let states = scope.surface.header.states.iter().filter(|state| is_known(state) && is_used(&state.name.text));
        let mut states = Vec::from_iter(states.filter(|_| role != Role::FirstValue));
        states.sort_by_key(|state| &state.name.text);

        let with_reports =
            (role == Role::Action).then(|| user_code::replace_reports(block.clone(), &code!(__reported)));
        let (reports, mut requests) = (with_reports.flatten().map(|new| block = new).is_some(), Vec::new());
        if matches!(role, Role::Action | Role::Effect) {
            block = user_code::replace_requests(block, &mut |request, named| {
                requests.push((request, named));
                let name = request_name(requests.len() - 1);
                code!(#name)
            });
        }
        let may_fail = role == Role::Action && user_code::may_fail(block.clone());
        Signature { block, requests, arguments: arguments.collect(), states, reports, may_fail }
    }
}

fn request_name(index: usize) -> Ident {
    local(format!("__request_{index}"))
}

/// The block of a piece of code, which for a conversion is a closure.
fn block_of(scope: &Scope, code: &Code, role: Role) -> TokenStream {
    let tokens = scope.code(code);
    if role == Role::Action { tokens.into_iter().last().into_iter().collect() } else { tokens }
}

/// The block that stands for `code`. `None` if that is neither imported nor exported.
pub fn call(scope: &Scope, code: &Code, role: Role, values: &[TokenStream]) -> Option<TokenStream> {
    let exporter = Exporter::of(scope, code.place)?;
    let function = path(exporter, &local(exporter.name("__code", code.place)));
    Some(call_of(scope, exporter, function, code, role, values))
}

/// That of one of the exporter's generic functions.
fn path(exporter: Exporter, name: &Ident) -> TokenStream {
    let generics = exporter.module.generics.iter().filter(|it| it.kind != ParameterKind::Lifetime).map(|it| &it.name);
    let module = exporter.path();
    code!(#module::#name::<#(#generics),*>)
}

fn call_of(
    scope: &Scope,
    exporter: Exporter,
    function: TokenStream,
    code: &Code,
    role: Role,
    values: &[TokenStream],
) -> TokenStream {
    let Signature { requests, arguments, states, reports, may_fail, .. } =
        Signature::new(scope, exporter, role, code, block_of(scope, code, role), values);
    let requests = requests.into_iter().map(|(request, named)| match request {
        Request::Span => code!(span!(#named)),
        Request::Text => code!(text!(#named)),
    });
    let position = |argument: &Argument| scope.module.arguments.iter().position(|own| own.name == argument.name);
    let arguments = arguments.into_iter().filter_map(position).map(number);
    let states = states.into_iter().map(|state| scope.places.tokens(state.name.place));
    let list = reports.then(|| code!(&mut __list));
    let call = code!(#function(#(#values,)* #(#requests,)* #(&mut __arguments.#arguments,)* #(#states,)* #list));
    let converted = match (&exporter.module.error_type, &scope.module.error_type) {
        (None, Some(_)) => code!(__rt::Message::into_string(__error)),
        _ => code!(__error),
    };
    let unwrap = may_fail.then(|| code!(.map_err(|__error| #converted)?));
    match reports {
        true => code!({
            let mut __list = __rt::Vec::new();
            let __result = #call;
            for __error in __list { report!(#converted); }
            __result #unwrap
        }),
        false => code!({ #call #unwrap }),
    }
}

fn action_name(exporter: Exporter, action: &Action) -> String {
    let name = exporter.name("__code", action.code.place);
    action.instance.as_ref().map_or(name.clone(), |instance| format!("{name}_{}", fingerprint(instance)))
}

/// As [`call`]. `None` also if the exporter has no function for the action.
pub fn call_action(scope: &Scope, action: &Action) -> Option<TokenStream> {
    let exporter = Exporter::of(scope, action.code.place)?;
    let name = action_name(exporter, action);
    let is_offered = action.instance.is_none() || exporter.part.is_none_or(|part| part.offers.contains(&name));
    let name = is_offered.then(|| local(name))?;
    let function = match actions::is_closure(action) {
        true => {
            let alternative = groups::alternative_of(scope.surface, action.code.place)?;
            let all = path(exporter, &groups::function_name(exporter, alternative));
            code!((#all().#name))
        }
        false => path(exporter, &name),
    };
    let values = Vec::from_iter(action.parameters.iter().map(|(binding, _)| scope.places.tokens(binding.name.place)));
    Some(call_of(scope, exporter, function, &action.code, Role::Action, &values))
}

/// The block itself. One that is imported sees as much of its own module as the importer may.
pub fn in_place(scope: &Scope, code: &Code) -> TokenStream {
    let Some(exporter) = Exporter::of(scope, code.place).filter(|it| it.part.is_some()) else {
        return scope.code(code);
    };
    let (path, block) = (exporter.path(), scope.places.tokens(code.place));
    let from_part = |tokens| user_code::rename_paths(tokens, &|name| (name == "super").then(|| code!(#path::__scope)));
    let named = words(block.clone());
    let uses = exporter.module.uses.iter().filter(|item| {
        words(item.tree.clone()).iter().any(|word| named.contains(word) || ["std", "core", "alloc"].contains(&&**word))
    });
    let uses = uses.map(|Use { attributes, tree }| {
        let tree = user_code::quiet(from_part(tree.clone()));
        code!(#attributes use #tree;)
    });
    let block = user_code::as_if_returning(&from_part(block));
    code!({ use #path::__scope::*; #(#uses)* #block })
}

/// The function of a scanner that sees no state.
pub fn scanner(scope: &Scope, code: &Code) -> TokenStream {
    let Some(exporter) = Exporter::of(scope, code.place) else { return scope.code(code) };
    let (path, name) = (exporter.path(), local(exporter.name("__SCANNER", code.place)));
    code!(#path::#name)
}

pub fn functions(scope: &Scope, grammar: &Grammar, offers: &mut BTreeSet<String>) -> TokenStream {
    let (surface, values, input) = (scope.surface, &grammar.values, scope.input_type());
    let own = |code: &Code| Exporter::of(scope, code.place).filter(|exporter| exporter.part.is_none());
    let written = |ty: &Code| written::complete(scope, &surface.written_type(ty), values, &[]);
    let mut items = TokenStream::new();
    let mut with_groups = BTreeMap::<_, (_, groups::Actions)>::new();
    for action in values.actions.iter() {
        let Some(exporter) = own(&action.code) else { continue };
        let (name, (parameters, block)) = (action_name(exporter, action), actions::as_written(scope, grammar, action));
        let bound = action.parameters.iter().map(|(binding, _)| scope.places.tokens(binding.name.place));
        let mut definition = Definition::new(Role::Action, parameters, scope.ty(&action.result, values, &[]));
        (definition.bound, definition.prelude) = (bound.collect(), actions::uses_in_effect(scope, action));
        let function = definition.complete(scope, exporter, (&action.code, block), &written);
        if !actions::is_closure(action) {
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
