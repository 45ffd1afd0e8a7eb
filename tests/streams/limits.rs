//! Errors, going on after them, and input that is too long or is not text.

use crate::drain;
use sentential::{ErrorKind, Span};

sentential::grammar! {
    #[max_depth(20)]
    mod g;

    skip r"\s+";
    token NUM: u8 = r"[0-9]+" => |text| { text.parse()? };
    token STRING = r#""[^"]*""#;
    pub Item: Span ::= (NUM | STRING | "(" Item* ")") => { span!() } ;
    pub Text: &str ::= STRING ;
    pub Maybe: bool ::= bang:"!"? => { bang.is_some() } ;
}

/// Kinds and places, going on after each `;`, which must not depend on the size of the chunks.
fn errors(input: &[u8], limit: usize) -> Vec<(ErrorKind, usize, usize, usize)> {
    let with_chunks_of = |size| {
        let (mut stream, mut errors) = (g::item::stream(), Vec::new());
        stream.set_limit(limit);
        for chunk in input.chunks(size).map(Some).chain([None]) {
            match chunk {
                Some(chunk) => stream.push(chunk),
                None => stream.close(),
            }
            while let Some(result) = stream.next() {
                if let Err(error) = result {
                    errors.push((error.kind(), error.span().start, error.line(), error.column()));
                    stream.skip_past(";");
                }
            }
        }
        errors
    };
    let all = with_chunks_of(usize::MAX);
    [1, 2, 3, 10].into_iter().for_each(|size| assert_eq!(with_chunks_of(size), all, "chunks of {size}"));
    all
}

#[test]
fn values_count_from_the_offset_and_errors_from_the_start() {
    let mut stream = g::item::stream();
    stream.push("1 (2)\n");
    assert_eq!((stream.next(), stream.offset()), (Some(Ok(Span::new(0, 1))), 0));
    assert_eq!((stream.next(), stream.offset()), (Some(Ok(Span::new(1, 4))), 1));
    stream.push("(\"é\" ?)");
    let error = stream.next().unwrap().unwrap_err();
    assert_eq!((error.span(), error.opened_at()), (Span::new(12, 13), Some(Span::new(6, 7))));
    assert_eq!((error.line(), error.column()), (2, 6));
}

#[test]
fn after_an_error_nothing_comes_until_the_text_to_skip_past_has() {
    let mut stream = g::item::stream();
    stream.push("300 () ");
    assert_eq!(drain!(stream), [Err("1:1: number too large to fit in target type".into())]);
    stream.push("() <");
    assert_eq!(drain!(stream), []);
    stream.skip_past("<é>");
    assert_eq!(drain!(stream), []);
    stream.push("é");
    assert_eq!(drain!(stream), []);
    stream.push(">()");
    assert_eq!((drain!(stream), stream.offset()), (vec![Ok(Span::new(0, 2))], 14));
}

#[test]
fn an_empty_sentence_is_none() {
    let mut stream = g::maybe::stream();
    stream.push("! ! \n");
    stream.close();
    assert_eq!(drain!(stream), [Ok(true), Ok(true)]);
    stream.push("?!");
    assert_eq!(drain!(stream), [Err("2:1: expected `!` or end of input, found `?`".into())]);
}

#[test]
fn the_memory_of_a_finished_sentence_is_used_again() {
    let mut stream = g::text::stream();
    let addresses = std::collections::BTreeSet::from_iter((0..1000).map(|_| {
        stream.push("\"text\" ");
        stream.next().unwrap().unwrap().as_ptr()
    }));
    assert!(addresses.len() < 10, "the values lay at {} addresses", addresses.len());
}

#[test]
fn a_sentence_that_never_ends_is_too_long() {
    let mut stream = g::item::stream();
    stream.push("\"");
    let chunks = std::iter::repeat_n(vec![b'x'; 1 << 16], 300).position(|chunk| {
        stream.push(chunk);
        let error = stream.next().map(Result::unwrap_err);
        error.inspect(|it| assert_eq!(it.message(), "this sentence is too long: the limit is 16777216 bytes")).is_some()
    });
    assert_eq!(chunks, Some(255));
}

#[test]
fn the_limit_is_exact_wherever_the_cuts_are() {
    assert_eq!(errors(b"(1 2)(1 2)12345", 5), [(ErrorKind::Action, 10, 1, 11)]);
    assert_eq!(errors(b"(1 2)(1 22);(1)", 5), [(ErrorKind::TooLong, 10, 1, 11)]);
    assert_eq!(errors("\"éééé\";()".as_bytes(), 4), [(ErrorKind::TooLong, 3, 1, 3)]);
    assert_eq!(errors(b"1;1", 0), [(ErrorKind::TooLong, 0, 1, 1), (ErrorKind::TooLong, 2, 1, 3)]);
    assert_eq!(errors(&[b'('; 1000], 500), [(ErrorKind::TooDeep, 21, 1, 22)]);
}

#[test]
fn a_byte_that_is_not_text_is_an_error_of_the_sentence_that_reads_it() {
    let invalid = |offset, line, column| (ErrorKind::InvalidToken, offset, line, column);
    assert_eq!(
        errors(b"()\xff\xfe;\n\"a\xc3(\";1 \xe2\x82", 100),
        [invalid(2, 1, 3), invalid(8, 2, 3), invalid(14, 2, 9)]
    );
    assert_eq!(errors("\u{feff}?;".as_bytes(), 100), [invalid(3, 1, 1)]);
}

sentential::grammar! {
    #[max_depth(100_000)]
    mod deep(actions: &mut usize);

    skip r"\s+";
    pub Nest: () ::= "(" Nest? ")" => { *actions += 1 } ;
}

#[test]
fn actions_run_once_for_a_sentence_too_deep_for_the_stack() {
    let (mut stream, mut actions) = (deep::nest::stream(), 0);
    stream.push(format!("{}{}\n()\n(", "(".repeat(50_000), ")".repeat(50_000)));
    assert_eq!((drain!(stream, &mut actions), actions), (vec![Ok(()); 2], 50_001));
}
