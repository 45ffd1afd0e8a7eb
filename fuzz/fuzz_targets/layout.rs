//! Line ends and indentation: the Python example, blocks under three engines, and the clauses of `newline`.

#![no_main]

#[allow(dead_code, unused_imports)]
#[path = "../../examples/python/grammar.rs"]
mod grammar;

use sentential_fuzz::parsers::check_quickly;

macro_rules! blocks {
    ($algorithm:ident) => {
        sentential::grammar! {
            #[algorithm($algorithm)]
            #[spans]
            mod $algorithm;

            skip r"\s+";
            skip COMMENT = r"#.*";
            #[joins_lines]
            skip r"\\\r?\n";
            token WORD = r"\w+";
            newline NL;
            indent INDENT DEDENT;
            brackets "(" ")";

            pub File ::= items:Item* ;
            Item ::= parts:Part+ NL children:[INDENT Item+ DEDENT] => Line | error NL => Bad ;
            Part ::= WORD => Word | "(" Part* ")" => Group ;
        }
    };
}

blocks!(lalr1);
blocks!(ll1);
blocks!(backtrack);

sentential::grammar! {
    mod clauses;

    skip r"\s+";
    skip "/*" then |_, rest| { Some(rest.find("*/")? + 2) };
    token NAME = r"[a-z]+";
    newline NL after "return" before "++" if needed;
    brackets "(" ")";

    pub File ::= statements:Statement* ;
    Statement ::= "return" Expr? (NL | ";") => Return | Expr (NL | ";") => Expr | "{" Statement* "}" => Block ;
    Expr ::= Expr "." NAME => Field | "++" NAME => Next | "(" Expr ")" => Group | NAME => Name ;
}

macro_rules! check {
    ($($entry:ident)::+, $input:ident) => {{
        use $($entry)::+::{parse, recover, tree};
        check_quickly($input.as_bytes(), parse($input), recover($input), || tree($input));
    }};
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    check!(grammar::python::module, input);
    check!(clauses::file, input);
    check!(lalr1::file, input);
    let expected = format!("{:?}", lalr1::file::parse(input));
    assert_eq!(format!("{:?}", ll1::file::parse(input)), expected);
    assert_eq!(format!("{:?}", backtrack::file::parse(input)), expected);
});
