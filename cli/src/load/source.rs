//! Files as text. This is the only place that decodes.

use crate::{Failure, Result, terminal};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const MAX_FILE_BYTES: u64 = 64 << 20;

pub struct Source {
    /// As messages show it.
    pub name: String,
    pub text: String,
}

impl Source {
    /// The decoded text of a file, or of standard input for `-`.
    pub fn read(path: &Path) -> Result<Source> {
        let (name, bytes) = read_bytes(path)?;
        let text = decode(&name, &bytes)?;
        Ok(Source { name, text })
    }

    /// As rustc reads it. A lone carriage return is a line end of the classic Mac OS.
    pub fn with_unix_lines(self) -> Source {
        Source { text: self.text.replace("\r\n", "\n").replace('\r', "\n"), ..self }
    }

    /// The line of a byte, from 1.
    pub fn line(&self, offset: usize) -> usize {
        1 + self.text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
    }
}

/// Standard input, or for what is written standard output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The file's name in messages, and its content.
pub fn read_bytes(path: &Path) -> Result<(String, Vec<u8>)> {
    let name = if is_dash(path) { "<stdin>".to_owned() } else { path.display().to_string() };
    let mut bytes = Vec::new();
    let mut read = |from: &mut dyn Read| from.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
    let result =
        if is_dash(path) { read(&mut io::stdin()) } else { File::open(path).and_then(|mut file| read(&mut file)) };
    match result {
        Ok(len) if len as u64 <= MAX_FILE_BYTES => Ok((name, bytes)),
        Ok(_) => Err(Failure::Call(format!("cannot read {name}: it is larger than {} MiB", MAX_FILE_BYTES >> 20))),
        Err(error) => Err(Failure::Call(format!("cannot read {name}: {error}"))),
    }
}

/// UTF-8, UTF-16 or UTF-32, and else Windows-1252, which has all the letters of Latin-1. Byte-order marks go.
fn decode(name: &str, bytes: &[u8]) -> Result<String> {
    let damaged = |what: &str| Failure::Call(format!("cannot read {name}: it is not valid {what}"));
    if let [0xff, 0xfe, 0, 0, rest @ ..] | [0, 0, 0xfe, 0xff, rest @ ..] = bytes {
        let number = if bytes[0] == 0 { u32::from_be_bytes } else { u32::from_le_bytes };
        let characters = rest.chunks(4).map(|four| char::from_u32(number(four.try_into().ok()?)));
        return characters.collect::<Option<_>>().ok_or_else(|| damaged("UTF-32"));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let text = text.ok_or_else(|| damaged(encoding.name()))?;
    if encoding == WINDOWS_1252 {
        if text.contains('\0') {
            return Err(damaged("text"));
        }
        warn_of_other_encodings(name, &text);
    }
    Ok(text.into_owned())
}

fn unmarked(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, text that is mostly ASCII has a zero in every other byte.
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let is_utf16 = |high: usize| {
        bytes.len().is_multiple_of(2) && zeros(high) * 4 > bytes.len() && zeros(1 - high) * 8 < bytes.len()
    };
    match str::from_utf8(bytes) {
        _ if is_utf16(1) => UTF_16LE,
        _ if is_utf16(0) => UTF_16BE,
        Ok(_) => UTF_8,
        Err(_) => WINDOWS_1252,
    }
}

/// A file does not say which legacy encoding it has, but a wrong guess leaves traces.
fn warn_of_other_encodings(name: &str, text: &str) {
    let is_suspect = |word: &&str| {
        // The Greek code pages have ε and λ where Windows-1252 has å and ë.
        matches!(*word, "å" | "ë")
            || word
                .chars()
                .zip(word.chars().skip(1))
                .any(|(a, b)| !(a.is_ascii() || b.is_ascii() || (a.is_alphabetic() && b.is_alphabetic())))
    };
    for (index, line) in text.lines().enumerate() {
        if let Some(word) = line.split(|c: char| c.is_whitespace() || c == '|').find(is_suspect) {
            return terminal::warning(&format!(
                "{name}:{}: the file is not UTF-8, and is read as Windows-1252, which gives `{word}`; if that is wrong, save it as UTF-8",
                index + 1
            ));
        }
    }
}
