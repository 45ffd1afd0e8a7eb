//! The names, generics and types that all generated items share.

use crate::{user_code, written};
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use sentential_core::grammar::value::{DerivedId, Type, Values};
use sentential_core::ids::Place;
use sentential_core::notation::rust::{Module, Parameter, ParameterKind, Places};
use sentential_core::notation::{Code, Surface};

pub struct Scope<'a> {
    pub module: &'a Module,
    pub surface: &'a Surface,
    pub places: &'a Places,
    /// The header's generics, with `'input` among them: `<'input, 'a, T: Clone>`.
    pub generics: TokenStream,
    /// The same without bounds: `<'input, 'a, T>`.
    pub generic_names: TokenStream,
    pub where_clause: TokenStream,
}

/// A local variable that the user's code cannot see.
pub fn local(name: impl AsRef<str>) -> Ident {
    Ident::new(name.as_ref(), Span::mixed_site())
}

pub fn number(value: usize) -> proc_macro2::Literal {
    proc_macro2::Literal::usize_unsuffixed(value)
}

/// The names of the header's generic parameters of one kind.
fn generic_names(module: &Module, kind: ParameterKind) -> impl Iterator<Item = &TokenStream> {
    module.generics.iter().filter(move |parameter| parameter.kind == kind).map(|parameter| &parameter.name)
}

impl<'a> Scope<'a> {
    pub fn new(module: &'a Module, surface: &'a Surface, places: &'a Places) -> Self {
        let (parameters, predicates) = (&module.generics, &module.predicates);
        let input = parameters.iter().all(|parameter| parameter.name.to_string() != "'input").then(|| code!('input,));
        let names = parameters.iter().map(|parameter| &parameter.name);
        let declarations = parameters.iter().map(|parameter| &parameter.declaration);
        // `&'a Node<'input>` is a type only if the input outlives `'a`.
        let types = || surface.rules.iter().filter_map(|rule| rule.ty.as_ref());
        let outlived = generic_names(module, ParameterKind::Lifetime).filter(|lifetime| {
            let reference = format!("&{lifetime} ");
            types().any(|ty| ty.text.split_once(&reference).is_some_and(|(_, rest)| rest.contains("'input")))
        });
        Scope {
            module,
            surface,
            places,
            generics: user_code::one_module_deeper(code!(<#input #(#declarations),*>)),
            generic_names: code!(<#input #(#names),*>),
            where_clause: user_code::one_module_deeper(code!(where #('input: #outlived,)* #predicates)),
        }
    }

    pub fn code(&self, code: &Code) -> TokenStream {
        self.own(self.places.tokens(code.place), &code.text)
    }

    fn own(&self, tokens: TokenStream, text: &str) -> TokenStream {
        if text.contains("super") { user_code::one_module_deeper(tokens) } else { tokens }
    }

    /// A name of the user's, which errors about it point to.
    pub fn name(&self, text: &str, place: Place) -> Ident {
        let span = self.places.range(place).0;
        text.strip_prefix("r#").map_or_else(|| Ident::new(text, span), |raw| Ident::new_raw(raw, span))
    }

    /// A span for generated code whose type errors belong at `place`.
    pub fn blame(&self, place: Place) -> Span {
        Span::mixed_site().located_at(self.places.range(place).0)
    }

    /// `&'input str` or `&'input [u8]`.
    pub fn input_type(&self) -> TokenStream {
        if self.surface.header.bytes {
            code!(&'input [::core::primitive::u8])
        } else {
            code!(&'input ::core::primitive::str)
        }
    }

    /// What `?` in an action converts to.
    pub fn action_error(&self) -> TokenStream {
        self.module.error_type.clone().map_or_else(|| code!(__rt::Message), user_code::one_module_deeper)
    }

    pub fn parse_error(&self) -> TokenStream {
        let action_error = self.module.error_type.is_some().then(|| self.action_error()).into_iter();
        code!(__rt::ParseError #(<#action_error>)*)
    }

    /// The token type of `extern token`.
    pub fn external(&self) -> Option<TokenStream> {
        let ty = self.surface.written_type(self.surface.header.external.as_ref()?);
        Some(written::complete(self, &ty, &Values::default(), &[]))
    }

    pub fn argument_types(&self) -> impl Iterator<Item = TokenStream> {
        self.module.arguments.iter().map(|argument| user_code::one_module_deeper(argument.ty.clone()))
    }

    /// The parameter through which functions pass on the header's arguments, and the argument for it. Both end in a comma.
    pub fn arguments(&self) -> (TokenStream, TokenStream) {
        let types = self.argument_types();
        match self.module.arguments.is_empty() {
            true => Default::default(),
            false => (code!(arguments: &mut (#(#types,)*),), code!(arguments,)),
        }
    }

    /// A field that uses every generic parameter.
    pub fn marker_type(&self) -> TokenStream {
        let lifetimes = generic_names(self.module, ParameterKind::Lifetime);
        let types = generic_names(self.module, ParameterKind::Type);
        code!(__rt::PhantomData<(&'input (), #(&#lifetimes (),)* #(*const #types,)*)>)
    }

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
                written::complete(self, &written.0, values, &arguments)
            }
            Type::Derived(id, arguments) => {
                let derived = &values.derived[*id];
                let used = arguments.iter().enumerate().filter(|&(index, _)| derived.uses_parameter(index));
                let (name, arguments) = (self.derived_name(values, *id), used.map(|(_, ty)| inner(ty)));
                let shared = self.generics_of(values, *id).into_iter().map(|(name, _)| name);
                code!(#name<#(#shared,)* #(#arguments),*>)
            }
            Type::Parameter(index) => parameters[*index].to_token_stream(),
            Type::Option(ty) => wrap(code!(__rt::Option), ty),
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

    pub fn derived_name(&self, values: &Values, id: DerivedId) -> Ident {
        self.name(&values.derived[id].name, values.derived[id].place)
    }

    /// The name and the declaration of each of the grammar's generic parameters that a derived type needs.
    pub fn generics_of(&self, values: &Values, id: DerivedId) -> Vec<(TokenStream, TokenStream)> {
        let words = &values.derived[id].words;
        let error = self.module.error_type.as_ref().filter(|_| words.contains("Error")).map(ToString::to_string);
        let is_used = |name: &str| {
            let is_separator = |c: char| !c.is_alphanumeric() && c != '_' && c != '\'';
            words.contains(name)
                || error.as_ref().is_some_and(|error| error.split(is_separator).any(|word| word == name))
        };
        let mut generics = Vec::from_iter(is_used("'input").then(|| (code!('input), code!('input))));
        for Parameter { kind, name, declaration } in &self.module.generics {
            if name.to_string() != "'input" && is_used(&name.to_string()) {
                generics
                    .push((name.clone(), if *kind == ParameterKind::Lifetime { name } else { declaration }.clone()));
            }
        }
        generics
    }
}
