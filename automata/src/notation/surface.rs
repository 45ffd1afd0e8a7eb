//! A grammar as its author wrote it: names unresolved, EBNF and parameters in place.

use super::WrittenType;
use crate::algorithm::Algorithm;
use crate::diagnostic::{Diagnostic, Lint};
use crate::ids::Place;
use std::collections::HashMap;
use std::sync::Arc;

/// Groups nest no deeper than this in any notation, so that later stages may recurse.
pub const MAX_GROUP_NESTING: usize = 64;

/// Starts the name of the empty rule that stands for an action in the middle of a yacc alternative.
pub const MID_RULE_PREFIX: &str = "$@";

#[derive(Clone, Debug)]
pub struct Surface {
    pub notation: Notation,
    pub header: Header,
    pub tokens: Vec<TokenDecl>,
    pub skips: Vec<Skip>,
    /// From `contextual` and `verbatim` lines.
    pub modes: Vec<(TokenRef, Mode)>,
    /// Each opening token, with its closing one.
    pub brackets: Vec<[TokenRef; 2]>,
    /// Loosest first.
    pub levels: Vec<Level>,
    pub rules: Vec<Rule>,
    /// By the place of their code.
    pub types: HashMap<Place, Arc<WrittenType>>,
    pub imports: Vec<Imported>,
    /// The names that only say which imported rule, token or level a line changes.
    pub mentions: Vec<Name>,
}

/// A grammar that is part of another.
#[derive(Clone, Debug)]
pub struct Imported {
    pub places: std::ops::Range<Place>,
    /// The `import` that brings it in.
    pub line: Place,
}

impl Surface {
    /// The index of the imported grammar in which something is written.
    pub fn part_of(&self, place: Place) -> Option<usize> {
        self.imports.iter().position(|imported| imported.places.contains(&place))
    }

    /// Moves each diagnostic about an imported grammar to a line of the importer. Only errors are kept without such a line.
    pub fn for_importer(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let moved = |mut diagnostic: Diagnostic| {
            let Some(part) = self.part_of(diagnostic.place) else { return Some(diagnostic) };
            let (place, text) = match diagnostic.related.iter().position(|&(place, _)| self.part_of(place).is_none()) {
                Some(index) => (diagnostic.related.remove(index).0, "with this, which is imported"),
                None => diagnostic.is_error().then_some((self.imports[part].line, "in this, which is imported"))?,
            };
            diagnostic.related.insert(0, (std::mem::replace(&mut diagnostic.place, place), text.to_owned()));
            Some(diagnostic)
        };
        diagnostics.into_iter().filter_map(moved).collect()
    }

    /// The `pub` rules, or with none the first rule.
    pub fn entries(&self) -> impl Iterator<Item = &Rule> {
        let has_public = self.rules.iter().any(|rule| rule.public);
        self.rules
            .iter()
            .enumerate()
            .filter(move |(index, rule)| rule.public || (!has_public && *index == 0))
            .map(|(_, rule)| rule)
    }

    /// An empty grammar with the default header.
    pub fn new(notation: Notation, name: Name) -> Self {
        let header = Header {
            name,
            algorithm: Algorithm::Auto,
            algorithm_place: None,
            require: Vec::new(),
            max_depth: 1000,
            max_work: None,
            ignore_case: false,
            bytes: false,
            allow: Vec::new(),
            derive: None,
            transparent: false,
            spans: false,
            visit: None,
            arena: None,
            passed: Vec::new(),
            external: None,
            lexer_error: None,
            states: Vec::new(),
            preamble: String::new(),
        };
        Surface {
            notation,
            header,
            tokens: vec![],
            skips: vec![],
            modes: vec![],
            brackets: vec![],
            levels: vec![],
            rules: vec![],
            types: HashMap::new(),
            imports: vec![],
            mentions: vec![],
        }
    }

    /// What the reader made of the type `ty`; an opaque type if it was not read as Rust.
    pub fn written_type(&self, ty: &Code) -> Arc<WrittenType> {
        self.types.get(&ty.place).cloned().unwrap_or_else(|| Arc::new(WrittenType::opaque(ty.clone())))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Rust,
    Yacc,
    Textbook,
}

#[derive(Clone, Debug)]
pub struct Header {
    pub name: Name,
    pub algorithm: Algorithm,
    pub algorithm_place: Option<Place>,
    pub require: Vec<(Algorithm, Place)>,
    pub max_depth: u32,
    pub max_work: Option<(u32, Place)>,
    pub ignore_case: bool,
    pub bytes: bool,
    pub allow: Vec<Lint>,
    pub derive: Option<Vec<Code>>,
    pub transparent: bool,
    pub spans: bool,
    pub visit: Option<Place>,
    pub arena: Option<Place>,
    /// What is inside the brackets of the attributes that go on every derived type.
    pub passed: Vec<Code>,
    /// The token type of `extern token`.
    pub external: Option<Code>,
    pub lexer_error: Option<LexerError>,
    pub states: Vec<StateDecl>,
    /// For printing a grammar back: the text of the attributes, `mod`, `use` items and `type Error`.
    pub preamble: String,
}

/// `state name: ty = value;`
#[derive(Clone, Debug)]
pub struct StateDecl {
    pub name: Name,
    pub ty: Code,
    pub value: Code,
}

/// `|parameters| block`.
#[derive(Clone, Debug)]
pub struct Closure {
    pub parameters: Vec<Code>,
    pub block: Code,
}

/// What follows `then`.
#[derive(Clone, Debug)]
pub struct Scanner {
    pub code: Code,
    pub closure: Option<Closure>,
}

impl Scanner {
    /// Its closure, if that may use a state.
    pub fn with_state(&self, header: &Header) -> Option<&Closure> {
        self.closure.as_ref().filter(|_| header.states.iter().any(|state| self.code.text.contains(&state.name.text)))
    }
}

/// `Err(pattern: ty) => value` in `extern token`.
#[derive(Clone, Debug)]
pub struct LexerError {
    pub pattern: Code,
    pub ty: Code,
    pub value: Code,
}

/// A name without its angle brackets: `Expr`, `stmt-list`, `E'`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub angled: bool,
    pub place: Place,
}

impl Name {
    /// A name without angle brackets.
    pub fn new(text: impl Into<String>, place: Place) -> Self {
        Name { text: text.into(), angled: false, place }
    }

    /// With its angle brackets, if it has them.
    pub fn written(&self) -> String {
        if self.angled { format!("<{}>", self.text) } else { self.text.clone() }
    }
}

/// The user's own code. The Rust reader keeps its tokens, under its place.
#[derive(Clone, Debug)]
pub struct Code {
    pub text: String,
    pub place: Place,
}

/// The attributes of a rule, an alternative, a symbol, a token or a precedence line.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    pub docs: Vec<String>,
    pub display: Option<String>,
    pub help: Option<String>,
    /// The message of a token that is a known mistake.
    pub error: Option<String>,
    pub allow: Vec<Lint>,
    pub derive: Option<Vec<Code>>,
    pub transparent: bool,
    pub spans: Option<Place>,
    pub boxed: Option<Place>,
    /// What is inside the brackets of the attributes that go on a derived type, a variant or a field.
    pub passed: Vec<Code>,
}

#[derive(Clone, Debug)]
pub struct TokenDecl {
    pub attributes: Attributes,
    /// A literal only in `extern token`.
    pub name: TokenRef,
    /// The token that it names in place of a pattern. `matcher` is a copy of that one's.
    pub pattern_of: Option<Name>,
    pub matcher: Matcher,
    pub guard: Option<Closure>,
    pub scanner: Option<Scanner>,
    pub ty: Option<Code>,
    /// The whole closure after `=>`; in `extern token`, the expression.
    pub conversion: Option<Code>,
    pub place: Place,
}

impl TokenDecl {
    /// A token with no code of the user's.
    pub fn plain(attributes: Attributes, name: TokenRef, matcher: Matcher, place: Place) -> Self {
        let (pattern_of, guard, scanner, ty, conversion) = Default::default();
        TokenDecl { attributes, name, pattern_of, matcher, guard, scanner, ty, conversion, place }
    }
}

#[derive(Clone, Debug)]
pub enum Matcher {
    Literal(Literal),
    Pattern(Pattern),
    /// A Rust pattern over the user's token type.
    External(Code),
    Layout(LayoutToken),
}

/// A token without text, which comes from the line breaks in skipped text.
#[derive(Clone, Debug)]
pub enum LayoutToken {
    Newline(LineEnds),
    Indent,
    Dedent,
}

impl LayoutToken {
    /// Of the line that declares it.
    pub fn keyword(&self) -> &'static str {
        if let Self::Newline(_) = self { "newline" } else { "indent" }
    }

    /// What messages call it.
    pub fn label(&self) -> &'static str {
        match self {
            Self::Newline(_) => "end of line",
            Self::Indent => "an indented line",
            Self::Dedent => "end of block",
        }
    }
}

/// The clauses of `newline`. With none, every line break counts.
#[derive(Clone, Debug, Default)]
pub struct LineEnds {
    pub after: Vec<TokenRef>,
    pub before: Vec<TokenRef>,
    pub if_needed: bool,
}

#[derive(Clone, Debug)]
pub struct Literal {
    /// UTF-8, unless the grammar is `#[bytes]`.
    pub bytes: Vec<u8>,
    /// As messages show it: `"+"` in Rust, `'+'` in yacc, `+` in a textbook.
    pub written: String,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub regex: String,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Skip {
    pub name: Option<Name>,
    pub joins_lines: bool,
    pub matcher: Matcher,
    pub guard: Option<Closure>,
    pub scanner: Option<Scanner>,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Reserved,
    Contextual,
    Verbatim,
}

/// A token, or in a precedence line or `#[prec]` also a name that only stands for its level.
#[derive(Clone, Debug)]
pub enum TokenRef {
    Literal(Literal),
    Name(Name),
}

impl TokenRef {
    /// The same, as if it were written at `place`.
    #[cfg(feature = "tools")]
    pub fn at(&self, place: Place) -> TokenRef {
        match self {
            Self::Literal(literal) => Self::Literal(Literal { place, ..literal.clone() }),
            Self::Name(name) => Self::Name(Name { place, ..name.clone() }),
        }
    }

    pub fn place(&self) -> Place {
        match self {
            Self::Literal(literal) => literal.place,
            Self::Name(name) => name.place,
        }
    }

    pub fn written(&self) -> String {
        match self {
            Self::Literal(literal) => literal.written.clone(),
            Self::Name(name) => name.written(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Level {
    pub attributes: Attributes,
    pub associativity: Associativity,
    pub members: Vec<TokenRef>,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// Bison's `%precedence`: a conflict within the level stays a conflict.
    Unspecified,
}

impl Associativity {
    /// As in yacc, without the `%`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Unspecified => "precedence",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub attributes: Attributes,
    /// An entry point. With none, the first rule is one.
    pub public: bool,
    pub name: Name,
    pub parameters: Vec<Name>,
    /// Without one, a rule in Rust notation derives its type; in other notations it has no value.
    pub ty: Option<Code>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub attributes: Attributes,
    pub terms: Vec<Term>,
    pub prec: Option<TokenRef>,
    pub prefer: Option<Place>,
    pub weight: Option<(i32, Place)>,
    /// The block of `@{ … }`.
    pub effect: Option<Code>,
    pub action: Option<Action>,
    /// The symbols, without the action.
    pub place: Place,
}

impl Alternative {
    pub fn block(&self) -> Option<&Code> {
        if let Some(Action::Block(code)) = &self.action { Some(code) } else { None }
    }

    pub fn new(terms: Vec<Term>, place: Place) -> Self {
        Alternative {
            attributes: Attributes::default(),
            terms,
            prec: None,
            prefer: None,
            weight: None,
            effect: None,
            action: None,
            place,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Action {
    /// With its braces.
    Block(Code),
    /// `=> Name`.
    Variant(Name),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub attributes: Attributes,
    pub binding: Option<Binding>,
    pub kind: TermKind,
    pub place: Place,
}

impl Term {
    pub fn new(kind: TermKind, place: Place) -> Self {
        Term { attributes: Attributes::default(), binding: None, kind, place }
    }
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Name,
    pub mutable: bool,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Literal(Literal),
    /// A rule, a declared token or a parameter.
    Name {
        name: Name,
        arguments: Vec<Term>,
    },
    Error,
    /// The `_` of `span:_`. It matches nothing.
    Span,
    Group(Vec<Alternative>),
    /// `X?`; `[ X Y ]` is an optional group.
    Optional {
        item: Box<Term>,
        prefer: Option<Place>,
    },
    /// `X*`, `X+` and separated lists; `{ X Y }` is a repeated group.
    Repeat {
        item: Box<Term>,
        at_least_one: bool,
        separator: Option<Separator>,
        prefer: Option<Place>,
    },
}

#[derive(Clone, Debug)]
pub struct Separator {
    pub term: Box<Term>,
    /// `%%`.
    pub trailing: bool,
}
