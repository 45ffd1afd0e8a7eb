//! A prompt that asks for another line while the input could still become valid.
//!
//! ```text
//! > max(1,
//! | 2 + /* a comment
//! | over two lines */ 3)
//! 5
//! ```

use std::io::{self, BufRead, Write};

sentential::grammar! {
    mod calc;

    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";

    #[display("a number")]
    token NUMBER: f64 = r"[0-9]+(\.[0-9]+)?" => |text| { text.parse()? };

    #[display("an operator")] left "+" "-";
    #[display("an operator")] left "*" "/";

    #[display("an expression")]
    pub Expr: f64 ::= a:Expr "+" b:Expr                => { a + b }
                    | a:Expr "-" b:Expr                => { a - b }
                    | a:Expr "*" b:Expr                => { a * b }
                    | a:Expr "/" b:Expr                => { a / b }
                    | "max" "(" all:Expr+ % "," ")"    => { all.into_iter().fold(f64::MIN, f64::max) }
                    | "(" Expr ")"
                    | NUMBER ;
}

fn converse(input: impl BufRead, out: &mut impl Write) -> io::Result<()> {
    let (mut lines, mut text) = (input.lines(), String::new());
    loop {
        write!(out, "{} ", if text.is_empty() { '>' } else { '|' })?;
        out.flush()?;
        let line = lines.next().transpose()?;
        text.extend(line.iter().map(|line| format!("{line}\n")));
        match calc::expr::parse(&text) {
            _ if text.trim().is_empty() => {}
            Ok(value) => writeln!(out, "{value}")?,
            Err(error) if error.is_incomplete() && line.is_some() => continue,
            Err(error) => writeln!(out, "{}", error.render("input", &text))?,
        }
        if line.is_none() {
            return Ok(());
        }
        text.clear();
    }
}

fn main() -> io::Result<()> {
    converse(io::stdin().lock(), &mut io::stdout())
}

#[test]
fn it_asks_for_more_only_where_that_can_help() {
    let mut out = Vec::new();
    converse(&b"max(1,\n2 + /* a\nb */ 3)\n\n(1 +\n2 3\n4 *"[..], &mut out).unwrap();
    let expected = "\
> | | 5
> > | input:2:3: expected an operator or `)`, found `3`
  |
1 | (1 +
  | - opened here
2 | 2 3
  |   ^
> | input:2:1: expected an expression, found end of input";
    assert!(String::from_utf8_lossy(&out).starts_with(expected), "{}", String::from_utf8_lossy(&out));
}
