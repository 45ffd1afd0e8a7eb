//! Against Lua's own compiler.

use crate::corpus::{Corpus, Draw};
use crate::grammar::lua::Expr;
use crate::grammar::{Number, code, lua};
use crate::rng::Rng;
use std::io::Write;
use std::process::{Command, Output, Stdio};

/// How `luac` words the checks that are not syntax. It stops at the first, so its verdict on the syntax is unknown.
const NOT_SYNTAX: [&str; 7] = [
    "no visible label",
    "break outside",
    "already defined",
    "jumps into the scope",
    "outside a vararg function",
    "attempt to assign to const",
    "multiple to-be-closed",
];

fn run(program: &str, arguments: &[&str], input: &[u8]) -> Output {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{program}: {error}"));
    // It stops reading at an error.
    _ = child.stdin.take().unwrap().write_all(input);
    child.wait_with_output().unwrap()
}

#[test]
#[ignore = "needs the corpus and luac5.4"]
fn mutations_get_the_verdict_of_luac() {
    let (corpus, mut rng) = (Corpus::read(), Rng::new(1));
    let (mut accepted, mut rejected, mut unknown) = (0, 0, 0);
    while accepted + rejected < 7500 {
        let file = match *rng.pick(&[Some(Draw::FromFile), Some(Draw::ByKind), None]) {
            Some(draw) => corpus.with_token_changed(&mut rng, draw),
            None => corpus.with_byte_changed(&mut rng),
        };
        let theirs = run("luac5.4", &["-p", "-"], &file);
        let message = String::from_utf8_lossy(&theirs.stderr);
        if NOT_SYNTAX.iter().any(|words| message.contains(words)) {
            unknown += 1;
            continue;
        }
        let ours = lua::block::parse(code(&file)).map(drop).map_err(|error| error.render("ours", code(&file)));
        assert_eq!(ours.is_ok(), theirs.status.success(), "{ours:?}\n{message}");
        *if ours.is_ok() { &mut accepted } else { &mut rejected } += 1;
    }
    println!("both accept {accepted} and reject {rejected}; luac stops at another check in {unknown}");
    assert!(accepted > 1000 && rejected > 1000);
}

/// Prints the value of each chunk in `chunks`, in the manner of [`value`].
const PRINT_VALUES: &str = r#"
    for _, chunk in ipairs(chunks) do
        local ok, value = pcall(load(chunk))
        if not ok then print("error")
        elseif math.type(value) == "float" then print("float " .. string.unpack("i8", string.pack("d", value)))
        elseif math.type(value) == "integer" then print("integer " .. value)
        else print("[" .. table.concat({ value:byte(1, -1) }, ", ") .. "]") end
    end"#;

/// `None` if the chunk is valid but more than one literal.
fn value(chunk: &str) -> Option<String> {
    let Ok(block) = lua::block::parse(chunk.as_bytes()) else { return Some("error".to_owned()) };
    match block.returns?.as_slice() {
        [Expr::Number(Number::Float(float))] => Some(format!("float {}", float.to_bits() as i64)),
        [Expr::Number(Number::Integer(integer))] => Some(format!("integer {integer}")),
        [Expr::String(bytes)] => Some(format!("{bytes:?}")),
        _ => None,
    }
}

#[test]
#[ignore = "needs lua5.4"]
fn random_literals_have_the_values_that_lua_gives_them() {
    let numeral = ["0", "1", "9", "12345678", "f", "e", "E", "p", "P", ".", "+", "-", "x", "_"];
    let string = ["\\", "\\", "\\x", "\\u{", "}", "z", "n", "2", "5", "6", "7FFF", "FF", " ", "\r", "\n", "'", "é"];
    let long = ["]", "=", "[", "\r", "\n", "a", "\\"];
    let shapes: [(&str, &[&str], &str); 7] = [
        ("1", &numeral, ""),
        (".", &numeral, ""),
        ("0x", &numeral, ""),
        ("'", &string, "'"),
        ("\"\\u{", &["0", "7", "8", "FF", "d8"], "}\""),
        ("[[", &long, "]]"),
        ("[=[", &long, "]=]"),
    ];
    let (mut rng, mut cases, mut script) = (Rng::new(2), Vec::new(), String::from("local chunks = {\n"));
    while cases.len() < 30_000 {
        let (opening, parts, closing) = *rng.pick(&shapes);
        let inside: String = (0..rng.below(7)).map(|_| *rng.pick(parts)).collect();
        let chunk = format!("return {opening}{inside}{closing}");
        if let Some(value) = value(&chunk) {
            script += &format!("'{}',\n", chunk.as_bytes().escape_ascii());
            cases.push((chunk, value));
        }
    }
    let output = run("lua5.4", &["-"], format!("{script}}}{PRINT_VALUES}").as_bytes());
    let printed = String::from_utf8(output.stdout).unwrap();
    assert_eq!(printed.lines().count(), cases.len(), "{}", String::from_utf8_lossy(&output.stderr));
    for ((chunk, ours), theirs) in cases.iter().zip(printed.lines()) {
        assert_eq!(ours, theirs, "{chunk:?}");
    }
}
