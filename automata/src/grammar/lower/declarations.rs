//! What each name and literal is declared to be.

use crate::diagnostic::{Diagnostic, closest};
use crate::grammar::value::{Type, Written};
use crate::grammar::{Roles, Token};
use crate::ids::{Id, LevelId, Place, TokenId};
use crate::notation::{Literal, Matcher, Mode, Name, Notation, Surface, TokenRef};
use std::collections::{BTreeMap, HashMap};

/// What identifies a token, or a name that only stands for a level.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TokenKey {
    Declared(usize),
    Literal(Vec<u8>),
    Level(String),
}

pub struct Declarations<'s> {
    surface: &'s Surface,
    /// Indices in `Surface::rules`.
    pub rules: BTreeMap<&'s str, usize>,
    /// Indices in `Surface::tokens`.
    pub tokens: BTreeMap<&'s str, usize>,
    declared_literals: HashMap<Vec<u8>, usize>,
    levels: HashMap<TokenKey, (LevelId, Place)>,
    modes: HashMap<TokenKey, Mode>,
    pub roles: HashMap<TokenKey, Roles>,
    pub ids: HashMap<TokenKey, TokenId>,
}

impl<'s> Declarations<'s> {
    /// Collects the declarations, and reports those that repeat or contradict each other.
    pub fn new(surface: &'s Surface, errors: &mut Vec<Diagnostic>) -> Self {
        let mut this = Declarations {
            surface,
            rules: BTreeMap::new(),
            tokens: BTreeMap::new(),
            declared_literals: HashMap::new(),
            levels: HashMap::new(),
            modes: HashMap::new(),
            roles: HashMap::new(),
            ids: HashMap::new(),
        };
        this.declare_tokens(errors);
        this.declare_rules(errors);
        for (index, level) in surface.levels.iter().enumerate() {
            for member in level.members.iter().filter(|member| this.is_not_a_rule(member, errors)).collect::<Vec<_>>() {
                if let Some((_, first)) = this.levels.insert(this.key(member), (LevelId::new(index), member.place())) {
                    let error =
                        Diagnostic::error(member.place(), format!("`{}` has two precedence levels", member.written()));
                    let help =
                        "for its other use, add a level with a new name, and give that alternative `#[prec(NAME)]`";
                    errors.push(error.help(help).related(first, "its first level is here"));
                }
            }
        }
        for (member, mode) in &surface.modes {
            match (this.key(member), member) {
                (TokenKey::Level(_), TokenRef::Name(name)) if this.is_not_a_rule(member, errors) => {
                    errors.push(suggest(name, "token", this.tokens.keys().copied()));
                }
                (TokenKey::Declared(index), _) if surface.tokens[index].attributes.error.is_some() => {
                    errors.push(known_mistake(member.written(), member.place()));
                }
                (key, _) => {
                    let known = this.modes.entry(key).or_insert(*mode);
                    *known = (*known).max(*mode);
                }
            }
        }
        this
    }

    fn declare_tokens(&mut self, errors: &mut Vec<Diagnostic>) {
        let declared = &self.surface.tokens;
        for (index, token) in declared.iter().enumerate() {
            let mut first = index;
            if let TokenRef::Name(name) = &token.name {
                first = *self.tokens.entry(&name.text).or_insert(index);
                errors.extend(self.reserved(name));
            }
            // In yacc, `A` and `'A'` are different tokens.
            // A guarded literal is another token than the same text without the guard.
            let is_alias = self.surface.notation == Notation::Rust && token.guard.is_none();
            match (&token.name, &token.matcher) {
                (TokenRef::Literal(literal), _) | (_, Matcher::Literal(literal)) if is_alias && first == index => {
                    first = *self.declared_literals.entry(literal.folded(&self.surface.header)).or_insert(index);
                }
                _ => {}
            }
            if first != index {
                let (name, place) = (token.name.written(), token.name.place());
                let mut error = Diagnostic::error(place, format!("the token `{name}` is declared multiple times"));
                if self.surface.part_of(declared[first].name.place()).is_some() && self.surface.part_of(place).is_none()
                {
                    error = error.help(format!("write `override token {name} = …` to replace its pattern"));
                }
                errors.push(error.related(declared[first].place, "it is first declared here"));
            }
        }
    }

    fn declare_rules(&mut self, errors: &mut Vec<Diagnostic>) {
        for (index, rule) in self.surface.rules.iter().enumerate() {
            let (first, name) = (*self.rules.entry(&rule.name.text).or_insert(index), rule.name.written());
            for name in [&rule.name].into_iter().chain(&rule.parameters) {
                errors.extend(self.reserved(name));
            }
            if first != index {
                let error = Diagnostic::error(rule.name.place, format!("the rule `{name}` is defined multiple times"));
                let error = error.help(match self.surface.part_of(self.surface.rules[first].name.place) {
                    Some(_) => {
                        format!("write `{name} |= …` to add alternatives, or `override {name} ::= …` to replace them")
                    }
                    None => "give it all its alternatives in one place, separated by `|`".to_owned(),
                });
                errors.push(error.related(self.surface.rules[first].name.place, "it is first defined here"));
            } else if let Some(&token) = self.tokens.get(rule.name.text.as_str()) {
                let error = Diagnostic::error(rule.name.place, format!("`{name}` is both a rule and a token"));
                errors.push(error.related(self.surface.tokens[token].name.place(), "the token is declared here"));
            }
        }
    }

    fn reserved(&self, name: &Name) -> Option<Diagnostic> {
        let is_reserved =
            self.surface.notation == Notation::Rust && !name.angled && ["error", "ε", "λ"].contains(&&*name.text);
        is_reserved.then(|| {
            Diagnostic::error(name.place, format!("`{}` is reserved, so it cannot be used as a name", name.text))
        })
    }

    /// Whether `member` can be a token. If it names a rule, that is reported.
    pub fn is_not_a_rule(&self, member: &TokenRef, errors: &mut Vec<Diagnostic>) -> bool {
        let is_rule = matches!(member, TokenRef::Name(name) if self.rules.contains_key(name.text.as_str()));
        if is_rule {
            errors.push(Diagnostic::error(
                member.place(),
                format!("expected a token, found rule `{}`", member.written()),
            ));
        }
        !is_rule
    }

    /// The declared token with this text, or else the text itself.
    pub fn literal_key(&self, literal: &Literal) -> TokenKey {
        let text = literal.folded(&self.surface.header);
        self.declared_literals.get(&text).map_or(TokenKey::Literal(text), |&index| TokenKey::Declared(index))
    }

    /// What `member` stands for: a token, or only a level.
    pub fn key(&self, member: &TokenRef) -> TokenKey {
        match member {
            TokenRef::Literal(literal) => self.literal_key(literal),
            TokenRef::Name(name) => match self.tokens.get(name.text.as_str()) {
                Some(&index) => TokenKey::Declared(index),
                None => TokenKey::Level(name.text.clone()),
            },
        }
    }

    /// The level of the precedence line that lists `member`.
    pub fn level(&self, member: &TokenRef) -> Option<LevelId> {
        self.levels.get(&self.key(member)).map(|&(level, _)| level)
    }

    /// The end of input and `error`.
    pub fn built_in_tokens(&self) -> [Token; 2] {
        let end = if self.surface.notation == Notation::Rust { "end of input" } else { "$" };
        let place = self.surface.header.name.place;
        let error_level = self.levels.get(&TokenKey::Level("error".into())).map(|&(level, _)| level);
        [
            Token { used: true, ..plain_token(end.into(), place) },
            Token { ty: Type::Error, level: error_level, ..plain_token("error".into(), place) },
        ]
    }

    /// The token for a literal that has no declaration.
    pub fn literal_token(&self, key: &TokenKey, literal: &Literal) -> Token {
        let token = plain_token(literal.written.clone(), literal.place);
        self.with_lines(key, Token { matcher: Some(Matcher::Literal(literal.clone())), ..token })
    }

    /// The token for `Surface::tokens[index]`.
    pub fn declared_token(&self, index: usize) -> Token {
        let declaration = &self.surface.tokens[index];
        let ty = match &declaration.ty {
            _ if self.surface.notation != Notation::Rust || matches!(declaration.matcher, Matcher::Layout(_)) => {
                Type::None
            }
            Some(ty) if self.surface.written_type(ty).is_unit() => Type::None,
            Some(ty) => Type::Written(Written(self.surface.written_type(ty)), Vec::new()),
            None => Type::Text,
        };
        let token = Token {
            display: declaration.attributes.display.clone(),
            error: declaration.attributes.error.clone(),
            matcher: Some(declaration.matcher.clone()),
            guard: declaration.guard.clone(),
            scanner: declaration.scanner.clone(),
            declared: true,
            allow: declaration.attributes.allow.clone(),
            ty,
            conversion: declaration.conversion.clone(),
            ..plain_token(declaration.name.written(), declaration.place)
        };
        self.with_lines(&TokenKey::Declared(index), token)
    }

    fn with_lines(&self, key: &TokenKey, token: Token) -> Token {
        let mode = self.modes.get(key).copied().unwrap_or(Mode::Reserved);
        let roles = self.roles.get(key).copied().unwrap_or_default();
        Token { mode, roles, level: self.levels.get(key).map(|&(level, _)| level), ..token }
    }
}

/// For a use of a token that has `#[error]`.
pub fn known_mistake(name: String, place: Place) -> Diagnostic {
    Diagnostic::error(place, format!("`{name}` has `#[error]`, so the parser never accepts it"))
        .help("to accept it and still report it, remove `#[error]` and call `report!` in an action")
}

fn plain_token(name: String, place: Place) -> Token {
    Token {
        name,
        display: None,
        error: None,
        matcher: None,
        guard: None,
        scanner: None,
        mode: Mode::Reserved,
        roles: Roles::default(),
        level: None,
        used: false,
        declared: false,
        allow: Vec::new(),
        ty: Type::None,
        conversion: None,
        place,
    }
}

/// "Cannot find `what`", with the closest of the `known` names.
pub fn suggest<'a>(name: &Name, what: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
    let error = Diagnostic::error(name.place, format!("cannot find {what} `{}`", name.written()));
    match closest(&name.text, known) {
        Some(meant) if meant.contains('-') || name.angled => error.help(format!("did you mean `<{meant}>`?")),
        Some(meant) => error.help(format!("did you mean `{meant}`?")),
        None => error,
    }
}
