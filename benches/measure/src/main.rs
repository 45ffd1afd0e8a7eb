//! Measurements beside the race. Each subcommand prints a Markdown table.

mod arena;
mod backtrack;
mod c;
mod functions;
mod isolated;
mod lua;
mod python;
mod real;
mod scaling;
mod streams;
mod timing;
mod toml;

#[path = "../../../examples/json/value.rs"]
mod value;

use std::path::PathBuf;
use std::process::ExitCode;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "usage: measure real | lua | python | c | toml | functions [EXAMPLE] | scaling [SHAPE] | backtrack | streams speed|growth";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let result = match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["real"] => real::run(),
        ["lua"] => lua::run(),
        ["python"] => python::run(),
        ["c"] => c::run(),
        ["toml"] => toml::run(),
        ["functions"] => functions::run(""),
        ["functions", example] => functions::run(example),
        [functions::CHILD, example, _] => functions::child(example),
        ["scaling"] => scaling::run(""),
        ["scaling", shape] => scaling::run(shape),
        ["backtrack"] => backtrack::run(),
        ["streams", part] => streams::run(part),
        [streams::CHILD, shape, size] => streams::child(shape, size),
        [scaling::CHILD, shape, function, size] => scaling::child(shape, function, size),
        [backtrack::CHILD, language, size] => backtrack::child(language, size),
        _ => Err(USAGE.into()),
    };
    result.map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn real_inputs(folder: &str) -> Result<PathBuf> {
    let root =
        std::env::var_os("SENTENTIAL_REAL_INPUTS").ok_or("set SENTENTIAL_REAL_INPUTS to the folder of inputs")?;
    let path = PathBuf::from(root).join(folder);
    if path.is_dir() { Ok(path) } else { Err(format!("{} is not a folder", path.display()).into()) }
}

/// All files at any depth, in order, but for those in the folders `left_out`.
fn files_in(folder: PathBuf, left_out: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let (mut paths, mut files) = (vec![folder], Vec::new());
    while let Some(path) = paths.pop() {
        if !path.is_dir() {
            files.push(path);
        } else if !left_out.contains(&path) {
            for entry in path.read_dir()? {
                paths.push(entry?.path());
            }
        }
    }
    files.sort();
    Ok(files)
}

fn read(path: &std::path::Path) -> Result<Vec<u8>> {
    Ok(std::fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?)
}
