//! What the command line cannot measure: frames, watching and stopping a search, and the two simplex methods.

fn main() -> Result<(), String> {
    match std::env::args().any(|argument| argument == "simplex") {
        true => slotwise::bench::simplex(),
        false => slotwise::bench::run(),
    }
}
