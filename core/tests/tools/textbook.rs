use crate::support::rng::Rng;
use sentential_core::grammar::{Lists, lower};
use sentential_core::notation::textbook::{Options, read};
use sentential_core::notation::{MAX_TEXT_SYMBOLS, TermKind, print};

fn options(flags: &str) -> Options {
    let terminals = flags.split_whitespace().filter(|word| !word.starts_with("--")).map(str::to_owned).collect();
    let or = flags.split_whitespace().find_map(|word| word.strip_prefix("--or=")).map(str::to_owned);
    Options { ebnf: flags.contains("--ebnf"), compact: flags.contains("--compact"), terminals, or }
}

/// The grammar in its plainest spelling, with `; ` between rules. Reading it must bring no message.
fn plain(flags: &str, text: &str) -> String {
    let read = read(text, &options(flags));
    assert_eq!(read.diagnostics, [], "{text}");
    print::grammar(&read.surface.unwrap()).trim_end().replace('\n', "; ")
}

#[test]
fn all_spellings_give_one_grammar() {
    let spellings = [
        "E → T E’\nE′ ⟶ + T E' | ϵ\nT ::= (E) | id",
        "E->T E'\nE'->+T E'|λ\nT->(E)|id",
        "E -> T E'\nE' -> + T E'\n   -> ∈\nT -> ( E )\n  | id",
        "E -> T E'\nE' -> '+' T E' |\n  €\nT -> \"(\" E “)” | ‘id’",
        "1 E → T E'\n2 E' → + T E'\n3 | epsilon\n4. T → ( E )\n5) → id",
        "(1) E -> T E'\n[2] E' -> + T E'\n• T -> ( E )\n- E' -> \nb) T -> id",
        "\u{feff}E\u{a0}->\u{a0}T E'\r\n\r\nE' -> + T E' | ε\rT -> ( E ) | id\r\n",
        "# Sums\nE -> T E'  # the start\n// it's a list\nE' -> + T E' | /* nothing\n */\nT -> ( E ) | id // a name",
        "E -> T E'   (1)\nE' -> + T E' | ε\t(2)\nT -> ( E ) | id  (3)",
        "E -> T E'(1)\nE' -> + T E' (2) | ε(3)\nT -> ( E ) (4) | id  (10)",
        "E -> [1] T E'\nE' -> [2] + T E' | [3] ε\nT -> [4] ( E ) | [5] id",
        "① E -> T E'\n② E' -> + T E' | ε\n③ T -> ( E ) | id",
        "E -> T E' ①\nE' -> + T E'② | ε ③\nT -> ( E ) ④ | id ⑤",
        "1) E -> T E'; E' -> + T E' | ε;T -> ( E ) | id;",
        "E → T E', E' → + T E' | ε  # or; E → x\nT → ( E ) | id",
        "E\n  -> T E'\n2. E'\n  -> + T E'\n  -> ε\nT\n-> ( E ) | id",
        "E : T E' ; E' : + T E' | ; T : ( E ) | id ;",
        "E = T E'\nE' = + T E' | ''\nT = ( E ) | id",
        "E : T E' ;\nE' : + T E' | %empty ;\nT : ( E )\n  | id\n  ;",
    ];
    for text in spellings {
        assert_eq!(plain("", text), "E -> T E'; E' -> + T E' | ε; T -> ( E ) | id", "{text}");
    }
    assert_eq!(plain("--compact id", "E->TE'\nE'->+TE'|ε\nT->(E)|id"), "E -> T E'; E' -> + T E' | ε; T -> ( E ) | id");
}

#[test]
fn a_terminal_or_a_name_of_any_length_is_one_symbol() {
    let symbols = |flags: &str, text: String| {
        let read = read(&text, &options(flags));
        assert_eq!(read.diagnostics, []);
        read.surface.unwrap().rules[0].alternatives[0].terms.len()
    };
    for count in [20, 86, 128, 129, 3000] {
        let (terminal, name) = ("é+".repeat(count), "x-".repeat(count) + "y");
        assert_eq!(symbols(&terminal, format!("S -> {terminal} a")), 2);
        assert_eq!(symbols("", format!("%token {terminal}\nS -> {terminal} a")), 2);
        assert_eq!(symbols(&format!("--compact {terminal}"), format!("S->{terminal}é+")), 3);
        assert_eq!(symbols("", format!("S -> '{terminal}' a")), 2);
        assert_eq!(symbols("", format!("S -> {name} a\n{name} -> b")), 2);
        assert_eq!(symbols("--compact", format!("S->{name}a\n{name}->b")), 2);
    }
}

#[test]
fn symbols_are_split_where_a_reader_would_split_them() {
    let cases = [
        ("", "L → L,S | S\nS -> a", "L -> L , S | S; S -> a"),
        ("", "E -> Prefix (E) | E-E | E'+'E\nPrefix -> f", "E -> Prefix ( E ) | E - E | E + E; Prefix -> f"),
        (
            "",
            "<stmt list> ::= <if>;<stmt  list> | ε\n<if> ::= if a < b",
            "<stmt list> -> <if> ; <stmt list> | ε; <if> -> if a < b",
        ),
        ("", "stmt-list -> id := id stmt-list | a<=b", "stmt-list -> id := id stmt-list | a <= b"),
        ("", "T -> id<T> | id", "T -> id < T > | id"),
        ("", "T ::= T -> T | T || T | int", "T -> T '->' T | T '||' T | int"),
        ("", "S → A C $\nA -> a\nC -> c", "S -> A C; A -> a; C -> c"),
        ("", "S -> A # A | #\nA -> '$' | 'A'", "S -> A '#' A | '#'; A -> '$' | 'A'"),
        ("", "E -> E / T | T\nT -> NUM", "E -> E / T | T; T -> NUM"),
        (
            "",
            "%left + -\n%right NEG\nE -> E + E | E - E | - E %prec NEG | a %prefer",
            "%left + -; %right NEG; E -> E + E | E - E | - E %prec NEG | a %prefer",
        ),
        ("--compact", "%token id, int in  // the names\nS->idS|intinid|ix|i,d", "S -> id S | int in id | i x | i , d"),
        ("", "S -> a-b a-be ID 'x' | ε\n%token a-b ID 'x'", "S -> 'a-b' a - be ID x | ε"),
        ("--compact", "S->aα₁A₂|b_1b^c\nA₂->x¹", "S -> a α₁ A₂ | b_1 b ^ c; A₂ -> x¹"),
        ("--compact", "S->aS(9)|b(10)", "S -> a S | b"),
        ("", "S -> f ( 1 ) | g ( 2 ) | '; S -> a'", "S -> f ( 1 ) | g ( 2 ) | '; S -> a'"),
        ("", "S = id = E ; id = E\nE = n", "S -> id = E ; id = E; E -> n"),
        ("--or=/", "S -> a+/b '/' c // note\n / d | e f", "S -> a + | b / c | d | e f"),
        ("--or=or", "S -> order or x", "S -> order | x"),
        ("--ebnf", "D -> '1'...'3' | \"a\" .. \"b\" | 'x'-'z'", "D -> 1 | 2 | 3 | a | b | x | y | z"),
        ("--ebnf", "D -> [0-2_a-b]+ x 'c' … 'd'", "D -> ( 0 | 1 | 2 | _ | a | b )+ x ( c | d )"),
        ("--ebnf", "D -> 0 | 1 | ... | 4 | a..d", "D -> 0 | 1 | 2 | 3 | 4 | a | b | c | d"),
        (
            "--ebnf",
            "S -> a - b [else-part] [a-B]\nelse-part -> x\nB -> y",
            "S -> a - b [ else-part ] [ a - B ]; else-part -> x; B -> y",
        ),
        ("--ebnf", "a = \"x\", b; b = \"y\";", "a -> x b; b -> y"),
        ("--ebnf", "D -> [+-]? [01]+ | 'a'..='b'", "D -> [ '+' | - ] ( 0 | 1 )+ | a | b"),
        ("", "a:\n  b\n  | c\n  ;", "a -> b | c"),
        ("--ebnf", "S -> '*'+ ';'", "S -> '*'+ ';'"),
        ("--compact", "S->aSb|A1S'|01\nS'->epsilon\nA1->a", "S -> a S b | A1 S' | 0 1; S' -> ε; A1 -> a"),
        (
            "--ebnf",
            "E -> T { (+|-) T } [ ! ]\nT -> a* b+ | T * a | '(' E? ')'",
            "E -> T { ( '+' | - ) T } [ ! ]; T -> a* b+ | T '*' a | '(' E? ')'",
        ),
        (
            "--ebnf",
            "list = \"[\", [ item ],\n   \"]\"; (* a list *)\nitem = \"x\";",
            "list -> '[' [ item ] ']'; item -> x",
        ),
    ];
    for (flags, text, expected) in cases {
        assert_eq!(plain(flags, text), expected);
    }
}

#[test]
fn productions_keep_their_written_order() {
    let surface = read("1 S -> A\n2 A -> a\n3 S -> b", &Options::default()).surface.unwrap();
    let grammar = lower(&surface, Lists::RightRecursive).unwrap();
    assert_eq!(Vec::from_iter(grammar.productions.iter().map(|each| grammar.names(&each.rhs))), ["A", "a", "b"]);
}

#[test]
fn what_is_unclear_gets_a_message_at_its_place() {
    // The flags, the text, whether it is an error, what is underlined, and a part of the message.
    let cases = [
        ("", "S->aSb|ε", true, "aSb", "--compact"),
        ("", "S -> AB\nA -> a\nB -> b", true, "AB", "--compact"),
        ("", "E -> TE'\nE' -> x\nT -> y", true, "TE'", "--compact"),
        ("", "S -> a S b / ε", true, "/", "\"or\""),
        ("", "S -> a S / b", true, "/", "\"or\""),
        ("", "S->ac|db", false, "ac", "--compact"),
        ("", "S -> x S y | xy", false, "xy", "--compact"),
        ("", "E -> E + T / T\nT -> a | b", true, "/", "\"or\""),
        ("", "D -> 0 | ... | 9", false, "...", "range"),
        ("", "E -> - E %prec NEG | a", false, "NEG", "no precedence level"),
        ("", "S -> a / b", false, "/", "\"or\""),
        ("", "S -> a S | e", false, "e", "not as ε"),
        ("", "E -> λ x . E | x", true, "λ", "'λ'"),
        ("", "S -> A b", false, "A", "has no rule"),
        ("", "S -> a\nb c", true, "b c", "no arrow"),
        ("", "S -> a\na S -> b", true, "a S", "one name"),
        ("", "S -> A  A -> b", true, "->", "second arrow"),
        ("", "S -> f(1) | g", false, "(1)", "count up"),
        ("", "S -> (0) | (1)", false, "(0)", "read as terminals"),
        ("--ebnf", "a ::= #x20 | 'b'", false, "#", "not an operator"),
        ("--ebnf", "a ::= 3 * 'b' | 'c'", false, "*", "not an operator"),
        ("--ebnf", "a ::= ? any ? | 'c'", false, "?", "not an operator"),
        ("", "S -> f(2) | g(1)", false, "(2)", "count up"),
        ("", "S -> f(1) | g(2) | h", false, "(1)", "number of its alternative"),
        ("", "S -> a 1\n1 -> b", false, "1", "`<1>`"),
        ("", "D -> '0' .. '9'", false, "..", "--ebnf"),
        ("", "D -> [0-9]", false, "[", "--ebnf"),
        ("", "S -> A b ;\nA -> B ;\nB -> b", false, ";", "`B` does not end"),
        ("--ebnf", "S ::= A 'b' .\nA ::= B\nB ::= 'b' .", false, "B", "`A` lacks the `.`"),
        ("--ebnf", "S ::= 'a' 'b', 'c'", false, ",", "not an operator"),
        ("--ebnf", "D -> '9' .. '0'", true, "'9' .. '0'", "empty"),
        ("--ebnf", "D -> [^a-z]", true, "[^a-z]", "negated"),
        ("--ebnf", "D -> 'a' .. '語'", true, "'a' .. '語'", "more than 256"),
        ("", "S ->\n | a", true, "| a", "empty alternative"),
        ("", "S -> a $ b", true, "$", "end of input"),
        ("", "S -> a S $ | $", true, "$", "used inside"),
        ("", "S -> 'a", true, "'", "not closed"),
        ("", "S -> A ;\nA -> a ;", false, ";", "end of the rule"),
        ("", "S -> \"a\" { \",\" \"a\" }", false, "{", "--ebnf"),
        ("", "%lefty +\nS -> a", true, "%lefty +", "unknown directive"),
        ("", "%token a S\nS -> a", true, "S", "has a rule"),
        ("", "# nothing", true, "", "no rules"),
        ("--compact", "F->(F)|id", false, "id", "--terminals id"),
        ("--ebnf", "S -> ( a", true, "(", "has no `)`"),
        ("--ebnf", "E -> E+E | a", true, "+", "EBNF operator"),
    ];
    for (flags, text, is_error, underlined, message) in cases {
        let read = read(text, &options(flags));
        let first = read.diagnostics.first().unwrap_or_else(|| panic!("{text} gets no message"));
        assert_eq!((first.is_error(), &text[read.ranges[first.place].clone()]), (is_error, underlined), "{text}");
        assert!(first.message().contains(message) && read.surface.is_none() == is_error, "{text}: {}", first.message());
    }
}

#[test]
fn a_suggested_spelling_is_read_as_the_terminal() {
    for (text, terminal) in [("E -> TE'\nE' -> x\nT -> y", "TE'"), ("S -> aSb", "aSb"), ("%left S'\nS' -> a", "S'")] {
        let message = read(text, &options("")).diagnostics[0].message();
        let suggested = message.rsplit("write ").next().unwrap();
        let surface = read(&format!("Z -> {suggested}"), &options("")).surface.expect(&message);
        let [term] = &surface.rules[0].alternatives[0].terms[..] else { panic!("{message}") };
        assert!(matches!(&term.kind, TermKind::Literal(literal) if literal.bytes == terminal.as_bytes()), "{message}");
    }
}

#[test]
fn size_and_nesting_are_limited() {
    let title = |flags, text: String| read(&text, &options(flags)).diagnostics[0].title.clone();
    assert!(title("--ebnf", format!("S -> {}", "(".repeat(100_000))).contains("nest"));
    assert!(title("--compact", format!("S -> {}", "|".repeat(2 * MAX_TEXT_SYMBOLS))).contains("more than"));
    assert!(title("", " ".repeat(17 << 20)).contains("larger than"));
}

#[test]
fn a_rule_named_by_a_number_prints_back() {
    let printed = print::grammar(&read("S -> a 7\nb) 7 -> c", &options("")).surface.unwrap());
    assert_eq!(read(&printed, &options("")).surface.unwrap().rules.len(), 2, "{printed}");
}

#[test]
fn any_text_is_read_or_refused_and_what_is_read_prints_back() {
    let pieces = [
        "S", "A", "a", "id", " ", " ", " ", "\n", "\nS -> ", "\nA → ", "->", "|", "'", "’", "\"", "ε", "<", ">", "(",
        ")", "[", "]", "{", "}", "*", "+", "-", "$", "#", "//", "/*", "*/", ";", "%prec ", "\n%left ", "\\", "é", "1",
        ".", "\0", "=", ":", "\n%token", "(1)", "(2)", "②", "₁", "..", "'a'", "'c'", "[a-c]", "; A -> ", ",", "/",
    ];
    let (mut rng, mut read_back) = (Rng::new(1), 0);
    for _ in 0..20_000 {
        let text: String = ["S -> "].into_iter().chain((0..rng.below(12)).map(|_| *rng.pick(&pieces))).collect();
        let first =
            read(&text, &options(rng.pick::<&str>(&["", "--ebnf", "--compact", "--compact --ebnf id", "--or=/"])));
        assert!(first.ranges.iter().all(|range| text.get(range.clone()).is_some()), "{text:?}");
        let Some(surface) = first.surface else { continue };
        let printed = print::grammar(&surface);
        let again = read(&printed, &options(if print::uses_ebnf(&surface) { "--ebnf" } else { "" })).surface;
        assert_eq!(again.as_ref().map(print::grammar).as_ref(), Some(&printed), "{text:?}");
        read_back += 1;
    }
    assert!(read_back > 5_000, "{read_back}");
}
