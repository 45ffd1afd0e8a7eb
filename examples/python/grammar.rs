//! Python 3.13, after its language reference. The types of the tree are derived from the rules, and its nodes are
//! named as in Python's `ast` module.

#[path = "literals.rs"]
pub mod literals;

use literals::{Number, Str};
use std::borrow::Cow;

sentential::grammar! {
    #[algorithm(glr)]
    #[spans]
    #[transparent]
    #[cfg_attr(feature = "serde", derive(serde::Serialize))]
    pub mod python;

    // ---- Lines

    skip r"[ \t\f\r\n]+";
    skip r"#[^\r\n\x00]*";
    #[joins_lines]
    skip r"\\(\r\n?|\n)" then literals::unless_last;

    newline NL;
    indent INDENT DEDENT;
    brackets "(" ")", "[" "]", "{" "}";

    // ---- Names and literals

    #[display("a name")]
    token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";

    // The soft keywords. Which of the two a `match` is may show only at the end of its line.
    #[display("a name")]
    Name: &str ::= NAME | "match" | "case" | "type" | "_" ;

    #[display("a number")]
    token INTEGER: Number = r"[0-9](_?[0-9])*|0[bBoO][0-9_]*|0[xX][0-9a-fA-F_]*" => |text| { literals::integer(text)? };

    #[display("a number")]
    token FLOAT: Number = r"(?x) ( [0-9](_?[0-9])* \. ([0-9](_?[0-9])*)? | \. [0-9](_?[0-9])* ) ([eE][+-]?[0-9](_?[0-9])*)?
                               | [0-9](_?[0-9])* [eE][+-]?[0-9](_?[0-9])*"
        => |text| { Number::Float(literals::float(text)?) };

    #[display("an imaginary number")]
    token IMAGINARY: Number = r"(?x) ( [0-9](_?[0-9])* \.? | ([0-9](_?[0-9])*)? \. [0-9](_?[0-9])* )
                                     ([eE][+-]?[0-9](_?[0-9])*)? [jJ]"
        => |text| { Number::Imaginary(literals::float(&text[..text.len() - 1])?) };

    #[display("a string")]
    token STRING: Str<'input> = r#"(?x) [rRuU]? ( ' ([^'\\\r\n] | \\(.|\r?\n))* ' | " ([^"\\\r\n] | \\(.|\r?\n))* " )"#
        => |text| { literals::string(text, 1)? };

    #[display("a string")]
    token LONG_STRING: Str<'input> = r#"[rRuU]?('''|""")"# then literals::rest_of_long_string
        => |text| { literals::string(text, 3)? };

    #[display("bytes")]
    token BYTES: Cow<'input, [u8]> = r#"(?xi) (b|br|rb) ( ' ([^'\\\r\n] | \\(.|\r?\n))* ' | " ([^"\\\r\n] | \\(.|\r?\n))* " )"#
        => |text| { literals::bytes(text, 1)? };

    #[display("bytes")]
    token LONG_BYTES: Cow<'input, [u8]> = r#"(?i)(b|br|rb)('''|""")"# then literals::rest_of_long_string
        => |text| { literals::bytes(text, 3)? };

    // ---- Messages

    #[error("Python writes `and` and `or`")]
    token LOGICAL = r"&&|\|\|";

    // The rules below say how operators bind. These lines only give them a name, where a whole line could come next.
    #[display("an operator")] left "or" "and" "not" "in" "is" "<" "<=" ">" ">=" "!=" "==" "|" "^" "&" "<<" ">>"
                                   "+" "-" "*" "@" "/" "//" "%" "**" "." "[" "(";
    #[display("an operator")] left "=" "+=" "-=" "*=" "@=" "/=" "//=" "%=" "**=" "<<=" ">>=" "&=" "^=" "|=";
    #[display("an operator")] left ":=";
    #[display("an operator")] left "if";

    // ---- Statements

    pub Module ::= body:OrNone<Statements> ;

    Block: Vec<Stmt> ::= ":" NL #[help("the lines of a block are indented")] INDENT Statements DEDENT
                       | ":" Simple+ %% ";" NL ;

    // The statements of a line with semicolons join the list of the others.
    Statements: Vec<Stmt> ::= Stmt+
                            | runs:UpToSemicolons+ rest:Stmt* => { runs.into_iter().flatten().chain(rest).collect() } ;

    UpToSemicolons: Vec<Stmt> ::= before:Stmt* line:(Simple ";")+ last:Simple? NL
                                => { before.into_iter().chain(line).chain(last).collect() } ;

    #[display("a statement")]
    Stmt ::= Simple NL
           | "if" branches:Branch+ % "elif" orelse:Else                                                   => If
           | "while" #[boxed] test:Named body:Block orelse:Else                                           => While
           | is_async:Async "for" #[boxed] target:Targets "in" #[boxed] iter:Exprs body:Block orelse:Else => For
           | is_async:Async "with" items:WithItems body:Block                                             => With
           | "match" #[boxed] subject:Subject ":" NL INDENT cases:Case+ DEDENT                            => Match
           | #[boxed] parts:Try                                                                           => Try
           | #[boxed] function:Function                                                                   => FunctionDef
           | #[boxed] class:Class                                                                         => ClassDef ;

    Simple: Stmt ::= value:Value                                                                    => Expr
                   | targets:(Targets "=")+ #[boxed] value:Value                                    => Assign
                   | #[boxed] target:Single op:Operator #[boxed] value:Value                        => AugAssign
                   | #[boxed] target:Single ":" #[boxed] annotation:Expr #[boxed] value:["=" Value] => AnnAssign
                   | "type" name:Name type_params:TypeParams "=" #[boxed] value:Expr                => TypeAlias
                   | "del" targets:Deletable+ %% ","                                                => Delete
                   | "return" value:Exprs?                                                          => Return
                   | "raise"                                                                        => Reraise
                   | "raise" #[boxed] exc:Expr #[boxed] cause:["from" Expr]                         => Raise
                   | "assert" #[boxed] test:Expr #[boxed] msg:["," Expr]                            => Assert
                   | "import" names:Alias<Path>+ % ","                                              => Import
                   | "from" #[boxed] module:Source "import" names:Imported                          => ImportFrom
                   | "from" #[boxed] module:Source "import" "*"                                     => ImportAll
                   | "global" names:Name+ % ","                                                     => Global
                   | "nonlocal" names:Name+ % ","                                                   => Nonlocal
                   | "pass"                                                                         => Pass
                   | "break"                                                                        => Break
                   | "continue"                                                                     => Continue ;

    Operator ::= "+=" => Add | "-=" => Sub | "*=" => Mult | "@=" => MatMult | "/=" => Div | "//=" => FloorDiv
               | "%=" => Mod | "**=" => Pow | "<<=" => LShift | ">>=" => RShift
               | "&=" => BitAnd | "^=" => BitXor | "|=" => BitOr ;

    Async: bool     ::= "async" => { true } | ε => { false } ;
    Branch          ::= test:Named body:Block ;
    Else: Vec<Stmt> ::= "else" Block | ε => { Vec::new() } ;
    Subject: Expr   ::= Named | elts:Commas<Element> => Tuple ;

    // `with (a, b):` has two items, though it could also be read as one tuple.
    WithItems: Vec<WithItem> ::= #[weight(1)] "(" WithItem+ %% "," ")" | WithItem+ % "," ;
    WithItem                 ::= context:Expr target:["as" Target] ;

    Try ::= "try" body:Block finalbody:Finally                                     => Finally
          | "try" body:Block handlers:Handler+ orelse:Else finalbody:Finally?      => Except
          | "try" body:Block handlers:GroupHandler+ orelse:Else finalbody:Finally? => ExceptGroup ;

    Handler            ::= "except" catch:Catch? body:Block ;
    GroupHandler       ::= "except" "*" catch:Catch body:Block ;
    Catch              ::= class:Expr name:["as" Name] ;
    Finally: Vec<Stmt> ::= "finally" Block ;

    Path: Vec<&str>            ::= Name+ % "." ;
    Source                     ::= path:Path => Absolute | level:Dots path:Path? => Relative ;
    Dots: usize                ::= dots:("." => { 1 } | "..." => { 3 })+ => { dots.iter().sum() } ;
    Imported: Vec<Alias<&str>> ::= Alias<Name>+ % "," | "(" Alias<Name>+ %% "," ")" ;
    Alias<T>                   ::= name:T asname:["as" Name] ;

    // ---- Definitions

    Function ::= decorators:Decorator* is_async:Async "def" name:Name type_params:TypeParams
                 "(" parameters:OrNone<Parameters<Annotated<Expr>, Annotated<(Expr | Starred<BitOr>)>>> ")" returns:["->" Expr] body:Block ;

    Class ::= decorators:Decorator* "class" name:Name type_params:TypeParams bases:Arguments? body:Block ;

    Decorator: Expr ::= "@" Named NL ;

    TypeParams: Vec<TypeParam> ::= "[" TypeParam+ %% "," "]" | ε => { Vec::new() } ;

    TypeParam ::= name:Name bound:[":" Expr] default:["=" Expr]       => TypeVar
                | "*" name:Name default:["=" (Expr | Starred<BitOr>)] => TypeVarTuple
                | "**" name:Name default:["=" Expr]                   => ParamSpec ;

    // A `def` has annotations and a `lambda` has none, so these rules take the form of a name: `V` for `*args`, and `P`
    // for all others. Until a `*`, parameters with a default follow those without, and one of them may have a `/` after it.
    Parameters<P, V>: Vec<Parameter>   ::= Then<Required<P>+ % ",", (Slash<LateRequired<P, V>> | Optionals<P, V>)>
                                         | Optionals<P, V> ;
    Optionals<P, V>: Vec<Parameter>    ::= Then<Optional<P>+ % ",", (Slash<LateOptional<P, V>> | Variadic<P, V>)>
                                         | Variadic<P, V> ;
    LateRequired<P, V>: Vec<Parameter> ::= Then<Required<P>+ % ",", LateOptional<P, V>> | LateOptional<P, V> ;
    LateOptional<P, V>: Vec<Parameter> ::= Then<Optional<P>+ % ",", Variadic<P, V>> | Variadic<P, V> ;
    Variadic<P, V>: Vec<Parameter>     ::= Then<One<VarArgs<V>>, (KeywordOnly<P> | Last<P>)>
                                         | Before<One<Parameter>, KeywordOnly<P>>
                                         | Last<P> ;
    KeywordOnly<P>: Vec<Parameter>     ::= Then<(Required<P> | Optional<P>)+ % ",", Last<P>> ;
    Last<P>: Vec<Parameter>            ::= One<KwArgs<P>> ","? ;
    Slash<Rest>: Vec<Parameter>        ::= Then<One<EndOfPositional>, Rest> ;

    Parameter                  ::= "*"                              => Star ;
    EndOfPositional: Parameter ::= "/"                              => Slash ;
    Required<P>: Parameter     ::= arg:P                            => Required ;
    Optional<P>: Parameter     ::= arg:P "=" #[boxed] default:Expr  => Optional ;
    VarArgs<V>: Parameter      ::= "*" arg:V                        => VarArgs ;
    KwArgs<P>: Parameter       ::= "**" arg:P                       => KwArgs ;

    Arg               ::= name:Name => Plain ;
    Annotated<T>: Arg ::= Arg | name:Name ":" #[boxed] annotation:T => Annotated ;

    // ---- Targets, which look like expressions until the `=` comes

    Targets: Target ::= Target | elts:Commas<Target> => Tuple ;

    Target ::= Unstarred | "*" value:Unstarred => Starred ;

    Unstarred: Target ::= Place | "(" Unstarred ")" | Sequence<Target> ;
    Deletable: Target ::= Place | "(" Deletable ")" | Sequence<Deletable> ;
    Single: Target    ::= Place | "(" Single ")" ;

    Place: Target ::= id:Name                                    => Name
                    | value:Primary "." attr:Name                => Attribute
                    | value:Primary "[" #[boxed] slice:Index "]" => Subscript ;

    Sequence<T>: Target ::= "(" elts:OrNone<Commas<T>> ")" => Tuple
                          | "[" elts:T* %% "," "]"         => List ;

    // ---- Patterns

    Case ::= "case" pattern:Patterns guard:["if" Named] body:Block ;

    Patterns: Pattern ::= Pattern | patterns:Commas<Item> => MatchSequence ;

    #[display("a pattern")]
    Pattern ::= Choice | pattern:Choice "as" name:Capture => MatchAs ;

    Choice: Pattern ::= Closed | patterns:Several<Closed, "|"> => MatchOr ;

    Closed: Pattern ::= "_"                                                                     => MatchAny
                      | name:Capture                                                            => MatchCapture
                      | #[boxed] value:(Literal | Dotted<Capture>)                              => MatchValue
                      | "(" Pattern ")"
                      | "(" patterns:OrNone<Commas<Item>> ")"                                   => MatchSequence
                      | "[" patterns:Item* %% "," "]"                                           => MatchSequence
                      | "{" entries:OrNone<Entries> "}"                                         => MatchMapping
                      | #[boxed] class:Qualified<Capture> "(" attributes:OrNone<Attributes> ")" => MatchClass ;

    Item: Pattern ::= Pattern | "*" name:Starring => MatchStar ;

    Capture: &str           ::= NAME | "match" | "case" | "type" ;
    Starring: Option<&str>  ::= name:Capture => { Some(name) } | "_" => { None } ;

    Entries: Vec<Entry> ::= Then<Entry+ % ",", Others> | Others ;
    Others: Vec<Entry>  ::= One<Rest> ","? ;
    Entry               ::= key:(Literal | Dotted<Name>) ":" pattern:Pattern => Key ;
    Rest: Entry         ::= "**" name:Capture                                => Rest ;

    Attributes: Vec<Attribute> ::= Then<Attribute+ % ",", ByName+ %% ","> | ByName+ %% "," ;
    Attribute                  ::= pattern:Pattern               => Positional ;
    ByName: Attribute          ::= name:Name "=" pattern:Pattern => Keyword ;

    Qualified<First>: Expr ::= id:First => Name | Dotted<First> ;
    Dotted<First>: Expr    ::= value:Qualified<First> "." attr:Name => Attribute ;

    Literal: Expr ::= Constant | Signed<Real> | Signed<Imaginary>
                    | left:Signed<Real> op:SumOp right:Imaginary => BinOp ;

    Signed<T>: Expr ::= T | op:Minus operand:T => UnaryOp ;

    // ---- Expressions, from the loosest to the tightest

    Value: Expr ::= Exprs | Yield<Expr> ;
    Exprs: Expr ::= Tuple<Expr> ;

    Yield<E>: Expr ::= "yield" value:Tuple<E>? => Yield
                     | "yield" "from" value:E  => YieldFrom ;

    Tuple<E>: Expr   ::= E | Starred<BitOr> | elts:Commas<(E | Starred<BitOr>)> => Tuple ;
    Element: Expr    ::= Named | Starred<BitOr> ;
    Starred<E>: Expr ::= "*" value:E => Starred ;

    Named: Expr ::= name:Name ":=" value:Expr => NamedExpr | Expr ;

    #[display("an expression")]
    Expr ::= "lambda" parameters:OrNone<Parameters<Arg, Arg>> ":" body:Expr => Lambda
           | body:Or "if" test:Or "else" orelse:Expr                        => IfExp
           | Or ;

    Or: Expr         ::= values:Several<And, "or">                    => Or      | And ;
    And: Expr        ::= values:Several<Inversion, "and">             => And     | Inversion ;
    #[display("an operand")]
    Inversion: Expr  ::= op:Not operand:Inversion                     => UnaryOp | Comparison ;
    Comparison: Expr ::= left:BitOr rest:(CompareOp BitOr)+           => Compare | BitOr ;
    BitOr: Expr      ::= left:BitOr   op:BitOrOp   right:BitXor       => BinOp   | BitXor ;
    BitXor: Expr     ::= left:BitXor  op:BitXorOp  right:BitAnd       => BinOp   | BitAnd ;
    BitAnd: Expr     ::= left:BitAnd  op:BitAndOp  right:Shift        => BinOp   | Shift ;
    Shift: Expr      ::= left:Shift   op:ShiftOp   right:Sum          => BinOp   | Sum ;
    Sum: Expr        ::= left:Sum     op:SumOp     right:Product      => BinOp   | Product ;
    Product: Expr    ::= left:Product op:ProductOp right:Factor       => BinOp   | Factor ;
    #[display("an operand")]
    Factor: Expr     ::= op:UnaryOp operand:Factor                    => UnaryOp | Power ;
    Power: Expr      ::= left:Await   op:PowerOp   right:Factor       => BinOp   | Await ;
    Await: Expr      ::= "await" value:Primary                        => Await   | Primary ;

    CompareOp ::= "==" => Eq | "!=" => NotEq | "<" => Lt | "<=" => LtE | ">" => Gt | ">=" => GtE
                | "is" => Is | "is" "not" => IsNot | "in" => In | "not" "in" => NotIn ;

    Not: UnaryOp        ::= "not" => Not ;
    BitOrOp: Operator   ::= "|" => BitOr ;
    BitXorOp: Operator  ::= "^" => BitXor ;
    BitAndOp: Operator  ::= "&" => BitAnd ;
    ShiftOp: Operator   ::= "<<" => LShift | ">>" => RShift ;
    SumOp: Operator     ::= "+" => Add | "-" => Sub ;
    ProductOp: Operator ::= "*" => Mult | "@" => MatMult | "/" => Div | "//" => FloorDiv | "%" => Mod ;
    UnaryOp             ::= "+" => UAdd | "~" => Invert | Minus ;
    Minus: UnaryOp      ::= "-" => USub ;
    PowerOp: Operator   ::= "**" => Pow ;

    Primary: Expr ::= value:Primary "." attr:Name                       => Attribute
                    | value:Primary "[" slice:Index "]"                 => Subscript
                    | func:Primary args:(Arguments | One<SoleArgument>) => Call
                    | Atom ;

    Index: Expr ::= Slice | elts:(Commas<(Slice | Starred<Expr>)> | One<Starred<Expr>>) => Tuple ;
    Slice: Expr ::= Named | lower:Expr? ":" upper:Expr? step:Step                       => Slice ;

    Step: Option<Expr> ::= ":" Expr? | ε => { None } ;

    // After a keyword there is no plain argument, and after `**` no `*`.
    Arguments: Vec<Argument> ::= "(" OrNone<(Then<(Argument | Unpacked)+ % ",", Keywords> | Keywords)> ")" ;
    Keywords: Vec<Argument>  ::= Then<Series<Keyword, (Keyword | Unpacked)>, Mappings> | Mappings ;
    Mappings: Vec<Argument>  ::= Series<Mapping, (Keyword | Mapping)> ","? ;

    Argument               ::= value:Named              => Positional ;
    SoleArgument: Argument ::= value:Generator          => Positional ;
    Unpacked: Argument     ::= value:Starred<Expr>      => Positional ;
    Keyword: Argument      ::= name:Name "=" value:Expr => Keyword ;
    Mapping: Argument      ::= "**" value:Expr          => Keywords ;

    Atom: Expr ::= id:Name                                     => Name
                 | "..."                                       => Ellipsis
                 | "(" elts:OrNone<Commas<Element>> ")"        => Tuple
                 | "[" elts:Element* %% "," "]"                => List
                 | "{" elts:Element+ %% "," "}"                => Set
                 | "{" items:DictItem* %% "," "}"              => Dict
                 | "[" elt:Named generators:Comprehension+ "]" => ListComp
                 | "{" elt:Named generators:Comprehension+ "}" => SetComp
                 | "{" item:Pair generators:Comprehension+ "}" => DictComp
                 | "(" (Named | Yield<Expr>) ")"
                 | Generator | Constant | Real | Imaginary ;

    Generator: Expr ::= "(" elt:Named generators:Comprehension+ ")" => GeneratorExp ;
    #[display("`for`")]
    Comprehension   ::= is_async:Async "for" target:Targets "in" iter:Or ifs:("if" Or)* ;
    DictItem        ::= Pair | "**" BitOr => Unpacked ;
    Pair            ::= key:Expr ":" value:Expr ;

    Constant: Expr  ::= "None" => None | "True" => True | "False" => False | Adjacent<Text> | Adjacent<Bytes> ;
    Real: Expr      ::= value:(INTEGER | FLOAT)       => Number ;
    Imaginary: Expr ::= value:IMAGINARY               => Number ;
    Bytes: Expr     ::= value:(BYTES | LONG_BYTES)    => Bytes ;
    Text: Expr      ::= value:(STRING | LONG_STRING)  => Str | parts:FString => FString ;

    Adjacent<T>: Expr ::= T | first:T rest:T+ => Concatenation ;

    // ---- f-strings

    // The openings, numbered by how many strokes their quotes have.
    #[display("a string")] token F1 = r"[fF]'";
    #[display("a string")] token F2 = r#"[fF]""#;
    #[display("a string")] token F3 = r"[fF]'''";
    #[display("a string")] token F6 = r#"[fF]""""#;
    #[display("a string")] token RAW_F1 = r"(?i)(fr|rf)'";
    #[display("a string")] token RAW_F2 = r#"(?i)(fr|rf)""#;
    #[display("a string")] token RAW_F3 = r"(?i)(fr|rf)'''";
    #[display("a string")] token RAW_F6 = r#"(?i)(fr|rf)""""#;

    #[display("text")] token CHARS = r#"[^{}\\'"\r\n]+|\\([^{}]|\r\n)?"#;
    #[display("text")] token NAMED_ESCAPE = r"\\N\{[A-Za-z0-9 -]*\}";
    #[display("text")] token LINE_BREAK = r"[\r\n]";
    #[display("`!s`, `!r` or `!a`")] token CONVERSION = r"![sra]";

    // Where one of these can come next, which is between the quotes, nothing is skipped and a name is only text.
    verbatim CHARS NAMED_ESCAPE LINE_BREAK "{{" "}}" "'" '"' "'''" "\"\"\"";
    // In `f"{x:=5}"`, the format is `=5`.
    contextual ":=";

    FString: Vec<Part> ::= Quoted<F1, RAW_F1, '"'> "'"
                         | Quoted<F2, RAW_F2, "'"> '"'
                         | Quoted<F3, RAW_F3, ("'" | '"' | LINE_BREAK)> "'''"
                         | Quoted<F6, RAW_F6, ("'" | '"' | LINE_BREAK)> "\"\"\"" ;

    // `Also` is what is text between these quotes, but not between all.
    Quoted<Open, RawOpen, Also>: Vec<Part>
        ::= Open parts:PartOf<Escaped<(Also | "{{" | "}}")>, Escaped<Also>>* => { parts }
          | RawOpen parts:PartOf<Raw<(Also | "{{" | "}}")>, Raw<Also>>*      => { parts } ;

    Escaped<Also>: Str<'input> ::= (#[prefer] (CHARS | NAMED_ESCAPE | Also)+) => { literals::format_text(text!(), false)? } ;
    Raw<Also>: Str<'input>     ::= (#[prefer] (CHARS | Also)+)                => { literals::format_text(text!(), true)? } ;

    PartOf<Chars, Format>: Part ::= text:Chars                                             => Text
                                  | "{" field:Field ":" format:PartOf<Format, Format>* "}" => Formatted
                                  | Part ;

    Part  ::= "{" field:Field "}" => Field ;
    Field ::= value:(Tuple<NoLambda> | Yield<NoLambda>) debug:"="? conversion:CONVERSION? ;

    // The `:` of a `lambda` would start the format.
    NoLambda: Expr ::= body:Or "if" test:Or "else" orelse:NoLambda => IfExp | Or ;

    // ---- Lists, which the rules above are made of

    One<T>: Vec<T>     ::= item:T => { vec![item] } ;
    OrNone<List>: List ::= List | ε => { Vec::new() } ;

    // With at least one comma, as in a tuple.
    Commas<T>: Vec<T> ::= mut all:(T ",")+ last:T? => { all.extend(last); all } ;

    // Two or more.
    Several<T, Between>: Vec<T> ::= first:T Between second:T                   => { vec![first, second] }
                                  | mut all:Several<T, Between> Between next:T => { all.push(next); all } ;

    // With commas between.
    Series<First, Next>: Vec<First> ::= One<First> | mut all:Series<First, Next> "," next:Next => { all.push(next); all } ;

    // A list that ends, perhaps with a comma, or goes on with another.
    Then<List, Rest>: List   ::= List ","? | Before<List, Rest> ;
    Before<List, Rest>: List ::= mut all:List "," rest:Rest => { all.extend(rest); all } ;
}
