//! The table form, on its own.

use crate::reference::{Reference, Role};
use crate::rng::Rng;
use crate::{Built, random_spec};
use sentential::__private::{Cursor, Lexer, TextLexer, Token};
use sentential_core::ids::TokenId;

/// Each lexeme's name and text, going on after errors. Tokens whose name is in `refused` are not acceptable.
fn lexemes<'a>(source: &str, refused: &[&str], text: &'a str) -> Vec<(String, &'a str)> {
    let built = Built::new(&format!("mod m; {source}")).unwrap();
    let name = |token: Token| if token.is_valid() { built.grammar.tokens[TokenId(token.0)].name.as_str() } else { "?" };
    let (mut lexer, mut position, mut all) = (TextLexer::new(built.tables(), text), Cursor::at(0), Vec::new());
    loop {
        let lexeme = lexer.lex(position, &mut |token| !refused.contains(&name(token)));
        if lexeme.token == Token::END {
            return all;
        }
        all.push((name(lexeme.token).to_owned(), &text[lexeme.span.range()]));
        position = lexeme.next;
    }
}

fn shown(source: &str, refused: &[&str], text: &str) -> String {
    lexemes(source, refused, text).iter().map(|(name, text)| format!("{name}<{text}>")).collect::<Vec<_>>().join(" ")
}

#[test]
fn agrees_with_the_reference_from_any_position_in_any_order() {
    let mut rng = Rng::new(1);
    for round in 0..150 {
        let (spec, built) = random_spec(&mut rng, round % 2 == 0);
        let (reference, tables) = (Reference::new(&spec), built.tables());
        let tokens: Vec<_> =
            (0..spec.entries.len()).map(|i| built.token(&spec.token_name(i)).map(|id| Token(id.0))).collect();
        for _ in 0..6 {
            let text = spec.random_text(&mut rng) + &spec.random_text(&mut rng).repeat(2);
            let mut starts: Vec<usize> = text.char_indices().map(|(start, _)| start).take(60).collect();
            starts.extend((0..starts.len() / 2).map(|_| *rng.pick(&starts)).collect::<Vec<_>>());
            let mut lexer = TextLexer::new(tables, text.as_str());
            for position in starts {
                let place = rng.below(2);
                let mut acceptable =
                    |token| tokens.iter().position(|&t| t == Some(token)).is_some_and(|i| spec.is_acceptable(i, place));
                let (mut start, lexeme) = (position, lexer.lex(Cursor::at(position), &mut acceptable));
                let mut expected = reference.longest(&text, start, place);
                while let Some((_, end)) = expected.filter(|&(index, _)| spec.entries[index].role == Role::Skip) {
                    (start, expected) = (end, reference.longest(&text, end, place));
                }
                let context =
                    || format!("{}\nat {position} of {text:?}, place {place}", spec.to_rust("", |_| String::new()));
                assert_eq!(lexeme.span.start, start, "{}", context());
                assert!(text.is_char_boundary(lexeme.span.end));
                match expected {
                    Some((index, end)) => {
                        assert_eq!((Some(lexeme.token), lexeme.next.offset), (tokens[index], end), "{}", context())
                    }
                    None if start == text.len() => assert_eq!(lexeme.token, Token::END),
                    None => assert!(!acceptable(lexeme.token) && lexeme.next.offset > start, "{}", context()),
                }
            }
        }
    }
}

#[test]
fn examples_and_samples_lex_as_their_tokens() {
    let mut rng = Rng::new(2);
    for _ in 0..60 {
        let (spec, built) = random_spec(&mut rng, false);
        let tables = built.tables();
        for token in (0..spec.entries.len()).filter_map(|index| built.token(&spec.token_name(index))) {
            let sample = built.lexer.sample(token, &mut |bound| rng.below(bound));
            for text in [built.lexer.example(token).unwrap(), sample.unwrap()] {
                let lexeme = TextLexer::new(tables, text.as_slice()).lex(Default::default(), &mut |_| true);
                assert_eq!((lexeme.token.0, lexeme.span.range()), (token.0, 0..text.len()));
            }
        }
    }
}

#[test]
fn a_sentence_is_joined_by_what_the_skips_allow() {
    let sentence = |skip: &str| {
        let tokens = r##"token ID = r"[a-z]+"; token NUM = r"[0-9]+"; token NOTE = r"#.*"; S ::= "a" ID NUM NOTE ID;"##;
        let built = Built::new(&format!("mod m; {skip} {tokens}")).unwrap();
        built.lexer.sentence(&["\"a\"", "ID", "NUM", "NOTE", "ID"].map(|name| built.token(name).unwrap()))
    };
    assert_eq!(sentence(r#"skip r"\s+";"#), "a b 1 #\nb");
    assert_eq!(sentence(r#"skip r"\n";"#), "a\nb\n1\n#\nb");
    assert_eq!(sentence(""), "ab1#b");
}

#[test]
fn ties_go_to_literals_then_tokens_then_narrower_patterns() {
    let source = r#"skip " "; skip r"//.*"; token DOC = r"///.*"; token ID = r"\w+"; token NUM = r"[0-9]+";
        S ::= "if" "/" ID NUM DOC;"#;
    assert_eq!(shown(source, &[], "if iff 12 12a / // no"), r#""if"<if> ID<iff> NUM<12> ID<12a> "/"</>"#);
    assert_eq!(shown(source, &[], "/// yes"), "DOC</// yes>");
}

#[test]
fn bad_text_is_one_stretch() {
    let source = r#"skip r"\s+"; token NUM = r"[0-9]"; token STR = r#@"([^"\\\n]|\\[n"])*"@#; S ::= NUM STR "null";"#;
    let shown = |text| shown(&source.replace('@', "\""), &[], text);
    assert_eq!(shown("1?2"), "NUM<1> ?<?> NUM<2>");
    assert_eq!(shown("1 undefined€€ nul2"), "NUM<1> ?<undefined€€> ?<nul> NUM<2>");
    assert_eq!(shown(r#""a\q 1 \" b" 2"#), r#"?<"a\q 1 \" b"> NUM<2>"#);
    assert_eq!(shown("\"open 1\n2"), "?<\"open 1> NUM<2>");
}

#[test]
fn a_token_out_of_place_is_named() {
    let source =
        r#"token TEXT = r"[a-z ]+"; token KEY = r"[A-Z]+"; contextual KEY; verbatim TEXT; S ::= KEY TEXT ";";"#;
    assert_eq!(shown(source, &["KEY", "TEXT"], "AB;ab"), r#"KEY<AB> ";"<;> ?<ab>"#);
    assert_eq!(shown(source, &["KEY", "\";\""], "ab;AB"), r#"TEXT<ab> ";"<;> KEY<AB>"#);
}

#[test]
fn case_is_folded_as_unicode_does() {
    let built = Built::new(r#"#[ignore_case] mod m; S ::= "kσ";"#).unwrap();
    let is_token =
        |text: &str| TextLexer::new(built.tables(), text).lex(Default::default(), &mut |_| true).token.is_valid();
    assert_eq!(["kσ", "KΣ", "\u{212a}ς", "ks"].map(is_token), [true, true, true, false]);
}

/// Each of these would take some 10¹⁰ steps if failures were not remembered.
#[test]
fn long_failures_are_not_repeated() {
    const COUNT: usize = 100_000;
    let count = |source: &str, refused: &[&str], unit: &str| lexemes(source, refused, &unit.repeat(COUNT)).len();
    assert_eq!(count(r#"token R = r"(ppp)*r"; S ::= "p" R;"#, &[], "p"), COUNT);
    assert_eq!(count(r#"skip r"/\*[^#]*#"; S ::= "/" "*";"#, &[], "/*"), 2 * COUNT);
    assert_eq!(count(r#"skip "\n"; token T = r"<[^>]*>"; S ::= T;"#, &[], "<a\n"), COUNT);
    assert_eq!(count(r#"token T = r"[pq]+"; contextual T; S ::= "p" "q" T;"#, &["T"], "pq"), 2 * COUNT);
    assert_eq!(count(r#"token W = r"p+"; token C = r"."; verbatim C; S ::= W C;"#, &["W"], "p"), COUNT);
}
