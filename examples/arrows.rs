//! What makes JavaScript and TypeScript hard to parse: arrow functions, `f<T>(x)`, and semicolons that line ends supply.
//! It prints each statement with all its parentheses.
//!
//! `cargo run --example arrows -- 'let less = (a, b) => id<Bool>(a < b)'`

sentential::grammar! {
    #[algorithm(glr)]
    mod script;

    skip r"\s+";
    skip r"//.*";
    token NAME = r"[A-Za-z_]\w*";
    token NUM = r"[0-9]+";

    // A line end is a semicolon where nothing else would do. It also is one after `return` and before `++`,
    // if a statement can end there.
    newline NL after "return" before "++" if needed;
    contextual NL;

    left "<" ">";
    left "+";
    right PREFIX;

    pub Program: Vec<String> ::= Stmt* ;

    Stmt: String ::= Simple (";" | NL) ;

    Simple: String ::= "let" name:NAME "=" value:Expr => { format!("(let {name} {value})") }
                     | "return" value:Expr            => { format!("(return {value})") }
                     | "return"                       => { "(return)".to_owned() }
                     | Expr ;

    // The last statement needs no semicolon.
    Block: String ::= "{" mut body:Stmt* last:Simple? "}" => { body.extend(last); format!("{{{}}}", body.join(" ")) } ;

    // `(a, b)` is a list of parameters only if `=>` follows. Until then the parser follows both readings.
    Expr: String ::= parameters:Parameters "=>" body:(Expr | Block) => { format!("(fn [{parameters}] {body})") }
                   | Operation ;

    Parameters: String ::= name:NAME                      => { name.to_owned() }
                         | "(" all:Parameter* % "," ")"   => { all.join(" ") } ;
    Parameter: String  ::= NAME [":" Type]                => { text!().replace(' ', "") } ;

    Operation: String ::= a:Operation op:("<" | ">" | "+") b:Operation => { format!("({op} {a} {b})") }
                        | #[prec(PREFIX)] "++" a:Operation             => { format!("(pre++ {a})") }
                        | a:Call "++"                                  => { format!("(post++ {a})") }
                        | Call ;

    // `f<T>(x)` is also two comparisons. The weight picks the call where both fit.
    Call: String ::= f:Call x:Arguments                                     => { format!("(call {f} [{x}])") }
                   | #[weight(1)] f:Call "<" t:Type+ % "," ">" x:Arguments => { format!("(call<{}> {f} [{x}])", t.join(" ")) }
                   | "(" all:Expr+ % "," ")"                                => { if let [one] = &all[..] { one.clone() } else { format!("(, {})", all.join(" ")) } }
                   | text:(NAME | NUM)                                      => { text.to_owned() } ;

    Arguments: String ::= "(" all:Expr* % "," ")" => { all.join(" ") } ;

    Type: &str ::= NAME ["<" Type+ % "," ">"] => { text!() } ;
}

fn main() {
    let input = std::env::args().nth(1).unwrap_or("let less = (a, b) => id<Bool>(a < b)\nless(1, 2)".to_owned());
    match script::program::parse(&input) {
        Ok(statements) => println!("{}", statements.join("\n")),
        Err(error) => {
            eprintln!("{}", error.render("input", &input));
            std::process::exit(1);
        }
    }
}

#[cfg(test)]
fn read(input: &str) -> String {
    script::program::parse(input).map_or_else(|error| error.to_string(), |statements| statements.join(" "))
}

#[test]
fn parameters_are_told_from_parentheses_by_the_arrow() {
    assert_eq!(read("(a, b)"), "(, a b)");
    assert_eq!(read("(a, b) => a + b"), "(fn [a b] (+ a b))");
    assert_eq!(read("(a) => (b) => (c)"), "(fn [a] (fn [b] c))");
    assert_eq!(read("f(x => x, () => 1, (y: List<T>) => y)"), "(call f [(fn [x] x) (fn [] 1) (fn [y:List<T>] y)])");
    assert!(read("(a, 1) => a").starts_with("1:8: "));
    assert_eq!(read("(a: T) + 1"), "1:8: expected `=>`, found `+`");
}

#[test]
fn type_arguments_win_only_where_they_fit() {
    assert_eq!(read("f<T>(x)"), "(call<T> f [x])");
    assert_eq!(read("f<Map<K, V>>()"), "(call<Map<K, V>> f [])");
    assert_eq!(read("g(f<A, B>(x))"), "(call g [(call<A B> f [x])])");
    assert_eq!(read("g(a < b, c > d)"), "(call g [(< a b) (> c d)])");
    assert_eq!(read("a < b > c"), "(> (< a b) c)");
    assert_eq!(read("a < b + 1 > (c)"), "(> (< a (+ b 1)) c)");
}

#[test]
fn a_line_end_is_a_semicolon_only_where_one_is_needed() {
    assert_eq!(read("let a = 1\nlet b = 2; b // done\n"), "(let a 1) (let b 2) b");
    assert_eq!(read("a\n+ b"), "(+ a b)");
    assert_eq!(read("f\n(x)"), "(call f [x])");
    assert_eq!(read("x => { let y = x\n return y }"), "(fn [x] {(let y x) (return y)})");
    assert!(read("a b").starts_with("1:3: "));
}

#[test]
fn a_line_end_parts_return_and_increment_from_their_operands() {
    assert_eq!(read("return\na"), "(return) a");
    assert_eq!(read("a\n++\nb"), "a (pre++ b)");
    assert_eq!(read("a++\nb"), "(post++ a) b");
    assert_eq!(read("let a =\n++b"), "(let a (pre++ b))");
}
