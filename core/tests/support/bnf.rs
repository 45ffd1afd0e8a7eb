//! Small plain grammars. Tokens are the letters from `a` on, rules are `R0`, `R1`…, and `R0` is the start.

use super::rng::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sym {
    Token(char),
    Rule(usize),
}

#[derive(Clone, Debug)]
pub struct Production {
    pub lhs: usize,
    pub rhs: Vec<Sym>,
    /// The token whose level `#[prec]` gives it.
    pub prec: Option<char>,
    pub prefer: bool,
    pub weight: i32,
}

#[derive(Clone, Debug)]
pub struct Bnf {
    pub rules: usize,
    /// Ordered by rule, so that an index is the position in the written grammar.
    pub productions: Vec<Production>,
    /// `left`, `right` or `nonassoc`, and the tokens; loosest first.
    pub levels: Vec<(&'static str, Vec<char>)>,
}

/// A derivation tree. A node has the index of its production.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    Leaf(char),
    Node(usize, Vec<Tree>),
}

impl Production {
    pub fn new(lhs: usize, rhs: Vec<Sym>) -> Self {
        Production { lhs, rhs, prec: None, prefer: false, weight: 0 }
    }
}

impl Bnf {
    /// A grammar with no useless rule, no cycle and no duplicate alternative. It may well have conflicts.
    pub fn random(rng: &mut Rng) -> Bnf {
        loop {
            let (rules, tokens) = (1 + rng.below(4), 2 + rng.below(4));
            let leading_tokens = rng.one_in(2);
            let mut productions: Vec<Production> = Vec::new();
            for lhs in 0..rules {
                for _ in 0..1 + rng.below(3) {
                    let length = *rng.pick(&[0, 1, 1, 2, 2, 3, 3, 4]);
                    let symbol = |position| match rng.below(5) < if leading_tokens && position == 0 { 4 } else { 3 } {
                        true => Sym::Token((b'a' + rng.below(tokens) as u8) as char),
                        false => Sym::Rule(rng.below(rules)),
                    };
                    let rhs: Vec<Sym> = (0..length).map(symbol).collect();
                    if !productions.iter().any(|other| other.lhs == lhs && other.rhs == rhs) {
                        productions.push(Production::new(lhs, rhs));
                    }
                }
            }
            let bnf = Bnf { rules, productions, levels: Vec::new() };
            if bnf.is_proper() && !bnf.tokens().is_empty() {
                return bnf;
            }
        }
    }

    /// A grammar that uses like rules in several contexts, so that merging LR(1) states tends to matter.
    pub fn random_with_contexts(rng: &mut Rng) -> Bnf {
        loop {
            let rules = 3 + rng.below(3);
            let crossed = [('a', 1, 'c'), ('a', 2, 'd'), ('b', 1, 'd'), ('b', 2, 'c')].map(|(before, rule, after)| {
                Production::new(0, vec![Sym::Token(before), Sym::Rule(rule), Sym::Token(after)])
            });
            let mut productions = if rng.one_in(2) { crossed.to_vec() } else { Vec::new() };
            for lhs in 0..rules {
                for _ in 0..if lhs == 0 && productions.is_empty() { 3 + rng.below(3) } else { 1 + rng.below(2) } {
                    let inner = Sym::Rule(1 + rng.below(rules - 1));
                    let [before, after] = [&['a', 'b'][..], &['a', 'c', 'd']].map(|set| Sym::Token(*rng.pick(set)));
                    let rhs = match (lhs, rng.below(8)) {
                        (0, 0) | (1.., 6) => vec![before, inner],
                        (0, _) => vec![before, inner, after],
                        (_, 0..3) => vec![Sym::Token('e')],
                        (_, 3) => vec![Sym::Token('e'), after],
                        (_, 4) => vec![Sym::Token('e'), inner],
                        (_, 5) => vec![inner],
                        _ => vec![],
                    };
                    if !productions.iter().any(|other| other.lhs == lhs && other.rhs == rhs) {
                        productions.push(Production::new(lhs, rhs));
                    }
                }
            }
            let bnf = Bnf { rules, productions, levels: Vec::new() };
            if bnf.is_proper() {
                return bnf;
            }
        }
    }

    /// One in four has contexts.
    pub fn random_of_either_kind(rng: &mut Rng) -> Bnf {
        if rng.one_in(4) { Bnf::random_with_contexts(rng) } else { Bnf::random(rng) }
    }

    /// Two in three have weights.
    pub fn random_with_weights(rng: &mut Rng) -> Bnf {
        let mut bnf = Bnf::random_of_either_kind(rng);
        for production in bnf.productions.iter_mut().take(if rng.one_in(3) { 0 } else { usize::MAX }) {
            production.weight = *rng.pick(&[0, 0, 0, 1, 1, 2, -1, 5]);
        }
        bnf
    }

    /// Gives most tokens a level, and some productions a `#[prec]`.
    pub fn add_precedence(&mut self, rng: &mut Rng) {
        self.levels =
            (0..1 + rng.below(3)).map(|_| (*rng.pick(&["left", "left", "right", "nonassoc"]), vec![])).collect();
        let ranked: Vec<char> = self.tokens().into_iter().filter(|_| !rng.one_in(5)).collect();
        for &token in &ranked {
            let level = rng.below(self.levels.len());
            self.levels[level].1.push(token);
        }
        self.levels.retain(|(_, tokens)| !tokens.is_empty());
        for production in &mut self.productions {
            production.prec = (!ranked.is_empty() && rng.one_in(4)).then(|| *rng.pick(&ranked));
        }
    }

    pub fn add_prefer(&mut self, rng: &mut Rng) {
        for production in &mut self.productions {
            production.prefer = rng.one_in(4);
        }
    }

    /// The tokens that productions use, in order.
    pub fn tokens(&self) -> Vec<char> {
        let used = |&token: &char| self.productions.iter().any(|each| each.rhs.contains(&Sym::Token(token)));
        ('a'..='z').filter(used).collect()
    }

    pub fn productions_of(&self, rule: usize) -> impl Iterator<Item = (usize, &Production)> {
        self.productions.iter().enumerate().filter(move |(_, production)| production.lhs == rule)
    }

    /// The first `most` leftmost derivations of `input` in written order, as indices of productions, by trying them all.
    pub fn derivations(&self, input: &str, most: usize) -> Vec<Vec<usize>> {
        let (nullable, mut found) = (self.nullable(), Vec::new());
        let mut pending = vec![(Vec::new(), vec![Sym::Rule(0)], input)];
        while let Some((steps, form, input)) = pending.pop().filter(|_| found.len() < most) {
            let least = form.iter().filter(|symbol| !matches!(symbol, Sym::Rule(rule) if nullable[*rule])).count();
            match form.split_first() {
                _ if least > input.len() => {}
                None => found.extend(input.is_empty().then_some(steps)),
                Some((Sym::Token(token), rest)) => {
                    pending.extend(input.strip_prefix(*token).map(|input| (steps, rest.to_vec(), input)));
                }
                Some((Sym::Rule(rule), rest)) => {
                    for (index, production) in Vec::from_iter(self.productions_of(*rule)).into_iter().rev() {
                        pending.push(([&steps[..], &[index]].concat(), [&production.rhs, rest].concat(), input));
                    }
                }
            }
        }
        found
    }

    /// The body of a `grammar!`, after its header, with every rule of type `()`.
    pub fn to_rust(&self) -> String {
        let mut text = String::new();
        for (associativity, tokens) in &self.levels {
            let tokens: String = tokens.iter().map(|token| format!(" \"{token}\"")).collect();
            text += &format!("{associativity}{tokens};\n");
        }
        for rule in 0..self.rules {
            let alternative = |(_, production): (usize, &Production)| {
                let mut words = Vec::from_iter(production.prefer.then(|| "#[prefer]".to_owned()));
                words.extend((production.weight != 0).then(|| format!("#[weight({})]", production.weight)));
                words.extend(production.prec.map(|token| format!("#[prec(\"{token}\")]")));
                words.extend(production.rhs.iter().map(|symbol| match symbol {
                    Sym::Token(token) => format!("\"{token}\""),
                    Sym::Rule(rule) => format!("R{rule}"),
                }));
                words.join(" ")
            };
            let alternatives: Vec<String> = self.productions_of(rule).map(alternative).collect();
            text += &format!("R{rule}: () ::= {};\n", alternatives.join(" | "));
        }
        text
    }

    /// A random sentence. It gets no longer than it must once `budget` rules have been expanded.
    pub fn sentence(&self, rng: &mut Rng, mut budget: usize) -> String {
        let heights = self.heights();
        let (mut text, mut pending) = (String::new(), vec![Sym::Rule(0)]);
        while let Some(symbol) = pending.pop() {
            match symbol {
                Sym::Token(token) => text.push(token),
                Sym::Rule(rule) => {
                    let fits = |each: &&Production| budget > 0 || height(each, &heights) == heights[rule];
                    let choices: Vec<&Production> =
                        self.productions_of(rule).map(|(_, each)| each).filter(fits).collect();
                    pending.extend(rng.pick(&choices).rhs.iter().rev());
                    budget = budget.saturating_sub(1);
                }
            }
        }
        text
    }

    /// A sentence, or half the time a sentence with one token added, removed or replaced.
    pub fn input(&self, rng: &mut Rng) -> String {
        let budget = rng.below(10);
        let mut input = self.sentence(rng, budget);
        if rng.one_in(2) {
            let at = rng.below(input.len() + 1);
            let removed = at < input.len() && !rng.one_in(3);
            if removed {
                input.remove(at);
            }
            if !removed || rng.one_in(2) {
                input.insert(at, *rng.pick(&self.tokens()));
            }
        }
        input
    }

    /// Several inputs run together, with spaces, invalid text and perhaps a byte-order mark.
    pub fn rough_input(&self, rng: &mut Rng) -> String {
        let mut text = String::from(if rng.one_in(8) { "\u{feff}" } else { "" });
        for _ in 0..*rng.pick(&[1, 1, 2, 4]) {
            for token in self.input(rng).chars() {
                text.push(token);
                text += if rng.one_in(4) { *rng.pick(&[" ", " ", " ", "  ", "?", "é"]) } else { "" };
            }
        }
        text
    }

    pub fn nullable(&self) -> Vec<bool> {
        let mut nullable = vec![false; self.rules];
        for _ in 0..self.rules {
            for production in &self.productions {
                nullable[production.lhs] |=
                    production.rhs.iter().all(|symbol| matches!(symbol, Sym::Rule(rule) if nullable[*rule]));
            }
        }
        nullable
    }

    /// The height of each rule's lowest tree.
    fn heights(&self) -> Vec<Option<usize>> {
        let mut heights = vec![None; self.rules];
        for _ in 0..self.rules {
            for production in &self.productions {
                heights[production.lhs] = heights[production.lhs].into_iter().chain(height(production, &heights)).min();
            }
        }
        heights
    }

    /// Whether every rule is productive and reachable, and none derives itself.
    fn is_proper(&self) -> bool {
        let nullable = self.nullable();
        let mut uses = vec![vec![false; self.rules]; self.rules];
        let mut becomes = uses.clone();
        for production in &self.productions {
            for (position, &symbol) in production.rhs.iter().enumerate() {
                let Sym::Rule(rule) = symbol else { continue };
                let mut others = production.rhs.iter().enumerate().filter(|&(other, _)| other != position);
                uses[production.lhs][rule] = true;
                becomes[production.lhs][rule] |=
                    others.all(|(_, other)| matches!(other, Sym::Rule(rule) if nullable[*rule]));
            }
        }
        for relation in [&mut uses, &mut becomes] {
            for via in 0..self.rules {
                for (from, to) in (0..self.rules).flat_map(|from| (0..self.rules).map(move |to| (from, to))) {
                    relation[from][to] |= relation[from][via] && relation[via][to];
                }
            }
        }
        self.heights().iter().all(Option::is_some)
            && (0..self.rules).all(|rule| (rule == 0 || uses[0][rule]) && !becomes[rule][rule])
    }
}

fn height(production: &Production, heights: &[Option<usize>]) -> Option<usize> {
    production.rhs.iter().try_fold(1, |highest, symbol| match symbol {
        Sym::Token(_) => Some(highest),
        Sym::Rule(rule) => Some(highest.max(1 + heights[*rule]?)),
    })
}
