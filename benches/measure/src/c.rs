//! Preprocessed SQLite, Lua and zlib to a tree, against the `lang-c` crate. Freeing is off the clock for both.

#[path = "../../../examples/c/grammar.rs"]
pub mod grammar;

use crate::timing::{megabytes, timed};
use crate::{Result, read, real_inputs};
use lang_c::ast::ExternalDeclaration;
use lang_c::driver::{Config, parse_preprocessed};

const ROUNDS: usize = 7;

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

// `lang-c` reads neither of these. Both parsers get the text without the first, and no file that has the second.
const FALLTHROUGH: &str = "__attribute__((fallthrough))";
const COMPUTED_GOTO: &str = "goto *";

pub fn run() -> Result {
    println!("| Input | Files | MB | Definitions | Sentential, MB/s | `lang-c`, MB/s | Ratio |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let mut all = Vec::new();
    for package in ["sqlite3", "lua5.4", "zlib"] {
        let first = all.len();
        for entry in real_inputs(&format!("c/{package}"))?.read_dir()? {
            let path = entry?.path();
            let source = String::from_utf8(read(&path)?)?.replace(FALLTHROUGH, "");
            if !source.contains(COMPUTED_GOTO) {
                all.push(race(&source).map_err(|error| format!("{}: {error}", path.display()))?);
            }
        }
        print_row(package, &all[first..]);
    }
    print_row("all", &all);
    Ok(())
}

struct File {
    bytes: usize,
    definitions: usize,
    /// The least time of each parser.
    seconds: [f64; 2],
}

fn print_row(name: &str, files: &[File]) {
    let size = megabytes(files.iter().map(|file| file.bytes).sum());
    let definitions: usize = files.iter().map(|file| file.definitions).sum();
    let [ours, theirs] = [0, 1].map(|turn| size / files.iter().map(|file| file.seconds[turn]).sum::<f64>());
    let (count, ratio) = (files.len(), ours / theirs);
    println!("| {name} | {count} | {size:.1} | {definitions} | {ours:.0} | {theirs:.1} | {ratio:.1}× |");
}

fn race(source: &str) -> Result<File> {
    let (mut least, mut counts) = ([f64::MAX; 2], [0; 2]);
    // One parser's rounds are in a row, or `malloc` would tidy up the other's freed tree on its time.
    for (turn, parse) in PARSERS.iter().enumerate() {
        for _ in 0..ROUNDS {
            // A fresh copy, so that both find the text in the cache.
            let (seconds, count) = parse(source.to_owned())?;
            (least[turn], counts[turn]) = (least[turn].min(seconds), count);
        }
    }
    let [ours, theirs] = counts;
    if ours != theirs {
        return Err(format!("{ours} definitions, but {theirs} for lang-c").into());
    }
    Ok(File { bytes: source.len(), definitions: ours, seconds: least })
}
