//! The shape of trees.

use crate::grammar::lua::Attribute;
use crate::grammar::lua::{self, Expr, Statement, Suffix};

/// Section 3.4.8 of the manual, loosest first. The unary operators come before the last level.
const LEVELS: [&[(&str, &str)]; 11] = [
    &[("or", "Or")],
    &[("and", "And")],
    &[
        ("<", "Less"),
        (">", "Greater"),
        ("<=", "LessOrEqual"),
        (">=", "GreaterOrEqual"),
        ("~=", "NotEqual"),
        ("==", "Equal"),
    ],
    &[("|", "BitOr")],
    &[("~", "BitXor")],
    &[("&", "BitAnd")],
    &[("<<", "ShiftLeft"), (">>", "ShiftRight")],
    &[("..", "Concat")],
    &[("+", "Add"), ("-", "Subtract")],
    &[("*", "Multiply"), ("/", "Divide"), ("//", "FloorDivide"), ("%", "Modulo")],
    &[("^", "Power")],
];
const UNARY: [(&str, &str); 4] = [("not", "Not"), ("#", "Length"), ("-", "Negate"), ("~", "BitNot")];

fn binary() -> impl Iterator<Item = (usize, &'static str, &'static str)> {
    LEVELS
        .iter()
        .enumerate()
        .flat_map(|(level, operators)| operators.iter().map(move |&(text, name)| (level, text, name)))
}

fn expression(text: &str) -> String {
    let chunk = format!("return {text}");
    format!("{:?}", lua::block::parse(chunk.as_bytes()).unwrap().returns.unwrap()[0])
}

fn statements(code: &str) -> Vec<Statement<'_>> {
    lua::block::parse(code.as_bytes()).unwrap().statements
}

#[test]
fn every_pair_of_binary_operators_groups_as_the_manual_says() {
    for (left_level, left, first) in binary() {
        for (right_level, right, second) in binary() {
            let groups_right = right_level > left_level || left == right && matches!(left, ".." | "^");
            let expected = match groups_right {
                true => format!("{first}(Nil, {second}(True, False))"),
                false => format!("{second}({first}(Nil, True), False)"),
            };
            assert_eq!(expression(&format!("nil {left} true {right} false")), expected);
        }
    }
}

#[test]
fn only_a_power_binds_tighter_than_a_unary_operator() {
    for (prefix, unary) in UNARY {
        for (_, infix, name) in binary() {
            let expected = match infix {
                "^" => format!("{unary}(Power(Nil, True))"),
                _ => format!("{name}({unary}(Nil), True)"),
            };
            assert_eq!(expression(&format!("{prefix} nil {infix} true")), expected);
            assert_eq!(expression(&format!("nil {infix} {prefix} true")), format!("{name}(Nil, {unary}(True))"));
        }
    }
}

#[test]
fn a_parenthesis_continues_a_call() {
    let (tree, _) = lua::block::tree(b"a = b (c)(d)");
    let calls = tree.root().descendants().filter(|node| node.name() == "Call");
    assert_eq!(calls.map(|node| node.to_string()).collect::<Vec<_>>(), ["(c)", "(d)"]);
    let [Statement::Assign { values, .. }] = &statements("a = b (c)(d)")[..] else { panic!() };
    let [Expr::Name(b"b", suffixes)] = &values[..] else { panic!() };
    assert!(matches!(suffixes[..], [Suffix::Call(_), Suffix::Call(_)]));
    assert_eq!(statements("a = b\n(c)(d)"), statements("a = b(c)(d)"));
    assert!(matches!(statements("f()\n(g)()")[..], [Statement::Call { .. }]));
    assert!(matches!(statements("a = 1 (c)(d)")[..], [Statement::Assign { .. }, Statement::Call { .. }]));
    assert!(matches!(statements("a = b; (c)(d)")[..], [_, Statement::Empty, Statement::Call { .. }]));
}

#[test]
fn goto_and_attributes() {
    assert_eq!(statements("::top:: goto top"), [Statement::Label(b"top"), Statement::Goto(b"top")]);
    let [Statement::Local { names, .. }] = &statements("local a <const>, b, const<close> = 1")[..] else { panic!() };
    let attributes: Vec<_> = names.iter().map(|local| local.attribute.clone()).collect();
    assert_eq!(attributes, [Some(Attribute::Const), None, Some(Attribute::Close)]);
}

#[test]
fn what_is_lua_and_what_is_not() {
    let valid = [
        "",
        "return;",
        "function a.b.c:d(e, ...) return ... end",
        "local function f(...) end",
        "for i = 1, 2, 3 do break end for k, v in a, b do end",
        "if a then elseif b then elseif c then else end",
        "repeat local x until x",
        "t = { 1; a = 2, [3] = 4, }",
        "(f)[1], a.b = f'x'{}:m[[y]], function() end",
    ];
    for code in valid {
        assert_eq!(lua::block::parse(code.as_bytes()).map(drop), Ok(()), "{code}");
    }
    let invalid = [
        "a",
        "(a) = 1",
        "f() = 1",
        "a:b = 1",
        "goto = 1",
        "return 1 x = 2",
        "return;;",
        "f(1,)",
        "t = {,}",
        "x = 'a':len()",
        "function f(..., a) end",
        "function a:b.c() end",
        "local a <final> = 1",
        "local a <const>= 1",
        "for i = 1 do end",
        "x = a != b",
    ];
    for code in invalid {
        assert!(lua::block::parse(code.as_bytes()).is_err(), "{code}");
    }
}
