//! Rust's expressions and patterns: where one ends, and how a `macro_rules!` fragment keeps its grouping.

use super::cursor::{Cursor, is_punct, is_sum_of_bounds};
use super::types::MAX_SYNTAX_TOKENS;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

impl<'t> Cursor<'t> {
    /// Takes an expression, which a comma ends. One may be inside it too, as in `Ok::<u8, ()>(n)` or `|a, b| a`.
    pub fn take_expression(&mut self) -> &'t [TokenTree] {
        self.take_syntax(&|tokens| syn::parse2::<syn::Expr>(tokens).is_ok(), &[","])
    }

    /// Takes an expression, which `=>` ends; or the `=` of the next declaration, if a `;` is missing.
    pub fn take_scanner(&mut self) -> &'t [TokenTree] {
        let whole = self.rest().len().min(self.find("=>").unwrap_or(usize::MAX));
        let is_expression =
            whole <= MAX_SYNTAX_TOKENS && syn::parse2::<syn::Expr>(outline(&self.rest()[..whole])).is_ok();
        self.take(if is_expression { whole } else { self.find("=").unwrap_or(whole) })
    }

    /// Takes a pattern and its guard, which a comma or `=>` ends.
    pub fn take_pattern(&mut self) -> &'t [TokenTree] {
        self.take_syntax(&|tokens| syn::parse2::<syn::Arm>(quote!(#tokens => {})).is_ok(), &[",", "=>"])
    }

    /// Takes the fewest tokens before one of `ends` that are complete. If none are, rustc is left to say why.
    fn take_syntax(&mut self, is_complete: &dyn Fn(TokenStream) -> bool, ends: &[&str]) -> &'t [TokenTree] {
        let (start, rest) = (*self, self.rest());
        let is_end = |&length: &usize| length == rest.len() || ends.iter().any(|end| start.after(length).at(end));
        let lengths = (0..=rest.len()).filter(is_end);
        let mut short = lengths.clone().take_while(|&length| length <= MAX_SYNTAX_TOKENS);
        let length = short.find(|&length| is_complete(outline(&rest[..length])));
        self.take(length.or_else(|| lengths.min()).unwrap_or(0))
    }
}

/// The tokens with their groups emptied, so that `syn` need not recurse into those.
fn outline(tokens: &[TokenTree]) -> TokenStream {
    let hollow = |token: &TokenTree| match token {
        TokenTree::Group(group) => match group.delimiter() {
            Delimiter::None => Ident::new("fragment", Span::call_site()).into(),
            Delimiter::Bracket => Group::new(Delimiter::Bracket, quote!(item)).into(),
            delimiter => Group::new(delimiter, TokenStream::new()).into(),
        },
        other => other.clone(),
    };
    tokens.iter().map(hollow).collect::<Vec<TokenTree>>().into_iter().collect()
}

/// Puts parentheses around the fragments among these tokens that would come apart without.
///
/// rustc keeps `$k` together in `n * $k` only as long as the group that it stands in is passed on untouched.
pub fn keep_grouping(mut tokens: Vec<TokenTree>) -> Vec<TokenTree> {
    for index in 0..tokens.len() {
        if let TokenTree::Group(group) = &tokens[index]
            && group.delimiter() == Delimiter::None
            && needs_parentheses(group, tokens[..index].last(), Cursor::new(&tokens[index + 1..], group.span()))
        {
            let mut parenthesised = Group::new(Delimiter::Parenthesis, group.stream());
            parenthesised.set_span(Span::mixed_site().located_at(group.span()));
            tokens[index] = parenthesised.into();
        }
    }
    tokens
}

fn needs_parentheses(fragment: &Group, before: Option<&TokenTree>, after: Cursor) -> bool {
    use syn::Expr::*;
    let is_last = after.is_done() || [",", ";", "=>"].iter().any(|end| after.at(end));
    if is_last && before.is_none_or(|before| is_punct(before, ',') || is_punct(before, ';')) {
        return false;
    }
    let tokens = Vec::from_iter(fragment.stream());
    if is_sum_of_bounds(&tokens) || tokens.len() > MAX_SYNTAX_TOKENS {
        return tokens.iter().any(|token| matches!(token, TokenTree::Punct(_)));
    }
    let has_operator_after = !is_last && (matches!(after.peek(), Some(TokenTree::Punct(_))) || after.at_word("as"));
    match syn::parse2(outline(&tokens)) {
        Ok(Unary(unary)) if matches!(*unary.expr, Lit(_)) => after.at(".") && !after.at(".."),
        Ok(Assign(_) | Binary(_) | Break(_) | Cast(_) | Closure(_) | Range(_) | Return(_)) => true,
        Ok(RawAddr(_) | Reference(_) | Unary(_)) => !is_last,
        Ok(Struct(_)) => after.group(Delimiter::Brace).is_some() || has_operator_after,
        Ok(Field(_)) => after.group(Delimiter::Parenthesis).is_some(),
        Ok(Block(_) | ForLoop(_) | If(_) | Loop(_) | Match(_) | Unsafe(_) | While(_)) => {
            has_operator_after && !after.at("#")
        }
        _ => false,
    }
}
