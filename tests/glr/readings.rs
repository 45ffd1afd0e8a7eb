//! Which reading wins, and what actions and errors see of the others.

use sentential::ErrorKind;

/// It cannot be cloned.
#[derive(Debug, PartialEq)]
pub struct Text(String);

sentential::grammar! {
    #[algorithm(glr)]
    mod arrows(log: &mut Vec<&'input str>);

    skip r"\s+";
    token NAME = r"[a-z]+";
    left "<" ">";

    pub Expr: Text ::= "(" names:Parameter* % "," ")" "=>" body:Expr => { Text(format!("[{} => {}]", names.join(" "), body.0)) }
                     | Compare ;
    Parameter: &'input str ::= name:NAME => { log.push("parameter"); name } ;
    Compare: Text ::= a:Compare op:("<" | ">") b:Compare => { Text(format!("({} {op} {})", a.0, b.0)) } | Atom ;
    Atom: Text ::= #[weight(1)] f:NAME "<" t:NAME ">" "(" x:Expr ")" => { Text(format!("{f}::{t}({})", x.0)) }
                 | name:NAME => { log.push(name); Text(name.to_owned()) }
                 | "(" items:Expr+ % "," ")" => { Text(format!("<{}>", Vec::from_iter(items.into_iter().map(|it| it.0)).join(" "))) } ;
}

fn arrow(input: &str) -> (String, String) {
    let mut log = Vec::new();
    let value = arrows::expr::parse(input, &mut log).map_or_else(|error| error.message(), |text| text.0);
    if let (Some(recovered), errors) = arrows::expr::recover(input, &mut Vec::new()) {
        assert_eq!((&recovered.0, errors), (&value, Vec::new()));
    }
    (value, log.join(" "))
}

#[test]
fn only_the_chosen_reading_runs_actions() {
    assert_eq!(arrow("(a, b) => c"), ("[a b => c]".into(), "parameter parameter c".into()));
    assert_eq!(arrow("(a, b) < c"), ("(<a b> < c)".into(), "a b c".into()));
    assert_eq!(arrow("((a) => (b), (c, () => d))").0, "<[a => <b>] <c [ => d]>>");
}

#[test]
fn a_weight_picks_a_reading_and_rejects_nothing() {
    assert_eq!(arrow("f<t>(x)"), ("f::t(x)".into(), "x".into()));
    assert_eq!(arrow("f<t>(x, y)").0, "((f < t) > <x y>)");
    assert_eq!(arrow("f<t>(g<u>(x)) < y").0, "(f::t(g::u(x)) < y)");
    assert_eq!(arrow("f<t>x").0, "((f < t) > x)");
}

#[test]
fn an_error_knows_all_open_readings() {
    let error = arrows::expr::parse("(a, b) c", &mut Vec::new()).unwrap_err();
    assert_eq!((error.span().range(), error.expected()), (7..8, &[r#""<""#, r#""=>""#, r#"">""#, "end of input"][..]));
    let error = arrows::expr::parse("(a, b < c) => d", &mut Vec::new()).unwrap_err();
    assert_eq!(error.span().range(), 11..13);
}

#[test]
fn a_prefix_and_a_tree_pass_forks() {
    let (value, end) = arrows::expr::parse_prefix("(a, b) c", &mut Vec::new()).unwrap();
    assert_eq!((&*value.0, end), ("<a b>", 6));
    let (tree, errors) = arrows::expr::tree("(a, b => c", &mut Vec::new());
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert_eq!(tree.root().descendants().filter(|node| node.name() == "Parameter").count(), 2);
}

sentential::grammar! {
    #[algorithm(glr)]
    mod hidden;

    skip " ";

    // The weight settles the shortest example. Three `x` make the readings equal again.
    pub List: String ::= items:Item* % ";" => { items.join(";") } ;
    Item: &'static str ::= #[weight(3)] Some => { "some" } | Many => { "many" } ;
    Some: () ::= "x" | Some "x" ;
    Many: () ::= #[weight(1)] "x" | #[weight(1)] Many "x" ;
}

#[test]
fn an_ambiguity_that_the_search_misses_is_an_error_of_the_input() {
    assert_eq!(hidden::list::parse("x; x x; x x x x").unwrap(), "some;some;many");
    let error = hidden::list::parse("x; x x x; x").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Ambiguous, 3..8));
    assert_eq!(error.message(), "ambiguous input: `x x x` can be read as `Item` in two ways");
    assert_eq!(hidden::list::recover("x; x x x; x"), (Some("some;some;some".into()), vec![error.clone()]));
    assert_eq!(hidden::list::tree("x; x x x; x").1, [error]);
}

sentential::grammar! {
    #[algorithm(glr)]
    mod soft;

    skip " ";
    token NAME = r"[a-z]+";
    contextual "of";

    pub Stmt: &'static str ::= "match" Expr ":" => { "match" } | Expr => { "expr" } | Target "of" NAME => { "of" } ;
    Expr: () ::= Name | Expr "(" Expr ")" | "(" Expr ")" ;
    Target: () ::= Name | "(" Target ")" ;
    Name: () ::= NAME | "match" ;
}

#[test]
fn soft_keywords_are_names_and_a_contextual_one_suits_any_open_reading() {
    let kinds = ["match (x):", "match (x)", "match match:", "((match)) of of", "(of)"].map(soft::stmt::parse);
    assert_eq!(kinds, ["match", "expr", "match", "of", "expr"].map(Ok));
}

#[derive(Debug)]
pub enum Tok {
    Name(String),
    Mark(char),
}

sentential::grammar! {
    #[algorithm(glr)]
    mod external;

    extern token Tok { NAME: String = Tok::Name(name) => name, "," = Tok::Mark(','), "=" = Tok::Mark('=') }

    pub Stmt: String ::= names:Target+ % "," "=" => { names.concat() } | names:Value+ % "," => { names.concat() } ;
    Target: String ::= name:NAME => { name.to_uppercase() } ;
    Value: String ::= NAME ;
}

#[test]
fn the_values_of_external_tokens_wait_for_their_reading() {
    let parse = |input: &'static str| {
        let token = |c: char| if c.is_alphabetic() { Tok::Name(c.into()) } else { Tok::Mark(c) };
        external::stmt::parse(input, input.char_indices().map(|(at, c)| (token(c), at..at + 1))).unwrap()
    };
    assert_eq!((parse("a,b,c="), parse("a,b,c")), ("ABC".into(), "abc".into()));
}
