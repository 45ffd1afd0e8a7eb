//! A core of SQL, and two dialects that import it.
//!
//! `cargo run --example dialects -- "select a || 'x' from t limit 3"`

sentential::grammar! {
    #[export]
    #[ignore_case]
    pub mod sql;

    skip r"\s+";
    #[display("a name")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER: u64 = r"[0-9]+" => |text| { text.parse()? };
    token STRING: &str = r"'[^']*'" => |text| { inside(text) };

    left "or";
    left "and";
    nonassoc "=" "<";
    left "+" "-";
    left "*";

    pub Select ::= "select" columns:Expr+ % "," "from" table:Name filter:["where" Expr] limit:Limit? ;
    Limit: u64 ::= "fetch" "first" NUMBER "rows" "only" ;
    Name: &str ::= NAME ;

    Expr ::= left:Expr op:("or" | "and" | "=" | "<" | "+" | "-" | "*") right:Expr => Binary
           | function:Name "(" arguments:Expr* % "," ")" => Call
           | Name => Column
           | NUMBER
           | STRING
           | "(" Expr ")" ;
}

fn inside(quoted: &str) -> &str {
    &quoted[1..quoted.len() - 1]
}

sentential::grammar! {
    mod postgres;
    import sql;

    token QUOTED: &str = r#""[^"]+""# => |text| { inside(text) };

    left "||" below "+";
    left "::";

    pub Query: Select ::= Select ";"? ;
    Name |= QUOTED ;
    Limit |= "limit" NUMBER ;
    Expr |= left:Expr op:"||" right:Expr => Binary
          | value:Expr "::" ty:Name => { Expr::Call { function: ty, arguments: vec![value].into() } } ;
}

sentential::grammar! {
    mod mysql;
    import sql;

    token QUOTED: &str = r"`[^`]+`" => |text| { inside(text) };
    override token STRING = r#"'[^']*'|"[^"]*""#;

    // Here it is another spelling of `or`.
    left "||" "or";
    left "div" "*";

    pub Query: Select ::= Select ";"? ;
    Name |= QUOTED ;
    override Limit ::= "limit" NUMBER ;
    Expr |= left:Expr op:("||" | "div") right:Expr => Binary ;
}

/// With all brackets. Both dialects build the core's types, so one function serves them.
fn show(expr: &sql::Expr) -> String {
    match expr {
        sql::Expr::Binary { left, op, right } => format!("({} {op} {})", show(left), show(right)),
        sql::Expr::Call { function, arguments } => {
            format!("{function}({})", Vec::from_iter(arguments.iter().map(show)).join(", "))
        }
        sql::Expr::Column(name) => name.to_string(),
        sql::Expr::Number(number) => number.to_string(),
        sql::Expr::String(text) => format!("{text:?}"),
    }
}

/// The first column, as each of the three grammars reads it.
fn readings(input: &str) -> [Result<String, sentential::ParseError>; 3] {
    [sql::select::parse(input), postgres::query::parse(input), mysql::query::parse(input)]
        .map(|select| Ok(show(&select?.columns[0])))
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or("SELECT a = b || \"c\" FROM t LIMIT 3".to_owned());
    for (dialect, reading) in ["SQL", "PostgreSQL", "MySQL"].into_iter().zip(readings(&input)) {
        println!("{dialect}: {}", reading.unwrap_or_else(|error| error.to_string()));
    }
}

#[test]
fn each_dialect_reads_the_same_text_in_its_own_way() {
    let [core, postgres, mysql] = readings("SELECT a = b || \"c\" FROM t LIMIT 3");
    assert!(core.is_err());
    assert_eq!((postgres.unwrap(), mysql.unwrap()), ("(a = (b || c))".into(), "((a = b) || \"c\")".into()));
}

#[test]
fn a_dialect_has_only_its_own_changes() {
    let accepted = |input| readings(input).map(|reading| reading.is_ok());
    assert_eq!(accepted("select 1 from t fetch first 2 rows only"), [true, true, false]);
    assert_eq!(accepted("select 1::text from t"), [false, true, false]);
    assert_eq!(accepted("select `a b` div 2 from t"), [false, false, true]);
}
