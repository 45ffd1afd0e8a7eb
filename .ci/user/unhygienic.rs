//! For `sentential expand`: names that only hygiene keeps apart from those of the macro's code.
#![allow(dead_code, non_upper_case_globals)]

use sentential::{Span, grammar};

const at: usize = 100;

fn values() -> (u8, usize) {
    (0, 1000)
}

grammar! {
    mod clashes(input: usize, language: usize, failure: &mut Vec<Span>, entry: usize, value: usize);

    skip r"\s+";
    token DIGIT: usize = r"[0-9]" => |end| { end.parse()? };
    pub Sum: usize ::= "(" parts:(next:DIGIT => { next + at + values().1 })* ")" => {
        failure.push(span!());
        parts.iter().sum::<usize>() + input + language + entry + value
    } ;
}

#[test]
fn every_name_means_what_it_does_in_the_macro() {
    let (mut spans, mut stream) = (Vec::new(), clashes::sum::stream());
    stream.push("(5)\n(");
    assert_eq!(clashes::sum::parse("(5)", 1, 2, &mut spans, 3, 4), Ok(1115));
    assert_eq!(clashes::sum::recover("(5)", 1, 2, &mut spans, 3, 4).0, Some(1115));
    assert_eq!(stream.next(1, 2, &mut spans, 3, 4), Some(Ok(1115)));
    assert_eq!(spans, [sentential::Span::new(0, 3); 3]);
}
