//! The Cargo features that a grammar needs, and what serde needs to be told of a derived type.

use crate::scope::Scope;
use proc_macro2::{TokenStream, TokenTree};
use sentential_core::diagnostic::Diagnostic;
use sentential_core::grammar::value::{Derived, Field, Type, Values};
use sentential_core::notation::rust::words;
use sentential_core::notation::{Code, Header};

/// Which features of the `sentential` crate are on.
#[derive(Clone, Copy)]
pub struct Features {
    pub arena: bool,
    pub serde: bool,
}

fn enable(error: Diagnostic, feature: &str) -> Diagnostic {
    error.help(format!("enable it in Cargo.toml: `sentential = {{ version = \"…\", features = [\"{feature}\"] }}`"))
}

fn is_serde_trait(path: &str, name: &str) -> bool {
    path.trim_start_matches(':').trim_start_matches("serde::").trim_start_matches("serde_derive::") == name
}

impl Features {
    /// The error for `#[arena]` without its feature.
    pub fn missing_arena(self, header: &Header) -> Option<Diagnostic> {
        let place = header.arena.filter(|_| !self.arena)?;
        Some(enable(Diagnostic::error(place, "`#[arena]` needs the feature `arena` of `sentential`"), "arena"))
    }

    /// rustc would only say that `Boxed` or `Span` lacks the trait. With an attribute of serde's, it may not need it.
    pub fn missing_serde(self, values: &Values) -> Option<Diagnostic> {
        let goes_around = |attributes: &[Code]| {
            let is_way_around = |word: &str| ["skip", "with", "into", "from"].iter().any(|way| word.contains(way));
            attributes
                .iter()
                .any(|code| code.text.split(['(', ',']).any(|item| item.split('=').next().is_some_and(is_way_around)))
        };
        values.derived.iter().filter(|derived| !self.serde && !goes_around(&derived.attributes)).find_map(|derived| {
            let is_serde =
                |path: &&Code| ["Serialize", "Deserialize"].iter().any(|name| is_serde_trait(&path.text, name));
            let derive = derived.derives.iter().flatten().find(is_serde)?;
            let variants = derived.variants.iter().filter(|variant| !goes_around(&variant.attributes.passed));
            let mut fields =
                variants.flat_map(|variant| &variant.fields).filter(|field| !goes_around(&field.attributes.passed));
            let ours = fields.find_map(|field| match &field.ty {
                ty if ty.any(&|part| *part == Type::Span) => Some("Span"),
                ty => ty.any(&|part| matches!(part, Type::Boxed(_)) && !values.has_arena).then_some("Boxed"),
            })?;
            let error =
                Diagnostic::error(derive.place, format!("`{}` needs the feature `serde` of `sentential`", derive.text));
            Some(enable(error.note(format!("`{}` has a field of the type `{ours}`", derived.name)), "serde"))
        })
    }
}

/// `#[serde(borrow)]`, which serde infers only for a plain `&str`, and for which a field without a name has no place.
pub fn borrow(scope: &Scope, values: &Values, derived: &Derived, field: &Field) -> Option<TokenStream> {
    let borrows = |ty: &Type| match ty {
        Type::Derived(id, _) => values.derived[*id].words.contains("'input"),
        ty => *ty == Type::Text,
    };
    let is_told = field.attributes.passed.iter().any(|code| code.text.contains("borrow") || code.text.contains("skip"));
    if is_told || !values.open_all(&field.ty).any(&borrows) {
        return None;
    }
    if derived.derives.iter().flatten().any(|path| is_serde_trait(&path.text, "Deserialize")) {
        return Some(code!(#[serde(borrow)]));
    }
    derived.attributes.iter().find_map(|attribute| {
        let [TokenTree::Ident(name), TokenTree::Group(list)] = &Vec::from_iter(scope.code(attribute))[..] else {
            return None;
        };
        let condition = list.stream().into_iter().take_while(|token| token.to_string() != ",");
        let derives_it = name == "cfg_attr" && words(list.stream()).contains("Deserialize");
        derives_it.then(|| code!(#[cfg_attr(#(#condition)*, serde(borrow))]))
    })
}
