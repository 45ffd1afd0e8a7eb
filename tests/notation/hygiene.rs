//! Generated code neither disturbs the user's names nor is disturbed by them.

// Generated code works where the prelude's names are shadowed, and draws no lint.
#[deny(warnings, missing_docs, unreachable_pub, clippy::pedantic, clippy::nursery)]
#[allow(dead_code, non_camel_case_types, non_snake_case)]
mod shadowed {
    struct Result;
    struct Option;
    struct Box;
    struct Vec;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct u32;
    struct usize;
    trait Iterator {}
    mod core {}
    mod std {}

    const fn input() -> u8 {
        1
    }

    const fn value() -> u8 {
        2
    }

    macro_rules! with_algorithm {
        ($($name:ident)*) => {$(
            sentential::grammar! {
                #[algorithm($name)]
                mod $name;
                skip " ";
                token N: u8 = r"[0-9]+" => |text| { text.parse()? };
                pub S ::= "a" N? ";" S | "[" N* %% "," "]" | Sum | error | ε => Empty ;
                Sum: u8 ::= "=" at:("+" => { input() } | "-" => { value() }) v0:N => { at + v0 + input() + value() } ;
            }
        )*};
    }
    with_algorithm!(auto ll1 lalr1 backtrack);

    #[test]
    fn the_prelude_may_be_shadowed() {
        assert_eq!(auto::s::parse("= - 3").unwrap(), auto::S::Sum(8));
        assert_eq!(ll1::s::parse("= + 3").unwrap(), ll1::S::Sum(7));
        assert_eq!(lalr1::s::parse("").unwrap(), lalr1::S::Empty);
        assert_eq!(backtrack::s::parse("[1,]").unwrap(), backtrack::S::Alt2([1].into()));
    }
}

mod url {
    #[derive(Debug, PartialEq)]
    pub struct Url(pub u8);
}

const OUTER: u8 = 3;

mod reexported {
    pub use sentential as runtime;
}

sentential::grammar! {
    #[crate(reexported::runtime)]
    mod links;
    use super::OUTER as RENAMED;
    pub Url: url::Url ::= "u" => { url::Url(RENAMED + super::OUTER) } ;
}

#[test]
fn types_and_actions_see_the_enclosing_module_and_never_the_entry_modules() {
    assert_eq!(links::url::parse("u"), Ok(url::Url(6)));
}

#[test]
fn a_grammar_works_inside_a_function() {
    sentential::grammar! {
        mod local;
        pub S: u8 ::= "s" => { OUTER } ;
    }
    assert_eq!(local::s::parse("s"), Ok(3));
}

macro_rules! keyword_parser {
    ($visibility:vis $name:ident, $ty:ty, $block:block, $($word:literal => $value:expr),*) => {
        sentential::grammar! {
            #[crate($crate::hygiene::reexported::runtime)]
            $visibility mod $name;
            pub Word: $ty ::= $($word => { $value } |)* "(" w:Word ")" => { w * text!().len() as $ty } | "?" => $block ;
        }
    };
}

keyword_parser!(pub(crate) words, i8, { -1 }, "one" => 1, "two" => 1 + 1);

#[test]
fn a_grammar_takes_fragments_from_macro_rules() {
    assert_eq!(["one", "(two)", "?"].map(words::word::parse), [Ok(1), Ok(10), Ok(-1)]);
}

#[allow(dead_code, non_camel_case_types, non_upper_case_globals)]
mod values_in_scope {
    #[derive(Debug, PartialEq, Clone, Copy)]
    pub enum Port {
        input,
        output,
        value,
        at,
        token,
        arguments,
        v0,
        lexer,
    }
    use Port::*;

    const values: u8 = 1;
    static failure: u8 = 2;
    struct language;

    fn end(_: &str, _: &str) -> Option<usize> {
        Some(0)
    }

    macro_rules! with_algorithm {
        ($($name:ident)*) => {$(
            sentential::grammar! {
                #[algorithm($name)]
                mod $name(extra: u8);
                token N: Port = "n" then end => |_| { token };
                pub Dir: (Port, u8) ::= "in" => { (input, values) } | n:N => { (n, failure) }
                    | "(" port:("v" => { (value, extra) } | "a" => { (at, text!().len() as u8) }) Tree ")" => { port } ;
                Tree ::= "[" Tree* "]" => List | "-" Tree => Minus | "." ;
            }
            assert_eq!(
                ["in", "n", "(v[-.])", "(a.)"].map(|text| $name::dir::parse(text, 9).unwrap()),
                [(input, 1), (token, 2), (value, 9), (at, 1)]
            );
        )*};
    }

    #[test]
    fn a_constant_may_be_named_like_a_generated_variable() {
        with_algorithm!(auto ll1 lalr1 backtrack);
    }
}

sentential::grammar! {
    mod hidden;
    use std::fmt;
    pub Url ::= "<" Inner Fmt Char ">" ;
    Inner: url::Url ::= "u" => { url::Url(1) } ;
    pub Fmt: fmt::Error ::= "e" => { fmt::Error } ;
    pub Char: char ::= "c" => { 'c' } ;
}

impl Clone for url::Url {
    fn clone(&self) -> Self {
        url::Url(self.0)
    }
}

#[test]
fn a_derived_type_is_in_the_declared_module_but_sees_no_entry_module() {
    assert_eq!(hidden::url::parse("<uec>"), Ok(hidden::Url(url::Url(1), std::fmt::Error, 'c')));
    assert_eq!(std::any::type_name::<hidden::Url>(), "notation::hygiene::hidden::Url");
}
