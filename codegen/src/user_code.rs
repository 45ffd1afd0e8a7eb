//! Rewrites of the user's own tokens. The reader limits their nesting, so these may recurse.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use sentential_core::grammar::value::Action;
use sentential_core::notation::rust::{count, keep_grouping, words};
use syn::visit_mut::{self, VisitMut};

/// `syn` recurses, so it is given no longer action.
const MAX_PARSED_TOKENS: usize = 400;

/// These never leave the function that they are in.
const PLAIN_MACROS: &str = "assert assert_eq assert_ne concat dbg debug_assert debug_assert_eq eprint eprintln format \
    format_args matches panic print println span stringify text todo unimplemented unreachable vec write writeln";

fn is_punct(token: Option<&TokenTree>, mark: char) -> bool {
    token.is_some_and(|token| sentential_core::notation::rust::is_punct(token, mark))
}

/// Whether a name after these tokens is a later part of a path, or a field.
fn is_qualified(before: &[TokenTree]) -> bool {
    match before {
        [.., a, b] if is_punct(Some(b), ':') => is_punct(Some(a), ':'),
        [.., a, b] if is_punct(Some(b), '.') => !is_punct(Some(a), '.'),
        _ => false,
    }
}

/// A place among some tokens.
pub struct Position<'a> {
    before: &'a [TokenTree],
    pub rest: &'a [TokenTree],
    /// How many `mod` items it is in.
    modules: usize,
}

/// Gives a replacement for the tokens at a position, and how many it replaces.
type Replace<'a> = &'a mut dyn FnMut(Position) -> Option<(TokenStream, usize)>;

/// A group in which nothing is replaced stays the very same, so that rustc still knows the fragments in it.
pub fn rewrite(tokens: TokenStream, replace: Replace) -> TokenStream {
    rewritten(tokens.clone(), 0, replace).unwrap_or(tokens)
}

fn rewritten(tokens: TokenStream, modules: usize, replace: Replace) -> Option<TokenStream> {
    let tokens = Vec::from_iter(tokens);
    let (mut out, mut index, mut has_changed) = (Vec::new(), 0, false);
    while let Some(token) = tokens.get(index) {
        let (before, rest) = tokens.split_at(index);
        let replacement = replace(Position { before, rest, modules }).or_else(|| {
            let TokenTree::Group(group) = token else { return None };
            let is_module = matches!(before, [.., TokenTree::Ident(keyword), _] if keyword == "mod");
            let inner = rewritten(group.stream(), modules + usize::from(is_module), replace)?;
            Some((regrouped(group, inner).into_token_stream(), 1))
        });
        has_changed |= replacement.is_some();
        index += replacement.as_ref().map_or(1, |&(_, length)| length);
        match replacement {
            Some((replacement, _)) => out.extend(replacement),
            None => out.push(token.clone()),
        }
    }
    has_changed.then(|| keep_grouping(out).into_iter().collect())
}

fn regrouped(group: &Group, contents: TokenStream) -> Group {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new
}

/// The tokens of what `syn` has read, with their fragments still grouped.
pub fn printed(syntax: &dyn ToTokens) -> TokenStream {
    rewrite(syntax.to_token_stream(), &mut |Position { rest, .. }| match &rest[0] {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            Some((regrouped(group, printed(&group.stream())).into_token_stream(), 1))
        }
        _ => None,
    })
}

/// The same tokens at the same places, but as the macro's own. rustc reports errors in them, and next to no lints.
pub fn quiet(tokens: TokenStream) -> TokenStream {
    let one = |mut token: TokenTree| {
        let span = Span::mixed_site().located_at(token.span());
        match &token {
            TokenTree::Group(group) => token = regrouped(group, quiet(group.stream())).into(),
            // What these two mean depends on where they were written.
            TokenTree::Ident(word) if word == "$crate" => return token,
            TokenTree::Ident(word) if word == "gen" => token = Ident::new_raw("gen", span).into(),
            _ => {}
        }
        token.set_span(span);
        token
    };
    keep_grouping(tokens.into_iter().map(one).collect()).into_iter().collect()
}

/// The code is placed one module deeper than the one that the user declared.
pub fn one_module_deeper(tokens: TokenStream) -> TokenStream {
    let is_word = |token: &TokenTree, name: &str| matches!(token, TokenTree::Ident(word) if word == name);
    rewrite(tokens, &mut |Position { before, rest, modules }| {
        let is_first = !is_qualified(before) || matches!(before, [.., first, _, _] if is_word(first, "self"));
        let steps = rest.chunks(3).take_while(|step| is_word(&step[0], "super") && is_punct(step.get(1), ':'));
        // Only a path that leaves the code's own modules has one more step to go.
        (is_first && steps.count() > modules).then(|| {
            let word = &rest[0];
            (quiet(code!(#word::#word)), 1)
        })
    })
}

/// Within a macro, an editor's rename of a module would also replace each `super` of the user's that leads to it.
pub fn with_own_supers(tokens: TokenStream) -> TokenStream {
    rewrite(tokens, &mut |at| {
        matches!(&at.rest[0], TokenTree::Ident(word) if word == "super").then(|| (code!(super), 1))
    })
}

/// Renames the first name of each path, if `rename` gives another.
pub fn rename_paths(tokens: TokenStream, rename: &dyn Fn(&Ident) -> Option<TokenStream>) -> TokenStream {
    rewrite(tokens, &mut |Position { before, rest, .. }| {
        let TokenTree::Ident(word) = &rest[0] else { return None };
        let is_label = is_punct(rest.get(1), ':') && !is_punct(rest.get(2), ':');
        let is_other =
            is_label || is_punct(rest.get(1), '=') || is_punct(rest.get(1), '!') || is_punct(before.last(), '\'');
        (!is_other && !is_qualified(before)).then(|| rename(word)).flatten().map(|name| (name, 1))
    })
}

type Parameters<'a> = &'a [(&'a str, TokenStream)];

/// Puts types in place of a rule's parameters, in tokens of unknown syntax. A name in lower case may be a variable.
pub fn substitute(tokens: TokenStream, types: Parameters) -> TokenStream {
    rewrite(tokens, &mut |Position { before, rest, .. }| {
        let TokenTree::Ident(word) = &rest[0] else { return None };
        let (name, ty) = types.iter().find(|(name, _)| word == name && !is_qualified(before))?;
        let starts_path = is_punct(rest.get(1), ':') && is_punct(rest.get(2), ':');
        let is_type =
            name.starts_with(char::is_uppercase) || is_punct(before.last(), '<') && is_punct(rest.get(1), '>');
        if starts_path { Some((code!(<#ty>), 1)) } else { is_type.then(|| (ty.clone(), 1)) }
    })
}

/// Puts types in place of a rule's parameters, where an action names them as types.
pub fn substitute_in_block(block: TokenStream, types: Parameters) -> TokenStream {
    let named = if types.is_empty() { Default::default() } else { words(block.clone()) };
    if types.iter().all(|(name, _)| !named.contains(*name)) {
        return block;
    }
    let is_short = count(block.clone()) <= MAX_PARSED_TOKENS;
    let Some(mut parsed) = is_short.then(|| syn::parse2(block.clone()).ok()).flatten() else {
        return substitute(block, types);
    };
    Substitution(types.to_vec()).visit_block_mut(&mut parsed);
    printed(&parsed)
}

struct Substitution<'a>(Vec<(&'a str, TokenStream)>);

impl Substitution<'_> {
    fn path(&self, path: &syn::Path) -> Option<TokenStream> {
        let (first, rest) = (&path.segments[0].ident, path.segments.iter().skip(1));
        let (_, ty) = self.0.iter().find(|(name, _)| first == name && path.leading_colon.is_none())?;
        Some(if path.segments.len() == 1 { ty.clone() } else { code!(<#ty> #(::#rest)*) })
    }
}

impl VisitMut for Substitution<'_> {
    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        visit_mut::visit_type_mut(self, ty);
        if let syn::Type::Path(syn::TypePath { qself: None, path, .. }) = ty
            && let Some(tokens) = self.path(path)
        {
            *ty = syn::Type::Verbatim(tokens);
        }
    }

    fn visit_expr_mut(&mut self, expression: &mut syn::Expr) {
        visit_mut::visit_expr_mut(self, expression);
        if let syn::Expr::Path(syn::ExprPath { qself: None, path, .. }) = expression
            && path.segments.len() > 1
            && let Some(tokens) = self.path(path)
        {
            *expression = syn::Expr::Verbatim(tokens);
        }
    }

    fn visit_pat_mut(&mut self, pattern: &mut syn::Pat) {
        match pattern {
            syn::Pat::Path(_) | syn::Pat::Range(_) | syn::Pat::Struct(_) | syn::Pat::TupleStruct(_) => {
                *pattern = syn::Pat::Verbatim(substitute(pattern.to_token_stream(), &self.0));
            }
            _ => visit_mut::visit_pat_mut(self, pattern),
        }
    }

    /// An item's own generics hide the rule's parameters.
    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        let outer = self.0.clone();
        visit_mut::visit_item_mut(self, item);
        self.0 = outer;
    }

    fn visit_generics_mut(&mut self, generics: &mut syn::Generics) {
        self.0.retain(|(name, _)| generics.type_params().all(|own| own.ident != name));
        visit_mut::visit_generics_mut(self, generics);
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        call.tokens = substitute(call.tokens.clone(), &self.0);
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Request {
    Span,
    Text,
}

/// What stands for a `span!` or `text!` of an unknown name.
pub fn no_such_binding(name: &Ident) -> TokenStream {
    let message = format!("this alternative has no binding named `{name}`");
    quote::quote_spanned!(name.span()=> (::core::compile_error!(#message)))
}

/// Replaces each `report!(error)`. `None` if there is none. With a path or more arguments, it is another macro.
pub fn replace_reports(tokens: TokenStream, reported: &dyn ToTokens) -> Option<TokenStream> {
    rewritten(tokens, 0, &mut |Position { before, rest, .. }| {
        let [TokenTree::Ident(name), bang, TokenTree::Group(arguments), ..] = rest else { return None };
        (name == "report" && is_punct(Some(bang), '!') && !is_qualified(before)).then_some(())?;
        let mut error = Vec::from_iter(replace_reports(arguments.stream(), reported).unwrap_or(arguments.stream()));
        error.pop_if(|last| is_punct(Some(last), ','));
        let (has_comma, error) = (error.iter().any(|token| is_punct(Some(token), ',')), TokenStream::from_iter(error));
        let is_one = !has_comma
            || (count(error.clone()) <= MAX_PARSED_TOKENS && syn::parse2::<syn::Expr>(error.clone()).is_ok());
        let span = Span::mixed_site().located_at(name.span());
        (is_one && !error.is_empty()).then(|| (quote::quote_spanned!(span=> __rt::report(#error, &mut *#reported)), 3))
    })
}

/// Replaces `span!()`, `text!()` and their forms with a name. With a path or other arguments, they are other macros.
pub fn replace_requests(
    tokens: TokenStream,
    answer: &mut dyn FnMut(Request, Option<Ident>) -> TokenStream,
) -> TokenStream {
    rewrite(tokens, &mut |Position { before, rest, .. }| {
        let [TokenTree::Ident(name), bang, TokenTree::Group(arguments), ..] = rest else { return None };
        let request = match name.to_string().as_str() {
            "span" => Request::Span,
            "text" => Request::Text,
            _ => return None,
        };
        let binding = match &Vec::from_iter(arguments.stream())[..] {
            _ if !is_punct(Some(bang), '!') || is_qualified(before) => return None,
            [] => None,
            [TokenTree::Ident(binding)] => Some(binding.clone()),
            _ => return None,
        };
        let at_request = |mut token: TokenTree| {
            if !matches!(token, TokenTree::Group(_)) {
                token.set_span(token.span().located_at(name.span()));
            }
            token
        };
        Some((answer(request, binding).into_iter().map(at_request).collect(), 3))
    })
}

/// Whether the code could leave its function with an error.
pub fn may_fail(tokens: TokenStream) -> bool {
    let tokens = Vec::from_iter(tokens);
    tokens.iter().enumerate().any(|(index, token)| match token {
        TokenTree::Group(group) => may_fail(group.stream()),
        TokenTree::Punct(punct) => punct.as_char() == '?',
        TokenTree::Ident(word) => {
            let is_bang = matches!(tokens.get(index + 1), Some(TokenTree::Punct(p)) if p.as_char() == '!' && p.spacing() == Spacing::Alone);
            let is_macro = is_bang && matches!(tokens.get(index + 2), Some(TokenTree::Group(_)));
            word == "return" || (is_macro && !PLAIN_MACROS.split_whitespace().any(|plain| word == plain))
        }
        TokenTree::Literal(_) => false,
    })
}

/// The parameter and the block of `|text| { … }`.
pub fn split_closure(closure: TokenStream) -> (TokenStream, TokenStream) {
    let mut tokens = Vec::from_iter(closure);
    let block = tokens.pop().into_iter().collect();
    tokens.pop();
    (tokens.into_iter().skip(1).collect(), block)
}

/// The pattern, up to its `if`.
pub fn without_guard(pattern: TokenStream) -> TokenStream {
    pattern.into_iter().take_while(|token| !matches!(token, TokenTree::Ident(word) if word == "if")).collect()
}

/// The names that a pattern may bind. Only rustc can tell them from constants.
pub fn bindings(pattern: TokenStream) -> Vec<Ident> {
    struct Bindings(Vec<Ident>);
    impl VisitMut for Bindings {
        fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
            self.0.extend((!binding.ident.to_string().starts_with(char::is_uppercase)).then(|| binding.ident.clone()));
            visit_mut::visit_pat_ident_mut(self, binding);
        }
    }
    let mut found = Bindings(Vec::new());
    if count(pattern.clone()) <= MAX_PARSED_TOKENS
        && let Ok(mut pattern) = syn::parse::Parser::parse2(syn::Pat::parse_multi_with_leading_vert, pattern)
    {
        found.visit_pat_mut(&mut pattern);
    }
    found.0
}

pub fn is_mutable_reference(ty: &TokenStream) -> bool {
    let mut ty = syn::parse2(ty.clone()).expect("the reader has read this type");
    while let syn::Type::Group(syn::TypeGroup { elem, .. }) | syn::Type::Paren(syn::TypeParen { elem, .. }) = ty {
        ty = *elem;
    }
    matches!(ty, syn::Type::Reference(reference) if reference.mutability.is_some())
}

/// The block as an expression that rustc does not know to diverge. Code after it then draws no `unreachable_code`,
/// which is reported even in a macro.
pub fn as_if_returning(block: &TokenStream) -> TokenStream {
    code!(if true #block else { __rt::unreachable() })
}

/// Whether a type names no lifetime but `'static`, and no word that `is_generic`.
pub fn is_free_of(ty: TokenStream, is_generic: &dyn Fn(&str) -> bool) -> bool {
    let mut is_lifetime = false;
    ty.into_iter().all(|token| {
        let is_quote = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '\'');
        match (token, std::mem::replace(&mut is_lifetime, is_quote)) {
            (TokenTree::Group(group), _) => is_free_of(group.stream(), is_generic),
            (TokenTree::Ident(word), true) => word == "static",
            (TokenTree::Ident(word), false) => !is_generic(&word.to_string()),
            _ => true,
        }
    })
}

/// Whether the action has to be a closure, since a function's types must have names.
pub fn is_closure(action: &Action) -> bool {
    action.result.is_inferred() || action.parameters.iter().any(|(_, ty)| ty.is_inferred())
}
