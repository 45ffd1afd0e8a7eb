//! Recursive descent: one function for each rule.
//!
//! A function takes the next token as `at`, and gives back its value and the token after it. `None` means only that
//! the parse has stopped: the cold path finds out why.

mod decisions;
mod guards;
mod lists;
mod operators;
mod rules;
mod tokens;

use crate::build::Builder;
use crate::lexer::LexerCode;
use crate::scope::local;
use crate::stacks::Stacks;
use proc_macro2::{Ident, TokenStream};
use quote::format_ident;
use sentential_core::compile::Descent;
use sentential_core::descent::{Calls, Plan};
use sentential_core::grammar::names::snake_case;
use sentential_core::grammar::value::Type;
use sentential_core::grammar::{Grammar, RuleKind};
use sentential_core::ids::RuleId;
use std::collections::{BTreeMap, BTreeSet};

pub struct Functions<'a> {
    builder: &'a Builder<'a>,
    grammar: &'a Grammar,
    stacks: &'a Stacks<'a>,
    descent: &'a Descent,
    plan: &'a Plan,
    calls: &'a Calls,
    /// `None` where tokens come from a `dyn Lexer`: external, contextual and layout ones.
    lexer: Option<&'a LexerCode>,
    /// Each user rule's name in snake case, made unique.
    names: BTreeMap<RuleId, String>,
    /// For each type of item, the field with the stack on which lists are gathered.
    scratch: BTreeMap<&'a Type, Ident>,
}

impl<'a> Functions<'a> {
    pub fn new(builder: &'a Builder, stacks: &'a Stacks, descent: &'a Descent, lexer: Option<&'a LexerCode>) -> Self {
        let (grammar, Descent { plan, calls, .. }) = (builder.grammar, descent);
        let (mut names, mut taken) = (BTreeMap::new(), BTreeSet::new());
        for &rule in plan.rules.keys().filter(|&&rule| !grammar.rules[rule].is_helper()) {
            let mut name = snake_case(&builder.scope.surface.rules[grammar.rules[rule].written_in].name.text);
            while !taken.insert(name.clone()) {
                name = format!("{name}_{}", rule.0);
            }
            names.insert(rule, name);
        }
        let mut scratch = BTreeMap::new();
        for list in grammar.rules.iter().filter(|rule| rule.kind == RuleKind::List) {
            if let Type::List(item) = &list.ty
                && !item.is_inferred()
            {
                let (owner, index) =
                    (snake_case(&builder.scope.surface.rules[list.written_in].name.text), scratch.len());
                scratch
                    .entry(&**item)
                    .or_insert_with(|| format_ident!("items_{index}_of_{}", owner.trim_start_matches("r#")));
            }
        }
        let lexer = lexer.filter(|_| !grammar.lexer_needs_parser());
        Functions { builder, grammar, stacks, descent, plan, calls, lexer, names, scratch }
    }

    /// The fields of `__Parser`.
    pub fn fields(&self) -> TokenStream {
        let scope = self.builder.scope;
        let (failures, (lexer, _)) = (scope.failures(), self.lexer_field());
        let (names, items) = (self.scratch.values(), self.scratch.keys().map(|item| self.builder.ty(item)));
        code! {
            #lexer,
            previous_end: ::core::primitive::usize,
            guard: __rt::Guard<'input>,
            failure: #failures,
            #(#names: __rt::Vec<#items>,)*
        }
    }

    /// The function of each rule, and those of the guards.
    pub fn all(&self) -> TokenStream {
        let mut functions: TokenStream = self.names.keys().map(|&rule| self.rule_function(rule)).collect();
        functions.extend(self.guard_functions());
        functions
    }

    /// The `Option` of an entry point's value, in the body of its `parse`.
    pub fn parse(&self, rule: RuleId) -> TokenStream {
        let end = self.end_pattern();
        self.start(rule, code!(), code!(__rt::Some((value, __rt::At { key: #end, .. })) => __rt::Some(value)))
    }

    /// The same whatever follows the sentence, with where the next token starts.
    pub fn parse_prefix(&self, rule: RuleId) -> TokenStream {
        self.start(
            rule,
            code!(parser.guard.is_prefix = true;),
            code!(__rt::Some((value, at)) => __rt::Some((value, at.start))),
        )
    }

    fn start(&self, rule: RuleId, before: TokenStream, success: TokenStream) -> TokenStream {
        let (names, (_, lexer), setup) = (&self.builder.scope.generic_names, self.lexer_field(), self.lexer_setup());
        let scratch = self.scratch.values();
        let may_use_heap = self.grammar.header.algorithm.is_automatic();
        let first = self.first_token(&code!(parser));
        let call = self.call(sentential_core::descent::Goal::of(rule), &code!(parser));
        code! {
            ({
                #setup
                let (guard, nested) = __rt::Guard::new(language, #may_use_heap);
                let mut parser = __Parser::#names {
                    #lexer, previous_end: 0, guard, failure: __rt::Failures::new(false), #(#scratch: __rt::Vec::new(),)* marker: __rt::PhantomData,
                };
                #before
                let at = #first;
                let parsed = #call;
                *failure = parser.failure;
                match parsed {
                    #success,
                    _ => __rt::None,
                }
            })
        }
    }

    fn name(&self, prefix: &str, rule: RuleId) -> Ident {
        local(format!("{prefix}_{}", self.names[&rule]))
    }

    /// What every function takes between `self` and `at`, and arguments of the same names. Both end in a comma.
    fn parameters(&self) -> (TokenStream, TokenStream) {
        let (mut parameters, mut arguments) = self.builder.scope.arguments();
        if self.lexer.is_none() {
            parameters.extend(code!(lexer: &mut dyn __rt::Lexer,));
            arguments.extend(code!(lexer,));
        }
        if let Some(ty) = self.builder.scope.external() {
            parameters.extend(code!(tokens: &__rt::External<'_, #ty>,));
            arguments.extend(code!(tokens,));
        }
        let input = self.builder.scope.input_type();
        (code!(input: #input, #parameters nested: __rt::Nested,), code!(input, #arguments nested,))
    }

    /// What follows a function's name and generics.
    fn signature(&self, rule: RuleId, extra: &TokenStream) -> TokenStream {
        let ((parameters, _), ty) = (self.parameters(), self.builder.ty(&self.grammar.rules[rule].ty));
        code!((&mut self, #parameters #extra mut at: __rt::At) -> __rt::Option<(#ty, __rt::At)>)
    }
}
