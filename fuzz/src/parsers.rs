//! What must hold for any input to a generated parser.

use sentential::{ErrorKind, NodeKind, ParseError, Tree};
use std::fmt::Debug;

/// Takes what an entry point's `parse`, `recover` and `tree` made of `input`.
pub fn check<T: Debug>(
    input: &[u8],
    parsed: Result<T, ParseError>,
    (recovered, recovered_errors): (Option<T>, Vec<ParseError>),
    (tree, tree_errors): (Tree, Vec<ParseError>),
) {
    check_tree(input, &tree);
    let syntax_error = parsed.as_ref().err().filter(|error| error.kind() != ErrorKind::Action);
    let facts = |error: &ParseError| (error.kind(), error.span(), error.expected().to_vec());
    assert_eq!(tree_errors.first().map(facts), syntax_error.map(facts), "`tree` and `parse` disagree");
    match &parsed {
        // As text, so that NaN equals itself.
        Ok(value) => assert_eq!(format!("{recovered:?} {recovered_errors:?}"), format!("Some({value:?}) []")),
        Err(_) => assert!(!recovered_errors.is_empty(), "`recover` missed the error"),
    }
    for error in parsed.as_ref().err().into_iter().chain(&recovered_errors).chain(&tree_errors) {
        check_error(input, error);
    }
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
