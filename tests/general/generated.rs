//! Both algorithms through the macro.

use sentential::{ErrorKind, Span, grammar};

const MILLION: usize = 1_000_000;
/// Enough items that quadratic time would never end.
const COUNT: usize = 50_000;

grammar! {
    #[algorithm(backtrack)]
    mod late;

    pub S: u8 ::= A "b" "c";
    A: u8 ::= "a" => { 1 } | "a" "b" => { 2 };
}

#[test]
fn it_backtracks_into_a_finished_rule() {
    assert_eq!((late::s::parse("abc"), late::s::parse("abbc")), (Ok(1), Ok(2)));
    assert_eq!(late::s::parse("ab").unwrap_err().expected(), ["\"b\"", "\"c\""]);
    assert_eq!(late::s::parse_prefix("abbcc"), Ok((2, 4)));
}

grammar! {
    #[algorithm(backtrack)]
    mod sums(actions: &mut usize);

    skip " ";
    pub Program: Vec<String> ::= Statement*;
    Statement: String ::= E ";" | error ";" => { format!("?{}", text!()) };
    #[display("a sum")]
    pub E: String ::= a:E "+" b:E => { *actions += 1; format!("({a}+{b})") }
                    | "(" E ")"
                    | "n" => { "n".into() };
}

#[test]
fn actions_run_only_for_the_first_derivation() {
    let mut actions = 0;
    assert_eq!(sums::e::parse("n+n+n+n", &mut actions).unwrap(), "(((n+n)+n)+n)");
    assert!(sums::e::parse(&["n"; 200].join("+"), &mut actions).is_ok());
    assert_eq!(actions, 3 + 199);
}

#[test]
fn an_ambiguous_grammar_has_errors_recovery_and_a_tree() {
    assert_eq!(sums::e::parse("n+)", &mut 0).unwrap_err().to_string(), "1:3: expected a sum, found `)`");
    let (statements, errors) = sums::program::recover("n; n+n n; (+; n+n;", &mut 0);
    assert_eq!(statements.unwrap(), ["n", "?n+n n;", "?(+;", "(n+n)"]);
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.span().start)), [7, 11]);

    let (tree, errors) = sums::program::tree("(n+n; n ? ;", &mut 0);
    assert_eq!(tree.to_string(), "(n+n; n ? ;");
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.span())), [Span::new(4, 5), Span::new(8, 9)]);
    assert_eq!(tree.root().children().filter(|node| node.name() == "Statement").count(), 2);
}

#[test]
fn depth_is_limited_without_a_machine() {
    let nested = |depth: usize| format!("{}n{}", "(".repeat(depth), ")".repeat(depth));
    assert!(sums::e::parse(&nested(1000), &mut 0).is_ok());
    for input in [nested(1001), "(".repeat(1500), "(".repeat(MILLION)] {
        let error = sums::e::parse(&input, &mut 0).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::TooDeep, 1000));
    }
    assert_eq!(sums::e::tree(&nested(1001), &mut 0).1[0].kind(), ErrorKind::TooDeep);
}

grammar! {
    #[algorithm(backtrack)]
    mod lists;

    pub Left: usize ::= n:Left Item => { n + 1 } | => { 0 };
    pub Right: usize ::= Item n:Right => { n + 1 } | => { 0 };
    pub Many: usize ::= items:Item* => { items.len() };
    // No one token shows where this list ends.
    pub AllButLast: usize ::= Right "x" "y" "y";
    // Ambiguous, so that no LR(1) machine helps.
    Item: u8 ::= "x" => { 0 } | "y" "y"? => { 1 };
}

#[test]
fn long_lists_take_linear_time_and_add_no_depth() {
    let input = "x".repeat(COUNT) + "yy";
    assert_eq!(lists::right::parse(&input), Ok(COUNT + 1));
    assert_eq!(lists::many::parse(&input), Ok(COUNT + 1));
    assert_eq!(lists::all_but_last::parse(&input), Ok(COUNT - 1));
    // `Left Item` is written first, so it is taken as often as it can be.
    assert_eq!(lists::left::parse(&input), Ok(COUNT + 2));
}

grammar! {
    #[algorithm(backtrack)]
    mod words;

    skip " ";
    token ID = r"[a-z]+";
    contextual "async";
    pub S: Vec<&'input str> ::= "async"? ID+ "," ID* ID* => { vec![text!()] } | "=" ID+;
}

#[test]
fn a_contextual_token_is_one_only_where_some_parse_takes_it() {
    assert_eq!(words::s::parse("= async a"), Ok(vec!["async", "a"]));
    assert!(words::s::parse("async async, async").is_ok());
    assert_eq!(words::s::parse("async,").unwrap_err().expected(), ["ID"]);
}

grammar! {
    #[algorithm(operator_precedence)]
    mod calc(order: &mut String);

    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };
    nonassoc "<";
    left "+" "-";
    right "^";

    pub E: i64 ::= a:E "<" b:E => { i64::from(a < b) }
                 | a:E op:("+" | "-") b:E => { if op == "+" { a + b } else { a - b } }
                 | a:E "^" b:E => { a.pow(b.try_into()?) }
                 | t:T => { order.push('E'); t };
    T: i64 ::= f:F => { order.push('T'); f };
    F: i64 ::= "(" E ")" | n:NUM => { order.push('F'); n };
}

#[test]
fn operators_give_values_with_single_rules_reduced_in_order() {
    let mut order = String::new();
    assert_eq!(calc::e::parse("9-(4)-2^1^3", &mut order), Ok(3));
    assert_eq!(order, "FTEFTETEFTEFTEFTE");
    assert_eq!(calc::e::parse("1<2<3", &mut order).unwrap_err().span(), Span::new(3, 4));
    assert_eq!(calc::e::parse("1+()", &mut order).unwrap_err().expected(), ["\"(\"", "NUM"]);
    assert_eq!(calc::e::parse("1^(0-1)", &mut order).unwrap_err().kind(), ErrorKind::Action);
    assert_eq!(calc::e::parse(&"(".repeat(MILLION), &mut order).unwrap_err().kind(), ErrorKind::TooDeep);
}

grammar! {
    #[algorithm(operator_precedence)]
    mod not_lr1;

    pub S: u8 ::= A "x" "y" | B "x" "z" | "(" S ")" | "-" S;
    A: u8 ::= C => { 1 };
    B: u8 ::= C => { 2 };
    C: () ::= "c";
}

#[test]
fn an_operator_grammar_need_not_be_lr1() {
    assert_eq!((not_lr1::s::parse("cxy"), not_lr1::s::parse("(cxz)")), (Ok(1), Ok(2)));
    assert_eq!(not_lr1::s::parse("cx").unwrap_err().expected(), ["\"y\"", "\"z\""]);
    assert_eq!(not_lr1::s::parse(&("-".repeat(5000) + "cxz")), Ok(2));
    assert_eq!(not_lr1::s::parse(&"(".repeat(MILLION)).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(not_lr1::s::tree("(cx").1.len(), 1);
}
