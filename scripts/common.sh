# Sourced by the other scripts.
root=$(cd "$(dirname "$0")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
slotwise=$target/release/slotwise
PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

# Installs what the given purposes need, and builds the program.
build() {
    "$root/scripts/setup" "$@"
    cargo build --release --locked --manifest-path "$root/Cargo.toml"
}
