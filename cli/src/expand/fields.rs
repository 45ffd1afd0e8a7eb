//! Gives names to the parts of the generator's tuples: `values.4` becomes `values.stack_of_i64`.

use super::names::{distinct, is_users, last_name, of_word};
use quote::{ToTokens, format_ident};
use sentential_core::notation::rust::words;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Ident, Member, Stmt, parse_quote};

/// Those of `values` that come before the stacks.
const FIRST_VALUES: [&str; 4] = ["arguments", "failure", "spans", "counts"];

pub fn name_fields(parser: &mut syn::ItemMod) {
    Fields::default().visit_item_mod_mut(parser);
}

#[derive(Default)]
struct Fields {
    /// Within the function that has `values`.
    values: Vec<Ident>,
}

/// After the names in the type of its items.
fn stack_name(stack: &dyn ToTokens) -> String {
    let is_plain = |word: &&String| {
        !word.starts_with(['_', '\'']) && !["core", "primitive", "new", "Vec"].contains(&word.as_str())
    };
    let parts = Vec::from_iter(words(stack.to_token_stream()).iter().filter(is_plain).map(|word| of_word(word)));
    format!("stack_of_{}", if parts.is_empty() { "groups".to_owned() } else { parts.join("_") })
}

impl Fields {
    /// Makes a struct of the tuple in `let mut values = (…)`, and returns its definition. That is generic, since the
    /// type of a group may have no name.
    fn declare(&mut self, statement: &mut Stmt) -> Option<Stmt> {
        let Stmt::Local(syn::Local { pat: syn::Pat::Ident(name), init: Some(init), .. }) = statement else {
            return None;
        };
        let Expr::Tuple(tuple) = &*init.expr else { return None };
        (name.ident == "values").then_some(())?;
        let stacks = tuple.elems.iter().skip(FIRST_VALUES.len()).map(|stack| stack_name(stack));
        let names = distinct(FIRST_VALUES.map(str::to_owned).into_iter().chain(stacks));
        self.values = names.iter().map(|name| format_ident!("{name}")).collect();
        let (names, parts) = (&self.values, tuple.elems.iter());
        let types = Vec::from_iter((0..names.len()).map(|index| format_ident!("T{index}")));
        *init.expr = parse_quote!(__Values { #(#names: #parts),* });
        Some(parse_quote!(struct __Values<#(#types),*> { #(#names: #types),* }))
    }
}

impl VisitMut for Fields {
    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        if is_users(block) {
            return;
        }
        let definition = block.stmts.iter_mut().find_map(|statement| self.declare(statement));
        visit_mut::visit_block_mut(self, block);
        if let Some(definition) = definition {
            block.stmts.insert(0, definition);
            self.values.clear();
        }
    }

    fn visit_expr_field_mut(&mut self, field: &mut syn::ExprField) {
        visit_mut::visit_expr_field_mut(self, field);
        if let Member::Unnamed(position) = &field.member
            && last_name(&field.base).is_some_and(|name| name == "values")
            && let Some(name) = self.values.get(position.index as usize)
        {
            field.member = Member::Named(name.clone());
        }
    }
}
