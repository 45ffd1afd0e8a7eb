//! Random grammars in the full notation, and random sentences of them with the actions that they must run.

use crate::rng::Rng;

pub const TOKENS: [&str; 8] = ["a", "b", "c", "d", "(", ")", "+", "*"];

pub enum Term {
    Literal(usize),
    Number,
    Rule(usize),
    Optional(Vec<Term>, bool),
    List { item: Vec<Term>, at_least_one: bool, separator: Option<(usize, bool)> },
    Group(Vec<Alternative>),
}

pub struct Alternative {
    /// What its action logs.
    id: usize,
    attribute: &'static str,
    terms: Vec<Term>,
}

pub struct Grammar {
    levels: String,
    /// One alternative in this many asks for a span, or none does.
    spans: Option<usize>,
    rules: Vec<Vec<Alternative>>,
}

enum Asked {
    Whole,
    Term(usize),
}

struct Drawing {
    rng: Rng,
    rules: usize,
    next_id: usize,
    has_ebnf: bool,
    has_prefer: bool,
}

impl Drawing {
    fn token(&mut self) -> usize {
        self.rng.below(TOKENS.len())
    }

    fn terms(&mut self, least: usize, nesting: usize) -> Vec<Term> {
        (0..least + self.rng.below(3 - nesting)).map(|_| self.term(nesting)).collect()
    }

    fn term(&mut self, nesting: usize) -> Term {
        match self.rng.below(if self.has_ebnf && nesting < 2 { 13 } else { 9 }) {
            0..5 => Term::Literal(self.token()),
            5 => Term::Number,
            6..9 => Term::Rule(self.rng.below(self.rules)),
            9 => Term::Optional(self.terms(1, nesting + 1), self.has_prefer),
            10 | 11 => Term::List {
                item: self.terms(1, nesting + 1),
                at_least_one: self.rng.one_in(2),
                separator: self.rng.one_in(2).then(|| (self.token(), self.rng.one_in(2))),
            },
            _ => Term::Group((0..2).map(|_| self.alternative(nesting + 1)).collect()),
        }
    }

    fn with(&mut self, attribute: &'static str, terms: Vec<Term>) -> Alternative {
        self.next_id += 1;
        Alternative { id: self.next_id, attribute, terms }
    }

    fn alternative(&mut self, nesting: usize) -> Alternative {
        let mut terms = self.terms(0, nesting);
        if !self.rng.one_in(3) {
            terms.insert(0, Term::Literal(self.token()));
        }
        let attribute = if self.has_prefer && nesting == 0 && self.rng.one_in(3) { "#[prefer] " } else { "" };
        self.with(attribute, terms)
    }

    fn operator(&mut self) -> Alternative {
        let (operand, operator) = (|| Term::Rule(0), Term::Literal(4 + self.rng.below(4)));
        match self.rng.below(7) {
            0 => self.with("#[prec(UNARY)] ", vec![operator, operand()]),
            1 => self.with("", vec![operator, operand()]),
            2 => self.with("", vec![operand(), operator]),
            3 => self.with("#[prec(UNARY)] ", vec![operand(), operator, operand(), Term::Literal(3), operand()]),
            _ => self.with("", vec![operand(), operator, operand()]),
        }
    }
}

impl Grammar {
    pub fn draw(seed: u64) -> Grammar {
        let mut rng = Rng::fixed(seed);
        let (rules, has_ebnf, has_prefer) = (1 + rng.below(3), rng.below(3) > 0, rng.below(4) == 0);
        let mut d = Drawing { rng, rules, next_id: 0, has_ebnf, has_prefer };
        let mut rules: Vec<Vec<_>> =
            (0..rules).map(|_| (0..1 + d.rng.below(3)).map(|_| d.alternative(0)).collect()).collect();
        let mut levels = String::new();
        if d.rng.one_in(4) {
            (0..2 + d.rng.below(3)).for_each(|_| rules[0].push(d.operator()));
            let mut members = vec!["\"(\"", "\")\"", "\"+\"", "\"*\"", "UNARY"];
            while !members.is_empty() {
                levels += ["left", "left", "right", "nonassoc"][d.rng.below(4)];
                for _ in 0..(1 + d.rng.below(2)).min(members.len()) {
                    levels += &format!(" {}", members.remove(d.rng.below(members.len())));
                }
                levels += "; ";
            }
        }
        Grammar { levels, spans: [None, Some(1), Some(3), Some(5)][d.rng.below(4)], rules }
    }

    /// What follows the header.
    pub fn text(&self) -> String {
        let mut text = format!("skip \" \"; token N = r\"[0-9]+\"; {}\n", self.levels);
        for (index, alternatives) in self.rules.iter().enumerate() {
            text += &format!("R{index}: String ::= {};\n", self.alternatives(alternatives));
        }
        text
    }

    fn asked(&self, Alternative { id, terms, .. }: &Alternative) -> Option<Asked> {
        let bound = terms.iter().position(|term| !matches!(term, Term::Literal(_))).filter(|_| id % 2 == 1);
        (id % self.spans? == 0).then_some(bound.map_or(Asked::Whole, Asked::Term))
    }

    fn alternatives(&self, alternatives: &[Alternative]) -> String {
        let print = |alternative @ Alternative { id, attribute, terms }: &Alternative| {
            let (mut symbols, mut values) = (String::new(), String::new());
            for (index, term) in terms.iter().enumerate() {
                if !matches!(term, Term::Literal(_)) {
                    symbols += &format!("x{index}:");
                    values += &format!("&x{index}, ");
                }
                symbols += &format!("{} ", self.term(term));
            }
            let span = match self.asked(alternative) {
                Some(Asked::Whole) => "Some(span!().range())".to_owned(),
                Some(Asked::Term(index)) => format!("Some(span!(x{index}).range())"),
                None => "None".to_owned(),
            };
            format!("{attribute}{symbols}=> {{ note(log, {id}, &[{values}], {span}) }}")
        };
        alternatives.iter().map(print).collect::<Vec<_>>().join("\n    | ")
    }

    fn term(&self, term: &Term) -> String {
        let all = |terms: &[Term]| terms.iter().map(|term| self.term(term)).collect::<Vec<_>>().join(" ");
        match term {
            Term::Literal(token) => format!("{:?}", TOKENS[*token]),
            Term::Number => "N".to_owned(),
            Term::Rule(rule) => format!("R{rule}"),
            Term::Optional(terms, true) => format!("(#[prefer] [{}])", all(terms)),
            Term::Optional(terms, false) => format!("[{}]", all(terms)),
            Term::List { item, at_least_one, separator } => {
                let separator = separator
                    .map(|(token, trailing)| format!(" {} {:?}", if trailing { "%%" } else { "%" }, TOKENS[token]));
                format!("({}){}{}", all(item), if *at_least_one { "+" } else { "*" }, separator.unwrap_or_default())
            }
            Term::Group(alternatives) => format!("({})", self.alternatives(alternatives)),
        }
    }

    /// `None` if the derivation grew too long.
    pub fn sentence(&self, rng: &mut Rng) -> Option<Sentence> {
        let mut sentence = Sentence { text: String::new(), actions: Vec::new(), fuel: 60 };
        self.derive_one_of(&self.rules[0], rng, &mut sentence).map(|()| sentence)
    }

    fn derive_one_of(&self, alternatives: &[Alternative], rng: &mut Rng, out: &mut Sentence) -> Option<()> {
        let (alternative, mut ends) = (&alternatives[rng.below(alternatives.len())], vec![out.text.len()]);
        out.fuel = out.fuel.checked_sub(1)?;
        for term in alternative.terms.chunks(1) {
            self.derive(term, rng, out)?;
            ends.push(out.text.len());
        }
        let ends = self.asked(alternative).map(|asked| match asked {
            Asked::Whole => (ends[0], out.text.len()),
            Asked::Term(index) => (ends[index], ends[index + 1]),
        });
        // Each token comes after a space.
        out.actions.push((alternative.id, ends.map(|(before, end)| (before + 1).min(end)..end)));
        Some(())
    }

    fn derive(&self, terms: &[Term], rng: &mut Rng, out: &mut Sentence) -> Option<()> {
        for term in terms {
            match term {
                Term::Literal(token) => out.text += &format!(" {}", TOKENS[*token]),
                Term::Number => out.text += &format!(" {}", rng.below(100)),
                Term::Rule(rule) => self.derive_one_of(&self.rules[*rule], rng, out)?,
                Term::Optional(..) if rng.below(2) == 0 => {}
                Term::Optional(terms, _) => self.derive(terms, rng, out)?,
                Term::List { item, at_least_one, separator } => {
                    let count = usize::from(*at_least_one) + rng.below(3);
                    for index in 1..=count {
                        self.derive(item, rng, out)?;
                        if let Some((token, _)) =
                            separator.filter(|&(_, trailing)| index < count || (trailing && rng.below(2) == 0))
                        {
                            out.text += &format!(" {}", TOKENS[token]);
                        }
                    }
                }
                Term::Group(alternatives) => self.derive_one_of(alternatives, rng, out)?,
            }
        }
        Some(())
    }
}

pub struct Sentence {
    pub text: String,
    /// Children first, left to right.
    pub actions: Vec<(usize, Option<std::ops::Range<usize>>)>,
    fuel: usize,
}
