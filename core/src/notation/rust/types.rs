//! Rust's types, generics and `where` clauses, which `syn` reads.

use super::cursor::Cursor;
use super::{Parsed, Reader, places};
use crate::diagnostic::Diagnostic;
use crate::notation::{Code, Form, WrittenType};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::BTreeSet;
use std::sync::Arc;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};

/// `syn` recurses, so the length of what it is given is limited.
pub const MAX_SYNTAX_TOKENS: usize = 200;

/// A generic parameter of the header.
pub struct Parameter {
    pub kind: ParameterKind,
    /// `'a`, `T` or `N`.
    pub name: TokenStream,
    /// With its bounds.
    pub declaration: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ParameterKind {
    Lifetime,
    Type,
    Const,
}

type Read<T> = fn(ParseStream) -> syn::Result<T>;

impl Reader {
    /// `after` is where the tokens end.
    pub(super) fn ty(&mut self, tokens: &[TokenTree], after: Cursor) -> Parsed<Code> {
        let parsed = self.syntax(tokens, after, "a type", syn::Type::parse)?;
        let code = self.places.code(tokens);
        let written = self.written(parsed, code.clone());
        self.surface.types.insert(code.place, written);
        Ok(code)
    }

    fn written(&mut self, mut ty: syn::Type, code: Code) -> Arc<WrittenType> {
        let mut found = Names::default();
        found.visit_type_mut(&mut ty);
        let (form, parts) = take_apart(ty);
        let parts = parts.into_iter().map(|part| {
            let code = self.places.code(&Vec::from_iter(part.to_token_stream()));
            self.written(part, code)
        });
        Arc::new(WrittenType {
            code,
            form,
            parts: parts.collect(),
            origin: self.first_place,
            names: found.all,
            bare_names: found.bare,
        })
    }

    pub(super) fn generics(&mut self, tokens: &[TokenTree], after: Cursor) -> Parsed<Vec<Parameter>> {
        self.syntax(tokens, after, "generics", |input| {
            let parameter = |parameter: &syn::GenericParam| {
                let (kind, name, has_default) = match parameter {
                    syn::GenericParam::Lifetime(it) => (ParameterKind::Lifetime, it.lifetime.to_token_stream(), false),
                    syn::GenericParam::Type(it) => {
                        (ParameterKind::Type, it.ident.to_token_stream(), it.default.is_some())
                    }
                    syn::GenericParam::Const(it) => {
                        (ParameterKind::Const, it.ident.to_token_stream(), it.default.is_some())
                    }
                };
                if has_default {
                    return Err(input.error("the generics of a function cannot have defaults"));
                }
                Ok(Parameter { kind, name, declaration: parameter.to_token_stream() })
            };
            input.parse::<syn::Generics>()?.params.iter().map(parameter).collect()
        })
    }

    /// What follows `where`.
    pub(super) fn predicates(&mut self, tokens: &[TokenTree], after: Cursor) -> Parsed<TokenStream> {
        let read = Punctuated::<syn::WherePredicate, syn::Token![,]>::parse_terminated;
        self.syntax(tokens, after, "a `where` clause", read).map(|_| stream(tokens))
    }

    fn syntax<T>(&mut self, tokens: &[TokenTree], after: Cursor, what: &str, read: Read<T>) -> Parsed<T> {
        if tokens.is_empty() {
            return Err(self.expected(after, what));
        }
        let place = self.places.of(tokens, after.here());
        if count(stream(tokens)) > MAX_SYNTAX_TOKENS {
            let error = Diagnostic::error(place, format!("expected {what} of at most {MAX_SYNTAX_TOKENS} tokens"));
            return Err(Box::new(error.help("name a part of it with a `type` alias outside the grammar")));
        }
        let whole = |input: ParseStream| {
            let value = read(input)?;
            match input.parse::<Option<TokenTree>>()? {
                Some(extra) => Err(input.error(format!("unexpected `{}`", places::text(&[extra])))),
                None => Ok(value),
            }
        };
        whole.parse2(stream(tokens)).map_err(|error| {
            let fault = error.to_string();
            // After "expected one of", `syn` lists all that can start a type.
            let fault = fault.replace("unexpected end of input, unexpected", "unexpected");
            let fault = fault
                .split_once("expected one of")
                .map_or(fault.clone(), |(start, _)| format!("{start}expected a type"));
            Box::new(Diagnostic::error(place, format!("expected {what}")).note(fault))
        })
    }
}

fn take_apart(ty: syn::Type) -> (Form, Vec<syn::Type>) {
    match ty {
        syn::Type::Group(group) => take_apart(*group.elem),
        syn::Type::Paren(parenthesised) => take_apart(*parenthesised.elem),
        syn::Type::Tuple(tuple) => (Form::Tuple, tuple.elems.into_iter().collect()),
        syn::Type::Slice(slice) => (Form::Slice, vec![*slice.elem]),
        syn::Type::Array(array) => (Form::Array, vec![*array.elem]),
        syn::Type::Reference(syn::TypeReference { lifetime, mutability: None, elem, .. })
            if lifetime.as_ref().is_none_or(|lifetime| lifetime.ident == "input" || lifetime.ident == "_") =>
        {
            (Form::InputReference, vec![*elem])
        }
        syn::Type::Reference(syn::TypeReference { lifetime, elem, .. }) => {
            (Form::Reference(lifetime.map_or("'input".to_owned(), |lifetime| lifetime.to_string())), vec![*elem])
        }
        syn::Type::Path(syn::TypePath { qself: None, path, .. }) => {
            let is_alone = path.segments.len() == 1 && path.leading_colon.is_none();
            let is_library = ["std", "core", "alloc", "sentential"].iter().any(|name| path.segments[0].ident == name);
            let last = path.segments.into_iter().next_back().expect("a path has a segment");
            let form = match plain(&last.ident) {
                name if is_alone => Form::Name(name),
                name if is_library => Form::Library(name),
                _ => Form::Other,
            };
            let syn::PathArguments::AngleBracketed(arguments) = last.arguments else { return (form, Vec::new()) };
            let types = arguments.args.into_iter().filter_map(|argument| match argument {
                syn::GenericArgument::Type(ty) => Some(ty),
                _ => None,
            });
            (form, types.collect())
        }
        _ => (Form::Other, Vec::new()),
    }
}

/// Without its `r#`.
pub fn plain(name: &Ident) -> String {
    name.to_string().trim_start_matches("r#").to_owned()
}

#[derive(Default)]
struct Names {
    all: BTreeSet<String>,
    bare: BTreeSet<String>,
    /// In a function's type, a lifetime that is left out keeps its usual meaning.
    is_in_function: bool,
}

impl Names {
    fn lifetime(&mut self, lifetime: Option<&syn::Lifetime>) {
        match lifetime.filter(|lifetime| lifetime.ident != "_") {
            Some(lifetime) => self.all.insert(lifetime.to_string()),
            None => !self.is_in_function && self.all.insert("'input".to_owned()),
        };
    }

    fn in_function(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.is_in_function, true);
        visit(self);
        self.is_in_function = outer;
    }
}

impl VisitMut for Names {
    fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
        self.lifetime(Some(lifetime));
    }

    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        self.lifetime(reference.lifetime.as_ref());
        self.visit_type_mut(&mut reference.elem);
    }

    fn visit_type_fn_ptr_mut(&mut self, function: &mut syn::TypeFnPtr) {
        self.in_function(|this| visit_mut::visit_type_fn_ptr_mut(this, function));
    }

    fn visit_parenthesized_generic_arguments_mut(&mut self, function: &mut syn::ParenthesizedGenericArguments) {
        self.in_function(|this| visit_mut::visit_parenthesized_generic_arguments_mut(this, function));
    }

    fn visit_path_mut(&mut self, path: &mut syn::Path) {
        if path.leading_colon.is_none() {
            self.all.insert(plain(&path.segments[0].ident));
        }
        self.bare.extend(bare_name(path).map(plain));
        visit_mut::visit_path_mut(self, path);
    }

    fn visit_expr_mut(&mut self, length: &mut syn::Expr) {
        self.all.extend(words(length.to_token_stream()));
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        self.visit_path_mut(&mut call.path);
        match macro_types(call) {
            Some(mut types) => types.iter_mut().for_each(|ty| self.visit_type_mut(ty)),
            None => self.all.extend(words(call.tokens.clone())),
        }
    }
}

/// The name, if it is all of the path and is given no lifetime.
pub fn bare_name(path: &syn::Path) -> Option<&Ident> {
    let only = path.segments.first().filter(|_| path.segments.len() == 1 && path.leading_colon.is_none())?;
    let has_lifetime = matches!(&only.arguments, syn::PathArguments::AngleBracketed(arguments)
        if matches!(arguments.args.first(), Some(syn::GenericArgument::Lifetime(_))));
    (!has_lifetime).then_some(&only.ident)
}

/// The arguments of a macro in a type, if they are types too.
pub fn macro_types(call: &syn::Macro) -> Option<Punctuated<syn::Type, syn::Token![,]>> {
    Punctuated::parse_terminated.parse2(call.tokens.clone()).ok()
}

/// The identifiers and lifetimes among the tokens, however deep.
pub fn words(tokens: TokenStream) -> BTreeSet<String> {
    let (mut found, mut quote) = (BTreeSet::new(), "");
    for token in tokens {
        match &token {
            TokenTree::Group(group) => found.extend(words(group.stream())),
            TokenTree::Ident(word) => _ = found.insert(format!("{quote}{}", plain(word))),
            _ => {}
        }
        quote = if super::is_punct(&token, '\'') { "'" } else { "" };
    }
    found
}

pub(super) fn is_type(tokens: &[TokenTree]) -> bool {
    is_all(tokens, syn::Type::parse)
}

/// `a::b::c`.
pub(super) fn is_plain_path(tokens: &[TokenTree]) -> bool {
    is_all(tokens, syn::Path::parse_mod_style)
}

fn is_all<T>(tokens: &[TokenTree], read: Read<T>) -> bool {
    count(stream(tokens)) <= MAX_SYNTAX_TOKENS && read.parse2(stream(tokens)).is_ok()
}

/// Whether Rust takes it as a name: it is not a keyword.
pub(super) fn is_name(word: &Ident) -> bool {
    syn::parse2::<Ident>(word.to_token_stream()).is_ok()
}

pub(super) fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

/// How many tokens there are, however deep. A group counts as one more.
pub fn count(tokens: TokenStream) -> usize {
    tokens
        .into_iter()
        .map(|token| if let TokenTree::Group(group) = token { 1 + count(group.stream()) } else { 1 })
        .sum()
}
