//! GCC, as the reference.

use std::io::Write;
use std::process::{Command, Output, Stdio};

fn run(flags: &[&str], source: &str) -> Output {
    let mut command = Command::new("gcc");
    command.args(flags).arg("-").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut gcc = command.spawn().expect("`gcc` is on the path");
    // It reads all its input before it writes.
    gcc.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    gcc.wait_with_output().unwrap()
}

pub fn accepts(source: &str) -> bool {
    run(&["-fsyntax-only", "-std=c17", "-pedantic-errors", "-Wfatal-errors", "-xcpp-output"], source).status.success()
}

pub fn preprocess(flags: &[&str], source: &str) -> String {
    let output = run(&[flags, &["-E", "-xc"]].concat(), source);
    assert!(output.status.success(), "gcc cannot preprocess {source}");
    String::from_utf8(output.stdout).unwrap()
}

pub fn count_definitions(source: &str) -> usize {
    let output = run(&["-fsyntax-only", "-aux-info", "/dev/stdout", "-xcpp-output"], source);
    assert!(output.status.success());
    // A line starts with `/* FILE:LINE:NF */` for a definition, or `OF` for one in the old style.
    let lines = str::from_utf8(&output.stdout).unwrap().lines();
    lines.filter(|line| line.contains(":NF */") || line.contains(":OF */")).count()
}
