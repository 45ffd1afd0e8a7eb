//! Works out which token or rule each name, character and alias stands for.

use super::Counts;
use super::rules::{Item, Production};
use super::scan::{self, Kind, Token, unescape};
use crate::algorithm::Algorithm;
use crate::diagnostic::{Lint, closest};
use crate::ids::Place;
use crate::notation::*;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// Under `%no-default-prec`, the `%prec` of an alternative that has none. No precedence line names it.
const NO_LEVEL: &str = "NO_PRECEDENCE";

#[derive(Default)]
pub struct Symbols<'a> {
    declared: Vec<&'a Token<'a>>,
    /// The names given to the end of input, with the number 0.
    ends: Vec<&'a str>,
    aliases: HashMap<&'a str, &'a Token<'a>>,
    alias_of: HashMap<&'a str, &'a str>,
    pub levels: Vec<(Associativity, Vec<&'a Token<'a>>, Place)>,
    pub starts: Vec<&'a Token<'a>>,
    /// From `%nterm`.
    pub nonterminals: BTreeSet<&'a str>,
    pub no_default_precedence: bool,
    pub is_glr: bool,
    /// From `%define lr.type`.
    pub algorithm: Option<Algorithm>,
}

impl<'a> Symbols<'a> {
    /// Notes a declared token. `is_end` says that it has the number 0.
    pub fn declare(&mut self, token: &'a Token<'a>, is_end: bool) {
        self.declared.push(token);
        self.ends.extend(is_end.then_some(token.text));
    }

    /// Lets the string `alias` stand for `token`. The first meaning stays.
    pub fn alias(&mut self, alias: &'a Token<'a>, token: &'a Token<'a>) {
        self.aliases.entry(alias.text).or_insert(token);
        self.alias_of.entry(token.text).or_insert(alias.text);
    }

    fn meaning(&self, token: &'a Token<'a>) -> &'a Token<'a> {
        if token.kind == Kind::String { self.aliases.get(token.text).unwrap_or(&token) } else { token }
    }

    /// A name that has `%nterm` but no rule matches nothing. As in Bison, the alternatives that need it go.
    pub fn leave_out_undefined(&self, productions: &mut Vec<Production<'a>>, read: &mut TextRead) {
        let (mut left, mut users) = (HashMap::<&str, usize>::new(), HashMap::<&str, Vec<_>>::new());
        for (index, production) in productions.iter().enumerate() {
            *left.entry(production.name.text).or_default() += 1;
            production
                .items
                .iter()
                .for_each(|item| users.entry(item.token.text).or_default().push((index, item.token)));
        }
        let mut empty = Vec::from_iter(self.nonterminals.iter().copied().filter(|name| !left.contains_key(name)));
        let mut is_kept = vec![true; productions.len()];
        while let Some(name) = empty.pop() {
            for (index, token) in users.remove(name).unwrap_or_default() {
                let rule = productions[index].name;
                let Some(count) = left.get_mut(rule.text).filter(|_| std::mem::take(&mut is_kept[index])) else {
                    continue;
                };
                let title = format!("`{name}` derives no sentence, so the alternatives that use it are left out");
                read.warn(token.range.clone(), title, "give it a rule");
                *count -= 1;
                empty.extend((*count == 0).then_some(rule.text));
                let starts = if self.starts.is_empty() { &[productions[0].name][..] } else { &self.starts };
                if *count == 0 && starts.iter().any(|start| start.text == rule.text) {
                    let title = format!("the start symbol `{}` derives no sentence", rule.text);
                    return read.error(rule.range.clone(), title, format!("it needs `{name}`, which derives none"));
                }
            }
        }
        // The first rule is the start symbol, so it has to stay first.
        let start = productions.first().map(|first| first.name.text);
        let mut is_kept = is_kept.into_iter();
        productions.retain(|_| is_kept.next() == Some(true));
        let first = productions.iter().position(|production| Some(production.name.text) == start);
        productions[..first.map_or(0, |first| first + 1)].rotate_right(first.is_some().into());
    }

    /// The grammar of `productions`. Also notes their own `%expect` in `expected`, and their `%merge` in `merged`.
    pub fn resolve(
        &self,
        productions: &[Production<'a>],
        preamble: String,
        expected: &mut BTreeMap<Place, Counts>,
        merged: &mut Vec<Place>,
        read: &mut TextRead,
    ) -> Surface {
        let mut surface = Surface::new(Notation::Yacc, Name::new("grammar", read.place(0..0)));
        surface.header.preamble = preamble;
        surface.header.algorithm = self.algorithm.unwrap_or(Algorithm::Lalr1);
        // Real grammars give levels to spare, and Bison says nothing of them.
        surface.header.allow.push(Lint::UnusedPrecedence);
        let used = || productions.iter().flat_map(|production| &production.items).map(|item| self.meaning(item.token));
        let characters = used().filter(|token| token.kind == Kind::Character);
        let mut resolver = Resolver {
            symbols: self,
            expected,
            merged,
            read,
            characters: characters.filter_map(|token| unescape(token.text)).collect(),
            rules: productions.iter().map(|production| production.name.text).collect(),
            tokens: self.declared.iter().filter(|token| token.kind == Kind::Name).map(|token| token.text).collect(),
            undefined: HashSet::new(),
            mid_rules: 0,
        };
        resolver.tokens.extend(["YYEOF", "YYUNDEF"]);
        resolver.tokens.extend(productions.iter().filter_map(|production| Some(production.prec?.text)));
        let mut undeclared: HashSet<&str> = used().map(|token| token.text).collect();
        for token in self.declared.iter().copied().chain(used()) {
            let is_named = token.kind == Kind::Name && token.text != "error" && resolver.tokens.contains(token.text);
            if is_named && undeclared.remove(token.text) {
                surface.tokens.push(resolver.declaration(token));
            }
        }
        surface.levels =
            self.levels.iter().map(|(side, members, place)| resolver.level(*side, members, *place)).collect();
        surface.rules = resolver.rules(productions);
        surface
    }
}

struct Resolver<'a, 'r> {
    symbols: &'r Symbols<'a>,
    expected: &'r mut BTreeMap<Place, Counts>,
    merged: &'r mut Vec<Place>,
    read: &'r mut TextRead,
    characters: HashSet<String>,
    rules: BTreeSet<&'a str>,
    tokens: BTreeSet<&'a str>,
    undefined: HashSet<&'a str>,
    mid_rules: usize,
}

impl<'a> Resolver<'a, '_> {
    fn declaration(&mut self, token: &Token) -> TokenDecl {
        let place = self.read.place(token.range.clone());
        if token.text == "YYEOF" || self.symbols.ends.contains(&token.text) {
            let title = format!("`{}` is the end of input to Bison, but is read as an ordinary token", token.text);
            self.read.warn(token.range.clone(), title, "");
        }
        // The token `a` is not the character `'a'`.
        let text =
            if self.characters.contains(token.text) { format!("<{}>", token.text) } else { token.text.to_owned() };
        let display = self.symbols.alias_of.get(token.text).and_then(|alias| unescape(alias));
        TokenDecl::plain(
            Attributes { display, allow: vec![Lint::Unused], ..Attributes::default() },
            TokenRef::Name(Name::new(token.text, place)),
            Matcher::Literal(Literal { bytes: text.into_bytes(), written: token.text.to_owned(), place }),
            place,
        )
    }

    fn reference(&mut self, written: &'a Token<'a>) -> TokenRef {
        let (token, place) = (self.symbols.meaning(written), self.read.place(written.range.clone()));
        if token.kind == Kind::Name {
            return TokenRef::Name(Name::new(token.text, place));
        }
        let mut text = unescape(token.text).unwrap_or_default();
        if text.is_empty() || (token.kind == Kind::Character && text.chars().count() > 1) {
            let help = "single quotes hold one character, and escapes are those of C";
            self.read.error(written.range.clone(), format!("{} is not a valid token", token.text), help);
        }
        // The string `"+"` is neither the character `'+'` nor a token of that name.
        if token.kind == Kind::String && (self.characters.contains(&text) || self.tokens.contains(text.as_str())) {
            text = token.text.to_owned();
        }
        TokenRef::Literal(Literal { bytes: text.into_bytes(), written: token.text.to_owned(), place })
    }

    fn level(&mut self, associativity: Associativity, members: &[&'a Token<'a>], place: Place) -> Level {
        let members = members.iter().map(|member| self.reference(member)).collect();
        Level { attributes: Attributes::default(), associativity, members, place }
    }

    fn rules(&mut self, productions: &[Production<'a>]) -> Vec<Rule> {
        let mut rules = Vec::new();
        let mut index_of = HashMap::new();
        for production in productions {
            let name = production.name;
            let index = *index_of.entry(name.text).or_insert_with(|| {
                if self.tokens.contains(name.text) || name.text == "error" {
                    self.read.error(
                        name.range.clone(),
                        format!("`{}` is a token, so it cannot have a rule", name.text),
                        "",
                    );
                }
                rules.push(rule(Name::new(name.text, self.read.place(name.range.clone())), Vec::new()));
                rules.len() - 1
            });
            let terms = production.items.iter().map(|item| self.term(item, &mut rules)).collect();
            let mut alternative = Alternative::new(terms, self.read.place(production.range.clone()));
            self.announce(alternative.place, production.expected);
            self.merged.extend(production.merges.then_some(alternative.place));
            let weight = production.weight.clone().filter(|_| self.symbols.is_glr);
            alternative.weight = weight.map(|(weight, range)| (weight, self.read.place(range)));
            alternative.prec = production.prec.map(|token| self.reference(token));
            if self.symbols.no_default_precedence && alternative.prec.is_none() {
                alternative.prec = Some(TokenRef::Name(Name::new(NO_LEVEL, alternative.place)));
            }
            alternative.action = production.action.map(|action| self.action(action, production.label));
            rules[index].alternatives.push(alternative);
        }
        for start in &self.symbols.starts {
            match index_of.get(start.text) {
                Some(&index) => rules[index].public = true,
                None => {
                    self.read.error(start.range.clone(), format!("the start symbol `{}` has no rule", start.text), "")
                }
            }
        }
        rules
    }

    fn announce(&mut self, alternative: Place, counts: Counts) {
        self.expected.extend((counts != Counts::default()).then_some((alternative, counts)));
    }

    /// A label on the left side has no place in a [`Surface`], so the action gets `$$` for it.
    fn action(&mut self, action: &Token, result: Option<&Token>) -> Action {
        let mut text = action.text.to_owned();
        if let Some(name) = result.map(label) {
            for sigil in ['$', '@'] {
                let plain = format!("{sigil}{name}");
                let whole = text.replace(&format!("{sigil}[{name}]"), &format!("{sigil}$"));
                let mut pieces = whole.split(&plain);
                text = pieces.next().unwrap_or("").to_owned();
                for piece in pieces {
                    let is_longer_name = piece.starts_with(|c: char| c.is_alphanumeric() || c == '_');
                    text += &if is_longer_name { format!("{plain}{piece}") } else { format!("{sigil}${piece}") };
                }
            }
        }
        Action::Block(Code { text, place: self.read.place(action.range.clone()) })
    }

    fn term(&mut self, item: &Item<'a>, rules: &mut Vec<Rule>) -> Term {
        let token = item.token;
        let place = self.read.place(token.range.clone());
        let named = |name| TermKind::Name { name, arguments: Vec::new() };
        let kind = if token.kind.is_action() {
            self.announce(place, item.expected);
            self.mid_rules += 1;
            let name = Name::new(format!("{MID_RULE_PREFIX}{}", self.mid_rules), place);
            let alternative =
                Alternative { action: Some(self.action(token, None)), ..Alternative::new(Vec::new(), place) };
            let ty = item.tag.map(|tag| Code { text: tag.text.to_owned(), place });
            // It is only unused if the rule that contains it is.
            let attributes = Attributes { allow: vec![Lint::Unused], ..Attributes::default() };
            rules.push(Rule { attributes, ty, ..rule(name.clone(), vec![alternative]) });
            named(name)
        } else {
            match self.reference(token) {
                TokenRef::Literal(literal) => TermKind::Literal(literal),
                TokenRef::Name(name) if matches!(name.text.as_str(), "error" | "YYerror") => TermKind::Error,
                TokenRef::Name(name) => {
                    self.check_defined(self.symbols.meaning(token));
                    named(name)
                }
            }
        };
        let binding = item.label.map(|token| Binding { name: Name::new(label(token), place), mutable: false });
        Term { binding, ..Term::new(kind, place) }
    }

    fn check_defined(&mut self, token: &Token<'a>) {
        const MOST_REPORTED: usize = 20;
        let is_defined =
            [&self.rules, &self.tokens, &self.symbols.nonterminals].iter().any(|names| names.contains(token.text));
        if !is_defined && self.undefined.len() < MOST_REPORTED && self.undefined.insert(token.text) {
            let help = match closest(token.text, self.rules.iter().chain(&self.tokens).copied()) {
                Some(name) => format!("did you mean `{name}`?"),
                None => format!("give it a rule, or declare it with `%token {}`", token.text),
            };
            self.read.error(token.range.clone(), format!("`{}` is neither a token nor a rule", token.text), help);
        }
    }
}

fn label<'a>(token: &Token<'a>) -> &'a str {
    scan::label(token.text).map_or("", |(name, _)| name)
}

fn rule(name: Name, alternatives: Vec<Alternative>) -> Rule {
    Rule { attributes: Attributes::default(), public: false, name, parameters: Vec::new(), ty: None, alternatives }
}

#[cfg(test)]
mod tests {
    use crate::grammar::{Lists, lower};
    use crate::notation::yacc::read;

    #[test]
    fn a_name_a_character_and_a_string_are_three_tokens() {
        let surface = read("%token a\n%%\ns: a 'a' \"a\" '\\141';").read.surface.unwrap();
        let grammar = lower(&surface, Lists::LeftRecursive).unwrap();
        assert_eq!(grammar.used_tokens().count(), 1 + 3);
    }
}
