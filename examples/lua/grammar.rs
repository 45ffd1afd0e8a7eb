//! Lua 5.4, after section 9 of its reference manual. The types of the tree are derived from the rules.

#[path = "literals.rs"]
pub mod literals;

pub use literals::Number;
use std::borrow::Cow;

sentential::grammar! {
    #[bytes]
    pub mod lua;

    skip r"\s+";
    skip COMMENT = r"--[^\[\r\n][^\r\n]*";
    // A comment that starts with `--[` may be a long one.
    skip COMMENT = "--" then literals::rest_of_comment;

    #[display("a name")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    // As in Lua, a numeral takes all that touches it, so `3x` and `1..2` are malformed and not two tokens.
    #[display("a number")]
    token NUMBER: Number = r"(\.?[0-9]([0-9a-fA-F.]|[eE][+-])*|0[xX]([0-9a-fA-F.]|[pP][+-]?)*)[A-Za-z_]?"
        => |text| { literals::number(text)? };

    #[display("a string")]
    token STRING: Cow<'input, [u8]> = r#"(?sx) " ( [^"\\\r\n] | \\ (. | \r\n | \n\r | z\s*) )* "
                                             | ' ( [^'\\\r\n] | \\ (. | \r\n | \n\r | z\s*) )* ' "#
        => |text| { literals::short_string(text)? };

    #[display("a string")]
    token LONG_STRING: Cow<'input, [u8]> = r"\[=*\[" then literals::rest_of_long_bracket
        => |text| { literals::long_string(text) };

    #[error("Lua writes `~=` for \"not equal\"")]   token NOT_EQUAL = "!=";
    #[error("Lua writes `and` and `or`")]           token LOGICAL = r"&&|\|\|";
    #[error("Lua has no compound assignment")]      token COMPOUND = r"[-+*/]=";

    brackets "do" "end", "if" "end", "function" "end", "repeat" "until";

    #[display("an operator")] left "or";
    #[display("an operator")] left "and";
    #[display("an operator")] left "<" ">" "<=" ">=" "~=" "==";
    #[display("an operator")] left "|";
    #[display("an operator")] left "~";
    #[display("an operator")] left "&";
    #[display("an operator")] left "<<" ">>";
    #[display("an operator")] right "..";
    #[display("an operator")] left "+" "-";
    #[display("an operator")] left "*" "/" "//" "%";
    right UNARY;
    #[display("an operator")] right "^";

    pub Block ::= statements:Statement* returns:["return" Expr* % "," ";"?] ;

    // Boxing the parts that are large and rare keeps every statement and expression small.
    #[display("a statement")]
    Statement ::= ";"                                                                      => Empty
                | targets:Target+ % "," "=" values:Expr+ % ","                             => Assign
                | head:Head path:Suffix* call:Call                                         => Call
                | "::" NAME "::"                                                           => Label
                | "break"                                                                  => Break
                | "goto" NAME                                                              => Goto
                | "do" Block "end"                                                         => Do
                | "while" condition:Expr "do" body:Block "end"                             => While
                | "repeat" body:Block "until" condition:Expr                               => Repeat
                | "if" branches:Branch+ % "elseif" otherwise:["else" Block] "end"          => If
                | "for" name:NAME "=" #[boxed] range:Range "do" body:Block "end"           => NumericFor
                | "for" names:NAME+ % "," "in" values:Expr+ % "," "do" body:Block "end"    => GenericFor
                | "function" path:NAME+ % "." method:[":" NAME] #[boxed] function:Function => Function
                | "local" "function" name:NAME #[boxed] function:Function                  => LocalFunction
                | "local" names:Local+ % "," values:["=" Expr+ % ","]                      => Local ;

    Target ::= NAME                               => Name
             | head:Head path:Suffix* index:Index => Indexed ;

    Head   ::= NAME => Name | "(" Expr ")" => Parenthesized ;
    Branch ::= condition:Expr "then" body:Block ;
    Range  ::= start:Expr "," limit:Expr step:["," Expr] ;
    Local  ::= name:NAME attribute:["<" Attribute ">"] ;

    contextual "const" "close";
    Attribute ::= "const" => Const | "close" => Close ;

    Function ::= "(" parameters:Parameters ")" body:Block "end" ;

    Parameters ::= NAME* % ","           => Fixed
                 | NAME+ % "," "," "..." => Variadic
                 | "..."                 => OnlyVariadic ;

    // Parentheses stay in the tree, because `(f())` keeps only the first result.
    #[display("an expression")]
    Expr ::= "nil"                          => Nil
           | "false"                        => False
           | "true"                         => True
           | "..."                          => Varargs
           | NUMBER                         => Number
           | (STRING | LONG_STRING)         => String
           | "function" #[boxed] Function   => Function
           | Table                          => Table
           | NAME #[prefer] Suffix*         => Name
           | "(" Expr ")" #[prefer] Suffix* => Parenthesized
           | Expr "or" Expr                 => Or
           | Expr "and" Expr                => And
           | Expr "<" Expr                  => Less
           | Expr ">" Expr                  => Greater
           | Expr "<=" Expr                 => LessOrEqual
           | Expr ">=" Expr                 => GreaterOrEqual
           | Expr "~=" Expr                 => NotEqual
           | Expr "==" Expr                 => Equal
           | Expr "|" Expr                  => BitOr
           | Expr "~" Expr                  => BitXor
           | Expr "&" Expr                  => BitAnd
           | Expr "<<" Expr                 => ShiftLeft
           | Expr ">>" Expr                 => ShiftRight
           | Expr ".." Expr                 => Concat
           | Expr "+" Expr                  => Add
           | Expr "-" Expr                  => Subtract
           | Expr "*" Expr                  => Multiply
           | Expr "/" Expr                  => Divide
           | Expr "//" Expr                 => FloorDivide
           | Expr "%" Expr                  => Modulo
           | Expr "^" Expr                  => Power
           | #[prec(UNARY)] "not" Expr      => Not
           | #[prec(UNARY)] "#" Expr        => Length
           | #[prec(UNARY)] "-" Expr        => Negate
           | #[prec(UNARY)] "~" Expr        => BitNot ;

    // A `(` could also start the next statement. Each `#[prefer]` says to read a call, as Lua does even on a new line.
    Suffix ::= Index | #[prefer] Call ;

    #[display("an index")] Index ::= "[" Expr "]" => Key | "." NAME => Field ;
    #[display("a call")]   Call  ::= method:[":" NAME] arguments:Arguments ;

    Arguments ::= "(" Expr* % "," ")"    => List
                | Table                  => Table
                | (STRING | LONG_STRING) => String ;

    Table: Vec<Field> ::= "{" Field* %% ("," | ";") "}" ;

    Field ::= "[" key:Expr "]" "=" value:Expr => Keyed
            | name:NAME "=" value:Expr        => Named
            | Expr                            => Positional ;
}

/// The code in a file. Lua's loader drops a byte-order mark, and a first line that starts with `#`.
/// That line's end stays, so that lines keep their numbers.
pub fn code(file: &[u8]) -> &[u8] {
    let file = file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(file);
    match file {
        [b'#', ..] => &file[file.iter().position(|&byte| byte == b'\n').unwrap_or(file.len())..],
        _ => file,
    }
}
