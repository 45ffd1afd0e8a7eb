//! Derived trees under the features `arena` and `serde`, on random programs.

mod arena;
mod imports;
mod programs;
mod serde_attributes;

#[path = "../../core/tests/support/rng.rs"]
#[allow(dead_code)]
mod rng;

use programs::{Kind, Program};
use sentential::{Arena, Span, Spanned};

const PROGRAMS: u64 = 120;

macro_rules! language {
    ($(#[$attribute:meta])* $name:ident, $arguments:ty) => {
        sentential::grammar! {
            $(#[$attribute])*
            #[spans]
            #[visit]
            mod $name;

            skip r"\s+";
            token NAME = r"[a-z]";
            token NUM: u8 = r"[0-9]" => |text| { text.parse()? };

            pub Block ::= "{" statements:Stmt* "}" ;
            Stmt ::= "let" names:NAME+ % "," #[boxed] value:["=" Expr] ";" => Let
                   | "if" #[boxed] test:Expr then:Block otherwise:["else" Block] => If
                   | "case" arms:(Expr ":" Block)* "end" => Case
                   | "do" Labelled<Block> => Do ;
            Labelled<T> ::= label:NAME ":" item:T ;

            Expr ::= NUM | "[" Expr* %% "," "]" => List | "-" Expr => Negate | Call ;
            Call: Expr ::= callee:NAME "(" arguments:Arguments ")" => Call | "fn" #[boxed] Block => Function ;
            Arguments: $arguments ::= Labelled<Expr>* % "," ;
        }
    };
}

macro_rules! recorder {
    ($module:ident) => {
        impl<'a> $module::Visit<'a> for Recorder {
            fn visit_block(&mut self, node: &'a $module::Block<'a>) {
                self.0.push((Kind::Block, node.span()));
                $module::walk_block(self, node);
            }

            fn visit_stmt(&mut self, node: &'a $module::Stmt<'a>) {
                self.0.push((Kind::Stmt, node.span()));
                $module::walk_stmt(self, node);
            }

            fn visit_expr(&mut self, node: &'a $module::Expr<'a>) {
                self.0.push((Kind::Expr, node.span()));
                $module::walk_expr(self, node);
            }
        }
    };
}

macro_rules! under {
    ($($algorithm:ident)*) => {$(
        mod $algorithm {
            use super::*;

            language! {
                #[algorithm($algorithm)]
                #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
                plain, Vec<Labelled<Expr>>
            }
            language! {
                #[algorithm($algorithm)]
                #[arena]
                #[derive(Debug, serde::Serialize)]
                in_arena, &[Labelled<Expr>]
            }

            #[derive(Default)]
            struct Recorder(Vec<(Kind, Span)>);
            recorder!(plain);
            recorder!(in_arena);

            impl<'input> plain::VisitMut<'input> for Recorder {
                fn visit_block_mut(&mut self, node: &mut plain::Block<'input>) {
                    self.0.push((Kind::Block, node.span()));
                    plain::walk_block_mut(self, node);
                }

                fn visit_stmt_mut(&mut self, node: &mut plain::Stmt<'input>) {
                    self.0.push((Kind::Stmt, node.span()));
                    plain::walk_stmt_mut(self, node);
                }

                fn visit_expr_mut(&mut self, node: &mut plain::Expr<'input>) {
                    self.0.push((Kind::Expr, node.span()));
                    plain::walk_expr_mut(self, node);
                }
            }

            #[test]
            fn visitors_meet_the_nodes_in_the_order_in_which_they_were_written() {
                for Program { text, nodes } in (0..PROGRAMS).map(Program::random) {
                    let (mut tree, arena) = (plain::block::parse(&text).unwrap(), Arena::new());
                    let mut recorders: [Recorder; 3] = Default::default();
                    plain::Visit::visit_block(&mut recorders[0], &tree);
                    plain::VisitMut::visit_block_mut(&mut recorders[1], &mut tree);
                    in_arena::Visit::visit_block(&mut recorders[2], &in_arena::block::parse(&text, &arena).unwrap());
                    recorders.iter().for_each(|recorder| assert_eq!(recorder.0, nodes, "{text}"));
                }
            }

            #[test]
            fn a_tree_comes_back_from_serde_as_it_was() {
                for Program { text, .. } in (0..PROGRAMS).map(Program::random) {
                    let tree = plain::block::parse(&text).unwrap();
                    let json = serde_json::to_string(&tree).unwrap();
                    assert_eq!(serde_json::from_str::<plain::Block>(&json).unwrap(), tree, "{text}");
                }
            }

            #[test]
            fn the_tree_in_an_arena_is_the_plain_tree() {
                for Program { text, .. } in (0..PROGRAMS).map(Program::random) {
                    let (arena, expected) = (Arena::new(), plain::block::parse(&text).unwrap());
                    let parsed = in_arena::block::parse(&text, &arena).unwrap();
                    assert_eq!(serde_json::to_value(&parsed).unwrap(), serde_json::to_value(&expected).unwrap(), "{text}");
                    let prefix = in_arena::block::parse_prefix(&text, &arena).unwrap().0;
                    for tree in [parsed, prefix, in_arena::block::recover(&text, &arena).0.unwrap()] {
                        assert_eq!(format!("{tree:?}"), format!("{expected:?}"), "{text}");
                    }
                    let cut = &text[..text.len() / 2];
                    assert_eq!(in_arena::block::parse(cut, &arena).err(), plain::block::parse(cut).err());
                    assert_eq!(in_arena::block::tree(cut, &arena), plain::block::tree(cut));
                }
            }
        }
    )*};
}

under!(auto ll1 ll1_table lalr1 glr backtrack);
