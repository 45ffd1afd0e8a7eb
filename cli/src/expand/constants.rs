//! Gives names to the generator's numbers: `43` becomes `__byte::PLUS`, and `Token(2)` becomes `Token(__token::NUM)`.
//!
//! A number's meaning shows in what it is compared with or passed to. Each name is a constant of the same value, so
//! one that is missed only stays a number.

use super::names::{self, distinct, is_users, last_name};
use quote::{ToTokens, format_ident};
use sentential_core::check::Checked;
use sentential_core::ids::TokenId;
use std::collections::BTreeSet;
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Lit, Pat, parse_quote};

/// The runtime's `At::END`.
const FIRST_TOKEN_KEY: u32 = 0x100;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Byte,
    /// What the lexer knows of the next token: its first byte, or from [`FIRST_TOKEN_KEY`] on the token itself.
    Key,
    Token,
    Rule,
    Production,
}

const KINDS: [(Kind, &str); 5] = [
    (Kind::Byte, "__byte"),
    (Kind::Key, "__key"),
    (Kind::Token, "__token"),
    (Kind::Rule, "__rule"),
    (Kind::Production, "__production"),
];

struct Constants {
    tokens: Vec<String>,
    rules: Vec<String>,
    productions: Vec<String>,
    /// What `at.key` is. Without a generated `__peek`, it is a token.
    key: Kind,
    used: BTreeSet<(Kind, u32)>,
}

pub fn name_numbers(parser: &mut syn::ItemMod, Checked { grammar, lexer, .. }: &Checked) {
    let token = |(id, token): (TokenId, &sentential_core::grammar::Token)| match id {
        TokenId::END => "END".to_owned(),
        _ => names::of_symbols(&token.name),
    };
    let production = |production: &sentential_core::grammar::Production| {
        let symbols = if production.rhs.is_empty() { "empty".to_owned() } else { grammar.names(&production.rhs) };
        names::of_symbols(&format!("{} is {symbols}", grammar.rules[production.lhs].name))
    };
    let mut constants = Constants {
        tokens: distinct(grammar.tokens.enumerate().map(token)),
        rules: distinct(grammar.rules.iter().map(|rule| names::of_symbols(&rule.name))),
        productions: distinct(grammar.productions.iter().map(production)),
        key: if lexer.is_none() || grammar.lexer_needs_parser() { Kind::Token } else { Kind::Key },
        used: BTreeSet::new(),
    };
    constants.visit_item_mod_mut(parser);
    let modules = KINDS.into_iter().filter_map(|(kind, module)| constants.module(kind, module));
    parser.content.iter_mut().for_each(|(_, items)| items.extend(modules.clone()));
}

fn number(literal: &Lit) -> Option<u32> {
    if let Lit::Int(number) = literal { number.base10_parse().ok() } else { None }
}

impl Constants {
    fn name(&self, kind: Kind, value: u32) -> Option<String> {
        match kind {
            Kind::Byte => value.try_into().ok().map(names::of_byte),
            Kind::Key => self.name(Kind::Token, value - FIRST_TOKEN_KEY),
            Kind::Token => self.tokens.get(value as usize).cloned(),
            Kind::Rule => self.rules.get(value as usize).cloned(),
            Kind::Production => self.productions.get(value as usize).cloned(),
        }
    }

    fn module(&self, kind: Kind, name: &str) -> Option<syn::Item> {
        let constant = |&(_, value): &(Kind, u32)| -> Option<syn::Item> {
            let (name, plain) =
                (format_ident!("{}", self.name(kind, value)?), proc_macro2::Literal::u32_unsuffixed(value));
            let byte = proc_macro2::Literal::byte_character(value as u8);
            let value: Expr = if kind == Kind::Byte { parse_quote!(#byte as u32) } else { parse_quote!(#plain) };
            Some(parse_quote!(pub const #name: u32 = #value;))
        };
        let (name, constants) = (
            format_ident!("{name}"),
            Vec::from_iter(self.used.range((kind, 0)..=(kind, u32::MAX)).filter_map(constant)),
        );
        (!constants.is_empty()).then(|| parse_quote!(mod #name { #(#constants)* }))
    }

    fn path(&mut self, kind: Kind, literal: &Lit) -> Option<syn::ExprPath> {
        let value = number(literal)?;
        let kind = if kind == Kind::Key && value < FIRST_TOKEN_KEY { Kind::Byte } else { kind };
        let (module, name) = (KINDS.iter().find(|each| each.0 == kind)?.1, self.name(kind, value)?);
        let (module, name) = (format_ident!("{module}"), format_ident!("{name}"));
        self.used.insert((kind, value));
        Some(parse_quote!(#module::#name))
    }

    fn name_expression(&mut self, kind: Kind, expression: &mut Expr) {
        if let Expr::Lit(literal) = expression
            && let Some(path) = self.path(kind, &literal.lit)
        {
            *expression = Expr::Path(path);
        }
    }

    fn name_pattern(&mut self, kind: Kind, pattern: &mut Pat) {
        match pattern {
            Pat::Lit(literal) => *pattern = self.path(kind, &literal.lit).map_or_else(|| pattern.clone(), Pat::Path),
            Pat::Range(range) => {
                range.start.iter_mut().chain(&mut range.end).for_each(|end| self.name_expression(kind, end))
            }
            Pat::Or(or) => or.cases.iter_mut().for_each(|case| self.name_pattern(kind, case)),
            Pat::Paren(inner) => self.name_pattern(kind, &mut inner.pat),
            Pat::Guard(guarded) => self.name_pattern(kind, &mut guarded.pat),
            Pat::Tuple(tuple) => tuple.elems.last_mut().into_iter().for_each(|last| self.name_pattern(kind, last)),
            _ => {}
        }
    }

    /// What the numbers are that `subject` is compared with.
    fn kind_of(&self, subject: &Expr) -> Option<Kind> {
        let name = match subject {
            Expr::Tuple(tuple) => return self.kind_of(tuple.elems.last()?),
            Expr::Call(call) => last_name(&call.func)?,
            Expr::Field(syn::ExprField { base, member: syn::Member::Unnamed(_), .. }) => last_name(base)?,
            _ => last_name(subject)?,
        };
        match name.as_str() {
            "__byte" | "byte_at" => Some(Kind::Byte),
            "key" | "operator" => Some(self.key),
            "token" | "__token" | "__word" => Some(Kind::Token),
            "production" => Some(Kind::Production),
            _ => None,
        }
    }
}

impl VisitMut for Constants {
    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        if !is_users(block) {
            visit_mut::visit_block_mut(self, block);
        }
    }

    fn visit_ident_mut(&mut self, function: &mut syn::Ident) {
        let name = function.to_string();
        let token =
            name.strip_prefix("__take_").and_then(|rest| self.name(Kind::Token, rest.split('_').next()?.parse().ok()?));
        if let Some(token) = token {
            *function = format_ident!("__take_{}", token.to_lowercase());
        }
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        match expression {
            Expr::Match(choice) => {
                if let Some(kind) = self.kind_of(&choice.expr) {
                    choice.arms.iter_mut().for_each(|arm| self.name_pattern(kind, &mut arm.pat));
                }
            }
            Expr::Binary(comparison) => {
                self.kind_of(&comparison.left)
                    .into_iter()
                    .for_each(|kind| self.name_expression(kind, &mut comparison.right));
            }
            Expr::Call(call) => match (last_name(&call.func).as_deref(), call.args.first_mut()) {
                (Some("Token"), Some(number)) => self.name_expression(Kind::Token, number),
                (Some("Rule"), Some(number)) => self.name_expression(Kind::Rule, number),
                _ => {}
            },
            Expr::Break(syn::ExprBreak { label: Some(label), expr: Some(token), .. }) if label.ident == "__found" => {
                self.name_expression(Kind::Token, token);
            }
            // The token and its end, in `__lex`.
            Expr::Tuple(pair) if matches!(pair.elems.last(), Some(Expr::Call(call)) if last_name(&call.func).is_some_and(|name| name.starts_with("__take_"))) =>
            {
                self.name_expression(Kind::Token, &mut pair.elems[0]);
            }
            // These have a part for each byte of a word.
            Expr::Lit(syn::ExprLit { lit: Lit::Int(mask), .. }) if mask.suffix() == "u64" => {
                *mask = syn::LitInt::new(
                    &format!("{:#018x}_u64", mask.base10_parse::<u64>().expect("it is one")),
                    mask.span(),
                );
            }
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expression);
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        if let Some(kind) =
            local.init.as_ref().filter(|init| init.diverge.is_some()).and_then(|init| self.kind_of(&init.expr))
        {
            self.name_pattern(kind, &mut local.pat);
        }
        visit_mut::visit_local_mut(self, local);
    }

    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        if matches!(&field.member, syn::Member::Named(name) if name == "key") {
            self.name_pattern(self.key, &mut field.pat);
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let arguments = |input: ParseStream| {
            Ok((input.parse::<Expr>()?, input.parse::<syn::Token![,]>()?, Pat::parse_multi(input)?))
        };
        if call.path.segments.last().is_some_and(|last| last.ident == "matches")
            && let Ok((subject, comma, mut pattern)) = arguments.parse2(call.tokens.clone())
            && let Some(kind) = self.kind_of(&subject)
        {
            self.name_pattern(kind, &mut pattern);
            call.tokens =
                [subject.to_token_stream(), comma.to_token_stream(), pattern.to_token_stream()].into_iter().collect();
        }
    }
}
