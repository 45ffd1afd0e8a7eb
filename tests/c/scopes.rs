//! Where a name is a type.
//!
//! Each case follows `typedef int T;`. `TYPE` stands for text that is valid only if `T` is a type there, and `VALUE` for
//! text that is valid only if it is not. Both start with `T`, so after a scope's end the very next token decides.

use crate::grammar::c;
use crate::{gcc, parse_every_way};

const CASES: &[&str] = &[
    // Blocks.
    "void f(void) { TYPE; { TYPE; int T; VALUE; { VALUE; } VALUE; } TYPE; }",
    "void f(void) { int T; { typedef int T; TYPE; { int T; } TYPE; } VALUE; } TYPE;",
    "void f(void) { { typedef int U; } int U; U = 1; } int U; void g(void) { U = 1; }",
    "void f(void) { typedef int T; typedef int T; TYPE; } TYPE;",
    "void f(void) { __extension__ ({ int T; VALUE; }); TYPE; }",
    // A name that hides a type, in each form of declarator.
    "void f(void) { { T T; VALUE; } { const T T = 1; VALUE; } { T const *T; VALUE; } { unsigned T; VALUE; } }",
    "void f(void) { { T (T); VALUE; } { int (*(T))[1]; VALUE; } { int T(void); VALUE; } { struct s *T; VALUE; } }",
    "void f(void) { { T a, T, b = (VALUE); } { _Atomic(T) T; VALUE; } { _Atomic T T; VALUE; } }",
    // It is in scope from the end of its declarator.
    "void f(void) { { int T[sizeof(T *)]; } { int T = (VALUE); } { int T(T); VALUE; } }",
    "void f(int T) { { typedef int T[(VALUE) + 1], U[sizeof(T *)]; TYPE; } VALUE; }",
    // `typedef` anywhere among the specifiers, and not for what lies within.
    "int typedef A; long typedef long B, *C; T const typedef D; const typedef T E; A a; B b; C c; D d; E e;",
    "typedef struct { int a; } (*F)(int b), G[sizeof(enum { c })]; int a, b; F f; G g; int h = c + sizeof(a + b);",
    // Loops.
    "void f(void) { for (int T = 0; VALUE; VALUE) VALUE; TYPE; for (T T;;) { VALUE; } TYPE; }",
    "void f(void) { for (int T;;) if (1) VALUE; TYPE; for (int T;;) if (1); else VALUE; TYPE; }",
    "void f(void) { while (sizeof(enum { T })) VALUE; TYPE; while (0) (enum { T }) 0; TYPE; }",
    "void f(void) { do (enum { T }) 0; while (sizeof(T *)); do ; while (sizeof(enum { T }) + (VALUE)); TYPE; }",
    // `if` and `switch`.
    "void f(void) { if (sizeof(enum { T })) VALUE; else VALUE; TYPE; if (sizeof(enum { T })) VALUE; TYPE; }",
    "void f(void) { if (1) (enum { T }) 0; else (T *) 0; if (1); else (enum { T }) 0; TYPE; }",
    "void f(void) { if (sizeof(enum { T })) if (1) VALUE; else VALUE; else VALUE; TYPE; }",
    "void f(void) { switch (sizeof(enum { T })) case T: VALUE; TYPE; }",
    // Other statements are no scopes.
    "void f(void) { { (enum { T }) 0; VALUE; } { here: (enum { T }) 0; VALUE; } TYPE; }",
    // Parameters.
    "void f(int T, int a[VALUE]); TYPE; void g(T T); TYPE; void h(T, T *, T T); int (*p)(int T), q[sizeof(T *)];",
    "void f(int T) { VALUE; } TYPE; void g(void) { TYPE; }",
    "void f(void g(int T), T a) { TYPE; } void h(void (*)(int T), T); void i(int T, void g(int a)) { VALUE; }",
    "int (*f(int T))(T a) { VALUE; } int (*g(int a))(int T) { TYPE; } int (*h(void))(int T) { TYPE; }",
    "int (f)(int T) { VALUE; } int (g(int T)) { VALUE; } int (*h(int T))[sizeof(T *)] { VALUE; }",
    "void f(int (T), T a); void g(int ((T)), T a); void h(int (*T)) { VALUE; } void i(int (*(T)), T a);",
    "void f(enum { T } a) { VALUE; } TYPE; void g(void) { (void (*)(int T)) 0; TYPE; }",
    "void f(int T); void g(void) { TYPE; void h(int T); TYPE; }",
    // Old-style definitions.
    "int f(a, b) T a; register T *b; { TYPE; } TYPE; T (*g(a))(int T) T a; { TYPE; }",
    "int f(a) enum { T } a; { VALUE; } TYPE;",
    // Enumerators.
    "void f(void) { { enum { T = sizeof(T *), U = (VALUE) }; VALUE; } TYPE; }",
    "void f(void) { struct { enum { T } a; } s; VALUE; }",
    // Members, tags and labels.
    "void f(void) { struct { T T; T a; } s = { .T = 1 }, *p; s.T = p->T; TYPE; }",
    "void f(void) { struct { T : 1; const T : 1; unsigned T : 1; T a : 1; } s; TYPE; }",
    "void f(void) { { struct T { T a; }; TYPE; } { union T *p; TYPE; } { enum T { a }; TYPE; } }",
    "void f(void) { goto T; T: ; TYPE; } void g(void) { if (1) T: (T *) 0; TYPE; }",
];

/// The case with each mark as it should be, or with that of number `wrong` as the other.
fn program(case: &str, wrong: Option<usize>) -> String {
    let (mut text, mut rest, mut number) = ("typedef int T; ".to_owned(), case, 0);
    while let Some((start, mark)) = ["TYPE", "VALUE"].iter().filter_map(|&it| Some((rest.find(it)?, it))).min() {
        text += &rest[..start];
        text += &if (mark == "TYPE") != (wrong == Some(number)) { format!("T v{number}") } else { "T == 0".into() };
        (rest, number) = (&rest[start + mark.len()..], number + 1);
    }
    text + rest
}

pub fn valid() -> impl Iterator<Item = String> {
    CASES.iter().map(|case| program(case, None))
}

fn invalid() -> impl Iterator<Item = String> {
    let marks = |case: &str| case.matches("TYPE").count() + case.matches("VALUE").count();
    CASES.iter().flat_map(move |case| (0..marks(case)).map(|wrong| program(case, Some(wrong))))
}

#[test]
fn each_name_is_read_as_its_scope_says() {
    for source in valid() {
        parse_every_way("a case", &source);
    }
    for source in invalid() {
        assert!(c::unit::parse(&source).is_err(), "{source}");
    }
}

#[test]
#[ignore = "needs GCC"]
fn gcc_agrees_with_the_cases() {
    assert_eq!(Vec::from_iter(valid().filter(|source| !gcc::accepts(source))), [""; 0]);
    assert_eq!(Vec::from_iter(invalid().filter(|source| gcc::accepts(source))), [""; 0]);
}
