//! The C example. The ignored tests need GCC, and some the corpus in `$SENTENTIAL_REAL_INPUTS/c`.

mod corpus;
mod gcc;
mod mutants;
mod recovery;
mod scopes;
mod syntax;

#[path = "../../examples/c/grammar.rs"]
mod grammar;

#[allow(dead_code)]
#[path = "../../core/tests/support/rng.rs"]
mod rng;

#[path = "../support/late_errors.rs"]
mod late_errors;
#[path = "../support/trees.rs"]
mod trees;

use grammar::c;

/// The value of valid input, on which all four functions must agree.
fn parse_every_way<'a>(name: &str, source: &'a str) -> Vec<c::External<'a>> {
    let unit = c::unit::parse(source).unwrap_or_else(|error| panic!("{}", error.render(name, source)));
    let (recovered, errors) = c::unit::recover(source);
    assert_eq!(errors, [], "{name}");
    assert!(recovered.as_ref() == Some(&unit), "`recover` differs on {name}");
    assert!(c::unit::parse_prefix(source).is_ok_and(|(prefix, _)| prefix == unit), "`parse_prefix` differs on {name}");
    let (tree, errors) = c::unit::tree(source);
    assert_eq!(errors, [], "{name}");
    trees::assert_sound(&tree, &errors, source.as_bytes());
    unit
}
