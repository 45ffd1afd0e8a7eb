//! `glr` against `backtrack`, on a grammar with conflicts that no fixed lookahead settles.

#![no_main]

use sentential::{ErrorKind, ParseError};
use sentential_fuzz::parsers::check_quickly;

macro_rules! grammar {
    ($algorithm:ident $($weight:meta)?) => {
        sentential::grammar! {
            #[algorithm($algorithm)]
            #[max_depth(40)]
            mod $algorithm;

            skip r"\s+";
            token NAME = r"[a-z]";

            pub Program ::= statements:Statement* ;
            Statement ::= Expr ";" => Expr
                        | $(#[$weight])? Type NAME ";" => Declare
                        | "{" Statement* "}" => Block
                        | "#" Palindrome ";" => Mirror
                        | "@" Hidden ";" => Hidden
                        | error ";" => Bad ;
            Type ::= NAME => Named | NAME "<" Type+ % "," ">" => Generic ;
            Expr ::= "(" NAME* % "," ")" "=>" Expr => Arrow | Compare => Compare ;
            Compare ::= Compare "<" Atom => Less | Compare ">" Atom => Greater | Atom => Atom ;
            Atom ::= $(#[$weight])? NAME "<" Type ">" "(" Expr ")" => Call
                   | "(" Expr+ % "," ")" => Tuple
                   | NAME => Name ;
            Palindrome ::= "0" Palindrome "0" => Zeros | "1" Palindrome "1" => Ones | ε => Middle ;
            // Its left recursion hides behind an empty rule.
            Hidden ::= Nothing Hidden "0" => More | "1" => One ;
            Nothing ::= ε => Nothing ;
        }
    };
}

grammar!(glr weight(1));
grammar!(backtrack);

libfuzzer_sys::fuzz_target!(|input: &str| {
    use glr::program::{parse, recover, tree};
    check_quickly(input.as_bytes(), parse(input), recover(input), || tree(input));

    // The chart takes cubic time.
    if input.len() <= 200 {
        let (ours, theirs) = (parse(input).err(), backtrack::program::parse(input).err());
        let ours = ours.filter(|error| error.kind() != ErrorKind::Ambiguous);
        let is_limit = |error: &ParseError| matches!(error.kind(), ErrorKind::TooDeep | ErrorKind::TooComplex);
        if !ours.iter().chain(&theirs).any(is_limit) {
            let facts = |error: ParseError| (error.kind(), error.span(), error.expected().to_vec());
            assert_eq!(ours.map(facts), theirs.map(facts));
        }
    }
});
