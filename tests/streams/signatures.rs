//! What `stream()` and `next` take and give.

use crate::drain;
use std::str::FromStr;

sentential::grammar! {
    mod named;

    token WORD = r"[a-z]+";
    pub Stream ::= word:WORD next:Next ;
    pub Next ::= ";" ;
}

#[test]
fn rules_may_have_the_names_of_streams_and_values_may_be_kept_until_the_next_push() {
    let mut stream: named::stream::Stream = named::stream::stream();
    stream.push(b"ab;c;");
    let (one, two): (named::Stream, _) = (stream.next().unwrap().unwrap(), stream.next().unwrap().unwrap());
    assert_eq!((one.word, two.word, stream.offset()), ("ab", "c", 3));
    assert_eq!(format!("{stream:?}"), "StreamBuffer { offset: 3, .. }");
}

#[derive(Debug, PartialEq)]
pub struct Unreadable;

sentential::grammar! {
    mod generic<'env, T: FromStr>(keyword: &'env str, seen: &mut Vec<T>, _label: String) where T: Clone;
    type Error = Unreadable;

    state keyword_now: &'env str = keyword;
    skip " ";
    token WORD = r"[a-z0-9]+";
    token KEYWORD = WORD if |text| { text == *keyword_now };
    pub Entry: T ::= KEYWORD word:WORD ";" => {
        let value = word.parse::<T>().map_err(|_| Unreadable)?;
        seen.push(value.clone());
        value
    } ;
}

#[test]
fn next_takes_the_headers_generics_and_arguments() {
    let (mut stream, mut seen) = (generic::entry::stream(), Vec::<u8>::new());
    stream.push("let 1; var 2; let x;");
    assert_eq!(stream.next("let", &mut seen, String::new()), Some(Ok(1)));
    assert_eq!(stream.next("var", &mut seen, String::new()), Some(Ok(2)));
    let error = stream.next("let", &mut seen, String::new()).unwrap().unwrap_err();
    assert_eq!((error.action_error(), error.span().range(), seen), (Some(&Unreadable), 14..20, vec![1, 2]));
}

sentential::grammar! {
    #[algorithm(operator_precedence)]
    mod operators;

    skip " ";
    token DIGIT: u8 = r"[0-9]" => |text| { text.parse()? };
    left "+";
    pub Sum: u8 ::= a:Sum "+" b:Sum => { a + b } | DIGIT ;
}

#[test]
fn closing_gives_the_rest() {
    let mut stream = operators::sum::stream();
    stream.push("1+2 3+4");
    assert_eq!(drain!(stream), [Ok(3)]);
    stream.close();
    assert_eq!(drain!(stream), [Ok(7)]);
}
