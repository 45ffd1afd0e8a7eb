use crate::value::{Json, unescape};
use std::borrow::Cow;

sentential::grammar! {
    /// JSON, as RFC 8259 defines it.
    pub mod json;

    skip r"[ \t\r\n]+";

    #[display("a number")]
    token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => |text| { text.parse()? };

    #[display("a string")]
    token STRING: Cow<'input, str> = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
        => |text| { unescape(&text[1..text.len() - 1])? };

    #[display("a value")]
    pub Value: Json<'input>
        ::= "null"                          => { Json::Null }
          | "true"                          => { Json::Bool(true) }
          | "false"                         => { Json::Bool(false) }
          | n:NUMBER                        => { Json::Number(n) }
          | s:STRING                        => { Json::String(s) }
          | "[" items:Value* % "," "]"      => { Json::Array(items) }
          | "{" members:Member* % "," "}"   => { Json::Object(members) } ;

    Member: (Cow<'input, str>, Json<'input>) ::= STRING ":" Value ;
}
