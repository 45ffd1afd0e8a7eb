//! How `backtrack` grows: at most as the cube on an ambiguous grammar, and linearly on JSON.

use crate::Result;
use crate::isolated::{least_costs, repeated, report};
use crate::timing::megabytes;
use crate::value::Json;

pub const CHILD: &str = "backtrack-once";

sentential::grammar! {
    #[algorithm(backtrack)]
    mod sums;

    pub E: usize ::= a:E "+" b:E => { a + b } | "n" => { 1 } ;
}

/// The JSON example's own file, with a wrapper that adds the algorithm in place of `sentential::grammar!`.
mod example {
    mod sentential {
        macro_rules! grammar {
            ($($tokens:tt)*) => {
                ::sentential::grammar! { #[algorithm(backtrack)] $($tokens)* }
            };
        }
        pub(crate) use grammar;
    }
    include!("../../../examples/json/grammar.rs");
}

pub fn run() -> Result {
    println!("| Input | Size | ms | Growth | Exponent | Peak MB |\n|---|--:|--:|--:|--:|--:|");
    rows("sums", "terms", [50, 100, 200, 400, 800])?;
    rows("json", "bytes", [300_000, 3_000_000, 30_000_000])
}

fn rows<const N: usize>(language: &str, unit: &str, sizes: [usize; N]) -> Result {
    let costs = least_costs(&[CHILD, language], sizes)?;
    for (index, (size, cost)) in sizes.iter().zip(costs).enumerate() {
        let growth = index.checked_sub(1).map_or("|".to_owned(), |last| {
            let growth = cost.seconds / costs[last].seconds;
            format!("{growth:.1}× | {:.2}", growth.log(*size as f64 / sizes[last] as f64))
        });
        println!(
            "| {language} | {size} {unit} | {:.2} | {growth} | {:.1} |",
            cost.seconds * 1e3,
            megabytes(cost.bytes)
        );
    }
    Ok(())
}

pub fn child(language: &str, size: &str) -> Result {
    let size: usize = size.parse()?;
    match language {
        "sums" => {
            let text = vec!["n"; size].join("+");
            assert_eq!(report(|| sums::e::parse(&text))??, size);
        }
        "json" => {
            let record = concat!(include_str!("../../../examples/json/sample.json"), ",");
            let text = repeated(["[", record, "0]"], size);
            let value = report(|| example::json::value::parse(&text))??;
            assert!(matches!(value, Json::Array(items) if items.len() == size / record.len() + 1));
        }
        _ => return Err("no such language".into()),
    }
    Ok(())
}
