//! Tokens that cannot work.

use crate::Built;
use crate::rng::Rng;
use sentential::__private::{Lexer, TextLexer};

/// The one error of a grammar.
fn error(source: &str) -> String {
    let errors = Built::new(&format!("mod m; {source}")).err().expect("an error");
    assert_eq!(errors.len(), 1, "{errors:#?}");
    errors[0].message()
}

fn with_pattern(pattern: &str) -> String {
    format!("token T = r##\"{pattern}\"##; S ::= T;")
}

/// The pattern that the error says to write instead.
fn replacement(pattern: &str) -> String {
    let message = error(&with_pattern(pattern));
    let (_, advice) = message.split_once("write `r").unwrap_or_else(|| panic!("{message}"));
    let literal = advice.split('`').next().unwrap().trim_matches('#');
    literal[1..literal.len() - 1].to_owned()
}

#[track_caller]
fn assert_says(source: &str, parts: &[&str]) {
    let message = error(source);
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

#[test]
fn a_pattern_that_can_be_empty() {
    assert_says(r#"token X = r"x*"; S ::= X* "y";"#, &["`X` can match the empty text", r#"r"x+""#]);
    assert_says(r#"skip r"\s*"; S ::= "y";"#, &["can match the empty text", r#"r"\s+""#]);
    assert_says(&with_pattern(r"[^\s\S]|"), &["can match the empty text"]);
    assert_says(&with_pattern(r"[^\s\S]"), &["`T` can never match"]);
}

#[test]
fn a_malformed_pattern() {
    assert_says(&with_pattern("ab[z-a]"), &["invalid character class range", "ab[z-a]\n     ^^^"]);
    assert_says(&with_pattern("a(?!b)"), &["look-around", "guard"]);
    assert_says(&with_pattern(r"(?-u)\xFF"), &["#[bytes]"]);
    assert_says(&with_pattern(&"(".repeat(5000)), &["invalid pattern"]);
}

#[test]
fn a_skip_that_would_swallow_a_token() {
    assert_says(r#"skip r"\s+"; S ::= "1" "\n";"#, &["would swallow", r#"" \n""#, r#"r"[ \t]+""#]);
    assert_says(r#"skip r"\s+"; token NL = r"\n\s*"; S ::= NL;"#, &["would swallow the token `NL`"]);
    assert_says(r##"skip r"#.*"; S ::= "#if";"##, &["would swallow", "\"#ifa\""]);
    for fine in [
        r#"skip r"//.*"; S ::= "/";"#,
        r#"skip r"\s"; S ::= "\n";"#,
        r#"skip r"//.*"; token DOC = r"///([^/\n].*)?"; S ::= DOC;"#,
        r#"skip r"\s+"; token TEXT = r"[^']+"; verbatim TEXT; S ::= "'" TEXT "'";"#,
    ] {
        assert!(Built::new(&format!("mod m; {fine}")).is_ok(), "{fine}");
    }
}

#[test]
fn patterns_that_tie() {
    let tokens = r#"token ID = r"[a-z]+"; token HEX = r"[0-9c-f]+"; S ::= ID HEX;"#;
    assert_says(tokens, &[r#"`ID` and `HEX` both match "c""#, "contextual"]);
    let ties = |line: &str| Built::new(&format!("mod m; {line} {tokens}")).unwrap().lexer.contextual_ties().len();
    assert_eq!((ties("contextual HEX;"), ties("contextual HEX ID;")), (0, 1));
    assert_says(r#"token A = r"a|b"; token B = r"[ba]"; S ::= A B;"#, &["both match"]);
}

#[test]
fn a_token_that_never_wins() {
    assert_says(r#"token T = r"a|b"; S ::= "a" "b" T;"#, &["`T` can never be recognised", r#""a""#]);
}

#[test]
fn an_assertion_is_left_out_only_where_that_keeps_the_meaning() {
    assert_eq!(replacement(r"^#.*$"), "#.*");
    assert_eq!(replacement(r"\b[a-z]\w*\b"), r"[a-z]\w*");
    assert_says(&with_pattern(r"\bif\b"), &[r#"the literal `"if"`"#]);
    assert_says(&with_pattern(r"not +in\b"), &[r#"two tokens, `"not" "in"`"#]);
    assert_says(&with_pattern(r"(true|false)\b"), &[r#"the whole word with `r"(?:(true|false))\w*"`"#]);
    assert_says(&with_pattern(r"^#.*"), &["start or end of a line"]);
}

#[test]
fn a_lazy_quantifier_gets_a_pattern_that_stops_at_the_first_end() {
    assert_eq!(replacement(r"/\*.*?\*/"), r"/\*([^\n*]|\*+[^\n*/])*\*+/");
    assert_eq!(replacement(r#"".*?""#), r#""[^\n"]*""#);
    let mut rng = Rng::new(3);
    for (pattern, end, class) in [
        (r"(?s)<.*?-->", "-->", "->a\n"),
        (r"<.*?aa-a", "aa-a", "->a"),
        (r"<((.|\n)*?)->", "->", "->a\n"),
        (r"<[a-]*?->", "->", "-a"),
        (r"<[\s\S]*?\n-", "\n-", "->a\n"),
    ] {
        let tables = Built::new(&format!("mod m; {}", with_pattern(&replacement(pattern)))).unwrap().tables();
        for _ in 0..2000 {
            let body: String = (0..rng.below(14)).map(|_| *rng.pick(&['-', '-', 'a', 'a', '>', '\n'])).collect();
            let first_end = body.find(end).filter(|&at| body[..at].chars().all(|c| class.contains(c)));
            let lexeme = TextLexer::new(tables, format!("<{body}").as_str()).lex(Default::default(), &mut |_| true);
            let found = lexeme.token.is_valid().then_some(lexeme.next.offset);
            assert_eq!(found, first_end.map(|at| 1 + at + end.len()), "{pattern} on {body:?}");
        }
    }
}

#[test]
fn a_lexer_that_is_too_large() {
    assert_says(&with_pattern("a{1000}{1000}"), &["`T` makes the lexer too large"]);
    assert_says(&with_pattern("a(|){1000}{1000}{1000}b{200000}"), &["too large"]);
    assert_says(r#"token A = r"[a-z]+"; token B = r"[ab]*a[ab]{20}0"; token C = r"a+1"; S ::= A B C;"#, &["`B` makes"]);
}

#[test]
fn classes_of_characters_keep_the_automaton_small() {
    let states = |pattern| Built::new(&format!("mod m; {}", with_pattern(pattern))).unwrap().lexer.state_count();
    assert_eq!(
        [r"\p{XID_Start}\p{XID_Continue}*", r#""([^"\\]|\\.)*""#, "(a|b)(a*|b)*", r"\w{500}"].map(states),
        [2, 4, 2, 501]
    );
}
