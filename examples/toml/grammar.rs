//! TOML 1.0, after its specification: <https://toml.io/en/v1.0.0>.

#[path = "datetime.rs"]
mod datetime;
#[path = "document.rs"]
mod document;
#[path = "literals.rs"]
mod literals;
#[path = "value.rs"]
mod value;

pub use datetime::Datetime;
pub use document::Document;
use document::{Key, Pair};
use std::borrow::Cow;
pub use value::{Table, Value};

sentential::grammar! {
    // Each line goes into `document` as it is read, so that a key defined twice is an error at its own line.
    #[max_depth(128)]
    pub mod toml(document: &mut Document<'input>);

    // Line ends matter, so they are not skipped.
    skip r"[ \t]+";
    skip r"#[\t[^\x00-\x1F\x7F]]*";

    token BARE_KEY = r"[A-Za-z0-9_-]+";

    token INTEGER: i64 = r"(?x) [+-]? (0 | [1-9] (_?[0-9])*)
                              | 0x [0-9A-Fa-f] (_?[0-9A-Fa-f])* | 0o [0-7] (_?[0-7])* | 0b [01] (_?[01])*"
        => |text| { literals::integer(text)? };

    token FLOAT: f64 = r"(?x) [+-]? (0 | [1-9] (_?[0-9])*) (\. [0-9] (_?[0-9])*)? [eE] [+-]? [0-9] (_?[0-9])*
                            | [+-]? (0 | [1-9] (_?[0-9])*)  \. [0-9] (_?[0-9])*
                            | [+-]? (inf | nan)"
        => |text| { literals::float(text)? };

    token DATETIME: Datetime = r"(?x-u) \d{4}-\d\d-\d\d ([Tt\ ] \d\d:\d\d:\d\d (\.\d+)? ([Zz] | [+-]\d\d:\d\d)?)?
                                      | \d\d:\d\d:\d\d (\.\d+)?"
        => |text| { Datetime::read(text)? };

    token STRING: Cow<'input, str> = r#"(?x) " ( [\t[^"\\\x00-\x1F\x7F]] | \\. )* "
                                           | ' [\t[^'\x00-\x1F\x7F]]* ' "#
        => |text| { literals::string(text)? };

    token MULTILINE_STRING: String = r#"(?sx) """ ( "{0,2} ([\t\n[^"\\\x00-\x1F\x7F]] | \r\n | \\.) )* "{3,5}
                                            | ''' ( '{0,2} ([\t\n[^'\x00-\x1F\x7F]] | \r\n) )* '{3,5}"#
        => |text| { literals::multiline_string(text)? };

    // Where a key is due, `true` and `2024-01-31` are keys, and `3.14` is two. In an array, `[[` is two brackets.
    contextual "true" "false" INTEGER FLOAT DATETIME "[[" "]]";

    pub File: () ::= Line+ % Newline ;

    Line: () ::= pair:Pair         => { document.insert(pair)? }
               | "[" key:Key "]"   => { document.open_table(key)? }
               | "[[" key:Key "]]" => { document.append_table(key)? }
               | ε ;

    Pair: Pair<'input> ::= Key "=" Value ;

    #[display("a key")]
    Key: Key<'input> ::= parents:(SimpleKey ".")* name:SimpleKey => { Key { parents, name } } ;

    #[display("a key")]
    SimpleKey: Cow<'input, str> ::= key:BARE_KEY => { key.into() } | STRING ;

    #[display("a value")]
    Value: Value<'input> ::= "true"                     => { Value::Boolean(true) }
                           | "false"                    => { Value::Boolean(false) }
                           | n:INTEGER                  => { Value::Integer(n) }
                           | x:FLOAT                    => { Value::Float(x) }
                           | when:DATETIME              => { Value::Datetime(when) }
                           | s:STRING                   => { Value::String(s) }
                           | s:MULTILINE_STRING         => { Value::String(s.into()) }
                           | items:Array                => { Value::Array(items) }
                           | "{" pairs:Pair* % "," "}"  => { Value::Table(document::inline_table(pairs)?) } ;

    Array: Vec<Value<'input>> ::= "[" Newline* (Value Newline*)* %% ("," Newline*) "]" ;

    #[display("the end of the line")]
    Newline: () ::= "\n" | "\r\n" ;
}

pub fn parse(text: &str) -> Result<Table<'_>, sentential::ParseError> {
    let mut document = Document::default();
    toml::file::parse(text, &mut document)?;
    Ok(document.finish())
}
