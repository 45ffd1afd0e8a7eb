//! Real JSON files, validated only, against serde_json.

use crate::timing::{megabytes, timed};
use crate::{Result, read, real_inputs};
use serde::de::IgnoredAny;
use std::hint::black_box;

const ROUNDS: usize = 200;

sentential::grammar! {
    mod json;

    skip r"[ \t\r\n]+";
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub Value: () ::= "null" | "true" | "false" | NUMBER | STRING
                    | "[" Value* % "," "]"
                    | "{" (STRING ":" Value)* % "," "}" ;
}

const VALIDATORS: [fn(&str) -> bool; 2] =
    [|text| json::value::parse(text).is_ok(), |text| serde_json::from_str::<IgnoredAny>(text).is_ok()];

pub fn run() -> Result {
    let folder = real_inputs("json")?;
    println!("| File | Sentential, MB/s | serde_json, MB/s | Ratio |\n|---|--:|--:|--:|");
    for name in ["twitter.json", "canada.json", "citm_catalog.json"] {
        let text = String::from_utf8(read(&folder.join(name))?)?;
        let mut least = [f64::MAX; 2];
        for _ in 0..ROUNDS {
            for (least, is_valid) in least.iter_mut().zip(VALIDATORS) {
                let (seconds, true) = timed(|| is_valid(black_box(&text))) else {
                    return Err(format!("{name} was rejected").into());
                };
                *least = least.min(seconds);
            }
        }
        let [ours, theirs] = least.map(|seconds| megabytes(text.len()) / seconds);
        println!("| {name} | {ours:.0} | {theirs:.0} | {:.2}× |", ours / theirs);
    }
    Ok(())
}
