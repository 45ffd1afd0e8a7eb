//! Actions: their order, spans and errors.

use sentential::{ErrorKind, Span};

under! { all: spans {
    mod g;
    skip r"\s+";
    token ID = r"[a-z]+";
    token AT: Span = r"@+" => |_| { span!() };
    pub Outer: Span ::= "(" P ")" ;
    P: Span ::= "0" "1"? => { span!() } ;
    pub Parts: (Span, Span, Span, &'input str) ::= "<" a:ID? b:Empty c:(ID "!")* ">" => { (span!(a), b, span!(c), text!()) } ;
    Empty: Span ::= "," => { span!() } | ";" Nothing ;
    Nothing: Span ::= => { span!() } ;
    pub Leading: Span ::= "1"? "0" => { span!() } ;
    pub Marked: (Span, Span) ::= whole:_ "0" at:AT => { (whole, at) } ;
    pub Right: Vec<Span> ::= "0" mut rest:Right => { rest.push(span!()); rest } | => { vec![span!()] } ;
} {
    fn span(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    #[test]
    fn leave_out_skipped_text() {
        assert_eq!(g::outer::parse("( 0 )"), Ok(span(2, 3)));
        assert_eq!(g::leading::parse("  0 "), Ok(span(2, 3)));
        assert_eq!(g::marked::parse(" 0 @@ "), Ok((span(1, 5), span(3, 5))));
        assert_eq!(g::parts::parse(" < a , b ! c ! > "), Ok((span(3, 4), span(5, 6), span(7, 14), "< a , b ! c ! >")));
    }

    #[test]
    fn an_empty_one_lies_at_the_end_of_the_previous_token() {
        assert_eq!(g::parts::parse("<  ;  >"), Ok((span(1, 1), span(4, 4), span(4, 4), "<  ;  >")));
        assert_eq!(g::right::parse(" 0 0 "), Ok(vec![span(4, 4), span(3, 4), span(1, 4)]));
    }
}}

// A generator that marks places with empty rules finds a conflict here.
under! { [auto lr0 lalr1]: spans_in_a_shared_prefix {
    mod g;
    pub S: (Span, Span) ::= whole:_ "a" b:"b" => { (whole, span!(b)) } | a:"a" "c" => { (span!(), span!(a)) } ;
} {
    #[test]
    fn change_no_analysis() {
        assert_eq!(g::s::parse("ab"), Ok((Span::new(0, 2), Span::new(1, 2))));
        assert_eq!(g::s::parse("ac"), Ok((Span::new(0, 2), Span::new(0, 1))));
    }
}}

under! { all: order {
    mod g(log: &mut String);
    token N: () = r"[0-9]" => |text| { *log += text };
    pub S: () ::= (A | "x" => { log.push('x') })* N ("y" N => { log.push('y') })? L => { log.push('S') } ;
    A: () ::= "a" N => { log.push('A') } ;
    L: () ::= "l" N L => { log.push('L') } | ;
} {
    #[test]
    fn children_run_first_from_left_to_right_even_if_their_values_are_unused() {
        let mut log = String::new();
        assert_eq!(g::s::parse("a1xa23y4l5l6", &mut log), Ok(()));
        assert_eq!(log, "1Ax2A34y56LLS");
    }
}}

under! { all: groups {
    mod g;
    token N: i32 = r"[0-9]+" => |text| { text.parse()? };
    pub Sum: i32 ::= first:N rest:("+" n:N => { n } | "-" n:(N | "~" m:N => { !m }) => { n.wrapping_neg() })*
        => { first + rest.iter().sum::<i32>() } ;
} {
    #[test]
    fn have_inferred_types() {
        assert_eq!(g::sum::parse("10+5-3-~0"), Ok(13));
    }
}}

under! { [auto lalr1]: unused_group {
    mod g;
    token N: u8 = r"[0-9]" => |text| { text.parse()? };
    token ID = r"[a-z]";
    pub Last: u8 ::= (N | ID | "<" N ID ">" | "!" => { 0.5 }) "=" n:N => { n } ;
    pub Dropped: () ::= (N | ID)+ ;
} {
    #[test]
    fn its_alternatives_need_not_agree() {
        assert_eq!(["1=2", "a=2", "<1a>=2", "!=2"].map(g::last::parse), [Ok(2), Ok(2), Ok(2), Ok(2)]);
        assert_eq!(g::dropped::parse("1a"), Ok(()));
    }
}}

under! { all: any_error {
    mod g;
    skip " ";
    token N: u8 = r"[0-9]+" => |text| { text.parse()? };
    pub List: Vec<u8> ::= Half* ";" ;
    Half: u8 ::= "half" n:N => { if n % 2 == 1 { Err(format!("{n} is odd"))? } n / 2 } ;
} {
    #[test]
    fn a_question_mark_fails_the_parse_at_the_alternative() {
        let error = g::list::parse("half 4 half 3;").unwrap_err();
        assert_eq!((error.kind(), error.span().range(), error.to_string()), (ErrorKind::Action, 7..13, "1:8: 3 is odd".to_owned()));
        assert_eq!(g::list::parse("half 300;").unwrap_err().span().range(), 5..8);
    }

    #[test]
    fn a_later_syntax_error_comes_first() {
        assert_eq!(g::list::parse("half 3 half").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
        assert_eq!(g::list::parse_prefix("half 3 half").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
        let kinds: Vec<_> = g::list::recover("half 3 half").1.iter().map(|error| error.kind()).collect();
        assert_eq!(kinds, [ErrorKind::Action, ErrorKind::UnexpectedEnd]);
    }

    // So `?` can pass it on after the input is dropped.
    #[test]
    fn the_error_borrows_nothing() {
        fn first(text: String) -> Result<u8, Box<dyn std::error::Error + Send + Sync>> {
            Ok(g::list::parse(&text)?[0])
        }
        assert_eq!(first("half 8;".into()).unwrap(), 4);
        assert_eq!(first("half".into()).unwrap_err().to_string(), "1:5: expected N, found end of input");
    }
}}

/// It has none of the usual traits, so none may be required.
pub enum Own {
    Number(std::num::ParseIntError),
    Zero,
}

impl From<std::num::ParseIntError> for Own {
    fn from(error: std::num::ParseIntError) -> Self {
        Own::Number(error)
    }
}

under! { all: own_error {
    mod g;
    type Error = Own;
    token N: u8 = r"[0-9]+" => |text| { text.parse()? };
    pub Ratio: u8 ::= a:N "/" b:N => { a.checked_div(b).ok_or(Own::Zero)? } ;
} {
    #[test]
    fn comes_back_as_it_is() {
        let error = |text| g::ratio::parse(text).err().unwrap();
        assert!(matches!(error("1/0").action_error(), Some(Own::Zero)));
        assert!(matches!(error("1/999").into_action_error(), Some(Own::Number(inner)) if inner.to_string().contains("large")));
        assert!(error("1/").action_error().is_none());
    }
}}

/// It has `Display`, and nothing else.
pub struct Complaint(std::rc::Rc<str>);

impl std::fmt::Display for Complaint {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

sentential::grammar! {
    mod complaining;
    pub S: () ::= "s" => { Err(Complaint("no".into()))? } ;
}

#[test]
fn a_question_mark_takes_any_error_that_has_display() {
    assert_eq!(complaining::s::parse("s").unwrap_err().to_string(), "1:1: no");
}

sentential::grammar! {
    mod printable;
    type Error = std::num::ParseIntError;
    token N: u8 = r"[0-9]+" => |text| { text.parse()? };
    pub S: u8 ::= "=" N ;
}

#[test]
fn an_own_error_is_printed_cloned_and_compared_where_it_can_be() {
    let (error, inner) = (printable::s::parse("=256").unwrap_err(), "256".parse::<u8>().unwrap_err());
    assert_eq!((error.kind(), error.to_string()), (ErrorKind::Action, format!("1:2: {inner}")));
    assert!(error.clone() == error && error != printable::s::parse("=1000").unwrap_err());
}

// Only what some span needs is kept, so here no action asks for the span of `Call` or `Wrapped` themselves.
under! { all: spans_through_rules_that_ask_for_none {
    mod g;
    skip " ";
    pub Line: [Span; 3] ::= a:Wrapped "=" b:Blank ":" c:Outer ";" => { [span!(a), span!(b), span!(c)] }
                          | "!" Unasked Blank => { [span!(); 3] } ;
    Wrapped: () ::= Call ;
    Call: ()    ::= Name "(" Blank ")" ;
    Name: ()    ::= "f" "'"? ;
    Outer: ()   ::= Blank Name "." ;
    Blank: ()   ::= "~" "~" | ε ;
    Unasked: () ::= Name "," ;
} {
    #[test]
    fn they_start_and_end_with_the_text() {
        let spans = |input| g::line::parse(input).unwrap().map(|span| span.range());
        assert_eq!(spans("f' ( ) = ~ ~:~ ~ f . ;"), [0..6, 9..12, 13..20]);
        assert_eq!(spans(" f (~~) = :f' . ;"), [1..7, 9..9, 11..15]);
        assert_eq!(spans(" ! f , ")[0], 1..6);
        assert_eq!(spans("! f , ~ ~ ")[0], 0..9);
    }
}}
