//! The head of the page: the size of the grammar, its classes, and what `check` says besides conflicts.

use super::text;
use crate::load::Loaded;
use crate::model::classes::{CLASSICAL, Verdict};
use crate::model::tables::Tables;
use crate::model::words;
use crate::{Result, narrate};
use maud::{Markup, html};
use sentential_core::algorithm::Algorithm;
use sentential_core::diagnostic::Diagnostic;
use sentential_core::ids::TokenId;

/// More messages than this start folded.
const MAX_MESSAGES_OPEN: usize = 3;

pub struct Class {
    name: &'static str,
    verdict: Verdict,
}

/// The classical classes, and those of `built`.
pub fn classes(loaded: &Loaded, built: &[Tables]) -> Result<Vec<Class>> {
    let algorithms = CLASSICAL.into_iter().chain([Algorithm::OperatorPrecedence, built[0].algorithm]);
    let mut classes: Vec<Class> = Vec::new();
    for algorithm in algorithms {
        let name = words::class(algorithm);
        let verdict = match built.iter().find(|tables| words::class(tables.algorithm) == name) {
            _ if classes.iter().any(|class| class.name == name) => continue,
            Some(tables) => Verdict::of(tables, 1),
            None => Verdict::of(&narrate::tables(loaded, algorithm, false)?, 1),
        };
        classes.push(Class { name, verdict });
    }
    Ok(classes)
}

pub fn section(loaded: &Loaded, own: &Tables, classes: &[Class], messages: &[Diagnostic]) -> Markup {
    let (grammar, origin) = (&own.grammar, &loaded.origin);
    let tokens = grammar.used_tokens().filter(|&token| token != TokenId::END && token != TokenId::ERROR).count();
    let alternatives = loaded.surface.rules.iter().map(|rule| rule.alternatives.len()).sum();
    let file = std::path::Path::new(&origin.source.name).file_name().unwrap_or_default().to_string_lossy();
    html! {
        p.muted {
            code { (file) } " · " (words::count(loaded.surface.rules.len(), "rule"))
            " · " (words::count(alternatives, "alternative")) " · " (words::count(tokens, "token"))
            " · algorithm " code { (own.algorithm) }
            @if own.has_conflicts() { " · " a.conflict href="#conflicts" { "see its conflicts" } }
        }
        ul.classes {
            @for Class { name, verdict } in classes {
                li class=(verdict.answer()) aria-current=[(*name == words::class(own.algorithm)).then_some("true")]
                    title=[verdict.reasons.first()] {
                    strong { (name) } span.answer { (verdict.answer()) } small { (verdict.summary) }
                }
            }
        }
        @if !messages.is_empty() {
            details open[messages.len() <= MAX_MESSAGES_OPEN] {
                summary { (words::count(messages.len(), "message")) " about the grammar" }
                @for message in messages {
                    article.message.error[message.is_error()] {
                        (text::message(&origin.source, message, &|place| origin.range(place)))
                    }
                }
            }
        }
    }
}
