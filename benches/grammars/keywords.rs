// A dialect of SQL with 50 keywords that may be names. `release-builds.sh` puts an algorithm in place of ALGORITHM.
sentential::grammar! {
    #[algorithm(ALGORITHM)]
    pub mod sql;

    skip r"\s+";
    skip r"--.*";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    token STRING = r"'([^']|'')*'";

    left "or";
    left "and";
    right "not";
    left "=" "<>" "<" "<=" ">" ">=";
    left "+" "-" "||";
    left "*" "/" "%";

    Name: &str ::= NAME | "abort" | "action" | "add" | "after" | "analyze" | "asc" | "attach" | "before" | "begin" | "by"
                 | "cascade" | "commit" | "conflict" | "database" | "deferred" | "desc" | "detach" | "do" | "each"
                 | "exclusive" | "fail" | "first" | "ignore" | "immediate" | "index" | "instead" | "key" | "last"
                 | "match" | "no" | "nothing" | "nulls" | "of" | "offset" | "pragma" | "reindex" | "release" | "rename"
                 | "replace" | "restrict" | "rollback" | "row" | "savepoint" | "stored" | "temp" | "transaction"
                 | "trigger" | "vacuum" | "view" | "virtual" ;

    pub Script ::= statements:(Statement ";")* ;

    Statement ::= Select                                                                       => Select
                | "insert" or:Resolution? "into" table:Path columns:Names? rows:Rows upsert:Upsert? => Insert
                | "replace" "into" table:Path columns:Names? rows:Rows                         => Replace
                | "update" or:Resolution? table:Path "set" sets:Set+ % "," filter:Filter?      => Update
                | "delete" "from" table:Path filter:Filter?                                    => Delete
                | "create" is_temporary:"temp"? object:Object                                  => Create
                | "drop" kind:Kind name:Path                                                   => Drop
                | "alter" "table" table:Path change:Change                                     => Alter
                | "begin" mode:("deferred" | "immediate" | "exclusive")? "transaction"?        => Begin
                | "commit" "transaction"?                                                      => Commit
                | "rollback" "transaction"? to:["to" Name]                                     => Rollback
                | "savepoint" Name                                                             => Savepoint
                | "release" Name                                                               => Release
                | "attach" "database" file:Expr "as" name:Name                                 => Attach
                | "detach" "database" Name                                                     => Detach
                | "pragma" name:Path value:["=" Expr]                                          => Pragma
                | "analyze" name:Path?                                                         => Analyze
                | "reindex" name:Path?                                                         => Reindex
                | "vacuum" schema:Name? file:["into" STRING]                                   => Vacuum ;

    Resolution ::= "or" how:("abort" | "fail" | "ignore" | "replace" | "rollback") ;
    Kind       ::= "table" => Table | "index" => Index | "view" => View | "trigger" => Trigger ;
    Path       ::= first:Name second:["." Name] ;
    Names      ::= "(" names:Name+ % "," ")" ;
    Set        ::= column:Name "=" value:Expr ;
    Filter     ::= "where" condition:Expr ;
    Rows       ::= "values" ("(" Expr+ % "," ")")+ % "," => Values | Select => Query ;
    Upsert     ::= "on" "conflict" columns:Names? "do" action:OnConflict ;
    OnConflict ::= "nothing" => Nothing | "update" "set" sets:Set+ % "," filter:Filter? => Update ;

    Object ::= "table" name:Path "(" parts:TablePart+ % "," ")"                                  => Table
             | "virtual" "table" name:Path "using" module:Name arguments:Names?                  => Virtual
             | is_unique:"unique"? "index" name:Path "on" table:Name "(" keys:Order+ % "," ")"   => Index
             | "view" name:Path columns:Names? "as" query:Select                                 => View
             | "trigger" name:Path time:Time event:Event "on" table:Name ["for" "each" "row"]
               when:["when" Expr] "begin" body:(Statement ";")+ "end"                            => Trigger ;

    Time  ::= "before" => Before | "after" => After | "instead" "of" => Instead ;
    Event ::= "delete" => Delete | "insert" => Insert | "update" columns:["of" Name+ % ","] => Update ;

    Change ::= "rename" "to" Name                        => Rename
             | "rename" "column" old:Name "to" new:Name => RenameColumn
             | "add" "column" Column                     => Add
             | "drop" "column" Name                      => Drop ;

    TablePart ::= Column                                              => Column
                | "primary" "key" Names                               => Primary
                | "unique" Names                                      => Unique
                | "foreign" "key" columns:Names references:References => Foreign ;

    Column ::= name:Name ty:Type constraints:Constraint* ;
    Type   ::= name:Name size:["(" NUMBER+ % "," ")"] ;

    Constraint ::= "primary" "key" direction:Direction?            => Primary
                 | "not" "null"                                    => NotNull
                 | "unique"                                        => Unique
                 | "constraint" Name                               => Named
                 | "collate" Name                                  => Collate
                 | "check" "(" Expr ")"                            => Check
                 | "default" "(" Expr ")"                          => Default
                 | "as" "(" value:Expr ")" kept:("stored" | "virtual")? => Generated
                 | References                                      => References ;

    References ::= "references" table:Name columns:Names? rules:("on" ("delete" | "update") Reaction)* kind:["match" Name] ;
    Reaction   ::= "cascade" => Cascade | "restrict" => Restrict | "no" "action" => None | "set" "null" => Null ;

    Select ::= with:["with" Common+ % ","] "select" is_distinct:"distinct"? items:Item+ % "," from:["from" Joins]
               filter:Filter? groups:["group" "by" Expr+ % ","] having:["having" Expr]
               order:["order" "by" Order+ % ","] limit:["limit" Expr] offset:["offset" Expr] ;

    Common    ::= name:Name columns:Names? "as" "(" query:Select ")" ;
    Item      ::= "*" => All | value:Expr alias:["as" Name] => One ;
    Joins     ::= first:Source rest:Join* ;
    Join      ::= side:("left" | "inner" | "cross")? "join" source:Source condition:Condition ;
    Condition ::= "on" Expr => On | "using" Names => Using ;
    Source    ::= table:Path alias:["as" Name] => Table | "(" query:Select ")" "as" alias:Name => Query ;
    Order     ::= key:Expr direction:Direction? nulls:["nulls" ("first" | "last")] ;
    Direction ::= "asc" => Up | "desc" => Down ;

    Expr ::= Expr "or" Expr => Or | Expr "and" Expr => And | "not" Expr => Not
           | Expr "=" Expr => Equal | Expr "<>" Expr => Unequal | Expr "<" Expr => Less | Expr "<=" Expr => AtMost
           | Expr ">" Expr => Greater | Expr ">=" Expr => AtLeast | Expr "||" Expr => Concat
           | Expr "+" Expr => Add | Expr "-" Expr => Subtract
           | Expr "*" Expr => Multiply | Expr "/" Expr => Divide | Expr "%" Expr => Remainder
           | NUMBER => Number | STRING => String | "null" => Null | ":" Name => Parameter
           | name:Path arguments:["(" Expr* % "," ")"]                                => Named
           | "cast" "(" value:Expr "as" ty:Type ")"                                   => Cast
           | "case" arms:("when" Expr "then" Expr)+ otherwise:["else" Expr] "end"     => Case
           | "exists" "(" Select ")"                                                  => Exists
           | "(" Expr ")"                                                             => Parenthesized ;
}

fn main() {
    let text = std::io::read_to_string(std::io::stdin()).expect("the input is text");
    match sql::script::parse(&text) {
        Ok(script) => println!("{}", script.statements.len()),
        Err(error) => println!("{error}"),
    }
}
