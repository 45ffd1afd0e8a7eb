//! Streams of JSON records: their speed, their memory, and the time of a sentence that comes a byte at a time.

#[path = "../../../examples/json_lines/grammar.rs"]
mod lines;

use crate::functions::json::json;
use crate::isolated::{least_costs, repeated, report};
use crate::timing::{megabytes, timed};
use crate::{Result, read, real_inputs};
use lines::lines::record;
use serde_json::{Deserializer, Value};
use std::hint::black_box;
use std::io::BufReader;

pub const CHILD: &str = "stream-child";

const CHUNK: usize = 64 << 10;
const ROUNDS: usize = 15;
const INPUT_SIZE: usize = 8_000_000;
const LOG_LINE: &str = "{\"time\":1700000000.25,\"level\":\"info\",\"message\":\"request served\",\"status\":200,\"tags\":[\"web\",\"eu\"]}\n";
/// The start, the middle that is repeated, and the end of one long sentence.
const SHAPES: [(&str, [&str; 3]); 3] = [
    ("an array of records", ["[", "{\"a\": [1.5, true], \"b\": \"é\"},", "0]"]),
    ("one string", ["\"", "ab\\n", "\""]),
    ("white space", ["[", " \n", "]"]),
];

/// Counts the records that these chunks have.
macro_rules! count {
    ($stream:expr, $chunks:expr) => {{
        let (mut stream, mut count) = ($stream, 0usize);
        for chunk in $chunks.map(Some).chain([None]) {
            match chunk {
                Some(chunk) => stream.push(chunk),
                None => stream.close(),
            }
            while let Some(record) = stream.next() {
                count += usize::from(black_box(record).is_ok());
            }
        }
        count
    }};
}

/// The same records in three forms.
struct Records<'a> {
    text: &'a str,
    lines: Vec<&'a str>,
    /// With spaces for the line breaks, so that only reading a record shows where it ends.
    in_one_line: String,
}

/// Each counts the valid records, and drops each value before the next.
type Reader = fn(&Records) -> usize;

const READERS: [Reader; 6] = [
    |records| records.lines.iter().filter(|line| black_box(json::value::parse(line)).is_ok()).count(),
    |records| count!(json::value::stream(), records.text.as_bytes().chunks(CHUNK)),
    |records| count!(json::value::stream(), records.in_one_line.as_bytes().chunks(CHUNK)),
    |records| records.lines.iter().filter(|line| black_box(record::parse(line)).is_ok()).count(),
    |records| count!(record::stream(), records.text.as_bytes().chunks(CHUNK)),
    |records| {
        let values = Deserializer::from_reader(BufReader::with_capacity(CHUNK, records.text.as_bytes()));
        values.into_iter::<Value>().filter(|value| black_box(value).is_ok()).count()
    },
];

/// The items of the array at `pointer` in a real file, one on each line.
fn records(file: &str, pointer: &str) -> Result<String> {
    let whole: Value = serde_json::from_slice(&read(&real_inputs("json")?.join(file))?)?;
    let items = whole.pointer(pointer).and_then(Value::as_array).ok_or(format!("{file} has no array at {pointer}"))?;
    Ok(items.iter().map(|item| format!("{item}\n")).collect())
}

fn speed() -> Result {
    println!("| Records | Bytes each | Grammar | `parse`, MB/s | Stream, MB/s | Of `parse` | Of serde_json |");
    println!("|---|--:|---|--:|--:|--:|--:|");
    for (name, unit) in [
        ("log lines", LOG_LINE.to_owned()),
        ("citm_catalog.json's performances", records("citm_catalog.json", "/performances")?),
        ("twitter.json's statuses", records("twitter.json", "/statuses")?),
        ("canada.json's rings", records("canada.json", "/features/0/geometry/coordinates")?),
    ] {
        let text = repeated(["", &unit, ""], INPUT_SIZE);
        let records = Records { text: &text, lines: text.lines().collect(), in_one_line: text.replace('\n', " ") };
        let (lines, mut least) = (&records.lines, [f64::MAX; READERS.len()]);
        for _ in 0..ROUNDS {
            for (least, reader) in least.iter_mut().zip(READERS) {
                let (seconds, count) = timed(|| reader(black_box(&records)));
                if count != lines.len() {
                    return Err(format!("{count} of {} {name} were read", lines.len()).into());
                }
                *least = least.min(seconds);
            }
        }
        let (speeds, each) = (least.map(|seconds| megabytes(text.len()) / seconds), text.len() / lines.len());
        let [json, json_stream, in_one_line, json_lines, lines_stream, serde] = speeds;
        for (grammar, parse, stream) in [
            ("`json`", json, json_stream),
            ("`json`, in one line", json, in_one_line),
            ("`json_lines`", json_lines, lines_stream),
        ] {
            let (of_parse, of_serde) = (stream / parse, stream / serde);
            println!("| {name} | {each} | {grammar} | {parse:.0} | {stream:.0} | {of_parse:.2}× | {of_serde:.1}× |");
        }
    }
    Ok(())
}

fn growth() -> Result {
    println!("| Log lines | Time, s | Peak memory, KiB |\n|--:|--:|--:|");
    let sizes = [30_000_000, 3_000_000_000];
    for (size, cost) in sizes.into_iter().zip(least_costs(&[CHILD, "log"], sizes)?) {
        println!("| {} MB | {:.2} | {} |", megabytes(size), cost.seconds, cost.bytes >> 10);
    }
    println!("\n| A byte at a time | 1 MB, s | 10 MB, s | Growth |\n|---|--:|--:|--:|");
    for (shape, _) in SHAPES {
        let [short, long] = least_costs(&[CHILD, shape], [1_000_000, 10_000_000])?.map(|cost| cost.seconds);
        println!("| {shape} | {short:.3} | {long:.2} | {:.1}× |", long / short);
    }
    Ok(())
}

pub fn run(part: &str) -> Result {
    match part {
        "speed" => speed(),
        "growth" => growth(),
        _ => Err("the parts are `speed` and `growth`".into()),
    }
}

pub fn child(shape: &str, size: &str) -> Result {
    let size: usize = size.parse()?;
    let (count, expected) = if let Some((_, parts)) = SHAPES.iter().find(|(name, _)| *name == shape) {
        let text = repeated(*parts, size);
        (report(|| count!(json::value::stream(), text.as_bytes().chunks(1)))?, 1)
    } else {
        let (lines, length) = (LOG_LINE.repeat(CHUNK / LOG_LINE.len() + 2), size - size % LOG_LINE.len());
        let chunk = |start| &lines.as_bytes()[start % LOG_LINE.len()..][..CHUNK.min(length - start)];
        (report(|| count!(json::value::stream(), (0..length).step_by(CHUNK).map(chunk)))?, size / LOG_LINE.len())
    };
    if count == expected { Ok(()) } else { Err(format!("{count} records were read, and not {expected}").into()) }
}
