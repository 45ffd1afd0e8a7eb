//! The mistakes that show in the surface grammar, all reported together before anything is lowered.

use super::declarations::{Declarations, TokenKey, suggest};
use super::end_of_input;
use crate::diagnostic::Diagnostic;
use crate::grammar::names::{camel_case, snake_case, visitor_name};
use crate::notation::{
    Action, Alternative, Form, LayoutToken, Literal, Matcher, Name, Notation, Rule, Surface, Term, TermKind, TokenDecl,
    TokenRef, shape,
};
use std::collections::{BTreeSet, HashMap};

pub fn check(surface: &Surface, declarations: &Declarations, errors: &mut Vec<Diagnostic>) {
    let mut checker = Checker { surface, declarations, errors, undefined: BTreeSet::new() };
    for rule in &surface.rules {
        checker.rule(rule);
    }
    if surface.notation == Notation::Rust {
        checker.rust_names();
        checker.visitor_names();
        checker.external_lexer();
        checker.effects();
    }
    if surface.rules.is_empty() {
        errors.push(Diagnostic::error(surface.header.name.place, "the grammar has no rules"));
    }
}

/// The error for `=> Name` where there is no enum to add it to.
pub fn no_variants(name: &Name) -> Diagnostic {
    Diagnostic::error(name.place, format!("expected a block, found `{}`", name.text))
        .note("`=> Name` names a variant, so it is only allowed in a rule whose type is derived, and not in a group")
        .help(format!("to build a type of your own, write an action, as in `x:X => {{ MyType::{}(x) }}`", name.text))
}

struct Checker<'a> {
    surface: &'a Surface,
    declarations: &'a Declarations<'a>,
    errors: &'a mut Vec<Diagnostic>,
    /// Each is reported at its first use only.
    undefined: BTreeSet<String>,
}

impl Checker<'_> {
    fn rule(&mut self, rule: &Rule) {
        let name = rule.name.written();
        if !rule.parameters.is_empty() && self.surface.entries().any(|entry| std::ptr::eq(entry, rule)) {
            let error =
                Diagnostic::error(rule.name.place, format!("`{name}` has parameters, so it cannot be an entry point"));
            self.errors.push(error.help(format!("add a `pub` rule that uses it, as in `pub Start ::= {name}<…>;`")));
        }
        if let (Some(ty), Some(_)) = (&rule.ty, &rule.attributes.derive) {
            self.errors.push(Diagnostic::error(
                ty.place,
                format!("`#[derive]` is not allowed on `{name}`, whose type is written"),
            ));
        }
        self.distinct(rule.parameters.iter(), "parameter");
        self.alternatives(&rule.alternatives, rule, self.may_be_derived(rule));
    }

    /// Whether its type is a derived one, or a parameter that may stand for one.
    fn may_be_derived(&self, rule: &Rule) -> bool {
        let Some(ty) = &rule.ty else { return true };
        let Form::Name(name) = &self.surface.written_type(ty).form else { return false };
        rule.parameters.iter().any(|parameter| parameter.text == *name)
            || self.surface.rules.iter().any(|other| other.ty.is_none() && camel_case(&other.name.text) == *name)
    }

    fn distinct<'n>(&mut self, names: impl Iterator<Item = &'n Name>, what: &str) {
        let mut seen = HashMap::new();
        for name in names {
            if let Some(first) = seen.insert(&name.text, name.place) {
                let error = Diagnostic::error(name.place, format!("the {what} `{}` is used more than once", name.text));
                self.errors.push(error.related(first, "first used here"));
            }
        }
    }

    fn alternatives(&mut self, alternatives: &[Alternative], rule: &Rule, has_variants: bool) {
        let is_rust = self.surface.notation == Notation::Rust;
        let (mut seen, declarations) = (HashMap::new(), self.declarations);
        let literal_key = |literal: &Literal| format!("{:?}", declarations.literal_key(literal));
        for alternative in alternatives {
            if let Some(first) =
                is_rust.then(|| seen.insert(shape(&alternative.terms, &literal_key), alternative.place)).flatten()
            {
                let error =
                    Diagnostic::error(alternative.place, format!("duplicate alternative in `{}`", rule.name.written()));
                let error = error.help("both match the same input, so remove one of them");
                self.errors.push(error.related(first, "it is first written here"));
            }
            if let Some(prec) =
                alternative.prec.as_ref().filter(|prec| is_rust && self.declarations.level(prec).is_none())
            {
                self.errors.push(self.no_level(prec));
            }
            if let (Some(Action::Variant(name)), false) = (&alternative.action, has_variants) {
                self.errors.push(no_variants(name));
            }
            if is_rust {
                self.distinct(
                    alternative.terms.iter().filter_map(|term| Some(&term.binding.as_ref()?.name)),
                    "binding",
                );
            }
            let forgotten_arrow = self.action_without_arrow(alternative, rule).filter(|_| is_rust);
            let symbols = alternative.terms.len() - usize::from(forgotten_arrow.is_some());
            alternative.terms[..symbols].iter().for_each(|term| self.term(term, rule));
            self.errors.extend(forgotten_arrow);
        }
    }

    /// `a:X b:X { a + b }` reads as a repetition of names that are only bindings.
    fn action_without_arrow(&self, alternative: &Alternative, rule: &Rule) -> Option<Diagnostic> {
        let (last, before) = alternative.terms.split_last().filter(|_| alternative.action.is_none())?;
        let TermKind::Repeat { item, .. } = &last.kind else { return None };
        let is_only_bound = |name: &Name| {
            before.iter().flat_map(|term| &term.binding).any(|binding| binding.name.text == name.text)
                && !self.declarations.rules.contains_key(name.text.as_str())
                && !self.declarations.tokens.contains_key(name.text.as_str())
                && rule.parameters.iter().all(|parameter| parameter.text != name.text)
        };
        let mut inside = item.children();
        while let Some(term) = inside.pop() {
            if matches!(&term.kind, TermKind::Name { name, .. } if is_only_bound(name)) {
                let error = Diagnostic::error(last.place, "an action needs `=>` before it");
                return Some(error.note("without it, `{ … }` is a repetition").help("write `=> { … }`"));
            }
            inside.extend(term.children());
        }
        None
    }

    fn no_level(&self, prec: &TokenRef) -> Diagnostic {
        let members = self.surface.levels.iter().flat_map(|level| &level.members);
        let known = members.map(TokenRef::written).collect::<Vec<_>>();
        let name = prec.written();
        let error = Diagnostic::error(prec.place(), format!("`{name}` has no precedence level"));
        match crate::diagnostic::closest(&name, known.iter().map(String::as_str)) {
            Some(meant) if matches!(prec, TokenRef::Name(_)) => error.help(format!("did you mean `{meant}`?")),
            _ => error.help(format!("add a line such as `right {name};`: later lines bind tighter")),
        }
    }

    fn term(&mut self, term: &Term, rule: &Rule) {
        match &term.kind {
            TermKind::Literal(literal) => {
                let is_declared = matches!(self.declarations.literal_key(literal), TokenKey::Declared(_));
                if self.surface.header.external.is_some()
                    && !is_declared
                    && self.undefined.insert(literal.written.clone())
                {
                    let error =
                        Diagnostic::error(literal.place, format!("`extern token` does not list `{}`", literal.written));
                    self.errors.push(error.help(format!("add it there, as in `{} = Tok::Name,`", literal.written)));
                }
            }
            TermKind::Name { name, arguments } => {
                self.name(name, arguments.len(), rule);
                arguments.iter().for_each(|argument| self.term(argument, rule));
            }
            TermKind::Group(alternatives) => self.alternatives(alternatives, rule, false),
            TermKind::Optional { item, .. } => self.term(item, rule),
            TermKind::Repeat { item, separator, .. } => {
                self.term(item, rule);
                separator.iter().for_each(|separator| self.term(&separator.term, rule));
            }
            TermKind::Error | TermKind::Span => {}
        }
    }

    fn name(&mut self, name: &Name, given: usize, within: &Rule) {
        let (text, declarations) = (name.text.as_str(), self.declarations);
        let parameters = || within.parameters.iter().map(|parameter| parameter.text.as_str());
        let wanted = match declarations.rules.get(text) {
            _ if parameters().any(|parameter| parameter == text) || declarations.tokens.contains_key(text) => 0,
            Some(&rule) => self.surface.rules[rule].parameters.len(),
            None if !self.undefined.insert(text.to_owned()) => return,
            None if self.surface.notation == Notation::Rust && end_of_input::is_meant(name, within) => {
                return self.errors.push(end_of_input::error(name, within));
            }
            None if self.surface.skips.iter().flat_map(|skip| &skip.name).any(|skip| skip.text == text) => {
                let error =
                    Diagnostic::error(name.place, format!("expected a rule or a token, found the skip `{text}`"));
                return self
                    .errors
                    .push(error.help("a rule never sees skipped text; to match it here, make it a `token`"));
            }
            None => {
                let known = declarations.rules.keys().chain(declarations.tokens.keys()).copied().chain(parameters());
                let error = suggest(name, "rule or token", known);
                return self.errors.push(match text {
                    "left" | "right" | "nonassoc" | "contextual" | "verbatim" | "skip" => {
                        error.help(format!("if this starts a `{text}` line, the rule before it needs a `;`"))
                    }
                    "ε" | "λ" => error.help("it stands for no symbol, so it cannot be bound or passed"),
                    "epsilon" | "empty" | "ϵ" => error.help("an empty alternative is `ε`, or nothing at all"),
                    _ if !error.notes.is_empty() || name.angled => error,
                    _ if text.contains(char::is_lowercase) => error.help(format!(
                        "define it with `{text} ::= …;`, or write `\"{text}\"` to match the word itself"
                    )),
                    _ => error
                        .help(format!("declare it with `token {text} = r\"…\";`, or define it with `{text} ::= …;`")),
                });
            }
        };
        if wanted != given {
            let plural = if wanted == 1 { "" } else { "s" };
            let verb = if given == 1 { "was" } else { "were" };
            let title = format!("`{}` takes {wanted} argument{plural}, but {given} {verb} supplied", name.written());
            self.errors.push(Diagnostic::error(name.place, title));
        }
    }

    /// Entry modules and derived types share one namespace.
    fn rust_names(&mut self) {
        let modules = self.surface.entries().map(|rule| (snake_case(&rule.name.text), "module", rule));
        let untyped = self.surface.rules.iter().filter(|rule| rule.ty.is_none());
        let mut seen = HashMap::<String, &Rule>::new();
        for (name, what, rule) in modules.chain(untyped.map(|rule| (camel_case(&rule.name.text), "type", rule))) {
            let Some(first) = seen.insert(name.clone(), rule) else { continue };
            let title = if std::ptr::eq(first, rule) {
                format!("the module and the type of `{}` would both be `{name}`", rule.name.written())
            } else if first.name.text != rule.name.text {
                format!("`{}` and `{}` would both get the {what} `{name}`", first.name.written(), rule.name.written())
            } else {
                continue;
            };
            let error = Diagnostic::error(rule.name.place, title).help("rename one of them");
            self.errors.push(error.related(first.name.place, "the other is defined here"));
        }
    }

    fn visitor_names(&mut self) {
        let Some(attribute) = self.surface.header.visit else { return };
        let mut seen = HashMap::from([("Visit".to_owned(), attribute), ("VisitMut".to_owned(), attribute)]);
        for rule in self.surface.rules.iter().filter(|rule| rule.ty.is_none()) {
            let ty = camel_case(&rule.name.text);
            let walk = format!("walk_{}", visitor_name(&ty));
            let clash = [format!("{walk}_mut"), walk, ty]
                .into_iter()
                .find_map(|name| Some((seen.insert(name.clone(), rule.name.place)?, name)));
            if let Some((first, name)) = clash {
                let error = Diagnostic::error(
                    rule.name.place,
                    format!("with `#[visit]`, the name `{name}` is defined multiple times"),
                );
                self.errors.push(error.help("rename this rule").related(first, "it is first defined for this"));
            }
        }
    }

    fn effects(&mut self) {
        let mut effects =
            self.surface.rules.iter().flat_map(Rule::all_alternatives).filter_map(|each| each.effect.as_ref());
        if let Some(effect) = effects.next().filter(|_| self.surface.header.states.is_empty()) {
            let error = Diagnostic::error(effect.place, "an effect changes a `state`, but the grammar has none");
            let help = "declare one, as in `state depth: u32 = 0;`, or for an action write `=> { … }`";
            self.errors.push(error.help(help));
        }
    }

    fn external_lexer(&mut self) {
        let Some(external) = &self.surface.header.external else { return };
        let own_tokens = self.surface.tokens.iter().filter(|token| !matches!(token.matcher, Matcher::External(_)));
        let line = |token: &TokenDecl| match &token.matcher {
            Matcher::Layout(LayoutToken::Newline(_)) => Some((token.place, "`newline`")),
            Matcher::Layout(LayoutToken::Indent) => Some((token.place, "`indent`")),
            Matcher::Layout(LayoutToken::Dedent) => None,
            _ => Some((token.place, "a `token` line")),
        };
        let mut clashes = own_tokens.filter_map(line).collect::<Vec<_>>();
        clashes.extend(self.surface.header.states.iter().map(|state| (state.name.place, "`state`")));
        clashes.extend(self.surface.skips.iter().map(|skip| (skip.place, "`skip`")));
        clashes.extend(self.surface.modes.first().map(|(token, _)| (token.place(), "a contextual token")));
        clashes.extend(self.surface.header.ignore_case.then_some((external.place, "`#[ignore_case]`")));
        for (place, what) in clashes {
            let error = Diagnostic::error(place, format!("{what} cannot be combined with `extern token`"));
            self.errors.push(error.note("your own lexer decides what the tokens are, before the parser sees them"));
        }
    }
}
