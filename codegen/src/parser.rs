//! The items of a sound grammar: its tables, its hot parser, and the bodies of its entry points.

use crate::build::{Builder, new_lexer};
use crate::descent::Functions;
use crate::hooks::Hooks;
use crate::lexer::{Interface, LexerCode};
use crate::module::Items;
use crate::recognizer::Recognizer;
use crate::scope::{Scope, number};
use crate::stacks::Stacks;
use crate::streams::{self, Streams};
use crate::{arena, definitions, driver, entries, general, user_code};
use proc_macro2::{Literal, TokenStream};
use sentential_core::check::Checked;
use sentential_core::compile::{CompiledParser, Hot};
use sentential_core::grammar::Grammar;
use sentential_core::ids::{RuleId, TokenId};
use sentential_core::machine::Machine;
use sentential_core::notation::Matcher;
use sentential_core::notation::rust::ParameterKind;
use sentential_core::pack::{self, Dense};
use sentential_core::seams::{self, Seams};

/// Everything that the module of `checked` holds, sorted by where in it each part goes.
pub fn items(scope: &Scope, checked: &Checked, parser: &CompiledParser) -> Items {
    let grammar = &checked.grammar;
    let builder = Builder::new(scope, grammar);
    let lexer = checked
        .lexer
        .as_ref()
        .map(|lexer| LexerCode::new(grammar, lexer, &|code| crate::imports::code::scanner(scope, code)));
    let resumed = match &parser.hot {
        Hot::Descent(descent) => descent.calls.guarded_goals.iter().map(|goal| goal.rule).collect::<Vec<_>>(),
        Hot::Table(_) | Hot::General(_) => Vec::new(),
    };
    let stacks = Stacks::new(&builder, grammar.entries.iter().copied().chain(resumed));
    let generator = Generator { scope, grammar, builder: &builder, stacks: &stacks };

    let packed_grammar = Literal::byte_string(&pack::grammar(grammar));
    let cold = parser.cold.iter().map(|cold| machine(grammar, cold));
    let (language, tables) = match parser.hot {
        Hot::General(_) => (code!(General), code!(engine: __ENGINE, cold: __COLD_PATH)),
        _ => (code!(Language), code!(machine: &__COLD)),
    };
    let (seams, mut prefixes) = (seams::find(checked, parser), Vec::new());
    let hot = match &parser.hot {
        Hot::Descent(descent) => {
            let functions = Functions::new(&builder, &stacks, descent, lexer.as_ref());
            let prefix =
                |(&rule, seams)| matches!(seams, &Some(Seams::Between { .. })).then(|| functions.parse_prefix(rule));
            prefixes.extend(grammar.entries.iter().zip(&seams).map(prefix));
            generator.descent(&functions)
        }
        Hot::Table(own) => generator.table(own.as_ref(), parser.cold.as_ref().expect("tables have a machine")),
        Hot::General(engine) => HotPath {
            interface: Interface::Tables,
            items: general::items(checked, *engine, parser.cold.is_some()),
            fields: code!(),
            functions: code!(),
            parse: Vec::new(),
            dense: Dense::default(),
        },
    };
    let shares_stack = matches!((&parser.hot, &parser.cold), (Hot::Table(None), Some(cold)) if !cold.has_forks());
    let HotPath { interface, items, fields, functions, parse, dense } = hot;
    let classify = lexer.is_none().then(|| generator.classify());
    let recognizer = Recognizer::new(&builder, &stacks, parser, interface);
    let lexer = lexer.map(|lexer| lexer.items(interface, recognizer.is_some()));
    let streams = Streams::new(&builder, checked, parser);
    let read = streams.as_ref().map(|streams| streams.read(recognizer.as_ref().and_then(|it| it.call.as_ref())));
    let streams = grammar.entries.iter().enumerate().map(|(index, &rule)| {
        let value = builder.ty(&grammar.rules[rule].ty);
        streams.as_ref().map_or_else(
            || streams::items(scope, index, &value, None, code!()),
            |it| it.entry(index, &value, seams[index], prefixes.get(index).and_then(Option::as_ref)),
        )
    });
    let (recognizer, cold_path) = recognizer.map_or_else(|| (code!(), code!(language)), |it| (it.items, it.head_start));
    let entries = grammar
        .entries
        .iter()
        .enumerate()
        .map(|(index, &rule)| generator.entry(index, rule, parse.get(index), shares_stack, &cold_path));

    let Scope { generics, generic_names, where_clause, .. } = scope;
    let (marker, input) = (scope.marker_type(), scope.input_type());
    let (actions, run, result_type) = (builder.actions.functions(scope), stacks.run(&dense), stacks.result_type());
    let (parameters, arguments) = stacks.parameters();
    let derived = definitions::items(scope, grammar);
    // What only the grammar uses counts as used, even if nothing calls the grammar.
    let is_nameable = scope.module.generics.iter().all(|parameter| parameter.kind == ParameterKind::Lifetime);
    let root = if scope.external().is_some() { code!(__Parser::replay) } else { code!(__recover_0) };
    let root = is_nameable.then(|| code!(#[used] static __USED: () = { let _ = #root; };));
    let hooks = builder.hooks.as_ref().zip(checked.lexer.as_ref());
    let (hook_functions, hook_items) = hooks.map(|(hooks, lexer)| (hooks.functions(lexer), hooks.items(lexer))).unzip();
    let shared = generator.shared_by_entries(&cold_path);
    let checks = arena::checks(scope, grammar);
    let implementations = &derived.parser;
    let parser = code! {
        #implementations
        #root
        #(#entries)*
        #(#streams)*

        pub(super) struct __Parser #generics #where_clause { #fields marker: #marker }

        impl #generics __Parser #generic_names #where_clause {
            #functions
            #run
            #read
            #shared

            #[inline]
            fn replay(replay: &mut __rt::Replay<'_>, #parameters) -> #result_type {
                Self::run(replay, 0, #arguments)
            }
        }

        #[inline]
        fn __language<'input>(entry: ::core::primitive::usize, input: #input) -> __rt::#language<'input> {
            __rt::#language { grammar: &__GRAMMAR, #tables, entry, source: __rt::Source::bytes(input) }
        }

        static __GRAMMAR: __rt::GrammarTables = __rt::GrammarTables::new(#packed_grammar);
        #(static __COLD: __rt::MachineTables = #cold;)*
        #items
        #recognizer
        #hook_items
        #lexer
    };
    Items { actions: code!(#actions #hook_functions #classify #checks), parser, ..derived }
}

fn machine(grammar: &Grammar, machine: &Machine) -> TokenStream {
    let packed = Literal::byte_string(&pack::machine(grammar, machine));
    let new = if machine.has_forks() { code!(new) } else { code!(without_forks) };
    code!(__rt::MachineTables::#new(#packed))
}

struct HotPath {
    interface: Interface,
    items: TokenStream,
    /// The fields of `__Parser`.
    fields: TokenStream,
    functions: TokenStream,
    /// For each entry point, the `Option` of its value. It leaves an action's error in `failure`.
    /// Without these, `parse` replays events as the other functions do.
    parse: Vec<TokenStream>,
    dense: Dense,
}

struct Generator<'a> {
    scope: &'a Scope<'a>,
    grammar: &'a Grammar,
    builder: &'a Builder<'a>,
    stacks: &'a Stacks<'a>,
}

impl Generator<'_> {
    /// `__TABLE`, for a predictive machine of the hot path's own, or else for the cold one.
    fn hot_table(&self, hot: &Machine, predicts: bool, dense: &Dense) -> TokenStream {
        let own = predicts.then(|| machine(self.grammar, hot)).into_iter();
        let table = driver::table(self.grammar, hot, predicts, dense);
        code! {
            #(static __HOT: __rt::MachineTables = #own;)*
            const __TABLE: __rt::Table = #table;
        }
    }

    fn table(&self, own: Option<&Machine>, cold: &Machine) -> HotPath {
        let ((parameters, arguments), result_type) = (self.stacks.parameters(), self.stacks.result_type());
        let (lexer, parser) = (new_lexer(self.builder), self.scope.parser_path());
        let lex = driver::lex(self.builder);
        let watcher = match (self.scope.external(), &self.builder.hooks) {
            (Some(_), _) => code!(tokens),
            // The cold path needs a state of its own, and the actions will have the arguments by then.
            (_, Some(hooks)) if hooks.sees_arguments() => {
                let fresh = hooks.fresh();
                code!({
                    let (spare, mut result) = (#fresh, __rt::None);
                    move || *result.get_or_insert_with(|| { let hooks = &spare; language.check(&mut #lexer).is_ok() })
                })
            }
            _ => {
                let fresh = self.fresh_hooks();
                code!(|| { #fresh language.check(&mut #lexer).is_ok() })
            }
        };
        let functions = code! {
            #[inline(never)]
            fn parse(language: __rt::Language<'input>, #parameters) -> #result_type {
                let (mut position, lexer) = (::core::default::Default::default(), &mut #lexer);
                let driver = __rt::TableDriver::new(
                    &__TABLE,
                    __TABLE.machine.start(language.entry),
                    &mut position,
                    lexer,
                    #lex,
                    #watcher,
                );
                Self::run(driver, 0, #arguments)
            }
        };
        let parse = self.grammar.entries.iter().map(|&rule| self.stacks.result(rule));
        let parse = parse.map(|result| code!(#parser::parse(language, #arguments).and_then(#result)));
        let dense = pack::dense(self.grammar, own.unwrap_or(cold), &|production| self.stacks.is_idle(production));
        let items = self.hot_table(own.unwrap_or(cold), own.is_some(), &dense);
        HotPath {
            interface: Interface::Lex,
            items,
            fields: code!(),
            functions,
            parse: parse.collect::<Vec<_>>(),
            dense,
        }
    }

    /// The statement that starts the state again, for another reading of the input.
    fn fresh_hooks(&self) -> Option<TokenStream> {
        self.builder.hooks.as_ref().map(Hooks::fresh).map(|fresh| code!(let hooks = &#fresh;))
    }

    fn descent(&self, functions: &Functions) -> HotPath {
        HotPath {
            interface: functions.interface(),
            items: functions
                .fallback()
                .map(|machine| self.hot_table(machine, true, &Dense::default()))
                .unwrap_or_default(),
            functions: functions.all(),
            fields: functions.fields(),
            parse: self.grammar.entries.iter().map(|&rule| functions.parse(rule)).collect::<Vec<_>>(),
            dense: Dense::default(),
        }
    }

    fn entry(
        &self,
        index: usize,
        rule: RuleId,
        parse: Option<&TokenStream>,
        shares_stack: bool,
        cold: &TokenStream,
    ) -> TokenStream {
        let (scope, position, result) = (self.scope, number(index), self.stacks.result(rule));
        let [parse, _, _, tree] = self.bodies(&code!(#position), &result, parse, shares_stack, cold);
        let [prefix, recover] = entries::shared_calls(scope, index, &result);
        entries::functions(scope, index, &self.builder.ty(&self.grammar.rules[rule].ty), [parse, prefix, recover, tree])
    }

    /// What `parse_prefix` and `recover` of all entry points call.
    fn shared_by_entries(&self, cold: &TokenStream) -> TokenStream {
        let [_, prefix, recover, _] =
            self.bodies(&code!(entry), &code!(|results| __pick(__rt::Some(results))), None, false, cold);
        entries::shared(self.scope, &self.stacks.result_type(), [prefix, recover])
    }

    /// The bodies of the functions of the entry point at `position`, whose value the closure `result` picks.
    fn bodies(
        &self,
        position: &TokenStream,
        result: &TokenStream,
        parse: Option<&TokenStream>,
        shares_stack: bool,
        cold: &TokenStream,
    ) -> [TokenStream; 4] {
        let scope = self.scope;
        let is_text = !scope.surface.header.bytes;
        let generics = scope.module.generics.iter().filter(|parameter| parameter.kind != ParameterKind::Lifetime);
        let type_parameters = generics.map(|parameter| &parameter.name);
        let keeps_errors = scope.lexer_error().is_some();
        let external = scope.external().map(|_| {
            let (reason, type_parameters) = (scope.reason(), code!(<#(#type_parameters),*>));
            let (reasons, split) = match keeps_errors {
                false => (code!(), code!(__rt::Item::split)),
                true => (code!(let reasons = __rt::RefCell::new(__rt::Vec::new());), code! {
                    |(token, range): (__rt::Result<_, _>, _)| {
                        (token.map_err(|error| reasons.borrow_mut().push(#reason(__lexer_error::#type_parameters(error)))).ok(), range)
                    }
                }),
            };
            code! {
                #reasons
                let mut tokens = ::core::iter::Iterator::map(::core::iter::IntoIterator::into_iter(tokens), #split);
                let tokens = &__rt::External::new(language.source, #is_text, &mut tokens, __classify::#type_parameters);
            }
        });
        let start = code!(let language = __language(#position, input); #external);
        let (parser, lexer) = (scope.parser_path(), new_lexer(self.builder));
        let (_, arguments) = self.stacks.parameters();
        let passed = scope.module.arguments.iter().map(|argument| entries::argument_name(&argument.name));
        let fresh = self.fresh_hooks();
        let typed = |recovers: bool| {
            let passed = passed.clone();
            let arguments = (!scope.module.arguments.is_empty()).then(|| code!(let arguments = &mut (#(#passed,)*);));
            code!(#start #arguments let failure = &mut __rt::Failures::new(#recovers); #fresh)
        };
        let replay = |goal: TokenStream, recovers: bool| {
            let typed = typed(recovers);
            code! {
                #typed
                let lexer = &mut #lexer;
                let mut replay = #cold.replay(__rt::Goal::#goal, lexer);
                let value = #parser::replay(&mut replay, #arguments).and_then(#result);
            }
        };
        let (whole, prefix, recover) =
            (replay(code!(Whole), false), replay(code!(Prefix), false), replay(code!(Recover), true));
        let (typed, first) = (typed(false), code!(failure.take_first(language.source)));
        let one = |result: TokenStream| match keeps_errors {
            true => {
                code!(#result.map_err(|mut error| { tokens.explain(::core::slice::from_mut(&mut error), reasons.take()); error }))
            }
            false => result,
        };
        let all = |result: TokenStream| match keeps_errors {
            true => {
                code!(let (value, mut errors) = #result; tokens.explain(&mut errors, reasons.take()); (value, errors))
            }
            false => result,
        };
        let trail = scope.external().map(|_| code!(tokens.trail(language, #shares_stack);));
        let sees_arguments = self.builder.hooks.as_ref().is_some_and(Hooks::sees_arguments);
        let passed = sees_arguments.then(|| passed.clone()).map(|names| code!(#(#names,)*)).into_iter();
        let bodies = [
            match parse {
                Some(parse) => [
                    code!(#typed #trail),
                    one(code!(#parse.ok_or_else(|| { #fresh #cold.explain(#first, &mut #lexer) }))),
                ],
                None => [whole, one(code!(replay.conclude(value, #first).map(|(value, _)| value)))],
            },
            [prefix, one(code!(replay.conclude(value, #first)))],
            [recover, all(code!((value, replay.errors(failure.take_all(language.source)))))],
            [code!(#start #(let arguments = &mut (#passed);)* #fresh), all(code!(#cold.tree(&mut #lexer)))],
        ];
        bodies.map(TokenStream::from_iter)
    }

    /// Tells which terminal one of the user's own tokens is. The first pattern in written order wins.
    fn classify(&self) -> TokenStream {
        let Scope { generics, where_clause, .. } = self.scope;
        let mut patterns =
            (self.grammar.tokens.enumerate())
                .filter_map(|(id, token)| {
                    if let Some(Matcher::External(pattern)) = &token.matcher { Some((pattern, id)) } else { None }
                })
                .collect::<Vec<_>>();
        patterns.sort_by_key(|(pattern, _)| pattern.place);
        let arms = patterns.into_iter().map(|(pattern, TokenId(id))| (self.scope.code(pattern), id));
        let arms = arms.map(|(pattern, id)| {
            let bindings = user_code::bindings(user_code::without_guard(pattern.clone()));
            code!(#pattern => { #(let _ = &#bindings;)* __rt::Token(#id) })
        });
        let (ty, action_error) = (self.scope.external(), self.scope.action_error());
        let lexer_error = self.grammar.header.lexer_error.as_ref().map(|entry| {
            let (pattern, ty, value) =
                (self.scope.code(&entry.pattern), self.scope.lexer_error(), self.scope.code(&entry.value));
            let converted =
                quote::quote_spanned!(self.scope.blame(entry.value.place)=> ::core::convert::From::from(#value));
            code!(pub(super) fn __lexer_error #generics(#pattern: #ty) -> #action_error #where_clause { #converted })
        });
        code! {
            #lexer_error
            pub(super) fn __classify #generics(__token: &#ty) -> __rt::Token #where_clause {
                match __token { #(#arms)* _ => __rt::Token::INVALID }
            }
        }
    }
}
