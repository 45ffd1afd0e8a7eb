//! Long forks, deep forks, and readings that multiply.

use crate::stack::on_small_stack;
use sentential::ErrorKind;

sentential::grammar! {
    #[algorithm(glr)]
    // A constant number of steps for each token is linear time.
    #[max_work(32)]
    mod assignment;

    pub Stmt: (usize, bool) ::= items:Target+ % "," "=" => { (items.len(), true) }
                              | items:Value+ % "," => { (items.len(), false) } ;
    Target: u8 ::= "x" => { 0 } | "(" Target ")" ;
    Value: u8 ::= "x" => { 0 } | "(" Value ")" ;
}

#[test]
fn a_fork_over_a_million_tokens_takes_linear_work() {
    on_small_stack(|| {
        let list = vec!["x"; 500_000].join(",");
        assert_eq!(assignment::stmt::parse(&list), Ok((500_000, false)));
        assert_eq!(assignment::stmt::parse(&(list.clone() + "=")), Ok((500_000, true)));
        assert_eq!(assignment::stmt::parse(&(list + "(")).unwrap_err().span().start, 999_999);
    });
}

#[test]
fn a_million_open_brackets_within_a_fork_are_too_deep() {
    on_small_stack(|| {
        let input = "x,".to_owned() + &"(".repeat(1_000_000);
        let error = assignment::stmt::parse(&input).unwrap_err();
        assert!(error.kind() == ErrorKind::TooDeep && error.span().start < 5_000, "{error}");
        assert_eq!(assignment::stmt::recover(&input), (None, vec![error]));
        assert_eq!(assignment::stmt::tree(&input).1[0].kind(), ErrorKind::TooDeep);
        let nested = format!("x,{}x{}=", "(".repeat(900), ")".repeat(900));
        assert_eq!(assignment::stmt::parse(&nested), Ok((2, true)));
    });
}

macro_rules! palindromes {
    ($name:ident $($attribute:meta)*) => {
        sentential::grammar! {
            $(#[$attribute])*
            #[max_depth(10_000_000)]
            mod $name;

            pub Even: () ::= "a" Even "a" | "b" Even "b" | ε ;
        }
    };
}

palindromes!(forking algorithm(glr));
palindromes!(generous algorithm(glr) max_work(100_000));
palindromes!(searching algorithm(backtrack) max_work(256));
palindromes!(unlimited algorithm(backtrack));

#[test]
fn readings_that_multiply_run_out_of_work() {
    on_small_stack(|| {
        let input = "a".repeat(1_000_000);
        let error = forking::even::parse(&input).unwrap_err();
        assert!(error.kind() == ErrorKind::TooComplex && error.span().start < 5_000, "{error}");
        assert_eq!(error.message(), "too many ways to read this: the limit is 256 steps for each token");
        assert_eq!(forking::even::recover(&input), (None, vec![error.clone()]));
        assert_eq!(forking::even::parse_prefix(&input), Err(error.clone()));
        let (tree, errors) = forking::even::tree(&input);
        assert!(tree.to_string() == input && errors[0].kind() == ErrorKind::TooComplex);
        assert_eq!(generous::even::parse(&input[..(error.span().start + 100) & !1]), Ok(()));
    });
}

#[test]
fn backtrack_takes_the_limit_too_and_has_none_without_it() {
    assert_eq!(searching::even::parse("abbaabba"), Ok(()));
    let input = "a".repeat(1_000_000);
    let error = searching::even::parse(&input).unwrap_err();
    assert!(error.kind() == ErrorKind::TooComplex && error.span().start < 5_000, "{error}");
    assert_eq!(unlimited::even::parse(&input[..(error.span().start + 100) & !1]), Ok(()));
    assert_eq!(searching::even::recover(&input).1, [error]);
    let (tree, errors) = searching::even::tree(&input);
    assert!(tree.to_string() == input && errors[0].kind() == ErrorKind::TooComplex);
}

sentential::grammar! {
    #[algorithm(glr)]
    // A sixteenth of the default.
    #[max_work(16)]
    mod script;

    skip r"\s+";
    token NAME = r"[a-z]+";

    pub Program: usize ::= statements:Stmt* => { statements.len() } ;
    Stmt: () ::= Pattern "=" Expr ";" | Expr ";" | Type NAME ";" ;
    Type: () ::= NAME | NAME "<" Type+ % "," ">" ;
    Pattern: () ::= NAME | "(" Pattern+ % "," ")" ;
    Expr: () ::= Pattern "=>" Expr | Call "<" Call | Call ;
    Call: () ::= NAME | Call "(" Expr* % "," ")" | "(" Expr+ % "," ")" ;
}

#[test]
fn a_program_with_forks_in_every_statement_needs_a_small_part_of_the_default_work() {
    let statements = "(a, (b, c)) = f((x, y) => (y, x), (z)); map<key, list<item>> m; a < b; ((a, b), g(c < d));";
    // That makes 236,000 tokens, so the fixed allowance adds less than 5 steps for each.
    assert_eq!(script::program::parse(&statements.repeat(4_000)), Ok(16_000));
}
