//! The files of other parser generators, which would otherwise be misread or draw many errors.

use sentential_core::diagnostic::Diagnostic;
use sentential_core::ids::Place;
use std::ops::Range;

struct Format {
    name: &'static str,
    /// Those that no grammar of ours is likely to have.
    extensions: &'static [&'static str],
    /// Whether a line, without the space around it, gives the format away. The second argument is the whole file.
    is_sign: fn(&str, &File) -> bool,
    help: &'static str,
}

struct File {
    /// Whether our reader refused it. Only then do the weaker signs count.
    is_refused: bool,
    has_sections: bool,
    has_arrows: bool,
    has_bars: bool,
    /// Strings in double quotes, or the names of ABNF's core rules.
    has_abnf_terminals: bool,
}

const FORMATS: [Format; 7] = [
    Format {
        name: "an ANTLR grammar",
        extensions: &["g4"],
        is_sign: |line, file| {
            let line = line.trim_start_matches("lexer ").trim_start_matches("parser ");
            file.is_refused
                && line.strip_prefix("grammar ").and_then(|rest| rest.strip_suffix(';')).is_some_and(is_name)
        },
        help: "its parser rules are close to `--ebnf`; copy just those, without labels and actions",
    },
    Format {
        name: "a lalrpop grammar",
        extensions: &["lalrpop"],
        is_sign: |line, file| file.is_refused && starts_with_any(line, "grammar; grammar( grammar<"),
        help: "\"From lalrpop\" in the manual's docs/migrating.md shows each form as a `grammar!`",
    },
    Format {
        name: "a pest grammar",
        extensions: &["pest"],
        is_sign: |line, _| {
            right_side(line).is_some_and(|body| {
                starts_with_any(body, "_{ @{ ${ !{") || (body.starts_with('{') && body.contains(" ~ "))
            })
        },
        help: "\"From pest or peg\" in the manual's docs/migrating.md shows what changes",
    },
    Format {
        name: "a Lemon grammar",
        extensions: &["lemon"],
        is_sign: |line, file| {
            let directives = "%name %include %token_type %token_prefix %extra_argument %syntax_error %start_symbol";
            // `. {` alone is also a point before a repetition, as in `<real> ::= <int> . { <digit> }`.
            let action = line.split_once("::=").and_then(|(_, body)| body.split_once(". {")).map(|(_, code)| code);
            let has_label = line.contains(") ::=") && line.ends_with('.');
            let is_weak_sign = action.is_some() || has_label || starts_with_any(line, directives);
            !file.has_sections && (action.is_some_and(|code| code.contains(");")) || (file.is_refused && is_weak_sign))
        },
        help: "`lemon -g` prints it without actions and labels, which `--from bnf` reads",
    },
    Format {
        name: "a Menhir or ocamlyacc grammar",
        extensions: &["mly"],
        is_sign: |line, file| {
            let is_typed_start = line.strip_prefix("%start").is_some_and(|rest| rest.trim_start().starts_with('<'));
            file.is_refused
                && file.has_sections
                && (is_typed_start || starts_with_any(line, "%inline %public %parameter"))
        },
        help: "`menhir --only-preprocess-for-ocamlyacc` expands its parameters; without OCaml's comments, `--from yacc` reads that",
    },
    Format {
        name: "a lex or flex scanner",
        extensions: &[],
        is_sign: |line, file| {
            let is_option = matches!(line.split_whitespace().next(), Some("%option" | "%x" | "%s"));
            let is_pattern = line.starts_with('[') && line.contains(']');
            file.is_refused && file.has_sections && (is_option || is_pattern)
        },
        help: "pass the yacc file that goes with it; in a `grammar!`, its patterns become `token` lines (docs/tokens.md)",
    },
    Format {
        name: "ABNF",
        extensions: &["abnf"],
        is_sign: |line, file| {
            let Some(body) = right_side(line).filter(|_| !file.has_arrows && !file.has_bars) else { return false };
            let is_repeated = |word: &str| {
                let rest = word.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix('*');
                rest.is_some_and(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(starts_item))
            };
            let is_code = |word: &str| {
                let digits = ["%x", "%d", "%b"].into_iter().find_map(|base| word.strip_prefix(base));
                digits.is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit() || c.is_ascii_uppercase()))
            };
            let mut words = body.split_whitespace().map(|word| word.trim_start_matches(['(', '[']));
            line.contains(" =/ ") || words.any(|word| is_code(word) || (file.has_abnf_terminals && is_repeated(word)))
        },
        help: "`--ebnf --or /` reads it once `1*x` is written `x+`, `*x` is `x*`, and `%x30-39` is `'0'-'9'`",
    },
];

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-')
}

fn starts_item(c: char) -> bool {
    c.is_alphabetic() || "([\"%".contains(c)
}

/// `starts` has spaces between them.
fn starts_with_any(text: &str, starts: &str) -> bool {
    starts.split(' ').any(|start| text.starts_with(start))
}

/// What follows `name =`.
fn right_side(line: &str) -> Option<&str> {
    line.split_once('=').filter(|(name, _)| is_name(name.trim_end())).map(|(_, body)| body.trim_start())
}

/// The one error for a file in another format, and the range that its place stands for.
pub fn error(text: &str, extension: Option<&str>, is_refused: bool) -> Option<(Diagnostic, Range<usize>)> {
    let file = File {
        is_refused,
        has_sections: text.lines().any(|line| line.trim() == "%%"),
        has_arrows: ["->", "→", "::="].iter().any(|arrow| text.contains(arrow)),
        has_bars: text.contains(" | "),
        has_abnf_terminals: ["\"", "ALPHA", "DIGIT", "HEXDIG", "CRLF", "WSP", "VCHAR"]
            .iter()
            .any(|it| text.contains(it)),
    };
    let sign = |format: &Format| {
        let mut lines = text.split_inclusive('\n').scan(0, |end, line| {
            *end += line.len();
            Some((*end - line.trim_start().len(), line.trim()))
        });
        lines.find(|(_, line)| (format.is_sign)(line, &file)).map(|(start, line)| start..start + line.len())
    };
    let by_name = FORMATS.iter().find(|format| extension.is_some_and(|it| format.extensions.contains(&it)));
    let (format, range) = match by_name {
        Some(format) => (format, sign(format).unwrap_or_default()),
        None => FORMATS.iter().find_map(|format| Some((format, sign(format)?)))?,
    };
    let error = Diagnostic::error(Place(0), format!("this looks like {}, which is not supported", format.name));
    let error = error.note("the notations are `grammar!`, yacc and textbook BNF; `--from` reads a file as one of them");
    Some((error.help(format.help), range))
}
