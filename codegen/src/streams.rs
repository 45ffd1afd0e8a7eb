//! `stream()` and the `Stream` of each entry point. The runtime does the work, and asks `__Parser::read` for what only
//! the grammar knows.

use crate::build::{Builder, new_lexer};
use crate::entries::function_name;
use crate::hooks::{self, Hooks};
use crate::scope::{Scope, number};
use crate::{entries, user_code};
use proc_macro2::{Literal, TokenStream};
use sentential_core::check::Checked;
use sentential_core::compile::{CompiledParser, Hot};
use sentential_core::notation::rust::ParameterKind;
use sentential_core::seams::Seams;

/// What the streams of one grammar share.
pub struct Streams<'a> {
    builder: &'a Builder<'a>,
    /// The type of the state, if a stream keeps that from one push to the next.
    kept_state: Option<TokenStream>,
    resumes: bool,
    /// Whether `parse` on a sentence alone might not do what `parse_prefix` does on all the input.
    sees_rest: bool,
}

impl<'a> Streams<'a> {
    /// `None` with `extern token`.
    pub fn new(builder: &'a Builder, checked: &Checked, parser: &CompiledParser) -> Option<Self> {
        let (Builder { scope, grammar, .. }, lexer) = (builder, checked.lexer.as_ref()?);
        let has_effects = grammar.first_effect().is_some();
        let has_forks = parser.cold.as_ref().is_some_and(|machine| machine.has_forks());
        let state = (has_effects && !has_forks).then(|| hooks::state_type(scope, grammar));
        let is_generic = |word: &str| scope.module.generics.iter().any(|parameter| parameter.name.to_string() == word);
        let kept_state = state.filter(|ty| user_code::is_free_of(ty.clone(), &is_generic));
        let has_own_code = grammar.has_hooks() || !lexer.scanners().is_empty();
        let sees_rest = has_own_code || grammar.has_layout() || matches!(parser.hot, Hot::General(_));
        Some(Streams { builder, resumes: !has_effects || kept_state.is_some(), kept_state, sees_rest })
    }

    /// `__Parser::read`. `recognize` runs the recognizer on `recognition`, if the grammar has one that can frame.
    pub fn read(&self, recognize: Option<&TokenStream>) -> TokenStream {
        let (scope, hooks) = (self.builder.scope, self.builder.hooks.as_ref());
        let (input, lexer, kept) = (scope.input_type(), new_lexer(self.builder), self.kept_state.iter());
        let (types, sees_arguments) = (scope.argument_types(), hooks.is_some_and(Hooks::sees_arguments));
        let arguments = if sees_arguments { code!(arguments) } else { code!(_) };
        let unwrap = sees_arguments.then(|| code!(let __rt::Some(arguments) = arguments else { return };));
        let (first, keep) = match (hooks, &self.kept_state) {
            (Some(hooks), Some(_)) => {
                let first = hooks.first_state();
                let hooks = hooks.with_state(code!(recognition.take_state(spare).unwrap_or_else(|| #first)));
                (Some(hooks), code!(recognition.keep_state(spare, value.state.into_inner());))
            }
            _ => (hooks.map(Hooks::fresh), code!()),
        };
        let (first, recognize) = (first.into_iter(), recognize.into_iter());
        code! {
            #[inline]
            fn read(recognition: &mut __rt::Reading<'_>, input: #input, #arguments: __rt::Option<&mut (#(#types,)*)>, #(spare: &__rt::RefCell<__rt::Option<#kept>>)*) {
                #unwrap
                #(let value = #first; let hooks = &value;)*
                #(if recognition.is_for_recognizer() { #recognize; if recognition.is_answered() { return; } })*
                __language(recognition.entry, input).answer(recognition, &mut #lexer);
                #keep
            }
        }
    }

    /// `descend` is recursive descent for a prefix, which [`Seams::Between`] needs.
    pub fn entry(
        &self,
        index: usize,
        value: &TokenStream,
        seams: Option<Seams>,
        descend: Option<&TokenStream>,
    ) -> TokenStream {
        let Streams { builder: Builder { scope, .. }, resumes, .. } = self;
        let (entry, sees_rest) = (number(index), self.sees_rest && seams.is_none());
        let names = Vec::from_iter(scope.module.arguments.iter().map(|it| entries::argument_name(&it.name)));
        let generics = scope.module.generics.iter().filter(|parameter| parameter.kind != ParameterKind::Lifetime);
        let generics = generics.map(|parameter| &parameter.name);
        let function = function_name(index, if sees_rest { "parse_prefix" } else { "parse" });
        let call = code!(#function::<#(#generics),*>(input, #(#names),*));
        let parse = match descend {
            Some(descend) => {
                let arguments = (!names.is_empty()).then(|| code!(let arguments = &mut (#(#names,)*);));
                code!({
                    let (language, failure) = (__language(#entry, input), &mut __rt::Failures::new(false));
                    #arguments
                    #descend.ok_or_else(|| failure.take_first(language.source))
                })
            }
            None if sees_rest => code!(#call.map_err(__rt::Some)),
            None => code!(__rt::to_end(input, #call)),
        };
        let read = match (scope.parser_path(), &self.kept_state) {
            (parser, Some(_)) => {
                code!(|recognition, input, arguments| #parser::read(recognition, input, arguments, &self.1))
            }
            (parser, None) => code!(#parser::read),
        };
        let seams = seams.map_or_else(|| code!(None), seams_code);
        let next = code! {
            let entry = &const { __rt::StreamEntry::new(#entry, #sees_rest, #resumes, __rt::#seams) };
            self.0.__next(entry, (#(#names,)*), #read, |input, (#(#names,)*)| #parse)
        };
        items(scope, index, value, self.kept_state.as_ref(), next)
    }
}

fn seams_code(seams: Seams) -> TokenStream {
    let (kind, sets) = match seams {
        Seams::AfterBreak => (code!(AfterBreak), Vec::new()),
        Seams::BeforeBreak { blanks } => (code!(BeforeBreak), vec![(code!(blanks), blanks)]),
        Seams::Between { blanks, last, first } => {
            (code!(Between), vec![(code!(blanks), blanks), (code!(last), last), (code!(first), first)])
        }
    };
    let fields = sets.into_iter().map(|(name, set)| {
        let bytes = Literal::byte_string(&Vec::from_iter((0..=u8::MAX).filter(|&byte| set.contains(byte))));
        code!(#name: __rt::Bytes::of(#bytes))
    });
    code!(Some(__rt::Seams::#kind { #(#fields),* }))
}

/// `next` is the body of that method. With `extern token`, calling `stream()` is an error that says why.
pub fn items(
    scope: &Scope,
    index: usize,
    value: &TokenStream,
    state: Option<&TokenStream>,
    next: TokenStream,
) -> TokenStream {
    let (function, name) = (function_name(index, "stream"), function_name(index, "Stream"));
    if scope.external().is_some() {
        return code! {
            #[doc(hidden)]
            pub struct #name;
            #[doc(hidden)]
            pub fn #function() -> #name where for<'__a> &'__a (): __rt::HasOwnLexer { #name }
        };
    }
    let Scope { generics, where_clause, .. } = scope;
    let (is_text, error, arguments) = (!scope.surface.header.bytes, scope.parse_error(), entries::arguments(scope));
    let state = state.into_iter();
    code! {
        __rt::stream!(#function, #name, #is_text #(, #state)*);

        impl #name {
            /// The next sentence, once it is settled.
            #[inline]
            pub fn next #generics(&'input self #arguments) -> __rt::Option<__rt::Result<#value, #error>> #where_clause {
                #next
            }
        }
    }
}
