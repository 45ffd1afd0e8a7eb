//! A library with no `std`, the strictest lints, its own prelude names, a lone `ε`, and the dependency renamed.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]

extern crate alloc;

/// Not the prelude's.
pub struct Result;
/// Not the prelude's.
pub struct Option;
/// Not the prelude's.
pub struct Box;
/// Not the prelude's.
pub struct Vec;

parsers::grammar! {
    /// Derived types.
    #[crate(parsers)]
    pub mod nested;

    skip r"\s+";
    token NAME = r"[a-z]+";
    token NUM: u32 = r"[0-9]+" => |text| { text.parse()? };

    pub Value ::= span:_ "[" items:Value* %% "," "]" => List
                | "&" Value                          => Reference
                | NAME
                | NUM size:Unit?                     => Size ;
    Unit      ::= "%" | "#" ;
    pub Pair  ::= key:NAME ":" value:Value ;
    pub Maybe ::= "a" | ε ;
}

parsers::grammar! {
    /// Lines, state and messages.
    #[crate(parsers)]
    #[export]
    pub mod blocks;

    state depth: usize = 0;
    skip r"\s+";
    skip COMMENT = r"#.*";
    token NAME = r"[a-z]+";
    token LATE = "late" if |_| { *depth > 0 };
    #[error("no digits")]
    token DIGIT = r"[0-9]";
    newline NL;
    indent INDENT DEDENT;
    brackets "(" ")";

    Line: u8 ::= "(" NAME #[help("close it")] ")" NL => { 1 }
               | LATE NL => { report!("late"); 0 }
               | NAME NL INDENT lines:Line+ DEDENT @{ *depth += 1 } => { lines.iter().sum() } ;
}

parsers::grammar! {
    /// An import, and lookahead.
    #[crate(parsers)]
    #[algorithm(glr)]
    pub mod dialect;
    import blocks;

    pub Line |= "(" Target ")" "=" NL => { 2 } ;
    Target: () ::= NAME ;
}

#[test]
fn lines_state_imports_glr_and_streams_work_together() {
    let input = "a\n  (b)\n  (c\n) = # d\n";
    assert_eq!(dialect::line::parse(input), Ok(3));
    assert_eq!(dialect::line::parse_prefix(input).unwrap().0, 3);
    assert_eq!(dialect::line::recover("a\n b\n  (c)\n late").1[0].message(), "late");
    assert_eq!(dialect::line::tree("(a").1[0].help(), Some("close it"));
    let mut stream = dialect::line::stream();
    stream.push(input);
    stream.close();
    assert_eq!(stream.next(), Some(Ok(3)));
}

/// A crate can pass the runtime on to its own macros.
pub mod reexport {
    pub use parsers as runtime;
}

macro_rules! sums {
    ($($algorithm:ident)*) => {$(
        reexport::runtime::grammar! {
            /// Actions.
            #[crate(crate::reexport::runtime)]
            #[algorithm($algorithm)]
            pub mod $algorithm;

            use alloc::vec::Vec;

            token NUM: u32 = r"[0-9]+" => |text| { text.parse()? };

            pub Sum: u32     ::= "(" terms:Terms ")" => { terms.iter().sum() } | NUM ;
            Terms: Vec<u32>  ::= "+" Sum+ % "," ";" ;
        }
    )*
        #[test]
        fn each_algorithm_parses() {
            $(assert_eq!($algorithm::sum::parse("(+1,(+2,3;);)"), Ok(6));)*
        }
    };
}

sums!(auto ll1 ll1_table lr0 slr1 lalr1 lr1 minimal_lr1 operator_precedence backtrack);

#[test]
fn derived_types_are_built() {
    let pair = nested::pair::parse("key: [&b, 1%,]").unwrap();
    assert!(matches!(pair.value, nested::Value::List { items, .. } if items.len() == 2));
    assert!(nested::maybe::parse("").is_ok());
}
