//! Each workload in two styles: EBNF with precedence lines, and plain left-recursive BNF in layers.
use common::Contender;

macro_rules! arithmetic_grammar {
    ($algorithm:ident; $($rules:tt)*) => {
        sentential::grammar! {
            #[algorithm($algorithm)]
            pub mod expr;

            skip r"[ \t\r\n]+";
            token INT: i64 = r"[0-9]+" => |text| { common::int(text.as_bytes()) };

            pub Program: i64 ::= => { 0 } | a:Program b:E ";" => { a.wrapping_add(b) } ;
            $($rules)*
        }
    };
}

macro_rules! ebnf {
    ($module:ident, $algorithm:ident, $label:literal) => {
        mod $module {
            use crate::{json_grammar, tree_grammar};
            use common::{Contender, Json};

            tree_grammar!($algorithm);

            json_grammar! {
                $algorithm, count(total: &mut usize), [];
                pub Value: () ::= "null" => { *total += 1 } | "true" => { *total += 1 } | "false" => { *total += 1 }
                    | NUM => { *total += 1 } | STR => { *total += 1 }
                    | "[" Value* % "," "]" => { *total += 1 }
                    | "{" (STR ":" Value)* % "," "}" => { *total += 1 } ;
            }

            arithmetic_grammar! {
                $algorithm;
                left "+" "-";
                left "*";
                right NEG;
                E: i64 ::= a:E "+" b:E => { a.wrapping_add(b) }
                    | a:E "-" b:E => { a.wrapping_sub(b) }
                    | a:E "*" b:E => { a.wrapping_mul(b) }
                    | #[prec(NEG)] "-" a:E => { a.wrapping_neg() }
                    | "(" E ")"
                    | INT ;
            }

            pub const CONTENDER: Contender = Contender::new(
                $label,
                |src| tree::value::parse(src).ok(),
                |src| {
                    let mut total = 0;
                    count::value::parse(src, &mut total).ok().map(|()| total)
                },
                |src| expr::program::parse(src).ok(),
            );
        }
    };
}

macro_rules! bnf {
    ($module:ident, $algorithm:ident, $label:literal) => {
        mod $module {
            use crate::json_grammar;
            use common::{Contender, Json};

            json_grammar! {
                $algorithm, tree, [=> |text| { common::unquote(text) }];
                pub Value: Json<'input>
                    ::= "null" => { Json::Null } | "true" => { Json::Bool(true) } | "false" => { Json::Bool(false) }
                      | n:NUM => { Json::Num(n) } | s:STR => { Json::Str(s) }
                      | "[" "]" => { Json::Arr(Vec::new()) } | "[" items:Items "]" => { Json::Arr(items) }
                      | "{" "}" => { Json::Obj(Vec::new()) } | "{" members:Members "}" => { Json::Obj(members) } ;
                Items: Vec<Json<'input>>
                    ::= v:Value => { let mut items = Vec::new(); items.push(v); items }
                      | mut items:Items "," v:Value => { items.push(v); items } ;
                Members: Vec<(&'input str, Json<'input>)>
                    ::= k:STR ":" v:Value => { let mut members = Vec::new(); members.push((k, v)); members }
                      | mut members:Members "," k:STR ":" v:Value => { members.push((k, v)); members } ;
            }

            json_grammar! {
                $algorithm, count, [];
                pub Value: usize ::= "null" => { 1 } | "true" => { 1 } | "false" => { 1 } | NUM => { 1 } | STR => { 1 }
                    | "[" "]" => { 1 } | "[" n:Items "]" => { n + 1 }
                    | "{" "}" => { 1 } | "{" n:Members "}" => { n + 1 } ;
                Items: usize ::= Value | a:Items "," b:Value => { a + b } ;
                Members: usize ::= STR ":" n:Value => { n } | a:Members "," STR ":" b:Value => { a + b } ;
            }

            arithmetic_grammar! {
                $algorithm;
                E: i64 ::= a:E "+" b:T => { a.wrapping_add(b) } | a:E "-" b:T => { a.wrapping_sub(b) } | T ;
                T: i64 ::= a:T "*" b:F => { a.wrapping_mul(b) } | F ;
                F: i64 ::= INT | "-" a:F => { a.wrapping_neg() } | "(" E ")" ;
            }

            pub const CONTENDER: Contender = Contender::new(
                $label,
                |src| tree::value::parse(src).ok(),
                |src| count::value::parse(src).ok(),
                |src| expr::program::parse(src).ok(),
            );
        }
    };
}

ebnf!(auto, auto, "sentential auto");
bnf!(auto_bnf, auto, "sentential auto, BNF");
ebnf!(lalr1, lalr1, "sentential lalr1");
bnf!(lalr1_bnf, lalr1, "sentential lalr1, BNF");

pub const CONTENDERS: &[Contender] = &[auto::CONTENDER, auto_bnf::CONTENDER, lalr1::CONTENDER, lalr1_bnf::CONTENDER];
