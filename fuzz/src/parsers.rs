//! What must hold for any input to a generated parser.

use sentential::{ErrorKind, NodeKind, ParseError, Tree};
use std::fmt::Debug;

type Recovered<T> = (Option<T>, Vec<ParseError>);
type Repaired<'input> = (Tree<'input>, Vec<ParseError>);

/// Takes what an entry point's `parse`, `recover` and `tree` made of `input`.
pub fn check<T: Debug>(input: &[u8], parsed: Result<T, ParseError>, recovered: Recovered<T>, tree: Repaired) {
    check_recovery(input, &parsed, recovered);
    check_repair(input, parsed.err(), tree);
}

/// The same, but only one wrong input in sixteen gets a tree. In a large grammar, repair would take nearly all the time.
pub fn check_quickly<'input, T: Debug>(
    input: &[u8],
    parsed: Result<T, ParseError>,
    recovered: Recovered<T>,
    tree: impl FnOnce() -> Repaired<'input>,
) {
    check_recovery(input, &parsed, recovered);
    if parsed.is_ok() || input.len().is_multiple_of(16) {
        check_repair(input, parsed.err(), tree());
    }
}

fn check_recovery<T: Debug>(input: &[u8], parsed: &Result<T, ParseError>, (recovered, errors): Recovered<T>) {
    match parsed {
        // As text, so that NaN equals itself.
        Ok(value) => assert_eq!(format!("{recovered:?} {errors:?}"), format!("Some({value:?}) []")),
        Err(_) => assert!(!errors.is_empty(), "`recover` missed the error"),
    }
    parsed.as_ref().err().into_iter().chain(&errors).for_each(|error| check_error(input, error));
}

fn check_repair(input: &[u8], of_parse: Option<ParseError>, (tree, errors): Repaired) {
    check_tree(input, &tree);
    let facts = |error: &ParseError| (error.kind(), error.span(), error.expected().to_vec());
    // Of several ambiguities `parse` gives the smallest, and only if there is no syntax error.
    let first = errors.iter().find(|error| error.kind() != ErrorKind::Ambiguous).map(facts);
    match of_parse.as_ref().filter(|error| error.kind() != ErrorKind::Action) {
        Some(error) if error.kind() == ErrorKind::Ambiguous => {
            assert!(first.is_none() && errors.iter().any(|other| facts(other) == facts(error)));
        }
        Some(error) => assert_eq!(first, Some(facts(error)), "`tree` and `parse` disagree"),
        None => assert!(errors.is_empty(), "`tree` has an error that `parse` has not"),
    }
    errors.iter().for_each(|error| check_error(input, error));
}

/// The leaves spell the input.
fn check_tree(input: &[u8], tree: &Tree) {
    assert_eq!(tree.to_bytes(), input);
    let leaves = tree.root().descendants().filter(|node| node.kind() != NodeKind::Rule);
    assert_eq!(leaves.flat_map(|leaf| leaf.bytes()).copied().collect::<Vec<u8>>(), input);
}

fn check_error(input: &[u8], error: &ParseError) {
    let span = error.span();
    assert!(span.start <= span.end && span.end <= input.len(), "{span:?} is no part of the input");
    assert_eq!(error.line(), 1 + input[..span.start].iter().filter(|&&byte| byte == b'\n').count());
    let rendered = error.render("input", input);
    assert!(!rendered.contains(|c: char| c.is_control() && c != '\n'), "a raw control character in {rendered:?}");
}
