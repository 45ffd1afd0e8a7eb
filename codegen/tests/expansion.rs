//! What only the expanded code shows: its size, and its documentation.

use proc_macro2::{TokenStream, TokenTree};
use sentential_codegen::expand;
use std::collections::BTreeSet;
use syn::visit_mut::{self, VisitMut};

fn expansion(grammar: &str) -> TokenStream {
    let expansion = expand(grammar.parse().unwrap());
    assert!(expansion.errors.is_empty(), "{}", expansion.errors[0].message);
    expansion.tokens
}

/// In bytes, tables included.
fn size(algorithm: &str, rules: &str) -> usize {
    expansion(&format!("#[algorithm({algorithm})] mod g; {rules}")).to_string().len()
}

#[test]
fn entry_points_share_their_parser() {
    let rules = |public: usize| -> String {
        let rule =
            |n| format!(r#"{} R{n} ::= "a{n}" | "b{n}" R{} ")";"#, if n < public { "pub" } else { "" }, (n + 1) % 20);
        (0..20).map(rule).collect()
    };
    for algorithm in ["auto", "lalr1"] {
        let (one, twenty) = (size(algorithm, &rules(1)), size(algorithm, &rules(20)));
        assert!(twenty < 2 * one, "{algorithm}: {one} bytes for one entry point, {twenty} for twenty");
    }
}

#[test]
fn optional_parts_grow_in_proportion() {
    let rule = |parts| format!("S ::= {};", (0..parts).map(|n| format!(r#"x{n}:"t{n}"? "#)).collect::<String>());
    for algorithm in ["auto", "ll1", "lalr1"] {
        let (five, ten) = (size(algorithm, &rule(5)), size(algorithm, &rule(10)));
        assert!(ten < 3 * five, "{algorithm}: {five} bytes for five parts, {ten} for ten");
    }
}

/// The text of the `#[doc]` attributes in front of the first item that has this name.
fn docs_of(name: &str, tokens: TokenStream) -> Option<String> {
    let (mut docs, mut is_item) = (String::new(), false);
    for token in tokens {
        match token {
            TokenTree::Ident(word) if is_item && word == name => return Some(docs),
            TokenTree::Ident(word) => is_item = word == "mod" || word == "enum",
            TokenTree::Group(group) => match &Vec::from_iter(group.stream())[..] {
                [TokenTree::Ident(word), _, TokenTree::Literal(text)] if word == "doc" => {
                    let syn::Lit::Str(text) = syn::Lit::new(text.clone()) else { panic!("{text} is no string") };
                    docs += &text.value();
                }
                _ if group.delimiter() == proc_macro2::Delimiter::Brace => match docs_of(name, group.stream()) {
                    None => docs.clear(),
                    found => return found,
                },
                _ => {}
            },
            _ => {}
        }
    }
    None
}

#[test]
fn a_module_shows_its_comments_its_grammar_and_its_sets() {
    let tokens = expansion(
        r#"/// Lists.
        mod lists;
        /// A word.
        token WORD = r"[a-z]+";
        /// One or many.
        pub Item ::= WORD | "(" Item* ")" => List;"#,
    );
    let module = docs_of("lists", tokens.clone()).unwrap();
    let parts = [
        " Lists.",
        "The parser is recursive descent",
        "/// A word.\ntoken WORD = r\"[a-z]+\";",
        "/// One or many.\nItem ::=",
        "FIRST   WORD, \"(\"\n    FOLLOW  end of input, WORD, \"(\", \")\"",
    ];
    for part in parts {
        assert!(module.contains(part), "{part:?} is not in:\n{module}");
    }
    assert_eq!(docs_of("Item", tokens.clone()).unwrap(), " One or many.");
    assert_eq!(docs_of("item", tokens).unwrap(), " One or many.");
}

#[test]
fn a_large_grammar_shows_no_sets() {
    let rules: String = (0..61).map(|n| format!(r#"R{n}: () ::= "a" R{};"#, n + 1)).collect();
    let module = docs_of("g", expansion(&format!(r#"mod g; {rules} R61: () ::= "b";"#))).unwrap();
    assert!(module.contains("R61") && !module.contains("FIRST"), "{module}");
}

#[test]
fn a_pattern_in_the_documentation_is_a_valid_raw_string() {
    let module = docs_of("g", expansion(r###"mod g; token END = r##""#+"##; S ::= END;"###)).unwrap();
    assert!(module.contains(r###"token END = r##""#+"##;"###), "{module}");
}

#[test]
fn an_unused_list_has_no_vector() {
    // Both drivers gather a list with one of these.
    let gathers = |rule: &str| {
        let code = expansion(&format!(r#"mod g; token N = r"[0-9]"; {rule}"#)).to_string();
        (code.contains("split_off"), code.contains("take_last"))
    };
    assert_eq!(gathers("S: usize ::= all:N* => { all.len() };"), (true, true));
    assert_eq!(gathers("S: usize ::= N* => { 0 };"), (false, false));
}

/// The variables that are declared in a module, and the names that it hides by imports.
#[derive(Default)]
struct Variables {
    declared: BTreeSet<String>,
    hidden: BTreeSet<String>,
    allowed_lints: Vec<String>,
}

impl VisitMut for Variables {
    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        self.declared.insert(pattern.ident.to_string());
        visit_mut::visit_pat_ident_mut(self, pattern);
    }

    fn visit_use_rename_mut(&mut self, import: &mut syn::UseRename) {
        self.hidden.extend((import.ident == "variable").then(|| import.rename.to_string()));
    }

    fn visit_meta_list_mut(&mut self, list: &mut syn::MetaList) {
        if list.path.is_ident("allow") {
            self.allowed_lints.extend(list.tokens.to_string().split(',').map(str::to_owned));
        }
    }

    fn visit_item_mod_mut(&mut self, module: &mut syn::ItemMod) {
        let outer = (std::mem::take(&mut self.declared), std::mem::take(&mut self.hidden));
        visit_mut::visit_item_mod_mut(self, module);
        let exposed = Vec::from_iter(self.declared.difference(&self.hidden).filter(|name| !name.starts_with("__")));
        assert!(
            exposed.is_empty(),
            "add {exposed:?} of `{}` to `module::VARIABLES`, or start them with `__`",
            module.ident
        );
        (self.declared, self.hidden) = outer;
    }
}

#[test]
fn no_variable_can_be_taken_for_a_constant_of_the_users_and_no_lint_of_rustcs_is_allowed() {
    let rules = r#"
        left "+"; left "*";
        pub S ::= __a:E "," __b:("x" => { 1 } | "y" __n:N => { text!(__n).len() }) ";" => { todo!() } | error "!" | "[" (E N)* "]" | Tail ;
        Tail ::= "t" N Tail => More | "." ;
        E ::= E "+" E => Add | E "*" E => Mul | "(" E? ")" => Paren | N ;"#;
    let own = r#"skip " "; token N: u8 = r"[0-9]+" => |__text| { __text.parse()? };"#;
    let literals = "+ * , x y ; ! [ ] t . ( )".split(' ').map(|text| format!("{text:?} = T::A, "));
    let external = format!("extern token T {{ {} N: u8 = T::N(__n) => __n }}", literals.collect::<String>());
    let mut grammars = vec![r#"#[algorithm(operator_precedence)] mod g; left "+"; E ::= E "+" E | "n";"#.to_owned()];
    for algorithm in ["auto", "ll1", "lalr1"] {
        for lexer in [own, &format!(r#"{own} contextual "x"; verbatim "y";"#), &external] {
            grammars.push(format!("#[algorithm({algorithm})] #[spans] #[visit] mod g(__extra: u8); {lexer} {rules}"));
        }
    }
    let mut variables = Variables::default();
    for grammar in &grammars {
        variables.visit_file_mut(&mut syn::parse2(expansion(grammar)).unwrap());
    }
    let backtracking = format!(r#"#[algorithm(backtrack)] mod g; {own} S ::= N* "x" | error;"#);
    variables.visit_file_mut(&mut syn::parse2(expansion(&backtracking)).unwrap());
    assert!(variables.allowed_lints.iter().all(|lint| lint.contains("::")), "{:?}", variables.allowed_lints);
}

#[test]
fn one_mistake_is_one_error() {
    let broken = [r#"S ::= "a";"#, "mod g; S ::= T;", r#"mod g; S ::= "a"; S ::= "b";"#, r#"mod g; S ::= S S | "a";"#];
    for grammar in broken {
        let code = expand(grammar.parse().unwrap()).tokens.to_string();
        // rustc shows equal errors once.
        let messages = code.split("compile_error").skip(1).map(|call| call.split_once("\" }").unwrap().0);
        assert_eq!(BTreeSet::from_iter(messages).len(), 1, "{grammar}");
    }
}

/// The doc comment of each variant and named field of the derived types.
fn docs_of_parts(grammar: &str) -> Vec<(String, String)> {
    struct Docs(Vec<(String, String)>);
    impl Docs {
        fn add(&mut self, name: String, attributes: &[syn::Attribute]) {
            let lines =
                attributes.iter().filter_map(|attribute| match &attribute.meta.require_name_value().ok()?.value {
                    syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => Some(text.value()),
                    _ => None,
                });
            self.0.push((name, lines.collect()));
        }
    }
    impl VisitMut for Docs {
        fn visit_variant_mut(&mut self, variant: &mut syn::Variant) {
            self.add(variant.ident.to_string(), &variant.attrs);
            visit_mut::visit_variant_mut(self, variant);
        }

        fn visit_field_mut(&mut self, field: &mut syn::Field) {
            field.ident.iter().for_each(|name| self.add(name.to_string(), &field.attrs));
        }

        fn visit_item_mod_mut(&mut self, module: &mut syn::ItemMod) {
            if module.ident == "g" {
                visit_mut::visit_item_mod_mut(self, module);
            }
        }
    }
    let mut docs = Docs(Vec::new());
    docs.visit_file_mut(&mut syn::parse2(expansion(grammar)).unwrap());
    docs.0
}

#[test]
fn a_variant_or_a_field_has_the_users_doc_comment() {
    let docs = docs_of_parts(
        r#"mod g;
        pub E ::= ///A
                  a:"a" ///b
                  b:"b" => A
                ///C
                | ///c
                  c:"c" => C
                | "d" S
                ///F
                | "f" ;
        S ::= ///s
              s:"s" t:"t" ;"#,
    );
    let names = ["A", "a", "b", "C", "c", "Alt3", "F", "s", "t"];
    let texts = ["A", "", "b", "C", "c", "`` \"d\" S ``", "F", "s", ""];
    assert_eq!(docs, Vec::from_iter(names.map(String::from).into_iter().zip(texts.map(String::from))));
}

#[test]
fn nothing_is_generated_that_the_grammar_does_not_ask_for() {
    let code = expansion(r#"mod g; pub E ::= "(" E* ":" E ")" | "n";"#).to_string();
    for word in ["Visit", "walk_", "Spanned", "serde", "arena", "Arena"] {
        assert!(!code.contains(word), "{word}");
    }
}

#[test]
fn the_words_that_start_declarations_also_name_rules_and_tokens() {
    let grammars = [
        r#"WORD ::= "a" WORD | "b";"#,
        r#"S: () ::= WORD "a" WORD; WORD: () ::= "b";"#,
        r#"S: () ::= WORD<"a">; WORD<T>: () ::= T;"#,
        r#"token WORD = "a"; left WORD; S: () ::= S WORD S | WORD;"#,
    ];
    for word in ["state", "newline", "indent", "brackets", "import", "override"] {
        for grammar in grammars.map(|grammar| format!("mod g; {}", grammar.replace("WORD", word))) {
            let errors = expand(grammar.parse().unwrap()).errors;
            assert!(errors.is_empty(), "{grammar}: {}", errors[0].message);
        }
    }
}

#[test]
fn glr_generates_the_parser_of_auto_if_levels_and_preferences_leave_no_conflict() {
    let descent = r#"left "+"; S: () ::= "if" S #[prefer] ["else" S] | E ";"; E: () ::= E "+" E | "n";"#;
    let tables = r#"S: () ::= A "x" | B "y"; A: () ::= "n"; B: () ::= "n";"#;
    for rules in [descent, tables] {
        let code = |algorithm| expansion(&format!("#[algorithm({algorithm})] mod g; {rules}")).to_string();
        assert_eq!(code("glr").replace("`glr`", "`auto`"), code("auto"));
    }
}

#[test]
fn a_module_shows_where_glr_looks_ahead() {
    let rules = r#"S: () ::= A "." "x" | B "." "y"; A: () ::= "n"; B: () ::= "n";"#;
    let module = docs_of("g", expansion(&format!("#[algorithm(glr)] mod g; {rules}"))).unwrap();
    let choices = module.split_once("# Where the parser looks further ahead").unwrap().1;
    assert!(choices.contains(r#"before `"."`"#) && choices.contains(r#"`B ::= "n"`"#), "{module}");
}

#[test]
fn an_attribute_goes_on_the_type_variant_or_field_that_it_stands_before() {
    let rules =
        r#"#[non_exhaustive] E ::= #[non_exhaustive] "a" #[cfg_attr(x, y)] a:"b" => A | #[cfg_attr(x, z)] "c";"#;
    let code = expansion(&format!("mod g; {rules}")).to_string().replace(' ', "");
    for part in ["#[non_exhaustive]pubenumE", "#[non_exhaustive]A{", "#[cfg_attr(x,y)]a:", "#[cfg_attr(x,z)]C"] {
        assert!(code.contains(part), "{part} is not in:\n{}", &code[..code.len().min(3000)]);
    }
}
