//! The text between the braces of `grammar!`, through every stage before code is written.

#![no_main]

use sentential_core::notation::rust;
use sentential_fuzz::grammars::{check_outcome, check_surface};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let read = rust::read_str(text);
    let locate = |place| _ = read.places.range(place);
    check_outcome(read.surface.is_some(), &read.diagnostics, &locate);
    if let Some(surface) = &read.surface {
        check_surface(surface, surface.header.algorithm, &locate);
    }
});
