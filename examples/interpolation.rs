//! Strings with expressions in them, which may hold strings in turn. The lexer needs no modes for that.
//!
//! `cargo run --example interpolation -- '"Hello, ${ upper(name + "!") }"'`

use std::collections::HashMap;

sentential::grammar! {
    mod template(variables: &HashMap<&str, &str>);

    skip r"\s+";
    token NAME = r"[a-z]+";
    token TEXT = r#"[^"\\$]+"#;
    token ESCAPE = r#"\\["\\$]"#;

    // Where one of these could come next, which is inside a string, white space is text and `name` is not a name.
    verbatim TEXT ESCAPE;

    pub Expr: String ::= terms:Term+ % "+" => { terms.concat() } ;

    Term: String ::= '"' parts:Part* '"'        => { parts.concat() }
                   | "upper" "(" text:Expr ")"  => { text.to_uppercase() }
                   | name:NAME                  => { variables.get(name).ok_or("no such variable")?.to_string() } ;

    Part: String ::= text:TEXT     => { text.to_owned() }
                   | escape:ESCAPE => { escape[1..].to_owned() }
                   | "$"           => { "$".to_owned() }
                   | "${" Expr "}" ;
}

fn evaluate(input: &str) -> Result<String, sentential::ParseError> {
    template::expr::parse(input, &HashMap::from([("name", "world")]))
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or(r#""Hello, ${ upper(name + "!") }""#.to_owned());
    match evaluate(&input) {
        Ok(text) => println!("{text}"),
        Err(error) => {
            eprintln!("{}", error.render("input", &input));
            std::process::exit(1);
        }
    }
}

#[test]
fn space_counts_only_in_strings() {
    assert_eq!(evaluate(r#"  " a ${ name } "  +  " " + ""  "#).unwrap(), " a world  ");
}

#[test]
fn strings_nest() {
    assert_eq!(evaluate(r#""<${ upper("(${ name + "}" })") }>""#).unwrap(), "<(WORLD})>");
}

#[test]
fn code_in_a_string_is_text() {
    assert_eq!(evaluate(r#""upper(name) + $5 \${name} \"\\""#).unwrap(), r#"upper(name) + $5 ${name} "\"#);
    assert_eq!(evaluate(r#""${name}name${name}+${name}}""#).unwrap(), "worldnameworld+world}");
}

#[test]
fn errors_point_into_the_string() {
    let error = |input| evaluate(input).unwrap_err().to_string();
    assert_eq!(error(r#""Hello, ${ nmae }""#), "1:12: no such variable");
    assert_eq!(error(r#""Hello, ${ name ""#), "1:17: expected `+` or `}`, found `\"`");
}
