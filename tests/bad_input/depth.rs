//! What counts as depth in generated parsers, and what recursive descent does when the real stack runs low.

use crate::stack::on_small_stack;
use sentential::ErrorKind;

fn nested(depth: usize) -> String {
    "(".repeat(depth) + "x" + &")".repeat(depth)
}

macro_rules! last_position {
    ($algorithm:ident) => {
        use super::on_small_stack;

        sentential::grammar! {
            #[algorithm($algorithm)]
            mod tails;
            pub Signs: usize ::= "-" n:Signs => { n + 1 } | "x" => { 0 } ;
            pub Ping: usize ::= "i" n:Pong => { n + 1 } | "." => { 0 } ;
            Pong: usize ::= "o" Ping ;
        }

        #[test]
        fn a_rule_in_last_position_adds_no_depth() {
            on_small_stack(|| {
                assert_eq!(tails::signs::parse(&("-".repeat(50_000) + "x")), Ok(50_000));
                assert_eq!(tails::ping::parse(&("io".repeat(50_000) + ".")), Ok(50_000));
            });
        }
    };
}

under!(last_position: auto ll1 ll1_table lalr1 operator_precedence backtrack);

/// 500 levels of it are more than the stack, in any build.
pub type Heavy = [usize; 1024];

macro_rules! stack_hungry {
    ($($module:ident: $algorithm:ident),*) => {$(
        sentential::grammar! {
            #[algorithm($algorithm)]
            #[max_depth(1_000_000)]
            mod $module;
            pub Light: usize ::= "(" n:Light ")" => { n + 1 } | "x" => { 0 } ;
            pub Large: Heavy ::= own:Open inner:Large ")" => { [own[0] + inner[0]; 1024] } | "x" => { [0; 1024] } ;
            Open: Heavy ::= "(" => { std::hint::black_box([1; 1024]) } ;
        }
    )*};
}

stack_hungry!(chosen: auto, descent: ll1);

#[test]
fn only_ll1_runs_out_of_stack_within_the_limit() {
    on_small_stack(|| {
        assert_eq!(chosen::light::parse(&nested(200_000)), Ok(200_000));
        assert_eq!(chosen::large::parse(&nested(1000)).map(|value| value[0]), Ok(1000));
        for error in [descent::light::parse(&nested(200_000)).err(), descent::large::parse(&nested(1000)).err()] {
            let error = error.expect("the stack is measured");
            assert_eq!(
                (error.kind(), error.message().as_str()),
                (ErrorKind::TooDeep, "nested too deeply for the stack")
            );
        }
    });
}

#[test]
fn five_hundred_levels_are_admitted_however_large_the_frames() {
    on_small_stack(|| assert_eq!(descent::large::parse(&nested(500)).map(|value| value[0]), Ok(500)));
}
