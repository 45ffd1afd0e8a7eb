//! Measurements beside the race. Each subcommand prints a Markdown table.

mod backtrack;
mod c;
mod isolated;
mod lua;
mod python;
mod real;
mod scaling;
mod timing;

#[path = "../../../examples/json/value.rs"]
mod value;

use std::path::PathBuf;
use std::process::ExitCode;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "usage: measure real | lua | python | c | scaling [SHAPE] | backtrack";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let result = match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["real"] => real::run(),
        ["lua"] => lua::run(),
        ["python"] => python::run(),
        ["c"] => c::run(),
        ["scaling"] => scaling::run(""),
        ["scaling", shape] => scaling::run(shape),
        ["backtrack"] => backtrack::run(),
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

fn read(path: &std::path::Path) -> Result<Vec<u8>> {
    Ok(std::fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?)
}
