fn main() {
    sentential::grammar! {
        mod lang;

        pub Pair ::= left:Item right:Item ;
    }

    let lang::Pair { left, right } = lang::pair::parse("ab").unwrap();
    assert_eq!(left, right);
}
