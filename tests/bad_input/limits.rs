//! Inputs of a million tokens, on a small stack.

use crate::stack::on_small_stack;

const MILLION: usize = 1_000_000;

/// `$chain` is a rule whose tree is as high as its input, `n+n+…`, is long.
macro_rules! limits {
    ($algorithm:ident, $($chain:tt)*) => {
        use super::{MILLION, on_small_stack};
        use sentential::ErrorKind;

        sentential::grammar! {
            #[algorithm($algorithm)]
            mod big;
            pub Nest ::= "(" Nest ")" => Around | "x" => Middle ;
            pub List: usize ::= "[" items:Item+ % "," "]" => { items.len() } ;
            Item: u8 ::= "i" => { 1 } ;
            $($chain)*
        }

        #[test]
        fn a_million_open_brackets_are_too_deep() {
            on_small_stack(|| {
                let (open, close) = ("(".repeat(MILLION), ")".repeat(MILLION));
                assert_eq!(big::nest::parse(&open).unwrap_err().kind(), ErrorKind::TooDeep);
                assert_eq!(big::nest::parse_prefix(&open).unwrap_err().kind(), ErrorKind::TooDeep);
                assert_eq!(big::nest::recover(&open).1[0].kind(), ErrorKind::TooDeep);
                assert_eq!(big::nest::parse(&format!("{open}x{close}")).unwrap_err().kind(), ErrorKind::TooDeep);
                assert!(big::nest::parse(&format!("{}x{}", &open[..500], &close[..500])).is_ok());
            });
        }

        #[test]
        fn a_list_of_a_million_items_parses() {
            on_small_stack(|| assert_eq!(big::list::parse(&format!("[i{}]", ",i".repeat(MILLION - 1))), Ok(MILLION)));
        }

        #[test]
        fn trees_a_million_high_are_dropped_and_printed() {
            on_small_stack(|| {
                let input = "n+".repeat(MILLION) + "n";
                drop(big::chain::parse(&input).unwrap());
                let (tree, errors) = big::chain::tree(&input);
                assert!(errors.is_empty() && tree.to_string() == input);
                assert!(tree.root().walk().any(|(depth, _)| depth >= MILLION));
            });
        }
    };
}

macro_rules! top_down {
    ($algorithm:ident) => {
        limits!($algorithm, pub Chain ::= "n" ["+" Chain] ;);
    };
}

macro_rules! bottom_up {
    ($algorithm:ident) => {
        limits!($algorithm, pub Chain ::= Chain "+" "n" => More | "n" => One ;);
    };
}

under!(top_down: auto ll1 ll1_table slr1 backtrack);
under!(bottom_up: lr0 lalr1 lr1 minimal_lr1 operator_precedence);

sentential::grammar! {
    mod brackets;
    Nest: () ::= "(" Nest ")" | "x" ;
}

#[test]
fn open_brackets_get_a_whole_tree_and_a_dump_in_proportion() {
    on_small_stack(|| {
        let input = "(".repeat(MILLION / 10);
        let (tree, errors) = brackets::nest::tree(&input);
        let kinds: Vec<_> = errors.iter().map(|error| error.kind()).collect();
        assert_eq!(kinds, [sentential::ErrorKind::TooDeep, sentential::ErrorKind::UnexpectedEnd]);
        let dump = tree.dump();
        assert_eq!(dump.lines().count(), 3 * input.len() + 2);
        assert!(dump.lines().all(|line| line.len() < 130) && tree.clone() == tree);
    });
}
