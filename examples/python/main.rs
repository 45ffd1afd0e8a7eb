//! Checks the syntax of Python 3.13 files: `cargo run --release --example python -- [--json | --tokens] FILE…`
//!
//! It exits with 0 if all of them parse. Otherwise it prints each error with its place, and exits with 1.
//! `--json` prints each file's tree on one line, and `--tokens` its tokens, those of the layout too.

mod encoding;
mod grammar;

use grammar::python;
use sentential::{ErrorKind, NodeKind};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(Clone, Copy, PartialEq)]
enum Output {
    Summary,
    Json,
    Tokens,
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) =
        std::env::args_os().skip(1).partition(|argument| argument.as_encoded_bytes().starts_with(b"--"));
    let output = match &flags[..] {
        _ if paths.is_empty() => return usage(),
        [] => Output::Summary,
        [flag] if flag == "--json" => Output::Json,
        [flag] if flag == "--tokens" => Output::Tokens,
        _ => return usage(),
    };
    let errors = paths.iter().filter_map(|path| check(&PathBuf::from(path), output).err());
    let failed = errors.inspect(|errors| eprintln!("{errors}\n")).count();
    if output == Output::Summary {
        let _ = writeln!(io::stdout(), "{} of {} files parse", paths.len() - failed, paths.len());
    }
    if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn usage() -> ExitCode {
    eprintln!("usage: python [--json | --tokens] FILE…");
    ExitCode::from(2)
}

fn check(path: &Path, output: Output) -> Result<(), String> {
    let name = path.display();
    let file = std::fs::read(path).map_err(|error| format!("{name}: {error}"))?;
    let source = encoding::decode(&file).map_err(|error| format!("{name}:{error}"))?;
    let module = python::module::parse(&source).map_err(|error| {
        // `parse` stops at the first syntax error. `tree` repairs each one, and so finds the rest.
        let errors = if error.kind() == ErrorKind::Action { vec![error] } else { python::module::tree(&source).1 };
        Vec::from_iter(errors.iter().map(|error| error.render(&name, &*source))).join("\n\n")
    })?;
    let mut out = BufWriter::new(io::stdout());
    let written = match output {
        Output::Summary => Ok(()),
        Output::Json => write_json(&mut out, &module, source.len()),
        Output::Tokens => write_tokens(&mut out, &source),
    };
    match written.and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("{name}: cannot print: {error}")),
        _ => Ok(()),
    }
}

/// serde recurses, and the tree of `1+1+…+1` is half as high as the source is long. A stack costs only what is used.
fn write_json(out: &mut (impl Write + Send), module: &python::Module, source_length: usize) -> io::Result<()> {
    const STACK_PER_BYTE: usize = if cfg!(debug_assertions) { 8192 } else { 256 };
    let thread = std::thread::Builder::new().stack_size((source_length + 4096).saturating_mul(STACK_PER_BYTE));
    std::thread::scope(|scope| {
        let write = || serde_json::to_writer(&mut *out, module).map_err(io::Error::from).and_then(|()| writeln!(out));
        thread.spawn_scoped(scope, write)?.join().expect("serialising does not panic")
    })
}

fn write_tokens(out: &mut impl Write, source: &str) -> io::Result<()> {
    let (tree, _) = python::module::tree(source);
    for token in tree.root().descendants().filter(|node| node.kind() == NodeKind::Token) {
        writeln!(out, "{} {} {}", token.span().start, token.span().end, token.name())?;
    }
    writeln!(out)
}
