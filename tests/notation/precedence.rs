//! Precedence lines and `#[prefer]`.

use sentential::ErrorKind;

under! { [auto ll1 slr1 lalr1 lr1 minimal_lr1]: levels {
    mod g;
    token N = r"[0-9]";
    right "=";
    left "|";
    left "&";
    nonassoc "<" ">";
    left "+" "-";
    left "*";
    right NEG;
    right "^";
    left "!" "[";
    pub E: String ::= a:E op:("=" | "|" | "&" | "<" | ">" | "+" | "-" | "*" | "^") b:E => { format!("({a}{op}{b})") }
        | #[prec(NEG)] "-" a:E => { format!("(-{a})") }
        | a:E "!" => { format!("({a}!)") }
        | a:E "[" b:E "]" => { format!("({a}[{b}])") }
        | n:N => { n.to_owned() } ;
} {
    #[test]
    fn have_yaccs_meaning() {
        for (input, tree) in [
            ("1-2-3", "((1-2)-3)"),
            ("1=2=3", "(1=(2=3))"),
            ("1+2*3<4&5|6", "((((1+(2*3))<4)&5)|6)"),
            ("-1*2", "((-1)*2)"),
            ("-1^2^3", "(-(1^(2^3)))"),
            ("1^-2*3", "((1^(-2))*3)"),
            ("-1![2+3]", "(-((1!)[(2+3)]))"),
        ] {
            assert_eq!(g::e::parse(input).as_deref(), Ok(tree));
        }
    }

    #[test]
    fn nonassoc_refuses_a_chain() {
        let error = g::e::parse("1<2+3>4").unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::UnexpectedToken, 5));
        assert!(error.expected().contains(&"\"&\"") && !error.expected().contains(&"\"<\""));
    }

    #[test]
    fn a_long_chain_is_not_deep() {
        assert_eq!(g::e::parse(&["1"; 3000].join("^")).unwrap().len(), 3000 + 2999 * 3);
    }
}}

under! { [auto ll1 lalr1]: operator_actions {
    mod g(log: &mut String);
    token N: i32 = r"[0-9]" => |text| { *log += text; text.parse()? };
    left "+";
    left "*";
    pub E: i32 ::= a:E adds:("+" => { log.push('+'); true } | "*" => { log.push('*'); false }) b:E
        => { if adds { a + b } else { a * b } } | N ;
} {
    #[test]
    fn keep_their_levels_and_their_order() {
        let mut log = String::new();
        assert_eq!(g::e::parse("2*3+4*5", &mut log), Ok(26));
        assert_eq!(log, "2*3+4*5");
    }
}}

under! { [auto ll1 ll1_table slr1 lalr1 lr1]: dangling_else {
    mod g;
    skip " ";
    pub Stmt: String ::= "if" a:Stmt b:#[prefer] ["else" Stmt] => { format!("if({a},{})", b.unwrap_or_default()) }
        | "go" => { "go".into() } ;
    pub Greedy: (usize, usize) ::= a:(#[prefer] "a"*) b:("a" "b")? "c" => { (a.len(), b.iter().count()) } ;
} {
    #[test]
    fn prefer_takes_it() {
        assert_eq!(g::stmt::parse("if if go else go").as_deref(), Ok("if(if(go,go),)"));
        assert_eq!(g::greedy::parse("a a c"), Ok((2, 0)));
    }
}}

under! { lr: preferred_alternative {
    mod g;
    skip " ";
    pub Stmt: String ::= #[prefer] "if" a:Stmt "else" b:Stmt => { format!("if({a},{b})") }
        | "if" a:Stmt => { format!("if({a})") }
        | "go" => { "go".into() } ;
} {
    #[test]
    fn wins() {
        assert_eq!(g::stmt::parse("if if go else go").as_deref(), Ok("if(if(go,go))"));
    }
}}

under! { [auto ll1 lr0 slr1]: required_classes {
    #[require(ll1_table, clr1)]
    mod g;
    pub S: usize ::= "(" inner:S* ")" => { 1 + inner.len() } ;
} {
    #[test]
    fn change_nothing() {
        assert_eq!(g::s::parse("(()(()))"), Ok(3));
    }
}}

under! { [auto minimal_lr1]: prefer_that_reaches_an_optional {
    mod g;
    skip " ";
    token N = r"[a-z]";
    right "not";
    left "is";
    pub Stmt: () ::= "go" E ";" | "go" "async"? E "!" ;
    E: () ::= N | "not" E | E "is" E | #[prefer] #[prec("is")] E "is" "not" E ;
} {
    #[test]
    fn does_not_decide_whether_it_is_absent() {
        for input in ["go a ;", "go a !", "go async not a !", "go a is not b !"] {
            assert_eq!(g::stmt::parse(input), Ok(()), "{input}");
        }
    }
}}

under! { [auto minimal_lr1]: prefer_on_an_alternative_with_an_optional {
    mod g;
    skip " ";
    token N = r"[a-z]";
    pub With: &'static str ::= #[prefer] "with" "(" E "," E ["as" N] ")" ":" => { "items" }
                             | "with" E ":" => { "value" } ;
    E: () ::= Atom | E "+" Atom ;
    Atom: () ::= N | "(" E "," E ")" ;
} {
    #[test]
    fn decides_only_the_ambiguity() {
        let inputs = ["with (a, b):", "with (a, b as c):", "with (a, b) + c:"];
        assert_eq!(inputs.map(g::with::parse), [Ok("items"), Ok("items"), Ok("value")]);
    }
}}
