#!/bin/bash
# Clean debug build of a crate with the expanded JSON example, against one with peg's JSON parser. Usage: ./expanded-build.sh [N]
source "$(dirname "$0")/timing.sh"
mkdir "$work/src"
cargo run -q --manifest-path "$root/cli/Cargo.toml" -- expand "$root/examples/json/grammar.rs" -o "$work/src/grammar.rs"
cp "$root/examples/json/value.rs" "$work/src"
echo 'mod grammar; mod value; pub fn is_json(text: &str) -> bool { grammar::json::value::parse(text).is_ok() }' > "$work/src/lib.rs"
cat > "$work/Cargo.toml" <<MANIFEST
[package]
name = "expanded"
edition = "2024"

[dependencies]
sentential-runtime = { path = "$root/runtime" }

[workspace]
MANIFEST
export CARGO_TARGET_DIR=$work/target
cargo fetch -q --manifest-path "$root/benches/Cargo.toml"

# As in build-times.sh, dependencies are built as those from a registry are.
build() {
    rm -rf "$CARGO_TARGET_DIR"
    timed "$1" cargo build -q --offline -j2 --config 'profile.dev.package."*".incremental=false' "${@:2}"
}
for _ in $(seq "${1:-3}"); do
    build expanded --manifest-path "$work/Cargo.toml"
    build peg --manifest-path "$root/benches/Cargo.toml" -p peer-peg
done
echo '| Seconds | Clean build, CPU | Wall |'
echo '|---|--:|--:|'
for name in expanded peg; do echo "| $name | $(cells $name peg) |"; done
