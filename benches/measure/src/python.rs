//! Python's standard library to a tree, against Ruff's hand-written parser.

#[path = "../../../examples/python/grammar.rs"]
pub mod grammar;

use crate::arena::python::python as in_arena;
use crate::timing::{megabytes, timed};
use crate::{Result, files_in, read};
use grammar::python::module;
use ruff_python_parser::parse_module;
use sentential::Arena;
use std::path::PathBuf;
use std::process::Command;

const ROUNDS: usize = 15;

/// Gives the seconds that it took, if it found no error.
type Parser = fn(&str) -> Option<f64>;

fn without_freeing<T>(parse: impl FnOnce() -> T, is_valid: fn(&T) -> bool) -> Option<f64> {
    let (seconds, result) = timed(parse);
    is_valid(&result).then_some(seconds)
}

const RUFF: Parser = |source| without_freeing(|| parse_module(source), |tree| tree.is_ok());

const ROWS: [(&str, [Parser; 2]); 4] = [
    ("`parse`", [|source| without_freeing(|| module::parse(source), |tree| tree.is_ok()), RUFF]),
    ("`recover`", [|source| without_freeing(|| module::recover(source), |(_, errors)| errors.is_empty()), RUFF]),
    ("`tree`", [|source| without_freeing(|| module::tree(source), |(_, errors)| errors.is_empty()), RUFF]),
    (
        "`parse` with `#[arena]`, and freeing",
        [
            |source| without_freeing(|| in_arena::module::parse(source, &Arena::new()).is_ok(), |&is_ok| is_ok),
            |source| without_freeing(|| parse_module(source).is_ok(), |&is_ok| is_ok),
        ],
    ),
];

pub fn run() -> Result {
    let files = corpus()?;
    for (path, source) in &files {
        if format!("{:?}", module::parse(source)) != format!("{:?}", in_arena::module::parse(source, &Arena::new())) {
            return Err(format!("{}: the tree in the arena differs", path.display()).into());
        }
    }
    let size = megabytes(files.iter().map(|(_, source)| source.len()).sum());
    println!("{} files, {size:.1} MB\n", files.len());
    println!("| Function | Sentential, MB/s | `ruff_python_parser`, MB/s | Ratio |\n|---|--:|--:|--:|");
    for (name, parsers) in ROWS {
        let mut least = vec![[f64::MAX; 2]; files.len()];
        for _ in 0..ROUNDS {
            for (turn, parse) in parsers.iter().enumerate() {
                for ((path, source), least) in files.iter().zip(&mut least) {
                    // A fresh copy, so that both find the text in the cache.
                    let seconds = parse(&source.clone()).ok_or_else(|| format!("{} is rejected", path.display()))?;
                    least[turn] = least[turn].min(seconds);
                }
            }
        }
        let [ours, theirs] = [0, 1].map(|turn| size / least.iter().map(|least| least[turn]).sum::<f64>());
        println!("| {name} | {ours:.0} | {theirs:.0} | {:.2}× |", ours / theirs);
    }
    Ok(())
}

/// The folder of the standard library of the Python in `$SENTENTIAL_PYTHON/bin`, or else on the path.
fn library() -> Result<PathBuf> {
    let folder = std::env::var_os("SENTENTIAL_PYTHON").map(|prefix| PathBuf::from(prefix).join("bin"));
    let program = folder.unwrap_or_default().join("python3.13");
    let output = Command::new(&program).args(["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"]).output();
    match output {
        Ok(output) if output.status.success() => Ok(str::from_utf8(&output.stdout)?.trim_end().into()),
        _ => {
            Err(format!("cannot run {}; set SENTENTIAL_PYTHON to a folder that has it in bin/", program.display())
                .into())
        }
    }
}

/// The library's own tests are left out: not every installation has them, and some are wrong on purpose.
pub fn corpus() -> Result<Vec<(PathBuf, String)>> {
    let library = library()?;
    let left_out = [library.join("site-packages"), library.join("test")];
    let mut files = Vec::new();
    for path in files_in(library, &left_out)? {
        if path.extension().is_some_and(|extension| extension == "py") {
            let source = String::from_utf8(read(&path)?).map_err(|error| format!("{}: {error}", path.display()))?;
            files.push((path, source));
        }
    }
    if files.is_empty() { Err("the standard library has no source files".into()) } else { Ok(files) }
}
