//! `import` lines, and the form in which an exported grammar is handed to its importer.
//!
//! A macro cannot look into another grammar. So for each `import`, the importer is called once more, with this in front:
//!
//! ```text
//! @ __imported { {"1f" [] [] { mod tokens; … }} {"9c" ["1f"] ["type Expr"] { mod base; import tokens; … }} }
//! ```
//!
//! These are the *parts*: the grammar that the line names, after all that it imports.

use super::attributes::Attribute;
use super::cursor::{self, Cursor};
use super::types::{is_plain_path, stream};
use super::{Help, Module, Parsed, Read, Reader};
use crate::diagnostic::{Diagnostic, has_errors};
use crate::ids::Place;
use crate::notation::Imported;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote;
use std::collections::BTreeSet;

/// Among the offers of a part that has errors.
pub const BROKEN: &str = "broken";

#[derive(Clone)]
pub struct Import {
    pub path: TokenStream,
    pub place: Place,
}

pub struct Part {
    /// The same by whichever way it is imported.
    pub id: String,
    /// The IDs of the parts that it imports, however indirectly.
    pub ancestors: BTreeSet<String>,
    /// What its module has for importers, beyond what all have.
    pub offers: BTreeSet<String>,
    pub module: Module,
    /// The line that brings it in.
    pub import: Import,
    /// Whether that line names it.
    pub is_named: bool,
    handed: TokenTree,
}

/// The input of an importer's next call.
pub fn with_imported(parts: TokenStream, importer: TokenStream) -> TokenStream {
    quote!(@ __imported { #parts } #importer)
}

/// Takes the parts for each `import` line that has got them, in written order.
pub(super) fn split(input: TokenStream) -> (Vec<Vec<TokenTree>>, TokenStream) {
    let (tokens, mut handed) = (Vec::from_iter(input.clone()), Vec::new());
    let mut cursor = Cursor::new(&tokens, Span::call_site());
    while let Some(parts) = cursor.after(2).group(Delimiter::Brace)
        && cursor.at("@")
        && cursor.after(1).at_word("__imported")
    {
        handed.insert(0, Vec::from_iter(parts.stream()));
        cursor.take(3);
    }
    let own = if handed.is_empty() { input } else { stream(cursor.rest()) };
    (handed, own)
}

impl Read {
    /// This grammar and all that it imports, as parts. `tokens` are its own.
    pub fn as_parts(&self, id: &str, offers: &BTreeSet<String>, tokens: TokenStream) -> TokenStream {
        let (handed, ids) = (self.module.parts.iter().map(|it| &it.handed), self.module.parts.iter().map(|it| &it.id));
        quote!(#(#handed)* { #id [#(#ids)*] [#(#offers)*] { #tokens } })
    }
}

/// With the importer's hygiene, so that its actions see a part's state.
fn adopted(tokens: TokenStream, context: Span) -> TokenStream {
    let adopt = |mut token: TokenTree| {
        let span = token.span().resolved_at(context);
        match &token {
            TokenTree::Group(group) => token = Group::new(group.delimiter(), adopted(group.stream(), context)).into(),
            TokenTree::Ident(word) if word == "$crate" => return token,
            _ => {}
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(adopt).collect()
}

fn contents(token: &TokenTree) -> TokenStream {
    if let TokenTree::Group(group) = token { group.stream() } else { TokenStream::new() }
}

fn strings(tokens: TokenStream) -> impl Iterator<Item = String> {
    tokens.into_iter().filter_map(|token| syn::parse2::<syn::LitStr>(token.into()).ok()).map(|text| text.value())
}

impl Reader {
    pub(super) fn import(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Parsed<()> {
        self.item_attributes(attributes, &[])?;
        let path = cursor.after(1);
        if !is_plain_path(path.rest()) {
            let error = self.error_at(path, "expected the path of a grammar's module, and then `;`");
            return Err(error.with_help("write `import crate::base;`"));
        }
        let place = self.places.of(cursor.take_rest(), path.here());
        self.file.imports.push(Import { path: stream(path.rest()), place });
        Ok(())
    }

    /// Reads the parts that each `import` line of `own` has got, and then `own`, into one surface.
    /// Gives the first line that has got none.
    pub(super) fn whole(&mut self, handed: Vec<Vec<TokenTree>>, own: &[TokenTree], whole: Place) -> Option<Import> {
        let (empty, mut parts) = (self.surface.clone(), Vec::<Part>::new());
        let (mut merged, mut lines) = (empty.clone(), Vec::new());
        let context = own.iter().find(|token| matches!(token, TokenTree::Ident(word) if word == "import"));
        let context = context.map_or(Span::call_site(), TokenTree::span);
        for (line, token) in handed.iter().enumerate().flat_map(|(line, all)| all.iter().map(move |it| (line, it))) {
            let [id, ancestors, offers, tokens] = &Vec::from_iter(contents(token))[..] else { continue };
            let id = String::from_iter(strings(id.clone().into()));
            if parts.iter().any(|part| part.id == id) {
                continue;
            }
            self.grammar(&cursor::flatten(adopted(contents(tokens), context)));
            let (ancestors, mut offers) =
                (strings(contents(ancestors)), BTreeSet::from_iter(strings(contents(offers))));
            let ancestors = BTreeSet::from_iter(ancestors);
            merged.imports.push(Imported { places: self.first_place..self.places.next(), line: whole });
            let surface = std::mem::replace(&mut self.surface, empty.clone());
            let sees = Vec::from_iter(parts.iter().map(|part| ancestors.contains(&part.id)).chain([true]));
            self.merge(&mut merged, surface, Some(parts.len()), &sees);
            // They are the part's own to report.
            offers.extend(has_errors(&std::mem::take(&mut self.diagnostics)).then(|| BROKEN.to_owned()));
            lines.push(line);
            let is_named = handed[line].last().is_some_and(|last| std::ptr::eq(last, token));
            let (module, import) = (self.take_module(), Import { path: TokenStream::new(), place: whole });
            parts.push(Part { id, ancestors, offers, module, import, is_named, handed: token.clone() });
        }
        self.keywords.clear();
        self.grammar(own);
        let imports = self.file.imports.clone();
        if let Some(pending) = imports.get(handed.len()) {
            return Some(pending.clone());
        }
        for (index, part) in parts.iter_mut().enumerate() {
            part.import = imports.get(lines[index]).unwrap_or(&part.import).clone();
            merged.imports[index].line = part.import.place;
            if !part.offers.contains(BROKEN) {
                self.check_headers(part);
            } else if !has_errors(&self.diagnostics) {
                let title = format!("the imported grammar `{}` has errors", part.module.name);
                self.diagnostics.push(Diagnostic::error(part.import.place, title));
            }
        }
        let own = std::mem::replace(&mut self.surface, empty);
        self.merge(&mut merged, own, None, &vec![true; parts.len()]);
        (self.surface, self.parts) = (merged, parts);
        None
    }

    /// The importer's header must have what the part's code needs.
    fn check_headers(&mut self, part: &Part) {
        let (Some(own), other, mut errors) = (&self.module, &part.module, Vec::new()) else { return };
        let name = &other.name;
        for (attribute, has, needs) in [("bytes", own.bytes, other.bytes), ("arena", own.arena, other.arena)] {
            if has != needs {
                let (with, help) = if needs { ("with", "add it to") } else { ("without", "remove it from") };
                let title = format!("`{name}` is a grammar {with} `#[{attribute}]`");
                errors.push((title, format!("{help} this grammar's header")));
            }
        }
        let text = |tokens: &TokenStream| super::places::text(&Vec::from_iter(tokens.clone()));
        let mut generics = own.generics.iter().map(|parameter| parameter.name.to_string());
        for parameter in other.generics.iter().filter(|parameter| parameter.name.to_string() != "'input") {
            if !generics.any(|own| own == parameter.name.to_string()) {
                let title = format!("`{name}` has the generic parameter `{}`", parameter.name);
                let all = Vec::from_iter(other.generics.iter().map(|parameter| text(&parameter.declaration)));
                errors
                    .push((title, format!("declare `{}` in this grammar's header too, in that order", all.join(", "))));
                break;
            }
        }
        for argument in &other.arguments[usize::from(other.arena)..] {
            if own.arguments.iter().all(|own| own.name != argument.name) {
                let help = format!("add `{}: {}` to this grammar's header", argument.name, text(&argument.ty));
                errors.push((format!("`{name}` takes the argument `{}`", argument.name), help));
            }
        }
        // The part that a line names has all that its ancestors need.
        for (title, help) in errors.into_iter().filter(|_| part.is_named) {
            self.diagnostics.push(Diagnostic::error(part.import.place, title).help(help));
        }
    }
}
