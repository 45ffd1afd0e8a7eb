#!/bin/bash
# The release build of one grammar once the dependencies are built, and the size of its machine code beyond the
# runtime's, best of N runs. Usage: ./release-builds.sh [N]
source "$(dirname "$0")/timing.sh"

new_crate user
code() { size -A "$CARGO_TARGET_DIR/release/user" | awk '$1 == ".text" { print int($2 / 1024) }'; }

echo 'sentential::grammar! { #[algorithm(lalr1)] mod g; pub S ::= "a"; }
      fn main() { println!("{:?}", g::s::parse(&std::env::args().collect::<String>())) }' > src/main.rs
timed clean cargo build -q --release -j2
least_code=$(code)

# row NAME PEER: builds src/main.rs.
row() {
    for _ in $(seq "$runs"); do
        touch src/main.rs
        timed "$1" cargo build -q --offline --release -j2
    done
    echo "| $1 | $(cells "$1" "$2") | $(($(code) - least_code)) |"
}

# example FOLDER CALL: a program that calls `parse` of that example on `text`.
example() {
    echo "#![allow(unused_imports)] #[path = \"$root/examples/$1/grammar.rs\"] mod grammar;
          fn main() { let text: String = std::env::args().collect(); drop(std::hint::black_box(grammar::$2)) }" > src/main.rs
    row "$1" none
}

runs=${1:-2}
echo '| Release build, seconds | CPU | Wall | Code, KiB |'
echo '|---|--:|--:|--:|'
echo "| clean, with the least grammar | $(cells clean none) | |"
for algorithm in minimal_lr1 auto; do
    sed "s/(ALGORITHM)/($algorithm)/" "$root/benches/grammars/keywords.rs" > src/main.rs
    row "keywords-$algorithm" keywords-minimal_lr1
done
[[ ${EXAMPLES:-yes} == no ]] && exit
example lua 'lua::block::parse(text.as_bytes())'
example c 'c::unit::parse(&text)'
example python 'python::module::parse(&text)'
