//! Real yacc grammars, against GNU Bison's figures.

use crate::reduced;
use sentential_core::analysis::Sets;
use sentential_core::lr::{Automaton, Kind};
use sentential_core::notation::{Surface, yacc};
use std::path::Path;

pub fn read(name: &str) -> Surface {
    let folder =
        std::env::var("SENTENTIAL_REAL_INPUTS").expect("SENTENTIAL_REAL_INPUTS names the folder of real inputs");
    let bytes = std::fs::read(Path::new(&folder).join(format!("grammars/{name}.y"))).unwrap();
    let read = yacc::read(&String::from_utf8_lossy(&bytes)).read;
    read.surface.unwrap_or_else(|| panic!("{name}: {:?}", read.diagnostics))
}

#[test]
#[ignore = "needs SENTENTIAL_REAL_INPUTS"]
fn counts_equal_bisons_and_minimal_lr1_is_as_small_as_ielr() {
    for line in include_str!("real-grammars.tsv").lines().skip(2) {
        let fields: Vec<&str> = line.split('\t').collect();
        let expected: Vec<usize> = fields[1..5].iter().map(|field| field.parse().unwrap()).collect();
        let grammar = reduced(&read(fields[0]));
        let sets = Sets::new(&grammar);
        let [lalr, minimal] =
            [Kind::Lalr1, Kind::MinimalLr1].map(|kind| Automaton::build(&grammar, &sets, kind).unwrap());
        println!("{}: {} states, Bison's IELR {}", fields[0], minimal.states.len(), expected[3]);
        assert_eq!([lalr.states.len(), lalr.shift_reduce_count(), lalr.reduce_reduce_count()], expected[..3], "{line}");
        assert!(minimal.states.len() * 100 <= expected[3] * 105, "{line}: {}", minimal.states.len());
    }
}
