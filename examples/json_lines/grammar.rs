use crate::value::{Json, unescape};
use std::borrow::Cow;

sentential::grammar! {
    /// One JSON value on each line.
    pub mod lines;

    skip r"[ \t\r\n]+";
    // With this, a record that is cut short is an error on its own line, and does not run on into the next.
    newline NL;

    #[display("a number")]
    token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => |text| { text.parse()? };

    #[display("a string")]
    token STRING: Cow<'input, str> = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
        => |text| { unescape(&text[1..text.len() - 1])? };

    pub Record: Json<'input> ::= Value NL ;

    #[display("a value")]
    Value: Json<'input>
        ::= "null"                                        => { Json::Null }
          | "true"                                        => { Json::Bool(true) }
          | "false"                                       => { Json::Bool(false) }
          | n:NUMBER                                      => { Json::Number(n) }
          | s:STRING                                      => { Json::String(s) }
          | "[" items:Value* % "," "]"                    => { Json::Array(items) }
          | "{" members:(STRING ":" Value)* % "," "}"     => { Json::Object(members) } ;
}
