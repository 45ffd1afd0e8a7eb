//! The frame around the sections.

use super::store::Store;
use maud::{DOCTYPE, Markup, PreEscaped, html};

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";
const STYLE: &str = concat!(include_str!("assets/page.css"), include_str!("assets/drawings.css"));
const SCRIPT: &str =
    concat!(include_str!("assets/page.js"), include_str!("assets/states.js"), include_str!("assets/trace.js"));

pub struct Section {
    id: &'static str,
    title: &'static str,
    body: Markup,
}

impl Section {
    pub fn new(id: &'static str, title: &'static str, body: Markup) -> Self {
        Section { id, title, body }
    }
}

/// The whole document, with its style, its script and the packed `store` inside.
pub fn page(name: &str, sections: &[Section], store: Store) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="generator" content={ "sentential " (env!("CARGO_PKG_VERSION")) };
                link rel="icon" href="data:,";
                title { (name) " · grammar report" }
                style { (PreEscaped(STYLE)) }
            }
            body {
                nav {
                    strong { (name) }
                    @for section in sections { a href={ "#" (section.id) } { (section.title) } }
                    button #theme type="button" title="Light or dark" aria-label="Light or dark" { "◐" }
                }
                svg.definitions aria-hidden="true" {
                    marker #arrow viewBox="0 0 10 10" refX="9" refY="5" markerWidth="9" markerHeight="9"
                        markerUnits="userSpaceOnUse" orient="auto" { path d="M0 1L10 5L0 9z" {} }
                }
                main {
                    noscript { p.muted { "Stepping through a trace, and choosing a rule or a state, need JavaScript." } }
                    @for (index, section) in sections.iter().enumerate() {
                        section id=(section.id) {
                            @if index == 0 { h1 { (name) } } @else { h2 { (section.title) } }
                            (section.body)
                        }
                    }
                }
                script #store type="application/octet-stream" { (store.packed()) }
                script type="module" { (PreEscaped(SCRIPT)) }
            }
        }
    }
}
