//! Adds a grammar to those that it imports: `|=`, `override`, and levels that join or stand beside others.

use super::imports::Import;
use super::{Reader, is_punct};
use crate::diagnostic::{Diagnostic, closest};
use crate::ids::Place;
use crate::notation::{Action, Level, Matcher, Name, Rule, Surface, TokenDecl, TokenRef};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Extend,
    Override,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Above,
    Below,
}

/// What the text of one grammar says about those that it imports.
#[derive(Default)]
pub struct Relations {
    pub imports: Vec<Import>,
    /// By the place of the rule's or the token's name.
    pub changes: HashMap<Place, Change>,
    /// By the place of the level.
    pub neighbours: HashMap<Place, (Side, TokenRef)>,
}

/// The grammar so far, as the one that is added sees it.
struct Base<'a> {
    surface: &'a mut Surface,
    /// For each part, whether the added one imports it or is it.
    sees: &'a [bool],
    /// The part that is added; `None` for the importer of all.
    own: Option<usize>,
}

impl Base<'_> {
    fn imports(&self, place: Place) -> bool {
        self.surface.part_of(place).is_some_and(|part| self.sees[part] && Some(part) != self.own)
    }

    /// The same for a literal and a token that names it.
    fn spelling(&self, token: &TokenRef) -> Result<Vec<u8>, String> {
        let declared = self.surface.tokens.iter().find(|it| it.guard.is_none() && it.name.written() == token.written());
        match (token, declared.map(|it| &it.matcher)) {
            (TokenRef::Literal(literal), _) | (_, Some(Matcher::Literal(literal))) => {
                Ok(literal.folded(&self.surface.header))
            }
            (TokenRef::Name(name), _) => Err(name.text.clone()),
        }
    }

    /// The index of its level, and where that has it.
    fn level_of(&self, token: &TokenRef) -> Option<(usize, Place)> {
        let (wanted, levels) = (self.spelling(token), self.surface.levels.iter().enumerate());
        let mut members = levels.flat_map(|(index, level)| level.members.iter().map(move |member| (index, member)));
        members.find(|(_, member)| self.spelling(member) == wanted).map(|(index, member)| (index, member.place()))
    }
}

fn not_imported<'a>(name: &Name, what: &str, known: impl Iterator<Item = &'a str>) -> Diagnostic {
    let error = Diagnostic::error(name.place, format!("cannot find an imported {what} `{}`", name.written()));
    match closest(&name.text, known).filter(|meant| *meant != name.text) {
        Some(meant) => error.help(format!("did you mean `{meant}`?")),
        None => error.note("`|=` and `override` change what an `import` line brings in"),
    }
}

/// A type without the modules of its paths and without lifetimes, which two grammars may write differently.
fn outline(ty: TokenStream) -> String {
    let (tokens, mut text) = (Vec::from_iter(ty), String::new());
    let mut rest = &tokens[..];
    while let [first, after @ ..] = rest {
        rest = after;
        match (first, after) {
            (TokenTree::Ident(_), [colon, _, TokenTree::Ident(_), ..]) if is_punct(colon, ':') => {}
            (_, [_, later @ ..]) if is_punct(first, '\'') => rest = later,
            (TokenTree::Group(group), _) if group.delimiter() == Delimiter::None => text += &outline(group.stream()),
            (TokenTree::Group(group), _) => text += &format!("{:?}({})", group.delimiter(), outline(group.stream())),
            (TokenTree::Punct(mark), _) if ":,<>".contains(mark.as_char()) => {}
            _ => text += &format!("{first} "),
        }
    }
    text
}

impl Reader {
    /// See [`Base`] for `own` and `sees`.
    pub(super) fn merge(&mut self, surface: &mut Surface, mut added: Surface, own: Option<usize>, sees: &[bool]) {
        let Relations { changes, neighbours, .. } = std::mem::take(&mut self.file);
        if surface.imports.is_empty() && changes.is_empty() {
            *surface = added;
            return;
        }
        let (header, base) = (&mut added.header, &mut surface.header);
        for rule in added.rules.iter_mut().filter(|rule| own.is_some() && !changes.contains_key(&rule.name.place)) {
            rule.attributes.transparent |= header.transparent;
            rule.attributes.spans =
                rule.attributes.spans.or((header.spans && rule.ty.is_none()).then_some(rule.name.place));
        }
        let has_entry = added.rules.iter().any(|rule| rule.public);
        for (index, rule) in added.rules.iter_mut().enumerate() {
            rule.public = own.is_none() && (rule.public || !has_entry && index == 0 && rule.parameters.is_empty());
        }
        header.ignore_case |= base.ignore_case;
        if header.algorithm_place.is_none() {
            (header.algorithm, header.algorithm_place) = (base.algorithm, base.algorithm_place);
        }
        for state in &header.states {
            if let Some(first) = base.states.iter().find(|other| other.name.text == state.name.text) {
                self.diagnostics.push(super::state::declared_twice(&state.name, first));
            }
        }
        header.states.splice(0..0, std::mem::take(&mut base.states));
        surface.header = added.header;
        surface.types.extend(added.types);
        surface.modes.extend(added.modes);
        surface.brackets.extend(added.brackets);

        let mut base = Base { surface, sees, own };
        let (tokens, skips) = (added.tokens.iter_mut(), added.skips.iter_mut());
        for scanner in tokens.map(|token| &mut token.scanner).chain(skips.map(|skip| &mut skip.scanner)).flatten() {
            // It must not seem to use the state of a later importer.
            let states = base.surface.header.states.iter();
            let mut seen = states.filter(|it| base.surface.part_of(it.name.place).is_none_or(|part| sees[part]));
            scanner.closure.take_if(|_| !seen.any(|state| scanner.code.text.contains(&state.name.text)));
        }
        base.surface.skips.extend(added.skips);
        for token in added.tokens {
            match changes.contains_key(&token.name.place()) {
                true => self.override_token(&mut base, token),
                false => base.surface.tokens.push(token),
            }
        }
        for rule in added.rules {
            match changes.get(&rule.name.place) {
                Some(&change) => self.change_rule(&mut base, rule, change),
                None => base.surface.rules.push(rule),
            }
        }
        for level in added.levels {
            let neighbour = neighbours.get(&level.place);
            self.add_level(&mut base, level, neighbour);
        }
    }

    /// Notes a change. One that would undo a change which its author cannot have meant to undo is an error.
    fn note_change(&mut self, base: &mut Base, name: &Name, change: Change) {
        let mut earlier = base.surface.mentions.iter().filter(|other| self.changed.contains(&other.place));
        let lost = earlier.find(|other| other.text == name.text && !base.imports(other.place));
        if let (Some(lost), Change::Override) = (lost, change) {
            let error = Diagnostic::error(name.place, format!("`{}` is changed multiple times", name.written()));
            let error = error.note("this `override` would undo the other change");
            self.diagnostics.push(error.related(lost.place, "it is first changed here"));
        }
        self.changed.push(name.place);
        base.surface.mentions.push(name.clone());
    }

    fn override_token(&mut self, base: &mut Base, mut new: TokenDecl) {
        let TokenRef::Name(name) = new.name.clone() else { return };
        let is_it =
            |old: &TokenDecl| matches!(&old.name, TokenRef::Name(it) if it.text == name.text && base.imports(it.place));
        let Some(index) = base.surface.tokens.iter().position(is_it) else {
            let known = Vec::from_iter(base.surface.tokens.iter().map(|token| token.name.written()));
            self.diagnostics.push(not_imported(&name, "token", known.iter().map(String::as_str)));
            return base.surface.tokens.push(new);
        };
        self.note_change(base, &name, Change::Override);
        let old = base.surface.tokens[index].clone();
        let title = match (&old.matcher, &old.ty, &new.ty) {
            (Matcher::Layout(_), ..) => Some("has no pattern to override"),
            (_, None, Some(_)) => Some("keeps its imported type, which is its text"),
            _ => None,
        };
        if let Some(title) = title {
            let error = Diagnostic::error(name.place, format!("`{}` {title}", name.written()));
            return self.diagnostics.push(error.related(old.name.place(), "it is declared here"));
        }
        // A line with a conversion has to repeat the type. The imported rules go on using the first.
        if let (Some(kept), Some(ty)) = (&old.ty, &new.ty)
            && outline(self.places.tokens(kept.place)) != outline(self.places.tokens(ty.place))
        {
            let title = format!("`{}` keeps its imported type, which is `{}`", name.written(), kept.text);
            let error = Diagnostic::error(ty.place, title).help("write that type here, or declare another token");
            return self.diagnostics.push(error.related(old.name.place(), "it is declared here"));
        }
        new.attributes.display = new.attributes.display.or(old.attributes.display);
        new.attributes.error = new.attributes.error.or(old.attributes.error);
        let conversion = new.conversion.or(old.conversion);
        base.surface.tokens[index] = TokenDecl { name: old.name, ty: old.ty, conversion, ..new };
    }

    fn change_rule(&mut self, base: &mut Base, new: Rule, change: Change) {
        let (rules, name) = (&base.surface.rules, new.name.written());
        let Some(index) = rules.iter().position(|old| old.name.text == new.name.text && base.imports(old.name.place))
        else {
            self.diagnostics.push(not_imported(&new.name, "rule", rules.iter().map(|rule| &*rule.name.text)));
            if rules.iter().all(|rule| rule.name.text != new.name.text) {
                base.surface.rules.push(new);
            }
            return;
        };
        let old = rules[index].clone();
        let parameters = |rule: &Rule| Vec::from_iter(rule.parameters.iter().map(|it| it.text.clone())).join(", ");
        let mistake = match &new.ty {
            Some(ty) => Some((ty.place, "keeps its imported type".to_owned(), "remove this type")),
            None if parameters(&old) != parameters(&new) => Some((
                new.name.place,
                format!("has the parameters `<{}>`", parameters(&old)),
                "write the same ones here",
            )),
            None if old.ty.is_none() && !old.parameters.is_empty() => Some((
                new.name.place,
                "derives a generic type, so it cannot be changed".to_owned(),
                "consider changing the rules that use it",
            )),
            None => None,
        };
        if let Some((place, title, help)) = mistake {
            let error = Diagnostic::error(place, format!("`{name}` {title}")).help(help);
            return self.diagnostics.push(error.related(old.name.place, "it is defined here"));
        }
        self.note_change(base, &new.name, change);
        let ty = old.ty.clone().or_else(|| {
            let ty = Ident::new(&crate::grammar::names::camel_case(&old.name.text), Span::call_site());
            let tokens = [ty.into()];
            let ty = self.ty(&tokens, super::cursor::Cursor::new(&[], Span::call_site())).ok();
            base.surface.types.extend(std::mem::take(&mut self.surface.types));
            ty
        });
        let rule = &mut base.surface.rules[index];
        if change == Change::Override {
            rule.alternatives.clear();
        }
        rule.alternatives.extend(new.alternatives);
        (rule.ty, rule.public) = (ty, rule.public || new.public);
        let (display, docs) = (new.attributes.display.or(old.attributes.display.clone()), old.attributes.docs.clone());
        let transparent = new.attributes.transparent || old.attributes.transparent;
        rule.attributes = crate::notation::Attributes { display, docs, transparent, ..new.attributes };
        // The type stays, so a copy that nothing reaches goes on defining it, or its share of the variants.
        let has_variants = old.alternatives.iter().any(|it| matches!(it.action, Some(Action::Variant(_))));
        if old.ty.is_none() || has_variants && change == Change::Override {
            let mut copy = Rule { public: false, ..old };
            while base.surface.rules.iter().any(|rule| rule.name.text == copy.name.text) {
                copy.name.text.push('_');
            }
            base.surface.rules.push(copy);
        }
    }

    fn add_level(&mut self, base: &mut Base, mut level: Level, neighbour: Option<&(Side, TokenRef)>) {
        let joined = level.members.iter().find_map(|member| base.level_of(member).filter(|it| base.imports(it.1)));
        let mut error = None;
        let position = match (joined, neighbour) {
            (Some((index, place)), _) => {
                let keyword = base.surface.levels[index].associativity.keyword();
                let title = match neighbour {
                    Some(_) => Some("this line joins an imported level, so it cannot move".to_owned()),
                    None => (level.associativity.keyword() != keyword)
                        .then(|| format!("the level that this line joins is `{keyword}`")),
                };
                error = title.map(|title| Diagnostic::error(level.place, title).related(place, "it is declared here"));
                let is_known = |member: &mut TokenRef| base.level_of(member).is_some_and(|it| it.0 == index);
                for known in Vec::from_iter(level.members.extract_if(.., is_known)) {
                    base.surface.mentions.extend(if let TokenRef::Name(name) = known { Some(name) } else { None });
                }
                let old = &mut base.surface.levels[index];
                old.members.append(&mut level.members);
                old.attributes.display = level.attributes.display.take().or(old.attributes.display.take());
                None
            }
            (None, Some((side, token))) => {
                base.surface.mentions.extend(if let TokenRef::Name(name) = token { Some(name.clone()) } else { None });
                let found = base.level_of(token).map(|(index, _)| index + usize::from(*side == Side::Above));
                let title = format!("`{}` has no precedence level", token.written());
                error = found.is_none().then(|| Diagnostic::error(token.place(), title));
                found.or(Some(base.surface.levels.len()))
            }
            (None, None) => Some(base.surface.levels.len()),
        };
        self.diagnostics.extend(error);
        if let Some(position) = position {
            base.surface.levels.insert(position, level);
        }
    }
}
