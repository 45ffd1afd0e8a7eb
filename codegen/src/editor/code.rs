//! All of the user's code, as one function. An argument or a state is then one variable, and can be renamed.

use super::links;
use crate::scope::Scope;
use crate::user_code::{self, Request};
use crate::{derived, written};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use sentential_core::grammar::value::{Action, Build, Type};
use sentential_core::grammar::{Grammar, Production};
use sentential_core::ids::ActionId;
use sentential_core::notation::rust::{is_punct, plain};
use sentential_core::notation::{Closure, Code, Matcher, Scanner, TokenDecl};
use std::collections::BTreeSet;

struct Writer<'a> {
    scope: &'a Scope<'a>,
    grammar: &'a Grammar,
    /// The productions with an action that is not written yet.
    pending: Vec<(ActionId, &'a Production)>,
}

pub fn function(scope: &Scope, grammar: &Grammar) -> TokenStream {
    let with_action = |each| match each {
        &Production { build: Build::Action(id, _), .. } => Some((id, each)),
        _ => None,
    };
    let productions = || grammar.productions.iter().filter(|production| !scope.is_imported(production.place));
    let mut writer = Writer { scope, grammar, pending: productions().filter_map(with_action).collect() };
    let (surface, mut body) = (scope.surface, TokenStream::new());
    let (module, fields) =
        (scope.module, shorthands(links::own_code(surface).flat_map(|it| scope.places.tokens(it.place))));
    // A grammar shares these with its importers by name, where a rename does not reach.
    let is_pinned = |name: &Ident| module.export.is_some() || fields.contains(&plain(name));
    for (index, (argument, ty)) in module.arguments.iter().zip(scope.argument_types()).enumerate() {
        let value = match user_code::is_mutable_reference(&argument.ty) {
            true => code!(__rt::unreachable::<#ty>()),
            false => code!(__rt::Argument(__rt::unreachable::<&mut (#ty)>()).get()),
        };
        let mut imported = module.parts.iter().flat_map(|part| &part.module.arguments);
        let is_given = module.arena && index == 0 || imported.any(|it| it.name == argument.name);
        let name = variable(&argument.name, true, is_given || is_pinned(&argument.name));
        body.extend(code!(let #name = #value;));
    }
    for state in &surface.header.states {
        let (is_imported, ty, value) =
            (scope.is_imported(state.name.place), writer.ty(&state.ty), scope.code(&state.value));
        let Some(name) = scope.places.first_word(state.name.place) else { continue };
        let name = variable(name, false, is_imported || is_pinned(name));
        body.extend(match is_imported {
            true => code!(let #name = __rt::unreachable::<&mut (#ty)>();),
            false => code!(let #name = &mut __rt::typed::<#ty>(#value, __rt::PhantomData);),
        });
    }
    body.extend(
        surface
            .skips
            .iter()
            .filter(|skip| !scope.is_imported(skip.place))
            .map(|skip| writer.hooks(&skip.guard, &skip.scanner)),
    );
    body.extend(surface.tokens.iter().filter(|token| !scope.is_imported(token.place)).map(|token| writer.token(token)));
    if let Some(entry) = &surface.header.lexer_error {
        let (pattern, ty, value) = (scope.code(&entry.pattern), writer.ty(&entry.ty), scope.code(&entry.value));
        body.extend(code!(let _ = |#pattern: #ty| #value;));
    }
    // Rules come before groups, and take the actions of those whose values they need.
    writer.pending.reverse();
    while let Some((id, production)) = writer.pending.pop() {
        let action = writer.action(&grammar.values.actions[id], production);
        body.extend(code!(let _ = #action;));
    }
    body.extend(productions().map(|production| writer.without_action(production)));
    let Scope { generics, where_clause, .. } = scope;
    code!(impl super::__parser::__Parser { fn code #generics() #where_clause { #body } })
}

/// A rename replaces the text of the whole pattern, and is refused if a token of that is the macro's own.
fn variable(name: &Ident, is_mutable: bool, is_pinned: bool) -> TokenStream {
    let (mutable, pin) = (is_mutable.then(|| Ident::new("mut", name.span())), is_pinned.then(|| code!(@ _)));
    code!(#mutable #name #pin)
}

/// The names that stand for both a field and a variable, as in `Point { x }`. Within a macro, a rename changes both.
fn shorthands(tokens: impl IntoIterator<Item = TokenTree>) -> BTreeSet<String> {
    let (tokens, mut names) = (Vec::from_iter(tokens), BTreeSet::new());
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else { continue };
        let inner = Vec::from_iter(group.stream());
        let follows_type =
            matches!(&tokens[..index], [.., TokenTree::Ident(ty)] if plain(ty).starts_with(char::is_uppercase));
        let is_branch = matches!(tokens.get(index + 1), Some(TokenTree::Ident(word)) if word == "else");
        if group.delimiter() == Delimiter::Brace && follows_type && !is_branch {
            let fields = inner.split(|token| is_punct(token, ','));
            names.extend(
                fields.filter_map(|it| if let [TokenTree::Ident(name)] = it { Some(plain(name)) } else { None }),
            );
        }
        names.extend(shorthands(inner));
    }
    names
}

impl Writer<'_> {
    fn ty(&self, ty: &Code) -> TokenStream {
        written::complete(self.scope, &self.scope.surface.written_type(ty), &self.grammar.values, &[])
    }

    fn hooks(&self, guard: &Option<Closure>, scanner: &Option<Scanner>) -> TokenStream {
        let (scope, input) = (self.scope, self.scope.input_type());
        let closure = |Closure { parameters, block }: &Closure, result: TokenStream| {
            let (patterns, block) = (parameters.iter().map(|pattern| scope.code(pattern)), scope.code(block));
            code!(let _ = |#(#patterns: #input),*| -> #result #block;)
        };
        let guard = guard.as_ref().map(|guard| closure(guard, code!(::core::primitive::bool)));
        let scanner = scanner.as_ref().map(|Scanner { code, closure: own }| match own {
            Some(own) => closure(own, code!(__rt::Option<::core::primitive::usize>)),
            None => {
                let code = scope.code(code);
                code!(let _: &dyn ::core::ops::Fn(#input, #input) -> _ = &(#code);)
            }
        });
        code!(#guard #scanner)
    }

    fn token(&self, token: &TokenDecl) -> TokenStream {
        let (scope, hooks) = (self.scope, self.hooks(&token.guard, &token.scanner));
        let (result, conversion) = (
            token.ty.as_ref().map(|ty| self.ty(ty)),
            token.conversion.as_ref().filter(|it| !scope.is_imported(it.place)),
        );
        let (result, conversion) = (result.unwrap_or_else(|| code!(_)), conversion.map(|code| scope.code(code)));
        let closure = match (&token.matcher, scope.external(), conversion) {
            (Matcher::External(pattern), Some(ty), value) => {
                let (pattern, value) = (scope.code(pattern), value.unwrap_or_else(|| code!(())));
                let block =
                    code!({ match __rt::unreachable::<#ty>() { #pattern => #value, _ => __rt::unreachable() } });
                self.closure(code!(), &result, block)
            }
            (_, _, Some(conversion)) => {
                let ((pattern, block), input) = (user_code::split_closure(conversion), scope.input_type());
                let pin = shorthands(block.clone()).contains(&pattern.to_string()).then(|| code!(@ _));
                self.closure(code!(), &result, code!({ let #pattern #pin = __rt::unreachable::<#input>(); #block }))
            }
            _ => return hooks,
        };
        code!(#hooks let _ = #closure;)
    }

    fn closure(&self, parameter: TokenStream, result: &TokenStream, block: TokenStream) -> TokenStream {
        let error = self.scope.action_error();
        let reported = code!(__rt::unreachable::<&mut __rt::Vec<#error>>());
        let block = user_code::replace_reports(block.clone(), &reported).unwrap_or(block);
        let block = self.answered(block, &|name| code!(let _ = &#name;));
        code!(|#parameter| -> __rt::Result<#result, #error> { __rt::Ok(#block) })
    }

    /// With a value in place of each `span!` and `text!`. `mention` gives a statement that refers to a binding.
    fn answered(&self, block: TokenStream, mention: &dyn Fn(Ident) -> TokenStream) -> TokenStream {
        user_code::replace_requests(block, &mut |request, named| {
            let ty = if request == Request::Span { code!(__rt::Span) } else { self.scope.input_type() };
            let mention = named.map(mention);
            code!(({ #mention __rt::unreachable::<#ty>() }))
        })
    }

    /// An expression for the action's value.
    fn action(&mut self, action: &Action, production: &Production) -> TokenStream {
        let (scope, values) = (self.scope, &self.grammar.values);
        let ty = |ty: &Type| scope.ty(ty, values, &[]);
        let (mut patterns, mut types, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        let code = production.effect.iter().map(|effect| &effect.code).chain([&action.code]);
        let fields = shorthands(code.flat_map(|code| scope.places.tokens(code.place)));
        for (binding, of) in &action.parameters {
            let Some(name) = scope.places.first_word(binding.name.place) else { continue };
            patterns.push(variable(name, binding.mutable, fields.contains(&plain(name))));
            types.push(ty(of));
            arguments.push(self.value(of));
        }
        let parameters = Vec::from_iter(action.type_parameters.iter().map(|(name, of)| (name.as_str(), ty(of))));
        let block = user_code::substitute_in_block(scope.code(&action.code), &parameters);
        let effect = production.effect.iter().map(|effect| scope.code(&effect.code));
        let block = code!({ #(let _ = #effect;)* #block });
        let closure = self.closure(code!((#(#patterns,)*): (#(#types,)*)), &ty(&action.result), block);
        code!(match __rt::apply((#(#arguments,)*), #closure) { __rt::Ok(__value) => __value, _ => __rt::unreachable() })
    }

    /// An expression from which the type can be inferred. That of a group with actions is those actions.
    fn value(&mut self, ty: &Type) -> TokenStream {
        let grammar = self.grammar;
        if let Type::Inferred(_) = ty {
            let is_own = |&mut (id, _): &mut (ActionId, _)| grammar.values.actions[id].result == *ty;
            let own = Vec::from_iter(self.pending.extract_if(.., is_own));
            let actions = own.into_iter().map(|(id, production)| self.action(&grammar.values.actions[id], production));
            return code!(match () { #(_ if __rt::unreachable() => #actions,)* _ => __rt::unreachable() });
        }
        let parts = ty.parts().into_iter().filter(|_| ty.is_inferred()).map(|part| self.value(part));
        match (ty, &parts.collect::<Vec<_>>()[..]) {
            (Type::Option(_), [inner]) => code!(__rt::Some(#inner)),
            (Type::List(_), [item]) if grammar.values.has_arena => code!(&[#item][..]),
            (Type::List(_), [item]) => code!(__rt::Vec::from([#item])),
            (Type::Tuple(_), parts @ [_, ..]) => code!((#(#parts),*)),
            _ => code!(__rt::unreachable()),
        }
    }

    /// The production's effect; and its bindings, each of which refers to a field.
    fn without_action(&self, production: &Production) -> TokenStream {
        let (scope, values) = (self.scope, &self.grammar.values);
        let path = match production.build {
            Build::Action(..) => return code!(),
            Build::Construct { ty, variant, .. } => {
                let (derived, name) = (&values.derived[ty], scope.derived_name(values, ty));
                Some(derived::path(scope, derived, &derived.variants[variant], code!(#name)))
            }
            _ => None,
        };
        let mention = |name: TokenStream| {
            path.iter().map(|path| code!(if let #path { #name: _, .. } = __rt::unreachable() {})).collect()
        };
        let written = &scope.surface.rules[self.grammar.rules[production.lhs].written_in].alternatives;
        let terms = written.iter().filter(|each| each.place == production.place).flat_map(|each| &each.terms);
        let bindings =
            terms.flat_map(|term| &term.binding).map(|binding| mention(scope.places.tokens(binding.name.place)));
        let effect =
            production.effect.iter().map(|it| self.answered(scope.code(&it.code), &|name| mention(code!(#name))));
        let bindings: Vec<TokenStream> = bindings.collect();
        code!(#(#bindings)* #(let _ = || #effect;)*)
    }
}
