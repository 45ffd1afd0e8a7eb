use crate::lowered;
use crate::support::rng::Rng;
use sentential_core::algorithm::Algorithm;
use sentential_core::analysis::production_text;
use sentential_core::notation::yacc::read;
use sentential_core::notation::{Notation, floor_boundary, print};

fn productions(text: &str) -> Vec<String> {
    let grammar = lowered(&crate::read(Notation::Yacc, text));
    grammar.productions.ids().map(|id| production_text(&grammar, id)).collect()
}

const CALCULATOR: &str = r#"
%{ const char *s = "%}"; /* %} */ %}
%code requires { struct a { int b; }; }
%define lr.type ielr
%union { int n; }
%token <n> NUM 258 "number" PLUS _("+"), SEMI
%type <std::vector<a->b>> exp
%left "+" '-'
%precedence NEG
%expect 2
%start list
%%
exp[sum] : exp[a] "+" exp { $sum = $a + $summand + '}'; // }
                          }
    | '-' exp %prec NEG { puts("\"}"); }
    | "number"
list: %empty | list { a(); } <n>{ b(1'000); } exp SEMI ;;
%token LATE;
exp: error '\n' | LATE '\'' '\101' "new" %dprec 1 %merge <f>
%%
int main() { ' "
"#;

#[test]
fn a_file_with_everything_is_read_as_bison_reads_it() {
    let expected = [
        "exp: exp PLUS exp",
        "exp: '-' exp",
        "exp: NUM",
        "list: %empty",
        "$@1: %empty",
        "$@2: %empty",
        "list: list $@1 $@2 exp SEMI",
        r"exp: error '\n'",
        r#"exp: LATE '\'' '\101' "new""#,
    ];
    assert_eq!(productions(CALCULATOR), expected);
    let file = read(CALCULATOR);
    assert_eq!((file.expected.in_all.shift_reduce.unwrap().0, file.epilogue.trim()), (2, "int main() { ' \""));
    let grammar = lowered(&file.read.surface.unwrap());
    assert_eq!((&*grammar.rules[grammar.entries[0]].name, grammar.header.algorithm), ("list", Algorithm::MinimalLr1));
    assert_eq!(
        Vec::from_iter(grammar.productions.iter().take(3).map(|each| each.level.map(|level| level.0))),
        [Some(0), Some(1), None]
    );
}

#[test]
fn printing_keeps_declarations_and_actions() {
    let printed = print::grammar(&crate::read(Notation::Yacc, CALCULATOR));
    for part in [
        "%union { int n; }",
        "%token LATE",
        "exp[a] PLUS exp { $$ = $a + $summand",
        "list { a(); } <n>{ b(1'000); } exp",
    ] {
        assert!(printed.contains(part), "{printed}");
    }
    assert_eq!(productions(&printed).len(), productions(CALCULATOR).len());
}

#[test]
fn deep_code_and_damaged_files_do_no_harm() {
    assert_eq!(productions(&format!("%%\ns: {}{};", "{".repeat(200_000), "}".repeat(200_000))), ["s: %empty"]);
    let (mut rng, mut refused) = (Rng::new(1), 0);
    for _ in 0..3_000 {
        let mut text = CALCULATOR.to_owned();
        for _ in 0..1 + rng.below(3) {
            let at = floor_boundary(&text, rng.below(text.len() + 1));
            let end = floor_boundary(&text, at + *rng.pick(&[0, 1, 5, 1000]));
            text.replace_range(
                at..end,
                rng.pick::<&str>(&["", "'", "\"", "\\", "{", "}", "%", "%%", "<", "[", "é", "/*", ":", "_("]),
            );
        }
        let read = read(&text).read;
        assert!(read.ranges.iter().all(|range| text.get(range.clone()).is_some()), "{text}");
        assert_eq!(read.surface.is_none(), read.diagnostics.iter().any(|each| each.is_error()), "{text}");
        refused += usize::from(read.surface.is_none());
    }
    assert!((1_000..2_900).contains(&refused), "{refused}");
}
