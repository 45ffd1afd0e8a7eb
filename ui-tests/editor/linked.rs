//! Grammars in which one name depends on another. Each name that the probes rename means only one thing in this file.

#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub abscissa: usize,
    pub ordinate: usize,
}

pub mod enclosing {
    pub struct Unit;
    pub trait Bound: Copy {}
    pub trait Marker {}

    fn width(text: &str) -> usize {
        text.len()
    }

    sentential::grammar! {
        pub mod nested<Item: Bound>(item: Item) where Item: Marker;
        use super::width as measure;

        pub Sized: (super::Unit, usize) ::= "x" => { (super::Unit, super::width("x") + measure("x")) } ;
    }

    sentential::grammar! { #[export] pub mod common; token SIGN = "+"; }

    pub mod deeper {
        sentential::grammar! { pub mod signs; import super::super::common; Signs ::= SIGN+ ; }
    }
}

sentential::grammar! {
    pub mod shapes(ordinate: usize);

    token FIGURES = r"[0-9]+";
    token LETTERS = r"[a-z]+";
    token Dot = ".";

    pub Shape ::= Circle | FIGURES | LETTERS | "." | "<" Either<Circles, Made> ">" => Choice | "@" Place => At ;
    Circle ::= "(" radius:FIGURES ")" ;
    Circles: Vec<Circle> ::= Circle+ ;
    Made: Box<Shape> ::= "!" round:Circle => { Box::new(Shape::Circle(Circle { radius: round.radius })) }
                       | "?" => { Box::new(Shape::Figures("0")) }
                       | "#" margins:Margins => { Box::new(Shape::Letters(margins[0].side)) } ;
    Margins: Vec<Margin> ::= margin+ ;
    margin ::= side:FIGURES ;
    Either<Former, Latter> ::= Former | Latter ;
    Place: super::Point ::= abscissa:amount label:amount => { let _ = format!("{label}"); Point { abscissa, ordinate } } ;
    pub amount: usize ::= "*" => { 1 } ;

    #[allow(unused)]
    Ping<T>: usize ::= T Pong<T> => { bounce() } ;
    #[allow(unused)]
    Pong<T>: usize ::= T Ping<T> => { 0 } | "." => { 0 } ;
}

pub fn bounce() -> usize {
    1
}

pub fn size(shape: &shapes::Shape, other: &shapes::Circle) -> usize {
    match shape {
        shapes::Shape::Circle(inner) => inner.radius.len() + other.radius.len(),
        shapes::Shape::Dot => 0,
        _ => shapes::amount::parse("*", 0).unwrap(),
    }
}
