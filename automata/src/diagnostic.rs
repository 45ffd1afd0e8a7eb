//! Errors and warnings, as data. The macro and the command line each print them their own way.

use crate::ids::Place;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub place: Place,
    /// One line, short enough to stand alone in an editor.
    pub title: String,
    pub notes: Vec<Note>,
    /// Other places that take part, each with one line.
    pub related: Vec<(Place, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning(Lint),
    /// Worth knowing, and often intended. Only `sentential check` gives these.
    Note,
}

/// A kind of warning, as named in `#[allow(…)]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    Unused,
    UnusedPrecedence,
    UnusedPrefer,
    UnusableAlternative,
    /// A level makes the parser reject text that the rules derive.
    LostInput,
    /// A token or skip whose plain string looks like a pattern.
    LiteralPattern,
    /// Text in textbook or yacc notation that could be read another way. Never in a `grammar!`.
    UnclearNotation,
}

impl Lint {
    /// The lints that a `grammar!` can give, and so allow.
    pub const ALL: &[Lint] = &[
        Self::Unused,
        Self::UnusedPrecedence,
        Self::UnusedPrefer,
        Self::UnusableAlternative,
        Self::LostInput,
        Self::LiteralPattern,
    ];

    /// As `#[allow(…)]` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unused => "unused",
            Self::UnusedPrecedence => "unused_precedence",
            Self::UnusedPrefer => "unused_prefer",
            Self::UnusableAlternative => "unusable_alternative",
            Self::LostInput => "lost_input",
            Self::LiteralPattern => "literal_pattern",
            Self::UnclearNotation => "unclear_notation",
        }
    }

    /// As in rustc, `unused` also covers the `unused_…` lints.
    pub fn is_allowed_by(self, allowed: &[Lint]) -> bool {
        allowed.contains(&self) || (self.name().starts_with("unused") && allowed.contains(&Self::Unused))
    }
}

/// A part of a message. It may have several lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Note {
    /// Printed as it is, with no label.
    Drawing(String),
    Example(String),
    Note(String),
    Help(String),
}

impl Diagnostic {
    pub fn error(place: Place, title: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Error, place, title: title.into(), notes: Vec::new(), related: Vec::new() }
    }

    /// A warning that `#[allow]` of `lint` silences.
    pub fn warning(lint: Lint, place: Place, title: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Warning(lint), ..Self::error(place, title) }
    }

    /// A diagnostic of [`Severity::Note`].
    pub fn remark(place: Place, title: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Note, ..Self::error(place, title) }
    }

    pub fn with(mut self, note: Note) -> Self {
        self.notes.push(note);
        self
    }

    /// Adds a `= note:` line.
    pub fn note(self, text: impl Into<String>) -> Self {
        self.with(Note::Note(text.into()))
    }

    /// Adds a `= help:` line.
    pub fn help(self, text: impl Into<String>) -> Self {
        self.with(Note::Help(text.into()))
    }

    /// Adds another place that takes part, with its label.
    pub fn related(mut self, place: Place, text: impl Into<String>) -> Self {
        self.related.push((place, text.into()));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The title and the notes, as one text.
    pub fn message(&self) -> String {
        let mut message = self.title.clone();
        for note in &self.notes {
            let (label, text) = match note {
                Note::Drawing(text) => ("", text),
                Note::Example(text) => ("= example: ", text),
                Note::Note(text) => ("= note: ", text),
                Note::Help(text) => ("= help: ", text),
            };
            for (index, line) in text.lines().enumerate() {
                let label = if index == 0 { label.to_owned() } else { " ".repeat(label.len()) };
                message += format!("\n  {label}{line}").trim_end_matches(' ');
            }
        }
        message
    }
}

pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| -> Vec<char> { text.chars().take(64).flat_map(char::to_lowercase).collect::<Vec<_>>() };
    let typed = letters(name);
    candidates
        .into_iter()
        .map(|candidate| (edit_distance(&typed, &letters(candidate)), candidate))
        .filter(|&(distance, _)| distance <= (typed.len() + 1) / 3)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// Counts insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut cost = (0..=a.len()).map(|i| (i..=i + b.len()).collect::<Vec<_>>()).collect::<Vec<_>>();
    for i in 1..=a.len() {
        for j in 1..=b.len() {
            let replace = cost[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            cost[i][j] = replace.min(cost[i - 1][j] + 1).min(cost[i][j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                cost[i][j] = cost[i][j].min(cost[i - 2][j - 2] + 1);
            }
        }
    }
    cost[a.len()][b.len()]
}
