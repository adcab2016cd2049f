//! The `slotwise` program.

fn main() -> std::process::ExitCode {
    slotwise::main()
}
