//! Tokens that a skip would swallow, as `\s+` does a newline that has a space beside it.

use super::alphabet::decode;
use super::dfa::{DEAD, START, State};
use super::example::{Paths, quoted};
use super::{EntryId, Lexer, rewrite};
use crate::diagnostic::Diagnostic;
use crate::notation::Mode;
use std::collections::BTreeMap;

/// An error for each token and skip where the skip's longer match can take the token's text.
pub fn check(lexer: &Lexer) -> Vec<Diagnostic> {
    let paths = Paths::from(lexer, START);
    // For each token and skip, the states whose texts are whole matches of both.
    let mut overlaps = BTreeMap::<(EntryId, EntryId), Vec<State>>::new();
    for &state in &paths.order {
        let ranking = lexer.ranking(state);
        for &skip in
            ranking.iter().filter(|&&id| lexer.entries[id].token.is_none() && lexer.entries[id].guard.is_none())
        {
            for &token in lexer.contenders(ranking) {
                if lexer.entries[token].token.is_some() && lexer.entries[token].mode != Mode::Verbatim {
                    overlaps.entry((token, skip)).or_default().push(state);
                }
            }
        }
    }
    let report = |((token, skip), states): ((EntryId, EntryId), Vec<State>)| {
        let text = paths.text(lexer, states[0]);
        let swallowed = longer_skip(lexer, skip, &states, &text)?;
        Some(diagnose(lexer, token, skip, &text, &swallowed))
    };
    overlaps.into_iter().filter_map(report).collect::<Vec<_>>()
}

/// A text that goes to `skip` although it has the token's `text` in it.
fn longer_skip(lexer: &Lexer, skip: EntryId, states: &[State], text: &[u8]) -> Option<Vec<u8>> {
    let is_skipped = |state: State| {
        let ranking = lexer.ranking(state);
        let is_token = |&id: &EntryId| lexer.entries[id].token.is_some() && lexer.entries[id].mode != Mode::Verbatim;
        ranking.contains(&skip) && !lexer.contenders(ranking).iter().any(is_token)
    };
    let after_blank = [b" ", b"\t"].into_iter().find_map(|blank| {
        let longer = [blank, text].concat();
        (is_skipped(lexer.run(START, blank)) && is_skipped(lexer.run(START, &longer))).then_some(longer)
    });
    after_blank.or_else(|| {
        // A token that keeps some texts whatever follows, as `///…` does from `//…`, is a deliberate exception.
        let distances = lexer.dfa.distances(is_skipped);
        if states.iter().any(|&state| state == DEAD || distances[state].is_none()) {
            return None;
        }
        let onward = Paths::from(lexer, states[0]);
        let end = onward.order.iter().copied().find(|&state| is_skipped(state))?;
        Some([text, &onward.text(lexer, end)].concat())
    })
}

fn diagnose(lexer: &Lexer, token: EntryId, skip: EntryId, text: &[u8], swallowed: &[u8]) -> Diagnostic {
    let (token, skip) = (&lexer.entries[token], &lexer.entries[skip]);
    let bytes = lexer.alphabet.bytes;
    let help = match decode(text, bytes).first().copied().and_then(char::from_u32) {
        Some('\n' | '\r') => "leave line ends out of the skip, as in `skip r\"[ \\t]+\";`".to_owned(),
        Some(c) if c.is_whitespace() => {
            let c = rewrite::escaped(c, true, bytes);
            format!("leave {} out of the skip, as in `skip r\"[\\s--[{c}]]+\";`", quoted(text))
        }
        _ => format!(
            "narrow the skip so that it does not match {}, or let the token match the longer text too",
            quoted(text)
        ),
    };
    Diagnostic::error(skip.place, format!("this skip would swallow the token `{}`", token.name))
        .note(format!(
            "it matches {} too, and the longest match wins: all of {} would be skipped",
            quoted(text),
            quoted(swallowed)
        ))
        .help(help)
        .related(token.place, format!("`{}` would be skipped", token.name))
}
