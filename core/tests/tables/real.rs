//! Real yacc grammars, against GNU Bison's figures.

use crate::reduced;
use sentential_core::algorithm::Algorithm;
use sentential_core::analysis::Sets;
use sentential_core::check::tables;
use sentential_core::explain::search::{Case, Cause};
use sentential_core::explain::{Listing, conflicts};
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

/// For each grammar: its pairs of conflicting actions under LALR(1), and how many are proved ambiguous.
/// Those include every one that `bison -Wcounterexamples` proves.
#[test]
#[ignore = "needs SENTENTIAL_REAL_INPUTS"]
fn ambiguities_are_proved() {
    for (name, pairs, ambiguous) in [
        ("bc", 3, 3),
        ("binutils-bfin", 4, 4),
        ("binutils-def", 27, 2),
        ("binutils-gold", 7, 7),
        ("binutils-rc", 68, 68),
        ("binutils-rx", 5, 5),
        ("cproto", 33, 33),
        ("ex-glr-cxx-types", 1, 1),
        ("gawk", 36, 32),
        ("gettext-plural", 7, 7),
    ] {
        let surface = read(name);
        let checked = tables(&surface, Algorithm::Lalr1).unwrap();
        let cases: Vec<Case> =
            conflicts(&surface, &checked, Listing::OneByOne).into_iter().filter_map(|report| report.case).collect();
        cases.iter().for_each(|case| crate::explanations::assert_well_formed(&checked.grammar, case));
        let proved = cases.iter().filter(|case| case.cause == Cause::Ambiguous).count();
        assert_eq!((cases.len(), proved), (pairs, ambiguous), "{name}");
    }
}
