//! What the suite leaves open: messages, places and limits.

use crate::grammar::parse;
use sentential::ErrorKind;

fn error(text: &str) -> String {
    parse(text).unwrap_err().to_string()
}

#[test]
fn keys_may_look_like_values() {
    let table = parse("3.14 = 3.14\ntrue = true\n2024-01-31 = 2024-01-31 # a date\n[[1e2]]\ninf = [[inf]]").unwrap();
    assert_eq!(table.to_string(), "1e2 = [{inf = [[inf]]}]\n2024-01-31 = 2024-01-31\n3 = {14 = 3.14}\ntrue = true\n");
}

#[test]
fn line_ends_do_not_change_values() {
    let sample = include_str!("../../examples/toml/sample.toml");
    let windows = format!("\u{feff}{}", sample.replace('\n', "\r\n"));
    assert_eq!(parse(&windows).unwrap().to_string(), parse(sample).unwrap().to_string());
}

#[test]
fn errors_name_their_place_and_cause() {
    for (text, message) in [
        ("a = 1\n[t]\nb = 2\nb = 3", "4:1: `b` is already defined"),
        ("[a.'b c']\n[a.\"b c\"]", "2:1: `a.\"b c\"` is already defined"),
        ("a = {}\n[a.b]", "2:1: `a` is already defined, and cannot be added to here"),
        ("a = []\n[[a]]", "2:1: `a` is already defined"),
        ("a = 2023-02-29", "1:5: the day is 29, but must be from 1 to 28"),
        ("a = 9223372036854775808", "1:5: this integer does not fit in 64 bits"),
        ("a = 1e999", "1:5: this float does not fit in 64 bits"),
        (r#"a = "C:\data""#, r"1:5: `\d` is not an escape; for a backslash, write `\\` or use single quotes"),
        (r#"a = "\uD800""#, r"1:5: `\uD800` is not a Unicode character"),
        ("a = 012", "1:5: expected a value, found `012`"),
        ("a = 1 b = 2", "1:7: expected the end of the line or end of input, found `b`"),
    ] {
        assert_eq!(error(text), message);
    }
}

#[test]
fn deep_input_is_an_error() {
    let key = "a.".repeat(1_000_000) + "a";
    for text in [format!("{key} = 1"), format!("[{key}]"), format!("[[{key}]]")] {
        assert_eq!(error(&text), "1:1: tables and arrays nest over 128 deep here");
    }
    for opening in ["[", "{a="] {
        assert_eq!(parse(&format!("a = {}", opening.repeat(1_000_000))).unwrap_err().kind(), ErrorKind::TooDeep);
    }
    // Each key and the brackets are within their limits, but together they are 10,000 deep.
    let both = format!("{{{}a=", "a.".repeat(99)).repeat(100) + "1" + &"}".repeat(100);
    assert!(error(&format!("a = {both}")).ends_with("nest over 128 deep here"));
}

#[test]
fn the_deepest_document_prints_and_drops() {
    let headers: String = (0..128).map(|parents| format!("[[{}a]]\n", "a.".repeat(parents))).collect();
    let text = format!("{headers}{}a = 1", "a.".repeat(127));
    let table = parse(&text).unwrap();
    assert_eq!(table.to_string().matches(['[', '{']).count(), 2 * 128 + 127);
}

/// To look the table up for each line would compare 400 GB.
#[test]
fn many_lines_under_a_long_header_parse() {
    let lines: String = (0..100_000).map(|line| format!("{line} = 0\n")).collect();
    let text = format!("[{}]\n{lines}", "a".repeat(4_000_000));
    let table = parse(&text).unwrap();
    assert_eq!(table.to_string().matches(" = 0").count(), 100_000);
}
