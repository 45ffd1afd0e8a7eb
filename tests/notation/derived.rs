//! The types of rules that have none written.

use sentential::{Boxed, Span};

under! { [auto ll1 lalr1]: expressions {
    mod g;
    skip " ";
    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };
    left "+";
    pub Expr ::= left:Expr "+" right:Expr => Add | NUM => Num | "(" Expr ")" | "zero" => { Expr::Num(0) } ;
} {
    use g::Expr;

    #[test]
    fn contain_themselves_through_a_box() {
        let add = |left, right| Expr::Add { left: Boxed::new(left), right };
        assert_eq!(g::expr::parse("(1) + zero"), Ok(add(Expr::Num(1), Expr::Num(0).into())));
        let Ok(Expr::Add { left, right }) = g::expr::parse("1 + 2 + 3") else { panic!() };
        assert_eq!(*right, Expr::Num(3));
        assert_eq!(format!("{:?}", left.into_inner()), "Add { left: Num(1), right: Num(2) }");
    }
}}

under! { all: shapes {
    mod g;
    skip " ";
    token LONG_NAME = r"[A-Z]+";
    token NUM: u8 = r"[0-9]+" => |text| { text.parse()? };
    pub Item ::= Pair | LONG_NAME | "true" | "-" NUM NUM | "[" items:Item* "]" => List | "?" NUM kept:NUM span:_ => Dropped
        | "a" n:NUM => Same | "b" n:NUM => Same | Unit ;
    Pair ::= "(" key:NUM r#type:[":" Item] ")" ;
    Unit ::= "!" ;
    pub <plain-tuple> ::= NUM NUM? ;
    pub Generic ::= Both<NUM> Both<Unit> ;
    Both<T> ::= first:T "&" second:T ;
} {
    use g::{Both, Generic, Item, Pair, PlainTuple, Unit};

    #[test]
    fn variants_and_fields_are_named_as_documented() {
        let pair = Item::Pair(Boxed::new(Pair { key: 1, r#type: Some(Boxed::new(Item::True)) }));
        let items = vec![pair, Item::LongName("AB"), Item::Alt4(1, 2), Item::Same { n: 1 }, Item::Same { n: 2 }, Item::Unit(Unit)];
        assert_eq!(g::item::parse("[(1: true) AB - 1 2 a 1 b 2 !]"), Ok(Item::List { items }));
        assert_eq!(g::item::parse(" ? 1 2"), Ok(Item::Dropped { kept: 2, span: Span { start: 1, end: 6 } }));
    }

    #[test]
    fn a_type_has_a_lifetime_only_if_it_borrows() {
        let owned: PlainTuple = g::plain_tuple::parse(&String::from("1")).unwrap();
        assert_eq!(owned, PlainTuple(1, None));
    }

    #[test]
    fn parameters_become_type_parameters() {
        let expected = Generic(Both { first: 1, second: 2 }, Both { first: Unit, second: Unit });
        assert_eq!(g::generic::parse("1 & 2 ! & !"), Ok(expected));
    }
}}

sentential::grammar! {
    mod usual;
    pub Nest ::= "(" Nest? ")" ;
}

sentential::grammar! {
    #[derive(Default)]
    mod replaced;
    pub Plain ::= "p" ;
    #[derive(PartialEq, Eq, Hash)]
    pub Key ::= "k" ;
}

/// Whether the type has the trait: an inherent constant hides the fallback only where its bound holds.
macro_rules! has {
    ($ty:ty: $($bound:path),*) => {
        [$({
            #[allow(dead_code)]
            trait Fallback { const HAS: bool = false; }
            struct Probe<T>(std::marker::PhantomData<T>);
            impl<T> Fallback for Probe<T> {}
            #[allow(dead_code)]
            impl<T: $bound> Probe<T> { const HAS: bool = true; }
            Probe::<$ty>::HAS
        }),*]
    };
}

#[test]
fn derive_replaces_the_usual_traits() {
    use std::{fmt::Debug, hash::Hash};
    assert_eq!(has!(usual::Nest: Debug, Clone, PartialEq, Default, Hash), [true, true, true, false, false]);
    assert_eq!(has!(replaced::Plain: Debug, Clone, PartialEq, Default, Hash), [false, false, false, true, false]);
    assert_eq!(has!(replaced::Key: Debug, Clone, PartialEq, Default, Hash), [false, false, true, false, true]);
    let nest = usual::nest::parse("(())").unwrap();
    assert_eq!(nest.clone(), nest);
}

mod other {
    pub type Column = u8;
}

under! { [auto lalr1]: named_in_written_types {
    mod g;
    token ID = r"[a-z]+";
    pub Query ::= columns:Columns ";" again:Spelt ;
    Columns: Vec<Column> ::= Column+ % "," ;
    Spelt: Option<Column<'input>> ::= Column? ;
    pub Wrapper ::= Columns ;
    pub Owned ::= Count ;
    Count: other::Column ::= "#" => { 1 } ;
    Column ::= ID => Named | "*" => All ;
} {
    use g::Column::{All, Named};

    #[test]
    fn need_no_lifetime() {
        assert_eq!(g::query::parse("a,*;b"), Ok(g::Query { columns: vec![Named("a"), All], again: Some(Named("b")) }));
        assert_eq!(g::wrapper::parse("a"), Ok(g::Wrapper(vec![Named("a")])));
        let owned = g::owned::parse(&String::from("#"));
        assert_eq!(owned, Ok(g::Owned(1)));
    }
}}

under! { [auto lalr1]: tall {
    #[max_depth(1_000_000)]
    #[derive(Debug)]
    mod g;
    pub Lists ::= "[" Lists* "]" ;
    pub Ping ::= "i" (Pong "."?)? ;
    Pong ::= "o" Ping "!" ;
    token WORD = r"w+";
    pub Wrapped ::= Tagged<Wrapped> | "(" Tagged<(Pair "?")> ")" | WORD ;
    Tagged<T> ::= "t" T ;
    Pair ::= "p" Wrapped* % "," ;
    pub Chain ::= Linked<WORD> ;
    Linked<T> ::= T | "l" T "," Linked<T> ;
} {
    #[test]
    fn trees_drop_without_recursion_whatever_they_recurse_through() {
        crate::stack::on_small_stack(|| {
            assert!(g::lists::parse(&("[".repeat(100_000) + &"]".repeat(100_000))).is_ok());
            assert!(g::ping::parse(&("io".repeat(100_000) + "i" + &"!".repeat(100_000))).is_ok());
            assert!(g::wrapped::parse(&("t".repeat(100_000) + "w")).is_ok());
            assert!(g::wrapped::parse(&("(tpw,".repeat(50_000) + "w" + &"?)".repeat(50_000))).is_ok());
            assert!(g::chain::parse(&("lw,".repeat(100_000) + "w")).is_ok());
        });
    }
}}

under! { [auto lalr1 backtrack]: layers {
    #[derive(Debug, PartialEq, PartialOrd)]
    mod g;
    token NAME = r"[a-z]+";
    pub Expr ::= Sum ;
    Sum: Expr ::= Binary<"+", Product> ;
    Product: Expr ::= Binary<("*" | "/"), Atom> ;
    Binary<Op, Next>: Expr ::= left:Binary<Op, Next> op:Op right:Next => Binary | Next ;
    Atom: Expr ::= NAME => Name | "(" Expr ")" | "[" Maybe "]" => Wrapped | "0" => { Expr::Name("zero") } ;
    Maybe: Option<Expr> ::= Expr? ;
    Tree<T> ::= "<" Leaf<T> ">" => Inner ;
    Leaf<U>: Tree<U> ::= U => Leaf ;
    pub Trees ::= Tree<NAME> Tree<Unit> ;
    Unit ::= "!" ;
} {
    use g::{Expr, Tree};

    #[test]
    fn build_one_type() {
        let binary = |left, op, right| Expr::Binary { left: Boxed::new(left), op, right: Boxed::new(right) };
        let product = binary(Expr::Name("b"), "/", Expr::Wrapped(Some(Boxed::new(Expr::Name("zero")))));
        assert_eq!(g::expr::parse("a+(b)/[0]"), Ok(binary(Expr::Name("a"), "+", product)));
        assert!(g::expr::parse("a+a").unwrap() < Expr::Name("a"), "variants are in written order");
    }

    #[test]
    fn keep_the_parameters_of_their_type() {
        let trees = g::Trees(Tree::Inner(Tree::Leaf("a").into()), Tree::Inner(Tree::Leaf(g::Unit).into()));
        assert_eq!(g::trees::parse("<a><!>"), Ok(trees));
    }

    #[test]
    fn drop_without_recursion() {
        crate::stack::on_small_stack(|| assert!(g::expr::parse(&("a*".repeat(20_000) + "a")).is_ok()));
    }
}}

under! { [auto lalr1]: through_typed_rules {
    mod g;
    pub Expr ::= "n" | "(" inner:Named ")" span:_ => Paren | "<" Both ">" => Both | "[" Two "]" => Two ;
    Named: Expr ::= Expr | "x" ":=" Expr ;
    Both: (Expr, Option<Expr>, u8) ::= a:Expr b:Expr? => { (a, b, 1) } ;
    Two: [Expr; 2] ::= a:Expr b:Expr => { [a, b] } ;
} {
    use g::Expr;

    #[test]
    fn a_type_contains_itself_through_a_box() {
        assert_eq!(g::expr::parse("(x:=n)"), Ok(Expr::Paren { inner: Boxed::new(Expr::N), span: Span::new(0, 6) }));
        assert_eq!(g::expr::parse("<nn>"), Ok(Expr::Both((Expr::N.into(), Some(Expr::N.into()), 1))));
        assert_eq!(g::expr::parse("[nn]"), Ok(Expr::Two(Box::new([Expr::N, Expr::N]))));
    }
}}

sentential::grammar! {
    #[transparent]
    mod all_transparent;
    skip " ";
    pub Sum: () ::= Sum "+" Product | Product ;
    Product: () ::= Product "*" Atom | Atom ;
    Atom: () ::= "n" | "(" Sum ")" ;
}

under! { all: transparent {
    mod g;
    pub Outer: () ::= Middle ;
    #[transparent]
    Middle: () ::= Inner+ ;
    Inner: () ::= "n" ;
} {
    #[test]
    fn a_rule_has_no_node_where_it_only_wraps_another() {
        assert_eq!(rules_of(&g::outer::tree("n").0), [(0, "Outer"), (1, "Inner")]);
        assert_eq!(rules_of(&g::outer::tree("nn").0), [(0, "Outer"), (1, "Middle"), (2, "Inner"), (2, "Inner")]);
    }
}}

fn rules_of(tree: &sentential::Tree) -> Vec<(usize, &'static str)> {
    let rules = tree.root().walk().filter(|(_, node)| node.kind() == sentential::NodeKind::Rule);
    rules.map(|(depth, node)| (depth, node.name())).collect()
}

#[test]
fn the_header_makes_all_rules_transparent_but_the_root_stays() {
    assert_eq!(rules_of(&all_transparent::sum::tree(" n ").0), [(0, "Sum"), (1, "Atom")]);
    let tree = all_transparent::sum::tree("n + n * n").0;
    assert_eq!(rules_of(&tree), [(0, "Sum"), (1, "Atom"), (1, "Product"), (2, "Atom"), (2, "Atom")]);
}
