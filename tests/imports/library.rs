//! Grammars that the tests import from another crate. Their code uses names that only this crate can see.
#![forbid(unused, missing_docs, unreachable_pub, private_interfaces, unnameable_types, unused_qualifications)]

use std::borrow::Cow;
use std::collections::BTreeSet as Set;

/// What [`base`] fails with.
#[derive(Debug, PartialEq)]
pub struct TooBig(pub u32);

impl std::fmt::Display for TooBig {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} is too big", self.0)
    }
}

/// A name of [`base`].
#[derive(Clone, Debug, PartialEq)]
pub struct Label<'a>(pub Cow<'a, str>);

/// Seen by an action that the importer compiles.
pub const ONE: u8 = 1;

/// Has a type that is named like a generic parameter of [`scopes`].
pub mod marks {
    /// It.
    pub struct T;
}

fn lower(text: &str) -> Cow<'_, str> {
    text.to_lowercase().into()
}

fn rest_of_comment(_: &str, rest: &str) -> Option<usize> {
    Some(rest.find("*/")? + 2)
}

sentential::grammar! {
    /// Expressions.
    #[export]
    #[non_exhaustive]
    pub mod base;
    type Error = TooBig;

    skip r"\s+";
    skip "/*" then rest_of_comment;
    token NUM: u32 = r"[0-9]{1,6}" => |text| { text.bytes().fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0')) };
    token NAME = r"[A-Za-z]+";

    left "+";
    left "*";

    pub Expr ::= left:Expr op:("+" | "*") right:Expr => Binary
               | "[" List<Expr> "]" => Array
               | Atom ;
    Atom: Expr ::= Small => Num | Name => Var | "(" Expr ")" ;
    Name: Label<'input> ::= name:NAME => { Label(lower(name)) } ;
    Small: u32 ::= n:NUM => {
        macro_rules! over { ($limit:expr) => { n > $limit } }
        if over!(9999) { return Err(TooBig(n)) } else if over!(999) { report!(TooBig(n)) }
        n
    } ;
    List<T>: Vec<T> ::= mut items:T* % "," => { items.shrink_to_fit(); items } ;

    // The grammar itself uses none of these.
    Words: Vec<Cow<'input, str>> ::= all:NAME+ => { all.into_iter().map(lower).collect() } ;
    Pair<T> ::= first:T ":" second:T ;
    Setting ::= name:Name "=" #[boxed] value:Expr ;
    Sign: u8 ::= ("up" => { crate::ONE } | "down" => { super::ONE + ONE }) ;
    Path: String ::= first:("~" => { lower("HOME") } | "." n:NAME => { lower(n) })
                     steps:("/" ("*" => { 0u32 } | n:NUM => { n.checked_sub(1).ok_or(TooBig(n))? }))*
                     => { format!("{} {:?}", first.trim(), Set::from_iter(steps)) } ;
}

sentential::grammar! {
    /// Declared names, with arguments and a state.
    #[export]
    pub mod scopes<'env, T: Copy>(known: &'env [&'env str], default: T, uses: &mut usize);

    skip " ";
    state names: Set<String> = known.iter().map(|name| name.to_string()).collect();
    token WORD = r"[a-z]+";
    token KNOWN = WORD if |text| { names.contains(text) };
    skip "#" then |_, rest| { Some(rest.len().min(names.len())) };

    pub Item: Option<T> ::= "let" name:WORD @{ names.insert(text!(name).to_owned()) } => { None }
                          | "?" value:("+" => { *uses += 1; default } | "-" => { default })? => { value }
                          | KNOWN => { *uses += names.len(); Some(default) } ;
    Mark: marks::T ::= "!" => { marks::T } ;
}

sentential::grammar! {
    /// Reaches [`hidden`] for an importer that cannot name it.
    #[export]
    pub mod relay;
    import hidden;

    pub Twice: u8 ::= a:Digit b:Digit => { a + b } ;
}

sentential::grammar! {
    #[export]
    mod hidden;

    token DIGIT: u8 = r"[0-9]" => |text| { text.parse()? };
    Digit: u8 ::= DIGIT ;
}
