//! Generated scanners against the table form and the reference, on random sets of tokens.

use crate::reference::{Reference, Spec};
use crate::rng::Rng;
use crate::{random_spec, scanners};
use sentential::ParseError;
use std::fmt::Write;
use std::ops::Range;

pub type Tokens = Vec<(usize, Range<usize>)>;
/// `parse`, or with `true` the table form's `recover`.
pub type Parse = fn(&str, bool, &mut Tokens) -> Result<(), ParseError>;

const COUNT: usize = 36;

/// Each with the algorithm whose way of reading tokens it tests. They are checked in, so no seed changes them.
fn specs() -> impl Iterator<Item = (Spec, &'static str)> {
    let mut rng = Rng::fixed(4);
    (0..COUNT).map(move |index| (random_spec(&mut rng, index % 3 == 2).0, if index % 3 == 0 { "ll1" } else { "lalr1" }))
}

#[test]
fn the_checked_in_grammars_are_fresh() {
    let mut source =
        "//! Written by `generated.rs`: run its tests with `SENTENTIAL_BLESS=1` to update this file.\n".to_owned();
    let mut functions = String::new();
    for (index, (spec, algorithm)) in specs().enumerate() {
        let header = format!("#[algorithm({algorithm})] mod g{index}(out: &mut crate::generated::Tokens);");
        let body = spec.to_rust(&header, |token| format!("=> {{ out.push(({token}, span!().range())) }}"));
        writeln!(source, "\nsentential::grammar! {{\n    {body}\n}}").unwrap();
        let input = if spec.bytes { "text.as_bytes()" } else { "text" };
        let by_table = format!("g{index}::all::recover({input}, out).1.pop().map_or(Ok(()), Err)");
        writeln!(
            functions,
            "    |text, by_table, out| if by_table {{ {by_table} }} else {{ g{index}::all::parse({input}, out) }},"
        )
        .unwrap();
    }
    writeln!(source, "\npub const ALL: [crate::generated::Parse; {COUNT}] = [\n{functions}];").unwrap();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/lexing/scanners.rs");
    if std::env::var_os("SENTENTIAL_BLESS").is_some() {
        std::fs::write(path, &source).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap().lines().eq(source.lines()), "{path} is stale");
}

#[test]
fn code_and_tables_agree_with_the_reference() {
    let (mut rng, mut compared) = (Rng::new(5), 0);
    for ((spec, _), parse) in specs().zip(scanners::ALL) {
        let reference = Reference::new(&spec);
        for _ in 0..400 {
            let whole = spec.random_text(&mut rng);
            // The good part alone, since which actions run before an error is unspecified.
            for text in [&whole, &whole[..reference.tokens(&whole).1.unwrap_or(0)]] {
                let (tokens, error) = reference.tokens(text);
                compared += if error.is_none() { tokens.len() } else { 0 };
                let expected = error.map_or(Ok(tokens), Err);
                for by_table in [false, true] {
                    let mut out = Vec::new();
                    let found = parse(text, by_table, &mut out).map(|()| out).map_err(|error| error.span().start);
                    assert_eq!(found, expected, "{text:?} in\n{}", spec.to_rust("", |_| String::new()));
                }
            }
        }
    }
    assert!(compared > 20_000, "only {compared} tokens were compared");
}
