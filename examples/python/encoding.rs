//! The text of a Python file. It is UTF-8, unless a comment in one of its first two lines says otherwise (PEP 263).

use std::borrow::Cow;

const UTF_8: [&str; 2] = ["utf8", "utf8sig"];
const LATIN_1: [&str; 4] = ["latin1", "iso88591", "isolatin1", "l1"];
/// The starts of the names of other encodings in which ASCII means the same.
const LIKE_ASCII: [&str; 14] = [
    "ascii",
    "usascii",
    "iso8859",
    "latin",
    "cp125",
    "windows125",
    "cp437",
    "koi8",
    "mac",
    "euc",
    "gb",
    "big5",
    "shiftjis",
    "sjis",
];

/// An error starts with its line, as in `3: …`.
pub fn decode(file: &[u8]) -> Result<Cow<'_, str>, String> {
    let wide = match file {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [1..0x80, 0, 0, 0, ..] | [0, 0, 0, 1..0x80, ..] => {
            Some("UTF-32")
        }
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [1..0x80, 0, _, 0, ..] | [0, 1..0x80, 0, ..] => Some("UTF-16"),
        _ => None,
    };
    if let Some(name) = wide {
        return Err(format!("1: the file is {name}, which Python does not read; save it as UTF-8"));
    }
    let unmarked = file.strip_prefix("\u{feff}".as_bytes());
    if let Some((line, name)) = declaration(unmarked.unwrap_or(file)) {
        let plain = name.to_ascii_lowercase().replace(['-', '_'], "");
        // Emacs adds the kind of line end to the name.
        let plain = ["unix", "dos", "mac"].iter().find_map(|end| plain.strip_suffix(end)).unwrap_or(&plain);
        if UTF_8.contains(&plain) {
        } else if unmarked.is_some() {
            return Err(format!("{line}: the encoding is `{name}`, but the file has UTF-8's byte-order mark"));
        } else if LATIN_1.contains(&plain) {
            return Ok(file.iter().map(|&byte| char::from(byte)).collect());
        } else if !(file.is_ascii() && LIKE_ASCII.iter().any(|start| plain.starts_with(start))) {
            return Err(format!("{line}: cannot read the encoding `{name}`; save the file as UTF-8"));
        }
    }
    str::from_utf8(file).map(Cow::Borrowed).map_err(|error| {
        let (valid, rest) = file.split_at(error.valid_up_to());
        let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
        format!("{line}: the byte 0x{:02X} is not UTF-8, and no other encoding is declared", rest[0])
    })
}

/// The line and the name of the encoding in a comment such as `# -*- coding: latin-1 -*-`.
fn declaration(file: &[u8]) -> Option<(usize, String)> {
    let lines = file.split(|&byte| byte == b'\n').take(2).map(<[u8]>::trim_ascii);
    lines.take_while(|line| matches!(line, [] | [b'#', ..])).zip(1..).find_map(|(line, number)| {
        String::from_utf8_lossy(line).split("coding").skip(1).find_map(|rest| {
            let rest = rest.strip_prefix([':', '='])?.trim_start_matches([' ', '\t']);
            let name = rest.split(|c: char| !(c.is_ascii_alphanumeric() || "-_.".contains(c))).next()?;
            (!name.is_empty()).then(|| (number, name.to_owned()))
        })
    })
}
