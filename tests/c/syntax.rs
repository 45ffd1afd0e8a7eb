//! Each form of the language, the shape of the tree, and messages.

use crate::grammar::c::{self, Declaration, Declarator, Expr, External, Item, Statement};
use crate::parse_every_way;

pub const STANDARD: &str = include_str!("standard.c");

#[test]
fn every_form_parses() {
    parse_every_way("standard.c", STANDARD);
    let gnu = parse_every_way("gnu.c", include_str!("gnu.c"));
    for line_end in ["\r\n", "\r"] {
        let source = include_str!("gnu.c").replace('\n', line_end);
        assert_eq!(parse_every_way("other line ends", &source), gnu);
    }
    assert_eq!(parse_every_way("nothing", "\u{feff}# 1 \"empty.c\"\n"), []);
}

#[test]
fn chains_of_branches_and_labels_are_not_too_deep() {
    let (branches, labels) = ("if (a) b; else ".repeat(3000), "case 1: ".repeat(3000));
    assert!(c::unit::parse(&format!("void f(void) {{ {branches}; switch (a) {{ {labels}; }} }}")).is_ok());
}

fn show(expr: &Expr) -> String {
    match expr {
        Expr::Name(text) | Expr::Integer(text) => text.to_string(),
        Expr::Binary { left, op, right } | Expr::Assign { target: left, op, value: right } => {
            format!("({} {op} {})", show(left), show(right))
        }
        Expr::Conditional { condition, otherwise, .. } => format!("({} ?: {})", show(condition), show(otherwise)),
        Expr::Prefix { op, operand } => format!("({op} {})", show(operand)),
        Expr::Postfix { operand, op } => format!("({} {op})", show(operand)),
        Expr::Cast { operand, .. } => format!("(cast {})", show(operand)),
        Expr::OfType { op, .. } => format!("({op} type)"),
        Expr::Call { function, .. } => format!("(call {})", show(function)),
        _ => panic!("{expr:?}"),
    }
}

#[test]
fn operators_group_as_the_standard_says() {
    for (expr, expected) in [
        (
            "a || b && c | d ^ e & f == g < h << i + j * k",
            "(a || (b && (c | (d ^ (e & (f == (g < (h << (i + (j * k))))))))))",
        ),
        ("a - b - c", "((a - b) - c)"),
        ("a = b += c ? 1 : d ? 2 : e", "(a = (b += (c ?: (d ?: e))))"),
        ("*a++ * -b", "((* (a ++)) * (- b))"),
        ("(T) - a + (b) - c", "(((cast (- a)) + b) - c)"),
        ("(T)(a) + (b)(c)", "((cast a) + (call b))"),
        ("sizeof (T) * a + sizeof (b) * c", "(((sizeof type) * a) + ((sizeof b) * c))"),
    ] {
        let source = format!("typedef int T; void f(void) {{ {expr}; }}");
        let unit = c::unit::parse(&source).unwrap();
        let [_, External::Function(function)] = &unit[..] else { panic!("{unit:?}") };
        let [Item::Statement(Statement::Expr(Some(expr)))] = &function.body[..] else { panic!("{function:?}") };
        assert_eq!(show(expr), expected);
    }
}

#[test]
fn a_suffix_binds_tighter_than_a_pointer() {
    let unit = c::unit::parse("int *a[1], (*b)[1];").unwrap();
    let [External::Declaration(Declaration::Values { declarators, .. })] = &unit[..] else { panic!("{unit:?}") };
    assert!(matches!(declarators[0].declarator, Declarator::Pointer { .. }));
    assert!(matches!(declarators[1].declarator, Declarator::Array { .. }));
}

#[test]
fn messages_name_the_place_and_the_cause() {
    for (source, place, words) in [
        ("int f(void)\nint g;", "2:1", "`;`"),
        ("size_t n;", "1:1", "expected a declaration or end of input, found `size_t`"),
        ("int a = 1 +;", "1:12", "expected an expression, found `;`"),
        ("int a = 1 2;", "1:11", "an operator"),
        ("int a = 08;", "1:9", "this is not a valid number"),
        ("int f(void) { else; }", "1:15", "expected a statement or `}`, found `else`"),
        ("int f(void) { a + b = c; }", "1:21", "found `=`"),
        ("struct s { int a; static int b; };", "1:19", "a member"),
        ("#include <stdio.h>\n", "1:1", "run `gcc -E` first"),
        ("char *s = \"open;\n", "1:11", "no closing quote"),
    ] {
        let message = c::unit::parse(source).unwrap_err().to_string();
        assert!(message.starts_with(&format!("{place}: ")) && message.contains(words), "{message}");
    }
}
