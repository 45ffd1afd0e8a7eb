//! A syntax tree in a `bumpalo` arena: nodes are plain references, and are all freed at once.
//!
//! `cargo run --example arena -- "max(a, b + 1) * 2"`

use bumpalo::Bump;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expr<'a> {
    Number(i64),
    Name(&'a str),
    Binary(&'a Expr<'a>, char, &'a Expr<'a>),
    Call(&'a str, &'a [Expr<'a>]),
}

sentential::grammar! {
    mod formula<'a>(arena: &'a Bump);

    skip r"\s+";
    token NUMBER: i64 = r"[0-9]+" => |text| { text.parse()? };

    // Names are copied to the arena, so the tree does not borrow the input.
    token NAME: &'a str = r"[a-z]+" => |text| { arena.alloc_str(text) };

    left "+";
    left "*";

    pub Expr: Expr<'a>
        ::= a:Expr "+" b:Expr                  => { Expr::Binary(arena.alloc(a), '+', arena.alloc(b)) }
          | a:Expr "*" b:Expr                  => { Expr::Binary(arena.alloc(a), '*', arena.alloc(b)) }
          | name:NAME "(" list:Expr* % "," ")" => { Expr::Call(name, arena.alloc_slice_copy(&list)) }
          | name:NAME                          => { Expr::Name(name) }
          | n:NUMBER                           => { Expr::Number(n) }
          | "(" Expr ")" ;
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or("max(a, b + 1) * 2".to_owned());
    let arena = Bump::new();
    match formula::expr::parse(&input, &arena) {
        Ok(expr) => println!("{expr:?}"),
        Err(error) => {
            eprintln!("{}", error.render("input", &input));
            std::process::exit(1);
        }
    }
}

#[test]
fn the_tree_outlives_the_input() {
    use Expr::{Binary, Call, Name, Number};

    let arena = Bump::new();
    let input = String::from("1 + f(x, 2) * y");
    let expr = formula::expr::parse(&input, &arena);
    drop(input);
    assert_eq!(expr, Ok(Binary(&Number(1), '+', &Binary(&Call("f", &[Name("x"), Number(2)]), '*', &Name("y")))));
}

#[test]
fn a_tree_of_any_height_is_freed_without_recursion() {
    let arena = Bump::new();
    let mut expr = &formula::expr::parse(&("1+".repeat(200_000) + "1"), &arena).unwrap();
    let mut height = 0;
    while let Expr::Binary(left, '+', Expr::Number(1)) = expr {
        (expr, height) = (left, height + 1);
    }
    assert_eq!(height, 200_000);
}
