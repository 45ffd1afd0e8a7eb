//! What the command accepts. The doc comments are its `--help`.

use clap::builder::{NonEmptyStringValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgGroup, Args, Parser, Subcommand, ValueEnum};
use sentential_core::algorithm::Algorithm;
use std::ffi::OsStr;
use std::path::PathBuf;

/// Check, analyse, trace, transform and convert grammars.
#[derive(Parser)]
#[command(name = "sentential", version)]
#[command(
    after_help = "Exit status: 0 fine; 1 the grammar or the input has errors; 2 the call or the file could not be read."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Give the macro's errors and warnings, without compiling
    Check(Check),
    /// Show useless rules, nullable, FIRST, FOLLOW, PREDICT, and the classes that the grammar is in
    #[command(alias = "analyse")]
    Analyze(Analyze),
    /// Show the LL, LR or operator-precedence table
    Table(Table),
    /// Accept or reject an input, with its trace, tree or derivation
    Parse(Parse),
    /// Rewrite the grammar, keeping its language and its notation
    Transform(Transform),
    /// Print the same grammar in another notation
    Convert(Convert),
    /// Print sentences that together use every production
    Generate(Generate),
    /// Write one self-contained web page with the grammar, its sets, tables and automaton, drawn
    Report(Report),
    /// Write a .rs file with the code of each `grammar!` in its place, so that it needs only sentential-runtime
    Expand(Expand),
}

#[derive(Args)]
pub struct GrammarFile {
    /// A .rs file with `grammar!` in it, a yacc file (.y, .yy), or textbook notation; `-` is standard input
    pub file: PathBuf,
    /// Which grammar of a .rs file, by the name of its module
    #[arg(long, value_name = "NAME", help_heading = "Reading the grammar")]
    pub grammar: Option<String>,
    /// Another .rs file in which to look for imported grammars; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "Reading the grammar")]
    pub with: Vec<PathBuf>,
    /// The notation, if the file's name does not imply it
    #[arg(long, value_name = "NOTATION", help_heading = "Reading the grammar")]
    pub from: Option<NotationName>,
    /// Textbook notation: ( ), [ ], { }, *, + and ? are EBNF, not terminals
    #[arg(long, help_heading = "Reading the grammar")]
    pub ebnf: bool,
    /// Textbook notation: one letter is one symbol, as in S->aSb|ε
    #[arg(long, help_heading = "Reading the grammar")]
    pub compact: bool,
    /// Textbook notation: words that are one terminal each, such as id,int
    #[arg(
        long,
        value_name = "WORDS",
        value_delimiter = ',',
        allow_hyphen_values = true,
        help_heading = "Reading the grammar"
    )]
    pub terminals: Vec<String>,
    /// Textbook notation: what separates alternatives besides |, such as /
    #[arg(long, value_name = "SIGN", allow_hyphen_values = true, value_parser = NonEmptyStringValueParser::new(), help_heading = "Reading the grammar")]
    pub or: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum NotationName {
    Rust,
    #[value(alias = "bison")]
    Yacc,
    #[value(alias = "textbook")]
    Bnf,
}

/// Takes `LALR(1)`, `lalr` and `minimal-lr1` too.
#[derive(Clone)]
struct AlgorithmName;

impl TypedValueParser for AlgorithmName {
    type Value = Algorithm;

    fn parse_ref(&self, command: &clap::Command, arg: Option<&Arg>, name: &OsStr) -> Result<Algorithm, clap::Error> {
        let letters = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        let wanted = match letters(&name.to_string_lossy()).as_str() {
            "ll" | "recursivedescent" => "ll1",
            "lltable" | "predictive" => "ll1table",
            "slr" => "slr1",
            "lalr" => "lalr1",
            "lr" | "clr" | "clr1" | "canonicallr" | "canonicallr1" => "lr1",
            "minimallr" | "ielr" | "ielr1" => "minimallr1",
            "backtracking" => "backtrack",
            other => other,
        }
        .to_owned();
        let found = Algorithm::ALL.iter().copied().find(|algorithm| letters(algorithm.name()) == wanted);
        // Clap words the error, with the names and the nearest of them.
        let names = PossibleValuesParser::new(self.possible_values().into_iter().flatten());
        found.map_or_else(|| names.parse_ref(command, arg, name).map(|_| Algorithm::default()), Ok)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Algorithm::ALL.iter().map(|algorithm| PossibleValue::new(algorithm.name()))))
    }
}

#[derive(Args)]
pub struct AlgorithmChoice {
    /// [default: the grammar's own; `lalr1` for yacc, `auto` for textbook notation]
    #[arg(short, long, value_name = "A", value_parser = AlgorithmName)]
    pub algorithm: Option<Algorithm>,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub choice: AlgorithmChoice,
    /// List the conflicts one by one, those that %expect announces too
    #[arg(long)]
    pub all: bool,
    #[command(flatten)]
    pub file: GrammarFile,
}

#[derive(Args)]
pub struct Analyze {
    /// Try only these classes
    #[arg(short, long, value_name = "A", value_parser = AlgorithmName, value_delimiter = ',')]
    pub algorithm: Vec<Algorithm>,
    #[arg(long, default_value = "text")]
    pub format: Format,
    /// Say why each token is in its set
    #[arg(long)]
    pub explain: bool,
    /// Also give FIRST of this string of symbols, such as "A b"
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    pub first: Vec<String>,
    /// Analyse the grammar as it is, without removing useless rules first
    #[arg(long)]
    pub keep_useless: bool,
    #[command(flatten)]
    pub file: GrammarFile,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Args)]
pub struct Table {
    #[command(flatten)]
    pub choice: AlgorithmChoice,
    /// Show the item sets of an LR automaton
    #[arg(long)]
    pub items: bool,
    /// Show the `synch` entries of panic mode under ll1, as ll1_table always does
    #[arg(long)]
    pub recover: bool,
    /// Build the table without removing useless rules first
    #[arg(long)]
    pub keep_useless: bool,
    #[command(flatten)]
    pub file: GrammarFile,
}

/// Where the text to parse comes from.
#[derive(Args)]
pub struct InputText {
    /// The text to parse
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "input_file")]
    pub input: Option<String>,
    /// A file with the text to parse; `-` is standard input
    #[arg(long, value_name = "FILE")]
    pub input_file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Sentences {
    /// The entry point [default: the first]
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    /// For a `grammar!`: the text is the names of tokens, such as NUM + NUM
    #[arg(long)]
    pub tokens: bool,
}

/// What `parse` and `report` need to parse a text.
#[derive(Args)]
pub struct Parsing {
    #[command(flatten)]
    pub choice: AlgorithmChoice,
    #[command(flatten)]
    pub text: InputText,
    #[command(flatten)]
    pub sentences: Sentences,
}

#[derive(Args)]
#[command(group(ArgGroup::new("text").required(true).args(["input", "input_file"])))]
pub struct Parse {
    #[command(flatten)]
    pub parsing: Parsing,
    /// Show the stack, the input and the action at each step
    #[arg(long)]
    pub trace: bool,
    /// Show the parse tree
    #[arg(long)]
    pub tree: bool,
    /// Show the sentential forms of a derivation
    #[arg(long, value_name = "SIDE")]
    pub derivation: Option<Derivation>,
    /// Go on after errors: panic mode under ll1_table, else repair
    #[arg(long)]
    pub recover: bool,
    /// Show every tree of the input, for any grammar
    #[arg(long, conflicts_with_all = ["trace", "recover"])]
    pub all: bool,
    /// The most trees that --all shows
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u16).range(1..))]
    pub max_trees: u16,
    #[command(flatten)]
    pub file: GrammarFile,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Derivation {
    Leftmost,
    Rightmost,
}

#[derive(Args)]
#[command(group(ArgGroup::new("rewrite").required(true).multiple(true)))]
#[command(after_help = "The rewrites are made in the order in which they are listed here.")]
pub struct Transform {
    /// Replace EBNF and rules with parameters by plain rules
    #[arg(long, group = "rewrite")]
    pub to_bnf: bool,
    /// Remove the rules that derive no sentence or cannot be reached
    #[arg(long, group = "rewrite")]
    pub reduce: bool,
    /// Put this rule's alternatives in place of its uses
    #[arg(long, value_name = "RULE", group = "rewrite")]
    pub inline: Vec<String>,
    /// Remove direct, indirect and hidden left recursion
    #[arg(long, group = "rewrite")]
    pub remove_left_recursion: bool,
    /// Make alternatives share their common starts
    #[arg(long, group = "rewrite")]
    pub left_factor: bool,
    /// Keep the rules that a rewrite leaves unused, and count useless rules in the LL(1) verdict
    #[arg(long, conflicts_with = "reduce")]
    pub keep_useless: bool,
    /// Rewrite only this rule
    #[arg(long, value_name = "RULE")]
    pub rule: Option<String>,
    #[command(flatten)]
    pub file: GrammarFile,
}

#[derive(Args)]
pub struct Convert {
    #[arg(long, value_name = "NOTATION")]
    pub to: NotationName,
    #[command(flatten)]
    pub file: GrammarFile,
}

#[derive(Args)]
pub struct Generate {
    /// How many sentences [default: as many as it takes to use every production]
    #[arg(short = 'n', long, value_name = "N")]
    pub count: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    #[command(flatten)]
    pub choice: AlgorithmChoice,
    #[command(flatten)]
    pub sentences: Sentences,
    #[command(flatten)]
    pub file: GrammarFile,
}

#[derive(Args)]
pub struct Expand {
    /// A .rs file with `grammar!` in it; `-` is standard input
    pub file: PathBuf,
    /// The file to write; `-` is standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// Write nothing, and exit with 1 if OUT is out of date
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct Report {
    /// The page to write; `-` is standard output
    #[arg(short, long, value_name = "FILE.html")]
    pub output: PathBuf,
    #[command(flatten)]
    pub parsing: Parsing,
    #[command(flatten)]
    pub file: GrammarFile,
}
