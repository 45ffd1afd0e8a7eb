//! The Python example. `compare.py` holds it against CPython itself.

mod encodings;
mod literals;
mod mistakes;
mod repair;
mod syntax;

#[path = "../../examples/python/encoding.rs"]
mod encoding;

#[path = "../../examples/python/grammar.rs"]
mod grammar;

#[path = "../support/late_errors.rs"]
mod late_errors;
#[path = "../support/mistakes.rs"]
mod snapshot;

#[path = "../support/trees.rs"]
mod trees;

use grammar::python::{self, Expr, Stmt};

fn statement(source: &str) -> Stmt<'_> {
    let mut body = python::module::parse(source).unwrap_or_else(|error| panic!("{source:?}: {error}")).body;
    assert_eq!(body.len(), 1, "{source:?}");
    body.remove(0)
}

fn expression(source: &str) -> Expr<'_> {
    let Stmt::Expr { value, .. } = statement(source) else { panic!("{source:?} is no expression") };
    value
}

fn error(source: &str) -> String {
    python::module::parse(source).expect_err(source).to_string()
}
