//! The head of the page: the size of the grammar, its classes, and what `check` says besides conflicts.

use super::conflicts::Explained;
use super::text;
use crate::load::Loaded;
use crate::model::classes::{Verdict, multiplied_out};
use crate::model::words;
use maud::{Markup, html};
use sentential_core::algorithm::Algorithm;
use sentential_core::diagnostic::Diagnostic;
use sentential_core::ids::TokenId;

/// More messages than this start folded.
const MAX_MESSAGES_OPEN: usize = 3;

/// The first of `all` is of the algorithm that was asked for.
pub fn section(loaded: &Loaded, all: &[Explained], messages: &[Diagnostic]) -> Markup {
    let own = all[0].tables;
    let mut classes = Vec::from_iter(all);
    // `auto` stands after the classical methods.
    classes.sort_by_key(|each| match each.tables.algorithm {
        Algorithm::Auto => Algorithm::MinimalLr1,
        other => other,
    });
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
            @for class in classes {
                @let (tables, verdict) = (class.tables, Verdict::of(class.tables, 1));
                li class=(verdict.answer()) aria-current=[(tables.algorithm == own.algorithm).then_some("true")] {
                    @match tables.algorithm {
                        Algorithm::Backtrack => strong { (words::class(tables.algorithm)) },
                        _ => a href={ "#" (class.prefix()) "-table" } { strong { (words::class(tables.algorithm)) } },
                    }
                    span.answer { (verdict.answer()) }
                    div {
                        (verdict.summary)
                        @if let Some(reason) = verdict.reasons.first() {
                            small { (if verdict.more > 0 { "For one, " } else { "" }) code { (reason) } }
                        } @else if tables.has_forks() {
                            small { "Because it follows every reading of such a cell, until one is left" }
                        } @else if let Some(reason) = multiplied_out(tables) {
                            small { "Because " (text::prose(&reason)) }
                        }
                    }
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
