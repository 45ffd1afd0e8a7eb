//! `recover`, and `error` alternatives.

macro_rules! recovery {
    ($algorithm:ident) => {
        use sentential::ErrorKind;

        sentential::grammar! {
            #[algorithm($algorithm)]
            mod script;

            skip r"\s+";
            token ID = r"[a-z]+";
            token DIGIT = r"[0-9]";

            pub Script: String ::= all:Statement* => { all.join(" ") } ;
            Statement: String ::= name:ID "=" value:Value ";" => { format!("{name}={value}") }
                                | "{" all:Statement* "}"      => { format!("{{{}}}", all.join(" ")) }
                                | error ";"                   => { format!("<{}>", text!()) } ;
            Value: String ::= digit:DIGIT          => { digit.to_owned() }
                            | "(" inner:Inner ")"  => { format!("({inner})") } ;
            Inner: String ::= Value | error => { format!("<{}>", text!()) } ;

            pub Digits: Vec<Result<&'input str, ErrorKind>> ::= (d:DIGIT => { Ok(d) } | e:error => { Err(e.kind()) })* ;

            pub Marked: Vec<&'input str> ::= (DIGIT | "#" error ";" => { text!() })* ;

            pub Pairs: Vec<&'input str> ::= (ID "=" DIGIT => { text!() } | error => { text!() })* ;
        }

        /// The value, and where each error starts.
        fn recover(input: &str) -> (Option<String>, Vec<usize>) {
            let (value, errors) = script::script::recover(input);
            assert_eq!(errors.first(), script::script::parse(input).err().as_ref());
            (value, errors.iter().map(|error| error.span().start).collect())
        }

        #[test]
        fn it_unwinds_to_the_nearest_error_alternative() {
            assert_eq!(recover("a=1; b=(2);"), (Some("a=1 b=(2)".into()), vec![]));
            assert_eq!(recover("a=1; b = = 2 ; c=3;"), (Some("a=1 <b = = 2 ;> c=3".into()), vec![9]));
            assert_eq!(recover("a=((1 2 3)); b=();"), (Some("a=((<1 2 3>)) b=(<>)".into()), vec![6, 16]));
            assert_eq!(recover("{ a=; b=; } ;"), (Some("{<a=;> <b=;>} <;>".into()), vec![4, 8, 12]));
        }

        #[test]
        fn a_finished_rule_is_kept() {
            assert_eq!(recover("{ a=1; } = ; b=2;"), (Some("{a=1} <= ;> b=2".into()), vec![9]));
        }

        #[test]
        fn there_is_no_value_if_nothing_can_follow() {
            assert_eq!(recover("a=; b=1"), (None, vec![2, 7]));
            assert_eq!(recover("a=(1 1; b=2;"), (None, vec![5]));
        }

        #[test]
        fn invalid_text_is_recoverable() {
            let bad = Err(ErrorKind::InvalidToken);
            let (digits, errors) = script::digits::recover("1?2");
            assert_eq!((digits, errors.len()), (Some(vec![Ok("1"), bad, Ok("2")]), 1));
            let (digits, errors) = script::digits::recover("?1? ?a2?");
            assert_eq!((digits, errors.len()), (Some(vec![bad, Ok("1"), bad, Ok("2"), bad]), 3));
            assert_eq!(errors[0].expected(), ["DIGIT", "end of input"]);
        }

        #[test]
        fn only_recover_takes_a_token_that_leads_only_to_error() {
            let error = script::marked::parse("1 # a;").unwrap_err();
            assert_eq!((error.span().start, error.expected()), (2, &["DIGIT", "end of input"][..]));
            assert_eq!(script::marked::parse_prefix("1 # a;"), Ok((vec!["1"], 1)));
            assert_eq!(script::marked::recover("1 # a; 2").0, Some(vec!["1", "# a;", "2"]));
        }

        #[test]
        fn one_mistake_is_reported_once() {
            let (pairs, errors) = script::pairs::recover("a=1 b = not a digit c=2 d");
            assert_eq!((pairs, errors.len()), (Some(vec!["a=1", "b = not a digit", "c=2", "d"]), 2));
        }

        #[test]
        fn each_of_many_errors_on_one_line_has_its_column() {
            let input = "a=;".repeat(20_000);
            let (value, errors) = script::script::recover(&input);
            assert!(value.is_some() && errors.iter().map(|error| error.column()).eq((3..=60_000).step_by(3)));
        }
    };
}

under!(recovery: auto ll1 ll1_table slr1 lalr1 lr1 minimal_lr1);

macro_rules! finished_rules {
    ($algorithm:ident) => {
        sentential::grammar! {
            #[algorithm($algorithm)]
            mod g;

            pub Line: String ::= "=" value:Value ";" => { value } | error ";" => { format!("<{}>", text!()) } ;
            Value: String    ::= "(" inner:Inner ")" => { format!("({inner})") } ;
            Inner: String    ::= "1" => { "1".into() } | Value | error => { format!("<{}>", text!()) } ;
        }

        #[test]
        fn keep_their_closing_brackets() {
            for (input, value) in [("=(11);", "(<11>)"), ("=(1)1);", "<=(1)1);>"), ("=((1)1);", "(<(1)1>)")] {
                let (found, errors) = g::line::recover(input);
                assert_eq!((found.as_deref(), errors.len()), (Some(value), 1), "{input}");
            }
        }
    };
}

mod finished_rules {
    under!(finished_rules: auto glr ll1 ll1_table lr0 slr1 lalr1 lr1 minimal_lr1 operator_precedence backtrack);
}

/// Neither grammar is LR(1) as a whole, so a predictive table reads them for all but `parse`.
mod an_error_alternative_takes_no_token_from_another {
    sentential::grammar! {
        #[algorithm(ll1)]
        mod g;
        pub Nested: () ::= ε | Pair ;
        Pair: () ::= "a" Nested "c" | "c" "a" error "c" ;
    }

    sentential::grammar! {
        #[algorithm(ll1)]
        mod preferring;
        pub Statement: () ::= "if" Statement #[prefer] ["else"] | Block | "go" ;
        Block: () ::= "{" "}" | "go" error "}" ;
    }

    #[test]
    fn that_is_empty() {
        assert_eq!((g::nested::parse_prefix("ac"), g::nested::recover("ac")), (Ok(((), 2)), (Some(()), vec![])));
        assert_eq!(g::nested::parse("aca").unwrap_err().to_string(), "1:3: expected end of input, found `a`");
    }

    #[test]
    fn that_is_written_later() {
        assert_eq!(preferring::statement::tree("ififgoelse").1, []);
        assert_eq!(preferring::statement::recover("go"), (Some(()), vec![]));
    }
}

macro_rules! keyword_of_an_error_alternative {
    ($algorithm:ident) => {
        sentential::grammar! {
            #[algorithm($algorithm)]
            mod g;
            skip " ";
            token NAME = r"[a-z]+";
            contextual "old";
            pub Line: u8 ::= NAME "." => { 1 } | "old" error ";" => { 2 } | "!" Marked => { 3 } ;
            Marked: () ::= "." | "old" error ";" ;
        }

        #[test]
        fn is_a_name_in_every_function_where_one_can_come() {
            assert_eq!((g::line::parse("old ."), g::line::parse_prefix("old . x")), (Ok(1), Ok((1, 5))));
            assert_eq!((g::line::recover("old ."), g::line::tree("old .").1), ((Some(1), vec![]), vec![]));
            assert_eq!(g::line::recover("! old x ;").0, Some(3));
        }
    };
}

mod a_contextual_keyword_that_only_an_error_alternative_has {
    under!(keyword_of_an_error_alternative: auto ll1 ll1_table lalr1 backtrack);
}
