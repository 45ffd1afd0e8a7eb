//! What `#[arena]` makes of fields, lists and actions.

use sentential::Arena;

pub enum Tok {
    Number(u8),
}

macro_rules! under {
    ($($algorithm:ident)*) => {$(
        mod $algorithm {
            use super::*;

            sentential::grammar! {
                #[algorithm($algorithm)]
                #[arena]
                #[max_depth(1_000_000)]
                mod g<'env, T: Copy>(filler: &'env T);

                token WORD: &str = r"[a-z]+" => |text| { arena.alloc_str(&text.to_uppercase()) };
                pub Expr ::= "-" operand:Expr => Negate | "[" items:Expr* % "," "]" => List | WORD ;
                pub Digits: (&[u8], &[&'env T]) ::= digits:("0" => { 0 } | "1" => { 1 })* rest:Filler* => { (digits, rest) } ;
                Filler: &'env T ::= "." => { filler } ;
            }

            #[test]
            fn boxes_and_lists_are_references_and_actions_see_the_arena() {
                let arena = Arena::new();
                let items = &[g::Expr::Word("A"), g::Expr::List { items: &[] }];
                assert_eq!(g::expr::parse("-[a,[]]", &arena, &0), Ok(g::Expr::Negate { operand: &g::Expr::List { items } }));
                assert_eq!(g::digits::parse("10..", &arena, &'x'), Ok((&[1, 0][..], &[&'x', &'x'][..])));
                assert!(arena.allocated_bytes() > 0);
            }

            #[test]
            fn a_stream_takes_the_arena_for_each_sentence() {
                let (mut stream, arena) = (g::expr::stream(), Arena::new());
                stream.push("[a][");
                assert_eq!(stream.next(&arena, &0), Some(Ok(g::Expr::List { items: &[g::Expr::Word("A")] })));
                assert_eq!(stream.next(&arena, &0), None);
            }

            #[test]
            fn a_tree_may_be_of_any_height() {
                assert!(g::expr::parse(&("-".repeat(50_000) + "a"), &Arena::new(), &0).is_ok());
            }
        }
    )*};
}
under!(auto ll1 lalr1 backtrack);

sentential::grammar! {
    #[arena]
    #[algorithm(operator_precedence)]
    mod sums;
    extern token Tok { N: u8 = Tok::Number(n) if *n > 0 => n, "+" = Tok::Number(0) }
    left "+";
    pub Sum ::= Sum "+" Sum => Add | N ;
}

#[test]
fn the_arena_comes_after_external_tokens() {
    let (tokens, arena) = ([1, 0, 2].map(|n| (Tok::Number(n), 0..1)), Arena::new());
    assert_eq!(sums::sum::parse("x", tokens, &arena), Ok(sums::Sum::Add(&sums::Sum::N(1), &sums::Sum::N(2))));
}
