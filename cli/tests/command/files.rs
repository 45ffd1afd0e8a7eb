//! However a file was saved, it means the same.

use crate::{Folder, run};

fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
    ]
}

#[test]
fn grammars_read_alike_in_every_encoding() {
    let folder = Folder::new();
    let grammars = [
        ("g.bnf", "S -> café\u{a0}S’ | €\nS’ -> × S\n"),
        ("g.y", "// café\n%%\ns: \"café\" s\n | ;\n"),
        ("g.rs", "// café\ngrammar! { mod g;\nS: () ::= \"café\" S | ; }\n"),
    ];
    for (name, text) in grammars {
        let expected = run("analyze", &folder.file(name, text), &[])
            .has(0, &["{ café, ε }".replace("café", if name == "g.bnf" { "café" } else { "\"café\"" }).as_str()]);
        for bytes in savings(text) {
            assert_eq!(run("analyze", &folder.file(name, &bytes), &[]), expected, "{bytes:?}");
        }
    }
}

#[test]
fn inputs_read_alike_in_every_encoding() {
    let folder = Folder::new();
    let grammar = folder.file("g.bnf", "S -> café S | ε");
    let parse =
        |bytes: &[u8]| run("parse --tree --input-file", &grammar, &[folder.file("input", bytes).to_str().unwrap()]);
    let expected = parse("café\ncafé\n".as_bytes()).has(0, &["accepted"]);
    for bytes in savings("café\ncafé\n") {
        assert_eq!(parse(&bytes), expected, "{bytes:?}");
    }
}

#[test]
fn a_greek_code_page_is_not_taken_for_latin_in_silence() {
    let bytes = encoding_rs::WINDOWS_1253.encode("S -> a A\nA -> a | ε").0;
    run("analyze", &Folder::new().file("g.bnf", bytes), &[]).has(0, &["g.bnf:2", "save it as UTF-8"]);
}
