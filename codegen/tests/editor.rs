//! The expansion for an editor, on grammars that are half typed. `ui-tests/editor` asks the real rust-analyzer.

use proc_macro2::{Group, TokenStream, TokenTree};
use sentential_codegen::{Error, Expansion, Features, expand_for_editor};
use sentential_core::notation::rust::{read, with_imported};

const FULL: &str = include_str!("../../ui-tests/editor/full.rs");

fn grammars(file: &str) -> Vec<TokenStream> {
    let tokens: TokenStream = file.parse().unwrap();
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
    for grammar in grammars(FULL) {
        let Expansion { tokens, errors } = expand(grammar);
        assert!(errors.is_empty() && !tokens.to_string().contains("GrammarTables"), "{tokens}");
        syn::parse2::<syn::File>(tokens).unwrap();
    }
}

#[test]
fn a_half_typed_grammar_keeps_its_names() {
    for grammar in grammars(FULL).into_iter().flat_map(half_typed).filter(|grammar| grammar.to_string().contains("::="))
    {
        let tokens = expand(grammar.clone()).tokens;
        assert!(tokens.to_string().contains("mod __symbols"), "{grammar}");
    }
}

#[test]
fn so_does_one_that_imports_a_half_typed_one() {
    let base = grammars(include_str!("../../ui-tests/editor/exported.rs")).remove(0);
    let own = grammars(include_str!("../../ui-tests/editor/dialect.rs")).remove(0);
    let bases = half_typed(base.clone()).into_iter().map(|base| (base, own.clone()));
    for (base, own) in bases.chain(half_typed(own.clone()).into_iter().map(|own| (base.clone(), own))) {
        let whole = with_imported(read(base.clone()).as_parts("0", &Default::default(), base), own);
        assert!(expand(whole.clone()).tokens.to_string().contains("mod __symbols"), "{whole}");
    }
}
