//! Grammars with the rest of the notation. Each name that the probes rename means only one thing in this file.

use std::collections::BTreeSet;

pub enum Lexeme {
    Digit(u8),
    Comma,
}

pub struct Word(pub usize);

fn to_end(_: &str, after: &str) -> Option<usize> {
    Some(after.len())
}

sentential::grammar! {
    #[algorithm(glr)]
    #[spans]
    #[visit]
    pub mod script<'env>(limit: usize, log: &'env mut Vec<String>);

    skip r"[ \n]+";
    skip REMARK = "#" then to_end;
    /// Ends a statement.
    newline EOL after IDENT CLOSE;
    indent DEEPER SHALLOWER;
    brackets OPEN CLOSE;
    state known: BTreeSet<&'input str> = BTreeSet::new();

    token OPEN: () = "(";
    token CLOSE: () = ")";
    token MINUS = "-";
    token IDENT = r"[a-z]+";
    token ALIAS = IDENT if |spelling| { known.contains(spelling) };
    token COLOUR: usize = r"%[0-9]+" => |digits| { digits.len().min(limit) };
    contextual COLOUR;

    left MINUS;
    right NEGATION;

    pub Script ::= lines:Line* ;
    Line ::= "alias" alias:IDENT EOL @{ known.insert(text!(alias)) } => Define
           | "do" EOL DEEPER Script SHALLOWER => Do
           | "say" said:Term EOL => Print
           | "echo" said:Term EOL => Print
           | Import
           | Term "!" EOL ;
    Import ::= "use" paths:Separated<IDENT> Count EOL ;
    Term ::= lhs:Term MINUS rhs:Term => Subtract
           | #[prec(NEGATION)] MINUS Term => Negate
           | Factor ;
    Factor: Term ::= ALIAS => Named | OPEN Term CLOSE | COLOUR => Shade ;

    Separated<Element>: Vec<Element> ::= Element+ % "," ;
    Count: usize ::= "*" factor:("once" => { 1u8 } | "twice" => { 2 }) word:Word <unit-list> => {
        limit += 1;
        log.push(text!(word).to_owned());
        usize::from(factor) * word.0.min(limit) + known.len()
    } ;
    Word: Word ::= "~" mark:IDENT @{ known.remove(text!(mark)) } => { Word(mark.len()) } ;
    <unit-list> ::= "px"* ;
    #[allow(unused)]
    Spare<Other>: usize ::= others:Other* => { others.len() } ;
}

sentential::grammar! {
    pub mod sums;
    extern token Lexeme { DIGIT: u8 = Lexeme::Digit(digit) => digit, COMMA = Lexeme::Comma }
    pub Total: u8 ::= mut addends:DIGIT+ % COMMA => { addends.push(1); addends.iter().sum() } ;
}

pub fn count(source: &str) -> usize {
    let parsed = script::script::parse(source, 9, &mut Vec::new()).unwrap();
    match &parsed.lines[0] {
        script::Line::Print { said: script::Term::Subtract { lhs: _, .. }, .. } => 1,
        script::Line::Print { said: script::Term::Shade(shade, _), .. } => *shade,
        script::Line::Import(import, _) => import.paths.len() + import.span.start,
        script::Line::Alt6(..) => 0,
        _ => size_of::<script::UnitList>(),
    }
}
