//! Streams on random grammars, cut at random places, against `parse_prefix` again and again on the whole input.

use crate::streamed::{State, Streamed};
use crate::support::rng::Rng;
use sentential::{ErrorKind, NodeKind, ParseError, Span, StreamBuffer, Tree};

fn counted(opening: &[u8], rest: &[u8]) -> Option<usize> {
    Some(usize::from(opening[1] - b'0')).filter(|&length| length <= rest.len())
}

fn dots(rest: &[u8]) -> Option<usize> {
    Some(rest.iter().take_while(|&&byte| byte == b'.').count())
}

fn is_before_equals(rest: &[u8]) -> bool {
    rest.starts_with(b"==")
}

fn comment(rest: &[u8]) -> Option<usize> {
    let mut depth = 1;
    let closes = |&byte: &u8| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    };
    Some(rest.iter().position(closes)? + 1)
}

type Parsed<T> = Result<T, ParseError>;
type Prefix = (String, usize);

trait Stream: std::ops::DerefMut<Target = StreamBuffer> {
    fn next(&self, actions: &mut usize) -> Option<Parsed<String>>;
}

struct Case {
    seed: u64,
    kind: usize,
    algorithm: &'static str,
    parse_prefix: fn(&[u8], &mut usize) -> Parsed<Prefix>,
    parse: fn(&[u8]) -> Parsed<String>,
    tree: fn(&[u8]) -> Tree<'_>,
    stream: fn() -> Box<dyn Stream>,
}

macro_rules! case {
    ($module:ident, $seed:literal, $kind:literal, $algorithm:literal, $input:expr) => {
        Case {
            seed: $seed,
            kind: $kind,
            algorithm: $algorithm,
            parse_prefix: |input, actions| $module::s::parse_prefix($input(input), actions),
            parse: |input| $module::s::parse($input(input), &mut 0),
            tree: |input| $module::s::tree($input(input), &mut 0).0,
            stream: || Box::new($module::s::stream()),
        }
    };
}

fn as_text(input: &[u8]) -> &str {
    str::from_utf8(input).unwrap()
}

include!(concat!(env!("OUT_DIR"), "/streams.rs"));

#[derive(Debug, PartialEq)]
enum Item {
    /// With its offset, and how many actions ran for it.
    Value(String, usize, usize),
    /// With its span, `opened_at`, line and column, and all else that it says.
    Error(Span, Option<Span>, (usize, usize), String),
}

fn facts(error: &ParseError) -> String {
    format!("{:?} {} {:?} {}", error.kind(), error.message(), error.expected(), error.is_incomplete())
}

/// After each error it goes on past the next line break.
fn reference(case: &Case, input: &[u8]) -> Vec<Item> {
    let (mut items, mut start) = (Vec::new(), 0);
    loop {
        let (rest, mut actions) = (&input[start..], 0);
        let error = match (case.parse_prefix)(rest, &mut actions) {
            Ok((value, length @ 1..)) => {
                items.push(Item::Value(value, start, actions));
                start += length;
                continue;
            }
            Ok(_) => (case.parse)(rest).err(),
            Err(error) => Some(error),
        };
        let has_text =
            || (case.tree)(rest).root().descendants().any(|it| it.kind() == NodeKind::Token && !it.span().is_empty());
        let Some(error) = error.filter(|error| error.kind() != ErrorKind::UnexpectedEnd || has_text()) else {
            return items;
        };
        let moved = |span: Span| Span::new(start + span.start, start + span.end);
        let span = moved(error.span());
        let before = input[..span.start].strip_prefix("\u{feff}".as_bytes()).unwrap_or(&input[..span.start]);
        let lines = Vec::from_iter(before.split(|&byte| byte == b'\n'));
        let chunks = lines[lines.len() - 1].utf8_chunks();
        let column = 1 + chunks.map(|chunk| chunk.valid().chars().count() + chunk.invalid().len()).sum::<usize>();
        items.push(Item::Error(span, error.opened_at().map(moved), (lines.len(), column), facts(&error)));
        let Some(length) = input[span.start..].iter().position(|&byte| byte == b'\n') else { return items };
        start = span.start + length + 1;
    }
}

fn drain(stream: &dyn Stream, actions: &mut usize, items: &mut Vec<Item>) {
    while let Some(result) = stream.next(actions) {
        items.push(match result {
            Ok(value) => Item::Value(value, stream.offset(), std::mem::take(actions)),
            Err(error) => {
                // Which actions run before an error is unspecified.
                *actions = 0;
                stream.skip_past("\n");
                Item::Error(error.span(), error.opened_at(), (error.line(), error.column()), facts(&error))
            }
        });
    }
}

fn streamed(case: &Case, mut input: &[u8], limit: usize, mut size: impl FnMut() -> usize) -> Vec<Item> {
    let (mut stream, mut items, mut actions) = ((case.stream)(), Vec::new(), 0);
    stream.set_limit(limit);
    while !input.is_empty() {
        stream.push(input.split_off(..size().min(input.len())).unwrap());
        drain(&*stream, &mut actions, &mut items);
    }
    stream.close();
    drain(&*stream, &mut actions, &mut items);
    assert_eq!(actions, 0, "an action ran for no result");
    items
}

fn input(grammar: &Streamed, rng: &mut Rng, sentences: usize, mutations: usize) -> Vec<u8> {
    let (mut text, words) = (String::new(), grammar.words());
    (0..sentences).for_each(|_| grammar.write_sentence(rng, 0, &mut text));
    let mut characters = Vec::from_iter(text.chars());
    for _ in 0..mutations {
        let at = rng.below(characters.len() + 1);
        let word = if rng.one_in(3) {
            *rng.pick(&["", "?", "€", ".", "'", "/", "\r", "\u{feff}"])
        } else {
            *rng.pick(&words)
        };
        characters.splice(at..(at + rng.below(3)).min(characters.len()), word.chars());
    }
    String::from_iter(characters).into_bytes()
}

fn context(case: &Case, grammar: &Streamed, input: &[u8]) -> String {
    format!("on {:?}:\n{}", String::from_utf8_lossy(input), grammar.text("g", case.algorithm))
}

#[test]
fn any_cuts_give_the_values_actions_and_errors_of_parse_prefix() {
    let (mut values, mut errors) = (0, 0);
    for case in CASES {
        let (grammar, mut rng) = (Streamed::draw(case.seed, case.kind), Rng::new(case.seed));
        for round in 0..30 {
            let input = input(&grammar, &mut rng, [1, 4, 20][round % 3], [0, 0, 1, 3, 10][round % 5]);
            // Only in a long sentence does a reading go on from where the last one was.
            let width = |byte| if byte == b' ' && round % 6 == 1 { 40 } else { 1 };
            let input = Vec::from_iter(input.into_iter().flat_map(|byte| std::iter::repeat_n(byte, width(byte))));
            let expected = reference(case, &input);
            for longest in [1, 6, 200] {
                let found = streamed(case, &input, usize::MAX, || 1 + rng.below(longest));
                assert_eq!(found, expected, "in chunks of up to {longest} {}", context(case, &grammar, &input));
            }
            let count = expected.iter().filter(|item| matches!(item, Item::Value(..))).count();
            (values, errors) = (values + count, errors + expected.len() - count);
        }
    }
    assert!(values > 2000 && errors > 1000, "{values} values, {errors} errors");
}

#[test]
fn a_limit_and_bytes_that_are_not_text_give_the_same_wherever_the_cuts_are() {
    for case in CASES {
        let (grammar, mut rng) = (Streamed::draw(case.seed, case.kind), Rng::new(case.seed));
        for _ in 0..10 {
            let (mut input, limit) = (input(&grammar, &mut rng, 15, 2), *rng.pick(&[3, 10, 30, 1000]));
            for _ in 0..3 {
                input.insert(rng.below(input.len() + 1), *rng.pick(&[0x80, 0xC3, 0xE2, 0xF0, 0xFF]));
            }
            let (whole, cut) =
                (streamed(case, &input, limit, || usize::MAX), streamed(case, &input, limit, || 1 + rng.below(4)));
            assert_eq!(cut, whole, "with a limit of {limit} {}", context(case, &grammar, &input));
        }
    }
}

#[test]
fn a_value_comes_with_the_byte_after_which_nothing_could_change_it() {
    let mut prompt = 0;
    for case in CASES {
        let (grammar, mut rng) = (Streamed::draw(case.seed, case.kind), Rng::new(case.seed));
        // Code and clauses may keep a value back for one more token.
        let is_exact = !grammar.has_code && grammar.state == State::None && grammar.newline != Some(2);
        let words = grammar.words();
        let ends = words.iter().flat_map(|word| (0..word.len()).map(|start| &word.as_bytes()[start..]));
        let ends = Vec::from_iter(ends.chain([&b""[..]]));
        for _ in 0..10 {
            let (input, mut stream) = (input(&grammar, &mut rng, 3, 0), (case.stream)());
            let Some((length, result)) = (1..=input.len()).find_map(|length| {
                stream.push([input[length - 1]]);
                Some((length, stream.next(&mut 0)?))
            }) else {
                continue;
            };
            let (Ok(value), before) = (result, &input[..length - 1]) else { continue };
            let mut at_once = (case.stream)();
            at_once.push(before);
            assert_eq!(at_once.next(&mut 0), None, "{}", context(case, &grammar, before));
            if is_exact && str::from_utf8(before).is_ok() {
                let longer = ends.iter().flat_map(|end| {
                    words.iter().chain([&""]).flat_map(move |word| {
                        ["", " ", "\n"].map(|gap| [before, end, gap.as_bytes(), word.as_bytes()].concat())
                    })
                });
                let mut longer = longer.filter(|text| grammar.is_bytes || str::from_utf8(text).is_ok());
                let could_change = longer
                    .any(|text| !(case.parse_prefix)(&text, &mut 0).is_ok_and(|it| it.0 == value && it.1 < length));
                let end = |text| (case.parse_prefix)(text, &mut 0).ok().map(|(_, end)| end);
                assert!(
                    could_change || end(before) != end(&input),
                    "late {}",
                    context(case, &grammar, &input[..length])
                );
                prompt += 1;
            }
        }
    }
    assert!(prompt > 30, "{prompt}");
}
