//! A linter on `#[visit]` and `#[spans]`.

use lang::{Expr, Visit};
use sentential::{Span, Spanned};

sentential::grammar! {
    #[spans] #[visit]
    mod lang;
    skip r"\s+";
    token NAME = r"[a-z]+";
    token NUM: u64 = r"[0-9]+" => |text| { text.parse()? };
    left "-";
    left "/";
    pub Block ::= (NAME "=" Expr ";")* ;
    Expr ::= Expr "-" Expr => Subtract | Expr "/" Expr => Divide | "(" Expr ")" | NAME | NUM ;
}

struct Linter(Vec<(Span, &'static str)>);

impl<'a> Visit<'a> for Linter {
    fn visit_expr(&mut self, node: &'a Expr<'a>) {
        let lint = match node {
            Expr::Divide(_, divisor, _) => matches!(**divisor, Expr::Num(0, _)).then_some("divides by zero"),
            Expr::Subtract(a, b, _) => {
                matches!((&**a, &**b), (Expr::Name(a, _), Expr::Name(b, _)) if a == b).then_some("is always zero")
            }
            _ => None,
        };
        self.0.extend(lint.map(|lint| (node.span(), lint)));
        lang::walk_expr(self, node);
    }
}

fn lint(source: &str) -> Result<Vec<String>, sentential::ParseError> {
    let mut linter = Linter(Vec::new());
    linter.visit_block(&lang::block::parse(source)?);
    Ok(linter.0.iter().map(|(span, lint)| format!("`{}` {lint}", &source[span.range()])).collect())
}

fn main() -> Result<(), sentential::ParseError> {
    lint("a = b / 0; c = 1 / (a - a);").map(|lints| println!("{}", lints.join("\n")))
}

#[test]
fn finds_mistakes_at_any_depth() {
    assert_eq!(lint("a = (b - b) / 0 - c - c;").unwrap(), ["`(b - b) / 0` divides by zero", "`b - b` is always zero"]);
}
