//! Reads JSON lines from standard input as they come, prints each record, and reports each bad line and goes on.
//!
//! ```text
//! cargo run --example json_lines < examples/json_lines/sample.jsonl
//! ```

mod grammar;
#[path = "../json/value.rs"]
mod value;

use std::io::{self, BufRead, Write};
use std::process::ExitCode;

/// Returns how many lines were bad.
fn copy_records(mut input: impl BufRead, out: &mut impl Write, errors: &mut impl Write) -> io::Result<usize> {
    let (mut stream, mut bad_lines) = (grammar::lines::record::stream(), 0);
    loop {
        let chunk = input.fill_buf()?;
        let length = chunk.len();
        if length == 0 {
            stream.close()
        } else {
            stream.push(chunk)
        }
        input.consume(length);

        while let Some(record) = stream.next() {
            match record {
                Ok(value) => writeln!(out, "{value:?}")?,
                Err(error) => {
                    writeln!(errors, "line {}, column {}: {}", error.line(), error.column(), error.message())?;
                    bad_lines += 1;
                    stream.skip_past("\n");
                }
            }
        }
        if length == 0 {
            return Ok(bad_lines);
        }
    }
}

fn main() -> ExitCode {
    match copy_records(io::stdin().lock(), &mut io::stdout().lock(), &mut io::stderr()) {
        Ok(0) => return ExitCode::SUCCESS,
        Ok(_) => {}
        Err(error) => eprintln!("{error}"),
    }
    ExitCode::FAILURE
}

#[test]
fn each_bad_line_is_reported_with_its_number_and_the_rest_are_read() {
    let input = b"[1, \"\xc3\xa9\"]\n{\"cut\": \n\ntrue\r\n[nul]\n\"\xff\"\n1 2\n\"\\ud800\"\n3";
    for chunk in [1, 2, 7, 100] {
        let (mut out, mut errors) = (Vec::new(), Vec::new());
        let bad_lines = copy_records(io::BufReader::with_capacity(chunk, &input[..]), &mut out, &mut errors).unwrap();
        assert_eq!(String::from_utf8_lossy(&out), "Array([Number(1.0), String(\"é\")])\nBool(true)\nNumber(3.0)\n");
        let expected = "\
line 2, column 8: expected a value, found end of line
line 5, column 2: expected a value or `]`, found `nul`
line 6, column 2: this byte is not valid UTF-8
line 7, column 3: expected end of line, found `2`
line 8, column 1: this string has half of a surrogate pair
";
        assert_eq!((bad_lines, &*String::from_utf8_lossy(&errors)), (5, expected));
    }
}
