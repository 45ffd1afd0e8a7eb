//! Preprocessed C17, after chapter 6 of the standard, with the GNU extensions that system headers use.
//! The types of the tree are derived from the rules.
//!
//! `T * x;` is a declaration if `T` names a type, and else a product. So a guard tells `TYPE` from `NAME`, and effects
//! keep the names up to date. With that, the grammar is LR(1).
//!
//! As under `gcc -std=c17`, `asm` and `typeof` are names; the keywords are `__asm__` and `__typeof__`. A declaration
//! needs a type, as it has since C99.

#[path = "names.rs"]
mod names;

use names::{Meaning, Names};

sentential::grammar! {
    #[transparent]
    pub mod c;

    state names: Names<'input> = Names::default();

    // ---- Tokens (6.4) ----

    skip r"[ \t-\r]+";
    skip COMMENT = r"//[^\r\n]*";
    skip COMMENT = "/*" then |_, rest| { Some(rest.find("*/")? + 2) };
    // What the preprocessor leaves: line markers, as in `# 1 "main.c"`, and lines for the compiler.
    skip DIRECTIVE = r"#[ \t]*([0-9]|line|pragma|ident)[^\r\n]*";

    #[error("this line is for the preprocessor; run `gcc -E` first")]
    token UNPROCESSED = r"#[ \t]*(include|define|undef|if|elif|else|endif|error|warning)[^\r\n]*";

    #[display("a name")]
    token NAME = r"(?x) ( [\p{XID_Start}_$]   | \\u[[:xdigit:]]{4} | \\U[[:xdigit:]]{8} )
                        ( [\p{XID_Continue}$] | \\u[[:xdigit:]]{4} | \\U[[:xdigit:]]{8} )*";

    #[display("a typedef name")]
    token TYPE = NAME if |text| { names.is_type(text) };

    #[display("an integer")]
    token INTEGER = r"(?x) ( [1-9][0-9]* | 0[0-7]* | 0[xX][[:xdigit:]]+ | 0[bB][01]+ )
                           ( [uU] (l|L|ll|LL)? | (l|L|ll|LL) [uU]? )?";

    #[display("a floating constant")]
    token FLOAT = r"(?xi-u) ( ([0-9]*\.[0-9]+ | [0-9]+\.) (e[+-]?[0-9]+)? | [0-9]+ e[+-]?[0-9]+
                            | 0x ([0-9a-f]*\.[0-9a-f]+ | [0-9a-f]+\.?) p[+-]?[0-9]+ )
                            i? ( [flqw] | f(16|32|64|128)x? | d[fdl] )? i?";

    // A number takes all that touches it, so `08` and `1x` are not two tokens.
    #[error("this is not a valid number")]
    token BAD_NUMBER = r"\.?[0-9]([0-9A-Za-z_.]|[eEpP][+-])*";

    #[display("a character")]
    token CHARACTER = r"[LuU]?'([^'\\\n]|\\.)+'";

    #[display("a string")]
    token STRING = r#"(u8|[LuU])?"([^"\\\n]|\\.)*""#;

    brackets "(" ")", "[" "]", "{" "}";

    #[display("an operator")] left "||";
    #[display("an operator")] left "&&";
    #[display("an operator")] left "|";
    #[display("an operator")] left "^";
    #[display("an operator")] left "&";
    #[display("an operator")] left "==" "!=";
    #[display("an operator")] left "<" ">" "<=" ">=";
    #[display("an operator")] left "<<" ">>";
    #[display("an operator")] left "+" "-";
    #[display("an operator")] left "*" "/" "%";

    // ---- Files and functions (6.9) ----

    pub Unit: Vec<External> ::= externals:External* Broken? => { externals } ;

    #[display("a declaration")]
    External ::= #[boxed] Function
               | Declaration
               | AsmKeyword "(" STRING+ ")" ";" => Asm
               | ";"                            => Empty
               | "__extension__" External
               | Skipped<Broken, Block>         => Error
               | Broken Close                   => Error ;

    // The parameters' scope ended at their `)`. It opens again for the body.
    Function ::= specifiers:Specifiers<Modifier> head:Head body:Block @{ names.forget_since(span!().start) } ;

    Head ::= (Declarator @{ names.begin_body() })             => Prototype
           | declarator:OldDeclarator parameters:Declaration* => OldStyle ;

    // ---- Scopes (6.2.1) ----

    Scope<X>: X ::= X @{ names.forget_since(span!().start) } ;

    // A name comes into scope at the end of its declarator.
    DeclaresValue: Declarator  ::= Declarator @{ names.end_declarator(Meaning::Value) } ;
    DeclaresType: Declarator   ::= Declarator @{ names.end_declarator(Meaning::Type) } ;
    DeclaresMember: Declarator ::= Declarator @{ names.end_member() } ;

    // Tags, members and labels have name spaces of their own, and a declaration may hide a type.
    #[display("a name")]
    Identifier: &str ::= NAME | TYPE ;

    // ---- Declarations (6.7) ----

    Declaration ::= specifiers:Specifiers<Modifier> declarators:InitDeclarator* % Comma ";" => Values
                  | specifiers:TypedefSpecifiers declarators:TypedefDeclarator* % Comma ";" => Types
                  | StaticAssert ;

    // GCC allows attributes before a later declarator. The tree leaves them out.
    Comma: () ::= "," Attributes* ;

    InitDeclarator ::= declarator:DeclaresValue label:[AsmKeyword "(" STRING+ ")"] attributes:Attributes*
                       value:["=" Initializer] ;

    TypedefDeclarator ::= declarator:DeclaresType attributes:Attributes* ;

    StaticAssert ::= "_Static_assert" "(" condition:Conditional message:["," STRING+] ")" ";" ;

    Initializer ::= Assignment => Expr | Initializers => List ;

    Initializers: Vec<Element> ::= Open Element* %% "," Close ;

    Element ::= designators:[Designator+ "="] value:Initializer => Value
              | SkippedElement                                  => Error ;

    Designator ::= "." Identifier => Member | Left Range Right => Index ;

    Range ::= first:Conditional last:["..." Conditional] ;

    // ---- Specifiers (6.7.1 to 6.7.5) ----

    // There is one whole type, or else keywords such as `unsigned long`. So `int T` and `T T` declare a new `T`.
    Specifiers<Other>: Vec<Specifier>
        ::= before:Other* it:WholeType after:Other*       => { join(before, it, after) }
          | before:Other* it:Basic after:(Other | Basic)* => { join(before, it, after) } ;

    // `typedef` need not come first, as in `unsigned typedef long T;`.
    TypedefSpecifiers: Vec<Specifier>
        ::= before:Modifier* it:Typedef after:Specifiers<Modifier>           => { join(before, it, after) }
          | before:Specifiers<Modifier> it:Typedef after:(Modifier | Basic)* => { join(before, it, after) } ;

    Typedef: Specifier ::= it:"typedef" => { Specifier::Storage(it) } ;

    #[display("a type")]
    Basic: Specifier ::= BasicKeyword => Basic ;

    BasicKeyword: &str ::= "void" | "char" | "short" | "int" | "long" | "float" | "double" | "signed" | "unsigned"
                         | "_Bool" | "__signed" | "__signed__" | "__int128" | "__auto_type" ;

    // In `void f(int (T))`, `T` could be the parameter's name. The standard prefers the type (6.7.6.3).
    #[display("a type")]
    WholeType: Specifier ::= #[prefer] TYPE                                       => Named
                           | #[boxed] Record                                      => Record
                           | #[boxed] Enum                                        => Enum
                           | "_Atomic" "(" #[boxed] TypeName ")"                  => Atomic
                           | ("__typeof" | "__typeof__") "(" #[boxed] Operand ")" => Typeof ;

    Modifier: Specifier ::= StorageKeyword => Storage | FunctionKeyword => Function | Specifier ;

    StorageKeyword: &str  ::= "extern" | "static" | "auto" | "register" | "_Thread_local" | "__thread" ;
    FunctionKeyword: &str ::= "inline" | "_Noreturn" | "__inline" | "__inline__" ;

    // These may also be in a member or a type name. GCC lets `_Complex` go with whole types, such as `_Float128`.
    Specifier ::= Qualifier
                | "_Alignas" "(" #[boxed] Operand ")"        => Alignas
                | ("_Complex" | "__complex" | "__complex__") => Complex ;

    Qualifier ::= ("const" | "__const" | "__const__")          => Const
                | ("volatile" | "__volatile" | "__volatile__") => Volatile
                | ("restrict" | "__restrict" | "__restrict__") => Restrict
                | "_Atomic"                                    => Atomic
                | #[prefer] Attributes ;    // as for `TYPE`, in `void f(int (__attribute__((unused)) T))`

    Record ::= keyword:("struct" | "union") attributes:Attributes* body:Tagged<Members> ;
    Enum   ::= "enum" attributes:Attributes* body:Tagged<Enumerators> ;

    Tagged<Body> ::= tag:Identifier? body:Body => Definition | Identifier => Reference ;

    Members: Vec<Member> ::= Open members:Member* Scope<error>? Close => { members } ;

    #[display("a member")]
    Member ::= specifiers:Specifiers<Specifier> fields:Field* % "," ";" => Fields
             | StaticAssert
             | ";"                                                      => Empty
             | "__extension__" Member
             | Skipped<Scope<error>, Members>                           => Error ;

    Field ::= declarator:DeclaresMember attributes:Attributes*                        => Plain
            | declarator:DeclaresMember? ":" width:Conditional attributes:Attributes* => Bits ;

    Enumerators: Vec<Enumerator> ::= Open Enumerator+ %% "," Close | Open error Close => { Vec::new() } ;

    Enumerator ::= name:Identifier attributes:Attributes* value:["=" Conditional]
                   @{ names.declare(text!(name), span!().start, Meaning::Value) } ;

    // ---- Declarators (6.7.6 and 6.7.7) ----

    Declarator ::= "*" qualifiers:Qualifier* inner:Declarator => Pointer | Direct<Name, Declarator> ;

    Name: Declarator ::= Identifier @{ names.begin_declarator(text!(), span!().start) } => Name ;

    // `Core` is the innermost part, and `Whole` what may stand in parentheses.
    Direct<Core, Whole>: Declarator
        ::= Core
          | "(" Whole ")"
          | "(" attributes:Attributes inner:Whole ")"           => Attributed
          | inner:Direct<Core, Whole> #[boxed] size:ArraySize   => Array
          | inner:Direct<Core, Whole> parameters:KeptParameters => Function ;

    KeptParameters: Parameters ::= Parameters @{ names.end_parameters(span!().start) } ;

    // Only `f(a, b)` has declarations before its body, so a `;` that is missing after any other is noticed at once.
    OldDeclarator: Declarator ::= "*" qualifiers:Qualifier* inner:OldDeclarator => Pointer
                                | Direct<OldName, OldDeclarator> ;

    OldName: Declarator ::= inner:Direct<Name, Declarator> "(" parameters:NAME+ % "," ")" => OldFunction ;

    Abstract ::= "*" qualifiers:Qualifier* inner:Abstract? => Pointer | DirectAbstract ;

    DirectAbstract: Abstract ::= "(" Abstract ")"
                               | "(" attributes:Attributes inner:Abstract ")"       => Attributed
                               | inner:DirectAbstract? #[boxed] size:ArraySize      => Array
                               | inner:DirectAbstract? parameters:Scope<Parameters> => Function ;

    ArraySize ::= Left qualifiers:Qualifier* length:Assignment? Right                      => Exact
                | Left before:Qualifier* "static" after:Qualifier* length:Assignment Right => AtLeast
                | Left qualifiers:Qualifier* "*" Right                                     => Variable ;

    Parameters ::= "(" Parameter* % "," ")"           => Fixed
                 | "(" Parameter+ % "," "," "..." ")" => Variadic ;

    #[display("a parameter")]
    Parameter ::= specifiers:Specifiers<Modifier> declarator:DeclaresValue attributes:Attributes* => Named
                | specifiers:Specifiers<Modifier> declarator:Abstract?                            => Unnamed ;

    #[display("a type")]
    TypeName ::= specifiers:Specifiers<Specifier> declarator:Abstract? ;

    Operand ::= TypeName => Type | Expr ;

    // ---- Statements (6.8) ----

    Block: Vec<Item> ::= Open items:Item* Broken? Close @{ names.forget_since(span!().start) } => { items } ;

    #[display("a statement")]
    Item ::= Local                             => Declaration
           | Statement
           | "__label__" Identifier+ % "," ";" => Labels
           | Skipped<Broken, Block>            => Error ;

    Local: Declaration ::= Declaration | "__extension__" Local ;

    #[display("a statement")]
    Statement ::= Expr? ";"                                      => Expr
                | Block
                | Scope<Control>
                | label:Identifier ":" body:Statement            => Labeled
                | "case" #[boxed] value:Range ":" body:Statement => Case
                | "default" ":" Statement                        => Default
                | "goto" Identifier ";"                          => Goto
                | "goto" "*" Expr ";"                            => ComputedGoto
                | "continue" ";"                                 => Continue
                | "break" ";"                                    => Break
                | "return" Expr? ";"                             => Return
                | Attributes ";"                                 => Attributes
                | #[boxed] Asm ";"                               => Asm ;

    // Each of these is a scope, and so is each statement in it.
    Control: Statement
        ::= "if" "(" condition:Expr ")" then:Body otherwise:#[prefer] ["else" Body] => If
          | "switch" "(" value:Expr ")" body:Body                                   => Switch
          | "while" "(" condition:Expr ")" body:Body                                => While
          | "do" body:Body "while" "(" condition:Expr ")" ";"                       => DoWhile
          | "for" "(" #[boxed] clauses:ForClauses ")" body:Body                     => For ;

    Body: Statement ::= Statement @{ names.forget_since(span!().start) } ;

    ForClauses ::= start:ForStart condition:Expr? ";" step:Expr? ;
    ForStart   ::= Local => Declaration | Expr? ";" => Expr ;

    // ---- Expressions (6.5) ----

    #[display("an expression")]
    Expr ::= Expr "," Assignment => Comma | Assignment ;

    #[display("an expression")]
    Assignment: Expr ::= target:Unary op:AssignOp value:Assignment => Assign | Conditional ;

    #[display("an operator")]
    AssignOp: &str ::= "=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=" ;

    #[display("an expression")]
    Conditional: Expr ::= condition:Binary "?" then:Expr? ":" otherwise:Conditional => Conditional | Binary ;

    #[display("an expression")]
    Binary: Expr ::= left:Binary op:("||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | ">" | "<=" | ">="
                                     | "<<" | ">>" | "+" | "-" | "*" | "/" | "%") right:Binary => Binary
                   | Cast ;

    #[display("an expression")]
    Cast: Expr ::= "(" #[boxed] to:TypeName ")" operand:Cast => Cast | Unary ;

    #[display("an expression")]
    Unary: Expr ::= op:("++" | "--" | SizeKeyword) operand:Unary                                  => Prefix
                  | op:("&" | "*" | "+" | "-" | "~" | "!" | "__real__" | "__imag__") operand:Cast => Prefix
                  | op:SizeKeyword "(" #[boxed] of:TypeName ")"                                   => OfType
                  | "&&" Identifier                                                               => LabelAddress
                  | "__extension__" Cast
                  | Postfix ;

    SizeKeyword: &str ::= "sizeof" | "_Alignof" | "__alignof" | "__alignof__" ;

    Postfix: Expr ::= array:Postfix Left index:Expr Right                  => Index
                    | function:Postfix "(" arguments:Assignment* % "," ")" => Call
                    | record:Postfix op:("." | "->") member:Identifier     => Member
                    | operand:Postfix op:("++" | "--")                     => Postfix
                    | "(" #[boxed] of:TypeName ")" elements:Initializers   => CompoundLiteral
                    | Primary ;

    Primary: Expr ::= NAME                                                                           => Name
                    | INTEGER                                                                        => Integer
                    | FLOAT                                                                          => Float
                    | CHARACTER                                                                      => Character
                    | STRING+                                                                        => String
                    | "(" Expr ")"
                    | "(" Block ")"                                                                  => Block
                    | "_Generic" "(" selector:Assignment "," cases:Association+ % "," ")"            => Generic
                    | "__builtin_va_arg" "(" list:Assignment "," #[boxed] of:TypeName ")"            => VaArg
                    | "__builtin_offsetof" "(" #[boxed] of:TypeName "," #[boxed] path:Path ")"       => Offsetof
                    | "__builtin_types_compatible_p" "(" #[boxed] TypeName "," #[boxed] TypeName ")" => Compatible ;

    Association ::= of:TypeName ":" value:Assignment => Type | "default" ":" Assignment => Default ;
    Path        ::= member:Identifier rest:Designator* ;

    // ---- GNU attributes and assembly ----

    #[display("an attribute")]
    Attributes: Vec<Option<Attribute>> ::= ("__attribute__" | "__attribute") "(" "(" Attribute?+ % "," ")" ")" ;

    Attribute ::= name:AttributeName arguments:["(" Argument* % "," ")"] ;
    Argument  ::= Assignment => Expr | TYPE => Type ;

    AttributeName: &str ::= Identifier | BasicKeyword | StorageKeyword | FunctionKeyword
                          | "const" | "__const" | "__const__" | "volatile" ;

    // The sections are outputs, inputs, clobbers and labels.
    Asm ::= AsmKeyword qualifiers:AsmQualifier* "(" template:STRING+ sections:(":" AsmOperand* % ",")* ")" ;

    #[display("`__asm__`")]
    AsmKeyword: () ::= "__asm" | "__asm__" ;

    AsmQualifier: &str ::= "volatile" | "__volatile" | "__volatile__" | "goto" | FunctionKeyword ;

    AsmOperand ::= name:[Left Identifier Right] constraint:STRING+ value:["(" Expr ")"] => Constraint
                 | Identifier                                                           => Label ;

    // ---- Mistakes: only `recover` uses these ----

    // Skipping stops at any brace, so that scopes still end where they should.
    Skipped<Start, Braces>: () ::= Start ";" | Start Braces ;
    SkippedElement: ()         ::= Scope<error> Initializers? ;

    // What stands before an `error` here is finished first, so its names are declared.
    Broken: ()
        ::= Specifiers<Modifier> InitDeclarator* % Comma error @{ names.end_broken(span!().start, Meaning::Value) }
          | TypedefSpecifiers error                            @{ names.end_broken(span!().start, Meaning::Type) }
          | Scope<error> ;

    // ---- Braces and brackets, which have two spellings (6.4.6) ----

    #[display("`{`")] Open:  () ::= "{" | "<%" ;
    #[display("`}`")] Close: () ::= "}" | "%>" ;
    #[display("`[`")] Left:  () ::= "[" | "<:" ;
    #[display("`]`")] Right: () ::= "]" | ":>" ;
}

fn join<T>(mut before: Vec<T>, middle: T, after: Vec<T>) -> Vec<T> {
    before.push(middle);
    before.extend(after);
    before
}
