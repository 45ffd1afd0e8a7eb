//! A grammar in the basic notation, and code that uses it.

sentential::grammar! {
    /// A small language.
    pub mod lang;

    skip r"\s+";
    /// A whole number.
    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };
    token NAME = r"[a-z]+";

    left "+";
    left "*";

    /// A whole file.
    pub Program ::= items:Item* ;
    Item ::= Function | Constant ;
    Function ::= "fn" name:NAME "(" params:Params ")" body:Block ;
    Constant ::= "const" name:NAME "=" value:Sum ";" ;
    Params: Vec<Param> ::= Param* % "," ;
    Param ::= name:NAME ":" ty:Type ;
    Type ::= "int" | "bool" | "[" Type "]" => Array ;
    Block ::= "{" stmts:Stmt* "}" ;
    Stmt ::= "let" name:NAME "=" value:Expr ";" => Let
           | "if" test:Expr then:Block otherwise:["else" Block] => If
           | "print" <arg-list> ";" => Print ;
    <arg-list>: Vec<Expr> ::= Expr+ % "," ;

    /// An expression.
    pub Expr ::= left:Expr "+" right:Expr => Add
               | left:Expr "*" right:Expr => Mul
               | Call
               | NUM
               | NAME
               | "(" Expr ")" ;
    Call ::= callee:NAME "(" args:<arg-list> ")" ;

    /// A constant, folded while parsing.
    Sum: i64 ::= a:Sum "-" b:Atom => { a.wrapping_sub(b) }
               | Atom ;
    Atom: i64 ::= NUM
                | "len" word:Word => { word.len() as i64 }
                | "max" all:Atom+ % "," "end" => { all.into_iter().fold(0, i64::max) } ;
    Word: String ::= id:NAME => { shout(id) } ;
}

fn shout(text: &str) -> String {
    text.to_uppercase()
}

pub fn is_sum(text: &str) -> bool {
    let tree = lang::expr::parse(text).unwrap();
    matches!(tree, lang::Expr::Add { .. })
}

pub fn first_name(program: lang::Program<'_>) -> Option<&str> {
    match program.items.first()? {
        lang::Item::Function(function) => Some(function.name),
        lang::Item::Constant(constant) => Some(constant.name),
    }
}
