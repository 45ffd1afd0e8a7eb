//! Reads a pattern, and rejects it unless it stands for a set of non-empty texts.

use super::hir::{has_lazy_quantifier, matches_empty, to_hir};
use super::{Entry, rewrite};
use crate::diagnostic::{Diagnostic, Note};
use crate::notation::Pattern;
use crate::notation::print::raw_string;
use regex_syntax::hir::Hir;
use regex_syntax::{Error, ast};

pub(super) fn parse(pattern: &Pattern, entry: &Entry, bytes: bool) -> Result<Hir, Diagnostic> {
    let hir = set_of_texts(pattern, bytes)?;
    if matches_empty(&hir) {
        let error = Diagnostic::error(entry.place, format!("`{}` can match the empty text", entry.name))
            .note("the lexer would find it everywhere, and never move on");
        let optional = if entry.token.is_some() { ", and put `?` after the token where it may be absent" } else { "" };
        return Err(match rewrite::without_empty_match(&pattern.regex, bytes) {
            Some(better) => error.help(format!("{}{optional}", instead(&better))),
            None => error.help(format!("make it match at least one character{optional}")),
        });
    }
    Ok(hir)
}

/// Makes the checks that do not depend on what the pattern is for.
pub(super) fn set_of_texts(pattern: &Pattern, bytes: bool) -> Result<Hir, Diagnostic> {
    let regex = pattern.regex.as_str();
    let hir = to_hir(regex, bytes).map_err(|error| malformed(pattern, &error, bytes))?;
    if has_lazy_quantifier(&hir) {
        let error = Diagnostic::error(pattern.place, "a pattern cannot have a lazy quantifier").note(
            "a pattern is a set of texts and the longest match wins, so this would match up to the last possible end",
        );
        return Err(match rewrite::without_lazy_quantifier(regex, bytes) {
            Some(better) => error.help(instead(&better)),
            None => error.help(
                "leave what ends the token out of what is repeated, as in `r\"<[^>]*>\"`;\n\
                 or match only the opening, and find the end with a scanner: `\"<\" then find_end`",
            ),
        });
    }
    if !hir.properties().look_set().is_empty() {
        let error = Diagnostic::error(pattern.place, "a pattern cannot have an anchor or a word boundary")
            .note("a token starts where the last one ended, and is the longest match there, whatever follows it");
        let error = error.help(without_assertions(regex, &hir, bytes));
        let plain = rewrite::without_assertions(regex, bytes).filter(|_| hir.properties().look_set().contains_word());
        return Err(match plain {
            Some(plain) if !rewrite::assertions_are_idle(regex) || rewrite::as_words(regex).is_some() => error.help(format!(
                "or look at what follows in a guard: `{} if |_, rest| {{ !rest.starts_with(char::is_alphanumeric) }}`",
                raw_string(&plain)
            )),
            _ => error,
        });
    }
    Ok(hir)
}

/// What to write so that the same input is accepted.
fn without_assertions(regex: &str, hir: &Hir, bytes: bool) -> String {
    if let Some(words) = rewrite::as_words(regex) {
        let literals = words.iter().map(|word| format!("\"{word}\"")).collect::<Vec<_>>().join(" ");
        let what = ["the literal", "two tokens,"].get(words.len() - 1).unwrap_or(&"a token for each word,");
        let case = if regex.starts_with("(?i)") { ", with `#[ignore_case]`" } else { "" };
        return format!(
            "in the rules, write {what} `{literals}`{case}; a longer word then goes to your token for names"
        );
    }
    match rewrite::without_assertions(regex, bytes) {
        Some(better) if rewrite::assertions_are_idle(regex) && regex.starts_with('^') => format!(
            "if the anchors stand for the token's own ends, {}; if it must fill a line, put `\"\\n\"` around it in the rules",
            instead(&better)
        ),
        Some(better) if rewrite::assertions_are_idle(regex) => instead(&better),
        Some(plain) if hir.properties().look_set().contains_word() && regex.ends_with(r"\b") => {
            let plain = if plain.contains('|') { format!("(?:{plain})") } else { plain };
            let whole_word = raw_string(&format!(r"{plain}\w*"));
            format!("match the whole word with `{whole_word}`, and reject a wrong one with `?` in a conversion")
        }
        _ if hir.properties().look_set().contains_word() => {
            "match whole words, and tell them apart in the rules".into()
        }
        _ => "where the start or end of a line matters, make `\"\\n\"` a token and put it in the rules; \
              the end of input needs no token"
            .to_owned(),
    }
}

fn instead(better: &str) -> String {
    format!("write `{}`", raw_string(better))
}

fn malformed(pattern: &Pattern, error: &Error, bytes: bool) -> Diagnostic {
    use regex_syntax::hir::ErrorKind::{InvalidUtf8, UnicodeNotAllowed};
    let (cause, span, help) = match error {
        Error::Parse(error) => {
            let help = match error.kind() {
                ast::ErrorKind::UnsupportedLookAround => {
                    Some("look at what follows in a guard: `r\"…\" if |text, rest| { !rest.starts_with('=') }`")
                }
                ast::ErrorKind::UnsupportedBackreference => {
                    Some("match the opening, and let a scanner go on: `r\"…\" then find_end`")
                }
                _ => None,
            };
            (error.kind().to_string(), Some(error.span()), help)
        }
        Error::Translate(error) => {
            let help = match error.kind() {
                InvalidUtf8 => Some("to parse bytes that are not UTF-8, put `#[bytes]` on the grammar"),
                UnicodeNotAllowed if bytes => Some("under `#[bytes]`, put `(?u:…)` around what should match UTF-8"),
                _ => None,
            };
            (error.kind().to_string(), Some(error.span()), help)
        }
        _ => (error.to_string(), None, None),
    };
    let mut diagnostic = Diagnostic::error(pattern.place, format!("invalid pattern: {cause}"));
    if let Some(span) = span {
        const CONTEXT: usize = 40;
        let line = pattern.regex.lines().nth(span.start.line - 1).unwrap_or_default();
        let hidden = (span.start.column - 1).saturating_sub(CONTEXT);
        let shown: String = line.chars().skip(hidden).take(2 * CONTEXT).collect();
        let width = if span.is_one_line() { (span.end.column - span.start.column).clamp(1, CONTEXT) } else { 1 };
        let carets = " ".repeat(span.start.column - 1 - hidden) + &"^".repeat(width);
        diagnostic = diagnostic.with(Note::Drawing(format!("{shown}\n{carets}")));
    }
    help.into_iter().fold(diagnostic, Diagnostic::help)
}
