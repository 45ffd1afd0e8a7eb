//! Streams of JSON values, of JSON lines, and of indented blocks with a scanner and a state.

#![no_main]

#[allow(dead_code, unused_imports)]
#[path = "../../examples/json/grammar.rs"]
mod json;

#[path = "../../examples/json_lines/grammar.rs"]
mod lines;

#[path = "../../examples/json/value.rs"]
mod value;

sentential::grammar! {
    mod blocks;

    state count: usize = 0;
    skip r"\s+";
    skip "/*" then |_, rest| { Some(rest.find("*/")? + 2) };
    token WORD = r"\w+";
    token ODD = WORD if |text| { (text.len() + *count) % 2 == 1 };
    newline NL;
    indent INDENT DEDENT;
    brackets "(" ")";

    pub Item ::= parts:Part+ NL children:[INDENT Item+ DEDENT] ;
    Part ::= WORD | ODD | "(" Part* ")" @{ *count += 1 } => Group ;
}

/// The results in chunks of this size are those in one, and start with the values of `parse_prefix`.
macro_rules! check {
    ($($entry:ident)::+, $input:ident, $size:ident, $limit:ident) => {{
        use $($entry)::+::{parse_prefix, stream};
        let results = |size: usize, limit: usize| {
            let (mut stream, mut results) = (stream(), Vec::new());
            stream.set_limit(limit);
            for chunk in $input.chunks(size).map(Some).chain([None]) {
                match chunk {
                    Some(chunk) => stream.push(chunk),
                    None => stream.close(),
                }
                while let Some(result) = stream.next() {
                    results.push(result.map(|value| format!("{value:?}")).inspect_err(|_| stream.skip_past("\n")));
                }
            }
            results
        };
        assert_eq!(results($size, $limit), results(usize::MAX, $limit));
        if let Ok(mut rest) = str::from_utf8($input) {
            let expected = std::iter::from_fn(|| {
                let (value, end) = parse_prefix(rest).ok()?;
                rest = &rest[end..];
                Some(format!("{value:?}"))
            });
            assert!(results($size, usize::MAX).into_iter().map_while(Result::ok).eq(expected));
        }
    }};
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [size, limit, input @ ..] = data else { return };
    let (size, limit) = (1 + usize::from(*size), 4 * usize::from(*limit));
    check!(json::json::value, input, size, limit);
    check!(lines::lines::record, input, size, limit);
    check!(blocks::item, input, size, limit);
});
