//! Python's standard library to a tree, against Ruff's hand-written parser. Freeing is off the clock for both.

#[path = "../../../examples/python/grammar.rs"]
pub mod grammar;

use crate::timing::{megabytes, timed};
use crate::{Result, files_in, read};
use std::path::PathBuf;
use std::process::Command;

const ROUNDS: usize = 15;

/// Gives the seconds that it took, or its error.
type Parser = fn(&str) -> std::result::Result<f64, String>;

const PARSERS: [Parser; 2] = [
    |source| {
        let (seconds, tree) = timed(|| grammar::python::module::parse(source));
        tree.map(|_| seconds).map_err(|error| format!("Sentential: {error}"))
    },
    |source| {
        let (seconds, tree) = timed(|| ruff_python_parser::parse_module(source));
        tree.map(|_| seconds).map_err(|error| format!("Ruff: {error}"))
    },
];

pub fn run() -> Result {
    let files = corpus()?;
    let mut least = vec![[f64::MAX; 2]; files.len()];
    for _ in 0..ROUNDS {
        for (turn, parse) in PARSERS.iter().enumerate() {
            for ((path, source), least) in files.iter().zip(&mut least) {
                // A fresh copy, so that both find the text in the cache.
                let seconds = parse(&source.clone()).map_err(|error| format!("{}: {error}", path.display()))?;
                least[turn] = least[turn].min(seconds);
            }
        }
    }
    let size = megabytes(files.iter().map(|(_, source)| source.len()).sum());
    let [ours, theirs] = [0, 1].map(|turn| size / least.iter().map(|least| least[turn]).sum::<f64>());
    println!("| Peer | Files | MB | Sentential, MB/s | Peer, MB/s | Ratio |\n|---|--:|--:|--:|--:|--:|");
    println!(
        "| `ruff_python_parser` | {} | {size:.1} | {ours:.0} | {theirs:.0} | {:.2}× |",
        files.len(),
        ours / theirs
    );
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
