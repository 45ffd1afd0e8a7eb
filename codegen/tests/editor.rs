//! The expansion for an editor, on grammars that are half typed. `ui-tests/editor` asks the real rust-analyzer.

use proc_macro2::{Group, TokenStream, TokenTree};
use sentential_codegen::{Error, Expansion, Features, expand_for_editor};

fn grammars() -> Vec<TokenStream> {
    let tokens: TokenStream = include_str!("../../ui-tests/editor/full.rs").parse().unwrap();
    let body = |tokens: &[TokenTree]| match tokens {
        [TokenTree::Ident(name), _, TokenTree::Group(body)] if name == "grammar" => Some(body.stream()),
        _ => None,
    };
    Vec::from_iter(tokens).windows(3).filter_map(body).collect()
}

fn expand(grammar: TokenStream) -> Expansion {
    expand_for_editor(grammar, Features { arena: true, serde: true }, &Error::to_compile_error)
}

/// Without one token, at any depth; and without the rest of its statement.
fn half_typed(tokens: TokenStream) -> Vec<TokenStream> {
    let (tokens, mut all) = (Vec::from_iter(tokens), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        let spliced =
            |new: Option<TokenTree>, end| tokens[..at].iter().chain(&new).chain(&tokens[end..]).cloned().collect();
        let end = (at..tokens.len()).find(|&end| tokens[end].to_string() == ";");
        all.extend([at + 1].into_iter().chain(end).map(|end| spliced(None, end)));
        if let TokenTree::Group(group) = token {
            let inner = half_typed(group.stream()).into_iter().map(|inner| Group::new(group.delimiter(), inner));
            all.extend(inner.map(|inner| spliced(Some(inner.into()), at + 1)));
        }
    }
    all
}

#[test]
fn an_editor_gets_no_parser() {
    for grammar in grammars() {
        let Expansion { tokens, errors } = expand(grammar);
        assert!(errors.is_empty() && !tokens.to_string().contains("GrammarTables"), "{tokens}");
        syn::parse2::<syn::File>(tokens).unwrap();
    }
}

#[test]
fn a_half_typed_grammar_keeps_its_names() {
    for grammar in grammars().into_iter().flat_map(half_typed).filter(|grammar| grammar.to_string().contains("::=")) {
        let tokens = expand(grammar.clone()).tokens;
        assert!(tokens.to_string().contains("mod __symbols"), "{grammar}");
    }
}
