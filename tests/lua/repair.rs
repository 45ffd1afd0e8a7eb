//! How well `tree` repairs mistakes.

use crate::corpus::{Corpus, Draw};
use crate::grammar::lua;
use crate::rng::Rng;
use crate::trees::assert_sound;
use sentential::{ErrorKind, Repair};

fn messages(code: &str) -> Vec<String> {
    let (tree, errors) = lua::block::tree(code.as_bytes());
    assert_sound(&tree, &errors, code.as_bytes());
    errors.iter().map(ToString::to_string).collect()
}

#[test]
fn each_mistake_is_reported_with_its_repair() {
    assert_eq!(
        messages("x = = 1\nprint(x)\nlocal = 2\nprint(x)\nif x then y = 1;"),
        [
            "1:5: expected an expression, found `=`; skipped `=`",
            "3:7: expected `function` or a name, found `=`; missing a name",
            "5:17: expected a statement, `else`, `elseif`, `end` or `return`, found end of input; missing `end`",
        ]
    );
}

#[test]
fn a_mistake_that_shows_late_is_repaired_where_it_is() {
    let [message] = &messages("x = 1\nready(x,\n  y) then\n  go()\n  stop()\nend")[..] else { panic!() };
    assert!(message.starts_with("3:6: ") && message.ends_with("; missing `if` before `ready` on line 2"), "{message}");
}

#[test]
fn a_file_that_is_cut_short_is_completed() {
    let [message] = &messages("while a do for k in f(function() repeat t = { (g[1")[..] else { panic!() };
    assert!(message.ends_with("; missing `]` `)` `}` `until` `nil` `end` `)` `do` `end` `end`"), "{message}");
}

#[test]
#[ignore = "needs the corpus"]
fn nearly_every_wrong_token_is_repaired_and_reported_once() {
    const FILES: usize = 5000;
    let corpus = Corpus::read();
    for draw in [Draw::FromFile, Draw::ByKind] {
        let mut rng = Rng::new(3);
        let changed = std::iter::repeat_with(|| corpus.with_token_changed(&mut rng, draw));
        let broken = changed.filter(|code| lua::block::parse(code).is_err_and(|e| e.kind() != ErrorKind::Action));
        let (mut repaired, mut reported_once) = (0, 0);
        for code in broken.take(FILES) {
            let (tree, errors) = lua::block::tree(&code);
            assert_sound(&tree, &errors, &code);
            assert_eq!(errors[0].span(), lua::block::parse(&code).unwrap_err().span());
            repaired += usize::from(errors.iter().all(|error| matches!(error.repair(), Some(Repair::Edits(_)))));
            reported_once += usize::from(errors.len() == 1);
        }
        println!("{draw:?}: of {FILES} files, {repaired} need no panic mode, and {reported_once} give one error");
        assert!(repaired * 1000 >= FILES * 984 && reported_once * 100 >= FILES * 90);
    }
}
