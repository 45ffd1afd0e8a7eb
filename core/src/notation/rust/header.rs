//! The `mod` line, `use` items and `type Error`.

use super::attributes::Attribute;
use super::cursor::{self, Cursor};
use super::types::{self, Parameter, stream};
use super::{Help, Parsed, Part, Reader, places};
use crate::algorithm::Algorithm;
use crate::diagnostic::{Diagnostic, Lint, closest};
use crate::ids::Place;
use crate::notation::Name;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// The part of the header that only the expansion needs.
pub struct Module {
    /// Doc comments and rustc's own attributes.
    pub attributes: TokenStream,
    pub visibility: TokenStream,
    pub name: Ident,
    pub generics: Vec<Parameter>,
    /// What follows `where`.
    pub predicates: TokenStream,
    pub arguments: Vec<Argument>,
    pub uses: Vec<Use>,
    pub error_type: Option<TokenStream>,
    pub runtime: Option<TokenStream>,
    /// Whether the grammar spells out `ε` or `λ`.
    pub has_greek: bool,
    pub bytes: bool,
    pub arena: bool,
    /// Where its `#[export]` is.
    pub export: Option<Place>,
    /// The first of the places in its own text.
    pub first_place: Place,
    /// The grammars that it imports, as in `Surface::imports`.
    pub parts: Vec<Part>,
}

impl Module {
    pub(super) fn named(name: Ident) -> Self {
        Module {
            attributes: TokenStream::new(),
            visibility: TokenStream::new(),
            name,
            generics: Vec::new(),
            predicates: TokenStream::new(),
            arguments: Vec::new(),
            uses: Vec::new(),
            error_type: None,
            runtime: None,
            has_greek: false,
            bytes: false,
            arena: false,
            export: None,
            first_place: Place(0),
            parts: Vec::new(),
        }
    }
}

pub struct Use {
    pub attributes: TokenStream,
    /// What follows `use`.
    pub tree: TokenStream,
}

pub struct Argument {
    pub name: Ident,
    pub ty: TokenStream,
}

/// Whether the statement is the `mod` line, and not a rule named `mod`.
pub fn is_header(mut statement: Cursor) -> bool {
    statement.skip_attributes();
    statement.take_visibility();
    statement.at_word("mod") && !super::rules::starts_rule(statement)
}

impl Reader {
    /// Reads `pub mod name<…>(…) where …`, with its attributes.
    pub(super) fn header(
        &mut self,
        whole: Cursor,
        cursor: &mut Cursor,
        attributes: Vec<Attribute>,
        is_first: bool,
    ) -> Parsed<()> {
        let visibility = cursor.take_visibility().iter().cloned().collect();
        if self.module.is_some() {
            return Err(self.error_at(*cursor, "duplicate header").with_help("each `grammar!` makes one module"));
        } else if !is_first {
            let error = self.error_at(*cursor, "the header must come first");
            self.diagnostics.push(error.help("move this line to the top of the grammar"));
        }
        cursor.take(1);
        let name = self.identifier(cursor, "the module's name")?;
        self.surface.header.name = Name::new(name.to_string(), self.places.add(name.span(), name.span()));
        let mut module = Module { visibility, ..Module::named(name) };
        for attribute in attributes {
            if let Err(error) = self.header_attribute(&attribute, &mut module) {
                self.diagnostics.push(*error);
            }
        }
        (module.bytes, module.arena) = (self.surface.header.bytes, self.surface.header.arena.is_some());
        let signature = self.signature(cursor, &mut module);
        self.module = Some(module);
        signature?;
        if cursor.group(Delimiter::Brace).is_some() {
            return Err(self
                .expected(*cursor, "`;`")
                .with_help("the rules follow the header, with no braces around them"));
        }
        let read = whole.rest().len() - cursor.rest().len();
        self.add_to_preamble(&whole.rest()[..read]);
        Ok(())
    }

    fn signature(&mut self, cursor: &mut Cursor, module: &mut Module) -> Parsed<()> {
        if cursor.at("<") {
            let start = cursor.rest().len();
            let tokens = cursor.take_until(|next| next.rest().len() < start);
            module.generics = self.generics(tokens, *cursor)?;
        }
        if let Some(group) = cursor.group(Delimiter::Parenthesis) {
            cursor.take(1);
            let inner = cursor::flatten(group.stream());
            let mut list = Cursor::new(&inner, group.span_close());
            while !list.is_done() {
                list.eat_word("mut");
                if list.at_word("arena") && self.surface.header.arena.is_some() {
                    let error = self.error_at(list, "`#[arena]` already declares the argument `arena`");
                    return Err(error.with_help("remove this argument, or rename it"));
                }
                let name = self.identifier(&mut list, "an argument's name")?;
                if !list.eat(":") {
                    return Err(self.expected(list, "`:` and the argument's type"));
                }
                let tokens = list.take_until(|next| next.at(","));
                let ty = self.ty(tokens, list)?;
                module.arguments.push(Argument { name, ty: self.places.tokens(ty.place) });
                list.eat(",");
            }
        }
        if cursor.eat_word("where") {
            let tokens = cursor.take_rest();
            module.predicates = self.predicates(tokens, *cursor)?;
        }
        Ok(())
    }

    fn header_attribute(&mut self, attribute: &Attribute, module: &mut Module) -> Parsed<()> {
        match attribute.name.as_str() {
            "algorithm" => {
                let [name] = attribute.list().collect::<Vec<_>>()[..] else {
                    return Err(attribute.malformed("#[algorithm(lalr1)]"));
                };
                if let Some(first) = self.surface.header.algorithm_place {
                    let error = Diagnostic::error(attribute.place, "duplicate `#[algorithm]` attribute");
                    let error = error.help("to check another class as well, write `#[require(…)]`");
                    return Err(Box::new(error.related(first, "first used here")));
                }
                self.surface.header.algorithm = self.algorithm(name)?.0;
                self.surface.header.algorithm_place = Some(attribute.place);
            }
            "require" if attribute.arguments.is_empty() => return Err(attribute.malformed("#[require(ll1, lalr1)]")),
            "require" => {
                for name in attribute.list() {
                    let required = self.algorithm(name)?;
                    self.surface.header.require.push(required);
                }
            }
            name @ ("max_depth" | "max_work") => {
                let limit = attribute.number::<u64>().filter(|&limit| limit > 0);
                let limit = limit.ok_or_else(|| attribute.malformed(&format!("#[{name}(1000)]")))?;
                let (header, limit) = (&mut self.surface.header, u32::try_from(limit).unwrap_or(u32::MAX));
                if name == "max_depth" {
                    header.max_depth = limit;
                } else {
                    header.max_work = Some((limit, attribute.place));
                }
            }
            "ignore_case" | "bytes" if !attribute.arguments.is_empty() => {
                return Err(attribute.malformed(&format!("#[{}]", attribute.name)));
            }
            "ignore_case" => self.surface.header.ignore_case = true,
            "spans" => self.surface.header.spans = attribute.flag().map(|_| true)?,
            "export" => {
                module.export = Some(attribute.flag()?);
                // Importers may use it.
                self.surface.header.allow.push(Lint::Unused);
            }
            "visit" => self.surface.header.visit = Some(attribute.flag()?),
            "arena" => {
                if self.surface.header.arena.replace(attribute.flag()?).is_none() {
                    // With the attribute's own hygiene, so that actions see it.
                    let name = Ident::new("arena", attribute.tokens[1].span());
                    module.arguments.push(Argument { name, ty: quote!(&'input __rt::Arena) });
                }
            }
            "cfg_attr" => self.conditional_attribute(attribute, module),
            "serde" | "non_exhaustive" | "attr" => {
                let passed = self.passed(attribute)?;
                self.surface.header.passed.extend(passed);
            }
            "transparent" => self.surface.header.transparent = attribute.flag().map(|_| true)?,
            "bytes" => self.surface.header.bytes = true,
            "crate" => {
                if !types::is_plain_path(&attribute.arguments) {
                    return Err(attribute.malformed("#[crate(path::to::sentential)]"));
                }
                module.runtime = Some(stream(&attribute.arguments));
            }
            "derive" => {
                let derives = self.derives(attribute);
                self.surface.header.derive.get_or_insert_default().extend(derives);
            }
            "allow" => {
                let lints = self.lints(attribute, true);
                self.surface.header.allow.extend(lints);
                let is_only_ours = |name: &str| name != "unused" && Lint::ALL.iter().any(|lint| lint.name() == name);
                for lint in attribute.list().filter(|lint| !is_only_ours(&places::text(lint))) {
                    module.attributes.extend(allow(lint, &attribute.tokens));
                }
            }
            "doc" | "cfg" | "warn" | "deny" | "forbid" | "expect" | "deprecated" | "rustfmt" => {
                module.attributes.extend(attribute.tokens.iter().cloned());
            }
            _ => self.misplaced(attribute),
        }
        Ok(())
    }

    /// Splits a `#[cfg_attr]` into what is for the derived types and what is for the module.
    fn conditional_attribute(&mut self, attribute: &Attribute, module: &mut Module) {
        let mut items = attribute.list();
        let (condition, span) = (stream(items.next().unwrap_or_default()), attribute.tokens[1].span());
        for item in items {
            let (name, tokens) = (item[0].to_string(), stream(item));
            let inner = match item {
                [_, TokenTree::Group(inner)] if name == "attr" => inner.stream(),
                _ => tokens,
            };
            let conditional = quote_spanned!(span=> cfg_attr(#condition, #inner));
            if ["derive", "serde", "non_exhaustive", "attr"].contains(&name.as_str()) {
                let code = self.places.code(&Vec::from_iter(conditional));
                self.surface.header.passed.push(code);
            } else {
                module.attributes.extend(quote_spanned!(span=> #[#conditional]));
            }
        }
    }

    fn algorithm(&mut self, tokens: &[TokenTree]) -> Parsed<(Algorithm, Place)> {
        let (name, place) = (places::text(tokens), self.places.keep(tokens));
        Algorithm::from_name(&name).map(|algorithm| (algorithm, place)).ok_or_else(|| {
            let names = || Algorithm::ALL.iter().map(|algorithm| algorithm.name());
            let error = Diagnostic::error(place, format!("unknown algorithm `{name}`"));
            Box::new(error.help(match closest(&name, names()) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("the algorithms are `{}`", names().collect::<Vec<_>>().join("`, `")),
            }))
        })
    }

    pub(super) fn use_item(&mut self, whole: Cursor, cursor: &mut Cursor) -> Parsed<()> {
        let at_end = |next: Cursor| next.at("::=") || (next.at("=") && !next.at("=>"));
        let attributes = stream(cursor.since(whole));
        let tree = stream(&cursor.take_until(at_end)[1..]);
        if !cursor.is_done() {
            return Err(self.error_at(whole, "expected `;` after this `use` item"));
        }
        self.add_to_preamble(whole.rest());
        if let Some(module) = &mut self.module {
            module.uses.push(Use { attributes, tree });
        }
        Ok(())
    }

    /// Reads `type Error = …`.
    pub(super) fn error_type(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Parsed<()> {
        self.item_attributes(attributes, &[])?;
        let start = *cursor;
        cursor.take(1);
        if !cursor.eat_word("Error") || !cursor.eat("=") {
            let error = self.error_at(start, "only `type Error = …;` is allowed in a grammar");
            return Err(
                error.with_help("declare other types outside the grammar; it sees the enclosing module's names")
            );
        }
        let tokens = cursor.take_rest();
        let ty = self.ty(tokens, *cursor)?;
        self.add_to_preamble(start.rest());
        let tokens = self.places.tokens(ty.place);
        match self.module.as_mut().and_then(|module| module.error_type.replace(tokens)) {
            Some(_) => Err(self.error_at(start, "`type Error` is defined multiple times")),
            None => Ok(()),
        }
    }

    fn add_to_preamble(&mut self, statement: &[TokenTree]) {
        let mut rest = Cursor::new(statement, proc_macro2::Span::call_site());
        while rest.at("#") {
            self.surface.header.preamble += &format!("{}\n", places::text(rest.take(2)));
        }
        self.surface.header.preamble += &format!("{};\n", places::text(rest.rest()));
    }

    /// A name that Rust takes as one: no keyword.
    pub(super) fn identifier(&mut self, cursor: &mut Cursor, what: &str) -> Parsed<Ident> {
        let Some(ident) = cursor.ident() else { return Err(self.expected(*cursor, what)) };
        if !types::is_name(ident) {
            return Err(self.error_at(*cursor, format!("expected {what}, found keyword `{ident}`")));
        }
        cursor.take(1);
        Ok(ident.clone())
    }
}

/// `#[allow(lint)]`, with the `#` of `original`.
fn allow(lint: &[TokenTree], original: &[TokenTree]) -> [TokenTree; 2] {
    let name = Ident::new("allow", original[1].span());
    let inner: [TokenTree; 2] = [name.into(), proc_macro2::Group::new(Delimiter::Parenthesis, stream(lint)).into()];
    [original[0].clone(), proc_macro2::Group::new(Delimiter::Bracket, stream(&inner)).into()]
}

#[cfg(test)]
mod tests {
    use crate::notation::rust::read_str;

    #[test]
    fn malformed_generics_and_where_clauses_are_refused() {
        for header in ["<X Y>", "<X = u8>", "<const N>", "<fn>", "<X: 1>", "<X", " where X", " where X: A B"] {
            assert!(read_str(&format!("mod g{header}; S ::= \"s\";")).surface.is_none(), "{header}");
        }
    }
}
