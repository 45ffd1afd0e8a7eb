//! The values of numbers and strings.

use crate::grammar::literals::{Number, Piece, Str};
use crate::grammar::python::Expr;
use crate::{error, expression};
use std::borrow::Cow;

fn string(source: &str) -> Str<'_> {
    let Expr::Str { value, .. } = expression(source) else { panic!("{source}") };
    value
}

#[test]
fn numbers() {
    let big = |words: &[u64]| Number::BigInt(words.into());
    for (source, expected) in [
        ("0_0", Number::Int(0)),
        ("0b_101", Number::Int(5)),
        ("0O17", Number::Int(15)),
        ("18_446_744_073_709_551_615", Number::Int(u64::MAX)),
        ("18446744073709551617", big(&[1, 1])),
        ("0x00000002_0000000000000003", big(&[3, 2])),
        ("0o6000000000000000000001", big(&[1, 3])),
        ("09_0.5e-1", Number::Float(9.05)),
        ("1.J", Number::Imaginary(1.0)),
    ] {
        assert!(matches!(expression(source), Expr::Number { value, .. } if value == expected), "{source}");
    }
}

#[test]
fn a_string_is_borrowed_unless_it_changes() {
    assert!(matches!(string("'é'"), Str::Text(Cow::Borrowed("é"))));
    assert!(matches!(string(r#"r"""\n"\"""""#), Str::Text(Cow::Borrowed(r#"\n"\""#))));
    assert!(matches!(expression("b'a'"), Expr::Bytes { value: Cow::Borrowed(b"a"), .. }));
    assert_eq!(string("'''\\x41\\101\\u00e9\\d\\\r\n\r\n'''"), Str::Text("AAé\\d\n".into()));
    assert!(matches!(expression(r"b'\xff\u00'"), Expr::Bytes { value, .. } if *value == *b"\xff\\u00"));
}

#[test]
fn what_is_no_char_is_kept_apart() {
    let pieces = [Piece::Text("a".into()), Piece::Surrogate(0xD800), Piece::Named("EM DASH")];
    assert_eq!(string(r"'a\ud800\N{EM DASH}'"), Str::Pieces(pieces.into()));
}

#[test]
fn a_bad_literal_is_named() {
    for (source, message) in [
        ("x = 017", "1:5: a decimal integer cannot start with 0; an octal one starts with `0o`"),
        ("0b12", "1:1: `0b12` is not a binary number"),
        ("0x", "1:1: `0x` is not a hexadecimal number"),
        (&"1".repeat(4301), "1:1: a decimal integer has at most 4300 digits; write it in hexadecimal"),
        (r"'\xé'", r"1:1: `\x` needs 2 hexadecimal digits"),
        (r"'\U00110000'", "1:1: there is no character U+110000"),
        (r"f'{a}\N'", r"1:6: `\N` needs the name of a character in braces"),
        ("b'é'", "1:1: bytes are written in ASCII, which has no `é`"),
        ("r'''a'", "1:1: unterminated `r'''`"),
    ] {
        assert_eq!(error(source), message);
    }
}
