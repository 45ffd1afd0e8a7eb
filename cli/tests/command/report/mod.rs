//! `report`: the page as a file here, and in a browser in `page`.

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod page;

use crate::{Folder, Output, run, textbook};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const HOSTILE: &str = "</script><b>";
/// The token is in a conflict, and so in every part of the page.
const HOSTILE_GRAMMARS: [(&str, &str); 3] = [
    ("g.bnf", "E -> E \"</script><b>\" E | n"),
    ("g.y", "%token n\n%%\nE: E \"</script><b>\" E | n ;"),
    ("g.rs", "grammar! { mod g; skip r\" |<b>\";\n/// </style><b>\nE ::= E \"</script><b>\" E | \"n\" ; }"),
];

struct Written {
    output: Output,
    path: PathBuf,
    html: String,
}

fn report(folder: &Folder, grammar: &Path, flags: &[&str]) -> Written {
    let path = folder.file("report.html", "");
    let output = run("report", grammar, &[&["-o", path.to_str().unwrap()], flags].concat());
    Written { output, html: std::fs::read_to_string(&path).unwrap(), path }
}

/// The page without its script and style.
#[track_caller]
fn markup(grammar: &Path, flags: &[&str], status: i32) -> String {
    let Written { output, html, .. } = report(&Folder::new(), grammar, flags);
    output.has(status, &[]);
    between(&html, "<body>", "<script")[0].to_owned()
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    text.split(start).skip(1).map(|rest| rest.split(end).next().unwrap()).collect()
}

/// A grammar with too many productions to show at once, whose last rule has a conflict.
fn large_grammar() -> String {
    let rules: String = (0..130).map(|n| format!("R{n} -> k{n} x | R{}\n", n + 1)).collect();
    format!("{rules}R130 -> R130 \"{HOSTILE}\" R130 | n\n")
}

#[test]
fn every_link_leads_somewhere_on_the_page() {
    let cases = [
        ("expr-ll1", "ll1_table"),
        ("expr-ambiguous", "operator_precedence"),
        ("expr-ambiguous", "lr0"),
        ("dangling-else", "ll1"),
        ("lr1-not-lalr1", "lalr1"),
        ("left-recursive-hidden", "slr1"),
        ("useless-rules", "auto"),
        ("palindromes", "backtrack"),
    ];
    for (name, algorithm) in cases {
        let page = markup(&textbook(name), &["-a", algorithm], 0);
        let ids = between(&page, " id=\"", "\"");
        assert_eq!(BTreeSet::from_iter(&ids).len(), ids.len(), "{name}: an ID is used twice");
        for section in ["grammar", "transitions", "sets", "tables", "automaton", "whole-graph"] {
            assert!(ids.contains(&section), "{name}: no {section}");
        }
        for link in between(&page, "href=\"", "\"") {
            assert!(link.starts_with("#state-") || ids.contains(&link.trim_start_matches('#')), "{name}: {link}");
        }
        assert!(!page.contains("NaN") && !page.contains(" src="), "{name}");
    }
}

#[test]
fn each_conflict_in_a_table_is_a_link() {
    let page = markup(&textbook("expr-ambiguous"), &["-a", "lalr1"], 0);
    let links = between(&page, "<td class=\"conflict\"><a href=\"#", "-conflict-");
    let table = run("table -a lalr1", &textbook("expr-ambiguous"), &[]).out;
    let cells = table.lines().filter(|line| line.contains('│')).map(|line| line.matches("/r").count()).sum::<usize>();
    assert_eq!((links.iter().filter(|&&kind| kind == "lr").count(), cells), (6, 6));
    assert!(links.contains(&"ll") && page.contains("ambiguous"));
    assert!(!markup(&textbook("expr-ll1"), &[], 0).contains("id=\"conflicts\""));
}

#[test]
fn a_number_means_one_production_and_a_name_one_rule() {
    let folder = Folder::new();
    let rules = r#"pub S: () ::= "pub"? "fn" A* | "fn" "b" #[prefer] A* "c"?; A: () ::= "a"+ % ",";"#;
    let page = markup(&folder.file("g.rs", format!("grammar! {{ mod g; {rules} }}")), &[], 0);
    let rows = BTreeSet::from_iter(
        between(&page, "<td class=\"number\">", "</td><td class=\"production\">").into_iter().zip(between(
            &page,
            "<td class=\"production\">",
            "</td>",
        )),
    );
    let (numbers, productions): (BTreeSet<_>, BTreeSet<_>) = rows.iter().copied().unzip();
    assert!(rows.len() > 20 && numbers.len() == rows.len() && productions.len() == rows.len(), "{rows:#?}");
    assert!(page.contains("A*#2"));
}

#[test]
fn each_class_has_its_reason_and_its_table() {
    let page = markup(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/command/typed/multiplied-out.rs")), &[], 0);
    let classes = between(between(&page, "<ul class=\"classes\">", "</ul>")[0], "<li", "</li>");
    assert_eq!(classes.len(), 7);
    for class in classes {
        let table = between(class, "href=\"#", "\"")[0];
        assert!(page.contains(&format!("id=\"{table}\"")), "{class}");
        let has_reason = class.contains("class=\"no\"") || class.contains("minimal");
        assert_eq!(class.contains("<small>"), has_reason, "{class}");
    }
}

#[test]
fn a_grammars_text_stays_text() {
    for (name, text) in HOSTILE_GRAMMARS {
        let folder = Folder::new();
        let Written { output, html, .. } = report(&folder, &folder.file(name, text), &["-i", "n </script><b> n"]);
        output.has(0, &[]);
        assert!(html.matches("&lt;/script&gt;&lt;b&gt;").count() > 10, "{name}");
        assert_eq!((html.matches("</script>").count(), html.matches("<b>").count()), (2, 0), "{name}");
    }
}

/// The labels of the tree's nodes, in the order of the steps that make them.
fn growth(grammar: &str, algorithm: &str, input: &str) -> String {
    let folder = Folder::new();
    let page = markup(&folder.file("g.bnf", grammar), &["-a", algorithm, "-i", input], 0);
    let nodes = between(between(&page, "id=\"tree\"", "</svg>")[0], "<g ", "</g>");
    let node = |node: &str| {
        (between(node, "data-step=\"", "\"")[0].parse::<usize>().unwrap(), between(node, "<text>", "<")[0].to_owned())
    };
    let nodes = BTreeSet::from_iter(nodes.into_iter().map(node));
    Vec::from_iter(nodes.into_iter().map(|(step, label)| format!("{label}{step}"))).join(" ")
}

#[test]
fn the_tree_grows_as_each_parser_makes_it() {
    assert_eq!(growth("S -> a B\nB -> b", "lalr1", "a b"), "a0 b1 B2 S3");
    assert_eq!(growth("S -> a B\nB -> ε", "ll1_table", "a"), "S0 a1 B2 ε2");
    assert_eq!(growth("%left +\nE -> E + E | n", "ll1", "n + n"), "E0 n1 E2 +3 E4 n5");
    assert_eq!(growth("E -> E + T | T\nT -> n", "operator_precedence", "n + n"), "n0 T1 +2 E2 n3 T4 E5");
    assert_eq!(growth("S -> c A d\nA -> a b | a", "backtrack", "c a d"), "S0 c1 A6 a7 d8");
}

#[test]
fn an_input_that_is_not_accepted_still_gives_the_page() {
    let rejected = markup(&textbook("expr-ll1"), &["-i", "id + )"], 1);
    assert!(rejected.contains("Rejected") && rejected.contains("<mark>)</mark>") && !rejected.contains("id=\"tree\""));
    assert!(markup(&textbook("expr-left-recursive"), &["-a", "ll1", "-i", "id"], 1).contains("cannot run"));
}

#[test]
fn the_page_is_the_same_each_time() {
    let page = || run("report -o - -a lr1 -i id+id", &textbook("expr-left-recursive"), &[]).has(0, &["</html>"]).out;
    assert!(page() == page());
}

#[test]
fn a_bad_output_is_refused() {
    let folder = Folder::new();
    let grammar = folder.file("g.bnf", "S -> a");
    run("report -o", &grammar, &[grammar.to_str().unwrap()]).has(2, &["would overwrite"]);
    assert_eq!(std::fs::read_to_string(&grammar).unwrap(), "S -> a");
    run("report -o", &grammar, &[grammar.join("page.html").to_str().unwrap()]).has(2, &["cannot write"]);

    let importer = folder.file("g.rs", "grammar! { mod g; import base; pub S ::= A; }");
    let base = folder.file("base.rs", r#"grammar! { #[export] mod base; A ::= "a"; }"#);
    let base = base.to_str().unwrap();
    run("report --with", &importer, &[base, "-o", base]).has(2, &["would overwrite"]);
}

#[test]
fn the_page_stays_small_when_the_grammar_or_the_input_is_large() {
    let folder = Folder::new();
    let page = markup(&folder.file("large.bnf", large_grammar()), &[], 0);
    assert_eq!((page.matches("class=\"railroad\"").count(), page.contains("whole-graph")), (1, false));

    let input = folder.file("input", "(".repeat(5_000) + &")".repeat(5_000));
    let page = markup(&folder.file("deep.bnf", "S -> ( S ) | ε"), &["--input-file", input.to_str().unwrap()], 0);
    assert!(page.contains("The first and the last 1000") && page.contains("upper 1000 levels") && page.len() < 2 << 20);

    let nested = (0..20).fold("\"a\"".to_owned(), |inner, n| format!("(\"k{n}\"+ %% {inner} \"e{n}\")"));
    let page = markup(&folder.file("nested.rs", format!("grammar! {{ mod g; S: () ::= {nested}; }}")), &[], 0);
    assert!(page.len() < 2 << 20);
}

#[test]
fn conflicts_past_the_explained_ones_are_on_the_page_too() {
    let rules: String = (0..12).map(|n| format!("S -> k{n} A{n} x | k{n} B{n} x\nA{n} -> a\nB{n} -> a\n")).collect();
    let folder = Folder::new();
    let file = folder.file("g.bnf", rules);
    run("check", &file, &[]).has(1, &["2 more conflicts are not shown"]);
    let page = markup(&file, &[], 0);
    assert!(page.contains("id=\"lr-conflict-11\"") && !page.contains("not shown"));
}

#[test]
fn a_level_is_called_as_it_was_declared() {
    let folder = Folder::new();
    assert!(markup(&folder.file("g.y", "%precedence 'a'\n%%\ns: 'a';"), &[], 0).contains("<th>precedence</th>"));
}
