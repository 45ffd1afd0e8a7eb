//! The Rust names that rules and tokens get.

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false final \
    fn for gen if impl in let loop macro match mod move mut override priv pub ref return self Self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield _";

fn escaped(name: String) -> String {
    if KEYWORDS.split(' ').any(|keyword| keyword == name) { name + "_" } else { name }
}

/// `StmtList`, `stmt-list` and `STMT_LIST` all give `stmt_list`; `Type` gives `type_`.
pub fn snake_case(name: &str) -> String {
    let letters = name.chars().collect::<Vec<_>>();
    let mut out = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        if letter.is_uppercase() && index > 0 && letters[index - 1].is_alphanumeric() {
            let starts_word = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
            if !letters[index - 1].is_uppercase() || starts_word {
                out.push('_');
            }
        }
        out.extend(if letter == '-' { '_' } else { letter }.to_lowercase());
    }
    escaped(out)
}

/// What follows `visit_` and `walk_` for a derived type: `Type` gives `type`.
pub fn visitor_name(ty: &str) -> String {
    snake_case(&format!("-{ty}"))[1..].to_owned()
}

/// `stmt-list` and `stmt_list` give `StmtList`. Capitals stay.
pub fn camel_case(name: &str) -> String {
    let mut out = String::new();
    for word in name.split(['-', '_']) {
        let mut letters = word.chars();
        out.extend(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters));
    }
    escaped(if out.starts_with(char::is_alphabetic) { out } else { format!("_{out}") })
}

/// The variant for a token: `NUM` gives `Num`, and `"true"` gives `True`. Punctuation gives none.
pub fn variant_for_token(name: &str) -> Option<String> {
    let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    is_word.then(|| if name.contains(char::is_lowercase) { camel_case(name) } else { camel_case(&name.to_lowercase()) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_follow_rusts_conventions() {
        let snake = ["Expr", "stmt-list", "HTTPHeader", "Utf8Text", "Type", "E", "A_B"].map(snake_case);
        assert_eq!(snake, ["expr", "stmt_list", "http_header", "utf8_text", "type_", "e", "a_b"]);
        assert_eq!(["stmt-list", "JSON", "self", "_1"].map(camel_case), ["StmtList", "JSON", "Self_", "_1"]);
        assert_eq!(
            ["LONG_STRING", "true", "+"].map(variant_for_token),
            [Some("LongString".into()), Some("True".into()), None]
        );
    }
}
