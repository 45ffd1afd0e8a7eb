//! What only `glr`, the layout or the layers of the grammar get right.

use crate::grammar::python::{self, Expr, Operator, Part, Stmt, Target};
use crate::{error, expression, statement};

#[test]
fn rare_syntax_parses_with_any_line_end() {
    let source = include_str!("rare.py");
    let count = python::module::parse(source).unwrap().body.len();
    assert!(count > 70);
    for variant in [
        source.replace('\n', "\r\n"),
        source.replace('\n', "\r"),
        source.replace("\n\n", "\n\x0c\n\x0c"),
        format!("\u{feff}{}", source.trim_end()),
    ] {
        assert_eq!(python::module::parse(&variant).unwrap().body.len(), count);
    }
}

#[test]
fn a_soft_keyword_is_a_name_elsewhere() {
    assert!(matches!(statement("match (x):\n case _: pass"), Stmt::Match { .. }));
    assert!(matches!(statement("match [x]: case"), Stmt::AnnAssign { .. }));
    assert!(matches!(expression("match (x)"), Expr::Call { .. }));
    assert!(matches!(expression("match -x"), Expr::BinOp { .. }));
    assert!(matches!(statement("type type = type"), Stmt::TypeAlias { name: "type", .. }));
}

#[test]
fn targets_are_told_from_expressions() {
    let Stmt::Assign { targets, value, .. } = statement("a, b.c = [d, *e] = [f, g]") else { panic!() };
    assert!(matches!(targets[..], [Target::Tuple { .. }, Target::List { .. }]));
    assert!(matches!(*value, Expr::List { .. }));
    for (source, place) in
        [("a, f() = 1", "1:8:"), ("a, b += 1", "1:6:"), ("del *a", "1:5:"), ("for 1 in a: b", "1:7:")]
    {
        assert!(error(source).starts_with(place), "{source}: {}", error(source));
    }
}

#[test]
fn parentheses_after_with_hold_items_if_they_can() {
    let items = |source| match statement(source) {
        Stmt::With { items, .. } => items.len(),
        other => panic!("{other:?}"),
    };
    assert_eq!(["with (a, b): c", "with (a, b) as c: d", "with (*a, b): c", "with (a), b: c"].map(items), [2, 1, 1, 2]);
}

#[test]
fn the_layers_group_and_restrict_operators() {
    let Expr::UnaryOp { operand, .. } = expression("-a ** -b") else { panic!() };
    assert!(matches!(*operand, Expr::BinOp { op: Operator::Pow { .. }, .. }));
    for (source, place) in [("a + not b", "1:5:"), ("a or lambda: b", "1:6:"), ("a < *b", "1:5:"), ("await -a", "1:7:")]
    {
        assert!(error(source).starts_with(place), "{source}: {}", error(source));
    }
}

#[test]
fn parameters_and_arguments_keep_their_order() {
    for list in ["a=1, b", "a=1, /, b", "/", "a, /, b, /", "*", "*, **a", "*a, *b", "**a, b", "*a, /", "*a=1"] {
        error(&format!("def f({list}): pass"));
        error(&format!("lambda {list}: 0"));
    }
    for list in ["a=1, b", "**a, *b", "**a, b", "a.b=1", "a for a in b, c", ","] {
        error(&format!("f({list})"));
    }
}

#[test]
fn a_colon_in_a_field_starts_its_format() {
    let Expr::FString { parts, .. } = expression("f'{x:=5}'") else { panic!() };
    assert!(matches!(parts[..], [Part::Formatted { .. }]));
    for source in ["f'{lambda x: 1}'", "f'{}'", "f'}'", "f'{a!x}'", "f'{a! r}'", "f'a\nb'", "f'a' b'b'"] {
        error(source);
    }
}

#[test]
fn long_chains_need_no_stack() {
    for link in [" + a", ".b", " or c", " 'd'", "[e]"] {
        expression(&format!("'a'{}", link.repeat(30_000)));
    }
}

#[test]
fn the_nodes_are_no_larger_than_those_of_ruff() {
    assert!(size_of::<Stmt>() <= 88 && size_of::<Expr>() <= 64, "{} and {}", size_of::<Stmt>(), size_of::<Expr>());
}
