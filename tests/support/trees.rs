//! What must hold of every tree.

use sentential::{Edit, NodeKind, ParseError, Repair, Span, Tree};

/// The leaves spell the input, children tile their parent, and the tree shows the edits that the errors tell of.
pub fn assert_sound(tree: &Tree, errors: &[ParseError], input: &[u8]) {
    let context = || format!("\"{}\"\n{tree:?}{errors:#?}", input.escape_ascii());
    let (mut spelled, mut missing, mut left_out) = (Vec::new(), Vec::new(), Vec::new());
    for node in tree.root().descendants() {
        match node.kind() {
            NodeKind::Rule => {
                let mut end = node.span().start;
                for child in node.children() {
                    assert_eq!((child.span().start, child.parent()), (end, Some(node)), "{}", context());
                    end = child.span().end;
                }
                assert_eq!(end, node.span().end, "{}", context());
            }
            NodeKind::Missing => missing.push(node.name()),
            kind => {
                spelled.extend_from_slice(node.bytes());
                left_out.extend((kind == NodeKind::Error).then(|| node.span()));
            }
        }
    }
    assert!(spelled == input && tree.to_bytes() == input, "{}", context());
    assert!(errors.is_sorted_by_key(|error| error.span().start), "{}", context());

    let (mut inserted, mut dropped): (Vec<&str>, Vec<Span>) = Default::default();
    for repair in errors.iter().filter_map(ParseError::repair) {
        match repair {
            Repair::Edits(edits) => {
                for edit in edits {
                    match *edit {
                        Edit::Insert { token, .. } => inserted.push(token),
                        Edit::Delete(span) => dropped.push(span),
                        _ => unreachable!(),
                    }
                }
            }
            Repair::Panic(span) => dropped.push(*span),
            _ => unreachable!(),
        }
    }
    assert_eq!(missing, inserted, "{}", context());
    let mut dropped = dropped.into_iter().peekable();
    for span in left_out {
        while dropped.next_if(|told| told.end < span.end).is_some() {}
        // The edit of a token that indentation gives points at its line, which comes after its empty node.
        let covers = |told: &Span| told.start <= span.start || span.is_empty() && told.is_empty();
        assert!(dropped.peek().is_some_and(covers), "{}", context());
    }
}
