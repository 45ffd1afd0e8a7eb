//! The command, run as its users run it.

mod as_typed;
mod calls;
mod classroom;
mod expand;
mod files;
mod imports;
mod interface;
mod readings;
mod real;
mod report;
mod rust;
mod yacc;

use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

#[derive(Debug, PartialEq)]
struct Output {
    status: i32,
    out: String,
    err: String,
}

impl Output {
    /// Asserts the exit status, and that each of `parts` was printed.
    #[track_caller]
    fn has(self, status: i32, parts: &[&str]) -> Self {
        let printed = format!("{}{}", self.out, self.err);
        assert_eq!(self.status, status, "{printed}");
        for part in parts {
            assert!(printed.contains(part), "no {part:?} in\n{printed}");
        }
        self
    }
}

/// `words` is split at spaces; `last` is passed whole, after it.
fn command(words: &str, file: &Path, last: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sentential"));
    let (name, flags) = words.split_once(' ').unwrap_or((words, ""));
    command.arg(name).arg(file).args(flags.split_whitespace()).args(last).env_remove("CLICOLOR_FORCE");
    command
}

fn finish(command: &mut Command) -> Output {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Output {
        status: output.status.code().expect("no signal ends it"),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

fn run(words: &str, file: &Path, last: &[&str]) -> Output {
    finish(&mut command(words, file, last))
}

fn textbook(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../core/tests/textbook/{name}.bnf"))
}

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Folder(TempDir::new().unwrap())
    }

    fn file(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        std::fs::write(&path, content).unwrap();
        path
    }
}

/// Asserts that `generate` covers every production, and that `parse` accepts each sentence.
#[track_caller]
fn generates_what_parses(file: &Path, flags: &str, parse_flags: &str) -> Vec<String> {
    let generated = run(&format!("generate {flags}"), file, &[]).has(0, &[]);
    assert_eq!(generated.err, "", "{}", file.display());
    let parse = |sentence: &str| {
        run(&format!("parse {flags} {parse_flags} --input"), file, &[sentence]).has(0, &["accepted"]).out
    };
    generated.out.lines().map(parse).collect()
}
