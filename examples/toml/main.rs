//! Parses the TOML files named, or else a bundled sample, and prints their values: `cargo run --example toml -- FILE…`

#[path = "../support/files.rs"]
mod files;
mod grammar;

use std::process::ExitCode;

fn main() -> ExitCode {
    files::run(("sample.toml", include_str!("sample.toml")), |name, text| match grammar::parse(text) {
        Ok(table) => Ok(table.to_string().trim_end().to_owned()),
        Err(error) => Err(error.render(name, text)),
    })
}
