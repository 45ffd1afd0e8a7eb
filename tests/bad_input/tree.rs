//! The lossless tree, and its repairs.

use crate::trees::assert_sound;
use sentential::{Edit, NodeKind, ParseError, Repair, Span, Tree};

sentential::grammar! {
    mod blocks;

    skip r"\s+";
    skip "/*" then |_: &str, rest: &str| rest.find("*/").map(|end| end + 2);
    token NUM: u8 = r"[0-9]+" => |text| { text.parse()? };

    pub Program: () ::= Statement* ;
    Statement: () ::= Flags "print" NUM+ % "," ";" | "begin" Statement* "end" | "boom" => { panic!("an action ran") } ;
    Flags: () ::= "!"* ;
}

fn tree(input: &str) -> (Tree<'_>, Vec<ParseError>) {
    let (tree, errors) = blocks::program::tree(input);
    assert_sound(&tree, &errors, input.as_bytes());
    assert_eq!(tree.to_string(), input);
    (tree, errors)
}

/// What each message says was done.
fn repairs(input: &str) -> Vec<String> {
    tree(input).1.iter().map(|error| error.message().rsplit_once("; ").unwrap().1.to_owned()).collect()
}

#[test]
fn the_tree_has_the_users_rules_and_all_the_text() {
    let expected = r#"Program 0..26
  skipped text 0..4 "\u{feff} "
  Statement 4..20
    Flags 4..4
    "print" 4..9 "print"
    skipped text 9..10 " "
    NUM 10..11 "1"
    "," 11..12 ","
    skipped text 12..18 "/*é*/"
    NUM 18..19 "2"
    ";" 19..20 ";"
  skipped text 20..21 " "
  Statement 21..25
    "boom" 21..25 "boom"
  skipped text 25..26 "\n"
"#;
    assert_eq!(tree("\u{feff} print 1,/*é*/2; boom\n").0.dump(), expected);
}

#[test]
fn no_action_or_conversion_runs() {
    assert_eq!(tree("boom print 999;").1, []);
}

#[test]
fn messages_say_what_was_done() {
    assert_eq!(repairs("begin print 1;"), ["missing `end`"]);
    assert_eq!(repairs("print 1 2; print 3; end"), ["missing `,`", "skipped `end`"]);
    assert_eq!(repairs("print 1 ? 2;"), ["replaced `?` with `,`"]);
    assert_eq!(repairs("print ; boom boom /* print"), ["missing NUM", "skipped `/* print`"]);
    assert_eq!(repairs(&"begin ".repeat(30)), [format!("missing {}and 20 more", "`end` ".repeat(10))]);
}

#[test]
fn edits_show_in_the_error_and_in_the_tree() {
    let (tree, errors) = tree("print 1 ? 2;");
    let edits = vec![Edit::Insert { token: "\",\"", at: 7 }, Edit::Delete(Span::new(8, 9))];
    assert_eq!(errors[0].repair(), Some(&Repair::Edits(edits)));
    let is_edit = |kind| matches!(kind, NodeKind::Missing | NodeKind::Error);
    let nodes: Vec<_> = tree.root().descendants().filter(|node| is_edit(node.kind())).collect();
    assert_eq!(format!("{nodes:?}"), r#"[missing "," 7..7, unexpected invalid text 8..9 "?"]"#);
    assert_eq!(nodes[0].parent().unwrap().text(), "print 1 ? 2;");
}

sentential::grammar! {
    #[algorithm(ll1)]
    mod dangling;
    skip " ";
    pub Program: () ::= Statement* ;
    Statement: () ::= "if" Statement #[prefer] ["else" Statement] | "{" Statement* "}" | "x" ";" ;
}

#[test]
fn a_predictive_parser_is_repaired_too() {
    for (input, done, statements) in [
        ("if x else x; x;".to_owned(), "missing `;`", 4),
        ("{".repeat(9) + "if x", "missing `;` `}` `}` `}` `}` `}` `}` `}` `}` `}`", 11),
        ("{ if x ".to_owned() + &"else ? ".repeat(30) + "} x;", "skipped", 4),
    ] {
        let (tree, errors) = dangling::program::tree(&input);
        assert_sound(&tree, &errors, input.as_bytes());
        assert!(errors.len() == 1 && errors[0].message().contains(done), "{errors:?}");
        assert_eq!(tree.root().descendants().filter(|node| node.name() == "Statement").count(), statements, "{tree:?}");
    }
}

#[test]
fn panic_mode_goes_on_in_an_open_rule() {
    for (before, after) in [("begin print 1,", "end boom"), ("print 1,", "boom")] {
        let input = format!("{before} {}{after}", "! ? ".repeat(30));
        let (tree, errors) = tree(&input);
        assert!(matches!(errors[..], [ref error] if matches!(error.repair(), Some(Repair::Panic(_)))), "{errors:?}");
        let last = tree.root().children().last().unwrap();
        assert_eq!((last.name(), last.text().as_ref()), ("Statement", "boom"), "{tree:?}");
    }
}
