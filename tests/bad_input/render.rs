//! An error with its line and a caret.

use crate::errors::sums;

fn render(input: &str) -> String {
    sums::sum::parse(input).unwrap_err().render("in.txt", input)
}

/// The line of source and the line of carets, without their margins.
fn snippet(input: &str) -> [String; 2] {
    let rendered = render(input);
    [2, 3].map(|line| rendered.split('\n').nth(line).unwrap().split_once("| ").unwrap().1.to_owned())
}

#[test]
fn carets_lie_under_the_token() {
    let expected = "in.txt:10:5: expected `+` or end of input, found `345`\n   |\n10 | + 2 345 + 6\n   |     ^^^";
    assert_eq!(render(&format!("1{}+ 2 345 + 6\r\n+ 7", "\r\n".repeat(9))), expected);
}

#[test]
fn tabs_marks_and_wide_characters_keep_the_carets_in_line() {
    assert_eq!(snippet("\t1\t2"), ["    1    2", "         ^"]);
    assert_eq!(snippet("\u{feff}1 2"), ["1 2", "  ^"]);
    assert_eq!(snippet("\"日本e\u{301}\" \"語\""), ["\"日本e\u{301}\" \"語\"", "        ^^^^"]);
}

#[test]
fn the_end_of_input_and_a_token_of_several_lines() {
    assert_eq!(snippet("1 +"), ["1 +", "   ^"]);
    assert_eq!(snippet(""), ["", "^"]);
    assert_eq!(snippet("1 \"a\nb\""), ["1 \"a", "  ^^"]);
}

#[test]
fn control_characters_are_escaped() {
    let input = "\"\u{1b}[2J\u{202e}\r\" \"\0\u{9b}\"";
    assert_eq!(snippet(input), [r#""\u{1b}[2J\u{202e}\r" "\u{0}\u{9b}""#, "                      ^^^^^^^^^^^^^"]);
    let rendered = sums::sum::parse(input).unwrap_err().render("a\u{1b}b", input);
    assert!(rendered.chars().all(|c| c == '\n' || !c.is_control()), "{rendered:?}");
}

#[test]
fn a_line_of_ten_megabytes_is_cut_to_the_error() {
    let half = format!("\"{}\"", "é".repeat(2_500_000));
    let [line, carets] = snippet(&format!("{half} 1 {half}"));
    assert_eq!(line, format!("…{0}\" 1 \"{1}…", "é".repeat(58), "é".repeat(57)));
    assert_eq!(carets, format!("{}^", " ".repeat(61)));
}

#[test]
fn any_source_can_be_given() {
    let error = sums::sum::parse("12 34").unwrap_err();
    assert!(error.render("bytes", b"\xff\xfe 34").contains("1 | \\xff\\xfe 34\n"));
    for other in ["", "1", "éééé"] {
        assert!(error.render("other", other).starts_with("other:1:4: expected"));
    }
}

#[test]
fn a_message_spells_out_unusual_spaces() {
    let message = sums::sum::parse("1 \"a b\u{a0}c\u{3000}\"").unwrap_err().message();
    assert_eq!(message, r#"expected `+` or end of input, found `"a b\u{a0}c\u{3000}"`"#);
}

sentential::grammar! {
    mod calls;
    skip " ";
    #[display("a string")]
    token STRING = r#""([^"\\]|\\n)*""#;
    pub Call: () ::= "(" STRING ")" ";" ;
}

#[test]
fn a_bad_string_says_what_is_wrong_with_it() {
    let message = |input| calls::call::parse(input).unwrap_err().message();
    assert_eq!(message(r#"("ab);"#), r#"expected a string, found `"ab);`, which has no closing quote"#);
    assert_eq!(message(r#"("a\q");"#), r#"expected a string, found `"a\q"`, which is malformed"#);
    assert_eq!(message(r#"("a" "b");"#), r#"expected `)`, found `"b"`"#);
}

#[test]
fn an_inserted_name_stands_apart_from_its_neighbours() {
    let (_, errors) = calls::call::tree("(");
    assert_eq!(errors[0].message(), "expected a string, found end of input; missing a string then `)` `;`");
}
