//! The operator table, and its parser against Earley's algorithm and canonical LR(1).

use crate::parser::{Parser, reductions};
use crate::support::bnf::{Bnf, Production, Sym};
use crate::support::canonical::Canonical;
use crate::support::earley;
use crate::support::rng::Rng;
use sentential::__private::Goal;
use sentential_core::algorithm::Algorithm;
use sentential_core::explain::diagnose;
use sentential_core::ids::TokenId;
use sentential_core::notation::rust::read_str;
use sentential_core::set::TokenSet;

const LAYERED: &str = r#"E: () ::= E "+" T | T; T: () ::= T "*" F | F; F: () ::= "(" E ")" | "id";"#;
const FLAT: &str = r#"left "+"; left "*"; E: () ::= E "+" E | E "*" E | "(" E ")" | "id";"#;

fn parser(body: &str) -> Option<Parser> {
    Parser::new(body, Algorithm::OperatorPrecedence)
}

#[test]
fn the_classical_expression_table_cell_by_cell() {
    // The order of the tokens is + * ( ) id $.
    let tokens = [2, 3, 4, 5, 6, 0].map(TokenId);
    for body in [LAYERED, FLAT] {
        let table = parser(body).unwrap().checked.operators.unwrap();
        let cell = |top, next| table.relations(top, next).iter().map(|relation| relation.sign()).collect::<String>();
        let rows = tokens.map(|top| tokens.map(|next| format!("{:1}", cell(top, next))).concat());
        assert_eq!(rows, ["⋗⋖⋖⋗⋖⋗", "⋗⋗⋖⋗⋖⋗", "⋖⋖⋖≐⋖ ", "⋗⋗ ⋗ ⋗", "⋗⋗ ⋗ ⋗", "⋖⋖⋖ ⋖ "]);
        let functions = table.functions().unwrap();
        assert_eq!(tokens.map(|token| functions.f[token]), [2, 4, 0, 4, 4, 0]);
        assert_eq!(tokens.map(|token| functions.g[token]), [1, 3, 5, 0, 5, 0]);
    }
}

#[test]
fn leading_and_trailing() {
    let checked = parser(LAYERED).unwrap().checked;
    let names = |set: &TokenSet| {
        set.iter().map(|token| checked.grammar.tokens[token].name.trim_matches('"')).collect::<String>()
    };
    let table = checked.operators.as_ref().unwrap();
    assert_eq!(Vec::from_iter(table.leading.iter().map(names)), ["+*(id", "*(id", "(id"]);
    assert_eq!(Vec::from_iter(table.trailing.iter().map(names)), ["+*)id", "*)id", ")id"]);
}

#[test]
fn some_tables_have_no_functions() {
    let body = r#"S: () ::= "a" "c" | "b" "c" | "b" "d" | A "d"; A: () ::= "a";"#;
    assert_eq!(parser(body).unwrap().checked.operators.unwrap().functions(), None);
}

#[test]
fn ebnf_is_multiplied_out() {
    let parser = parser(r#"S: () ::= "[" L? "]"; L: () ::= V+ % ","; V: () ::= "-"? "n" ("k" | "m")?;"#).unwrap();
    let accepts = |input| parser.run(Goal::Whole, input).0.is_some();
    assert_eq!(["[]", "[-nk,n]", "[n,]", "[-]"].map(accepts), [true, true, false, false]);
}

#[test]
fn what_is_no_operator_precedence_grammar_is_explained() {
    for (body, words) in [
        (r#"S: () ::= A A; A: () ::= "a";"#, "adjacent rules, but `A` follows `A`"),
        (r#"S: () ::= A+; A: () ::= "a";"#, "`A+` repeats one"),
        (r#"S: () ::= "a" S | ;"#, "empty alternatives, but `S` has one"),
        (r#"E: () ::= E "+" E | "n";"#, r#"`"+" ⋖ "+"` and `"+" ⋗ "+"`"#),
        (r#"S: () ::= "p" A | "q" B; A: () ::= "x"; B: () ::= "x";"#, r#"cannot tell `B ::= "x"` from `A ::= "x"`"#),
        (r#"S: () ::= A | B; A: () ::= C; B: () ::= C; C: () ::= "x";"#, "`S` derives `C` in two ways"),
        (r#"left "-"; left "*"; E: () ::= E "-" E | E "*" E | "-" E | "n";"#, "in some places only"),
    ] {
        let surface = read_str(&format!("mod g; {body}")).surface.unwrap();
        let messages =
            Vec::from_iter(diagnose(&surface, Algorithm::OperatorPrecedence).1.iter().map(|each| each.message()));
        assert!(messages.iter().any(|message| message.contains(words)), "{body}\n{messages:#?}");
    }
}

#[test]
fn the_language_and_the_trees_are_the_grammars() {
    let (mut rng, mut done) = (Rng::new(6), 0);
    while done < 700 {
        let bnf = Bnf::random_of_either_kind(&mut rng);
        let Some(parser) = parser(&bnf.to_rust()) else { continue };
        done += 1;
        for _ in 0..6 {
            let input = bnf.input(&mut rng);
            let found = Vec::from_iter(parser.parse_as_earley_does(&bnf, &input));
            assert_eq!(found, Vec::from_iter(earley::trees(&bnf, &input).iter().map(reductions)), "{}", bnf.to_rust());
        }
    }
}

/// Infix, prefix, postfix and mixed operators on one or two rules. Now and then one token has two roles.
fn random_operators(rng: &mut Rng) -> Bnf {
    let rules = 1 + rng.below(2);
    let mut productions = Vec::new();
    for lhs in 0..rules {
        for shape in (0..1 + rng.below(3))
            .map(|_| *rng.pick(&["EaE", "EaE", "aE", "Ea", "aEb", "EaEbE", "aEbE"]))
            .collect::<Vec<_>>()
        {
            let token = |rng: &mut Rng| Sym::Token((b'b' + rng.below(8) as u8) as char);
            let rhs: Vec<Sym> = shape.chars().map(|c| if c == 'E' { Sym::Rule(lhs) } else { token(rng) }).collect();
            if !productions.iter().any(|other: &Production| other.rhs == rhs) {
                productions.push(Production::new(lhs, rhs));
            }
        }
        productions
            .push(Production::new(lhs, vec![if lhs + 1 < rules { Sym::Rule(lhs + 1) } else { Sym::Token('a') }]));
    }
    Bnf { rules, productions, levels: Vec::new() }
}

#[test]
fn precedence_gives_the_trees_of_canonical_lr1() {
    let (mut rng, mut done) = (Rng::new(7), 0);
    while done < 200 {
        let mut bnf = if rng.one_in(2) { Bnf::random(&mut rng) } else { random_operators(&mut rng) };
        bnf.add_precedence(&mut rng);
        if rng.one_in(4) {
            bnf.add_prefer(&mut rng);
        }
        let is_resolved =
            |parser: &Parser| parser.checked.operators.as_ref().is_some_and(|table| !table.resolved.is_empty());
        let Some(parser) = parser(&bnf.to_rust()).filter(is_resolved) else { continue };
        done += 1;
        let canonical = Canonical::new(&bnf);
        for _ in 0..20 {
            let input = bnf.input(&mut rng);
            let expected = canonical.parse(&input).ok().as_ref().map(reductions);
            assert_eq!(parser.run(Goal::Whole, &input).0, expected, "{input:?} in\n{}", bnf.to_rust());
        }
    }
}
