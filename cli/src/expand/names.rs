//! Identifiers for what the generator only numbers.

use sentential_core::grammar::names::snake_case;
use std::collections::BTreeSet;

const MAX_LENGTH: usize = 60;
const MARKS: &str = "!BANG \"QUOTE #HASH $DOLLAR %PERCENT &AMPERSAND 'APOSTROPHE (OPEN_PAREN )CLOSE_PAREN *STAR +PLUS \
    ,COMMA -MINUS .DOT /SLASH :COLON ;SEMICOLON <LESS =EQUALS >GREATER ?QUESTION @AT [OPEN_BRACKET \\BACKSLASH \
    ]CLOSE_BRACKET ^CARET _UNDERSCORE `BACKTICK {OPEN_BRACE |BAR }CLOSE_BRACE ~TILDE";

fn mark(c: char) -> Option<&'static str> {
    MARKS.split_whitespace().find_map(|entry| entry.strip_prefix(c))
}

pub fn of_byte(byte: u8) -> String {
    match char::from(byte) {
        '\t' => "TAB".to_owned(),
        '\n' => "LINE_FEED".to_owned(),
        '\r' => "CARRIAGE_RETURN".to_owned(),
        ' ' => "SPACE".to_owned(),
        c @ '0'..='9' => format!("DIGIT_{c}"),
        c @ 'a'..='z' => format!("LOWER_{}", c.to_ascii_uppercase()),
        c @ 'A'..='Z' => format!("UPPER_{c}"),
        c => mark(c).map_or_else(|| format!("X{byte:02X}"), str::to_owned),
    }
}

/// The words and marks of symbols as a grammar writes them: `Expr "+"` gives `EXPR_PLUS`.
pub fn of_symbols(written: &str) -> String {
    let mut words = Vec::new();
    for symbol in written.split_whitespace() {
        let mut rest = symbol.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(symbol);
        rest = match rest {
            "\\n" => "LINE_FEED",
            other => other,
        };
        while let Some(first) = rest.chars().next() {
            let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len());
            match length {
                0 => words.extend(mark(first).map(str::to_owned)),
                _ => words.push(of_word(&rest[..length]).to_uppercase()),
            }
            rest = &rest[length.max(first.len_utf8())..];
        }
    }
    words.join("_")
}

/// In snake case.
pub fn of_word(word: &str) -> String {
    snake_case(word).trim_start_matches("r#").trim_matches('_').to_owned()
}

/// Valid identifiers, no two the same.
pub fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut taken = BTreeSet::new();
    let unique = |(index, name): (usize, String)| {
        let mut name = String::from_iter(name.chars().filter(char::is_ascii).take(MAX_LENGTH));
        if !name.starts_with(char::is_alphabetic) {
            name.insert_str(0, "TEXT_");
        }
        while !taken.insert(name.clone()) {
            name += &format!("_{index}");
        }
        name
    };
    names.enumerate().map(unique).collect()
}

/// Whether this is where the generator has put the user's own code among its own.
pub fn is_users(block: &syn::Block) -> bool {
    matches!(block.stmts.first(), Some(syn::Stmt::Item(syn::Item::Use(_))))
}

/// The last name of a path or a field.
pub fn last_name(expression: &syn::Expr) -> Option<String> {
    match expression {
        syn::Expr::Path(path) => Some(path.path.segments.last()?.ident.to_string()),
        syn::Expr::Field(syn::ExprField { member: syn::Member::Named(name), .. }) => Some(name.to_string()),
        _ => None,
    }
}
