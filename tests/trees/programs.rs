//! Random programs, each with the nodes that it was made from.

use crate::rng::Rng;
use sentential::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Block,
    Stmt,
    Expr,
}

#[derive(Default)]
pub struct Program {
    pub text: String,
    /// Each before its children.
    pub nodes: Vec<(Kind, Span)>,
}

/// In these forms, `B`, `S` and `E` stand for nodes. The first of each has none that must go on.
fn forms(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Block => &["{ }", "{ S }", "{ S S }", "{ S S S }"],
        Kind::Stmt => {
            &["let a ;", "let a , b = E ;", "if E B", "if E B else B", "case end", "case E : B E : B end", "do x : B"]
        }
        Kind::Expr => &["7", "[ ]", "[ E , E , ]", "- E", "f ( )", "g ( x : E , y : E )", "fn B"],
    }
}

impl Program {
    pub fn random(seed: u64) -> Self {
        let mut program = Program::default();
        program.write(Kind::Block, 5, &mut Rng::new(seed));
        program
    }

    fn write(&mut self, kind: Kind, depth: usize, rng: &mut Rng) {
        let (index, mut start) = (self.nodes.len(), None);
        self.nodes.push((kind, Span::default()));
        for word in (if depth == 0 { forms(kind)[0] } else { *rng.pick(forms(kind)) }).split(' ') {
            match word {
                "B" => self.write(Kind::Block, depth - 1, rng),
                "S" => self.write(Kind::Stmt, depth - 1, rng),
                "E" => self.write(Kind::Expr, depth - 1, rng),
                token => {
                    self.text += *rng.pick(&[" ", "  ", "\n"]);
                    start.get_or_insert(self.text.len());
                    self.text += token;
                }
            }
        }
        self.nodes[index].1 = Span::new(start.expect("each form starts with a token"), self.text.len());
    }
}
