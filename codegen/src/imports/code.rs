//! The code of an exported grammar, as functions. Where a block would stand, the importer has a block that calls its
//! function, and so has the exporter itself:
//!
//! ```text
//! { depth + text!(a).parse::<u8>()? }     becomes     { __part::__code7(a, text!(a), depth)? }
//! ```

use super::{Exporter, fingerprint, groups};
use crate::scope::{Scope, local, number};
use crate::user_code::{self, Request};
use proc_macro2::{Ident, TokenStream};
use sentential_core::grammar::value::Action;
use sentential_core::notation::rust::{Argument, ParameterKind, Use, words};
use sentential_core::notation::{Code, StateDecl};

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
pub struct Signature<'a> {
    /// With a variable for each `span!` and `text!`.
    pub block: TokenStream,
    pub requests: Vec<(Request, Option<Ident>)>,
    pub arguments: Vec<&'a Argument>,
    pub states: Vec<&'a StateDecl>,
    pub reports: bool,
    pub may_fail: bool,
}

impl<'a> Signature<'a> {
    pub fn new(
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

/// The variable for a `span!` or `text!`.
pub fn request_name(index: usize) -> Ident {
    local(format!("__request_{index}"))
}

/// The block of a piece of code, which for a conversion is a closure.
pub fn block_of(scope: &Scope, code: &Code, role: Role) -> TokenStream {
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

/// That of its function. Each instance of a rule with parameters has its own.
pub fn action_name(exporter: Exporter, action: &Action) -> String {
    let name = exporter.name("__code", action.code.place);
    action.instance.as_ref().map_or(name.clone(), |instance| format!("{name}_{}", fingerprint(instance)))
}

/// As [`call`]. `None` also if the exporter has no function for the action.
pub fn call_action(scope: &Scope, action: &Action) -> Option<TokenStream> {
    let exporter = Exporter::of(scope, action.code.place)?;
    let name = action_name(exporter, action);
    let is_offered = action.instance.is_none() || exporter.part.is_none_or(|part| part.offers.contains(&name));
    let name = is_offered.then(|| local(name))?;
    let function = match user_code::is_closure(action) {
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
