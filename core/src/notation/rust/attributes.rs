//! `#[…]` and doc comments.

use super::cursor::{self, Cursor};
use super::{Help, Parsed, Reader};
use crate::diagnostic::{Diagnostic, Lint, closest};
use crate::ids::Place;
use crate::notation::{Attributes, Code};
use proc_macro2::{Delimiter, TokenTree};

/// The attributes that go on a derived type, a variant or a field.
pub const PASSED: &[&str] = &["serde", "non_exhaustive", "cfg_attr", "attr"];
const PASSED_HOME: &str = "the `mod` line, a rule, an alternative or a binding";

const KNOWN: &[(&str, &str)] = &[
    ("algorithm", "the `mod` line"),
    ("require", "the `mod` line"),
    ("max_depth", "the `mod` line"),
    ("max_work", "the `mod` line"),
    ("ignore_case", "the `mod` line"),
    ("bytes", "the `mod` line"),
    ("crate", "the `mod` line"),
    ("allow", "the `mod` line, a rule, a token, a skip or a precedence line"),
    ("derive", "the `mod` line or a rule"),
    ("transparent", "the `mod` line or a rule"),
    ("spans", "the `mod` line or a rule"),
    ("export", "the `mod` line"),
    ("visit", "the `mod` line"),
    ("arena", "the `mod` line"),
    ("boxed", "a binding, as in `#[boxed] body:Block`"),
    ("serde", PASSED_HOME),
    ("non_exhaustive", PASSED_HOME),
    ("cfg_attr", PASSED_HOME),
    ("attr", PASSED_HOME),
    ("display", "a rule, a token or a precedence line"),
    ("help", "a symbol of an alternative"),
    ("error", "a token"),
    ("prec", "an alternative, after the `::=` or `|`"),
    ("weight", "an alternative, after the `::=` or `|`"),
    ("joins_lines", "a skip"),
    ("prefer", "an alternative, an optional or a repetition, after the `::=`"),
];

pub struct Attribute {
    pub name: String,
    /// What is inside the parentheses, or after the `=`.
    pub arguments: Vec<TokenTree>,
    /// All of it, with the `#`.
    pub tokens: Vec<TokenTree>,
    pub place: Place,
}

impl Attribute {
    /// The arguments, split at commas.
    pub fn list(&self) -> impl Iterator<Item = &[TokenTree]> {
        self.arguments.split(|token| cursor::is_punct(token, ',')).filter(|item| !item.is_empty())
    }

    /// The error for wrong arguments, with `example` as the right form.
    pub fn malformed(&self, example: &str) -> Box<Diagnostic> {
        Box::new(
            Diagnostic::error(self.place, format!("malformed `#[{}]`", self.name)).help(format!("write `{example}`")),
        )
    }

    /// The place of an attribute that takes no arguments.
    pub fn flag(&self) -> Parsed<Place> {
        if self.arguments.is_empty() { Ok(self.place) } else { Err(self.malformed(&format!("#[{}]", self.name))) }
    }

    /// The one argument, if it is an integer that fits.
    pub fn number<N: TryFrom<i128>>(&self) -> Option<N> {
        let number = syn::parse2::<syn::LitInt>(self.arguments.iter().cloned().collect()).ok()?;
        number.base10_parse::<i128>().ok()?.try_into().ok()
    }

    /// The one argument, which is some text for parse errors.
    pub fn message(&self) -> Parsed<String> {
        self.string()
            .filter(|text| !text.is_empty())
            .ok_or_else(|| self.malformed(&format!("#[{}(\"a message\")]", self.name)))
    }

    fn string(&self) -> Option<String> {
        match &self.arguments[..] {
            [TokenTree::Literal(literal)] => match syn::Lit::new(literal.clone()) {
                syn::Lit::Str(text) => Some(text.value()),
                _ => None,
            },
            _ => None,
        }
    }
}

impl Reader {
    /// Takes the attributes and doc comments that come next.
    pub(super) fn attributes(&mut self, cursor: &mut Cursor) -> Parsed<Vec<Attribute>> {
        let mut attributes = Vec::new();
        while cursor.at("#") {
            let Some(group) = cursor.after(1).group(Delimiter::Bracket) else {
                let error = self.expected(cursor.after(1), "`[`");
                return Err(error.with_help("write attributes as `#[…]`, doc comments as `///` and comments as `//`"));
            };
            let inner = cursor::flatten(group.stream());
            let mut inside = Cursor::new(&inner, group.span_close());
            let Some(name) = inside.ident() else { return Err(self.expected(inside, "an attribute's name")) };
            inside.take(1);
            let list = inside.group(Delimiter::Parenthesis);
            let has_list = list.is_some() && name != "prefer";
            let after = inside.after(usize::from(has_list));
            if !after.is_done() && (has_list || name == "prefer" || after.at(",")) {
                let error = *self.expected(after, "`]`");
                self.diagnostics.push(if after.at(",") {
                    error.help("give each attribute a `#[…]` of its own")
                } else {
                    error
                });
            }
            let arguments = match list {
                Some(list) => cursor::flatten(list.stream()),
                None => inside.after(usize::from(inside.at("="))).rest().to_vec(),
            };
            let tokens = cursor.take(2).to_vec();
            let place = self.places.of(&tokens, group.span());
            attributes.push(Attribute { name: name.to_string(), arguments, tokens, place });
        }
        Ok(attributes)
    }

    /// Reads the attributes of a rule or a declaration, which takes doc comments and those named in `permitted`.
    pub(super) fn item_attributes(&mut self, attributes: Vec<Attribute>, permitted: &[&str]) -> Parsed<Attributes> {
        let mut read = Attributes::default();
        for attribute in attributes {
            match attribute.name.as_str() {
                "doc" if attribute.string().is_none() => read.passed.extend(self.passed(&attribute)?),
                "doc" => read.docs.extend(attribute.string()),
                name if !permitted.contains(&name) => self.misplaced(&attribute),
                "allow" => read.allow.extend(self.lints(&attribute, false)),
                "help" => read.help = Some(attribute.message()?),
                "error" => read.error = Some(attribute.message()?),
                "transparent" => read.transparent = attribute.flag().map(|_| true)?,
                "spans" => read.spans = Some(attribute.flag()?),
                "boxed" => read.boxed = Some(attribute.flag()?),
                name if PASSED.contains(&name) => read.passed.extend(self.passed(&attribute)?),
                "derive" => read.derive.get_or_insert_default().extend(self.derives(&attribute)),
                _ => {
                    read.display =
                        Some(attribute.string().ok_or_else(|| attribute.malformed("#[display(\"a name\")]"))?)
                }
            }
        }
        Ok(read)
    }

    /// What goes inside `#[…]` on a derived type, a variant or a field.
    pub(super) fn passed(&mut self, attribute: &Attribute) -> Parsed<Vec<Code>> {
        match (attribute.name.as_str(), &attribute.tokens[1]) {
            ("attr", _) if attribute.arguments.is_empty() => Err(attribute.malformed("#[attr(repr(u8))]")),
            ("attr", _) => Ok(self.derives(attribute)),
            (_, TokenTree::Group(inside)) => Ok(vec![self.places.code(&Vec::from_iter(inside.stream()))]),
            _ => unreachable!("an attribute has brackets"),
        }
    }

    /// The code of each argument.
    pub(super) fn derives(&mut self, attribute: &Attribute) -> Vec<Code> {
        attribute.list().map(|path| self.places.code(path)).collect::<Vec<_>>()
    }

    /// Our lints among the arguments. With `others_pass`, the rest are left to rustc.
    pub(super) fn lints(&mut self, attribute: &Attribute, others_pass: bool) -> Vec<Lint> {
        let mut lints = Vec::new();
        for item in attribute.list() {
            let name = super::places::text(item);
            let names = || Lint::ALL.iter().map(|lint| lint.name());
            match Lint::ALL.iter().find(|lint| lint.name() == name) {
                Some(&lint) => lints.push(lint),
                None if others_pass => {}
                None => {
                    let error = Diagnostic::error(self.places.keep(item), format!("unknown lint `{name}`"));
                    self.diagnostics.push(error.help(match closest(&name, names()) {
                        Some(meant) => format!("did you mean `{meant}`?"),
                        None => format!(
                            "the grammar's lints are `{}`; rustc's are allowed on the `mod` line",
                            names().collect::<Vec<_>>().join("`, `")
                        ),
                    }));
                }
            }
        }
        lints
    }

    /// Reports an attribute that is unknown, or is not allowed where it is.
    pub(super) fn misplaced(&mut self, attribute: &Attribute) {
        let name = &attribute.name;
        self.diagnostics.push(match KNOWN.iter().find(|(known, _)| known == name) {
            Some((_, home)) => Diagnostic::error(attribute.place, format!("`#[{name}]` is not allowed here"))
                .help(format!("consider moving it before {home}")),
            None => {
                let error = Diagnostic::error(attribute.place, format!("unknown attribute `#[{name}]`"));
                match closest(name, KNOWN.iter().map(|&(known, _)| known)) {
                    Some(meant) => error.help(format!("did you mean `#[{meant}]`?")),
                    None => {
                        let known = KNOWN.iter().map(|&(known, _)| known).collect::<Vec<_>>();
                        let error = error.note(format!("the attributes are `{}`", known.join("`, `")));
                        let inside = super::places::text(&attribute.tokens[1..]);
                        let inside = &inside[1..inside.len() - 1];
                        error.help(format!(
                            "if it is for a derived type, a variant or a field, write `#[attr({inside})]`"
                        ))
                    }
                }
            }
        });
    }
}
