//! Parses the JSON files named, or else a bundled sample, and prints a summary of each.

#[path = "../support/files.rs"]
mod files;
mod grammar;
mod value;

use std::process::ExitCode;
use value::Json;

#[derive(Default)]
struct Summary {
    objects: usize,
    arrays: usize,
    strings: usize,
    numbers: usize,
    booleans: usize,
    nulls: usize,
    depth: usize,
}

impl Summary {
    fn add(&mut self, value: &Json, depth: usize) {
        self.depth = self.depth.max(depth);
        match value {
            Json::Null => self.nulls += 1,
            Json::Bool(_) => self.booleans += 1,
            Json::Number(_) => self.numbers += 1,
            Json::String(_) => self.strings += 1,
            Json::Array(items) => {
                self.arrays += 1;
                items.iter().for_each(|item| self.add(item, depth + 1));
            }
            Json::Object(members) => {
                self.objects += 1;
                members.iter().for_each(|(_, value)| self.add(value, depth + 1));
            }
        }
    }
}

fn summarize(name: &str, text: &str) -> Result<String, String> {
    let value = grammar::json::value::parse(text).map_err(|error| error.render(name, text))?;
    let mut summary = Summary::default();
    summary.add(&value, 1);
    let Summary { objects, arrays, strings, numbers, booleans, nulls, depth } = summary;
    Ok(format!(
        "{name}: {objects} objects, {arrays} arrays, {strings} strings, {numbers} numbers, {booleans} booleans, \
         {nulls} nulls; {depth} deep"
    ))
}

fn main() -> ExitCode {
    files::run(("sample.json", include_str!("sample.json")), summarize)
}
