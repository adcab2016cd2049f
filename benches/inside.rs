//! Frame times, the cost of watching a search, and how soon a plan and a stop come.

fn main() -> Result<(), String> {
    slotwise::bench::run()
}
