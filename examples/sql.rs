//! Keywords in any letter case, some of which may also be names, as in SQL.
//!
//! `cargo run --example sql -- "select order, desc from limit order by desc desc"`

sentential::grammar! {
    #[ignore_case]
    mod sql;

    skip r"\s+";
    #[display("a name")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    #[display("a number")]
    token NUMBER: u64 = r"[0-9]+" => |text| { text.parse()? };

    // Each of these is a keyword where the parser can accept it, and a `NAME` elsewhere.
    // `select` and `from` are not listed, so they are reserved.
    contextual "order" "by" "asc" "desc" "limit";

    pub Query ::= "select" columns:NAME+ % ","
                  "from" table:NAME
                  order:["order" "by" Key+ % ","]
                  limit:["limit" NUMBER] ;

    Key ::= NAME "asc"? => Ascending
          | NAME "desc" => Descending ;
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or("SELECT order, desc FROM limit ORDER BY desc DESC".to_owned());
    match sql::query::parse(&input) {
        Ok(query) => println!("{query:#?}"),
        Err(error) => {
            eprintln!("{}", error.render("input", &input));
            std::process::exit(1);
        }
    }
}

#[test]
fn keywords_match_in_any_case_and_names_keep_theirs() {
    let order = Some(vec![sql::Key::Descending("Age"), sql::Key::Ascending("id")]);
    let expected = sql::Query { columns: vec!["Name"], table: "People", order, limit: Some(3) };
    assert_eq!(sql::query::parse("SELECT Name from People Order bY Age DESC, id asc LIMIT 3"), Ok(expected));
}

#[test]
fn contextual_keywords_are_names_elsewhere() {
    let order = Some(vec![sql::Key::Descending("DESC"), sql::Key::Ascending("limit")]);
    let expected = sql::Query { columns: vec!["order", "By"], table: "limit", order, limit: Some(1) };
    assert_eq!(sql::query::parse("select order, By from limit order by DESC DESC, limit limit 1"), Ok(expected));
}

#[test]
fn a_keyword_is_a_whole_word() {
    assert_eq!(sql::query::parse("select fromage from selection").unwrap().columns, ["fromage"]);
    assert!(sql::query::parse("select a from t limit1").is_err());
}

#[test]
fn reserved_keywords_are_never_names() {
    let error = sql::query::parse("select a, FROM t").unwrap_err();
    assert_eq!(error.to_string(), "1:11: expected a name, found `FROM`");
}
