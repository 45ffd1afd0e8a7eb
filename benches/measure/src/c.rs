//! Preprocessed SQLite, Lua and zlib to a tree, against the `lang-c` crate. Freeing is off the clock for both.

#[path = "../../../examples/c/grammar.rs"]
mod grammar;

use crate::timing::{megabytes, timed};
use crate::{Result, read, real_inputs};
use lang_c::ast::ExternalDeclaration;
use lang_c::driver::{Config, parse_preprocessed};

const ROUNDS: usize = 9;

/// Gives the seconds that it took and the number of function definitions, or its error.
type Parser = fn(String) -> Result<(f64, usize)>;

const PARSERS: [Parser; 2] = [
    |source| {
        let (seconds, unit) = timed(|| grammar::c::unit::parse(&source));
        let unit = unit.map_err(|error| format!("Sentential: {error}"))?;
        Ok((seconds, unit.iter().filter(|it| matches!(it, grammar::c::External::Function(_))).count()))
    },
    |source| {
        let config = Config::with_gcc();
        let (seconds, parse) = timed(|| parse_preprocessed(&config, source));
        let unit = parse.map_err(|error| format!("lang-c: {error}"))?.unit.0;
        Ok((seconds, unit.iter().filter(|it| matches!(it.node, ExternalDeclaration::FunctionDefinition(_))).count()))
    },
];

pub fn run() -> Result {
    println!("| Input | Files | MB | Definitions | Sentential, MB/s | `lang-c`, MB/s | Ratio |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for package in ["sqlite3", "lua5.4", "zlib"] {
        let (mut files, mut bytes, mut definitions, mut seconds) = (0, 0, 0, [0.0; 2]);
        for entry in real_inputs(&format!("c/{package}"))?.read_dir()? {
            let path = entry?.path();
            let source = String::from_utf8(read(&path)?)?;
            let (least, count) = race(&source).map_err(|error| format!("{}: {error}", path.display()))?;
            (files, bytes, definitions) = (files + 1, bytes + source.len(), definitions + count);
            seconds = [seconds[0] + least[0], seconds[1] + least[1]];
        }
        let size = megabytes(bytes);
        let [ours, theirs] = seconds.map(|seconds| size / seconds);
        println!(
            "| {package} | {files} | {size:.1} | {definitions} | {ours:.0} | {theirs:.1} | {:.1}× |",
            ours / theirs
        );
    }
    Ok(())
}

/// The least time of each parser, and the number of definitions, on which they must agree.
fn race(source: &str) -> Result<([f64; 2], usize)> {
    let (mut least, mut counts) = ([f64::MAX; 2], [0; 2]);
    for _ in 0..ROUNDS {
        for (turn, parse) in PARSERS.iter().enumerate() {
            // A fresh copy, so that both find the text in the cache.
            let (seconds, count) = parse(source.to_owned())?;
            (least[turn], counts[turn]) = (least[turn].min(seconds), count);
        }
    }
    let [ours, theirs] = counts;
    if ours == theirs { Ok((least, ours)) } else { Err(format!("{ours} definitions, but {theirs} for lang-c").into()) }
}
