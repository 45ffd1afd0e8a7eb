//! Reads the tokens inside `grammar! { … }`.

mod attributes;
mod cursor;
mod expressions;
mod header;
mod imports;
mod layout;
mod literals;
mod merge;
mod names;
mod placeholders;
mod places;
mod recovery;
mod rules;
mod state;
mod terms;
mod tokens;
mod types;

pub use cursor::is_punct;
pub use expressions::keep_grouping;
pub use header::{Argument, Module, Use};
pub use imports::{BROKEN, Import, Part, with_imported};
pub use placeholders::with_placeholders;
pub use places::Places;
pub use types::{Parameter, ParameterKind, bare_name, count, macro_types, plain, words};

use super::{Alternative, Code, Name, Notation, Rule, Surface};
use crate::diagnostic::{Diagnostic, has_errors};
use crate::ids::Place;
use cursor::Cursor;
use merge::{Change, Relations};
use names::{KEYWORDS, SOFT_KEYWORDS};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use recovery::Recovery;

/// Brackets of any kind nest no deeper than this, actions included, so that the macro may recurse over them.
const MAX_BRACKET_NESTING: usize = 128;

/// The name of the entry point of an exported grammar that has none. It gets no module.
pub const NO_ENTRY: &str = "__none";

pub struct Read {
    /// `None` if there are errors.
    pub surface: Option<Surface>,
    /// What could be read in spite of errors.
    pub partial: Surface,
    /// Without a header, its name is made up.
    pub module: Module,
    pub has_header: bool,
    /// The first `import` whose grammar is not in the input. All else is then of no use.
    pub pending: Option<Import>,
    /// The input without the imported grammars.
    pub own_tokens: TokenStream,
    pub places: Places,
    /// The words that start declarations.
    pub keywords: Vec<Span>,
    pub diagnostics: Vec<Diagnostic>,
}

/// The grammar that `input` spells, as far as it can be read, with its errors and warnings.
pub fn read(input: TokenStream) -> Read {
    let mut places = Places::default();
    let whole = places.add(Span::call_site(), Span::call_site());
    let mut reader = Reader {
        surface: Surface::new(Notation::Rust, Name::new("grammar", whole)),
        module: None,
        places,
        keywords: Vec::new(),
        diagnostics: Vec::new(),
        recovery: Recovery::default(),
        rules_with_parameters: Vec::new(),
        has_greek: false,
        has_imports: false,
        first_place: whole,
        file: Relations::default(),
        changed: Vec::new(),
        parts: Vec::new(),
    };
    let ((handed, own_tokens), mut pending) = (imports::split(input.clone()), None);
    match too_deep(&own_tokens).or_else(|| handed.iter().flatten().find_map(|part| too_deep(&part.clone().into()))) {
        Some(span) => {
            let place = reader.places.add(span, span);
            reader.diagnostics.push(Diagnostic::error(
                place,
                format!("brackets are nested more than {MAX_BRACKET_NESTING} levels deep"),
            ));
        }
        None => {
            pending = reader.whole(handed, &cursor::flatten(own_tokens.clone()), whole);
            match &pending {
                Some(Import { path, place }) => {
                    let path = places::text(&Vec::from_iter(path.clone()));
                    reader.diagnostics = vec![Diagnostic::error(*place, format!("cannot find the grammar `{path}`"))];
                }
                None => reader.finish(whole),
            }
        }
    }
    let (has_header, module) = (reader.module.is_some(), reader.take_module());
    let Reader { surface, places, keywords, diagnostics, has_greek, first_place, parts, .. } = reader;
    let module = Module { has_greek, first_place, parts, ..module };
    let diagnostics = surface.for_importer(diagnostics);
    let complete = (!has_errors(&diagnostics)).then(|| surface.clone());
    Read { surface: complete, partial: surface, module, has_header, pending, own_tokens, places, keywords, diagnostics }
}

/// Reads the text that would stand between the macro's braces.
pub fn read_str(text: &str) -> Read {
    text.parse().map(read).unwrap_or_else(|error: proc_macro2::LexError| {
        let mut failed = read(TokenStream::new());
        let place = failed.places.add(error.span(), error.span());
        failed.diagnostics = vec![
            Diagnostic::error(place, "cannot split this into Rust tokens")
                .help("look for a quote or a bracket that is not closed"),
        ];
        failed
    })
}

fn too_deep(input: &TokenStream) -> Option<Span> {
    let mut open = vec![input.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > MAX_BRACKET_NESTING => return Some(group.span_open()),
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    None
}

type Parsed<T> = Result<T, Box<Diagnostic>>;

struct Reader {
    surface: Surface,
    module: Option<Module>,
    places: Places,
    keywords: Vec<Span>,
    diagnostics: Vec<Diagnostic>,
    recovery: Recovery,
    /// After these names `<` opens arguments; after any other it opens a `<rule-name>`.
    rules_with_parameters: Vec<String>,
    has_greek: bool,
    /// These three are about the one grammar that is being read.
    has_imports: bool,
    first_place: Place,
    file: Relations,
    /// The names in the lines that change an imported rule or token.
    changed: Vec<Place>,
    parts: Vec<Part>,
}

impl Reader {
    fn take_module(&mut self) -> Module {
        self.module.take().unwrap_or_else(|| Module::named(Ident::new("__grammar", Span::call_site())))
    }

    fn grammar(&mut self, tokens: &[TokenTree]) {
        self.first_place = self.places.next();
        let statements = self.statements(tokens);
        self.has_imports = statements.iter().any(|it| it.at_word("import") && it.find("=").is_none());
        for &statement in &statements {
            self.rules_with_parameters.extend(rules::names_with_parameters(statement));
        }
        for (index, &statement) in statements.iter().enumerate() {
            let lacks_header = index == 0 && !statements.iter().any(|&statement| header::is_header(statement));
            let reported = self.diagnostics.len() + 1;
            if lacks_header {
                let place = self.places.of(&statement.rest()[..statement.rest().len().min(1)], statement.here());
                let error = Diagnostic::error(place, "the grammar has no header");
                self.diagnostics.push(error.help("start with the name of the module to generate: `pub mod parser;`"));
            }
            let mut cursor = statement;
            // A declaration ends by itself, so what is left over is the next one, after a missing `;`.
            while !cursor.is_done() {
                self.statement_or_skip(&mut cursor, index == 0);
            }
            if lacks_header {
                // This may be what is left of the header, or have its attributes.
                self.diagnostics.truncate(reported);
            }
        }
    }

    /// The checks of the whole grammar, with what it imports.
    fn finish(&mut self, whole: Place) {
        self.copy_patterns();
        let export = self.module.as_ref().and_then(|module| module.export);
        let is_shared = export.or(self.parts.first().map(|part| part.import.place));
        if let (Some(place), Some(external)) = (is_shared, &self.surface.header.external) {
            let error = Diagnostic::error(place, "a grammar with `extern token` cannot be exported, or import another");
            self.diagnostics
                .push(error.note("the parts of a grammar share one lexer").related(external.place, "it has its own"));
        }
        let has_entry = self
            .surface
            .entries()
            .any(|rule| rule.public || rule.parameters.is_empty() && self.surface.part_of(rule.name.place).is_none());
        if let (Some(place), false) = (export, has_entry) {
            // A grammar needs one, even if it is only there to be imported.
            let alternatives = vec![Alternative::new(Vec::new(), place)];
            let (name, (attributes, parameters)) = (Name::new(NO_ENTRY, place), Default::default());
            let unit = Code { text: "()".to_owned(), place };
            self.surface.rules.push(Rule { attributes, public: true, name, parameters, ty: Some(unit), alternatives });
        } else if !has_entry && !self.parts.is_empty() && !has_errors(&self.diagnostics) {
            let error = Diagnostic::error(self.surface.header.name.place, "the grammar has no entry point");
            self.diagnostics.push(error.help("add a `pub` rule: the imported ones are not entry points here"));
        }
        if self.diagnostics.is_empty() && self.surface.rules.is_empty() {
            let place = if self.module.is_some() { self.surface.header.name.place } else { whole };
            let help = if self.module.is_some() { "" } else { "pub mod parser; " };
            let error = Diagnostic::error(place, "the grammar has no rules");
            self.diagnostics.push(error.help(format!("add one, as in `{help}pub Start ::= \"hello\";`")));
        } else if has_errors(&self.diagnostics) && !self.surface.rules.is_empty() {
            self.report_independent_mistakes();
        }
    }

    fn statements<'t>(&mut self, tokens: &'t [TokenTree]) -> Vec<Cursor<'t>> {
        let mut statements = Vec::new();
        let mut start = 0;
        for (index, token) in tokens.iter().enumerate() {
            if is_punct(token, ';') {
                statements.push(Cursor::new(&tokens[start..index], token.span()));
                start = index + 1;
            }
        }
        if let [.., last] = &tokens[start..] {
            let statement = Cursor::new(&tokens[start..], last.span());
            // Braces after the header get an error of their own.
            let has_body = header::is_header(statement) && cursor::describe(last) == "{";
            if !tokens::is_extern_block(statement) && !has_body {
                self.missing_semicolon(last);
            }
            statements.push(statement);
        }
        statements.retain(|statement| !statement.is_done());
        statements
    }

    fn statement(&mut self, cursor: &mut Cursor, is_first: bool) -> Parsed<()> {
        let whole = *cursor;
        let attributes = self.attributes(cursor)?;
        if header::is_header(whole) {
            self.header(whole, cursor, attributes, is_first)?;
        } else {
            let mut rest = *cursor;
            if self.eat_override(&mut rest) && rest.at_word("token") && !rules::starts_rule(rest) {
                let count = self.surface.tokens.len();
                *cursor = rest;
                let read = self.token(cursor, attributes);
                self.file.changes.extend(self.surface.tokens.get(count).map(|it| (it.name.place(), Change::Override)));
                return read.map(|()| self.expect_end(whole, *cursor));
            }
            let keyword = cursor.ident().map(ToString::to_string).filter(|_| !rules::starts_rule(*cursor));
            // A rule with parameters may have one of these names.
            let keyword = keyword.filter(|word| {
                !SOFT_KEYWORDS.contains(&&**word) || cursor.find("::=").is_none() || !cursor.after(1).at("<")
            });
            if keyword.as_deref().is_some_and(|word| KEYWORDS.contains(&word) || SOFT_KEYWORDS.contains(&word)) {
                self.keywords.push(cursor.here());
            }
            match keyword.as_deref() {
                Some("use") => self.use_item(whole, cursor)?,
                Some("type") => self.error_type(cursor, attributes)?,
                Some("token") => self.token(cursor, attributes)?,
                Some("skip") => self.skip(cursor, attributes)?,
                Some("contextual" | "verbatim") => self.modes(cursor, attributes)?,
                Some("left" | "right" | "nonassoc") => self.level(cursor, attributes)?,
                Some("import") => self.import(cursor, attributes)?,
                Some("state") => self.state(cursor, attributes)?,
                Some("newline") => self.newline(cursor, attributes)?,
                Some("indent") => self.indent(cursor, attributes)?,
                Some("brackets") => self.brackets(cursor, attributes)?,
                Some("extern") => return self.extern_block(cursor, attributes),
                _ => self.rule(cursor, attributes)?,
            }
        }
        self.expect_end(whole, *cursor);
        Ok(())
    }

    fn expect_end(&mut self, start: Cursor, cursor: Cursor) {
        if let (false, Some(last)) = (cursor.is_done(), cursor.since(start).last()) {
            self.missing_semicolon(last);
        }
    }

    fn missing_semicolon(&mut self, after: &TokenTree) {
        let span = match after {
            TokenTree::Group(group) => group.span_close(),
            other => other.span(),
        };
        let error = Diagnostic::error(self.places.add(span, span), "missing `;` after this");
        self.diagnostics.push(error.note("every rule and declaration ends with `;`"));
    }

    /// An error at the cursor's next token.
    fn error_at(&mut self, cursor: Cursor, title: impl Into<String>) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(self.places.add(cursor.here(), cursor.here()), title))
    }

    fn expected(&mut self, cursor: Cursor, what: &str) -> Box<Diagnostic> {
        match cursor.peek() {
            Some(token) => self.error_at(cursor, format!("expected {what}, found `{}`", cursor::describe(token))),
            None => self.error_at(cursor, format!("expected {what}")),
        }
    }

    fn place_since(&mut self, start: Cursor, end: Cursor) -> Place {
        self.places.of(end.since(start), start.here())
    }
}

trait Help {
    fn with_help(self, text: impl Into<String>) -> Self;
}

impl Help for Box<Diagnostic> {
    fn with_help(self, text: impl Into<String>) -> Self {
        Box::new(self.help(text))
    }
}
