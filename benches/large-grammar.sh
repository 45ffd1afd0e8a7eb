#!/bin/bash
# The cost of a large yacc grammar against Bison's, best of N runs: `sentential check`, and the debug build of a crate
# that has it inline, once the dependencies are built.
# Usage: [SENTENTIAL=PROGRAM] ./large-grammar.sh [N [FILE.y]]
source "$(dirname "$0")/timing.sh"
grammar=$(realpath -e "${2:-${SENTENTIAL_REAL_INPUTS:?set it to the folder of inputs, or name a file}/grammars/pg-sql.y}")

sentential=${SENTENTIAL:-$root/target/release/sentential}
[[ ${SENTENTIAL:-} ]] || cargo build -q --release --manifest-path "$root/Cargo.toml" --target-dir "$root/target" -p sentential-cli

new_crate large
"$sentential" convert --to rust "$grammar" > src/lib.rs
# A parser that nothing calls is checked, but not compiled to machine code.
module=$(sed -nE 's/^ *pub mod (\w+);$/\1/p' src/lib.rs)
entry=$(sed -nE '/^ *pub \w+: \(\) ::=/ { s/^ *pub (\w+).*/\1/; s/([a-z0-9])([A-Z])/\1_\2/g; s/.*/\L&/p; q }' src/lib.rs)
echo "pub fn is_valid(text: &str) -> bool { $module::$entry::parse(text).is_ok() }" >> src/lib.rs
cargo build -q -p sentential

for _ in $(seq "${1:-2}"); do
    timed bison bison -Dlr.type=ielr -o parser.c "$grammar"
    timed check "$sentential" check "$grammar"
    cargo clean -q -p large
    timed inline cargo build -q --offline -j2
done

echo '| Seconds | CPU | Wall |'
echo '|---|--:|--:|'
echo "| \`bison -Dlr.type=ielr\` | $(cells bison bison) |"
echo "| \`sentential check\` | $(cells check bison) |"
echo "| inline, debug build | $(cells inline bison) |"
