//! What each rule, token and level is called in the other notation.

use crate::grammar::names::snake_case;
use crate::grammar::{Grammar, Production, RuleKind, Token, last_token};
use crate::ids::{IdVec, LevelId, Place, RuleId, TokenId};
use crate::notation::*;
use std::collections::{BTreeMap, BTreeSet};

const RUST_NOTATION_WORDS: [&str; 9] =
    ["token", "skip", "left", "right", "nonassoc", "contextual", "verbatim", "error", "then"];

pub struct Spelling {
    target: Notation,
    pub rules: IdVec<RuleId, Name>,
    pub tokens: IdVec<TokenId, TokenRef>,
    /// A name for a level that an alternative asks for, unless a token will do.
    pub levels: IdVec<LevelId, Option<TokenRef>>,
    /// For an alternative that must have no level although its last token has one.
    pub no_level: Option<TokenRef>,
    taken: BTreeSet<String>,
    attempts: BTreeMap<String, usize>,
    texts: BTreeSet<Vec<u8>>,
}

impl Spelling {
    /// Gives every token, rule and level a name that `target` allows, and no two the same.
    pub fn new(source: &Surface, grammar: &Grammar, target: Notation) -> Self {
        let (rules, tokens, levels) = (IdVec::new(), IdVec::new(), IdVec::new());
        let reserved: &[&str] = match target {
            Notation::Rust => &RUST_NOTATION_WORDS,
            Notation::Yacc => &["error", "YYEOF", "YYUNDEF", "YYerror"],
            Notation::Textbook => &[],
        };
        let taken = reserved.iter().map(|&word| word.to_owned()).collect();
        let (attempts, texts) = (BTreeMap::new(), BTreeSet::new());
        let mut spelling = Spelling { target, rules, tokens, levels, no_level: None, taken, attempts, texts };
        // Tokens go first, and literal ones before the others, because input is written with them.
        let mut order: Vec<TokenId> = grammar.tokens.ids().collect();
        order.sort_by_key(|&id| (!grammar.tokens[id].used, id == TokenId::ERROR || grammar.tokens[id].declared));
        let tokens: BTreeMap<_, _> =
            order.into_iter().map(|id| (id, spelling.token(id, &grammar.tokens[id]))).collect();
        spelling.tokens = tokens.into_values().collect();
        for rule in grammar.rules.iter() {
            let written = &source.rules[rule.written_in];
            let wanted = match rule.kind {
                RuleKind::User if written.parameters.is_empty() => {
                    written.name.text.replace(MID_RULE_PREFIX, "action_")
                }
                RuleKind::User => rule
                    .name
                    .split(|c: char| !c.is_alphanumeric())
                    .filter(|word| !word.is_empty())
                    .collect::<Vec<_>>()
                    .join("_"),
                RuleKind::Group => format!("{}_group", written.name.text),
                RuleKind::Optional => format!("{}_opt", written.name.text),
                _ => format!("{}_list", written.name.text),
            };
            let name = spelling.fresh(&wanted, rule.place);
            spelling.rules.push(Name { angled: written.name.angled && target == Notation::Textbook, ..name });
        }
        let asked: BTreeSet<_> =
            grammar.productions.iter().filter(|each| needs_prec(grammar, each)).map(|each| each.level).collect();
        for (id, level) in grammar.levels.enumerate() {
            let is_token = |name: &str| grammar.used_tokens().any(|token| grammar.tokens[token].name == name);
            let own = level.members.iter().map(TokenRef::written).find(|name| !is_token(name));
            let name = own.filter(|_| asked.contains(&Some(id)));
            let name = name.map(|name| TokenRef::Name(spelling.fresh(name.trim_matches(['"', '\'']), level.place)));
            spelling.levels.push(name);
        }
        if asked.contains(&None) && target != Notation::Rust {
            spelling.no_level = Some(TokenRef::Name(spelling.fresh("NO_PRECEDENCE", grammar.header.name.place)));
        }
        spelling
    }

    /// A legal name that nothing else has, as close to `wanted` as can be.
    pub fn fresh(&mut self, wanted: &str, place: Place) -> Name {
        let stem = match self.target {
            Notation::Textbook => wanted
                .replace(|c: char| !(c.is_alphanumeric() || "_-".contains(c)), "_")
                .trim_matches('-')
                .replace("--", "_"),
            _ => identifier(wanted),
        };
        let stem = if stem.is_empty() { "x".to_owned() } else { stem };
        let is_rust = self.target == Notation::Rust;
        let is_keyword = is_rust && (stem == "Self" || snake_case(&stem) == format!("{stem}_"));
        let mut text = if is_keyword { format!("{stem}_") } else { stem.clone() };
        let attempt = self.attempts.entry(stem.clone()).or_insert(1);
        while !self.taken.insert(text.clone()) {
            *attempt += 1;
            text = format!("{stem}_{attempt}");
        }
        Name::new(text, place)
    }

    fn token(&mut self, id: TokenId, token: &Token) -> TokenRef {
        let place = token.place;
        if id == TokenId::END || !token.used || (id == TokenId::ERROR && self.target != Notation::Textbook) {
            return TokenRef::Name(Name::new(&token.name, place));
        }
        let literal = match &token.matcher {
            Some(Matcher::Literal(literal)) => Some(String::from_utf8_lossy(&literal.bytes).into_owned()),
            _ => None,
        };
        let mut text = literal.clone().unwrap_or_else(|| token.name.trim_matches('"').to_owned());
        while !self.texts.insert(text.clone().into_bytes()) {
            text.push('_');
        }
        let written = match self.target {
            Notation::Rust if token.declared => return TokenRef::Name(self.fresh(&token.name, place)),
            Notation::Rust => format!("{text:?}"),
            Notation::Yacc if text.len() == 1 && text != "\0" && literal.is_some() => c_quoted(&text, '\''),
            Notation::Yacc if identifier(&text) == text && !self.taken.contains(&text) => {
                return TokenRef::Name(self.fresh(&text, place));
            }
            Notation::Yacc if text.contains('\0') => return TokenRef::Name(self.fresh(&text, place)),
            Notation::Yacc => c_quoted(&text, '"'),
            Notation::Textbook => {
                self.taken.insert(text.clone());
                text.clone()
            }
        };
        TokenRef::Literal(Literal { bytes: text.into_bytes(), written, place })
    }

    /// A named token matches its own name, until its user says otherwise.
    pub fn declaration(&self, grammar: &Grammar, id: TokenId) -> Option<TokenDecl> {
        let (TokenRef::Name(name), token) = (&self.tokens[id], &grammar.tokens[id]) else { return None };
        let bytes = match token.matcher.as_ref()? {
            Matcher::Literal(literal) => literal.bytes.clone(),
            _ => name.text.clone().into_bytes(),
        };
        let written = format!("{:?}", String::from_utf8_lossy(&bytes));
        let attributes = Attributes { display: token.display.clone(), ..Attributes::default() };
        let matcher = Matcher::Literal(Literal { bytes, written, place: token.place });
        Some(TokenDecl::plain(attributes, TokenRef::Name(name.clone()), matcher, token.place))
    }

    /// What the production's `#[prec]` or `%prec` must name, if it needs one.
    pub fn prec(&self, grammar: &Grammar, production: &Production) -> Option<TokenRef> {
        if !needs_prec(grammar, production) {
            return None;
        }
        let Some(level) = production.level else { return self.no_level.clone() };
        let token = || grammar.used_tokens().find(|&token| grammar.tokens[token].level == Some(level));
        Some(
            self.levels[level]
                .as_ref()
                .or_else(|| Some(&self.tokens[token()?]))?
                .at(production.prec.unwrap_or(production.place)),
        )
    }
}

/// Whether its level is not simply that of its last token.
fn needs_prec(grammar: &Grammar, production: &Production) -> bool {
    production.level != last_token(&production.rhs).and_then(|token| grammar.tokens[token].level)
}

/// ASCII letters, digits and `_`, with a letter first.
pub fn identifier(name: &str) -> String {
    let spell = |c: char| match c {
        '\'' => "_prime".to_owned(),
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        _ if c.is_ascii() => "_".to_owned(),
        _ => format!("u{:x}", u32::from(c)),
    };
    let text: String = name.chars().map(spell).collect();
    if text.starts_with(|c: char| c.is_ascii_alphabetic()) { text } else { format!("x{text}") }
}

fn c_quoted(text: &str, quote: char) -> String {
    let escape = |c: char| match c {
        '\n' | '\t' | '\r' | '\\' => c.escape_default().to_string(),
        _ if c == quote => format!("\\{c}"),
        _ if c.is_ascii_control() => format!("\\{:03o}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("{quote}{}{quote}", text.chars().map(escape).collect::<String>())
}
