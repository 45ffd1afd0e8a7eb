//! Shows syntax errors and their repairs with `ariadne`: `cargo run --example diagnostics [-- TEXT]`

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind, Source};
use sentential::{Edit, ParseError, Repair};
use std::io::{self, IsTerminal, Write};

sentential::grammar! {
    mod settings;

    skip r"\s+";
    #[display("a name")]
    token NAME = r"\p{Alphabetic}+";
    token NUMBER = r"[0-9]+";

    pub File: () ::= (NAME "=" Value ";")* ;

    #[display("a value")]
    Value: () ::= NUMBER | "[" Value* % "," "]" ;
}

const NAME: &str = "settings";
const SAMPLE: &str = "größe = [640 480];\nports = [80, 443;\ndepth = ;\n";

fn report(error: &ParseError, colored: bool) -> Report<'static, (&'static str, std::ops::Range<usize>)> {
    let place = (NAME, error.span().range());
    let mut report = Report::build(ReportKind::Error, place.clone())
        // Spans count bytes, and `ariadne` counts characters unless it is told.
        .with_config(Config::new().with_index_type(IndexType::Byte).with_color(colored))
        .with_message(error.message())
        .with_label(Label::new(place).with_message("the parse stops here").with_color(Color::Red));
    if let Some(Repair::Edits(edits)) = error.repair() {
        for edit in edits {
            let (range, advice) = match *edit {
                Edit::Insert { token, at } => (at..at, format!("insert {token}")),
                Edit::Delete(span) => (span.range(), "delete this".to_owned()),
                _ => continue,
            };
            report.add_label(Label::new((NAME, range)).with_message(advice).with_color(Color::Green));
        }
    }
    report.finish()
}

fn write_errors(text: &str, colored: bool, out: &mut impl Write) -> io::Result<()> {
    let (_, errors) = settings::file::tree(text);
    let mut source = (NAME, Source::from(text));
    errors.iter().try_for_each(|error| report(error, colored).write(&mut source, &mut *out))
}

fn main() -> io::Result<()> {
    let text = std::env::args().nth(1).unwrap_or_else(|| SAMPLE.to_owned());
    write_errors(&text, io::stdout().is_terminal(), &mut io::stdout())
}

#[test]
fn each_error_is_shown_at_its_place() {
    let mut out = Vec::new();
    write_errors(SAMPLE, false, &mut out).unwrap();
    let out = String::from_utf8(out).unwrap();
    for part in ["settings:1:14", "settings:2:17", "settings:3:9", "insert \"]\"", "expected a value, found `;`"] {
        assert!(out.contains(part), "{part} is not in\n{out}");
    }
}
