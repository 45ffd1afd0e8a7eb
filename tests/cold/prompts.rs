//! `is_incomplete` and `opened_at` on random grammars, against a plain lexer and Earley's algorithm.

use crate::support::bnf::Bnf;
use crate::support::earley;
use crate::support::rng::Rng;
use crate::tables::Tables;
use sentential::ErrorKind;
use std::collections::BTreeMap;

/// Some tokens start with others, and a comment starts like a bracket.
const TEXTS: [(char, &str); 5] = [('a', "("), ('b', ")"), ('c', "x"), ('d', "xxy"), ('e', "y*")];
const ALPHABET: [char; 5] = ['(', ')', 'x', 'y', '*'];
const SKIPS: &str = r#"skip " "; skip r"\(\*[xy ]*\*\)";"#;

/// The tokens with their offsets. It ends with `?` at text that is none.
fn lex(bnf: &Bnf, input: &str) -> Vec<(char, usize)> {
    let (mut tokens, mut at, used) = (Vec::new(), 0, bnf.tokens());
    while at < input.len() {
        let rest = &input[at..];
        let comment =
            rest.strip_prefix("(*").and_then(|inside| inside.trim_start_matches(['x', 'y', ' ']).strip_prefix("*)"));
        if let Some(after) = comment.or(rest.strip_prefix(' ')) {
            at = input.len() - after.len();
            continue;
        }
        let fits = TEXTS.iter().filter(|(token, text)| used.contains(token) && rest.starts_with(text));
        let (token, text) = fits.max_by_key(|(_, text)| text.len()).copied().unwrap_or(('?', rest));
        tokens.push((token, at));
        at += text.len();
    }
    tokens
}

fn suffixes() -> Vec<String> {
    let longer =
        |texts: &Vec<String>| Some(texts.iter().flat_map(|text| ALPHABET.map(|c| format!("{text}{c}"))).collect());
    // No token lacks more than two characters, and a comment no more than three.
    std::iter::successors(Some(vec![String::new()]), longer).take(4).flatten().collect()
}

#[test]
fn both_are_the_references() {
    let (mut rng, suffixes) = (Rng::new(1), suffixes());
    let (mut grammars, mut within_a_token, mut final_errors, mut in_brackets) = (0, 0, 0, 0);
    while grammars < 300 {
        let bnf = Bnf::random_of_either_kind(&mut rng);
        let rules = TEXTS
            .iter()
            .fold(bnf.to_rust(), |rules, (token, text)| rules.replace(&format!("\"{token}\""), &format!("{text:?}")));
        let text = format!("mod g; {SKIPS} {rules}");
        let own = if rng.one_in(2) { Tables::predictive(&text) } else { None };
        let lr = || Tables::of_kind(&text, sentential_core::lr::Kind::MinimalLr1);
        let Some(tables) = own.or_else(lr).or_else(|| Tables::forking(&text)) else { continue };
        grammars += 1;

        let mut known = BTreeMap::new();
        // How many of the tokens some sentence starts with.
        let mut viable = |tokens: &[(char, usize)]| {
            let sentence = String::from_iter(tokens.iter().map(|(token, _)| token));
            *known
                .entry(sentence)
                .or_insert_with_key(|key| earley::recognise(&bnf, key).err().map_or(key.len(), |e| e.position))
        };
        for _ in 0..10 {
            let mut input = String::new();
            for token in bnf.input(&mut rng).chars().take(8) {
                input += TEXTS[token as usize - 'a' as usize].1;
                input += *rng.pick(&["", " ", " ", " ", "(*x*)"]);
            }
            input.truncate(input.len() - rng.below(input.len().min(5) + 1));
            let Err(error) = tables.run(&input, |interpreter| interpreter.check()) else { continue };
            if error.kind() == ErrorKind::Ambiguous {
                continue;
            }

            let goes_on =
                suffixes.iter().map(|suffix| lex(&bnf, &(input.clone() + suffix))).any(|it| viable(&it) == it.len());
            assert_eq!(error.is_incomplete(), goes_on, "{input:?} in\n{text}");
            within_a_token += usize::from(goes_on && error.kind() != ErrorKind::UnexpectedEnd);
            final_errors += usize::from(!goes_on);

            let (tokens, mut open) = (lex(&bnf, &input), Vec::new());
            for &(token, at) in tokens[..viable(&tokens)].iter().filter(|_| bnf.tokens().starts_with(&['a', 'b'])) {
                match token {
                    'a' => open.push(at..at + 1),
                    'b' => _ = open.pop(),
                    _ => {}
                }
            }
            in_brackets += usize::from(!open.is_empty());
            assert_eq!(error.opened_at().map(|span| span.range()), open.pop(), "{input:?} in\n{text}");
            let first = tables
                .run(&input, |interpreter| interpreter.tree())
                .1
                .into_iter()
                .find(|it| it.kind() != ErrorKind::Ambiguous);
            assert_eq!(
                first.map(|it| (it.is_incomplete(), it.opened_at())),
                Some((goes_on, error.opened_at())),
                "{input:?} in\n{text}"
            );
        }
    }
    assert!(
        within_a_token > 100 && final_errors > 100 && in_brackets > 100,
        "{within_a_token} {final_errors} {in_brackets}"
    );
}
