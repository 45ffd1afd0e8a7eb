//! The documentation of a generated module.

use proc_macro2::TokenStream;
use sentential_core::analysis::Sets;
use sentential_core::check::Checked;
use sentential_core::compile::CompiledParser;
use sentential_core::explain;
use sentential_core::grammar::Grammar;
use sentential_core::ids::RuleId;
use sentential_core::notation::rust::NO_ENTRY;
use sentential_core::notation::{Matcher, Notation, Surface, print};
use sentential_core::set::TokenSet;
use std::collections::HashSet;

/// Past this many rules, FIRST and FOLLOW would be too long to read.
const MAX_RULES_WITH_SETS: usize = 60;

/// `#[doc]` attributes with the kind of parser, the grammar and its sets.
pub fn module(surface: &Surface, checked: &Checked, parser: &CompiledParser) -> TokenStream {
    let mut text = format!("\nThe parser is {} (algorithm `{}`).\n\n# Grammar\n\n", parser.summary, checked.algorithm);
    text += &block(&grammar(surface));
    let lookaheads = explain::lookaheads(checked).into_iter().map(|choice| choice.text + "\n").collect::<String>();
    if !lookaheads.is_empty() {
        text += &format!("\n# Where the parser looks further ahead\n\n{}", block(&lookaheads));
    }
    if surface.rules.len() <= MAX_RULES_WITH_SETS {
        text += &format!("\n# FIRST and FOLLOW\n\n{}", block(&sets(checked)));
    }
    code!(#[doc = ""] #[doc = #text])
}

/// The fence is longer than any run of backticks in the text.
pub fn block(text: &str) -> String {
    let fence = "`".repeat(3 + text.split(|c| c != '`').map(str::len).max().unwrap_or(0));
    format!("{fence}text\n{text}{fence}\n")
}

fn grammar(surface: &Surface) -> String {
    let comments = |docs: &[String]| docs.iter().map(|line| format!("///{line}\n")).collect::<String>();
    let mut text = String::new();
    for skip in &surface.skips {
        text += &format!("{} {};\n", print::skip_keyword(skip), print::matcher(&skip.matcher));
    }
    for token in surface.tokens.iter().filter(|token| !matches!(token.matcher, Matcher::Layout(_))) {
        text += &format!(
            "{}token {} = {};\n",
            comments(&token.attributes.docs),
            token.name.written(),
            print::matcher(&token.matcher)
        );
    }
    text.extend(print::layout(surface, &|attributes| comments(&attributes.docs)).into_iter().map(|line| line + "\n"));
    for level in &surface.levels {
        text += &format!("{}\n", print::level(level, Notation::Rust));
    }
    let mut places = HashSet::new();
    // A rule that an importer has changed is followed by its original.
    for rule in surface.rules.iter().filter(|rule| places.insert(rule.name.place) && rule.name.text != NO_ENTRY) {
        text += &format!("\n{}{}\n", comments(&rule.attributes.docs), print::shape(rule, Notation::Rust).trim_end());
    }
    text.trim_start().to_owned()
}

fn names(grammar: &Grammar, set: &TokenSet) -> String {
    set.iter().map(|token| grammar.tokens[token].name.as_str()).collect::<Vec<_>>().join(", ")
}

/// The members of FIRST(`rule`), with ε if it is nullable.
pub fn first(grammar: &Grammar, sets: &Sets, rule: RuleId) -> String {
    let empty = match (sets.nullable.contains(rule), sets.first[rule].is_empty()) {
        (false, _) => "",
        (true, true) => "ε",
        (true, false) => ", ε",
    };
    names(grammar, &sets.first[rule]) + empty
}

fn sets(Checked { grammar, sets, .. }: &Checked) -> String {
    let mut text = String::new();
    for (id, rule) in grammar.rules.enumerate().filter(|(_, rule)| !rule.is_helper()) {
        let (first, follow) = (first(grammar, sets, id), names(grammar, &sets.follow[id]));
        text += &format!("{}\n    FIRST   {first}\n    FOLLOW  {follow}\n", rule.name);
    }
    text
}
