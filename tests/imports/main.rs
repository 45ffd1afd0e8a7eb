//! Grammars that import others, from another module or from the crate `library.rs`.
#![deny(warnings)]

use sentential::{ErrorKind, Span, Spanned};
use sentential_tests::base::{self, Expr};
use sentential_tests::{Label, TooBig};

/// With all brackets.
fn show(expr: &Expr) -> String {
    match expr {
        Expr::Binary { left, op, right } => format!("({} {op} {})", show(left), show(right)),
        Expr::Array(items) => format!("[{}]", Vec::from_iter(items.iter().map(show)).join(", ")),
        Expr::Num(number) => number.to_string(),
        Expr::Var(Label(name)) => name.to_string(),
        _ => unreachable!(),
    }
}

macro_rules! under {
    ($($algorithm:ident)*) => {$(
        mod $algorithm {
            use super::*;

            sentential::grammar! {
                #[algorithm($algorithm)]
                mod dialect;
                import sentential_tests::base;

                left "||" below "+";
                left "%" "*";
                right "^";
                left "&" above "+";

                pub Query ::= "select" columns:Expr+ % "," ;
                Expr |= left:Expr op:("||" | "%" | "^" | "&") right:Expr => Binary ;
                Atom |= "today" => { base::Expr::Num(0) } ;
                override Name ::= "$" name:NAME => { Label(name.into()) } ;
            }

            #[test]
            fn rules_and_levels_are_added_to_the_imported_ones() {
                let query = dialect::query::parse("select 1 || 2 + 3 & 4 % 5 * 6 ^ 7 ^ 8, /* and */ [today, $Up]").unwrap();
                let columns = Vec::from_iter(query.columns.iter().map(show));
                assert_eq!(columns, ["(1 || (2 + (3 & ((4 % 5) * (6 ^ (7 ^ 8))))))", "[0, Up]"]);
                assert!(dialect::query::parse("select plain").is_err());
                assert_eq!(dialect::query::tree("select 1 +").1.len(), 1);
            }
        }
    )*};
}
under!(auto lalr1 lr1 glr);

#[test]
fn pub_makes_an_imported_rule_an_entry_point_and_unreached_keywords_stay_names() {
    sentential::grammar! { mod entries; import sentential_tests::base; pub Expr; pub Name; }
    assert_eq!(show(&entries::expr::parse("up + down").unwrap()), "(up + down)");
    assert_eq!(entries::name::parse_prefix("Up +"), Ok((Label("up".into()), 2)));
}

#[test]
fn the_imported_grammar_stays_as_it_was() {
    assert_eq!(show(&base::expr::parse("Today + 1 * [2]").unwrap()), "(today + (1 * [2]))");
    assert!(base::expr::parse("1 % 2").is_err());
    assert_eq!(base::expr::parse("10000").unwrap_err().action_error(), Some(&TooBig(10000)));
}

sentential::grammar! {
    #[spans]
    #[visit]
    mod uses;
    import sentential_tests::base;
    type Error = TooBig;

    override token NUM = r"[0-9]{1,4}|0[0-9]{5}";
    pub All ::= words:Words ";" pair:Pair<Small> ";" signs:List<Sign> ;
    pub Paths: Vec<String> ::= Path+ ;
    pub Setting |= "set" name:Name #[boxed] value:Expr ;
    pub override Expr ::= Atom | "<" List<Expr> ">" => Array ;
}

#[test]
fn rules_that_the_exporter_never_uses_keep_their_types() {
    let all = uses::all::parse("A B; 1:2; up, down").unwrap();
    assert_eq!(all.span(), Span::new(0, 18));
    assert_eq!(
        (all.words, all.pair.first, all.pair.second, all.signs),
        (vec!["a".into(), "b".into()], 1, 2, vec![1, 2])
    );
}

#[test]
fn the_actions_of_groups_see_their_own_module() {
    assert_eq!(uses::paths::parse("~/3/ * .Tmp").unwrap(), ["home {0, 2}", "tmp {}"]);
    assert_eq!(uses::paths::parse("~/0").unwrap_err().action_error(), Some(&TooBig(0)));
    assert_eq!(program::program::parse("?+; ?", &mut 0, 0, 'd', &[]), Ok((vec![Some('d'), None], 0)));
}

#[test]
fn a_changed_rule_builds_the_imported_type() {
    for text in ["X = <1, y>", "set X <1, y>"] {
        let base::Setting { name, value, .. } = uses::setting::parse(text).unwrap();
        assert_eq!((&*name.0, show(&value)), ("x", "[1, y]".to_owned()));
    }
    assert!(uses::expr::parse("1 + 2").is_err());
}

#[test]
fn an_overridden_token_keeps_its_conversion() {
    assert_eq!(uses::expr::parse("000012"), Ok(Expr::Num(12)));
    assert_eq!(uses::expr::parse("100012").unwrap_err().kind(), ErrorKind::UnexpectedToken);
}

#[test]
fn the_errors_of_imported_actions_become_the_importers() {
    assert_eq!(uses::expr::parse("010000").unwrap_err().action_error(), Some(&TooBig(10000)));
    let (value, errors) = uses::expr::recover("<1000, 2000>");
    assert_eq!((show(&value.unwrap()), errors.len()), ("[1000, 2000]".to_owned(), 2));

    sentential::grammar! { mod plain; import sentential_tests::base; S: u32 ::= Small ; }
    assert_eq!(plain::s::parse("10000").unwrap_err().to_string(), "1:1: 10000 is too big");

    sentential::grammar! { mod typed; import numbers; type Error = String; S: u8 ::= BYTE ; }
    assert!(typed::s::parse("256").unwrap_err().action_error().unwrap().contains("too large"));
}

sentential::grammar! {
    mod program<'env, T: Copy>(uses: &mut usize, step: u8, default: T, known: &'env [&'env str]);
    import sentential_tests::scopes;

    state depth: u8 = step;
    pub Program: (Vec<Option<T>>, usize) ::= items:Item+ % ";" => { (items, names.len() + usize::from(*depth)) } ;
    Item |= "forget" @{ names.clear(); *depth += 1 } => { None } ;
}

#[test]
fn arguments_are_shared_by_name_and_so_is_the_state() {
    let mut uses = 0;
    let parsed = program::program::parse("pi; let x; #?!x; forget; let y", &mut uses, 10, 'd', &["pi"]);
    assert_eq!((parsed, uses), (Ok((vec![Some('d'), None, Some('d'), None, None], 12)), 3));
    assert!(program::program::parse("forget; pi", &mut 0, 0, (), &["pi"]).is_err());
}

#[test]
fn an_import_brings_what_that_imports() {
    sentential::grammar! { mod far; import sentential_tests::relay; S: (u8, u8) ::= Twice Digit ; }
    assert_eq!(far::s::parse("123"), Ok((3, 3)));
}

sentential::grammar! {
    #[export]
    mod numbers;

    skip " ";
    token BYTE: u8 = r"[0-9]+" => |text| { text.parse()? };
}

mod diamond {
    mod top {
        #[derive(Debug, PartialEq)]
        pub struct Value(pub i32);

        sentential::grammar! {
            #[export]
            #[ignore_case]
            pub(crate) mod sums;
            import crate::numbers;

            left "+";
            pub Sum: Value ::= a:Sum "+" b:Sum => { Value(a.0 + b.0) } | n:BYTE => { Value(n.into()) } ;
        }
    }

    mod sides {
        use super::top::{Value, sums};

        sentential::grammar! {
            #[export]
            pub(crate) mod left;
            import sums;

            left "-" "+";
            Sum |= a:Sum "-" b:Sum => { Value(a.0 - b.0) } ;
        }

        sentential::grammar! {
            #[export]
            pub(crate) mod right;
            import super::sums;

            left "times";
            Sum |= a:Sum "times" b:Sum => { Value(a.0 * b.0) } ;
        }
    }

    /// Another type than that of `Sum`.
    #[derive(Debug, PartialEq)]
    struct Value(bool);

    sentential::grammar! {
        mod bottom;
        import sides::left;
        import sides::right;
        import top::sums;

        pub Both: (top::Value, Value) ::= Sum Flag ;
        Flag: Value ::= mark:"!"? => { Value(mark.is_some()) } ;
    }

    #[test]
    fn a_grammar_that_is_imported_by_several_ways_counts_once() {
        assert_eq!(bottom::both::parse("1 - 2 TIMES 3 + 4 !"), Ok((top::Value(-1), Value(true))));
        assert!(sides::left::sum::parse("2 times 3").is_err());
        assert_eq!(sides::right::sum::parse("2 times 3"), Ok(top::Value(6)));
    }
}

#[test]
fn a_tree_of_own_and_imported_types_drops_at_any_height() {
    sentential::grammar! {
        mod chain;
        import sentential_tests::base;
        pub Chain ::= rest:Chain ";" last:Expr => More | Expr ;
    }
    let text = format!("{}1{}", "1+".repeat(100_000), ";1".repeat(100_000));
    assert!(matches!(chain::chain::parse(&text), Ok(chain::Chain::More { .. })));
}

#[test]
fn the_new_words_are_not_reserved() {
    sentential::grammar! {
        mod words;
        token above = "a";
        token below = "b";
        #[allow(unused)]
        left "+" above below;
        pub Start: () ::= import override<above> ;
        import: () ::= below ;
        override<T>: () ::= T ;
    }
    assert!(words::start::parse("ba").is_ok());
}

sentential::grammar! {
    #[export]
    #[bytes]
    #[spans]
    #[transparent]
    mod blocks;

    skip r"\s+";
    skip "#" then |_, rest| { rest.iter().position(|&byte| byte == b'\n') };
    token WORD = r"[a-z]+";
    newline NL;
    indent INDENT DEDENT;

    Nested<T>: Vec<T> ::= NL INDENT T+ DEDENT | NL => { Vec::new() } ;
    Title ::= Word ;
    Word ::= text:WORD ;
}

macro_rules! outline {
    ($($algorithm:ident)*) => {$(
        sentential::grammar! {
            #[algorithm($algorithm)]
            #[bytes]
            mod $algorithm;
            import crate::blocks;

            pub Item ::= title:Title children:Children ;
            Children: Vec<Item> ::= ":" Nested<Item> | NL => { Vec::new() } ;
        }
        let item = $algorithm::item::parse(b"a: # one\n  b\n  c:\n    d\n").unwrap();
        assert_eq!((item.children[1].children[0].title.0.text, item.title.span()), (&b"d"[..], Span::new(0, 1)));
    )*};
}

#[test]
fn bytes_layout_and_spans_are_imported() {
    outline!(auto lalr1 backtrack);
}

#[test]
fn a_stream_has_the_imported_state() {
    let mut stream = program::program::stream();
    for piece in ["let a", "b; a", "b"] {
        stream.push(piece);
        assert_eq!(stream.next(&mut 0, 0, 'd', &[]), None);
    }
    stream.close();
    assert_eq!(stream.next(&mut 0, 0, 'd', &[]), Some(Ok((vec![None, Some('d')], 1))));
}

#[test]
fn an_importer_is_configured_out_with_what_it_imports() {
    mod optional {
        sentential::grammar! { #[export] #[cfg(false)] pub(crate) mod base; A: u8 ::= "a" => { 1 } ; }
        sentential::grammar! { #[cfg(false)] pub mod top; import base; S: u8 ::= A ; }
        sentential::grammar! { #[cfg(true)] pub mod top; import crate::numbers; S: u8 ::= BYTE ; }
    }
    assert_eq!(optional::top::s::parse("7"), Ok(7));
}

sentential::grammar! {
    #[export]
    mod unit;
    #[cfg(false)]
    use std::missing::max;
    #[cfg(true)]
    use std::cmp::max;

    crate ::= "crate" ;
    Counted<T>: usize ::= items:T* => { max(items.len(), 1) } ;
}

#[test]
fn an_imported_rule_may_be_named_crate_and_a_use_keeps_its_condition() {
    sentential::grammar! { mod crates; import unit; S: usize ::= Counted<crate> ; }
    assert_eq!(["", "cratecrate"].map(crates::s::parse), [Ok(1), Ok(2)]);
}
