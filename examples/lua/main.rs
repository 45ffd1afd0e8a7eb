//! Checks the syntax of Lua 5.4 files: `cargo run --example lua -- [--print] FILE…`
//!
//! It exits with 0 if all of them parse. Otherwise it prints each error with its place, and exits with 1.
//! `--print` also prints the tree of each file that parses.

mod grammar;

use grammar::lua;
use sentential::ErrorKind;
use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = std::env::args_os().skip(1).partition(|argument| argument == "--print");
    if paths.is_empty() {
        eprintln!("usage: lua [--print] FILE…");
        return ExitCode::from(2);
    }
    let failed = paths.iter().filter(|path| !check(Path::new(path), !flags.is_empty())).count();
    println!("{} of {} files parse", paths.len() - failed, paths.len());
    if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn check(path: &Path, prints_tree: bool) -> bool {
    let file = match std::fs::read(path) {
        Ok(file) => file,
        Err(error) => {
            eprintln!("{}: {error}", path.display());
            return false;
        }
    };
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = file[..] {
        eprintln!("{} is UTF-16, which Lua does not read; save it as UTF-8", path.display());
        return false;
    }
    let code = grammar::code(&file);
    let errors = match lua::block::parse(code) {
        Ok(block) if prints_tree => {
            println!("{block:#?}");
            return true;
        }
        Ok(_) => return true,
        Err(error) if error.kind() == ErrorKind::Action => vec![error],
        // `parse` stops at the first syntax error. `tree` repairs each one, and so finds the rest.
        Err(_) => lua::block::tree(code).1,
    };
    for error in errors {
        eprintln!("{}\n", error.render(path.display(), code));
    }
    false
}
