//! Neither the entry points nor the optional parts multiply the parser.

use sentential_core::algorithm::Algorithm;
use sentential_core::compile::{self, Hot};

/// The states that become tables, and the decisions that become code.
fn size(rules: &str) -> (usize, usize) {
    let surface = sentential_core::notation::rust::read_str(&format!("mod g; {rules}")).surface.unwrap();
    let parser = compile::parser(&sentential_core::check::check(&surface, Algorithm::Auto).unwrap());
    let Hot::Descent(descent) = parser.hot else { panic!("{}", parser.summary) };
    (parser.cold.unwrap().states.len(), descent.plan.nodes.len())
}

#[test]
fn is_in_proportion() {
    let chain = |public: &str| -> String {
        (0..20).map(|n| format!("{public} R{n} ::= \"k{n}\" R{} | \"end\";", (n + 1) % 20)).collect()
    };
    let (twenty, one) = (size(&chain("pub")), size(&chain("")));
    assert!(twenty.0 <= one.0 + 2 * 19 && twenty.1 == one.1, "{twenty:?} against {one:?}");
    let optionals: String = (0..10).map(|n| format!("\"o{n}\"? ")).collect();
    let (states, decisions) = size(&format!("S ::= {optionals} \"end\";"));
    assert!(states <= 3 * 10 && decisions <= 4 * 10, "{states} states, {decisions} decisions");
}
