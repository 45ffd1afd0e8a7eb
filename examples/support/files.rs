//! Reads the text files that an example is given.

use std::io::Write;
use std::process::ExitCode;

/// Prints what `process` makes of each file named, or of the sample if none is. Fails if any of them does.
pub fn run(sample: (&str, &str), process: fn(&str, &str) -> Result<String, String>) -> ExitCode {
    let paths: Vec<std::path::PathBuf> = std::env::args_os().skip(1).map(Into::into).collect();
    let named = paths.iter().map(|path| {
        let name = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|error| format!("error: cannot read {name}: {error}"))?;
        process(&name, text(&bytes).map_err(|cause| format!("error: {name}{cause}; save it as UTF-8"))?)
    });
    let mut status = ExitCode::SUCCESS;
    for result in paths.is_empty().then(|| process(sample.0, sample.1)).into_iter().chain(named) {
        match result {
            // A reader that has gone away needs no more output, but the status still counts.
            Ok(output) => drop(writeln!(std::io::stdout(), "{output}")),
            Err(error) => {
                eprintln!("{error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

fn text(bytes: &[u8]) -> Result<&str, String> {
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 1..0x80, 0, ..] | [1..0x80, 0, _, 0, ..] = bytes {
        return Err(" is UTF-16".to_owned());
    }
    str::from_utf8(bytes).map_err(|error| {
        let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
        format!(":{line}: the byte 0x{:02X} is not UTF-8", bytes[error.valid_up_to()])
    })
}
