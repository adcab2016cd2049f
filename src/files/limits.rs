//! The sizes past which a file is refused. `docs/tables.md` states them for users.

pub const JOBS: usize = 1_000_000;
pub const MACHINES: usize = 10_000;
/// Of a file, or of a workbook once unpacked.
pub const BYTES: u64 = 256 << 20;
/// Rows in a table: the jobs, and room for titles and totals.
pub const ROWS: usize = JOBS + 1000;
pub const COLUMNS: usize = 16_384;
/// Cells in a table, the empty ones before the last of a row included.
pub const CELLS: usize = 30_000_000;
/// Brackets within brackets in a scenario file, and parts within parts in a calendar.
pub const NESTING: usize = 64;

pub fn too_many_bytes() -> String {
    format!(
        "it holds more than {} MB, the most that Slotwise reads",
        BYTES >> 20
    )
}

pub fn at_most(count: usize, most: usize, what: &str) -> Result<(), String> {
    if count > most {
        Err(format!(
            "there are more than {most} {what}, the most that Slotwise reads"
        ))
    } else {
        Ok(())
    }
}
