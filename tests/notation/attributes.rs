//! `#[spans]`, `#[boxed]`, `#[visit]`, and what else shapes a derived type or a tree.

use sentential::{Boxed, NodeKind, Span, Spanned};

under! { all: spans {
    mod g;
    skip " ";
    token N = r"[0-9]";
    #[spans]
    pub Item ::= N | "nil" | "[" items:Item* "]" => List | "<" span:_ n:N ">" => Own | "(" Item ")" | Other | Plain ;
    Other: Item ::= "!" Maybe Pair<N> => Other ;
    #[spans]
    Maybe ::= "?"? ;
    #[spans]
    Pair<T> ::= left:T ":" right:T ;
    Plain ::= "p" ;
} {
    use g::Item;

    #[test]
    fn each_struct_and_variant_gets_one() {
        let items = vec![Item::N("1", Span::new(2, 3)), Item::Nil(Span::new(5, 8)), Item::Own { span: Span::new(10, 13), n: "2" }];
        assert_eq!(g::item::parse(" [1 (nil) <2>] "), Ok(Item::List { items, span: Span::new(1, 14) }));
        let pair = g::Pair { left: "1", right: "2", span: Span::new(2, 5) };
        assert_eq!(pair.span(), Span::new(2, 5));
        assert_eq!(g::item::parse("! 1:2"), Ok(Item::Other(g::Maybe(Span::new(1, 1)), pair, Span::new(0, 5))));
        assert_eq!(g::item::parse("p"), Ok(Item::Plain(g::Plain, Span::new(0, 1))));
    }

    #[test]
    fn spanned_gives_it() {
        for input in ["1", "nil", "[]", "<1>", "!?1:2"] {
            assert_eq!(Boxed::new(g::item::parse(input).unwrap()).span(), Span::new(0, input.len()));
        }
    }
}}

under! { all: boxed {
    mod g;
    token N: [u64; 9] = r"[0-9]" => |text| { [text.parse()?; 9] };
    pub Item ::= #[boxed] big:Big => Big | "?" #[boxed] maybe:Big? => Maybe | "*" #[boxed] all:Big* => All
               | "n" #[boxed] N => Number | "t" #[boxed] Tagged<N> => Tagged | "p" #[boxed] (Item N) => Pair | "." ;
    Big ::= "b" N ;
    Tagged<T> ::= "#" T ;
} {
    use g::{Big, Item};

    #[test]
    fn a_field_goes_to_the_heap() {
        assert!(size_of::<Item>() <= 3 * size_of::<usize>());
        assert_eq!(g::item::parse("b1"), Ok(Item::Big { big: Boxed::new(Big([1; 9])) }));
        assert_eq!(g::item::parse("?b1"), Ok(Item::Maybe { maybe: Some(Boxed::new(Big([1; 9]))) }));
        assert_eq!(g::item::parse("*"), Ok(Item::All { all: Boxed::new(vec![]) }));
        assert_eq!(g::item::parse("n2"), Ok(Item::Number(Box::new([2; 9]))));
        assert_eq!(g::item::parse("t#2"), Ok(Item::Tagged(Boxed::new(g::Tagged([2; 9])))));
        assert_eq!(g::item::parse("p.3"), Ok(Item::Pair(Box::new((Boxed::new(Item::Alt7), [3; 9])))));
    }
}}

sentential::grammar! {
    #[max_depth(1_000_000)]
    mod tuples;
    pub Nest ::= "(" (Nest mark:"-")* ")" ;
}

#[test]
fn a_tall_list_of_tuples_has_its_boxes_inside() {
    assert_eq!(tuples::nest::parse("(()-)"), Ok(tuples::Nest(vec![(Boxed::new(tuples::Nest(vec![])), "-")])));
    let tall = "(".repeat(50_000) + ")" + &"-)".repeat(49_999);
    crate::stack::on_small_stack(move || assert!(tuples::nest::parse(&tall).is_ok()));
}

#[allow(dead_code, non_upper_case_globals)]
const node: () = ();

sentential::grammar! {
    #[visit]
    mod visited<'a>(_words: &'a str);
    token N: u8 = r"[0-9]" => |text| { text.parse()? };
    pub Type ::= N | "b" Heap => Heap | "l" Linked<Type> => Linked | "w" Word => Word ;
    Heap: Option<Box<(Type, [Type; 1])>> ::= a:Type b:Type => { Some(Box::new((a, [b]))) } ;
    Linked<T> ::= T "." | T "," Linked<T> ;
    Word: &'a str ::= "!" => { _words } ;
}

#[test]
fn visitors_enter_written_types_and_those_with_parameters() {
    use visited::{Type, Visit, VisitMut};

    struct Doubler;
    impl<'a> VisitMut<'_, 'a> for Doubler {
        fn visit_type_mut(&mut self, ty: &mut Type<'a>) {
            if let Type::N(n) = ty {
                *n *= 2;
            }
            visited::walk_type_mut(self, ty);
        }
    }

    struct Numbers<'tree>(Vec<&'tree u8>);
    impl<'tree, 'a> Visit<'tree, 'a> for Numbers<'tree> {
        fn visit_type(&mut self, ty: &'tree Type<'a>) {
            if let Type::N(n) = ty {
                self.0.push(n);
            }
            visited::walk_type(self, ty);
        }
    }

    let mut tree = visited::type_::parse("l1,b23,w!,4.", "").unwrap();
    Doubler.visit_type_mut(&mut tree);
    let mut numbers = Numbers(Vec::new());
    (&mut numbers as &mut dyn Visit).visit_type(&tree);
    assert_eq!(numbers.0, [&2, &4, &6, &8]);
}

sentential::grammar! {
    #[cfg_attr(test, derive(Eq))]
    #[attr(must_use)]
    mod passed;
    #[attr(repr(u32))]
    #[attr(derive(Default))]
    #[non_exhaustive]
    pub Level ::= "low" | #[attr(default)] "high" ;
}

#[test]
fn attributes_are_passed_on() {
    fn is_eq<T: Eq>(_: T) {}
    assert_eq!((size_of::<passed::Level>(), passed::Level::default()), (4, passed::Level::High));
    is_eq(passed::level::parse("low").unwrap());
}

under! { all: named_skips {
    mod g;
    skip r"\s+";
    skip COMMENT = r"#[a-z]*";
    skip COMMENT = "/*" then end_of_comment;
    skip <line-break> = ";";
    pub List: () ::= "(" List* ")" ;
} {
    #[test]
    fn each_match_is_a_node() {
        let input = "#a#b (/* ) */ \t;() #c ) #d";
        let pieces = [("COMMENT", "#a"), ("COMMENT", "#b"), ("skipped text", " "), ("COMMENT", "/* ) */"), ("skipped text", " \t"),
            ("<line-break>", ";"), ("skipped text", " "), ("COMMENT", "#c"), ("skipped text", " "), ("skipped text", " "), ("COMMENT", "#d")];
        assert_eq!(skipped(&g::list::tree(input).0), pieces.map(|(name, text)| (name, text.to_owned())));
        assert_eq!(g::list::parse(input), Ok(()));
    }

    #[test]
    fn the_leaves_still_cover_any_input() {
        for input in ["", "#a", "\u{feff}#a ()", "( #a ? #b", ") /* (", "(() #a #b", "() #a ) #b"] {
            let tree = g::list::tree(input).0;
            let leaves = tree.root().descendants().filter(|each| each.kind() != NodeKind::Rule);
            assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), input);
            assert_eq!(skipped(&tree).iter().filter(|(name, _)| *name == "COMMENT").count(), input.matches('#').count());
        }
    }
}}

sentential::grammar! {
    mod lines;
    skip r"[ \n]+";
    skip COMMENT = r"#.*";
    newline NL;
    indent INDENT DEDENT;
    pub Block: () ::= ("x" NL [INDENT Block DEDENT])+ ;
}

#[test]
fn a_named_skip_works_with_lines() {
    let (tree, errors) = lines::block::tree("x #a\n  x\n#b\nx#c");
    let comments = skipped(&tree).into_iter().filter(|(name, _)| *name == "COMMENT").map(|(_, text)| text);
    assert_eq!((comments.collect::<String>(), errors), ("#a#b#c".to_owned(), vec![]));
}

fn end_of_comment(_: &str, rest: &str) -> Option<usize> {
    Some(rest.find("*/")? + 2)
}

fn skipped(tree: &sentential::Tree) -> Vec<(&'static str, String)> {
    let nodes = tree.root().descendants().filter(|each| each.kind() == NodeKind::Skipped);
    nodes.map(|each| (each.name(), each.text().into_owned())).collect()
}
