//! The names, generics and types that all generated items share.

use crate::user_code;
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use sentential_core::grammar::names::snake_case;
use sentential_core::grammar::value::{DerivedId, Values};
use sentential_core::ids::Place;
use sentential_core::notation::rust::{Argument, Module, Parameter, ParameterKind, Places, is_punct, plain, words};
use sentential_core::notation::{Code, Form, Surface, WrittenType};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

/// A module of such a name does not hide the type.
const PRIMITIVES: &str = "bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
const STANDARD_DERIVES: &str = "Clone Copy Debug Default Eq Hash Ord PartialEq PartialOrd";

#[derive(Clone)]
pub struct Scope<'a> {
    pub module: &'a Module,
    pub surface: &'a Surface,
    pub places: &'a Places,
    /// The header's generics, with `'input` among them: `<'input, 'a, T: Clone>`.
    pub generics: TokenStream,
    /// The same without bounds: `<'input, 'a, T>`.
    pub generic_names: TokenStream,
    pub where_clause: TokenStream,
    pub is_for_editor: bool,
    /// The definitions that an editor must not rename.
    pinned: Rc<BTreeSet<Place>>,
    /// Whether the code goes into the module that the user declared, not into one of those inside it.
    is_declared_module: bool,
    /// The names that the declared module's code has asked for, but that an entry module hides there.
    hidden: Rc<RefCell<BTreeSet<String>>>,
}

/// A local variable that the user's code cannot see.
pub fn local(name: impl AsRef<str>) -> Ident {
    Ident::new(name.as_ref(), Span::mixed_site())
}

/// A literal without a suffix, which also serves as a tuple's field.
pub fn number(value: usize) -> proc_macro2::Literal {
    proc_macro2::Literal::usize_unsuffixed(value)
}

/// The names of the header's generic parameters of one kind.
fn generic_names(module: &Module, kind: ParameterKind) -> impl Iterator<Item = &TokenStream> {
    module.generics.iter().filter(move |parameter| parameter.kind == kind).map(|parameter| &parameter.name)
}

/// An editor needs the user's own spans, but for the header's generics: each item declares those anew, so a rename
/// of one would miss the others.
fn quiet(module: &Module, is_for_editor: bool, tokens: TokenStream) -> TokenStream {
    if !is_for_editor {
        return user_code::quiet(tokens);
    }
    user_code::rewrite(tokens, &mut |at| {
        let length = 1 + usize::from(is_punct(&at.rest[0], '\''));
        let name = TokenStream::from_iter(at.rest.get(..length)?.iter().cloned());
        let is_generic = module.generics.iter().any(|parameter| parameter.name.to_string() == name.to_string());
        is_generic.then(|| (user_code::quiet(name), length))
    })
}

/// Whether the type has this lifetime, and may have `'input` behind it.
fn lends_input(surface: &Surface, ty: &WrittenType, lifetime: &str) -> bool {
    let borrows = |ty: &WrittenType| {
        let is_derived = |name: &String| surface.rules.iter().any(|rule| rule.ty.is_none() && rule.name.text == *name);
        ty.names.contains("'input") || ty.bare_names.iter().any(is_derived)
    };
    match &ty.form {
        Form::Reference(own) if own == lifetime => borrows(&ty.parts[0]),
        _ => ty.parts.iter().any(|part| lends_input(surface, part, lifetime)),
    }
}

impl<'a> Scope<'a> {
    pub fn new(module: &'a Module, surface: &'a Surface, places: &'a Places) -> Self {
        Self::build(module, surface, places, false)
    }

    pub fn for_editor(module: &'a Module, surface: &'a Surface, places: &'a Places, pinned: BTreeSet<Place>) -> Self {
        Scope { pinned: Rc::new(pinned), ..Self::build(module, surface, places, true) }
    }

    fn build(module: &'a Module, surface: &'a Surface, places: &'a Places, is_for_editor: bool) -> Self {
        let (parameters, predicates) = (&module.generics, &module.predicates);
        let input = parameters.iter().all(|parameter| parameter.name.to_string() != "'input").then(|| code!('input,));
        let names = parameters.iter().map(|parameter| &parameter.name);
        let declarations = parameters.iter().map(|parameter| &parameter.declaration);
        // `&'a Node<'input>` is a type only if the input outlives `'a`.
        let outlived = generic_names(module, ParameterKind::Lifetime).filter(|lifetime| {
            let types = surface.rules.iter().filter_map(|rule| rule.ty.as_ref());
            types.map(|ty| surface.written_type(ty)).any(|ty| lends_input(surface, &ty, &lifetime.to_string()))
        });
        // What is in the arena must live as long as it.
        let types = surface.rules.iter().map(|rule| &rule.ty).chain(surface.tokens.iter().map(|token| &token.ty));
        let types = Vec::from_iter(
            types.flatten().filter(|_| surface.header.arena.is_some()).map(|ty| surface.written_type(ty)),
        );
        let held = parameters
            .iter()
            .filter(|parameter| parameter.kind != ParameterKind::Const)
            .map(|parameter| &parameter.name);
        let held = held.filter(|name| types.iter().any(|ty| ty.names.contains(&name.to_string())));
        let own = |tokens| quiet(module, is_for_editor, user_code::one_module_deeper(tokens));
        Scope {
            module,
            surface,
            places,
            generics: own(code!(<#input #(#declarations),*>)),
            generic_names: own(code!(<#input #(#names),*>)),
            where_clause: own(where_clause(code!(#('input: #outlived,)* #(#held: 'input,)* #predicates))),
            is_for_editor,
            pinned: Rc::default(),
            is_declared_module: false,
            hidden: Rc::default(),
        }
    }

    /// As [`user_code::quiet`], for tokens that an editor also sees.
    pub fn quiet(&self, tokens: TokenStream) -> TokenStream {
        quiet(self.module, self.is_for_editor, tokens)
    }

    pub fn in_declared_module(&self) -> Self {
        Scope { is_declared_module: true, ..self.clone() }
    }

    /// The tokens of a piece of the user's code, ready for this scope.
    pub fn code(&self, code: &Code) -> TokenStream {
        self.own(self.places.tokens(code.place))
    }

    /// The user's tokens, with their paths leading where they would beside the macro.
    pub fn own(&self, tokens: TokenStream) -> TokenStream {
        if !self.is_declared_module {
            return user_code::one_module_deeper(tokens);
        }
        let entries = BTreeSet::from_iter(self.surface.entries().map(|rule| snake_case(&rule.name.text)));
        user_code::rename_paths(tokens, &|name| {
            let name = entries.get(&name.to_string()).filter(|&name| !PRIMITIVES.split(' ').any(|it| it == name))?;
            self.hidden.borrow_mut().insert(name.clone());
            Some(local(format!("__outer_{name}")).into_token_stream())
        })
    }

    /// Imports for the names that [`own`](Self::own) has replaced.
    pub fn renamed_imports(&self) -> TokenStream {
        let import = |name: &String| {
            let (name, renamed) = (local(name), local(format!("__outer_{name}")));
            code!(pub(super) use #name as #renamed;)
        };
        self.hidden.borrow().iter().map(import).collect()
    }

    /// The declared module has the header's imports by a glob, and a macro from a glob cannot hide the prelude's.
    pub fn derive_path(&self, path: &Code) -> TokenStream {
        let is_imported = self.module.uses.iter().any(|item| words(item.tree.clone()).contains(&path.text));
        let (tokens, is_standard) = (self.code(path), STANDARD_DERIVES.split(' ').any(|name| name == path.text));
        if is_imported && is_standard { code!(self::#tokens) } else { tokens }
    }

    /// An expression of the user's, for `__parser`, where some of the user's names are hidden.
    pub fn in_parser(expression: TokenStream) -> TokenStream {
        code!({ use super::__names::*; #expression })
    }

    /// A name of the user's, which errors about it point to. See [`user_code::quiet`].
    pub fn name(&self, text: &str, place: Place) -> Ident {
        let (span, raw) = (self.located(place), text.strip_prefix("r#").or((text == "gen").then_some(text)));
        raw.map_or_else(|| Ident::new(text, span), |raw| Ident::new_raw(raw, span))
    }

    /// The same where it is defined, for what the user wrote at `place`.
    pub fn definition(&self, text: &str, place: Place) -> Ident {
        let mut name = self.name(text, place);
        if self.is_for_editor {
            name.set_span(self.span_for_editor(text.trim_start_matches("r#"), place));
        }
        name
    }

    /// See the table in [`crate::editor`].
    fn span_for_editor(&self, text: &str, place: Place) -> Span {
        let first = self.places.first_word(place).map(plain);
        match &self.places.words(place)[..] {
            [only] if plain(only) == text && self.pinned.contains(&place) => self.blame(place),
            [only] if plain(only) == text => only.span(),
            // rust-analyzer would take `Alt1` to be made from `A`, and rename them together.
            _ if first.is_some_and(|first| text.starts_with(&first) || text.ends_with(&first)) => Span::mixed_site(),
            _ => self.blame(place),
        }
    }

    /// A span for generated code whose type errors belong at `place`.
    pub fn blame(&self, place: Place) -> Span {
        Span::mixed_site().located_at(self.places.range(place).0)
    }

    /// As [`blame`](Self::blame), but not for an editor, which would take the token for what is written there.
    pub fn located(&self, place: Place) -> Span {
        if self.is_for_editor { Span::mixed_site() } else { self.blame(place) }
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
        self.module.error_type.clone().map_or_else(|| code!(__rt::Message), |ty| self.own(ty))
    }

    /// `ParseError`, with the grammar's `type Error` if it has one.
    pub fn parse_error(&self) -> TokenStream {
        let action_error = self.module.error_type.is_some().then(|| self.action_error()).into_iter();
        code!(__rt::ParseError #(<#action_error>)*)
    }

    /// Where the errors of actions are kept.
    pub fn failures(&self) -> TokenStream {
        let own = if self.module.error_type.is_some() { self.action_error() } else { code!(__rt::Infallible) };
        code!(__rt::Failures<#own>)
    }

    /// Makes a `Reason` of an [`action_error`](Self::action_error).
    pub fn reason(&self) -> TokenStream {
        if self.module.error_type.is_some() { code!(__rt::Reason::Own) } else { code!(__rt::Reason::Message) }
    }

    pub fn argument_types(&self) -> impl Iterator<Item = TokenStream> {
        self.module.arguments.iter().map(|argument| self.own(argument.ty.clone()))
    }

    /// The parameter through which functions pass on the header's arguments, and the argument for it. Both end in a comma.
    pub fn arguments(&self) -> (TokenStream, TokenStream) {
        let types = self.argument_types();
        match self.module.arguments.is_empty() {
            true => Default::default(),
            false => (code!(arguments: &mut (#(#types,)*),), code!(arguments,)),
        }
    }

    /// Statements that give each of `__arguments` which `is_visible` its name.
    pub fn argument_names(&self, is_visible: &dyn Fn(&str) -> bool) -> TokenStream {
        let mut statements = TokenStream::new();
        for (index, argument) in
            self.module.arguments.iter().enumerate().filter(|(_, it)| is_visible(&it.name.to_string()))
        {
            let index = number(index);
            statements.extend(Self::argument_name(argument, code!(__arguments.#index)));
        }
        statements
    }

    /// Statements that give its name to the argument which is kept in `home`.
    pub fn argument_name(Argument { name, ty }: &Argument, home: TokenStream) -> TokenStream {
        let value = match user_code::is_mutable_reference(ty) {
            true => code!(&mut *#home),
            false => code!(__rt::Argument(&mut #home).get()),
        };
        code!(let mut #name = #value; let _ = &mut #name;)
    }

    /// Whether it is written in an imported grammar.
    pub fn is_imported(&self, place: Place) -> bool {
        self.surface.part_of(place).is_some()
    }

    /// `__Parser`, with the generics that rustc could not infer.
    pub fn parser_path(&self) -> TokenStream {
        let names = (!self.module.generics.is_empty()).then_some(&self.generic_names).into_iter();
        code!(__Parser #(::#names)*)
    }

    /// A field that uses every generic parameter.
    pub fn marker_type(&self) -> TokenStream {
        let lifetimes = generic_names(self.module, ParameterKind::Lifetime);
        let types = generic_names(self.module, ParameterKind::Type);
        code!(__rt::PhantomData<(&'input (), #(&#lifetimes (),)* #(*const #types,)*)>)
    }

    pub fn derived_name(&self, values: &Values, id: DerivedId) -> Ident {
        self.name(&values.derived[id].name, values.derived[id].place)
    }

    /// The name and the declaration of each of the grammar's generic parameters that a derived type needs.
    pub fn generics_of(&self, values: &Values, id: DerivedId) -> Vec<(TokenStream, TokenStream)> {
        let used = &values.derived[id].words;
        let error = self.module.error_type.clone().filter(|_| used.contains("Error")).map(words).unwrap_or_default();
        let is_used = |name: &str| used.contains(name) || error.contains(name);
        let mut generics = Vec::from_iter(is_used("'input").then(|| (code!('input), code!('input))));
        for Parameter { kind, name, declaration } in &self.module.generics {
            if name.to_string() != "'input" && is_used(&name.to_string()) {
                let declaration = if *kind == ParameterKind::Lifetime { name } else { declaration };
                generics.push((name.clone(), self.quiet(self.own(declaration.clone()))));
            }
        }
        generics
    }
}

fn where_clause(predicates: TokenStream) -> TokenStream {
    if predicates.is_empty() { predicates } else { code!(where #predicates) }
}
