//! The user's types and expressions mean what they would in plain Rust.

use std::fmt::Debug;

pub enum Tok {
    A(u8),
    B(u8, u8),
    C(Either<u8, ()>),
}

pub enum Either<A, B> {
    Left(A),
    Right(B),
}

const fn is_same<const A: u8, const B: u8>() -> bool {
    A == B
}

macro_rules! external {
    ($k:expr) => {
        sentential::grammar! {
            mod external;
            extern token Tok {
                A: Result<u8, ()> = Tok::A(n) => Ok::<u8, ()>(n),
                LESS: bool = Tok::B(a, b) if is_same::<1, 1>() => a < b,
                LEFT: u8 = Tok::C(Either::<u8, ()>::Left(n)) => n * $k,
                RIGHT: fn(u8, u8) -> u8 = Tok::C(Either::Right(())) => |a, b| a + b,
            }
            pub S: (Result<u8, ()>, bool, u8, u8) ::= a:A b:LESS c:LEFT add:RIGHT => { (a, b, c, add(1, 2)) } ;
        }
    };
}
external!(1 + 1);

#[test]
fn a_comma_inside_an_expression_or_a_pattern_does_not_end_it() {
    let tokens = [Tok::A(7), Tok::B(1, 2), Tok::C(Either::Left(5)), Tok::C(Either::Right(()))];
    assert_eq!(external::s::parse("x", tokens.map(|token| (token, 0..1))), Ok((Ok(7), true, 10, 3)));
}

const ONE: i32 = 1;

macro_rules! scaled {
    ($k:expr, $negative:literal, $outer:expr, $object:ty, $call:expr) => {
        sentential::grammar! {
            mod scaled;
            token N: i32 = r"[0-9]+" => |text| { text.parse::<i32>()? * $k / 2 };
            pub Plain: i32 ::= n:N => { n * $k } ;
            pub Rewritten: (i32, i32, i32) ::= n:N => { (n * $k + text!().len() as i32, $negative.pow(2) * super::ONE, n * $outer) } ;
            pub Called: i32 ::= n:N => { $call(n) + span!().len() as i32 } ;
            pub Lengths: [&str; 2 * $k] ::= "a" => { [text!(); 2 * $k] } ;
            pub Object: &$object ::= "o" => { &1 } ;
            pub Generic: i32 ::= Twice<N> ;
            Twice<T>: T ::= n:T => { T::from(n) * $k } ;
        }
    };
}
scaled!(1 + 1, -3_i32, super::ONE + 1, dyn Debug + Sync, |n| n + 1);

#[test]
fn a_fragment_keeps_its_grouping() {
    assert_eq!(scaled::plain::parse("5"), Ok(10));
    assert_eq!(scaled::rewritten::parse("5"), Ok((11, 9, 10)));
    assert_eq!(scaled::called::parse("5"), Ok(7));
    assert_eq!(scaled::lengths::parse("a"), Ok(["a"; 4]));
    assert_eq!(format!("{:?}", scaled::object::parse("o").unwrap()), "1");
    assert_eq!(scaled::generic::parse("5"), Ok(10));
}

sentential::grammar! {
    mod paths;
    pub S: (u8, i32, i32) ::= "a" => {
        mod inner {
            fn one() -> u8 { 1 }
            pub mod deep {
                pub fn near() -> u8 { super::one() }
                pub fn far() -> i32 { super::super::super::ONE }
            }
        }
        (inner::deep::near(), inner::deep::far(), self::super::ONE)
    } ;
}

#[test]
fn super_is_the_module_around_the_code() {
    assert_eq!(paths::s::parse("a"), Ok((1, 1, 1)));
}

mod other {
    pub struct T;
}

sentential::grammar! {
    mod types<T: Default>(_witness: T);
    token ID = r"[a-z]+";
    pub Pairs: Vec<Pair<u8>> ::= Pair<One>+ ;
    Pair<V> ::= name:ID ":" value:V ;
    One: u8 ::= "1" => { 1 } ;
    pub Beside: (&str, fn(&str) -> &str, Box<dyn Fn(&u8) -> &u8>) ::= a:ID => { (a, str::trim, Box::new(|x| x)) } ;
    #[derive()]
    pub Holder ::= Beside Elsewhere ;
    Elsewhere: other::T ::= "!" => { other::T } ;
    pub Lower: Vec<u8> ::= Singleton<One> ;
    Singleton<item>: Vec<item> ::= item:item => {
        #[allow(non_camel_case_types)]
        fn same<item>(value: item) -> item { value }
        let list: Vec<item> = vec![same(item), item::MAX];
        list
    } ;
}

#[test]
fn a_type_is_completed_by_its_structure() {
    assert_eq!(types::pairs::parse("a:1", ()).unwrap()[0].value, 1);
    let (text, trim, same) = types::beside::parse("x", ()).unwrap();
    assert_eq!((text, trim(&String::from(" y")), *same(&2)), ("x", "y", 2));
    let holder: types::Holder<'_> = types::holder::parse("x!", ()).unwrap();
    assert_eq!(holder.0.0, "x");
    assert_eq!(types::lower::parse("1", ()), Ok(vec![1, 255]));
}

type Text<'a> = &'a str;

sentential::grammar! {
    pub mod shared;
    token N = r"[0-9]+";
    pub E ::= op:"in" => Cmp | op:IsNot => Cmp | op:Alias => Cmp
            /// A number.
            | N
            /// Perhaps a sign.
            | "?" sign:"-"? => Sign | "!" sign:Sign => Sign ;
    IsNot: &str ::= "is" "not" ;
    Alias: Text<'_> ::= "a" => { "alias" } ;
    Sign: Option<&'input str> ::= sign:"+"? => { sign } ;
}

#[test]
fn equal_types_are_equal_however_they_are_spelt() {
    let operators = ["in", "isnot", "a"].map(|input| shared::e::parse(input).unwrap());
    assert_eq!(operators, ["in", "isnot", "alias"].map(|op| shared::E::Cmp { op }));
    assert_eq!(shared::e::parse("!+"), Ok(shared::E::Sign { sign: Some("+") }));
    assert_eq!(shared::e::parse("1"), Ok(shared::E::N("1")));
}

under! { all: returns {
    mod g;
    token N: u8 = r"[0-9]" => |text| { if text == "0" { return Ok(10) } text.parse()? };
    pub S: u8 ::= n:N => { if n == 1 { return Err("one".into()) } return Ok(n + 1) } | "!" => { todo!() } ;
} {
    #[test]
    fn return_leaves_the_action_with_a_result() {
        assert_eq!(["0", "2"].map(g::s::parse), [Ok(11), Ok(3)]);
        assert_eq!(g::s::parse("1").unwrap_err().to_string(), "1:1: one");
    }
}}
