//! Writes the Lua and Python examples as they would be with `#[arena]`. Only types and actions change, and the
//! benchmarks check that the trees print the same.

use std::path::Path;

const LUA: &[(&str, &str)] = &[
    ("Cow<'input, [u8]>", "&'input [u8]"),
    ("{ literals::short_string(text)? }", "{ kept(literals::short_string(text)?, arena) }"),
    ("{ literals::long_string(text) }", "{ kept(literals::long_string(text), arena) }"),
];

const PYTHON: &[(&str, &str)] = &[
    ("#[cfg_attr(feature = \"serde\", derive(serde::Serialize))]", ""),
    ("Cow<'input, [u8]>", "&'input [u8]"),
    (": Number =", ": Number<'input> ="),
    ("{ literals::integer(text)? }", "{ number(literals::integer(text)?, arena) }"),
    ("{ literals::string(text, 1)? }", "{ string(literals::string(text, 1)?, arena) }"),
    ("{ literals::string(text, 3)? }", "{ string(literals::string(text, 3)?, arena) }"),
    ("{ literals::bytes(text, 1)? }", "{ kept(literals::bytes(text, 1)?, arena) }"),
    ("{ literals::bytes(text, 3)? }", "{ kept(literals::bytes(text, 3)?, arena) }"),
    ("{ literals::format_text(text!(), false)? }", "{ string(literals::format_text(text!(), false)?, arena) }"),
    ("{ literals::format_text(text!(), true)? }", "{ string(literals::format_text(text!(), true)?, arena) }"),
    ("Vec::new()", "&[]"),
    ("runs.into_iter().flatten().chain(rest).collect()", "joined(&runs.concat(), rest, arena)"),
    (
        "before.into_iter().chain(line).chain(last).collect()",
        "joined(&[before, line].concat(), last.as_slice(), arena)",
    ),
    ("vec![item]", "arena.alloc([item])"),
    ("{ all.extend(last); all }", "{ joined(all, last.as_slice(), arena) }"),
    ("{ all.extend(rest); all }", "{ joined(all, rest, arena) }"),
    // A slice cannot grow, so these two become repetitions.
    ("first:T Between second:T ", "first:T rest:(Between T)+ "),
    ("vec![first, second]", "joined(&[first], rest, arena)"),
    ("| mut all:Several<T, Between> Between next:T => { all.push(next); all }", ""),
    (
        "mut all:Series<First, Next> \",\" next:Next => { all.push(next); all }",
        "first:First rest:(\",\" Next)+ => { joined(&[first], rest, arena) }",
    ),
    ("mut all:", "all:"),
];

fn main() {
    for (name, changes) in [("lua", LUA), ("python", PYTHON)] {
        let path = format!("../../examples/{name}/grammar.rs");
        println!("cargo::rerun-if-changed={path}");
        let file = std::fs::read_to_string(&path).expect("the example is there");
        let (_, inside) = file.split_once("sentential::grammar! {").expect("it has a grammar");
        let mut grammar = inside.split_once("\n}\n").expect("the grammar ends").0.to_owned();
        for (old, new) in changes {
            assert!(grammar.contains(old), "{path} no longer has `{old}`");
            grammar = grammar.replace(old, new);
        }
        let out = Path::new(&std::env::var_os("OUT_DIR").expect("Cargo sets it")).join(format!("{name}.rs"));
        std::fs::write(out, format!("sentential::grammar! {{ #[arena] {} }}", with_slices(&grammar)))
            .expect("it is writable");
    }
}

/// Makes each `Vec<T>` a `&'input [T]`.
fn with_slices(text: &str) -> String {
    let Some((before, after)) = text.split_once("Vec<") else { return text.to_owned() };
    let mut depth = 1;
    let closes = |c| {
        depth += i32::from(c == '<') - i32::from(c == '>');
        depth == 0
    };
    let (item, rest) = after.split_once(closes).expect("the type ends");
    format!("{before}&'input [{item}]{}", with_slices(rest))
}
