//! Splits a yacc file into tokens, as far as the second `%%`. A block of foreign code is one token.

use crate::notation::text::{MAX_TEXT_SYMBOLS, run};
use crate::notation::{TextRead, ceil_boundary};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Character,
    String,
    Number,
    /// `<type>`.
    Tag,
    /// `[name]`.
    Label,
    /// `{ … }`.
    Code,
    /// `%{ … %}`.
    Prologue,
    /// `%?{ … }`.
    Predicate,
    Directive,
    /// `%%`.
    Section,
    Colon,
    Bar,
    Semicolon,
    Equals,
}

impl Kind {
    /// To the grammar, a predicate is an action.
    pub fn is_action(self) -> bool {
        matches!(self, Kind::Code | Kind::Predicate)
    }
}

#[derive(Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    /// For `_("text")`, only the string.
    pub text: &'a str,
    pub range: Range<usize>,
}

/// The tokens up to the second `%%`, or up to the first error.
pub fn scan<'a>(text: &'a str, read: &mut TextRead) -> Vec<Token<'a>> {
    let mut tokens = Vec::new();
    let (mut at, mut sections) = (0, 0);
    while sections < 2 {
        // Old grammars put commas between declared tokens.
        at += run(&text[at..], |c| c.is_whitespace() || matches!(c, ',' | '\u{feff}' | '\u{1a}'));
        let rest = &text[at..];
        if rest.is_empty() {
            break;
        }
        let first = at..at + ceil_boundary(rest, 1);
        match next(rest) {
            Ok((Some(_), _)) if tokens.len() == MAX_TEXT_SYMBOLS => {
                read.too_many_symbols(first);
                break;
            }
            Ok((kind, len)) => {
                if let Some(kind) = kind {
                    let translated = rest[..len].strip_prefix("_(").and_then(|inner| inner.strip_suffix(')'));
                    tokens.push(Token { kind, text: translated.unwrap_or(&rest[..len]), range: at..at + len });
                    sections += usize::from(kind == Kind::Section);
                }
                at += len;
            }
            Err(title) => {
                read.error(first, title, "");
                break;
            }
        }
    }
    tokens
}

/// The kind and length of the token that starts `rest`; no kind for a comment.
fn next(rest: &str) -> Result<(Option<Kind>, usize), String> {
    let bytes = rest.as_bytes();
    let unclosed = |what: &str| format!("unterminated {what}");
    let name = |from: usize| from + run(&rest[from..], |c| c.is_alphanumeric() || matches!(c, '_' | '.' | '-'));
    let (kind, len) = match bytes {
        [b'/', b'*' | b'/', ..] => return Ok((None, comment(bytes).ok_or_else(|| unclosed("comment"))?)),
        [b'#', ..] if rest.starts_with("#line ") => return Ok((None, run(rest, |c| c != '\n'))),
        [b'%', b'%', ..] => (Kind::Section, 2),
        [b'%', b'{', ..] => (Kind::Prologue, prologue(bytes).ok_or_else(|| unclosed("`%{`"))?),
        [b'%', b'?', ..] if rest[2..].trim_start().starts_with('{') => {
            let start = 2 + run(&rest[2..], char::is_whitespace);
            (Kind::Predicate, start + braces(&bytes[start..]).ok_or_else(|| unclosed("`{`"))?)
        }
        [b'%', letter, ..] if letter.is_ascii_alphabetic() => (Kind::Directive, name(1)),
        [b'{', ..] => (Kind::Code, braces(bytes).ok_or_else(|| unclosed("`{`"))?),
        [b'\'', ..] => (Kind::Character, quoted(bytes).ok_or_else(|| unclosed("quote"))?),
        [b'"', ..] => (Kind::String, quoted(bytes).ok_or_else(|| unclosed("string"))?),
        [b'_', b'(', b'"', ..] => {
            let len = quoted(&bytes[2..]).filter(|len| bytes.get(2 + len) == Some(&b')'));
            (Kind::String, 3 + len.ok_or_else(|| unclosed("`_(`"))?)
        }
        [b'<', ..] => (Kind::Tag, tag(bytes).ok_or_else(|| unclosed("`<`"))?),
        [b'[', ..] => (Kind::Label, label(rest).ok_or("`[` must start a name in brackets, as in `exp[left]`")?.1),
        [b':', ..] => (Kind::Colon, 1),
        [b'|', ..] => (Kind::Bar, 1),
        [b';', ..] => (Kind::Semicolon, 1),
        [b'=', ..] => (Kind::Equals, 1),
        [b'0'..=b'9', ..] => (Kind::Number, run(rest, |c| c.is_ascii_alphanumeric())),
        _ if rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_' || c == '.') => (Kind::Name, name(0)),
        _ => {
            return Err(format!(
                "`{}` is not allowed here in a yacc file",
                rest[..ceil_boundary(rest, 1)].escape_debug()
            ));
        }
    };
    Ok((Some(kind), len))
}

/// The name in the brackets that `text` starts with, and their length. They may have comments too.
pub fn label(text: &str) -> Option<(&str, usize)> {
    let after_blanks = |mut at: usize| loop {
        at += run(&text[at..], char::is_whitespace);
        match &text.as_bytes()[at..] {
            rest @ [b'/', b'*' | b'/', ..] => at += comment(rest)?,
            _ => return Some(at),
        }
    };
    let start = after_blanks(1)?;
    let end = start + run(&text[start..], |c| c.is_alphanumeric() || "_.-".contains(c));
    let closing = after_blanks(end)?;
    (start < end && text[closing..].starts_with(']')).then_some((&text[start..end], closing + 1))
}

/// A decimal or hexadecimal number.
pub fn number(text: &str) -> Option<usize> {
    match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => usize::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

/// The length of the line splices that `code` starts with: C joins a line that ends with a backslash to the next.
fn splices(code: &[u8]) -> usize {
    let mut at = 0;
    while code.get(at) == Some(&b'\\') {
        let end = at + 1 + code[at + 1..].iter().take_while(|byte| b" \t\x0b\x0c\r".contains(byte)).count();
        if code.get(end) != Some(&b'\n') {
            break;
        }
        at = end + 1;
    }
    at
}

/// The length of `pair`, if `code` starts with it, with or without splices between its two bytes.
fn spliced(code: &[u8], pair: &[u8; 2]) -> Option<usize> {
    let second = 1 + splices(code.strip_prefix(&pair[..1])?);
    (code.get(second) == Some(&pair[1])).then_some(second + 1)
}

/// The length of the comment that `code` starts with, or of a lone `/`.
fn comment_in_code(code: &[u8]) -> Option<usize> {
    if let Some(start) = spliced(code, b"/*") {
        return (start..code.len()).find_map(|at| Some(at + spliced(&code[at..], b"*/")?));
    }
    let Some(mut at) = spliced(code, b"//") else { return Some(1) };
    while code.get(at).is_some_and(|&byte| byte != b'\n') {
        at += splices(&code[at..]).max(1);
    }
    Some(at)
}

fn comment(bytes: &[u8]) -> Option<usize> {
    if bytes[1] == b'/' {
        return Some(bytes.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(bytes.len()));
    }
    bytes[2..].windows(2).position(|pair| pair == b"*/").map(|inside| inside + 4)
}

/// The length of a string or character, if it ends on its line.
fn quoted(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += match bytes.get(at..)? {
            [] | [b'\n', ..] => return None,
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', ..] => 2,
            [byte, ..] if *byte == bytes[0] => return Some(at + 1),
            _ => 1,
        };
    }
}

/// The length of what starts `code`: a comment, a string, a character or else one byte.
fn piece(code: &[u8]) -> Option<usize> {
    // Bounds the search for a closing quote, which a lifetime or the digit separator of `1'000` does not have.
    const LONGEST_CHARACTER: usize = 64;
    match code {
        [] => None,
        [b'/', ..] => comment_in_code(code),
        [b'<', b'<', ..] => Some(2),
        [b'"', ..] => Some(quoted(code).unwrap_or_else(|| code.iter().take_while(|&&byte| byte != b'\n').count())),
        [b'\'', ..] => Some(quoted(&code[..code.len().min(LONGEST_CHARACTER)]).unwrap_or(1)),
        [b'0'..=b'9', b'\'', b'0'..=b'9', next, ..] if *next != b'\'' => Some(2),
        [b'R', b'"', b'(', ..] => code.windows(2).position(|pair| pair == b")\"").map(|inside| inside + 2),
        _ => Some(1),
    }
}

fn braces(code: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 0usize);
    loop {
        // `<%` and `%>` are C's other spellings of braces.
        match &code[at..] {
            [b'{', ..] | [b'<', b'%', ..] => depth += 1,
            [b'}', ..] if depth <= 1 => return Some(at + 1),
            [b'}', ..] | [b'%', b'>', ..] => depth = depth.saturating_sub(1),
            _ => {}
        }
        at += piece(&code[at..])?;
    }
}

fn prologue(code: &[u8]) -> Option<usize> {
    let mut at = 2;
    while !code[at..].starts_with(b"%}") {
        at += piece(&code[at..])?;
    }
    Some(at + 2)
}

/// Types nest, as in `<std::vector<int>>`.
fn tag(bytes: &[u8]) -> Option<usize> {
    let mut depth = 0usize;
    for (at, byte) in bytes.iter().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if bytes[at - 1] == b'-' => {}
            b'>' if depth == 1 => return Some(at + 1),
            b'>' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// What a character or a string stands for, with C's escapes.
pub fn unescape(quoted: &str) -> Option<String> {
    let mut rest = quoted.get(1..quoted.len() - 1)?;
    let mut text = String::new();
    while let Some((before, escape)) = rest.split_once('\\') {
        text += before;
        let digits = |from: usize, most: usize, radix: u32| {
            let end = from + run(&escape[from..], |c| c.is_digit(radix)).min(most);
            Some((char::from_u32(u32::from_str_radix(&escape[from..end], radix).ok()?)?, end))
        };
        let (c, len) = match escape.chars().next()? {
            '0'..='7' => digits(0, 3, 8)?,
            'x' | 'U' => digits(1, 8, 16)?,
            'u' => digits(1, 4, 16)?,
            letter => (char::from(b"\x07\x08\x0c\n\r\t\x0b\\'\"?"["abfnrtv\\'\"?".find(letter)?]), 1),
        };
        text.push(c);
        rest = &escape[len..];
    }
    Some(text + rest)
}
