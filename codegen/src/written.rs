//! Spells out what a written type may leave out: `'input`, the generics of derived types, and a rule's parameters.

use crate::scope::Scope;
use crate::{imports, user_code};
use proc_macro2::TokenStream;
use quote::ToTokens;
use sentential_core::grammar::value::{DerivedId, Values};
use sentential_core::notation::WrittenType;
use sentential_core::notation::rust::{bare_name, macro_types};
use syn::visit_mut::{self, VisitMut};

/// `parameters` are what the rule's parameters stand for.
pub fn complete(scope: &Scope, ty: &WrittenType, values: &Values, parameters: &[(&str, TokenStream)]) -> TokenStream {
    imports::types::imported(scope, ty, values, parameters).unwrap_or_else(|| spell_out(scope, ty, values, parameters))
}

/// As [`complete`], for the module in which the type is written.
pub fn spell_out(scope: &Scope, ty: &WrittenType, values: &Values, parameters: &[(&str, TokenStream)]) -> TokenStream {
    let tokens = scope.code(&ty.code);
    let names_derived = ty.bare_names.iter().any(|name| values.named(name).is_some());
    if !names_derived && !ty.names.contains("'input") && parameters.is_empty() {
        return tokens;
    }
    let mut parsed = syn::parse2(tokens).expect("the reader has read this type");
    Completion { scope, values, parameters, is_in_function: false }.visit_type_mut(&mut parsed);
    user_code::printed(&parsed)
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
