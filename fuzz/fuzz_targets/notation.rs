//! The text between the braces of `grammar!`, through every stage before code is written.

#![no_main]

use sentential_core::notation::rust;
use sentential_fuzz::grammars::{any_algorithm, check_outcome, check_surface};
use sentential_fuzz::words::mutate;

const WORDS: &str = concat!(
    r#"| | | * + ? % %% ε error "a" "b" "a"? ["b"] {"a"} ("a"|"b") ("a"|) () x: span:_ =>Name =>{x} pub :() "#,
    r#"#[prefer] #[prec("a")] #[bytes] #[ignore_case] #[max_depth(1)] #[require(ll1,lr0)] #[display("d")] "#,
    r#";left"a" ;right"b" ;nonassoc"a" ;contextual"a" ;verbatim"b" ;A::= A ;L<T>::=T L<A> r"a+" "#,
);

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Or the text of every run would be kept.
    proc_macro2::extra::invalidate_current_thread_spans();
    let read = rust::read_str(text);
    let locate = |place| _ = read.places.range(place);
    check_outcome(read.surface.is_some(), &read.diagnostics, &locate);
    if let Some(surface) = &read.surface {
        check_surface(surface, surface.header.algorithm, &locate);
        check_surface(surface, any_algorithm(text), &locate);
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    mutate(data, size, most, seed, WORDS)
});
