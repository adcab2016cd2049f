//! The `slotwise` program.

fn main() {
    slotwise::main()
}
