//! `parse` looks for the error of a long input from a checkpoint near it, and `recover` from the start.

use sentential::ParseError;

/// Cuts `source` short, and puts each of `strays` into it, at places all through its second half.
pub fn assert_found_alike(source: &str, strays: &[&str], errors: impl Fn(&str) -> [Option<ParseError>; 2]) {
    assert!(source.len() > 4096, "a short input has no checkpoints");
    let (mut wrong, places) = (0, (source.len() / 2..source.len()).step_by(source.len() / 60 + 1));
    for (before, after) in places.filter_map(|at| source.split_at_checked(at)) {
        for changed in strays.iter().map(|stray| [before, stray, after].concat()).chain([before.to_owned()]) {
            let [by_parse, by_recover] = errors(&changed);
            assert_eq!(by_parse, by_recover, "at {}", before.len());
            wrong += usize::from(by_parse.is_some());
        }
    }
    assert!(wrong > 30, "{wrong}");
}
