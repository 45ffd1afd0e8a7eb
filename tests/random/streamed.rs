//! A random grammar whose tokens are those that are hard to cut: long, overlapping, or decided by code or by lines.

use crate::support::bnf::{Bnf, Production, Sym};
use crate::support::rng::Rng;

/// Its name in a rule, its declaration, and some of its texts.
type Token = (&'static str, &'static str, &'static [&'static str]);

const PLAIN: &[Token] = &[
    ("\"→\"", "", &["→"]),
    ("\"=\"", "", &["="]),
    ("\"===\"", "", &["==="]),
    ("\"do\"", "", &["do"]),
    ("\"(\"", "", &["("]),
    ("\")\"", "", &[")"]),
    ("\"==\"", "contextual \"==\";", &["=="]),
    ("NAME", "token NAME = r\"([a-z]|é)+\";", &["d", "dog", "é", "aé"]),
    ("NUMBER", r#"token NUMBER = r"[0-9]+(\.[0-9]+)?";"#, &["1", "20", "3.14"]),
    ("QUOTED", "token QUOTED = r\"`[a-z ]*`\";", &["``", "`a b`"]),
    ("STRING", "token STRING = r\"'[a-z \\n]*'\";", &["''", "'a b'", "'a\nb'"]),
];
const WITH_CODE: &[Token] = &[
    (
        "COUNTED",
        "token COUNTED = r\"#[0-9]\" then |opening, rest| { counted(opening.as_ref(), rest.as_ref()) };",
        &["#0", "#1x", "#3é)"],
    ),
    ("DOTS", "token DOTS = \"%\" then |_, rest| { dots(rest.as_ref()) };", &["%", "%.", "%..."]),
    ("CALL", "token CALL = r\"@+\" if |_, rest| { !is_before_equals(rest.as_ref()) };", &["@", "@@"]),
];
const NEWLINES: &[&str] =
    &["newline NL;", "newline NL; contextual NL;", "newline NL after \":\" before \"!\" if needed;"];

/// Entry points that can have each sort of seam, with what comes before and after a record in the input.
const RECORDS: [(&str, [&str; 2]); 3] = [
    (r#"skip r"[ \r]+"; skip r"//[a-z ]*"; pub S: String ::= R0 "\n" ;"#, ["", "\n"]),
    (r#"skip r"[ \r\n]+"; newline NL; pub S: String ::= R0 NL ;"#, ["", "\n"]),
    (r#"skip r"[ \r\n]+"; pub S: String ::= "[" R0 "]" ;"#, ["[", "]"]),
];
/// The kinds from here on are those of [`RECORDS`].
pub const FIRST_WITH_SEAMS: usize = 42;

#[derive(Clone, Copy, PartialEq)]
pub enum State {
    None,
    Owned,
    Borrowed,
}

pub struct Streamed {
    pub bnf: Bnf,
    tokens: Vec<Token>,
    has_effect: Vec<bool>,
    pub is_bytes: bool,
    pub has_code: bool,
    pub state: State,
    /// An index into [`NEWLINES`].
    pub newline: Option<usize>,
    records: Option<(&'static str, [&'static str; 2])>,
}

impl Streamed {
    /// `kind` picks the features, so that a few grammars have all of them.
    pub fn draw(seed: u64, kind: usize) -> Streamed {
        let mut rng = Rng::fixed(seed);
        let (records, is_bytes) = ((kind >= FIRST_WITH_SEAMS).then(|| RECORDS[kind % 3]), kind % 4 == 3);
        let kind = if records.is_some() { 0 } else { kind };
        let (bnf, has_code) = (Bnf::random(&mut rng), kind % 3 == 1);
        let (mut pool, mut tokens) = (PLAIN.to_vec(), Vec::new());
        let state = [State::None, State::Owned, State::None, State::Borrowed, State::None][kind % 5];
        tokens.extend((state != State::None).then_some(("MARK", "", &["$", "$$"][..])));
        if has_code {
            tokens.push(*rng.pick(WITH_CODE));
            pool.extend(WITH_CODE.iter().filter(|token| !tokens.contains(token)));
        }
        while tokens.len() < 5 {
            tokens.push(pool.swap_remove(rng.below(pool.len())));
        }
        let has_effect = bnf.productions.iter().map(|_| state != State::None && rng.one_in(2)).collect();
        let newline = matches!(kind % 7, 2 | 3 | 5).then(|| rng.below(NEWLINES.len()));
        Streamed { bnf, tokens, has_effect, is_bytes, has_code, state, newline, records }
    }

    fn token(&self, letter: char) -> Token {
        self.tokens[letter as usize - 'a' as usize]
    }

    /// The whole grammar. Each value spells its tree and its spans, and each action counts itself.
    pub fn text(&self, module: &str, algorithm: &str) -> String {
        let bytes = if self.is_bytes { "#[bytes]" } else { "" };
        let mut text = format!(
            "#[algorithm({algorithm})] #[allow(unused, unusable_alternative)] {bytes} mod {module}(actions: &mut usize);\n"
        );
        text += self.records.map_or(r#"skip r"[ \r\n]+"; skip r"//[a-z ]*";"#, |(start, _)| start);
        if self.has_code {
            text += "skip \"{\" then |_, rest| { comment(rest.as_ref()) };\n";
        }
        let (state, effect) = match self.state {
            State::None => ("", ""),
            State::Owned => ("state sum: usize = 0;", "*sum += 1 + span!().len()"),
            State::Borrowed => ("state last: &'input [u8] = &[];", "*last = text!().as_ref()"),
        };
        let size = if self.state == State::Owned { "*sum" } else { "last.len()" };
        if self.state != State::None {
            text += &format!("{state} token MARK = r\"\\$\\$?\" if |text| {{ text.len() == 1 || {size} % 2 == 0 }};\n");
        }
        text.extend(self.bnf.tokens().into_iter().map(|letter| format!("{}\n", self.token(letter).1)));
        text += &match self.newline {
            None if self.records.is_some() => String::new(),
            None => "pub S: String ::= R0 ;\n".to_owned(),
            Some(index) => format!(
                "{} indent INDENT DEDENT; brackets \"[\" \"]\";
                 pub S: String ::= R0 NL | \"[\" R0 \"]\" | \":\" NL INDENT all:S+ DEDENT [\"!\" NL] => {{ all.concat() }} ;\n",
                NEWLINES[index]
            ),
        };
        let alternative = |(index, production): (usize, &Production)| {
            let (mut symbols, mut values) = (String::new(), String::new());
            for (at, symbol) in production.rhs.iter().enumerate() {
                match *symbol {
                    Sym::Token(letter) => symbols += &format!("{} ", self.token(letter).0),
                    Sym::Rule(rule) => {
                        symbols += &format!("v{at}:R{rule} ");
                        values += &format!("{{v{at}}}");
                    }
                }
            }
            let effect = if self.has_effect[index] { format!("@{{ {effect} }}") } else { String::new() };
            format!("{symbols}{effect} => {{ *actions += 1; format!(\"{index}@{{:?}}({values})\", span!().range()) }}")
        };
        for rule in 0..self.bnf.rules {
            let alternatives = Vec::from_iter(self.bnf.productions_of(rule).map(alternative));
            text += &format!("R{rule}: String ::= {};\n", alternatives.join(" | "));
        }
        text
    }

    /// Each text that a token or skip can have in an input.
    pub fn words(&self) -> Vec<&'static str> {
        let tokens = self.bnf.tokens().into_iter().flat_map(|letter| self.token(letter).2);
        let comments = ["{a}", "{{}\n}"].iter().filter(|_| self.has_code);
        let layout =
            [":", "!", "[", "]", "\n ", "\n   "].iter().filter(|_| self.newline.is_some() || self.records.is_some());
        tokens.chain(comments).chain(layout).chain(&[" ", "\n", "//a\n"]).copied().collect()
    }

    /// Adds what is mostly a sentence.
    pub fn write_sentence(&self, rng: &mut Rng, depth: usize, out: &mut String) {
        let form = self.newline.map(|_| rng.below(if depth < 2 { 5 } else { 4 }));
        out.extend(std::iter::repeat_n("  ", depth));
        if form == Some(4) {
            *out += ":\n";
            (0..1 + rng.below(2)).for_each(|_| self.write_sentence(rng, depth + 1, out));
            return out.extend(rng.one_in(3).then(|| "  ".repeat(depth) + "!\n"));
        }
        let [before, after] =
            self.records.map_or(if form == Some(0) { ["[", "]"] } else { ["", ""] }, |(_, ends)| ends);
        let breaks = if after == "\n" || form.is_some_and(|form| form > 0) { "  " } else { "\n" };
        *out += before;
        let budget = rng.below(8);
        for letter in self.bnf.sentence(rng, budget).chars() {
            *out += *rng.pick(self.token(letter).2);
            *out += *rng.pick(&["", " ", " ", " ", breaks, if self.has_code { "{a{}}" } else { " " }]);
        }
        *out += after;
        if self.records.is_some() {
            return *out += if after == "\n" { "" } else { *rng.pick(&["\n", "\n", " \r\n\n", ""]) };
        }
        *out += *rng.pick(&["\n", "\n", " //a b\n", "\n\n", if form.is_some() { "\n" } else { "" }]);
    }
}
