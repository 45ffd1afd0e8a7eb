//! After a mistake, `recover` knows the right typedef names again.

use crate::grammar::c::{self, External, Item};

/// How each item after `mistake` is read: in its block, after that, and in the next function.
fn read_after(mistake: &str) -> (Vec<&'static str>, usize) {
    let source =
        format!("typedef int T; void f(int U) {{ {{ {mistake} T * a; U * b; }} T * c; U * d; }} void g() {{ T * e; }}");
    let (unit, errors) = c::unit::recover(&source);
    let unit = unit.unwrap_or_else(|| panic!("{mistake}: {errors:?}"));
    let [_, External::Function(f), External::Function(g)] = &unit[..] else { panic!("{mistake}: {unit:?}") };
    let [Item::Statement(c::Statement::Block(inner)), outer @ ..] = &f.body[..] else { panic!("{mistake}: {f:?}") };
    let kinds = inner[inner.len() - 2..].iter().chain(outer).chain(&g.body).map(|item| match item {
        Item::Declaration(_) => "type",
        Item::Statement(_) => "value",
        _ => "error",
    });
    (kinds.collect(), errors.len())
}

#[test]
fn scopes_that_hold_a_mistake_still_end() {
    for mistake in [
        "{ int T; typedef int U; 1 + ; }",
        "{ int T; typedef int U; T = 1 }",
        "{ typedef int U; int T = 1 }",
        "{ int T; if (T) T = 1 }",
        "{ int T; @ }",
        "for (int T = 0; T < 1; T++) T T;",
        "label: for (int T = 0; T < 1; T++ 1) { typedef int U; }",
        "if (sizeof(enum { T }) 1) { typedef int U; }",
        "while (a b) { int T; { typedef int U; } }",
        "void h(int T, 1);",
        "void h(int a, void i(int T, 1));",
        "int a[] = { 1 2, { 3 } };",
        "int a[] = { { 1 } { 2 } };",
        "{ int T[] = { 1 } }",
        "int a[] = { 1 } int b;",
        "{ int T; return (int) { 1 } }",
        "{ int T; if (T) if (T) T = (int) { 1 } }",
        "{ int T; while (T) T = (int) { 1 } }",
        "{ int T; if (T) T = (int){1} T; }",
        "{ int T; g((int){1} T); }",
        "do { int T; } T;",
        "struct { struct { int a; } 1; } s;",
        "struct { int T } s;",
        "struct { int (*h)(int T, 1); T a; } s;",
        "struct a b { int T; };",
        "enum { A B } e;",
    ] {
        assert_eq!(read_after(mistake), (vec!["type", "value", "type", "value", "type"], 1), "{mistake}");
    }
}

#[test]
fn a_declaration_with_a_mistake_still_declares() {
    for mistake in [
        "typedef int U; int T = 1 + ;",
        "typedef int U; int T[1 +];",
        "int T; typedef int U V;",
        "int T; typedef int U, 1;",
        "int T; typedef void U(int a, 1);",
        "int T; 1 + ; typedef int U;",
    ] {
        assert_eq!(read_after(mistake), (vec!["value", "type", "type", "value", "type"], 1), "{mistake}");
    }
}

#[test]
fn mistakes_outside_functions_hide_no_type() {
    for mistake in ["int f(int T, 1) { }", "int f(int T) 1;", "int f(a) enum { T } a; 1 { }", "}", "1 + 2;"] {
        let source = format!("typedef int T; {mistake} T a;");
        let (unit, errors) = c::unit::recover(&source);
        assert!(matches!(unit.as_deref(), Some([_, External::Error, External::Declaration(_)])), "{mistake}: {unit:?}");
        assert_eq!(errors.len(), 1, "{mistake}");
    }
}

#[test]
fn a_file_that_is_cut_short_keeps_what_came_before() {
    let (unit, errors) = c::unit::recover("int a; void f(void) { if (a) { a = ");
    assert_eq!((unit.map(|unit| unit.len()), errors.len()), (Some(1), 1));
}

#[test]
fn a_late_error_is_the_same_from_parse_and_recover() {
    let function = "int f(int U) { T * a; { int T; T * U; /* T */ } for (T T = 0; T < 1;) U = (T); return (T) U; }\n";
    let source = "typedef int T;\n".to_owned() + &function.repeat(50);
    crate::late_errors::assert_found_alike(&source, &[")", " T ", "/*", "}"], |source| {
        [c::unit::parse(source).err(), c::unit::recover(source).1.into_iter().next()]
    });
}
