//! The JSON example, under three algorithms and against other people's test data.

#[path = "../support/late_errors.rs"]
mod late_errors;
#[path = "../../examples/json/value.rs"]
mod value;

use sentential::ParseError;
use std::path::PathBuf;
use value::Json;

/// Includes the example's own file, with a wrapper that adds the algorithm in place of `sentential::grammar!`.
macro_rules! example_under {
    ($algorithm:ident, $d:tt) => {
        mod $algorithm {
            mod sentential {
                macro_rules! grammar {
                    ($d($d tokens:tt)*) => {
                        ::sentential::grammar! { #[algorithm($algorithm)] $d($d tokens)* }
                    };
                }
                pub(crate) use grammar;
            }
            include!("../../examples/json/grammar.rs");
        }
    };
}
example_under!(auto, $);
example_under!(ll1, $);
example_under!(lalr1, $);

/// The result of all three, which must be the same.
fn parse(text: &str) -> Result<Json<'_>, ParseError> {
    let result = auto::json::value::parse(text);
    assert!(result == ll1::json::value::parse(text) && result == lalr1::json::value::parse(text), "{text:.200}");
    result
}

fn same(ours: &Json, theirs: &serde_json::Value) -> bool {
    use serde_json::Value;
    match (ours, theirs) {
        (Json::Null, Value::Null) => true,
        (Json::Bool(a), Value::Bool(b)) => a == b,
        (Json::Number(a), Value::Number(b)) => Some(*a) == b.as_f64(),
        (Json::String(a), Value::String(b)) => a == b,
        (Json::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b)),
        (Json::Object(a), Value::Object(b)) => a.len() == b.len() && a.iter().all(|(key, a)| same(a, &b[&**key])),
        _ => false,
    }
}

fn folder(variable: &str) -> PathBuf {
    std::env::var_os(variable).unwrap_or_else(|| panic!("set {variable} to the folder of the test data")).into()
}

#[test]
fn the_sample_has_the_values_that_serde_json_finds() {
    let sample = include_str!("../../examples/json/sample.json");
    assert!(same(&parse(sample).unwrap(), &serde_json::from_str(sample).unwrap()));
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let error = |text| parse(text).unwrap_err().to_string();
    assert_eq!(error("[1,\n ]"), "2:2: expected a value, found `]`");
    assert_eq!(error("{\"a\" 1}"), "1:6: expected `:`, found `1`");
    assert_eq!(error("[\"\\ud800\"]"), "1:2: this string has half of a surrogate pair");
}

#[test]
#[ignore = "needs JSONTestSuite in SENTENTIAL_JSON_SUITE"]
fn json_test_suite() {
    let (mut accepted, mut rejected) = (0, 0);
    for entry in std::fs::read_dir(folder("SENTENTIAL_JSON_SUITE")).unwrap() {
        let path = entry.unwrap().path();
        let is_valid = String::from_utf8(std::fs::read(&path).unwrap()).is_ok_and(|text| parse(&text).is_ok());
        match (&path.file_name().unwrap().to_string_lossy()[..2], is_valid) {
            ("y_", true) => accepted += 1,
            ("n_", false) => rejected += 1,
            ("y_" | "n_", _) => panic!("the wrong verdict on {}", path.display()),
            _ => {}
        }
    }
    assert_eq!((accepted, rejected), (95, 188));
}

#[test]
#[ignore = "needs the real inputs in SENTENTIAL_REAL_INPUTS"]
fn real_files_have_the_values_that_serde_json_finds() {
    for name in ["twitter.json", "canada.json", "citm_catalog.json"] {
        let text = std::fs::read_to_string(folder("SENTENTIAL_REAL_INPUTS").join("json").join(name)).unwrap();
        assert!(same(&parse(&text).unwrap(), &serde_json::from_str(&text).unwrap()), "{name}");
    }
}

#[test]
fn a_late_error_is_the_same_from_parse_and_recover() {
    let source = format!("[{}0]", concat!(include_str!("../../examples/json/sample.json"), ",").repeat(10));
    late_errors::assert_found_alike(&source, &["]", "[", "\"", "?", "1e"], |source| {
        [parse(source).err(), auto::json::value::recover(source).1.pop()]
    });
}
