//! Checks the syntax of preprocessed C17, as `gcc -E` writes it: `cargo run --release --example c -- [--print] FILE…`
//!
//! It exits with 0 if all files parse. Otherwise it prints each error with its place, and exits with 1.
//! `--print` also prints the tree of each file that parses.

mod grammar;

use grammar::c;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = std::env::args_os().skip(1).partition(|argument| argument == "--print");
    if paths.is_empty() {
        eprintln!("usage: c [--print] FILE…");
        return ExitCode::from(2);
    }
    let errors = paths.iter().filter_map(|path| check(Path::new(path), !flags.is_empty()).err());
    let failed = errors.inspect(|errors| eprintln!("{errors}\n")).count();
    let _ = writeln!(io::stdout(), "{} of {} files parse", paths.len() - failed, paths.len());
    if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn check(path: &Path, prints_tree: bool) -> Result<(), String> {
    let name = path.display();
    let file = std::fs::read(path).map_err(|error| format!("{name}: {error}"))?;
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 1..0x80, 0, ..] | [1..0x80, 0, _, 0, ..] = file[..] {
        return Err(format!("{name} is UTF-16; save it as UTF-8"));
    }
    // Bytes that are not UTF-8 may be in strings and comments, where they do not matter to the syntax.
    let source = String::from_utf8_lossy(&file);
    let unit = c::unit::parse(&source).map_err(|_| {
        // `parse` stops at the first error. `recover` goes on, and so finds the rest.
        let (_, errors) = c::unit::recover(&source);
        Vec::from_iter(errors.iter().map(|error| error.render(&name, &*source))).join("\n\n")
    })?;
    if prints_tree {
        let _ = writeln!(io::stdout(), "{unit:#?}");
    }
    Ok(())
}
