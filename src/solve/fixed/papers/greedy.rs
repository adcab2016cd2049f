//! First fit, and the papers' greedy plans.

use typed_index_collections::ti_vec;

use super::has_limits;
use super::improve::improve;
use crate::solve::fixed::flow::{Flow, Interval};
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::part::Part;
use crate::solve::fixed::pricing::{Ask, Pricer};
use crate::solve::fixed::problem::{
    CandidateId, Gains, Job, JobIndex, Lane, Pick, PoolIndex, Position, Problem,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Loaded {
    Least,
    Most,
}

/// In order of start, each job goes to the first machine in the list that can take it. Required jobs go before the
/// rest.
pub fn first_fit(part: &Part) {
    let (problem, mut lanes) = (part.problem, Lanes::empty(part.problem));
    let mut order: Vec<JobIndex> = problem.job_indices().collect();
    // A job with one place to go, such as a pinned one, would otherwise find it taken.
    order.sort_by_key(|&job| {
        if problem.jobs[job].required {
            usize::from(problem.options[job].len() > 1)
        } else {
            2
        }
    });
    for job in order.into_iter().take_while(|_| !part.sink.is_over()) {
        let first_of = |id: &CandidateId| {
            let mut machines = problem.pools[id.pool]
                .machines
                .iter()
                .zip(lanes.of_pool(id.pool));
            let (&machine, lane) = machines.find(|&(_, lane)| lanes.fits(lane, id.pick))?;
            Some((machine, lane, id.pick))
        };
        if let Some((_, lane, pick)) = problem.options[job].iter().filter_map(first_of).min() {
            lanes.try_insert(lane, pick);
        }
    }
    part.offer_lanes(&lanes);
}

/// Every greedy plan that the papers give for this kind of problem, each improved.
pub fn run(part: &Part) {
    let problem = part.problem;
    let mut plans = six_plans(part);
    if problem.pools.len() > 1 && !has_limits(problem) {
        plans.extend([largest_first(problem), machine_by_machine(problem)]);
    } else if problem.pools.len() == 1
        && problem.pools[PoolIndex::first()].terms.max_spread.is_some()
    {
        plans.extend(spread_plans(problem));
    }
    improve_all(part, plans);
}

pub fn improve_all(part: &Part, plans: Vec<Lanes>) {
    for lanes in &plans {
        part.offer_lanes(lanes);
    }
    for mut lanes in plans {
        improve(part, &mut lanes);
    }
}

/// The jobs by worth for their length, the best first.
pub fn by_density(problem: &Problem) -> Vec<JobIndex> {
    sorted(problem, |worth, length| worth / length)
}

fn sorted(problem: &Problem, merit: impl Fn(f64, f64) -> f64) -> Vec<JobIndex> {
    let merit = |(at, job): (JobIndex, &Job)| {
        (
            job.required,
            merit(problem.worth_range(at).1 as f64, job.length() as f64),
            at,
        )
    };
    let mut order: Vec<_> = problem.jobs.iter_enumerated().map(merit).collect();
    order.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
    order.into_iter().map(|(.., job)| job).collect()
}

/// Three orders of the jobs, each onto the least and onto the most loaded machine: Eliiyi and Azizoglu (2011), section
/// 3.2.
pub fn six_plans<'a>(part: &Part<'a>) -> Vec<Lanes<'a>> {
    let problem = part.problem;
    let orders = [
        by_density(problem),
        sorted(problem, |worth, _| worth),
        sorted(problem, |_, length| -length),
    ];
    let plan = |order: &Vec<JobIndex>, loaded| {
        let mut lanes = Lanes::empty(problem);
        assign(
            problem,
            &mut lanes,
            order.iter().copied().take_while(|_| !part.sink.is_over()),
            loaded,
        );
        part.offer_lanes(&lanes);
        lanes
    };
    orders
        .iter()
        .flat_map(|order| [plan(order, Loaded::Least), plan(order, Loaded::Most)])
        .collect()
}

/// Where a job's worth differs between machines, that decides before the load does.
pub fn assign(
    problem: &Problem,
    lanes: &mut Lanes,
    jobs: impl Iterator<Item = JobIndex>,
    loaded: Loaded,
) {
    for job in jobs {
        let options = problem.options[job]
            .iter()
            .flat_map(|&id| lanes.of_pool(id.pool).map(move |lane| (lane, id)));
        let rank = |&(lane, id): &(usize, CandidateId)| {
            (
                -problem.candidate(id).worth,
                lanes.work(lane) * if loaded == Loaded::Least { 1 } else { -1 },
            )
        };
        if let Some((lane, id)) = options
            .filter(|&(lane, id)| lanes.fits(lane, id.pick))
            .min_by_key(rank)
        {
            lanes.try_insert(lane, id.pick);
        }
    }
}

/// Eliiyi (2004), Algorithm 5.3.2: pairs of a job and a machine, the largest worth first.
pub fn largest_first(problem: &Problem) -> Lanes<'_> {
    let mut candidates: Vec<CandidateId> = problem.options.raw.concat();
    candidates.sort_by_key(|&id| std::cmp::Reverse(problem.candidate(id).worth));
    let mut lanes = Lanes::empty(problem);
    for id in candidates {
        if let Some(lane) = lanes
            .of_pool(id.pool)
            .find(|&lane| lanes.fits(lane, id.pick))
        {
            lanes.try_insert(lane, id.pick);
        }
    }
    lanes
}

/// Algorithm 5.3.3, and the second starting plan for spread limits: each machine in turn takes the best of what is
/// left.
pub fn machine_by_machine(problem: &Problem) -> Lanes<'_> {
    completed(problem, Lanes::empty(problem))
}

/// The same around the jobs that `lanes` hold already, which for first jobs is Algorithm 4.2.4.
pub fn completed<'a>(problem: &Problem, mut lanes: Lanes<'a>) -> Lanes<'a> {
    let (mut pricer, mut gains) = (Pricer::default(), Gains::new());
    for lane in 0..lanes.all().len() {
        lanes.free_worths(lane, &mut gains);
        let Lane { pool, picks } = &lanes.all()[lane];
        pricer.price(
            &problem.pools[*pool],
            &gains,
            &Ask {
                forced: picks,
                ..Ask::EXACT
            },
        );
        lanes.insert_all(lane, &pricer.picks);
    }
    lanes
}

/// Algorithm 4.2.3, which cuts the best window out of each lane of the flow without limits; and [`machine_by_machine`].
pub fn spread_plans(problem: &Problem) -> Vec<Lanes<'_>> {
    let pool = &problem.pools[PoolIndex::first()];
    let intervals: Vec<Interval> = pool
        .candidates
        .iter()
        .map(|candidate| Interval::of(candidate, pool, candidate.worth.into()))
        .collect();
    let mut pricer = Pricer::default();
    let best_window = |picks: Vec<Pick>| {
        let mut gains = ti_vec![0.0; pool.candidates.len()];
        for pick in picks {
            gains[pick] = pool.candidates[pick].worth as f64;
        }
        pricer.price(pool, &gains, &Ask::EXACT);
        Lane {
            pool: PoolIndex::first(),
            picks: pricer.picks.clone(),
        }
    };
    let lanes: Vec<Lane> = pool
        .spread_out(Flow::solved(&intervals, pool.count()).picks())
        .map(best_window)
        .collect();
    vec![Lanes::holding(problem, &lanes), machine_by_machine(problem)]
}
