//! Sentential.
#[cfg(feature = "full")]
mod full;
#[cfg(feature = "full")]
pub use full::CONTENDERS;

use common::Json;

/// A grammar with JSON's tokens. What is in the brackets converts a string.
macro_rules! json_grammar {
    ($algorithm:ident, $name:ident $(($($arguments:tt)*))?, [$($unquote:tt)*]; $($rules:tt)*) => {
        sentential::grammar! {
            #[algorithm($algorithm)]
            pub mod $name $(($($arguments)*))?;

            skip r"[ \t\r\n]+";
            token NUM = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
            token STR: &'input str = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# $($unquote)*;

            $($rules)*
        }
    };
}

macro_rules! tree_grammar {
    ($algorithm:ident) => {
        json_grammar! {
            $algorithm, tree, [=> |text| { common::unquote(text) }];
            pub Value: Json<'input>
                ::= "null"                        => { Json::Null }
                  | "true"                        => { Json::Bool(true) }
                  | "false"                       => { Json::Bool(false) }
                  | n:NUM                         => { Json::Num(n) }
                  | s:STR                         => { Json::Str(s) }
                  | "[" items:Value* % "," "]"    => { Json::Arr(items) }
                  | "{" members:Member* % "," "}" => { Json::Obj(members) } ;
            Member: (&'input str, Json<'input>) ::= STR ":" Value ;
        }
    };
}
#[cfg(feature = "full")]
use {json_grammar, tree_grammar};

tree_grammar!(auto);

pub fn tree(src: &str) -> Option<Json<'_>> {
    tree::value::parse(src).ok()
}
