//! serde's attributes reach the type, variant or field that they stand before.

use serde::{Deserialize, Serialize};
use serde_json::json;

sentential::grammar! {
    #[cfg_attr(test, derive(Serialize, Deserialize), allow(clippy::all))]
    #[serde(rename_all = "UPPERCASE")]
    mod g;
    token WORD = r"[a-z]+";

    pub Entry ::= #[serde(rename = "k")] key:WORD "=" value:Value ;

    #[serde(tag = "type")]
    Value ::= #[serde(rename = "word")] text:WORD => Word
            #[serde(rename = "nested")]
            | "(" #[serde(rename = "inner")] entry:Entry ")" #[serde(skip)] span:_ => Nested
            | first:#[serde(rename = "1st")] "!" span:_ => Marked ;
}

#[test]
fn attributes_are_passed_on() {
    let json = |input| serde_json::to_value(g::entry::parse(input).unwrap()).unwrap();
    let inner = json!({"k": "b", "VALUE": {"type": "word", "text": "c"}});
    assert_eq!(json("a=(b=c)"), json!({"k": "a", "VALUE": {"type": "nested", "inner": inner}}));
    assert_eq!(json("a=!")["VALUE"], json!({"type": "MARKED", "1st": "!", "span": {"start": 2, "end": 3}}));
    let text = json("a=!").to_string();
    assert_eq!(serde_json::from_str::<g::Entry>(&text).unwrap(), g::entry::parse("a=!").unwrap());
}
