//! The expressions for the values of productions and tokens, whichever driver holds their parts.

use crate::actions::{Actions, Callable};
use crate::hooks::Hooks;
use crate::scope::{Scope, local};
use crate::user_code::Request;
use crate::{arena, derived, imports};
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;
use sentential_core::grammar::value::{Build, Type, Values};
use sentential_core::grammar::{Grammar, Production};
use sentential_core::ids::TokenId;
use std::ops::Range;

/// The variable for the value of the symbol at this position.
pub fn value_of(position: usize) -> Ident {
    local(format!("__v{position}"))
}

/// What differs from driver to driver. All have `input`, and `arguments` if the grammar takes any.
pub struct Site<'a> {
    /// The span of some of the production's symbols.
    pub span: &'a dyn Fn(Range<usize>) -> TokenStream,
    /// A `&mut Failures`.
    pub failure: TokenStream,
    /// A `PhantomData` of an inferred type, where the driver can make one.
    pub witness: &'a dyn Fn(&Type) -> Option<TokenStream>,
}

pub struct Builder<'a> {
    pub scope: &'a Scope<'a>,
    pub grammar: &'a Grammar,
    pub actions: Actions,
    pub hooks: Option<Hooks<'a>>,
    pub uses_spans: bool,
}

impl<'a> Builder<'a> {
    pub fn new(scope: &'a Scope, grammar: &'a Grammar) -> Self {
        let actions = Actions::new(scope, grammar);
        let hooks = Hooks::new(scope, grammar);
        let effect_needs_spans = |production| hooks.as_ref().is_some_and(|hooks| !hooks.ranges(production).is_empty());
        let uses_spans =
            grammar.productions.iter().any(|each| actions.needs_spans(&each.build) || effect_needs_spans(each));
        Builder { scope, grammar, actions, hooks, uses_spans }
    }

    pub fn ty(&self, ty: &Type) -> TokenStream {
        self.scope.ty(ty, &self.grammar.values, &[])
    }

    /// The production's value, of its rule's type.
    pub fn production(&self, production: &Production, site: &Site) -> TokenStream {
        let value = self.expression(&production.build, production, site);
        match (&self.grammar.rules[production.lhs].ty, &production.build) {
            (Type::None, Build::Nothing) => value,
            (Type::None, _) => code!({ let _ = #value; }),
            (ty, _) => {
                let ty = self.ty(ty);
                code!({ let value: #ty = #value; value })
            }
        }
    }

    /// The code for `build`, which is the value of `production` or a part of it.
    pub fn expression(&self, build: &Build, production: &Production, site: &Site) -> TokenStream {
        let part = |build: &Build| self.expression(build, production, site);
        match build {
            Build::Nothing => code!(()),
            Build::Symbol(position) => {
                let mut value = value_of(*position);
                value.set_span(self.scope.blame(production.rhs_places[*position]));
                code!(#value)
            }
            Build::Text(range) => self.text(&(site.span)(range.clone())),
            Build::Span(range) => (site.span)(range.clone()),
            Build::None => code!(__rt::None),
            Build::Some(inner) => {
                let inner = part(inner);
                code!(__rt::Some(#inner))
            }
            Build::Tuple(parts) => {
                let parts = parts.iter().map(part);
                quote_spanned!(self.scope.blame(production.place)=> (#(#parts),*))
            }
            Build::EmptyList if self.grammar.values.has_arena => code!(&[][..]),
            Build::EmptyList => code!(__rt::Vec::new()),
            Build::Append { .. } => unreachable!("each driver gathers lists in its own way"),
            Build::Action(id, arguments) => {
                let span = |binding: Option<usize>| {
                    (site.span)(binding.map_or(0..production.rhs.len(), |index| arguments[index].1.clone()))
                };
                let parameters = &self.grammar.values.actions[*id].parameters;
                let value = |(argument, ty): (&Build, &Type)| {
                    let value = part(argument);
                    match argument.hides(ty).then(|| (site.witness)(ty)).flatten() {
                        Some(witness) => code!(__rt::typed(#value, #witness)),
                        None => value,
                    }
                };
                let values = arguments
                    .iter()
                    .zip(parameters)
                    .map(|((argument, _), (_, ty))| value((argument, ty)))
                    .collect::<Vec<_>>();
                self.call(&self.actions.of_productions[*id], values, &site.failure, &span)
            }
            Build::Construct { ty, variant, fields } => {
                let derived = &self.grammar.values.derived[*ty];
                let (variant, name) = (&derived.variants[*variant], self.scope.derived_name(&self.grammar.values, *ty));
                if !imports::is_own(self.scope, derived) {
                    let (function, fields) = (
                        imports::constructor_path(self.scope, derived, variant),
                        Vec::from_iter(fields.iter().map(part)),
                    );
                    let arena = self.scope.module.arena.then(arena::argument).into_iter();
                    return code!(#function(#((#arena,),)* #(#fields),*));
                }
                let fields = fields.iter().zip(&variant.fields).enumerate().map(|(index, (build, field))| {
                    let (member, value) = (
                        derived::member(self.scope, variant, index),
                        boxed(&self.grammar.values, part(build), &field.ty),
                    );
                    code!(#member: #value)
                });
                let path = derived::path(self.scope, derived, variant, code!(#name));
                code!(#path { #(#fields),* })
            }
        }
    }

    /// The ranges of symbols whose spans the production needs.
    pub fn ranges(&self, production: &Production) -> Vec<Range<usize>> {
        let (mut ranges, mut pending) =
            (Vec::from_iter(self.hooks.iter().flat_map(|hooks| hooks.ranges(production))), vec![&production.build]);
        while let Some(build) = pending.pop() {
            match build {
                Build::Text(range) | Build::Span(range) => ranges.push(range.clone()),
                Build::Action(id, arguments) => {
                    let action = &self.actions.of_productions[*id];
                    let asked =
                        action.requests.iter().map(|&(_, binding)| binding).chain(action.has_errors().then_some(None));
                    ranges.extend(
                        asked.map(|binding| binding.map_or(0..production.rhs.len(), |i| arguments[i].1.clone())),
                    );
                }
                _ => {}
            }
            pending.extend(build.parts());
        }
        ranges
    }

    /// Whether taking the token runs the user's code, even where nothing uses its value.
    pub fn converts(&self, token: TokenId) -> bool {
        self.actions.of_tokens.contains_key(&token)
    }

    /// The value of the token at `span`. `position` is where an external lexer has it.
    pub fn token(
        &self,
        token: TokenId,
        span: &TokenStream,
        position: &TokenStream,
        failure: &TokenStream,
    ) -> TokenStream {
        let Some(conversion) = self.actions.of_tokens.get(&token) else { return self.text(span) };
        let source = if self.scope.external().is_some() { code!(tokens.take(#position)?) } else { self.text(span) };
        self.call(conversion, vec![source], failure, &|_| span.clone())
    }

    fn text(&self, span: &TokenStream) -> TokenStream {
        if self.scope.external().is_some() {
            code!(__rt::text_or_none(input, #span))
        } else {
            code!(&input[#span.range()])
        }
    }

    fn call(
        &self,
        callable: &Callable,
        mut values: Vec<TokenStream>,
        failure: &TokenStream,
        span: &dyn Fn(Option<usize>) -> TokenStream,
    ) -> TokenStream {
        values.extend(callable.requests.iter().map(|&(request, binding)| match request {
            Request::Span => span(binding),
            Request::Text => self.text(&span(binding)),
        }));
        callable.call(self.scope, &values, failure, &|| span(None))
    }
}

/// Boxes the parts of a value that its field keeps boxed.
pub fn boxed(values: &Values, value: TokenStream, ty: &Type) -> TokenStream {
    match ty {
        _ if !ty.any(&|part| matches!(part, Type::Boxed(_) | Type::Box(_))) => value,
        Type::Option(inner) => {
            let inner = boxed(values, code!(inner), inner);
            code!(__rt::Option::map(#value, |inner| #inner))
        }
        Type::Tuple(parts) => {
            let names = (0..parts.len()).map(|index| local(format!("__part_{index}"))).collect::<Vec<_>>();
            let parts = names.iter().zip(parts).map(|(name, part)| boxed(values, code!(#name), part));
            code!({ let (#(#names),*) = #value; (#(#parts),*) })
        }
        Type::List(inner) => {
            let inner = boxed(values, code!(inner), inner);
            code!(__rt::map_list(#value, |inner| #inner))
        }
        Type::Boxed(inner) | Type::Box(inner) if values.has_arena => {
            let (arena, inner) = (arena::argument(), boxed(values, value, inner));
            code!(__rt::to_arena(#arena, #inner))
        }
        Type::Boxed(_) => code!(__rt::Boxed::new(#value)),
        Type::Box(inner) => {
            let inner = boxed(values, value, inner);
            code!(__rt::Box::new(#inner))
        }
        _ => value,
    }
}

/// A new lexer, at the start of the input. If the grammar has any, it goes with `hooks`.
pub fn new_lexer(builder @ Builder { scope, grammar, .. }: &Builder) -> TokenStream {
    let hooks = builder.hooks.iter().map(|_| code!(hooks));
    let text = code!(__rt::TextLexer::new(&__LEXER, input)#(.with_hooks(#hooks))*);
    match scope.external() {
        Some(_) => code!({ tokens }),
        None if grammar.has_layout() => code!(__rt::LayoutLexer::new(&__LAYOUT, #text)),
        None => text,
    }
}
