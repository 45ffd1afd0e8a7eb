//! Numerals, strings and comments.

use crate::grammar::lua::{self, Expr};
use crate::grammar::{Number, code};
use sentential::{ErrorKind, ParseError};

fn read<T>(literal: &[u8], take: impl Fn(Expr) -> Option<T>) -> Result<T, ParseError> {
    let chunk = [b"return ", literal].concat();
    let value = lua::block::parse(&chunk)?.returns.unwrap().remove(0);
    Ok(take(value).expect("it is a literal of that type"))
}

fn number(literal: &str) -> Result<Number, ParseError> {
    read(literal.as_bytes(), |value| if let Expr::Number(number) = value { Some(number) } else { None })
}

fn string(literal: &[u8]) -> Result<Vec<u8>, ParseError> {
    read(literal, |value| if let Expr::String(bytes) = value { Some(bytes.to_vec()) } else { None })
}

#[test]
fn numerals() {
    let integers = [("007", 7), ("0xBEBADA", 0xBEBADA), ("9223372036854775807", i64::MAX), ("0x1ffffffffffffffff", -1)];
    for (text, value) in integers {
        assert_eq!(number(text), Ok(Number::Integer(value)), "{text}");
    }
    let decimal = [("3.", 3.0), (".5", 0.5), ("125e-2", 1.25), ("0.5E+1", 5.0), ("9223372036854775808", 2f64.powi(63))];
    let hexadecimal = [("0x.8", 0.5), ("0xA.", 10.0), ("0xA23p-4", 162.1875), ("0X1P9999999999", f64::INFINITY)];
    for (text, value) in decimal.into_iter().chain(hexadecimal) {
        assert_eq!(number(text), Ok(Number::Float(value)), "{text}");
    }
    for text in ["3x", "1..2", "1e", "1e+", "0x", "0x.", "0x1p", "0x1pa", "1f", "1_"] {
        assert_eq!(number(text).unwrap_err().to_string(), "1:8: malformed number", "{text}");
    }
    assert!(read(b"0xe+1", |value| Some(matches!(value, Expr::Add(..)))).unwrap());
}

#[test]
fn strings() {
    let cases: [(&[u8], &[u8]); 9] = [
        (br#""\a\b\f\n\r\t\v\\\"\'""#, b"\x07\x08\x0c\n\r\t\x0b\\\"'"),
        (br"'\x41\65\0651\0\255'", b"AAA1\0\xff"),
        (br"'\u{48}\u{00e9}\u{20AC}\u{7FFFFFFF}'", b"H\xc3\xa9\xe2\x82\xac\xfd\xbf\xbf\xbf\xbf\xbf"),
        (b"'a\\\r\nb\\z \n\t c'", b"a\nbc"),
        (b"'\xff\xfe\0'", b"\xff\xfe\0"),
        (b"[[\nfirst\r\nsecond\n\r\r]]", b"first\nsecond\n\n"),
        (br"[==[a]]\n]=]]===]]==]", br"a]]\n]=]]===]"),
        (b"--[[ ]] --[==[\n]]]==] --[= short\n''", b""),
        (b"[[]]--", b""),
    ];
    for (literal, value) in cases {
        assert_eq!(string(literal).as_deref(), Ok(value), "{}", literal.escape_ascii());
    }
    for text in [r"'\q'", r"'\256'", r"'\x4'", r"'\u{}'", r"'\u{80000000}'", r"'\u{41'"] {
        assert_eq!(string(text.as_bytes()).unwrap_err().kind(), ErrorKind::Action, "{text}");
    }
    for text in ["'a\nb'", "'a", r"'a\'", "[=[a]]", "--[[a"] {
        assert_eq!(string(text.as_bytes()).unwrap_err().kind(), ErrorKind::InvalidToken, "{text}");
    }
}

#[test]
fn a_file_may_start_with_a_mark_and_a_line_for_the_shell() {
    for file in ["\u{feff}x = 1", "#!/usr/bin/lua\nx = 1", "\u{feff}# any text\r\nx = 1", "#"] {
        assert!(lua::block::parse(code(file.as_bytes())).is_ok(), "{file:?}");
    }
    for file in ["#!lua\nx = = 1", "\n#!lua", "\n\u{feff}"] {
        assert_eq!(lua::block::parse(code(file.as_bytes())).unwrap_err().line(), 2, "{file:?}");
    }
}
