//! The header: generics, arguments, `use` items and attributes.

use std::cell::Cell;
use std::fmt::Write;
use std::ops::Range;

pub trait Algebra {
    type Value;
    fn leaf(&mut self, text: &str) -> Self::Value;
    fn node(&mut self, children: Vec<Self::Value>) -> Self::Value;
}

pub struct Height;

impl Algebra for Height {
    type Value = usize;

    fn leaf(&mut self, _: &str) -> usize {
        0
    }

    fn node(&mut self, children: Vec<usize>) -> usize {
        1 + children.into_iter().max().unwrap_or(0)
    }
}

under! { all: generics {
    mod g<'a, A: Algebra, const STEP: usize>(algebra: &mut A, count: &'a Cell<usize>, limit: usize, seen: String, out: &mut dyn Write)
    where A::Value: Copy;
    use std::cmp::min;
    token ID = r"[a-z]";
    pub Tree: A::Value ::= id:ID => { count.set(min(limit, count.get() + STEP)); seen.push_str(id); algebra.leaf(id) }
        | "(" children:Tree* ")" => { write!(out, "{seen};")?; algebra.node(children) } ;
    pub Labelled ::= label:ID tree:Tree ;
} {
    #[test]
    fn every_action_sees_the_arguments() {
        let (count, mut out) = (Cell::new(0), String::new());
        assert_eq!(g::tree::parse::<_, 2>("(a(b)c)", &mut Height, &count, 5, String::new(), &mut out), Ok(2));
        assert_eq!((count.get(), out.as_str()), (5, "ab;abc;"));
        let labelled = g::labelled::parse::<_, 1>("x()", &mut Height, &count, 5, String::new(), &mut out);
        assert!(matches!(labelled, Ok(g::Labelled { label: "x", tree: 1 })));
    }
}}

under! { all: bytes {
    #[bytes]
    #[ignore_case]
    mod g;
    token DATA = r"[\x80-\xFF]+";
    pub Chunk: (&'input [u8], &[u8], &'input [u8]) ::= tag:"tag" b"\x00" data:DATA => { (tag, data, text!()) } ;
} {
    #[test]
    fn values_are_bytes() {
        assert_eq!(g::chunk::parse(b"TaG\0\xFF\x80"), Ok((&b"TaG"[..], &b"\xFF\x80"[..], &b"TaG\0\xFF\x80"[..])));
        assert_eq!(g::chunk::tree(b"tag\xFF").0.to_bytes(), b"tag\xFF");
    }
}}

#[derive(Debug)]
pub enum Tok<'a> {
    Plus,
    Open,
    Close,
    Word(&'a str),
    Owned(String),
    Name,
    Other,
}

under! { all: external {
    mod g;
    extern token Tok<'input> {
        "+" = Tok::Plus,
        "(" = Tok::Open,
        ")" = Tok::Close,
        "nil" = Tok::Word("nil"),
        WORD: &'input str = Tok::Word(word) => word,
        OWNED: String = Tok::Owned(text) => text,
        NAME = Tok::Name,
    }
    pub Sum: String ::= terms:Term+ % "+" => { terms.concat() } ;
    Term: String ::= OWNED | w:(WORD | NAME) => { w.into() } | "nil" => { String::new() } | "(" Sum ")" ;
} {
    fn numbered(tokens: Vec<Tok>) -> impl Iterator<Item = (Tok, Range<usize>)> {
        tokens.into_iter().zip(0..).map(|(token, index)| (token, index..index + 1))
    }

    #[test]
    fn values_move_out_of_the_tokens() {
        let tokens = vec![Tok::Owned("a".into()), Tok::Plus, Tok::Word("nil"), Tok::Plus, Tok::Word("b"), Tok::Plus, Tok::Name];
        assert_eq!(g::sum::parse("0123456", numbered(tokens)).as_deref(), Ok("ab6"));
    }

    #[test]
    fn bad_tokens_are_errors() {
        use sentential::ErrorKind::{InvalidToken, UnexpectedEnd};
        assert_eq!(g::sum::parse("ab", [(Ok(Tok::Name), 0..1), (Err(()), 1..2)]).unwrap_err().kind(), InvalidToken);
        assert_eq!(g::sum::parse("a", [(Tok::Other, 0..1)]).unwrap_err().kind(), InvalidToken);
        assert_eq!(g::sum::parse("é", [(Tok::Name, 0..1)]).unwrap_err().kind(), InvalidToken);
        assert_eq!(g::sum::parse("a+", numbered(vec![Tok::Name, Tok::Plus])).unwrap_err().kind(), UnexpectedEnd);
    }

    #[test]
    fn nesting_is_limited() {
        let nested = |depth| {
            let (open, close) = ((0..depth).map(|_| Tok::Open), (0..depth).map(|_| Tok::Close));
            g::sum::parse(&"x".repeat(2 * depth + 1), numbered(open.chain([Tok::Owned("a".into())]).chain(close).collect()))
        };
        assert_eq!(nested(500).as_deref(), Ok("a"));
        assert_eq!(nested(5000).unwrap_err().kind(), sentential::ErrorKind::TooDeep);
    }
}}

// The longest match must not take the `>>` that closes two lists of types.
under! { all: contextual {
    mod g;
    skip " ";
    token ID = r"[a-z]+";
    contextual ">>";
    pub Type: usize ::= ID inner:["<" Type ">"] => { 1 + inner.unwrap_or(0) } ;
    pub Shift: () ::= ID ">>" ID ;
} {
    #[test]
    fn a_token_is_taken_only_where_it_can_be() {
        assert_eq!(g::type_::parse("a<b<c>>"), Ok(3));
        assert_eq!(g::type_::parse(&("a<".repeat(499) + "b" + &">".repeat(499))), Ok(500));
        assert!(g::shift::parse("a >> b").is_ok() && g::shift::parse("a > > b").is_err());
    }
}}

under! { all: shallow {
    #[max_depth(10)]
    mod g;
    pub S: () ::= "(" List ")" ;
    List: () ::= S ["," List] | ;
} {
    #[test]
    fn the_limit_counts_nesting_and_not_lists() {
        let nested = |depth| g::s::parse(&("(".repeat(depth) + &")".repeat(depth))).map_err(|error| error.kind());
        assert_eq!((nested(9), nested(13)), (Ok(()), Err(sentential::ErrorKind::TooDeep)));
        assert_eq!(g::s::parse(&format!("({})", "(()),".repeat(20_000))), Ok(()));
    }
}}
