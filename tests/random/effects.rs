//! Random grammars with effects and guards: all four functions under each algorithm, against a walk of the one tree.

use crate::marked::{MARKED, Marked, TEXT};
use crate::support::bnf::{Sym, Tree as Derivation};
use crate::support::earley;
use crate::support::rng::Rng;
use sentential::{NodeKind, ParseError, Tree};

struct Parser {
    seed: u64,
    algorithm: &'static str,
    parse: fn(&str) -> Result<String, ParseError>,
    parse_prefix: fn(&str) -> Result<(String, usize), ParseError>,
    recover: fn(&str) -> (Option<String>, Vec<ParseError>),
    tree: fn(&str) -> (Tree<'_>, Vec<ParseError>),
}

include!(concat!(env!("OUT_DIR"), "/effects.rs"));

#[derive(Default)]
struct Walk {
    log: Vec<String>,
    tokens: Vec<&'static str>,
}

impl Walk {
    /// The value of `tree`, or `None` if the state makes some token another than its production has.
    fn value(&mut self, grammar: &Marked, tree: &Derivation) -> Option<String> {
        let Derivation::Node(index, children) = tree else { unreachable!("a token is walked with its parent") };
        let (start, mut values) = (self.tokens.len(), Vec::new());
        for (child, symbol) in children.iter().zip(&grammar.marked.productions[*index].rhs) {
            match *symbol {
                Sym::Rule(_) => values.push(self.value(grammar, child)?),
                Sym::Token(token @ (TEXT | MARKED)) => {
                    ((token == MARKED) == (self.log.len() % 2 == 1)).then_some(())?;
                    self.tokens.push(if token == MARKED { "ODD" } else { "EVEN" });
                }
                Sym::Token(_) => self.tokens.push("other"),
            }
        }
        if grammar.has_effect[*index] {
            self.log.push(format!("{index}@{:?}", start..self.tokens.len()));
        }
        Some(format!("{index}{:?}({})", self.log.last(), values.join(" ")).replace('"', ""))
    }
}

#[test]
fn every_function_under_every_algorithm_sees_the_references_tokens() {
    let (mut accepted, mut refused_by_state) = (0, 0);
    for parser in CASES {
        let (grammar, mut rng) = (Marked::draw(parser.seed), Rng::new(parser.seed));
        for input in (0..200).map(|_| grammar.plain.input(&mut rng)).filter(|input| input.len() <= 10) {
            let context = || format!("{} on {input:?}:\n{}", parser.algorithm, grammar.text());
            let (derivation, mut walk) = (earley::trees(&grammar.plain, &input).pop(), Walk::default());
            let value = derivation.as_ref().and_then(|tree| walk.value(&grammar, tree));
            let parsed = (parser.parse)(&input);
            assert_eq!(parsed.as_ref().ok(), value.as_ref(), "{}", context());
            assert_eq!(
                (parser.recover)(&input),
                (value.clone(), Vec::from_iter(parsed.clone().err())),
                "{}",
                context()
            );
            let whole = (parser.parse_prefix)(&input).ok().filter(|&(_, end)| end == input.len());
            assert_eq!(whole.map(|(value, _)| value), value, "{}", context());

            let (tree, errors) = (parser.tree)(&input);
            let place = |error: &ParseError| (error.span(), error.expected().to_vec());
            assert_eq!(errors.first().map(place), parsed.as_ref().err().map(place), "{}", context());
            assert_eq!(tree.to_string(), input);
            let first = CASES.iter().find(|other| other.seed == parser.seed).unwrap();
            assert_eq!(parsed, (first.parse)(&input), "{}", context());
            if value.is_some() {
                let tokens = tree.root().descendants().filter(|node| node.kind() == NodeKind::Token);
                let names = tokens.map(|node| if node.name().starts_with('"') { "other" } else { node.name() });
                assert_eq!(names.collect::<Vec<_>>(), walk.tokens, "{}", context());
                accepted += usize::from(walk.tokens.contains(&"ODD"));
            }
            refused_by_state += usize::from(derivation.is_some() && value.is_none());
        }
    }
    assert!(accepted > 100 && refused_by_state > 100, "{accepted} {refused_by_state}");
}
