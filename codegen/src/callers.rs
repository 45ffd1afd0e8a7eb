//! Finds the name of a grammar that has no header, in the code that calls it.
//!
//! rustc keeps quiet about unknown names in a module with a `compile_error!`. That does not help a grammar in a
//! function, or a path that ends in the module by `crate::` or `super::`. For those, the grammar's module must exist.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use sentential_core::grammar::names::{camel_case, snake_case};
use sentential_core::notation::Surface;
use std::collections::BTreeSet;
use std::path::Path;

/// The `lang` of `lang::expr::parse` or `crate::lang::Expr`, in the grammar's file or in those of its modules.
pub fn module_name(surface: &Surface, file: &Path) -> Option<Ident> {
    let entries = BTreeSet::from_iter(surface.entries().map(|rule| snake_case(&rule.name.text)));
    let types = BTreeSet::from_iter(surface.rules.iter().map(|rule| camel_case(&rule.name.text)));
    let files = with_modules(file);
    let mut called = files.iter().flat_map(|tokens| tokens.windows(7)).filter_map(|path| {
        match path.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["crate" | "super", ":", ":", name, ":", ":", item] if entries.contains(item) || types.contains(item) => {
                Some(name)
            }
            [name, ":", ":", entry, ":", ":", function]
                if entries.contains(entry) && crate::entries::FUNCTIONS.contains(&function) =>
            {
                Some(name)
            }
            _ => None,
        }
    });
    // Another grammar may have rules of the same names.
    let is_taken = |name: &str| {
        let is_declared = |pair: &[String]| pair[0] == "mod" && pair[1] == name;
        let is_imported = |item: &[String]| {
            let tree = Vec::from_iter(item.iter().map(String::as_str).skip_while(|&word| word != "use"));
            tree.windows(2).any(|pair| pair[0] == name && (pair[1] != ":" || tree.contains(&"self")))
        };
        files.iter().any(|tokens| tokens.windows(2).any(is_declared))
            || files[0].split_inclusive(|token| token == ";").any(is_imported)
    };
    let mut name = called.find_map(|name| syn::parse_str::<Ident>(name).ok().filter(|_| !is_taken(name)))?;
    name.set_span(Span::call_site());
    Some(name)
}

/// The tokens of the file, and then of those that its `mod name;` lines load.
fn with_modules(file: &Path) -> Vec<Vec<String>> {
    let (mut files, mut seen, mut pending) = (Vec::new(), BTreeSet::new(), vec![file.to_owned()]);
    while let Some(file) = pending.pop() {
        let Some(text) = file
            .canonicalize()
            .ok()
            .filter(|it| seen.insert(it.clone()))
            .and_then(|it| std::fs::read_to_string(it).ok())
        else {
            continue;
        };
        let tokens = flattened(text.parse().unwrap_or_default());
        for line in tokens.windows(3).filter(|line| line[0] == "mod" && line[2] == ";") {
            // Which of the two holds depends on whether the file is a crate's root.
            for module in [file.with_file_name(&line[1]), file.with_extension("").join(&line[1])] {
                pending.extend([module.with_extension("rs"), module.join("mod.rs")]);
            }
        }
        files.push(tokens);
    }
    files
}

fn flattened(tokens: TokenStream) -> Vec<String> {
    let (mut flat, mut open) = (Vec::new(), vec![tokens.into_iter()]);
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) => {
                flat.push("{".to_owned());
                open.push(group.stream().into_iter());
            }
            Some(token) => flat.push(token.to_string()),
            None => {
                flat.push("}".to_owned());
                open.pop();
            }
        }
    }
    flat
}
