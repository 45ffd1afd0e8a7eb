//! Types as Rust. It spells out what a written type may leave out: `'input`, the generics of derived types, and a
//! rule's parameters.

use crate::imports::Exporter;
use crate::scope::{Scope, local};
use crate::user_code;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use sentential_core::grammar::value::{DerivedId, Type, Values};
use sentential_core::notation::WrittenType;
use sentential_core::notation::rust::{Parameter, ParameterKind, bare_name, is_punct, macro_types, words};
use syn::visit_mut::{self, VisitMut};

impl Scope<'_> {
    /// `parameters` names those of the derived type that is being defined, if any.
    pub fn ty(&self, ty: &Type, values: &Values, parameters: &[Ident]) -> TokenStream {
        let inner = |ty: &Type| self.ty(ty, values, parameters);
        let wrap = |wrapper: TokenStream, ty: &Type| {
            let ty = inner(ty);
            code!(#wrapper<#ty>)
        };
        match ty {
            Type::None => code!(()),
            Type::Text => self.input_type(),
            Type::Span => code!(__rt::Span),
            Type::Error => self.parse_error(),
            Type::Written(written, arguments) => {
                let arguments = arguments.iter().map(|(name, ty)| (name.as_str(), inner(ty))).collect::<Vec<_>>();
                complete(self, &written.0, values, &arguments)
            }
            Type::Derived(id, arguments) => {
                let derived = &values.derived[*id];
                let used = arguments.iter().enumerate().filter(|&(index, _)| derived.uses_parameter(index));
                let (name, arguments) = (self.derived_name(values, *id), used.map(|(_, ty)| inner(ty)));
                let shared = self.generics_of(values, *id).into_iter().map(|(name, _)| name);
                let generics = code!(#(#shared,)* #(#arguments),*);
                if generics.is_empty() { code!(#name) } else { code!(#name<#generics>) }
            }
            Type::Parameter(index) => parameters[*index].to_token_stream(),
            Type::Option(ty) => wrap(code!(__rt::Option), ty),
            Type::List(item) if values.has_arena => {
                let item = inner(item);
                code!(&'input [#item])
            }
            Type::Boxed(ty) | Type::Box(ty) if values.has_arena => {
                let ty = inner(ty);
                code!(&'input #ty)
            }
            Type::List(ty) => wrap(code!(__rt::Vec), ty),
            Type::Boxed(ty) => wrap(code!(__rt::Boxed), ty),
            Type::Box(ty) => wrap(code!(__rt::Box), ty),
            Type::Tuple(parts) => {
                let parts = parts.iter().map(inner);
                code!((#(#parts),*))
            }
            Type::Inferred(_) => code!(_),
        }
    }

    /// The type of an `extern` lexer's errors, if the grammar keeps them.
    pub fn lexer_error(&self) -> Option<TokenStream> {
        let ty = self.surface.written_type(&self.surface.header.lexer_error.as_ref()?.ty);
        Some(complete(self, &ty, &Values::default(), &[]))
    }

    /// The token type of `extern token`.
    pub fn external(&self) -> Option<TokenStream> {
        let ty = self.surface.written_type(self.surface.header.external.as_ref()?);
        Some(complete(self, &ty, &Values::default(), &[]))
    }
}

/// `parameters` are what the rule's parameters stand for.
pub fn complete(scope: &Scope, ty: &WrittenType, values: &Values, parameters: &[(&str, TokenStream)]) -> TokenStream {
    imported(scope, ty, values, parameters).unwrap_or_else(|| spell_out(scope, ty, values, parameters))
}

/// As [`complete`], for the module in which the type is written.
fn spell_out(scope: &Scope, ty: &WrittenType, values: &Values, parameters: &[(&str, TokenStream)]) -> TokenStream {
    let tokens = scope.code(&ty.code);
    let names_derived = ty.bare_names.iter().any(|name| values.named(name).is_some());
    if !names_derived && !ty.names.contains("'input") && parameters.is_empty() {
        return tokens;
    }
    let mut parsed = syn::parse2(tokens).expect("the reader has read this type");
    Completion { scope, values, parameters, is_in_function: false }.visit_type_mut(&mut parsed);
    user_code::printed(&parsed)
}

/// The alias for an imported type, where `parameters` are what those of its rule stand for.
fn imported(
    scope: &Scope,
    ty: &WrittenType,
    values: &Values,
    parameters: &[(&str, TokenStream)],
) -> Option<TokenStream> {
    let exporter = Exporter::of(scope, ty.code.place).filter(|exporter| exporter.part.is_some())?;
    let Alias { name, generics, own, .. } =
        Alias::new(scope, exporter, ty, values, &mut parameters.iter().map(|it| it.0));
    let own = own.iter().filter_map(|name| parameters.iter().find(|it| it.0 == *name)).map(|(_, ty)| ty);
    let (path, generics) = (exporter.path(), generics.iter().map(|(name, _)| name));
    Some(code!(#path::#name<#(#generics,)* #(#own),*>))
}

/// The item that an exporter has for a written type.
pub struct Alias<'a> {
    pub name: Ident,
    /// The name and the declaration of each of the header's generics that the type uses.
    pub generics: Vec<(TokenStream, TokenStream)>,
    /// The parameters of its rule that it uses.
    pub own: Vec<&'a str>,
    pub ty: TokenStream,
}

impl<'a> Alias<'a> {
    pub fn new(
        scope: &Scope,
        exporter: Exporter,
        ty: &WrittenType,
        values: &Values,
        parameters: &mut dyn Iterator<Item = &'a str>,
    ) -> Self {
        let parameters = parameters.filter(|name| ty.names.contains(*name)).map(|name| (name, local(name)));
        let parameters = Vec::from_iter(parameters.map(|(text, name)| (text, code!(#name))));
        let complete = spell_out(scope, ty, values, &parameters);
        // The `T` of `other::T` is not a use of a parameter.
        let first_names = user_code::rewrite(complete.clone(), &mut |at| match at.rest {
            [a, b, TokenTree::Ident(_), ..] if is_punct(a, ':') && is_punct(b, ':') => Some((code!(), 3)),
            _ => None,
        });
        let used = words(first_names);
        let mut generics = Vec::from_iter(used.contains("'input").then(|| (code!('input), code!('input))));
        for Parameter { kind, name, declaration } in &exporter.module.generics {
            if name.to_string() != "'input" && used.contains(&name.to_string()) {
                let declaration = if *kind == ParameterKind::Lifetime { name } else { declaration };
                generics.push((name.clone(), scope.quiet(scope.own(declaration.clone()))));
            }
        }
        let own = parameters.into_iter().map(|(name, _)| name).filter(|name| used.contains(*name)).collect();
        Alias { name: local(exporter.name("__Type", ty.code.place)), generics, own, ty: complete }
    }
}

struct Completion<'a> {
    scope: &'a Scope<'a>,
    values: &'a Values,
    parameters: &'a [(&'a str, TokenStream)],
    /// In a function's type, a lifetime that is left out keeps its usual meaning.
    is_in_function: bool,
}

impl Completion<'_> {
    fn in_function(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.is_in_function, true);
        visit(self);
        self.is_in_function = outer;
    }

    /// The derived type, with the header's generics before the arguments that are written.
    fn with_generics(&self, id: DerivedId, segment: &syn::PathSegment) -> TokenStream {
        let written = match &segment.arguments {
            syn::PathArguments::AngleBracketed(arguments) => Vec::from_iter(&arguments.args),
            _ => Vec::new(),
        };
        let derived = &self.values.derived[id];
        let used = Vec::from_iter((0..derived.parameters.len()).filter(|&index| derived.uses_parameter(index)));
        let mut shared = Vec::from_iter(self.scope.generics_of(self.values, id).into_iter().map(|(name, _)| name));
        let lifetimes = shared.iter().filter(|name| name.to_string().starts_with('\'')).count();
        let own = if written.len() == shared.len() - lifetimes + used.len() {
            shared.truncate(lifetimes);
            written
        } else if written.len() == derived.parameters.len() {
            used.into_iter().map(|index| written[index]).collect()
        } else {
            written
        };
        let name = &segment.ident;
        quote::quote_spanned!(name.span()=> #name<#(#shared,)* #(#own),*>)
    }
}

impl VisitMut for Completion<'_> {
    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        visit_mut::visit_type_mut(self, ty);
        let syn::Type::Path(syn::TypePath { qself: None, path, .. }) = ty else { return };
        let (first, rest) = (&path.segments[0], path.segments.iter().skip(1));
        let parameter = self.parameters.iter().find(|(name, _)| first.ident == name && path.leading_colon.is_none());
        let derived = bare_name(path).and_then(|name| self.values.named(&name.to_string()));
        *ty = syn::Type::Verbatim(match (parameter, derived) {
            (Some((_, argument)), _) if path.segments.len() == 1 => argument.clone(),
            (Some((_, argument)), _) => code!(<#argument> #(::#rest)*),
            (None, Some(id)) => self.with_generics(id, first),
            (None, None) => return,
        });
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
        if lifetime.ident == "_" && !self.is_in_function {
            *lifetime = syn::Lifetime::new("'input", lifetime.span());
        }
    }

    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        if reference.lifetime.is_none() && !self.is_in_function {
            reference.lifetime = Some(syn::Lifetime::new("'input", reference.and_token.span));
        }
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_type_fn_ptr_mut(&mut self, function: &mut syn::TypeFnPtr) {
        self.in_function(|this| visit_mut::visit_type_fn_ptr_mut(this, function));
    }

    fn visit_parenthesized_generic_arguments_mut(&mut self, function: &mut syn::ParenthesizedGenericArguments) {
        self.in_function(|this| visit_mut::visit_parenthesized_generic_arguments_mut(this, function));
    }

    fn visit_expr_mut(&mut self, length: &mut syn::Expr) {
        *length = syn::Expr::Verbatim(user_code::substitute(length.to_token_stream(), self.parameters));
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        call.tokens = match macro_types(call) {
            Some(mut types) => {
                types.iter_mut().for_each(|ty| self.visit_type_mut(ty));
                types.into_token_stream()
            }
            None => user_code::substitute(call.tokens.clone(), self.parameters),
        };
    }
}
