//! Rewrites of the user's own tokens. The reader limits their nesting, so these may recurse.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};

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

/// Offers each position to `replace`, with the tokens before it and from it on. It gives a replacement and its length.
fn rewrite(
    tokens: TokenStream,
    replace: &mut impl FnMut(&[TokenTree], &[TokenTree]) -> Option<(TokenStream, usize)>,
) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let (mut out, mut index) = (Vec::new(), 0);
    while let Some(token) = tokens.get(index) {
        match (replace(&tokens[..index], &tokens[index..]), token) {
            (Some((replacement, length)), _) => {
                out.extend(replacement);
                index += length - 1;
            }
            (None, TokenTree::Group(group)) => {
                let mut rewritten = Group::new(group.delimiter(), rewrite(group.stream(), replace));
                rewritten.set_span(group.span());
                out.push(rewritten.into());
            }
            (None, other) => out.push(other.clone()),
        }
        index += 1;
    }
    out.into_iter().collect()
}

/// The code is placed one module deeper than the one that the user declared.
pub fn one_module_deeper(tokens: TokenStream) -> TokenStream {
    rewrite(tokens, &mut |before, rest| match &rest[0] {
        TokenTree::Ident(word) if word == "super" && !is_qualified(before) && is_punct(rest.get(1), ':') => {
            Some((quote::quote_spanned!(word.span()=> super::#word), 1))
        }
        _ => None,
    })
}

/// Puts types in place of a rule's parameters.
pub fn substitute(tokens: TokenStream, types: &[(&str, TokenStream)]) -> TokenStream {
    if types.is_empty() {
        return tokens;
    }
    rewrite(tokens, &mut |before, rest| {
        let TokenTree::Ident(word) = &rest[0] else { return None };
        let (_, ty) = types.iter().find(|(name, _)| word == name && !is_qualified(before))?;
        let starts_path = is_punct(rest.get(1), ':') && is_punct(rest.get(2), ':');
        Some((if starts_path { code!(<#ty>) } else { ty.clone() }, 1))
    })
}

#[derive(Clone, Copy, PartialEq)]
pub enum Request {
    Span,
    Text,
}

/// Replaces `span!()`, `text!()` and their forms with a name. With a path or other arguments, they are other macros.
pub fn replace_requests(
    tokens: TokenStream,
    answer: &mut dyn FnMut(Request, Option<Ident>) -> TokenStream,
) -> TokenStream {
    rewrite(tokens, &mut |before, rest| {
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

pub fn without_guard(pattern: TokenStream) -> TokenStream {
    pattern.into_iter().take_while(|token| !matches!(token, TokenTree::Ident(word) if word == "if")).collect()
}

pub fn is_mutable_reference(ty: &TokenStream) -> bool {
    let tokens = Vec::from_iter(ty.clone());
    if let [TokenTree::Group(group)] = &tokens[..] {
        return group.delimiter() == Delimiter::None && is_mutable_reference(&group.stream());
    }
    let after_lifetime = if is_punct(tokens.get(1), '\'') { 3 } else { 1 };
    is_punct(tokens.first(), '&') && matches!(tokens.get(after_lifetime), Some(TokenTree::Ident(word)) if word == "mut")
}
