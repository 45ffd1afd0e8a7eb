//! The many ways in which people and word processors spell arrows, primes and ε.

use crate::notation::text::run;

/// Longer ones first. The last two are what Word's Symbol and Wingdings arrows paste as.
const ARROWS: &[&str] =
    &["::=", "-->", "->", "–>", "—>", "−>", "→", "⟶", "➔", "➝", "➞", "⭢", "⩴", "\u{f0ae}", "\u{f0e0}"];
/// These are often terminals, so they count as arrows only in a file that has none of the others.
const WEAK_ARROWS: &[&str] = &["=>", "⇒", "⟹", ":=", "=", ":"];

/// The arrow that `text` starts with. `weak` asks for those that may be terminals, such as `=`.
pub fn arrow(text: &str, weak: bool) -> Option<&'static str> {
    (if weak { WEAK_ARROWS } else { ARROWS }).iter().copied().find(|arrow| text.starts_with(arrow))
}

/// Also the invisible characters that come with pasted text.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}')
}

pub fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{b}' | '\u{c}' | '\u{2028}' | '\u{2029}')
}

pub fn is_bar(c: char) -> bool {
    matches!(c, '|' | '∣' | '│' | '｜' | '¦' | '⏐')
}

/// Whether `c` can be part of a name: digits, `_` and combining accents can.
pub fn is_letter(c: char) -> bool {
    (c.is_alphanumeric() && !is_prime(c) && circled_number(c).is_none()) || matches!(c, '_' | '\u{300}'..='\u{36f}')
}

/// `①` to `⑳`.
pub fn circled_number(c: char) -> Option<u32> {
    ('①'..='⑳').contains(&c).then(|| u32::from(c) - u32::from('①') + 1)
}

/// The length of the subscripts, superscripts and accents that `text` starts with. They belong to the letter before.
pub fn marks(text: &str) -> usize {
    let digits = text.strip_prefix('_').map_or(0, |rest| run(rest, |c| c.is_ascii_digit()));
    let is_mark =
        |c| matches!(c, '⁰'..='ₜ' | '¹' | '²' | '³' | 'ᵢ'..='ᵪ' | 'ⱼ' | '\u{300}'..='\u{36f}') && is_letter(c);
    if digits > 0 { 1 + digits } else { run(text, is_mark) }
}

/// How a keyboard writes the sign of a typeset text.
pub fn plain_sign(c: char) -> Option<&'static str> {
    Some(match c {
        '−' | '–' | '—' | '‐' | '‑' | '‒' | '－' => "-",
        '∗' | '×' | '⋆' | '⁎' | '✱' | '＊' | '·' | '⋅' => "*",
        '∕' | '⁄' | '÷' | '／' => "/",
        '＋' => "+",
        '＝' => "=",
        '∶' | '：' => ":",
        '≔' => ":=",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '⟨' | '〈' | '＜' => "<",
        '⟩' | '〉' | '＞' => ">",
        '（' => "(",
        '）' => ")",
        '，' => ",",
        '；' | '\u{37e}' => ";",
        'ˆ' | '＾' => "^",
        '∼' | '˜' => "~",
        '→' | '⟶' => "->",
        '…' => "...",
        '“' | '”' => "\"",
        _ if is_bar(c) => "|",
        _ if is_prime(c) || c == '‘' => "'",
        _ => return None,
    })
}

/// A spelling that is read as the terminal `text`.
pub fn in_quotes(text: &str) -> String {
    let text = text.replace('\\', "\\\\");
    if text.contains('\'') { format!("\"{}\"", text.replace('"', "\\\"")) } else { format!("'{text}'") }
}

pub fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | '″' | '‴' | 'ʹ' | 'ʼ' | '´')
}

/// Spells every prime as `'`.
pub fn plain_primes(name: &str) -> String {
    name.replace('″', "''").replace('‴', "'''").replace(is_prime, "'")
}

pub fn is_quote(c: char) -> bool {
    matches!(c, '\'' | '"' | '‘' | '’' | '“' | '”')
}

/// Whether `c` ends what `opening` began. Word processors mix up the curly quotes.
pub fn closes_quote(opening: char, c: char) -> bool {
    match opening {
        '‘' | '’' => matches!(c, '’' | '‘' | '\''),
        '“' | '”' => matches!(c, '”' | '“' | '"'),
        _ => c == opening,
    }
}

/// Punctuation that never joins its neighbours, as `:` and `=` do in `:=`.
pub fn stands_alone(c: char) -> bool {
    !c.is_ascii() || "()[]{},;$#".contains(c)
}

/// Whether `word` is `ε`, `λ`, `epsilon` or a look-alike.
pub fn is_empty_word(word: &str) -> bool {
    is_epsilon(word) || ["λ", "Λ", "𝜆", "∈", "∊", "€", "Є", "є"].contains(&word) || word.eq_ignore_ascii_case("epsilon")
}

/// The spellings of the empty string that mean nothing else.
pub fn is_epsilon(word: &str) -> bool {
    ["ε", "ϵ", "ɛ", "Ɛ", "𝜀", "𝜖", "ℇ", "\u{f065}"].contains(&word)
}

/// Terminals that some authors use for ε, and what a legacy encoding makes of it.
pub fn may_mean_empty(word: &str) -> bool {
    ["e", "eps", "lambda", "empty", "^", "?"].contains(&word)
}

/// The length of `<a name>` at the start of `text`, and the name.
pub fn angle_name(text: &str) -> Option<(usize, String)> {
    let inside = text.strip_prefix(['<', '⟨', '〈'])?;
    let len = run(inside, |c| is_letter(c) || is_prime(c) || is_space(c) || c == '-');
    let closing = inside[len..].chars().next().filter(|c| matches!(c, '>' | '⟩' | '〉'))?;
    let name = &inside[..len];
    (name.starts_with(is_letter) && !name.ends_with(|c| is_space(c) || c == '-')).then(|| {
        let words: Vec<_> = name.split(is_space).filter(|word| !word.is_empty()).collect();
        (text.len() - inside.len() + len + closing.len_utf8(), plain_primes(&words.join(" ")))
    })
}

/// Whether a terminal needs no quotes, between spaces, as long as no rule has its name.
pub fn reads_back_bare(text: &str, ebnf: bool) -> bool {
    if text.is_empty() || is_empty_word(text) {
        return false;
    }
    if text.chars().all(is_letter) {
        return true;
    }
    let special = |c: char| {
        is_letter(c) || is_space(c) || c.is_control() || is_bar(c) || is_quote(c) || is_prime(c) || "$#".contains(c)
    };
    let splits = text.chars().count() > 1 && text.contains(stands_alone);
    let has_mark = ARROWS.iter().chain(&["//", "/*"]).any(|mark| text.contains(mark));
    let is_ebnf = ebnf && text.contains(|c| "()[]{}*+?".contains(c));
    !(text.contains(special) || splits || has_mark || is_ebnf)
}

/// The length of the quoted terminal at the start of `text`, and what it stands for.
pub fn quoted(text: &str) -> Option<(usize, String)> {
    let opening = text.chars().next()?;
    let mut characters = text.char_indices().skip(1).peekable();
    let mut content = String::new();
    while let Some((at, c)) = characters.next() {
        if closes_quote(opening, c) {
            return Some((at + c.len_utf8(), content));
        }
        let escaped = match characters.peek().filter(|_| c == '\\') {
            Some((_, 'n')) => Some('\n'),
            Some((_, 't')) => Some('\t'),
            Some((_, 'r')) => Some('\r'),
            Some((_, '\\')) => Some('\\'),
            // In `'\'` the backslash is the terminal.
            Some(&(at, quote)) if quote == opening => {
                let after = &text[at + quote.len_utf8()..];
                let is_backslash = content.is_empty() && (after.is_empty() || after.starts_with(is_space));
                (!is_backslash).then_some(quote)
            }
            _ => None,
        };
        if escaped.is_some() {
            characters.next();
        }
        content.push(escaped.unwrap_or(c));
    }
    None
}
