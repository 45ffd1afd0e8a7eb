//! `newline`, `indent` and `brackets`.

use super::attributes::Attribute;
use super::cursor::Cursor;
use super::{Help, Parsed, Reader, rules};
use crate::notation::{Attributes, LayoutToken, LineEnds, Matcher, Name, TokenDecl, TokenRef};
use proc_macro2::TokenTree;

const CLAUSES: &str = "write `newline NL after NAME \")\" before \"++\" if needed;`, with any of the three clauses";

impl Reader {
    /// Reads `newline NL after … before … if needed`.
    pub(super) fn newline(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Parsed<()> {
        let attributes = self.item_attributes(attributes, &["allow", "display"])?;
        cursor.take(1);
        let name = self.name(cursor, "the token's name")?;
        let mut ends = LineEnds::default();
        let read = self.clauses(cursor, &mut ends);
        self.declare_layout(name, attributes, LayoutToken::Newline(ends));
        read
    }

    fn clauses(&mut self, cursor: &mut Cursor, ends: &mut LineEnds) -> Parsed<()> {
        let at_end = |cursor: Cursor| cursor.is_done() || rules::starts_item(cursor);
        let at_if_needed = |cursor: Cursor| cursor.at_word("if") && cursor.after(1).at_word("needed");
        let at_clause = |cursor: Cursor| cursor.at_word("after") || cursor.at_word("before") || at_if_needed(cursor);
        while !at_end(*cursor) {
            let tokens = match *cursor {
                next if next.at_word("after") => &mut ends.after,
                next if next.at_word("before") => &mut ends.before,
                next if at_if_needed(next) => {
                    ends.if_needed = true;
                    cursor.take(2);
                    continue;
                }
                next if next.at_word("indent") || next.at_word("brackets") => break,
                next => return Err(self.expected(next, "`after`, `before`, `if needed` or `;`").with_help(CLAUSES)),
            };
            cursor.take(1);
            tokens.push(self.token_ref(cursor)?);
            while !at_end(*cursor) && !at_clause(*cursor) && !cursor.at_word("if") {
                if cursor.at(",") {
                    return Err(self.expected(*cursor, "a token").with_help("separate them with spaces alone"));
                }
                tokens.push(self.token_ref(cursor)?);
            }
        }
        Ok(())
    }

    /// One `#[display]` before the line could mean either token, so each name takes its own.
    pub(super) fn indent(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Parsed<()> {
        let (displays, others): (Vec<_>, _) = attributes.into_iter().partition(|each| each.name == "display");
        let (shared, mut displays) = (self.item_attributes(others, &["allow"])?, displays.into_iter());
        cursor.take(1);
        for token in [LayoutToken::Indent, LayoutToken::Dedent] {
            let own = displays.next().into_iter().chain(self.attributes(cursor)?).collect();
            let display = self.item_attributes(own, &["display"])?.display;
            let name = self.name(cursor, "a token's name");
            let name = name.map_err(|error| error.with_help("name both tokens: `indent INDENT DEDENT;`"))?;
            self.declare_layout(name, Attributes { display, ..shared.clone() }, token);
        }
        Ok(())
    }

    fn declare_layout(&mut self, name: Name, attributes: Attributes, token: LayoutToken) {
        let (place, name, matcher) = (name.place, TokenRef::Name(name), Matcher::Layout(token));
        self.surface.tokens.push(TokenDecl::plain(attributes, name, matcher, place));
    }

    /// Reads `brackets "(" ")", "[" "]"`.
    pub(super) fn brackets(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Parsed<()> {
        const PAIRS: &str = "write pairs, with commas between them: `brackets \"(\" \")\", \"[\" \"]\";`";
        self.item_attributes(attributes, &[])?;
        cursor.take(1);
        loop {
            let mut token = || self.token_ref(cursor).map_err(|error| error.with_help(PAIRS));
            let pair = [token()?, token()?];
            self.surface.brackets.push(pair);
            if matches!(cursor.peek(), Some(TokenTree::Literal(_))) {
                return Err(self.expected(*cursor, "`,` or `;`").with_help(PAIRS));
            }
            if !cursor.eat(",") || cursor.is_done() {
                return Ok(());
            }
        }
    }
}
