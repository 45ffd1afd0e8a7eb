//! A random grammar in which the text `a` is one token after an even number of effects, and another after an odd one.

use crate::support::bnf::{Bnf, Production, Sym};
use crate::support::rng::Rng;

pub const TEXT: char = 'a';
/// Stands for `a` after an odd number of effects.
pub const MARKED: char = 'z';

pub struct Marked {
    /// Where both are one token. If this is LR(1), a text has one tree, whatever the state says.
    pub plain: Bnf,
    pub marked: Bnf,
    /// For each production.
    pub has_effect: Vec<bool>,
}

impl Marked {
    pub fn draw(seed: u64) -> Marked {
        let mut rng = Rng::fixed(seed);
        let plain = Bnf::random_of_either_kind(&mut rng);
        let mut marked = plain.clone();
        for symbol in marked.productions.iter_mut().flat_map(|production| &mut production.rhs) {
            if *symbol == Sym::Token(TEXT) && rng.one_in(2) {
                *symbol = Sym::Token(MARKED);
            }
        }
        let has_effect = plain.productions.iter().map(|_| rng.one_in(2)).collect();
        Marked { plain, marked, has_effect }
    }

    /// The body of a `grammar!`. Each value has its production, and the last effect that its action saw.
    pub fn text(&self) -> String {
        let alternative = |(index, production): (usize, &Production)| {
            let (mut text, mut values) = (String::new(), Vec::new());
            for (at, symbol) in production.rhs.iter().enumerate() {
                text += &match *symbol {
                    Sym::Token(TEXT) => "EVEN ".to_owned(),
                    Sym::Token(MARKED) => "ODD ".to_owned(),
                    Sym::Token(token) => format!("\"{token}\" "),
                    Sym::Rule(rule) => {
                        values.push(format!("{{v{at}}}"));
                        format!("v{at}:R{rule} ")
                    }
                };
            }
            if self.has_effect[index] {
                text += &format!("@{{ log.push(format!(\"{index}@{{:?}}\", span!().range())) }} ");
            }
            text + &format!("=> {{ format!(\"{index}{{:?}}({})\", log.last()).replace('\"', \"\") }}", values.join(" "))
        };
        let rule = |rule| {
            format!(
                "R{rule}: String ::= {};\n",
                Vec::from_iter(self.marked.productions_of(rule).map(alternative)).join(" | ")
            )
        };
        let tokens = format!("token EVEN = \"{TEXT}\"; token ODD = EVEN if |_| {{ log.len() % 2 == 1 }};");
        format!("state log: Vec<String> = Vec::new(); {tokens}\n{}", String::from_iter((0..self.plain.rules).map(rule)))
    }
}
