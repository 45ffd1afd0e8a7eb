//! Compares the messages for common mistakes with a snapshot. `SNAPSHOTS=overwrite` writes it anew.

use sentential::ParseError;
use std::path::Path;

const MAX_NAMES: usize = 5;

/// Each mistake is a source, and the missing or wrong thing that its message must name.
pub fn check(snapshot: &Path, mistakes: &[(&str, &str)], parse: impl Fn(&str) -> ParseError) {
    let errors = Vec::from_iter(mistakes.iter().map(|(source, _)| parse(source)));
    let rendered = errors.iter().zip(mistakes).map(|(error, (source, _))| error.render("input", source) + "\n");
    let rendered = Vec::from_iter(rendered).join("\n");
    if std::env::var("SNAPSHOTS").is_ok_and(|mode| mode == "overwrite") {
        std::fs::write(snapshot, &rendered).unwrap();
    }
    assert_eq!(rendered, std::fs::read_to_string(snapshot).unwrap());

    for (error, (_, thing)) in errors.iter().zip(mistakes) {
        let message = error.message();
        assert!(message.contains(thing), "{message} does not name {thing}");
        let list = message.split(", found").next().unwrap();
        assert!(list.split(", ").flat_map(|part| part.split(" or ")).count() <= MAX_NAMES, "{message}");
    }
}
