sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    pub Stmt ::= target:ID "=" value:Expr ;
    Expr left:Expr "+" right:ID => Add | ID => Name ;
}

mod caller {
    use super::lang::{self, *};

    #[derive(Clone, Debug)]
    struct Program<'a>(Vec<lang::Stmt<'a>>);

    impl Expr<'_> {
        fn size(&self) -> usize {
            match self {
                lang::Expr::Add { left, right } => left.size() + right.len(),
                Self::Name(name) => name.len(),
            }
        }
    }

    pub fn run() -> Result<usize, sentential::ParseError> {
        let Stmt { target, value } = stmt::parse("a = b + c")?;
        Ok(target.len() + value.size())
    }
}

fn main() {
    use lang::Expr::*;

    assert!(matches!(lang::stmt::parse("a = b").unwrap().value, Name(_)));
    caller::run().unwrap();
}
