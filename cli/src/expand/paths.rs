//! Makes the paths into `sentential` lead into `sentential_runtime`, which has the same types and no macro.

use proc_macro2::TokenTree::{self, Group, Ident, Punct};
use proc_macro2::{Spacing, TokenStream};
use std::ops::Range;

pub fn to_runtime(code: &str) -> Result<String, &'static str> {
    let mut edits: Vec<(Range<usize>, &str)> = Vec::new();
    let mut pending: Vec<TokenStream> =
        vec![code.parse().map_err(|_| "its expansion cannot be split into Rust tokens")?];
    while let Some(stream) = pending.pop() {
        let tokens = Vec::from_iter(stream);
        for index in 0..tokens.len() {
            match tokens.split_at(index) {
                (_, [Group(group), ..]) => pending.push(group.stream()),
                ([.., dollar], _) if is(dollar, '$') => {}
                (_, [Ident(name), bang, Group(_), ..]) if name == "grammar" && is(bang, '!') => {
                    return Err("a `grammar!` within a `macro_rules!` cannot be expanded; write it out");
                }
                (before, [Ident(name), Punct(colon), second, next, ..])
                    if name == "sentential"
                        && colon.as_char() == ':'
                        && colon.spacing() == Spacing::Joint
                        && is(second, ':')
                        && !is_qualified(before) =>
                {
                    edits.push((name.span().byte_range(), "sentential_runtime"));
                    edits.extend(without_macro(next));
                }
                _ => {}
            }
        }
    }
    edits.sort_by_key(|(range, _)| range.start);
    let (mut edited, mut copied) = (String::new(), 0);
    for (range, text) in edits {
        edited.extend([&code[copied..range.start], text]);
        copied = range.end;
    }
    Ok(without_empty_imports(&(edited + &code[copied..])))
}

/// One with `pub` or an attribute stays, since those would pass to the next item.
fn without_empty_imports(code: &str) -> String {
    let mut kept = String::new();
    for line in code.split_inclusive('\n') {
        if line.trim() != "use sentential_runtime::{};"
            || kept.trim_end().ends_with(']') && !ends_with_inner_attribute(&kept)
        {
            kept += line;
        }
    }
    kept
}

fn ends_with_inner_attribute(code: &str) -> bool {
    code.trim_end().lines().next_back().is_some_and(|line| line.trim_start().starts_with("#!["))
}

fn is(token: &TokenTree, mark: char) -> bool {
    matches!(token, Punct(punct) if punct.as_char() == mark)
}

/// Whether a name after these tokens is no crate's.
fn is_qualified(before: &[TokenTree]) -> bool {
    let [.., Ident(outer), a, b] = before else { return false };
    is(a, ':') && is(b, ':') && is_in_path(outer)
}

/// Other keywords, such as `use`, come before a path.
fn is_in_path(word: &proc_macro2::Ident) -> bool {
    let word = word.to_string();
    ["crate", "self", "super"].contains(&word.as_str()) || syn::parse_str::<syn::Ident>(&word).is_ok()
}

/// The edit that takes `grammar` out of what follows `use sentential::`.
fn without_macro(imported: &TokenTree) -> Option<(Range<usize>, &'static str)> {
    let is_macro = |token: &TokenTree| matches!(token, Ident(name) if name == "grammar");
    let Group(list) = imported else { return is_macro(imported).then(|| (imported.span().byte_range(), "{}")) };
    let names = Vec::from_iter(list.stream());
    let entry = names.split_inclusive(|token| is(token, ',')).find(|entry| is_macro(&entry[0]))?;
    Some((entry[0].span().byte_range().start..entry.last()?.span().byte_range().end, ""))
}
