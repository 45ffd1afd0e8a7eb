//! `run`: builds values from a driver's shifts and reductions, on one stack for each type.
//!
//! A list's items wait on the stack of their own type, with their number on a stack of counts.
//! They move to a `Vec` of the exact size when something takes the list.
//!
//! With `Sum: i64 ::= a:Sum "+" b:NUM => { a + b } | NUM` and a `NUM` of that type, `1 + 2` needs one stack:
//!
//! | Event | Stack of `i64` |
//! |---|---|
//! | shift `1`, reduce to `Sum` | `1`, which stays where it is |
//! | shift `+` | `1`, as nothing uses that token's value |
//! | shift `2` | `1 2` |
//! | reduce | `3` |

mod spans;

use crate::arena;
use crate::build::{Builder, Site, value_of};
use crate::scope::number;
use proc_macro2::{Literal, TokenStream};
use sentential_core::grammar::value::{Build, Type};
use sentential_core::grammar::{Production, RuleKind, Symbol};
use sentential_core::ids::{Id, IdVec, ProductionId, RuleId, TokenId};
use sentential_core::pack::Dense;
use sentential_core::set::TokenSet;
use spans::Spanned;
use std::collections::{BTreeMap, BTreeSet};

/// Up to this many productions, even those with nothing to do get an arm: their lengths are then constants.
const MAX_IDLE_ARMS: usize = 400;
/// `values` starts with the arguments, the failure, the spans and the counts.
const FIRST_STACK: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Nowhere,
    Value(usize),
    /// The stack of its items.
    List(usize),
}

pub struct Stacks<'a> {
    builder: &'a Builder<'a>,
    types: Vec<&'a Type>,
    tokens: IdVec<TokenId, Storage>,
    rules: IdVec<RuleId, Storage>,
    spanned: Spanned,
    /// The stacks whose tops `run` returns, after the end of the last token.
    results: BTreeSet<usize>,
}

fn stack(index: usize) -> TokenStream {
    let field = number(FIRST_STACK + index);
    code!(values.#field)
}

fn make_room(index: usize) -> TokenStream {
    let stack = stack(index);
    code!(__rt::make_room(&mut #stack);)
}

fn push(index: usize, value: TokenStream) -> TokenStream {
    let stack = stack(index);
    code!(let value = #value; __rt::push_in_room(&mut #stack, value);)
}

impl<'a> Stacks<'a> {
    /// `goals` are the rules that a driver may be asked to parse.
    pub fn new(builder: &'a Builder, goals: impl IntoIterator<Item = RuleId>) -> Self {
        let grammar = builder.grammar;
        let (mut types, mut indices) = (Vec::new(), BTreeMap::new());
        let mut index = |ty: &'a Type| {
            *indices.entry(ty).or_insert_with(|| {
                types.push(ty);
                types.len() - 1
            })
        };
        let rules: IdVec<RuleId, _> = (grammar.rules.iter())
            .map(|rule| match (&rule.ty, rule.kind) {
                (Type::None, _) => Storage::Nowhere,
                (Type::List(item), RuleKind::List | RuleKind::TrailingList | RuleKind::Optional) => {
                    Storage::List(index(item))
                }
                (ty, _) => Storage::Value(index(ty)),
            })
            .collect();
        let mut wanted = TokenSet::new();
        for production in grammar.productions.iter().filter(|production| production.build != Build::Nothing) {
            for (position, &symbol) in production.rhs.iter().enumerate() {
                if let (Symbol::Token(token), true) = (symbol, production.build.uses(position)) {
                    wanted.insert(token);
                }
            }
        }
        let tokens = grammar.tokens.enumerate();
        let tokens = tokens
            .map(|(id, token)| if wanted.contains(id) { Storage::Value(index(&token.ty)) } else { Storage::Nowhere });
        let tokens = tokens.collect();
        let results: BTreeSet<usize> = goals
            .into_iter()
            .filter_map(|goal| if let Storage::Value(index) = rules[goal] { Some(index) } else { None })
            .collect();
        Stacks { builder, types, tokens, rules, spanned: Spanned::new(builder), results }
    }

    /// What `run` returns.
    pub fn result_type(&self) -> TokenStream {
        let types = self.results.iter().map(|&index| self.builder.ty(self.types[index]));
        code!(__rt::Option<(::core::primitive::usize, #(__rt::Option<#types>,)*)>)
    }

    /// A closure that takes the `Option` of a goal's value out of the tuple of results.
    pub fn result(&self, goal: RuleId) -> TokenStream {
        match self.results.iter().position(|&index| self.rules[goal] == Storage::Value(index)) {
            Some(position) => {
                let before = (0..=position).map(|_| code!(_));
                code!(|(#(#before,)* value, ..)| value)
            }
            None => code!(|_| __rt::Some(())),
        }
    }

    /// The parameters that `run` has after its driver, and arguments of the same names.
    pub fn parameters(&self) -> (TokenStream, TokenStream) {
        let scope = self.builder.scope;
        let (input, failures, (arguments, passed)) = (scope.input_type(), scope.failures(), scope.arguments());
        let external = scope.external().into_iter();
        let tokens = scope.external().map(|_| code!(tokens,));
        let names = self.builder.hooks.iter().map(|_| &scope.generic_names);
        let hooks = self.builder.hooks.as_ref().map(|_| code!(hooks,));
        (
            code!(input: #input, #(hooks: &__Hooks #names,)* #(tokens: &__rt::External<'_, #external>,)* #arguments failure: &mut #failures),
            code!(input, #hooks #tokens #passed failure),
        )
    }

    pub fn run(&self, dense: &Dense) -> TokenStream {
        let Builder { scope, grammar, uses_spans, .. } = self.builder;
        let (parameters, result_type) = (self.parameters().0, self.result_type());
        let types = self.types.iter().map(|ty| self.builder.ty(ty));
        let (arguments, reborrow) = match scope.module.arguments.is_empty() {
            true => (code!(()), code!()),
            false => (code!(arguments), code!(let arguments = &mut *values.0;)),
        };
        let with_spans = |tokens: TokenStream| uses_spans.then_some(tokens);
        let spans = with_spans(code!(__rt::Spans::new(previous_end))).unwrap_or_else(|| code!(()));
        let end = with_spans(code!(values.2.end)).unwrap_or_else(|| code!(previous_end));
        let keeps_error_span = self.spanned.contains(Symbol::Token(TokenId::ERROR));
        let push_span = with_spans(self.spanned.shift(grammar));
        let push_error_span = with_spans(code!(values.2.shift(span, #keeps_error_span);));

        let shifts = grammar.used_tokens().filter_map(|token| self.shift(token));
        // Helpers come first, inner before outer, which is the order that rustc can infer their types in.
        let mut productions = grammar.productions.enumerate().collect::<Vec<_>>();
        productions.sort_by_key(|(_, production)| !grammar.rules[production.lhs].is_helper());
        let reductions = productions.into_iter().filter_map(|(id, production)| self.reduce(id, production, dense));
        let discards = self.discards();
        let push_error = match self.tokens[TokenId::ERROR] {
            Storage::Value(index) => {
                Some(stack(index)).map(|stack| code!(#stack.push(__rt::ParseError::from_syntax(error));))
            }
            _ => None,
        };
        let results = self.results.iter().map(|&index| stack(index));
        let inline = code!(#[cfg_attr(not(debug_assertions), inline(always))]);
        code! {
            #inline
            fn run(driver: impl __rt::Driver, previous_end: ::core::primitive::usize, #parameters) -> #result_type {
                let counts = __rt::Vec::<::core::primitive::usize>::new();
                let mut values = (#arguments, failure, #spans, counts, #(__rt::Vec::<#types>::new(),)*);
                driver.drive(
                    &mut values,
                    #inline
                    |values, shifted| {
                        #reborrow
                        #push_span
                        match shifted.token.0 { #(#shifts)* _ => {} }
                        __rt::Some(())
                    },
                    #inline
                    |values, production, gotos| {
                        #reborrow
                        match production.0 {
                            #(#reductions)*
                            _ => __rt::Gotos::on_rule(gotos, __GRAMMAR.len(production), __GRAMMAR.lhs(production)),
                        }
                        __rt::Some(())
                    },
                    |values, recovery| match recovery {
                        __rt::Recovery::Discard(symbol) => { match symbol { #discards _ => {} } }
                        __rt::Recovery::Error(error, span) => { #push_error_span #push_error }
                    },
                )?;
                __rt::Some((#end, #(#results.pop(),)*))
            }
        }
    }

    fn storage(&self, symbol: Symbol) -> Storage {
        match symbol {
            Symbol::Token(token) => self.tokens[token],
            Symbol::Rule(rule) => self.rules[rule],
        }
    }

    fn shift(&self, token: TokenId) -> Option<TokenStream> {
        let value = || self.builder.token(token, &code!(shifted.span), &code!(shifted.position), &code!(values.1));
        let step = match self.tokens[token] {
            _ if token == TokenId::ERROR => return None,
            Storage::Value(index) => [make_room(index), push(index, value())].into_iter().collect(),
            _ => self.builder.converts(token).then(value).map(|value| code!(let _ = #value;))?,
        };
        let token = Literal::u32_unsuffixed(token.0);
        Some(code!(#token => { #step }))
    }

    /// Whether reducing leaves the values as they are.
    pub fn is_idle(&self, production: ProductionId) -> bool {
        self.steps(&self.builder.grammar.productions[production]).is_empty()
    }

    fn reduce(&self, id: ProductionId, production: &Production, dense: &Dense) -> Option<TokenStream> {
        let (steps, length, RuleId(rule)) = (self.steps(production), number(production.rhs.len()), production.lhs);
        if steps.is_empty() && self.builder.grammar.productions.len() > MAX_IDLE_ARMS {
            return None;
        }
        let reduced = match dense.only_gotos.get(production.lhs.index()).and_then(|&cell| cell.map(u32::from)) {
            Some(cell) => code!(__rt::Gotos::by_cell(gotos, #length, #cell)),
            None => code!(__rt::Gotos::on_rule(gotos, #length, __rt::Rule(#rule))),
        };
        let id = number(id.index());
        // Among many arms each seems rare, and the compiler would inline nothing in it. A closure is optimised first.
        let steps = if steps.is_empty() { steps } else { code!((|| { #steps __rt::Some(()) })()?;) };
        Some(code!(#id => { #steps #reduced }))
    }

    fn steps(&self, production: &Production) -> TokenStream {
        let span = |range| self.spanned.of(production, range);
        let site = Site { span: &span, failure: code!(values.1), witness: &|ty| Some(self.witness(ty)) };
        let target = self.rules[production.lhs];
        // An appended-to list stays where it is. So does the lowest value above it, if it is already the result.
        let (result, wanted, first) = match (&production.build, target) {
            (Build::Append { to_first, item }, Storage::List(items)) => {
                (&**item, Storage::Value(items), usize::from(*to_first))
            }
            (build, _) => (build, target, 0),
        };
        let mut stored =
            (first..production.rhs.len()).filter(|&at| self.storage(production.rhs[at]) != Storage::Nowhere);
        let stays = stored
            .clone()
            .next()
            .is_some_and(|at| *result == Build::Symbol(at) && self.storage(production.rhs[at]) == wanted);
        if stays {
            stored.next();
        }
        let effect = self.builder.hooks.as_ref().and_then(|hooks| hooks.run_effect(production, &span)).into_iter();
        let mut steps = code!(#(if __rt::Gotos::on_effect(gotos) { #effect })*);
        steps.extend(match wanted {
            Storage::Value(index) if !stays && stored.clone().all(|at| self.storage(production.rhs[at]) != wanted) => {
                make_room(index)
            }
            _ => code!(),
        });
        steps.extend(stored.rev().map(|position| self.pop(production, position)));
        steps.extend(match wanted {
            _ if stays => code!(),
            Storage::List(_) => code!(__rt::push(&mut values.3, 0);),
            Storage::Nowhere if production.build == Build::Nothing => code!(),
            Storage::Nowhere => {
                Some(self.builder.production(production, &site)).map(|value| code!(#value;)).unwrap_or_default()
            }
            Storage::Value(index) => {
                let value = match &production.build {
                    Build::Append { item, .. } => self.builder.expression(item, production, &site),
                    _ => self.builder.production(production, &site),
                };
                push(index, value)
            }
        });
        steps.extend(match production.build {
            Build::Append { to_first: true, .. } => code!(*values.3.last_mut()? += 1;),
            Build::Append { to_first: false, .. } => code!(__rt::push(&mut values.3, 1);),
            _ => code!(),
        });
        steps.extend(self.spanned.reduce(production));
        steps
    }

    /// A `PhantomData` of the type. An inferred one is known only as what its stack holds.
    fn witness(&self, ty: &Type) -> TokenStream {
        let (name, parts) = (self.builder.ty(ty), ty.parts());
        let known = self.types.iter().position(|&known| known == ty).filter(|_| matches!(ty, Type::Inferred(_)));
        if let Some(stack) = known.map(stack) {
            return code!(__rt::items_of(&#stack));
        }
        let witnesses = parts.iter().map(|part| self.witness(part));
        let names = (0..parts.len()).map(value_of).collect::<Vec<_>>();
        let whole = match ty {
            Type::Option(_) => code!(__rt::Some(__v0)),
            Type::List(_) if self.builder.grammar.values.has_arena => code!(__rt::slice_of(__v0)),
            Type::List(_) => code!(__rt::Vec::from([__v0])),
            Type::Tuple(_) => code!((#(#names),*)),
            _ => return code!(__rt::PhantomData::<#name>),
        };
        code!(__rt::result_of(|(#(#names,)*)| { #(let #names = __rt::typed(#names, #witnesses);)* #whole }))
    }

    fn pop(&self, production: &Production, position: usize) -> TokenStream {
        let (name, storage) = (value_of(position), self.storage(production.rhs[position]));
        match storage {
            Storage::Value(index) if production.build.uses(position) => {
                let stack = stack(index);
                code!(let #name = #stack.pop()?;)
            }
            Storage::List(index) if production.build.uses(position) => {
                let stack = stack(index);
                let (arena, count) = (arena::argument(), code!(values.3.pop()?));
                match self.builder.grammar.values.has_arena {
                    true => code!(let #name = __rt::last_to_arena(#arena, &mut #stack, #count);),
                    false => code!(let #name = __rt::take_last(&mut #stack, #count);),
                }
            }
            _ => discard(storage),
        }
    }

    /// Only a grammar with `error` ever discards.
    fn discards(&self) -> TokenStream {
        let grammar = self.builder.grammar;
        let tokens = grammar.tokens.ids().map(|id @ TokenId(n)| (Symbol::Token(id), code!(Token(__rt::Token(#n)))));
        let rules = grammar.rules.ids().map(|id @ RuleId(n)| (Symbol::Rule(id), code!(Rule(__rt::Rule(#n)))));
        let arm = |(symbol, pattern): (Symbol, TokenStream)| {
            let mut steps = discard(self.storage(symbol));
            steps.extend(self.spanned.contains(symbol).then(|| code!(values.2.forget(1);)));
            (!steps.is_empty()).then(|| code!(__rt::Symbol::#pattern => { #steps }))
        };
        tokens.chain(rules).take_while(|_| grammar.tokens[TokenId::ERROR].used).filter_map(arm).collect()
    }
}

fn discard(storage: Storage) -> TokenStream {
    let (stack, count) = match storage {
        Storage::Nowhere => return code!(),
        Storage::Value(index) => (stack(index), code!(1)),
        Storage::List(index) => (stack(index), code!(values.3.pop().unwrap_or(0))),
    };
    code!(__rt::drop_last(&mut #stack, #count);)
}
