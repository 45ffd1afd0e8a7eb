//! Rules, EBNF, default values and parameters.

under! { all: classical_bnf {
    mod program;
    skip r"\s+";
    <program>   ::= "begin" <stmt-list> "end" ;
    <stmt-list> ::= <stmt> ";" <stmt-list> | ε ;
    <stmt>      ::= "simple" | "begin" { <stmt> ";" } "end" [ "." ] ;
} {
    #[test]
    fn parses() {
        assert!(program::program::parse("begin simple; begin simple; simple; end.; end").is_ok());
        assert_eq!(program::program::parse("begin simple end").unwrap_err().to_string(), "1:14: expected `;`, found `end`");
    }
}}

under! { all: ebnf {
    mod g;
    skip " ";
    token N: u8 = r"[0-9]+" => |text| { text.parse()? };
    token ID = r"[a-z]+";
    pub Optional: (Option<u8>, Option<(&'input str, u8)>) ::= N? [ ID "=" N ] ;
    pub Repeated: (Vec<u8>, Vec<&'input str>, Vec<u8>) ::= N* ID+ { "," N } ;
    pub Separated: Vec<u8> ::= N* % "," ;
    pub Trailing: Vec<u8> ::= N* %% "," ;
    pub NonEmpty: Vec<u8> ::= N+ %% ("," ";") ;
    pub Nested: Vec<Vec<Option<u8>>> ::= ("[" (N? ";")* "]")* ;
    pub Choice: (u8, Option<u8>) ::= ("+" N | "-" N) ("*" N | λ) ;
    pub Literals: (&'input str, Option<&'input str>, Vec<&'input str>) ::= op:('+' | "-" "-") neg:"!"? dots:"."* ;
    pub Word: &'input str ::= ID | "?" ;
    pub Dropped: u8 ::= Nothing* "=" N ;
    pub Counted: usize ::= all:Nothing* => { all.len() } ;
    Nothing: () ::= ID N ;
} {
    #[test]
    fn forms_have_their_values() {
        assert_eq!(g::optional::parse(""), Ok((None, None)));
        assert_eq!(g::optional::parse("1 a = 2"), Ok((Some(1), Some(("a", 2)))));
        assert_eq!(g::repeated::parse("1 2 a b, 3, 4"), Ok((vec![1, 2], vec!["a", "b"], vec![3, 4])));
        assert!(g::repeated::parse("1 2").is_err());
        assert_eq!(g::nested::parse("[1;;2;] [] [;]"), Ok(vec![vec![Some(1), None, Some(2)], vec![], vec![None]]));
        assert_eq!(["+1", "-1*2"].map(g::choice::parse), [Ok((1, None)), Ok((1, Some(2)))]);
    }

    #[test]
    fn only_a_double_percent_allows_a_trailing_separator() {
        assert_eq!(["", "1", "1,2"].map(g::separated::parse), [Ok(vec![]), Ok(vec![1]), Ok(vec![1, 2])]);
        assert_eq!(["", "1,", "1,2", "1,2,"].map(g::trailing::parse), [Ok(vec![]), Ok(vec![1]), Ok(vec![1, 2]), Ok(vec![1, 2])]);
        assert_eq!(g::non_empty::parse("1,;2,;"), Ok(vec![1, 2]));
        assert!(g::separated::parse("1,").is_err() && g::trailing::parse(",").is_err() && g::trailing::parse("1,,").is_err());
        assert!(g::non_empty::parse("").is_err() && g::non_empty::parse("1,").is_err());
    }

    #[test]
    fn bound_literals_give_their_text() {
        assert_eq!(g::literals::parse("+"), Ok(("+", None, vec![])));
        assert_eq!(g::literals::parse(" - - ! . ."), Ok(("- -", Some("!"), vec![".", "."])));
        assert_eq!(["a", "?"].map(g::word::parse), [Ok("a"), Ok("?")]);
    }

    #[test]
    fn a_unit_rule_has_a_value_only_when_bound() {
        assert_eq!(g::dropped::parse("a 1 b 2 = 3"), Ok(3));
        assert_eq!(g::counted::parse("a 1 b 2"), Ok(2));
    }

    #[test]
    fn a_list_has_no_spare_capacity() {
        assert_eq!(g::separated::parse("1,2,3,4,5").unwrap().capacity(), 5);
    }
}}

under! { all: parameters {
    mod g;
    skip " ";
    token N: u8 = r"[0-9]+" => |text| { text.parse()? };
    token ID = r"[a-z]+";
    pub Start: (Vec<Vec<u8>>, Vec<(&'input str, u8)>, u8) ::= List<List<N>> Joined<(ID "=" N), "&"> <or-default><N> ;
    List<T>: Vec<T> ::= "[" T* %% "," "]" ;
    Joined<T, S>: Vec<T> ::= first:T rest:(S T)* => { let mut all = Vec::<T>::from([first]); all.extend(rest); all } ;
    <or-default><T>: T ::= ":" T | => { T::default() } ;
} {
    #[test]
    fn each_argument_gets_its_own_rule() {
        assert_eq!(g::start::parse("[[1, 2], [],] a=1 & b=2 : 7"), Ok((vec![vec![1, 2], vec![]], vec![("a", 1), ("b", 2)], 7)));
        assert_eq!(g::start::parse("[] a=1"), Ok((vec![], vec![("a", 1)], 0)));
    }
}}

sentential::grammar! {
    mod angles;
    token ID = r"[a-z]";
    pub Start: (&'input str, u8, u8, u8, u8) ::= ID<digit> Plain<digit> Bracketed<<digit>> ;
    Plain: u8 ::= "." => { 0 } ;
    <digit>: u8 ::= "1" => { 1 } | "2" => { 2 } ;
    Bracketed<T>: T ::= "[" T "]" ;
}

#[test]
fn an_angle_bracket_starts_arguments_only_after_a_rule_with_parameters() {
    assert_eq!(angles::start::parse("a1.2[1]"), Ok(("a", 1, 0, 2, 1)));
}

under! { all: prefix {
    mod g;
    skip " ";
    token N: u32 = r"[0-9]+" => |text| { text.parse()? };
    pub Sum: u32 ::= terms:N+ % "+" => { terms.iter().sum() } ;
} {
    #[test]
    fn stops_at_the_first_token_that_cannot_continue() {
        assert_eq!(["1 + 2 3", "1 + 2  @", "1 + 2 "].map(g::sum::parse_prefix), [Ok((3, 5)), Ok((3, 5)), Ok((3, 5))]);
        assert_eq!(g::sum::parse_prefix("1 + )").unwrap_err().span().start, 4);
    }
}}

// An optional part or a list at the start of an alternative must not force an early choice.
under! { [auto minimal_lr1]: multiplied_out {
    mod g;
    skip " ";
    pub Item: (Option<&'input str>, char) ::= v:"pub"? "fn" "x" => { (v, 'x') } | "fn" "y" => { (None, 'y') } ;
    pub Shared: usize ::= a:A* "f" => { a.len() } | A* "s" => { 0 } ;
    pub Inferred: bool ::= v:("pub" => { 1u8 })? "fn" "x" => { v.is_some() } | "fn" "y" => { false } ;
    A: () ::= "a" ;
} {
    #[test]
    fn optional_parts_add_no_conflict() {
        assert_eq!(["pub fn x", "fn x", "fn y"].map(g::item::parse), [Ok((Some("pub"), 'x')), Ok((None, 'x')), Ok((None, 'y'))]);
        assert_eq!(["a a f", "a s", "f"].map(g::shared::parse), [Ok(2), Ok(0), Ok(0)]);
        assert_eq!(["pub fn x", "fn x"].map(g::inferred::parse), [Ok(true), Ok(false)]);
    }
}}

// Merging states as LALR(1) does would give `S` a conflict, and `R` is left-recursive through a group.
under! { [auto lr1 minimal_lr1 backtrack]: beyond_lalr {
    mod g;
    pub S ::= "p" A "m" | "p" B "n" "m" | "q" B "m" | "q" A "n" "m" ;
    A ::= "x" ;
    B ::= "x" ;
    pub R ::= (R | ε) "x" ;
} {
    #[test]
    fn accepts() {
        use g::{A, B, S};
        assert_eq!(["pxm", "pxnm", "qxm", "qxnm"].map(g::s::parse), [Ok(S::Alt1(A)), Ok(S::Alt2(B)), Ok(S::Alt3(B)), Ok(S::Alt4(A))]);
        assert_eq!(format!("{:?}", g::r::parse("xx").unwrap()), "R(Some(R(None)))");
    }
}}

under! { all: unused_list {
    mod g(shared: &std::rc::Rc<()>, most: &mut usize);
    pub Unused: () ::= Item* ";" ;
    pub Used: usize ::= items:Item+ % "," => { items.len() } ;
    Item: std::rc::Rc<()> ::= "x" => { *most = std::rc::Rc::strong_count(shared).max(*most); shared.clone() } ;
} {
    #[test]
    fn keeps_no_item() {
        let (shared, mut most) = (std::rc::Rc::new(()), 0);
        assert_eq!((g::unused::parse("xxxxx;", &shared, &mut most), most), (Ok(()), 1));
        assert_eq!((g::used::parse("x,x,x", &shared, &mut most), most), (Ok(3), 3));
    }
}}
