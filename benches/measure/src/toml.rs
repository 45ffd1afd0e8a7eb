//! The manifests and lock files of the crates that Cargo has downloaded, to values, against the `toml` crate.
//! Freeing is off the clock for both.

#[path = "../../../examples/toml/grammar.rs"]
#[allow(unused_imports)]
pub mod grammar;

use crate::timing::{megabytes, timed};
use crate::{Result, read};
use std::path::PathBuf;

const ROUNDS: usize = 25;

/// Gives the seconds that it took, or its error.
type Parser = fn(&str) -> Result<f64>;

const PARSERS: [Parser; 2] = [
    |text| {
        let (seconds, table) = timed(|| grammar::parse(text));
        Ok(table.map(|_| seconds).map_err(|error| format!("Sentential: {error}"))?)
    },
    |text| {
        let (seconds, table) = timed(|| toml::de::DeTable::parse(text));
        Ok(table.map(|_| seconds).map_err(|error| format!("toml: {error}"))?)
    },
];

pub fn run() -> Result {
    let files = corpus()?;
    let mut seconds = [0.0; 2];
    for file in &files {
        for (sum, parse) in seconds.iter_mut().zip(PARSERS) {
            *sum += (0..ROUNDS).try_fold(f64::MAX, |least, _| parse(file).map(|seconds| least.min(seconds)))?;
        }
    }
    let size = megabytes(files.iter().map(String::len).sum());
    let ([ours, theirs], count) = (seconds.map(|seconds| size / seconds), files.len());
    println!("| Peer | Files | MB | Sentential, MB/s | Peer, MB/s | Ratio |\n|---|--:|--:|--:|--:|--:|");
    println!("| `toml`, `DeTable::parse` | {count} | {size:.1} | {ours:.0} | {theirs:.0} | {:.2}× |", ours / theirs);
    Ok(())
}

pub fn corpus() -> Result<Vec<String>> {
    let home = std::env::var_os("CARGO_HOME").map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(".cargo")));
    let mut files = Vec::new();
    for registry in home.ok_or("set CARGO_HOME")?.join("registry/src").read_dir()? {
        for package in registry?.path().read_dir()? {
            let folder = package?.path();
            for path in ["Cargo.toml", "Cargo.lock"].map(|name| folder.join(name)).iter().filter(|path| path.is_file())
            {
                files.push(String::from_utf8(read(path)?)?);
            }
        }
    }
    if files.is_empty() { Err("Cargo has downloaded no crates".into()) } else { Ok(files) }
}
