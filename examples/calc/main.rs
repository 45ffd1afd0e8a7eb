//! Evaluates its arguments as arithmetic, or else each line of standard input.
//!
//! `cargo run --example calc -- "2 * (3 + 4)"`

use std::process::ExitCode;

const OVERFLOW: &str = "the result does not fit in 64 bits";

sentential::grammar! {
    mod calc;

    skip r"\s+";

    #[display("a number")]
    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };

    left "+" "-";
    left "*" "/";
    right NEG;
    right "^";

    pub Expr: i64
        ::= a:Expr "+" b:Expr       => { a.checked_add(b).ok_or(OVERFLOW)? }
          | a:Expr "-" b:Expr       => { a.checked_sub(b).ok_or(OVERFLOW)? }
          | a:Expr "*" b:Expr       => { a.checked_mul(b).ok_or(OVERFLOW)? }
          | a:Expr "/" b:Expr       => { a.checked_div(b).ok_or(if b == 0 { "division by zero" } else { OVERFLOW })? }
          | a:Expr "^" b:Expr       => { power(a, b)? }
          | #[prec(NEG)] "-" e:Expr => { e.checked_neg().ok_or(OVERFLOW)? }
          | "(" Expr ")"
          | NUM ;
}

fn power(base: i64, exponent: i64) -> Result<i64, &'static str> {
    let exponent = u32::try_from(exponent).map_err(|_| "the exponent is negative or too large")?;
    base.checked_pow(exponent).ok_or(OVERFLOW)
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let lines: Box<dyn Iterator<Item = std::io::Result<String>>> =
        if arguments.is_empty() { Box::new(std::io::stdin().lines()) } else { Box::new(arguments.into_iter().map(Ok)) };
    let mut status = ExitCode::SUCCESS;
    for line in lines.filter(|line| !line.as_ref().is_ok_and(|line| line.trim().is_empty())) {
        let line = line.map_err(|error| format!("error: cannot read the input: {error}"));
        match line.and_then(|line| calc::expr::parse(&line).map_err(|error| error.render("input", &line))) {
            Ok(value) => println!("{value}"),
            Err(error) => {
                eprintln!("{error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[test]
fn evaluates_with_the_usual_precedence() {
    for (input, value) in [("2 * (3 + 4)", 14), ("9 - 2 - 3", 4), ("2 ^ 3 ^ 2", 512), ("-2 ^ 2", -4), ("-2 * -3", 6)] {
        assert_eq!(calc::expr::parse(input), Ok(value), "{input}");
    }
}

#[test]
fn errors_name_their_place() {
    assert_eq!(calc::expr::parse("1 + 4 / (2 - 2)").unwrap_err().to_string(), "1:5: division by zero");
    assert_eq!(calc::expr::parse("1 + * 2").unwrap_err().span(), (4..5).into());
}
