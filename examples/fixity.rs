//! Operators whose precedence the input declares. Guards sort each operator into the token of its level and side.
//!
//! `cargo run --example fixity -- "infixl 1 <+>; infixr 2 ^; a <+> b ^ c ^ d;"`

use std::collections::HashMap;

sentential::grammar! {
    mod lang;

    // For each operator, its declaration's keyword and level.
    state fixities: HashMap<&'input str, (&'input str, &'input str)> = HashMap::new();

    skip r"\s+";
    token NAME = r"[a-z]+";
    token LEVEL = r"[1-3]";

    #[display("an undeclared operator")]
    token NEW = r"[-+*/<>=^|&!]{1,4}";
    token LEFT_1  = NEW if |text| { fixities.get(text) == Some(&("infixl", "1")) };
    token RIGHT_1 = NEW if |text| { fixities.get(text) == Some(&("infixr", "1")) };
    token LEFT_2  = NEW if |text| { fixities.get(text) == Some(&("infixl", "2")) };
    token RIGHT_2 = NEW if |text| { fixities.get(text) == Some(&("infixr", "2")) };
    token LEFT_3  = NEW if |text| { fixities.get(text) == Some(&("infixl", "3")) };
    token RIGHT_3 = NEW if |text| { fixities.get(text) == Some(&("infixr", "3")) };

    // Within a level, the operators that group to the right bind tighter.
    left LEFT_1;
    right RIGHT_1;
    left LEFT_2;
    right RIGHT_2;
    left LEFT_3;
    right RIGHT_3;

    pub Program: Vec<String> ::= statements:(Statement ";")* => { statements.into_iter().flatten().collect() } ;

    Statement: Option<String>
        ::= side:("infixl" | "infixr") level:LEVEL op:Operator
            @{ fixities.insert(text!(op), (text!(side), text!(level))) } => { None }
          | expr:Expr                                                    => { Some(expr) } ;

    #[display("an operator")]
    Operator: () ::= NEW | LEFT_1 | RIGHT_1 | LEFT_2 | RIGHT_2 | LEFT_3 | RIGHT_3 ;

    Expr: String
        ::= a:Expr op:(LEFT_1 | RIGHT_1 | LEFT_2 | RIGHT_2 | LEFT_3 | RIGHT_3) b:Expr => { format!("({a} {op} {b})") }
          | name:NAME                                                                 => { name.to_owned() }
          | "(" Expr ")" ;
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or("infixl 1 <+>; infixr 2 ^; a <+> b ^ c ^ d;".to_owned());
    match lang::program::parse(&input) {
        Ok(expressions) => println!("{}", expressions.join("\n")),
        Err(error) => {
            eprintln!("{}", error.render("input", &input));
            std::process::exit(1);
        }
    }
}

#[test]
fn declarations_decide_how_operators_group() {
    let input = "infixl 1 +; infixl 2 *; infixr 3 **; a + b * c ** d ** e + f; (a + b) * c;";
    assert_eq!(lang::program::parse(input).unwrap(), ["((a + (b * (c ** (d ** e)))) + f)", "((a + b) * c)"]);
}

#[test]
fn a_declaration_holds_from_there_on() {
    let input = "infixl 1 +; infixl 2 *; a + b * c + d; infixr 3 +; a + b * c + d; a + b + c;";
    let expected = ["((a + (b * c)) + d)", "((a + b) * (c + d))", "(a + (b + c))"];
    assert_eq!(lang::program::parse(input).unwrap(), expected);
    assert_eq!(lang::program::tree(input).1, []);
}

#[test]
fn an_undeclared_operator_is_an_error() {
    let error = lang::program::parse("infixl 1 +; a ++ b; infixl 1 ++;").unwrap_err();
    assert_eq!(error.span().range(), 14..16);
}
