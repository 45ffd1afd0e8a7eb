//! The attributes that are for a derived type, a variant or a field, where there is none.

use super::Lowering;
use crate::diagnostic::Diagnostic;
use crate::notation::{Attributes, Code};

/// The name of an attribute that is passed on. A doc comment is allowed anywhere.
fn name(attribute: &Code) -> Option<&str> {
    attribute.text.split(['(', ' ', '=']).next().filter(|&name| name != "doc")
}

impl Lowering<'_> {
    /// Notes that these have found their variant or field.
    pub(super) fn use_attributes(&mut self, attributes: &Attributes) {
        self.used_attributes.extend(attributes.passed.iter().map(|code| code.place).chain(attributes.boxed));
    }

    /// Reports each attribute that found no type, variant or field.
    pub(super) fn check_attributes(&mut self) {
        let rules = self.surface.rules.iter().enumerate().filter(|_| self.has_values);
        for (_, rule) in rules.filter(|(index, _)| self.grammar.rules.iter().any(|rule| rule.written_in == *index)) {
            let mut check = |attributes: &Attributes, what: &str, help: &str| {
                let passed = attributes.passed.iter().filter_map(|code| Some((name(code)?, code.place)));
                let own = [("boxed", attributes.boxed), ("spans", attributes.spans)];
                let all = passed.chain(own.into_iter().filter_map(|(name, place)| Some((name, place?))));
                for (name, place) in all.filter(|(_, place)| !self.used_attributes.contains(place)) {
                    let error = Diagnostic::error(place, format!("`#[{name}]` is not allowed here"));
                    self.errors.push(error.note(format!("it is for {what}")).help(help));
                }
            };
            if let Some(ty) = &rule.ty {
                let what = format!("a derived type, but `{}` has the written type `{}`", rule.name.written(), ty.text);
                check(&rule.attributes, &what, &format!("consider moving it to the definition of `{}`", ty.text));
            }
            for alternative in rule.all_alternatives() {
                let what = "a variant of a derived type, but this alternative does not define one";
                check(&alternative.attributes, what, "remove it, or name a variant with `=> Name`");
                for term in &alternative.terms {
                    let what = "a field of a derived type, but this symbol does not become one";
                    let help = match (alternative.block(), &term.binding) {
                        (Some(_), _) => "remove it: the action builds the value",
                        (None, None) => "move it before a binding, as in `name:Symbol`",
                        (None, Some(_)) => {
                            "move it before a binding of an alternative that defines a struct or a variant"
                        }
                    };
                    check(&term.attributes, what, help);
                }
            }
        }
    }
}
