//! Generated code compiles where rustc's lints are forbidden.
// Under Clippy, `warnings` has its lints too, which generated code does allow.
#![cfg_attr(not(clippy), forbid(warnings))]
#![forbid(unused, nonstandard_style, rust_2018_idioms, let_underscore)]
#![forbid(dead_code, unreachable_code, unreachable_patterns, unused_imports, unused_variables, unused_mut)]
#![forbid(irrefutable_let_patterns, private_bounds, private_interfaces, unused_braces, unused_parens, deprecated)]
#![forbid(missing_copy_implementations, missing_debug_implementations, missing_docs, redundant_imports)]
#![forbid(redundant_lifetimes, single_use_lifetimes, trivial_casts, trivial_numeric_casts, unit_bindings)]
#![forbid(unnameable_types, unreachable_pub, unused_import_braces, unused_lifetimes, unused_qualifications)]
#![forbid(unused_results, variant_size_differences, non_camel_case_types, non_upper_case_globals)]

#[derive(Clone, Debug, PartialEq)]
struct Private(u8);

#[derive(Debug)]
enum Tok {
    Number(u8),
    Plus,
}

fn to_end(_: &str, rest: &str) -> Option<usize> {
    Some(rest.len())
}

macro_rules! with_algorithm {
    ($($name:ident $external:ident)*) => {$(
        sentential::grammar! {
            #[algorithm($name)]
            #[visit]
            pub mod $name<'env, T: Copy>(unused: &'env T, count: &mut usize);
            use std::num::Wrapping;

            skip r"\s+";
            skip "#" then to_end;
            token N: Private = r"[0-9]+" => |text| { Private(text.parse()?) };
            token WORD = r"[a-z]+";
            token NEVER: u8 = "never" => |_| { unreachable!() };

            pub Item ::= N | WORD "=" Wrapped => lower | "[" items:Item* %% "," "]" span:_ => List | "nil" | Tail | Stuck
                       | "?" picked:Pick => Picked | NEVER ;
            Wrapped: Wrapping<u8> ::= n:N => { *count += 1; Wrapping(n.0) } ;
            #[spans]
            Tail ::= "-" Tail => More | "." ;
            Stuck ::= "!" Stuck => Again | "~" error ;
            Pick: super::Private ::= n:("a" => { 1 } | "b" => { return Err("b".into()) }) => { super::Private(n) } ;
        }

        sentential::grammar! {
            #[algorithm($name)]
            mod $external;
            extern token Tok { N: u8 = Tok::Number(n) => n, "+" = Tok::Plus }
            pub Sum: u8 ::= terms:N+ % "+" => { terms.iter().sum() } ;
        }

        #[test]
        fn $name() {
            assert!($name::item::parse("[x = 1]", &1, &mut 0).is_ok());
            assert!($external::sum::parse("", [(Tok::Number(1), 0..0), (Tok::Plus, 0..0)]).is_err());
        }
    )*};
}
with_algorithm!(auto auto_external ll1 ll1_external lalr1 lalr1_external backtrack backtrack_external);

#[test]
fn a_grammar_works_where_lints_are_forbidden() {
    assert_eq!(auto::item::parse("7 # seven", &1, &mut 0), Ok(auto::Item::N(Private(7))));
}

const fn only_in_an_action() -> u8 {
    1
}

sentential::grammar! {
    #[spans]
    #[visit]
    mod never_called;
    pub Start ::= one:One | "-" Start => Again | "." ;
    One: u8 ::= "1" => { only_in_an_action() } ;
}
