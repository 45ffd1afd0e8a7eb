//! What counts as depth.

use crate::tables::Tables;
use sentential::__private::{Events, Goal, Nesting};
use sentential::{ErrorKind, Span};

const NESTS: &str = r#"S ::= "x" | "(" S ")" | "[" L "]"; L ::= T L | ; T ::= S ";";"#;

fn nested(open: &str, depth: usize, close: &str) -> String {
    open.repeat(depth) + "x" + &close.repeat(depth)
}

fn depth(tables: &Tables, input: &str) -> Result<usize, ErrorKind> {
    tables.run(input, |interpreter| interpreter.check()).map(|nesting| nesting.depth).map_err(|error| error.kind())
}

#[test]
fn the_limit_is_exact() {
    for limit in [1, 7, 1000] {
        let text = format!("#[max_depth({limit})] mod g; {NESTS}");
        for tables in [Tables::new(&text), Tables::predictive(&text).unwrap()] {
            for (open, close) in [("(", ")"), ("[", ";]"), ("[x;", ";x;]")] {
                assert_eq!(depth(&tables, &nested(open, limit, close)), Ok(limit), "{open}");
                assert_eq!(depth(&tables, &nested(open, limit + 1, close)), Err(ErrorKind::TooDeep), "{open}");
            }
        }
    }
}

#[test]
fn check_tells_shallow_input_from_deep() {
    let tables = Tables::new(&format!("mod g; {NESTS}"));
    assert!(depth(&tables, &nested("[x;", 500, ";]")).unwrap() <= Nesting::SHALLOW);
    assert_eq!(depth(&tables, &nested("(", 501, ")")), Ok(501));
    let side_by_side = format!("[{}]", (nested("(", 700, ")") + ";").repeat(5));
    assert_eq!(depth(&tables, &side_by_side), Ok(701));
}

#[test]
fn lists_add_no_depth() {
    for rules in [
        r#"L ::= "x"*;"#,
        r#"L ::= L "x" | ;"#,
        r#"L ::= "x" L | ;"#,
        r#"L ::= "x" [L];"#,
        r#"L ::= I M; M ::= L | ; I ::= "x" | "(" L ")";"#,
    ] {
        let tables = Tables::new(&format!("#[max_depth(2)] mod g; {rules}"));
        assert!(depth(&tables, &"x".repeat(20_000)).is_ok(), "{rules}");
    }
}

#[test]
fn recover_stops_at_the_limit_and_tree_goes_on() {
    let tables = Tables::new(r#"#[max_depth(3)] mod g; S ::= I*; I ::= "x" | "(" I ")" | error;"#);
    let input = format!("?{0}{0}?", nested("(", 5, ")"));
    let outcome = tables.run(&input, |interpreter| interpreter.events(Goal::Recover).finish());
    let kinds: Vec<_> = outcome.errors.iter().map(|error| error.kind()).collect();
    assert_eq!((outcome.accepted, kinds), (false, vec![ErrorKind::InvalidToken, ErrorKind::TooDeep]));

    let (tree, errors) = tables.run(&input, |interpreter| interpreter.tree());
    let kinds: Vec<_> = errors.iter().map(|error| error.kind()).collect();
    assert_eq!(kinds, [ErrorKind::InvalidToken, ErrorKind::TooDeep, ErrorKind::InvalidToken]);
    assert_eq!(errors[1].span(), Span::new(5, 6));
    assert_eq!(errors[1].to_string(), "1:6: nested too deeply: the limit is 3");
    assert_eq!(tree.root().descendants().filter(|node| node.name() == "I").count(), 12);
}
