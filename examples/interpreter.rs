//! An interpreter whose actions share state, and have an error type of their own.
//!
//! `cargo run --example interpreter -- "let x = 6; print x * 7;"`

use std::collections::HashMap;
use std::fmt;

#[derive(Default)]
pub struct Machine {
    variables: HashMap<String, f64>,
    printed: Vec<f64>,
}

#[derive(Debug, PartialEq)]
pub enum Fault {
    Undefined(String),
    DivisionByZero,
}

sentential::grammar! {
    // Every action sees `machine`, and every entry point takes it after the input.
    mod script(machine: &mut Machine);

    // What `?` in an action converts to.
    type Error = Fault;

    skip r"\s+";
    token NAME = r"[a-z_][a-z0-9_]*";
    token NUMBER: f64 = r"[0-9]+(\.[0-9]+)?" => |text| { text.parse().expect("the pattern is a float") };

    left "+" "-";
    left "*" "/";

    pub Program: () ::= (Statement ";")* ;

    // Actions run once each, children first and left to right, so a statement sees what the last one did.
    Statement: () ::= "let" name:NAME "=" value:Expr => { machine.variables.insert(name.to_owned(), value); }
                    | "print" value:Expr             => { machine.printed.push(value) } ;

    pub Expr: f64 ::= a:Expr "+" b:Expr => { a + b }
                    | a:Expr "-" b:Expr => { a - b }
                    | a:Expr "*" b:Expr => { a * b }
                    | a:Expr "/" b:Expr => { divide(a, b)? }
                    | name:NAME         => { machine.variable(name)? }
                    | "(" Expr ")"
                    | NUMBER ;
}

impl Machine {
    fn variable(&self, name: &str) -> Result<f64, Fault> {
        self.variables.get(name).copied().ok_or_else(|| Fault::Undefined(name.to_owned()))
    }
}

fn divide(a: f64, b: f64) -> Result<f64, Fault> {
    if b == 0.0 { Err(Fault::DivisionByZero) } else { Ok(a / b) }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Fault::Undefined(name) => write!(f, "`{name}` is not defined"),
            Fault::DivisionByZero => write!(f, "division by zero"),
        }
    }
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or("let side = 1.5; print side * side;".to_owned());
    let mut machine = Machine::default();
    if let Err(error) = script::program::parse(&input, &mut machine) {
        eprintln!("{}", error.render("input", &input));
        std::process::exit(1);
    }
    machine.printed.iter().for_each(|value| println!("{value}"));
}

#[test]
fn statements_run_in_order() {
    let mut machine = Machine::default();
    script::program::parse("let x = 2; print x; let x = x * (x + 1); print x;", &mut machine).unwrap();
    assert_eq!(machine.printed, [2.0, 6.0]);
}

#[test]
fn state_outlives_a_parse() {
    let mut machine = Machine::default();
    script::program::parse("let half = 1 / 2;", &mut machine).unwrap();
    assert_eq!(script::expr::parse("3 - half", &mut machine), Ok(2.5));
}

#[test]
fn a_fault_keeps_its_type_and_gets_a_place() {
    let run = |input| script::program::parse(input, &mut Machine::default()).unwrap_err();
    assert_eq!(run("print 1 + y;").to_string(), "1:11: `y` is not defined");
    assert_eq!(run("print 1 / (2 - 2);").into_action_error(), Some(Fault::DivisionByZero));
    assert_eq!(run("print 1 / 0; print").action_error(), None, "a syntax error comes first");
}
