//! The table driver without actions, which gives the cold path a head start.

use crate::build::{Builder, new_lexer};
use crate::driver;
use crate::lexer::Interface;
use crate::stacks::Stacks;
use proc_macro2::TokenStream;
use sentential_core::compile::{CompiledParser, Hot};
use sentential_core::pack;

pub struct Recognizer {
    pub items: TokenStream,
    /// The `HeadStart` of `language`, in an entry point's function.
    pub head_start: TokenStream,
    /// The call that runs it for `recognition`, unless the grammar has effects.
    pub call: Option<TokenStream>,
}

impl Recognizer {
    /// `None` if the grammar has no generated lexer, or if only the interpreter can run its machine or its effects.
    pub fn new(builder: &Builder, stacks: &Stacks, parser: &CompiledParser, interface: Interface) -> Option<Self> {
        let Builder { scope, grammar, .. } = builder;
        let effects = builder.hooks.as_ref().filter(|_| grammar.first_effect().is_some());
        // It reads with a state of its own, ahead of the actions, which have the arguments.
        let shares_state = effects.is_some_and(|hooks| hooks.sees_arguments() || builder.actions.see_state());
        let is_possible = interface != Interface::Tables && scope.external().is_none() && !shares_state;
        let machine = parser.cold.as_ref().filter(|cold| is_possible && pack::admits_recognizer(grammar, cold))?;

        let mut idle = grammar.productions.enumerate().filter(|&(id, it)| it.rhs.len() == 1 && stacks.is_idle(id));
        let table = match parser.hot {
            Hot::Table(None) if idle.all(|(id, _)| grammar.leaves_no_node(id)) => code!(__TABLE),
            _ => {
                let dense = pack::dense(grammar, machine, &|id| grammar.leaves_no_node(id) && stacks.is_idle(id));
                driver::table(grammar, machine, false, &dense)
            }
        };
        let (input, lexer, lex) = (scope.input_type(), new_lexer(builder), driver::lex(builder));
        let (fresh, second_lexer) = match effects.map(|hooks| hooks.fresh()) {
            Some(fresh) => (
                code!(let hooks = &#fresh;),
                code!(__rt::Some(&mut __rt::TextLexer::new(&__LEXER, input).with_hooks(hooks))),
            ),
            None => (code!(), code!(__rt::None)),
        };
        let shared = Vec::from_iter(builder.hooks.iter().filter(|_| effects.is_none()).map(|_| code!(hooks)));
        let (generics, names, where_clause) = (&scope.generics, &scope.generic_names, &scope.where_clause);
        let items = code! {
            const __RECOGNIZER_TABLE: __rt::Table = #table;

            impl #generics __Parser #names #where_clause {
                #[inline]
                fn ahead<'__a>(language: __rt::Language<'input>, input: #input #(, #shared: &'__a dyn __rt::Hooks)*)
                -> __rt::HeadStart<'input, '__a> where Self: '__a, 'input: '__a {
                    let inner = move |recognition: &mut __rt::Recognition<'_>| Self::recognize(recognition, input #(, #shared)*);
                    __rt::HeadStart(language, __rt::Box::new(inner))
                }

                #[inline(never)]
                fn recognize(recognition: &mut impl __rt::Recognizer, input: #input #(, #shared: &dyn __rt::Hooks)*) {
                    #fresh
                    __rt::Recognizer::run(recognition, &__RECOGNIZER_TABLE, #lexer, #lex, #second_lexer);
                }
            }
        };
        let parser = scope.parser_path();
        let call = effects.is_none().then(|| code!(Self::recognize(recognition, input #(, #shared)*)));
        Some(Recognizer { items, call, head_start: code!(#parser::ahead(language, input #(, #shared)*)) })
    }
}
