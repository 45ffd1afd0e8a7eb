# Shared by the scripts here: a scratch folder, and timing.
set -euo pipefail
export LC_ALL=C
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# new_crate NAME: makes the scratch folder a package that depends on Sentential, and goes there.
new_crate() {
    mkdir "$work/src"
    cd "$work"
    cp "$root/Cargo.lock" .
    cat > Cargo.toml <<MANIFEST
[package]
name = "$1"
edition = "2024"

[dependencies]
sentential = { path = "$root" }

# The Python example asks for it.
[features]
serde = []

[workspace]
MANIFEST
    export CARGO_TARGET_DIR=$work/target
}

# timed NAME COMMAND...: adds the command's wall, user and system seconds to the record NAME.
timed() {
    local TIMEFORMAT='%R %U %S' record=$work/$1.times
    shift
    { time "$@" > "$work/output" 2>&1; } 2>> "$record" || { cat "$work/output" >&2; exit 1; }
}

# cells NAME PEER: the least CPU and wall seconds of a record, each with its ratio to the peer's, as two table cells.
cells() {
    touch "$work/$1.times" "$work/$2.times"
    awk 'function least(a, b) { return a && a < b ? a : b }
         function cell(own, peer) { return !own ? "" : sprintf("%.2f", own) (peer ? sprintf(" (%.2f×)", own / peer) : "") }
         { cpu[of] = least(cpu[of], $2 + $3); wall[of] = least(wall[of], $1) }
         END { printf "%s | %s", cell(cpu[1], cpu[2]), cell(wall[1], wall[2]) }' \
        of=1 "$work/$1.times" of=2 "$work/$2.times"
}
