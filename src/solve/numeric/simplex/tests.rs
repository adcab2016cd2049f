use crate::LpSolver;
use crate::numeric::highs::Ending;
use generate::random::seeds;

#[test]
fn it_agrees_with_highs_on_random_programs_and_after_returns_to_a_basis() {
    for (seed, mut random) in seeds(200) {
        let rows = random.usize(1..40);
        let limits = Vec::from_iter(
            (0..rows).map(|_| (-f64::from(random.u8(..3)), f64::from(random.u8(..3)))),
        );
        let mut programs = [LpSolver::Own, LpSolver::Highs].map(|solver| solver.program(&limits));
        let columns = random.usize(1..120);
        for _ in 0..columns {
            let rows = random.choose_multiple(0..rows, 3).into_iter();
            let entries =
                Vec::from_iter(rows.map(|row| (row, [1.0, 1.0, -1.0][random.usize(..3)])));
            let gain = f64::from(random.i8(-2..10));
            for program in &mut programs {
                program.add(gain, 2.0, &mut entries.iter().copied());
            }
        }
        let mut firsts = [None, None];
        for _ in 0..6 {
            let (column, upper, goes_back) =
                (random.usize(..columns), random.u8(..2), random.bool());
            let objectives = [0, 1].map(|at| {
                let program = &mut programs[at];
                let ending = program.solve(usize::MAX, f64::NEG_INFINITY, &|| true);
                assert_eq!(ending, Ending::Optimal);
                let (objective, first) = (
                    program.objective(),
                    firsts[at].get_or_insert_with(|| program.basis()),
                );
                if goes_back {
                    program.return_to(first);
                }
                program.limit_column(column, upper.into());
                objective
            });
            assert!((objectives[0] - objectives[1]).abs() < 1e-3, "seed {seed}");
        }
    }
}
