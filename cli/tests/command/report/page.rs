//! The page in a browser.

use super::browser::Browser;
use super::{HOSTILE, HOSTILE_GRAMMARS, large_grammar, report};
use crate::{Folder, run, textbook};
use serde_json::json;
use std::path::{Path, PathBuf};

fn open(folder: &Folder, grammar: &Path, flags: &[&str]) -> Browser {
    let written = report(folder, grammar, flags);
    written.output.has(0, &[]);
    Browser::open(&written.path)
}

#[test]
#[ignore = "needs Chromium"]
fn steps_through_the_trace() {
    let folder = Folder::new();
    let mut browser = open(&folder, &textbook("expr-left-recursive"), &["-a", "slr1", "-i", "id * id"]);
    let printed = run("parse -a slr1 --trace -i id*id", &textbook("expr-left-recursive"), &[]).out;
    let rows: Vec<&str> = printed.lines().skip(2).take_while(|line| !line.is_empty()).collect();
    assert_eq!((rows.len(), browser.texts("#step-count").concat()), (9, "step 9 of 9".to_owned()));
    browser.click("#step-first");
    for (index, row) in rows.iter().enumerate() {
        let shown = browser.texts("#steps .current td").join(" ");
        assert_eq!(shown, Vec::from_iter(row.split_whitespace()).join(" "));
        assert_eq!(browser.texts("#tree g:not(.future)").len(), (index + 1).min(8));
        browser.click("#step-next");
    }
    assert_eq!(browser.texts("#step-count, #step-input .current"), ["step 9 of 9", "$"]);
    browser.click("#step-first");
    browser.call("Input.dispatchKeyEvent", json!({ "type": "keyDown", "key": "ArrowRight" }));
    assert_eq!(browser.texts("#step-count, #step-input .current, #tree g.current"), ["step 2 of 9", "*", "F"]);
    browser.click("#steps .current a");
    assert_eq!(browser.texts("#neighbours .centre td"), ["F → id •", ""]);
    browser.had_no_problems();
}

#[test]
#[ignore = "needs Chromium"]
fn a_conflict_leads_to_its_explanation_and_on_to_its_state() {
    let folder = Folder::new();
    let mut browser = open(&folder, &textbook("dangling-else"), &["-a", "lalr1"]);
    for table in ["ll", "lr"] {
        let explanation = format!("#{table}-conflict-0:target");
        browser.click(&format!("td.conflict a[href^='#{table}']"));
        assert!(browser.is_in_view(&explanation));
        let text = browser.texts(&explanation).concat();
        assert!(text.contains("S' -> e S | ε") && text.contains("help"), "{text}");
    }
    browser.click(":target .cells a");
    assert!(browser.is_in_view("#neighbours .centre.conflict"));
    let entry = browser.texts("#state-row td.conflict").concat();
    assert!(entry.contains("shift") && entry.contains("reduce"), "{entry}");
    browser.had_no_problems();
}

#[test]
#[ignore = "needs Chromium"]
fn a_class_leads_to_its_table_and_on_to_its_own_states() {
    let folder = Folder::new();
    let mut browser = open(&folder, &textbook("lalr1-not-slr1"), &["-a", "lalr1"]);
    browser.click(".classes a[href='#slr1-table']");
    browser.click("td.conflict a[href^='#slr1']");
    assert!(browser.is_in_view("#slr1-conflict-0"));
    browser.click(":target .cells a");
    assert!(browser.is_in_view("#neighbours .centre.conflict"));
    assert_eq!(browser.texts("#state-class :checked"), ["SLR(1)"]);
    browser.click("#whole-graph .state");
    assert_eq!(browser.texts("#state-class :checked"), ["LALR(1)"]);
    browser.had_no_problems();
}

#[test]
#[ignore = "needs Chromium"]
fn a_hostile_token_is_text_in_every_section() {
    for (name, text) in HOSTILE_GRAMMARS {
        let folder = Folder::new();
        let mut browser = open(&folder, &folder.file(name, text), &["-i", "n </script><b> n"]);
        browser.click("#next-conflict");
        let drawings = ["#tree text", ".railroad text", "#transitions text", "#whole-graph text"];
        let others = ["#steps", "#sets kbd", "#tables th", "#conflicts article", "#neighbours a", "#state-row kbd"];
        for selector in drawings.into_iter().chain(others) {
            assert!(browser.texts(selector).iter().any(|text| text.contains(HOSTILE)), "{name}: {selector}");
        }
        assert_eq!((browser.texts("b").len(), browser.texts("script").len()), (0, 2), "{name}");
        browser.had_no_problems();
    }
}

#[test]
#[ignore = "needs Chromium"]
fn follows_the_systems_theme_until_told_otherwise() {
    let folder = Folder::new();
    let mut browser = open(&folder, &textbook("expr-ll1"), &[]);
    let is_dark = "getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0] < 128";
    for scheme in ["light", "dark"] {
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        browser.call("Emulation.setEmulatedMedia", features);
        assert_eq!(browser.evaluate(is_dark), scheme == "dark");
    }
    browser.click("#theme");
    assert_eq!(browser.evaluate(is_dark), false);
    browser.had_no_problems();
}

#[test]
#[ignore = "needs Chromium"]
fn a_large_grammar_is_shown_a_part_at_a_time() {
    let folder = Folder::new();
    let mut browser = open(&folder, &folder.file("large.bnf", large_grammar()), &[]);
    browser.click(".railroad a");
    assert_eq!(browser.texts("#grammar figcaption, #transitions figcaption, #sets tbody th"), ["R1"; 3]);
    browser.click("#sets button.more");
    assert_eq!(browser.texts("#sets tbody th + td + td kbd").len(), 130);

    assert_eq!(browser.texts("#neighbours .neighbour").len(), 12);
    browser.click("#neighbours .side > button");
    assert_eq!(browser.texts("#neighbours .neighbour").len(), 131 + 131);
    assert_eq!(browser.texts("#neighbours .edge").len(), 131 + 131);
    browser.click("#state-search");
    browser.call("Input.insertText", json!({ "text": "k77 • x" }));
    browser.click("#states-found a");
    browser.click("#neighbours .centre + .side a");
    assert_eq!(browser.texts("#neighbours .centre td"), ["R77 → k77 x •", "$"]);

    browser.click("#tables td.conflict a[href^='#lr']");
    assert!(browser.is_in_view("#lr-conflict-0"));

    browser.evaluate("location.hash = '#rule-130'");
    browser.until("document.querySelector('#rule-130')");
    assert!(browser.texts(".railroad text").iter().any(|text| text.contains(HOSTILE)) && browser.texts("b").is_empty());
    browser.had_no_problems();
}

#[test]
#[ignore = "needs Chromium and SENTENTIAL_REAL_INPUTS"]
fn postgresql_has_a_small_page_that_works() {
    let inputs = PathBuf::from(std::env::var_os("SENTENTIAL_REAL_INPUTS").expect("set SENTENTIAL_REAL_INPUTS"));
    let folder = Folder::new();
    let written = report(&folder, &inputs.join("grammars/pg-sql.y"), &["-i", "SELECT ICONST + IDENT FROM IDENT"]);
    written.output.has(0, &[]);
    assert!(written.html.len() < 3 << 20, "{} bytes", written.html.len());
    let mut browser = Browser::open(&written.path);
    assert!(browser.texts("body *:empty").len() < 10_000);
    browser.click("#step-first");
    browser.click("#step-next");
    browser.click("#steps .current a");
    assert!(browser.texts("#neighbours .centre td")[0].contains("SELECT •"));
    browser.had_no_problems();
}
