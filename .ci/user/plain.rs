//! The shortest use of the library.

fn main() {
    sentential::grammar! {
        mod calc;

        skip r"\s+";
        token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };

        left "+";
        left "*";

        pub Expr: i64 ::= a:Expr "+" b:Expr => { a + b }
                        | a:Expr "*" b:Expr => { a * b }
                        | "(" Expr ")"
                        | NUM ;
    }

    assert_eq!(calc::expr::parse("2 * (3 + 4)"), Ok(14));
}
