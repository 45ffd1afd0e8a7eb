//! How much the interpreter reads, and what.

use crate::support::rng::Rng;
use crate::tables::Tables;
use crate::trees::assert_sound;
use sentential::__private::{Events, Goal, Token};
use sentential::Repair;

const STATEMENTS: &str = r#"
    mod g;
    skip r"\s+";
    token ID = r"[a-z]+";
    contextual "let";
    S ::= Statement S | ;
    Statement ::= "let" ID "=" E ";" | "{" S "}";
    E ::= ID | "(" E ")" | E "+" ID;
"#;

#[test]
fn a_prefix_reads_one_token_past_its_end() {
    let input = "let a = b; ) ".repeat(100);
    let (outcome, count) = Tables::new(STATEMENTS).run_counting(&input, |each| each.events(Goal::Prefix).finish());
    assert_eq!((outcome.accepted, outcome.end, count), (true, 10, 6));
}

#[test]
fn the_reader_knows_where_a_contextual_token_applies() {
    let tables = Tables::new(STATEMENTS);
    let read = |input| tables.run(input, |mut each| [(); 7].map(|()| tables.grammar.token_name(each.read().token)));
    let end = tables.grammar.token_name(Token::END);
    assert_eq!(read("let let = let;"), ["\"let\"", "ID", "\"=\"", "ID", "\";\"", end, end]);
    assert_eq!(read("let a b c")[2..], ["ID"; 5]);
}

#[test]
fn a_repair_reads_on_as_the_inserted_token_demands() {
    let (tree, errors) = Tables::new(STATEMENTS).run("let a = b let c = d;", |each| each.tree());
    let messages: Vec<String> = errors.iter().map(ToString::to_string).collect();
    assert_eq!(messages, ["1:11: expected `+` or `;`, found `let`; missing `;`"]);
    assert_eq!(tree.root().descendants().filter(|node| node.name() == "\"let\"").count(), 2);
}

#[test]
fn input_that_is_all_errors_is_read_a_bounded_number_of_times() {
    let (tables, mut rng) = (Tables::new(STATEMENTS), Rng::new(1));
    let words = ["let ", "a ", "=", ";", "{", "}", "(", ")", "+", "?"];
    let mut count_for = |tokens| {
        let input: String = (0..tokens).map(|_| *rng.pick(&words)).collect();
        let ((tree, errors), count) = tables.run_counting(&input, |each| each.tree());
        assert_sound(&tree, &errors, input.as_bytes());
        assert!(errors.iter().any(|error| matches!(error.repair(), Some(Repair::Panic(_)))));
        count
    };
    let (short, long) = (count_for(2_000), count_for(20_000));
    assert!(long < short + 20 * 20_000, "{short} lexemes, then {long}");
}

#[test]
fn two_predicted_alternatives_may_start_with_one_empty_rule() {
    let tables = Tables::predictive(r#"mod g; S ::= Mark | Mark "a" | Mark "b" "c"; Mark ::= ;"#).unwrap();
    let verdicts = ["", "a", "bc", "b", "ac"].map(|input| tables.run(input, |each| each.check()).is_ok());
    assert_eq!(verdicts, [true, true, true, false, false]);
}
