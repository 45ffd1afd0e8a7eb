//! What `parse_prefix`, `recover`, `tree` and an error cost beside `parse`, for each large example on real files.

#[path = "../../../examples/json/grammar.rs"]
pub mod json;

use crate::isolated::{least_costs, report};
use crate::timing::{megabytes, timed};
use crate::toml::grammar::{Document, toml};
use crate::{Result, c, files_in, lua, python, read, real_inputs};
use std::hint::black_box;

pub const CHILD: &str = "tree-child";

const ROUNDS: usize = 7;
const SHORT_CALLS: usize = 2000;
/// It is an error at the end of a file in each of the languages.
const MISTAKE: &str = "\n)";

/// The seconds that a call takes without freeing its result, and whether it found the input valid.
type Function = fn(&str) -> (f64, bool);

struct Example {
    name: &'static str,
    files: fn() -> Result<Vec<String>>,
    /// A valid input of 60 bytes.
    short: &'static str,
    /// `parse`, `parse_prefix`, `recover` and `tree`.
    functions: [Function; 4],
    /// The seconds of `SHORT_CALLS` calls of `parse`.
    parse_often: fn(&str) -> f64,
}

macro_rules! example {
    ($name:literal, $files:expr, $short:literal, $($entry:ident)::+ ($text:ident $(.$form:ident())? $(, $argument:expr)?)) => {{
        use $($entry)::+ as entry;
        macro_rules! function {
            ($function:ident, $is_valid:expr) => {
                |$text| {
                    let (seconds, result) = timed(|| entry::$function($text $(.$form())? $(, $argument)?));
                    (seconds, $is_valid(&result))
                }
            };
        }
        Example {
            name: $name,
            files: $files,
            short: $short,
            functions: [
                function!(parse, std::result::Result::is_ok),
                function!(parse_prefix, std::result::Result::is_ok),
                function!(recover, has_no_errors),
                function!(tree, has_no_errors),
            ],
            parse_often: |$text| {
                let parse = |_| drop(black_box(entry::parse(black_box($text) $(.$form())? $(, $argument)?)));
                timed(|| (0..SHORT_CALLS).for_each(parse)).0
            },
        }
    }};
}

fn has_no_errors<T, E>((_, errors): &(T, Vec<E>)) -> bool {
    errors.is_empty()
}

const EXAMPLES: [Example; 5] = [
    example!(
        "JSON",
        || texts("json"),
        r#"{"id": 1024, "name": "a short record", "tags": ["x", "why"]}"#,
        json::json::value(text)
    ),
    example!(
        "TOML",
        crate::toml::corpus,
        "[package]\nname = \"short\"\nversion = \"0.1.0\"\nedition = \"2024\"\n",
        toml::file(text, &mut Document::default())
    ),
    example!(
        "Lua",
        lua_texts,
        "local function area(r) return math.pi * r * r end area(2.50)",
        lua::grammar::lua::block(text.as_bytes())
    ),
    example!(
        "Python",
        python_texts,
        "def area(r):\n    return math.pi * r * r\nprint(area(2.5), 10)",
        python::grammar::python::module(text)
    ),
    example!(
        "C",
        || texts("c"),
        "static double area(double radius) { return 3.141 * radius; }",
        c::grammar::c::unit(text)
    ),
];

fn texts(folder: &str) -> Result<Vec<String>> {
    files_in(real_inputs(folder)?, &[])?.iter().map(|path| Ok(String::from_utf8(read(path)?)?)).collect()
}

fn lua_texts() -> Result<Vec<String>> {
    Ok(lua::corpus()?.into_iter().filter_map(|file| String::from_utf8(file.code).ok()).collect())
}

fn python_texts() -> Result<Vec<String>> {
    Ok(python::corpus()?.into_iter().map(|(_, source)| source).collect())
}

pub fn run(only: &str) -> Result {
    println!(
        "| Example | `parse`, MB/s | `parse_prefix` | `recover` | `tree` | Error at the end | The same in 60 bytes |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for example in EXAMPLES.iter().filter(|example| only.is_empty() || example.name.eq_ignore_ascii_case(only)) {
        let (name, files) = (example.name, (example.files)()?);
        let mut seconds = [0.0; 5];
        for file in &files {
            let least = least_times(example, file).ok_or_else(|| format!("{name}: a file gets the wrong verdict"))?;
            seconds.iter_mut().zip(least).for_each(|(sum, least)| *sum += least);
        }
        let speed = megabytes(files.iter().map(String::len).sum()) / seconds[0];
        let [_, prefix, recover, tree, error] = seconds.map(|each| seconds[0] / each);
        let [valid, invalid] = [example.short, &(example.short.to_owned() + MISTAKE)]
            .map(|text| (0..ROUNDS).map(|_| (example.parse_often)(text)).fold(f64::MAX, f64::min));
        let (error, short) = (error.recip(), invalid / valid);
        println!("| {name} | {speed:.0} | {prefix:.2}× | {recover:.2}× | {tree:.2}× | {error:.1}× | {short:.0}× |");
    }
    for name in ["lua", "python"].into_iter().filter(|name| only.is_empty() || name.eq_ignore_ascii_case(only)) {
        let ([cost], size) = (least_costs(&[CHILD, name], [0])?, as_one_file(name)?.1.len());
        println!("\n`tree` of {name} takes {:.1} bytes for each byte.", cost.bytes as f64 / size as f64);
    }
    Ok(())
}

/// Of the four functions on `file`, and of `parse` with a mistake after it.
fn least_times(example: &Example, file: &str) -> Option<[f64; 5]> {
    let (wrong, mut least) = (file.to_owned() + MISTAKE, [f64::MAX; 5]);
    let calls = example.functions.map(|function| (function, file, true));
    for (least, (function, text, is_valid)) in
        least.iter_mut().zip(calls.into_iter().chain([(example.functions[0], &*wrong, false)]))
    {
        for _ in 0..ROUNDS {
            let (seconds, verdict) = function(text);
            *least = (verdict == is_valid).then(|| least.min(seconds))?;
        }
    }
    Some(least)
}

/// The files are kept too, so that no memory is free for the tree to use again.
fn as_one_file(name: &str) -> Result<(Vec<String>, String)> {
    let (files, between) = if name == "lua" { (lua_texts()?, "\nend do\n") } else { (python_texts()?, "\n") };
    let mut text = files.join(between);
    if name == "lua" {
        text.insert_str(0, "do ");
        text.push_str("\nend");
    }
    Ok((files, text))
}

pub fn child(name: &str) -> Result {
    let (_files, text) = as_one_file(name)?;
    let (_, errors) = match name {
        "lua" => report(|| lua::grammar::lua::block::tree(text.as_bytes()))?,
        _ => report(|| python::grammar::python::module::tree(&text))?,
    };
    errors.into_iter().next().map_or(Ok(()), |error| Err(error.into()))
}
