use std::time::Duration;

use super::{Ending, Simplex};
use crate::lp::{self, Columns, Program};
use generate::random::seeds;

#[test]
fn it_agrees_with_highs_on_random_programs_and_after_returns_to_a_basis() {
    for (seed, mut random) in seeds(200) {
        let limits = Vec::from_iter(
            (0..random.usize(1..40))
                .map(|_| (-f64::from(random.u8(..3)), f64::from(random.u8(..3)))),
        );
        let (mut own, mut highs, mut columns) = (
            Simplex::new(&limits),
            Program::new(&limits),
            Columns::default(),
        );
        for _ in 0..random.usize(1..120) {
            let rows = random.choose_multiple(0..limits.len(), 3);
            let entries = Vec::from_iter(
                rows.into_iter()
                    .map(|row| (row, [1.0, 1.0, -1.0][random.usize(..3)])),
            );
            let gain = f64::from(random.i8(-2..10));
            own.add(gain, 2.0, entries.clone());
            columns.push(gain, 2.0, entries);
        }
        highs.add(&columns);
        let mut first = None;
        for _ in 0..6 {
            assert_eq!(
                own.solve(usize::MAX, f64::NEG_INFINITY, || true),
                Ending::Optimal
            );
            assert_eq!(
                highs.solve(Duration::from_secs(60), &mut |_| true),
                lp::Ending::Optimal
            );
            assert!(
                (own.objective() - highs.objective()).abs() < 1e-3,
                "seed {seed}"
            );
            let first = first.get_or_insert_with(|| own.basis());
            if random.bool() {
                own.return_to(first);
            }
            let (column, upper) = (random.usize(..columns.len()), f64::from(random.u8(..2)));
            own.limit_column(column, upper);
            highs.limit_columns(&[(column, 0.0, upper)]);
        }
    }
}
