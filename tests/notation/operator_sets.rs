//! Recursive descent may tell a level's operators by testing a bit. Tables, which do not, must agree on every short input.

/// After the `;` come tokens that follow an expression without being operators.
macro_rules! agree {
    ($name:ident { $($tokens:tt)* } $($operator:literal)*; $($other:literal)*) => {
        mod $name {
            agree! { @grammar ll1 { $($tokens)* } $($operator)*; $($other)* }
            agree! { @grammar lalr1 { $($tokens)* } $($operator)*; $($other)* }

            #[test]
            fn descent_agrees_with_tables() {
                let accepted = super::texts(&["1", "~", $($operator,)* $($other),*]).into_iter().filter(|text| {
                    let found = ll1::s::parse(text);
                    assert_eq!(found, lalr1::s::parse(text), "{text:?}");
                    found.is_ok()
                });
                let (operators, others) = ([$($operator),*].len(), [$($other),*].len());
                assert_eq!(accepted.count(), (1 + operators) * (1 + others) + operators * operators);
            }
        }
    };
    (@grammar $algorithm:ident { $($tokens:tt)* } $($operator:literal)*; $($other:literal)*) => {
        sentential::grammar! {
            #[algorithm($algorithm)]
            mod $algorithm;
            skip " ";
            $($tokens)*
            pub S: String ::= E ($($other)|*)? ;
            left $($operator)*;
            E: String ::= $(a:E $operator b:E => { format!("({a}{}{b})", $operator) } |)* "1" => { "1".into() } ;
        }
    };
}

/// Every text of up to five words.
fn texts(words: &[&str]) -> Vec<String> {
    let longer = |texts: &Vec<String>| {
        Some(texts.iter().flat_map(|text| words.iter().map(move |word| format!("{text} {word}"))).collect())
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(6).flatten().collect()
}

// `k` is 64 past `+`, and `j` 63.
agree! { bytes {} "+" "-"; "," "*" "k" }
agree! { a_whole_word {} "+" "/" "j"; "i" "k" }
agree! { more_than_a_word {} "+" "k"; "j" "l" }
// `Order` numbers the tokens so that another lies between the operators.
agree! { shared_first_bytes { pub Order: () ::= "<" "<<" "<="; } "<" "<="; "<<" "<>" }
agree! { bytes_and_scanned_tokens {} "+" "<="; "<" "," }
agree! { contextual { contextual "or"; pub Order: () ::= "and" "not" "or"; } "and" "or"; "not" ";" }
