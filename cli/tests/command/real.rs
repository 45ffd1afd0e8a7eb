//! Grammars of real programs, in `$SENTENTIAL_REAL_INPUTS/grammars`. Some of these tests need `bison`.

use crate::{Folder, finish, run, textbook};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

/// States, shift/reduce conflicts and reduce/reduce conflicts.
type Counts = [u64; 3];

fn grammars() -> Vec<PathBuf> {
    let inputs =
        std::env::var_os("SENTENTIAL_REAL_INPUTS").expect("SENTENTIAL_REAL_INPUTS names the folder of real inputs");
    let mut files = files(&Path::new(&inputs).join("grammars"), "y");
    files.sort();
    assert_eq!(files.len(), 37);
    files
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|each| each == extension)).collect()
}

fn name(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

fn our_counts(file: &Path) -> Counts {
    let json: Value =
        serde_json::from_str(&run("analyze --format json --algorithm lalr1", file, &[]).has(0, &[]).out).unwrap();
    ["states", "shift_reduce", "reduce_reduce"].map(|key| json["algorithms"]["lalr1"][key].as_u64().unwrap())
}

fn bison_counts(file: &Path) -> Counts {
    let flags = ["--report=state", "-o"];
    finish(Command::new("bison").env("LC_ALL", "C").args(flags).arg(file.with_extension("c")).arg(file)).has(0, &[]);
    let report = std::fs::read_to_string(file.with_extension("output")).unwrap();
    let (summaries, states): (Vec<&str>, Vec<&str>) =
        report.lines().filter(|line| line.starts_with("State ")).partition(|line| line.contains("conflicts"));
    let total = |kind: &str| {
        summaries
            .iter()
            .filter_map(|line| line.split_once(kind)?.0.split_whitespace().last()?.parse::<u64>().ok())
            .sum()
    };
    // Bison has a state after the end of input.
    [states.len() as u64 - 1, total("shift/reduce"), total("reduce/reduce")]
}

#[test]
#[ignore = "needs SENTENTIAL_REAL_INPUTS and bison"]
fn bison_reads_converted_grammars_with_the_same_counts() {
    let folder = Folder::new();
    let to_yacc = |file: &Path| folder.file("converted.y", run("convert --to yacc", file, &[]).has(0, &[]).out);
    for file in files(textbook("any").parent().unwrap(), "bnf").into_iter().filter(|file| name(file) != "no-base-case")
    {
        assert_eq!(bison_counts(&to_yacc(&file)), our_counts(&file), "{}", name(&file));
    }
    // The way through textbook notation renames and respells everything.
    for file in grammars() {
        let bnf = folder.file("converted.bnf", run("convert --to bnf", &file, &[]).has(0, &[]).out);
        assert_eq!(bison_counts(&to_yacc(&bnf)), our_counts(&file), "{}", name(&file));
    }
}

#[test]
#[ignore = "needs SENTENTIAL_REAL_INPUTS"]
fn converted_to_rust_they_pass_check_without_a_warning() {
    let folder = Folder::new();
    for file in grammars() {
        let converted = run("convert --to rust", &file, &[]);
        if name(&file) == "binutils-gold" {
            converted.has(1, &["`memory_defs` derives itself"]);
            continue;
        }
        let checked = run("check", &folder.file("converted.rs", converted.has(0, &[]).out), &[]);
        if name(&file) == "ex-glr-cxx-types" {
            let notes = checked.has(0, &["ok (GLR", "1 cell with several readings"]).err;
            assert!(notes.starts_with("note: the parser looks ahead") && !notes.contains("warning"), "{notes}");
            continue;
        }
        assert_eq!(checked.has(0, &["no conflicts"]).err, "", "{}", name(&file));
    }
}

#[test]
#[ignore = "needs SENTENTIAL_REAL_INPUTS"]
fn converted_bc_jq_and_php_compile_and_parse_generated_sentences() {
    let (folder, root) = (Folder::new(), Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap());
    let (mut modules, mut checks) = (String::new(), String::new());
    for (module, entry) in [("bc", "program"), ("jq", "top_level"), ("php", "start")] {
        let file = grammars().into_iter().find(|file| name(file) == module).unwrap();
        let converted = run("convert --to rust", &file, &[]).has(0, &[]).out;
        let sentences = run("generate", &folder.file("converted.rs", &converted), &[]).has(0, &[]).out;
        assert!(sentences.lines().count() > 20);
        modules += &converted;
        checks += &format!(
            "for line in {sentences:?}.lines() {{ assert_eq!({module}::{entry}::parse(line), Ok(()), \"{{line}}\"); }}\n"
        );
        checks += &format!("assert!({module}::{entry}::parse(\")\").is_err());\n");
    }
    folder.file("main.rs", format!("#![deny(warnings)]\n{modules}\nfn main() {{ {checks} }}"));
    folder.file("Cargo.lock", std::fs::read(root.join("Cargo.lock")).unwrap());
    let package = "[package]\nname = \"converted\"\nedition = \"2024\"\n[[bin]]\nname = \"converted\"\npath = \"main.rs\"\n[workspace]";
    let manifest =
        folder.file("Cargo.toml", format!("{package}\n[dependencies]\nsentential = {{ path = {root:?} }}\n"));
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("converted");
    finish(
        Command::new(env!("CARGO"))
            .args(["run", "--offline", "--manifest-path"])
            .arg(manifest)
            .arg("--target-dir")
            .arg(target),
    )
    .has(0, &[]);
}
