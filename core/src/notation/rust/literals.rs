//! Literals that look like a pattern whose `r` was forgotten.

/// The pattern that the literal most likely stands for. Operators such as `++`, `.*` and `[]` stand for none.
pub fn meant_pattern(text: &str, is_skip: bool) -> Option<String> {
    let escaped = text.replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t");
    let letters = text.chars().collect::<Vec<_>>();
    let has_pair = letters.windows(2).any(|pair| match *pair {
        [item, '+' | '*' | '?'] if item.is_whitespace() => true,
        ['\\', 'd' | 's' | 'w' | 'n' | 't'] => is_skip || letters.len() == 2 && pair[1] != 'n' && pair[1] != 't',
        [blank, '|'] | ['|', blank] => blank.is_whitespace(),
        _ => false,
    });
    let has_triple = letters.windows(3).any(|triple| match *triple {
        [_, ']', '+' | '*'] | [_, '.', '+' | '*'] | ['[', '^', _] | ['\\', 'd' | 's' | 'w' | 'S', '+' | '*' | '{'] => {
            true
        }
        ['0' | '1', '-', '7' | '9'] | ['a', '-', 'z' | 'f'] | ['A', '-', 'Z' | 'F'] | ['\\', 'p', '{'] => true,
        [a, '|', b] => a.is_alphanumeric() && b.is_alphanumeric(),
        [a, ')', '+' | '*' | '?'] => a.is_alphanumeric() || a.is_whitespace(),
        _ => false,
    });
    let is_class = text.starts_with('[') && text.ends_with(']') && text.contains(char::is_whitespace);
    let is_repeated = is_skip && matches!(letters[..], [item, '+'] if item != '+');
    if has_pair || has_triple || is_skip && is_class || is_repeated {
        return Some(escaped);
    }
    // A list of the blanks to skip.
    let is_list =
        letters.iter().all(|c| c.is_whitespace()) && letters.iter().any(|&c| c != letters[0]) && text != "\r\n";
    (is_skip && is_list).then(|| format!("[{escaped}]+"))
}

#[cfg(test)]
mod tests {
    use super::meant_pattern;

    #[test]
    fn patterns_are_told_from_operators() {
        for text in
            [" +", "\t*", "\r?\n", "[ \t]", "\\s", "#.*", "//[^\n]", " |\t", "_+", "[a-z]", "true|false", "(ab)+"]
        {
            assert!(meant_pattern(text, true).is_some(), "{text:?}");
        }
        for text in
            [" ", "\r\n", "\\\n", "/*", "(*", "#|", "++", "**", ".*", "->*", "[]", "[|", "||", "c++", "?.", "\\"]
        {
            assert_eq!((meant_pattern(text, true), meant_pattern(text, false)), (None, None), "{text:?}");
        }
        assert_eq!(meant_pattern(" \t\n", true).as_deref(), Some(r"[ \t\n]+"));
        assert_eq!((meant_pattern("\\n", false), meant_pattern("\\d", false).as_deref()), (None, Some(r"\d")));
    }
}
