# Sourced by the other scripts.
root=$(cd "$(dirname "$0")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
slotwise=$target/release/slotwise
PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
export HOST_CMAKE_TOOLCHAIN_FILE="$root/scripts/highs.cmake" SLOTWISE_HIGHS_CACHE="$target/highs-cache"

# Installs what the given purposes need, and builds the program.
build() {
    "$root/scripts/setup" "$@"
    cargo build --release --locked --manifest-path "$root/Cargo.toml"
}
