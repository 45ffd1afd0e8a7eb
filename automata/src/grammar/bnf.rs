//! Tokens, rules and productions.

use super::value::{Build, Type, Values};
use crate::diagnostic::Lint;
use crate::ids::{IdVec, LevelId, Place, ProductionId, RuleId, TokenId};
use crate::notation::{Closure, Code, Header, Level, Matcher, Mode, Notation, Scanner, Skip};
use std::ops::Range;

/// Not augmented: the LR constructions add a start production for each entry point themselves.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub notation: Notation,
    pub header: Header,
    /// [`TokenId::END`], [`TokenId::ERROR`], then the others in the order in which rules first name them.
    pub tokens: IdVec<TokenId, Token>,
    /// The user's rules in written order, then instances of rules with parameters, and helpers.
    pub rules: IdVec<RuleId, Rule>,
    /// The user's rules' productions come first, in written order.
    pub productions: IdVec<ProductionId, Production>,
    pub entries: Vec<RuleId>,
    pub levels: IdVec<LevelId, Level>,
    pub skips: Vec<Skip>,
    pub values: Values,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId),
    Rule(RuleId),
}

impl Symbol {
    pub fn token(self) -> Option<TokenId> {
        if let Symbol::Token(token) = self { Some(token) } else { None }
    }

    pub fn rule(self) -> Option<RuleId> {
        if let Symbol::Rule(rule) = self { Some(rule) } else { None }
    }
}

/// The rightmost token, which gives a production its level.
pub fn last_token(symbols: &[Symbol]) -> Option<TokenId> {
    symbols.iter().rev().find_map(|symbol| symbol.token())
}

#[derive(Clone, Debug)]
pub struct Token {
    /// As written: `"+"`, `NUM`. The end is `end of input` in Rust notation, and `$` in the others.
    pub name: String,
    pub display: Option<String>,
    /// From `#[error]`. No rule has such a token, but the lexer knows it.
    pub error: Option<String>,
    /// `None` for the end and `error`.
    pub matcher: Option<Matcher>,
    pub guard: Option<Closure>,
    pub scanner: Option<Scanner>,
    pub mode: Mode,
    pub roles: Roles,
    pub level: Option<LevelId>,
    /// Whether a production has it; the end counts as used. The lexer leaves out the others, but for known mistakes.
    pub used: bool,
    /// Whether a `token` line declares it.
    pub declared: bool,
    pub allow: Vec<Lint>,
    /// What the parser keeps of it. For a literal this is nothing: its text comes from its span.
    pub ty: Type,
    pub conversion: Option<Code>,
    /// Its declaration, or else its first use.
    pub place: Place,
}

/// What `brackets` and the clauses of `newline` say about a token.
#[derive(Clone, Copy, Debug, Default)]
pub struct Roles {
    pub opens: bool,
    pub closes: bool,
    /// It is listed after `after`.
    pub ends_line: bool,
    /// It is listed after `before`.
    pub starts_line: bool,
}

impl Token {
    /// Whether `newline` or `indent` declares it, so that it has no text.
    pub fn is_layout(&self) -> bool {
        matches!(self.matcher, Some(Matcher::Layout(_)))
    }
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// As written: `Expr`, `<stmt-list>`, `List<Expr>`; for a helper, its EBNF form, as in `["else" Stmt]`.
    pub name: String,
    pub display: Option<String>,
    pub kind: RuleKind,
    /// Whether `tree` leaves out its node where that only wraps the node of another rule.
    pub is_transparent: bool,
    /// The index in `Surface::rules` of the rule that it was written as, or first written in.
    pub written_in: usize,
    pub productions: Vec<ProductionId>,
    pub allow: Vec<Lint>,
    pub ty: Type,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// Written by the user, with or without parameters.
    User,
    Group,
    /// `X | ε`. A list that may be empty is an optional list.
    Optional,
    /// `List X | X`, or `List Separator X | X`; other shapes under other [`Lists`].
    List,
    /// `List Separator | List`.
    TrailingList,
}

/// How repetitions become BNF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lists {
    /// `X+` is left-recursive, and `X*` is `ε | X+`. Generated parsers use this shape, except under `lr0`.
    LeftRecursive,
    /// `X*` is `ε | X* X`, which needs no lookahead.
    EmptyFirst,
    /// `X*` is `X X* | ε`, for LL(1) analysis. It has no values.
    RightRecursive,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub lhs: RuleId,
    pub rhs: Vec<Symbol>,
    /// Where each symbol was written.
    pub rhs_places: Vec<Place>,
    /// From `#[prec]`, or else from the last token, as in yacc.
    pub level: Option<LevelId>,
    /// Where its `#[prec]` is.
    pub prec: Option<Place>,
    /// Where its `#[prefer]` is. On an optional or a repetition, it marks the productions that take more input.
    pub prefer: Option<Place>,
    /// Each `#[help]`, with the position of its symbol.
    pub helps: Vec<(usize, String)>,
    /// From `#[weight]`.
    pub weight: i32,
    /// The alternative that it came from, or for a helper its EBNF form.
    pub place: Place,
    pub effect: Option<Effect>,
    pub build: Build,
}

/// `@{ … }`.
#[derive(Clone, Debug)]
pub struct Effect {
    pub code: Code,
    /// Each binding of its alternative, with the symbols that it stands for.
    pub bindings: Vec<(String, Range<usize>)>,
}

impl Grammar {
    /// The symbol as the user wrote it.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }

    /// The names, with spaces between; `ε` for none.
    pub fn names(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// The productions of `rule` with their IDs, in written order.
    pub fn productions_of(&self, rule: RuleId) -> impl Iterator<Item = (ProductionId, &Production)> {
        self.rules[rule].productions.iter().map(|&id| (id, &self.productions[id]))
    }

    /// Whether a production is just a keyword, as in `Name ::= NAME | "match"`.
    pub fn is_lone_keyword(&self, production: ProductionId) -> bool {
        matches!(self.productions[production].rhs[..], [Symbol::Token(token)] if self.tokens[token].is_keyword())
    }

    /// Whether some rule has a token of `newline` or `indent`.
    pub fn has_layout(&self) -> bool {
        self.tokens.iter().any(|token| token.used && token.is_layout())
    }

    /// Whether it has a guard or a state.
    pub fn has_hooks(&self) -> bool {
        let lexed = self.tokens.iter().filter(|token| token.used || token.error.is_some());
        let mut guards = lexed.map(|token| &token.guard).chain(self.skips.iter().map(|skip| &skip.guard));
        !self.header.states.is_empty() || guards.any(Option::is_some)
    }

    /// The earliest `@{ … }`, if the grammar has any.
    pub fn first_effect(&self) -> Option<&Effect> {
        self.productions.iter().find_map(|production| production.effect.as_ref())
    }

    /// Whether its tokens can depend on which ones are acceptable, or on more than an offset.
    pub fn lexer_needs_parser(&self) -> bool {
        self.tokens.iter().any(|token| token.used && (token.mode != Mode::Reserved || token.is_layout()))
    }

    /// Whether the production is sure to add no node of its own to a tree.
    pub fn leaves_no_node(&self, production: ProductionId) -> bool {
        let Production { lhs, rhs, .. } = &self.productions[production];
        let only_wraps = matches!(rhs[..], [Symbol::Rule(inner)] if !self.rules[inner].is_helper());
        self.rules[*lhs].is_helper() || self.rules[*lhs].is_transparent && only_wraps
    }

    /// The lints that are allowed on the rule in which `production` was written.
    pub fn allowed_in(&self, production: &Production) -> &[Lint] {
        let own = &self.rules[production.lhs];
        if !own.is_helper() {
            return &own.allow;
        }
        &self.rules.iter().find(|rule| !rule.is_helper() && rule.written_in == own.written_in).unwrap_or(own).allow
    }

    /// The end of input, and the tokens that some production has.
    pub fn used_tokens(&self) -> impl Iterator<Item = TokenId> {
        self.tokens.enumerate().filter(|(_, token)| token.used).map(|(id, _)| id)
    }
}

impl Token {
    /// Whether it is written as a word in quotes.
    pub fn is_keyword(&self) -> bool {
        self.name.strip_prefix('"').is_some_and(|text| text.starts_with(|c: char| c.is_alphabetic() || c == '_'))
    }
}

impl Rule {
    /// Whether lowering made it for a group, an optional or a list.
    pub fn is_helper(&self) -> bool {
        self.kind != RuleKind::User
    }
}

impl Production {
    /// Whether reducing it runs a block of the user's.
    pub fn has_action(&self) -> bool {
        matches!(self.build, Build::Action(..))
    }

    /// Whether the symbol at `position` has a `#[help]`.
    pub fn has_help_at(&self, position: usize) -> bool {
        self.helps.iter().any(|&(at, _)| at == position)
    }

    /// Whether it is directly left-recursive.
    pub fn starts_with_lhs(&self) -> bool {
        self.rhs.first() == Some(&Symbol::Rule(self.lhs))
    }

    /// Whether it has `error`, so that only `recover` can use it.
    pub fn recovers(&self) -> bool {
        self.rhs.contains(&Symbol::Token(TokenId::ERROR))
    }
}
