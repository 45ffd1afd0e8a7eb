//! The reader of Rust's types and generics.

use crate::support::rng::Rng;
use sentential_core::notation::rust::read_str;

/// In these forms, `T` stands for a type and `B` for a bound.
const LEAVES: &[&str] = &["u8", "_", "!", "( )", "a :: b", ":: a", "Self", "super :: r#type", "m ! ( 1 2 )"];
const TYPES: &[&str] = &[
    "& T",
    "&& 'a mut T",
    "* const T",
    "( T , T , )",
    "( dyn B + B )",
    "( impl B )",
    "[ T ]",
    "[ T ; 1 ]",
    "V < T >",
    "V :: < 'a , T , - 1 , { N } , true , > :: W < >",
    "Box < dyn B + B >",
    "< T as R < T > > :: A",
    "< T > :: A < T >",
    "fn ( T , x : T ) -> T",
    "for < 'a > unsafe extern \"C\" fn ( _ : T , ... )",
];
const BOUNDS: &[&str] =
    &["R", "( R )", "a :: R < T , A = T >", "R < A : B >", "R < N = 1 >", "for < 'a > Fn ( T , T )", "( Fn ( ) -> T )"];

fn fill(form: &'static str, rng: &mut Rng, depth: usize, out: &mut Vec<&'static str>) {
    for word in form.split(' ') {
        match word {
            "T" if depth == 0 || rng.one_in(3) => fill(rng.pick::<&str>(LEAVES), rng, 0, out),
            "T" => fill(rng.pick::<&str>(TYPES), rng, depth - 1, out),
            "B" => fill(
                rng.pick::<&str>(&BOUNDS[..if depth == 0 { 2 } else { BOUNDS.len() }]),
                rng,
                depth.saturating_sub(1),
                out,
            ),
            _ => out.push(word),
        }
    }
}

fn we_accept(header: &str) -> bool {
    read_str(&format!("{header}; S ::= \"s\";")).surface.is_some()
}

#[test]
fn a_rule_may_have_any_type() {
    for seed in 0..1000 {
        let (mut rng, mut words) = (Rng::new(seed), Vec::new());
        fill("T", &mut rng, 2, &mut words);
        let text = words.join(" ");
        assert!(we_accept(&format!("mod g(a: {text}, b: u8); type Error = {text}; T: {text} ::= \"t\"")), "{text}");
    }
}

#[test]
fn a_header_may_have_any_generics_and_where_clause() {
    for seed in 0..300 {
        let (mut rng, mut words) = (Rng::new(seed), Vec::new());
        let form = "mod g < 'a , 'b : 'a + 'a , X : ? Sized + B , Y : , const N : T , > where 'a : 'b , for < 'c > & X : B + B ,";
        fill(form, &mut rng, 1, &mut words);
        assert!(we_accept(&words.join(" ")), "{}", words.join(" "));
    }
}
