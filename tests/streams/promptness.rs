//! A value comes with the byte that settles it, and the work of finding that out stays linear.

use std::cell::Cell;

/// For each value, how many bytes had been pushed, one at a time, when it came.
macro_rules! arrivals {
    ($($entry:ident)::+, $input:expr) => {{
        let (mut stream, mut arrivals) = ($($entry)::+::stream(), Vec::new());
        for (byte, count) in $input.bytes().zip(1usize..) {
            stream.push([byte]);
            while let Some(result) = stream.next() {
                result.unwrap();
                arrivals.push(count);
            }
        }
        arrivals
    }};
}

thread_local! {
    /// How many bytes the grammars' own code has been shown.
    static WORK: Cell<usize> = const { Cell::new(0) };
}

fn work(bytes: usize) -> bool {
    WORK.set(WORK.get() + bytes);
    true
}

macro_rules! under {
    ($($algorithm:ident)*) => {$(
        mod $algorithm {
            use super::*;

            sentential::grammar! {
                #[algorithm($algorithm)]
                mod g;

                skip r"\s+";
                skip r"//.*";
                token WORD = r"[a-z]+" if |text| { work(text.len()) };
                token STRING = r#""[^"]*""#;
                pub List: () ::= "[" (WORD | STRING | List)* "]" ;
                pub Sum: () ::= WORD+ % "+" ;
            }

            #[test]
            fn a_value_waits_only_for_what_could_change_it() {
                assert_eq!(arrivals!(g::list, "[a] [[]]\n["), [3, 8]);
                assert_eq!(arrivals!(g::sum, "a + b  cde // f\n g"), [8, 18]);
            }

            #[test]
            fn a_long_sentence_is_prompt_and_read_only_a_few_times() {
                let input = format!("[{}\"{}\"{}]", "ab [c] ".repeat(2000), "x\n".repeat(5000), "// y\n".repeat(5000));
                assert_eq!(arrivals!(g::list, input), [input.len()]);
                assert!(WORK.get() < 20 * 14_000, "{}", WORK.get());
            }
        }
    )*};
}

under!(auto ll1 ll1_table lalr1 backtrack);

sentential::grammar! {
    #[algorithm(glr)]
    mod forks;

    token X = "x" if |_| { work(1) };
    pub Late: () ::= A X* "a" | B X* "b" ;
    A: () ::= "!" ;
    B: () ::= "!" ;
}

sentential::grammar! {
    #[algorithm(backtrack)]
    mod chart;

    token X = "x" if |_| { work(1) };
    pub Late: () ::= A X* "a" | B X* "b" ;
    A: () ::= "!" ;
    B: () ::= "!" ;
}

#[test]
fn readings_that_stay_open_are_not_followed_again_for_each_byte() {
    let input = format!("!{}b", "x".repeat(5000));
    assert_eq!([arrivals!(forks::late, input), arrivals!(chart::late, input)], [[input.len()]; 2]);
    assert!(WORK.get() < 30 * input.len(), "{}", WORK.get());
}

sentential::grammar! {
    mod outline;

    skip r"\s+";
    token WORD = r"[a-z]+";
    newline NL;
    indent INDENT DEDENT;
    pub Line: () ::= WORD+ NL ;
    pub Item: () ::= WORD NL [INDENT Item+ DEDENT] ;
}

#[test]
fn a_line_comes_with_its_break_and_a_block_with_the_next_line() {
    assert_eq!(arrivals!(outline::line, "a b  \n\nc\r\n"), [6, 9]);
    assert_eq!(arrivals!(outline::item, "a\n  b\n    c\n\n  d\nef\ng"), [18, 21]);
}

sentential::grammar! {
    mod owned;

    state is_loud: bool = false;
    token LOUD = "x" if |_| { work(1) && *is_loud };
    pub Run: () ::= (("!" @{ *is_loud = true }) LOUD | "-")* ";" ;
}

#[test]
fn a_state_that_borrows_nothing_is_kept_between_pushes() {
    let input = format!("{};", "-!x".repeat(5000));
    assert_eq!(arrivals!(owned::run, input), [input.len()]);
    assert!(WORK.get() < 10 * input.len(), "{}", WORK.get());
}

sentential::grammar! {
    mod borrowed;

    state last: &'input str = "";
    token NEW = r"[a-z]";
    token SAME = NEW if |text| { work(1) && text == *last };
    token QUOTED = "<" then |_, rest| { work(rest.len()); Some(rest.find('>')? + 1) };
    pub Run: () ::= ((letter:NEW @{ *last = text!(letter) }) SAME)* ";" ;
    pub Quoted: () ::= QUOTED ;
}

#[test]
fn what_cannot_go_on_where_it_stopped_is_prompt_while_short() {
    let input = format!("{};", "aabb".repeat(100));
    assert_eq!(arrivals!(borrowed::run, input), [input.len()]);
    let input = format!("<{}>", "x".repeat(1000));
    assert_eq!(arrivals!(borrowed::quoted, input), [input.len()]);
}

#[test]
fn what_cannot_go_on_where_it_stopped_is_put_off_while_long_unless_asked_for_again() {
    let mut stream = borrowed::quoted::stream();
    for byte in format!("<{}", "x".repeat(200_000)).bytes() {
        stream.push([byte]);
        assert_eq!(stream.next(), None);
    }
    assert!(WORK.get() < 100 * 200_000, "{}", WORK.get());
    stream.push(">");
    assert_eq!(stream.next().or_else(|| stream.next()), Some(Ok(())));
}
