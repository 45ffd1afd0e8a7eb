//! Finds the grammars in a Rust file.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

pub struct Invocation {
    /// The macro's name.
    pub span: Span,
    pub body: TokenStream,
}

/// Every `grammar!` at any depth, in written order. Those in a `macro_rules!` are only templates.
pub fn invocations(file: TokenStream) -> Vec<Invocation> {
    let mut found = Vec::new();
    let mut pending = vec![file];
    while let Some(stream) = pending.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            match &tokens[..index] {
                [before @ .., TokenTree::Ident(name), bang]
                    if name == "grammar" && is_punct(bang, '!') && !is_foreign(before) =>
                {
                    found.push(Invocation { span: name.span(), body: group.stream() });
                }
                [.., TokenTree::Ident(keyword), bang, _] if keyword == "macro_rules" && is_punct(bang, '!') => {}
                [.., hash] if is_punct(hash, '#') && group.delimiter() == Delimiter::Bracket => {}
                _ => pending.push(group.stream()),
            }
        }
    }
    found.sort_by_key(|invocation| invocation.span.byte_range().start);
    found
}

/// Any path may lead to our macro, as it can be renamed or re-exported; `$grammar!` is a macro's parameter.
fn is_foreign(before: &[TokenTree]) -> bool {
    before.last().is_some_and(|token| is_punct(token, '$'))
}

fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}
