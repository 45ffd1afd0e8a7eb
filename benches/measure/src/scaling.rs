//! Time and peak memory at two sizes, on valid input and on the shapes that make careless parsers quadratic.

use crate::Result;
use crate::isolated::{NOISE_SECONDS, least_costs, repeated, report};
use crate::timing::megabytes;

pub const CHILD: &str = "scaling-once";

const SIZES: [usize; 2] = [3_000_000, 30_000_000];

/// Less than this is the pages of the code itself.
const NOISE_BYTES: usize = 500_000;

/// JSON with comments, and with `<…>` around tokens that make the lexer fall back. It builds no value, so all the
/// memory is the parser's own.
macro_rules! language {
    ($($algorithm:ident)*) => {$(
        sentential::grammar! {
            #[algorithm($algorithm)]
            mod $algorithm;

            skip r"[ \t\r\n]+";
            skip r"/\*([^*]|\*+[^*/])*\*+/";
            token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
            token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
            token RUN = r"[pq]*r";

            pub Value: () ::= "null" | "true" | "false" | NUMBER | STRING
                            | "[" Value* % "," "]"
                            | "{" (STRING ":" Value)* % "," "}"
                            | "<" ("p" | "q" | "/" | "*" | RUN)* ">"
                            | error ;
        }
    )*};
}

language!(auto ll1 ll1_table lalr1);

/// Makes the call and reports its cost. Says whether the input had no error.
type Function = fn(&str) -> Result<bool>;

/// `recover` and `tree` run the same interpreter under every algorithm.
const FUNCTIONS: [(&str, Function); 6] = [
    ("`parse`", |text| Ok(report(|| auto::value::parse(text))?.is_ok())),
    ("`parse`, `ll1`", |text| Ok(report(|| ll1::value::parse(text))?.is_ok())),
    ("`parse`, `ll1_table`", |text| Ok(report(|| ll1_table::value::parse(text))?.is_ok())),
    ("`parse`, `lalr1`", |text| Ok(report(|| lalr1::value::parse(text))?.is_ok())),
    ("`recover`", |text| Ok(report(|| auto::value::recover(text))?.1.is_empty())),
    ("`tree`", |text| Ok(report(|| auto::value::tree(text))?.1.is_empty())),
];

struct Shape {
    name: &'static str,
    /// The start, the part that repeats, and the end.
    parts: [&'static str; 3],
    is_valid: bool,
}

const RECORD: &str = "{\"id\": 505874924095, \"text\": \"two\\nlines\", \"tags\": [true, null, -1.5e3]}, /* next */\n";
const RECORD_WITHOUT_COMMA: &str = "{\"id\": 505874924095, \"text\": \"two\\nlines\", \"tags\": [true null, -1.5e3]}, ";

const SHAPES: [Shape; 9] = [
    Shape { name: "valid", parts: ["[", RECORD, "0]"], is_valid: true },
    Shape { name: "longest-match fallback", parts: ["<", "pq", ">"], is_valid: true },
    Shape { name: "cut short", parts: ["[", RECORD, ""], is_valid: false },
    Shape { name: "unclosed strings", parts: ["[", "\"aaaaaa\\", ""], is_valid: false },
    Shape { name: "unclosed comments", parts: ["<", "/*      ", ""], is_valid: false },
    Shape { name: "open brackets", parts: ["", "[   ", ""], is_valid: false },
    Shape { name: "an error a record", parts: ["[", RECORD_WITHOUT_COMMA, "0]"], is_valid: false },
    Shape { name: "all wrong tokens", parts: ["[", ": } true , > 12 ", ""], is_valid: false },
    Shape { name: "all invalid text", parts: ["[", "@#é ?\u{1}$ ", ""], is_valid: false },
];

/// Measures the shapes whose names contain `filter`.
pub fn run(filter: &str) -> Result {
    let shapes = Vec::from_iter(SHAPES.iter().filter(|shape| shape.name.contains(filter)));
    if shapes.is_empty() {
        return Err(format!("the shapes are {:?}", SHAPES.map(|shape| shape.name)).into());
    }
    println!("| Input | Function | 3 MB, ms | 30 MB, ms | Ratio | 3 MB, peak MB | 30 MB, peak MB | Ratio |");
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    let ratio = |small: f64, large: f64, least: f64| match large < least {
        true => "flat".to_owned(),
        false => format!("{:.1}×", large / small),
    };
    for Shape { name, .. } in shapes {
        for (function, _) in FUNCTIONS {
            let [small, large] = least_costs(&[CHILD, name, function], SIZES)?;
            println!(
                "| {name} | {function} | {:.1} | {:.1} | {} | {:.1} | {:.1} | {} |",
                small.seconds * 1e3,
                large.seconds * 1e3,
                ratio(small.seconds, large.seconds, NOISE_SECONDS),
                megabytes(small.bytes),
                megabytes(large.bytes),
                ratio(small.bytes as f64, large.bytes as f64, NOISE_BYTES as f64),
            );
        }
    }
    Ok(())
}

pub fn child(shape: &str, function: &str, size: &str) -> Result {
    let shape = SHAPES.iter().find(|each| each.name == shape).ok_or("no such shape")?;
    let (_, function) = FUNCTIONS.iter().find(|each| each.0 == function).ok_or("no such function")?;
    match function(&repeated(shape.parts, size.parse()?))? == shape.is_valid {
        true => Ok(()),
        false => Err(format!("the wrong verdict on: {}", shape.name).into()),
    }
}
