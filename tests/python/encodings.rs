//! From the bytes of a file to its text.

use crate::encoding::decode;

#[test]
fn utf_8_and_latin_1_are_read() {
    assert_eq!(decode("\u{feff}# coding=UTF_8\né".as_bytes()).unwrap(), "\u{feff}# coding=UTF_8\né");
    assert_eq!(decode(b"\r\n# -*- coding: latin-1 -*-\n\xE9").unwrap(), "\r\n# -*- coding: latin-1 -*-\né");
    assert_eq!(decode(b"# coding: cp1252\na").unwrap(), "# coding: cp1252\na");
    // Only a comment before any code declares one.
    assert_eq!(decode("a\n# coding: latin-1\né".as_bytes()).unwrap(), "a\n# coding: latin-1\né");
}

#[test]
fn any_other_encoding_is_named() {
    for (file, message) in [
        (&b"#!\n# vim: fileencoding=koi8-r\n\xF0"[..], "2: cannot read the encoding `koi8-r`; save the file as UTF-8"),
        (b"# coding: utf-7\n+AGE-", "1: cannot read the encoding `utf-7`; save the file as UTF-8"),
        (b"\xEF\xBB\xBF# coding: latin-1", "1: the encoding is `latin-1`, but the file has UTF-8's byte-order mark"),
        (b"a\n'\xE9'", "2: the byte 0xE9 is not UTF-8, and no other encoding is declared"),
        (b"\xFF\xFEa\0", "1: the file is UTF-16, which Python does not read; save it as UTF-8"),
        (b"a\0\0\0", "1: the file is UTF-32, which Python does not read; save it as UTF-8"),
    ] {
        assert_eq!(decode(file).unwrap_err(), message);
    }
}
