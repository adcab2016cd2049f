//! First fit, and the papers' greedy plans.

use super::improve::improve;
use crate::solve::fixed::board::Board;
use crate::solve::fixed::flow::{Flow, Interval};
use crate::solve::fixed::lanes::Lanes;
use crate::solve::fixed::pricing::{Ask, Pricer};
use crate::solve::fixed::problem::{Lane, Place, Problem, Work};

#[derive(Clone, Copy, PartialEq)]
pub enum Loaded {
    Least,
    Most,
}

/// In order of start, each job goes to the first machine in the list that can take it. Required jobs go before the
/// rest.
pub fn first_fit(board: &Board) {
    let (problem, mut lanes) = (board.problem, Lanes::empty(board.problem));
    let mut order: Vec<usize> = (0..problem.jobs.len()).collect();
    // A job with one place to go, such as a pinned one, would otherwise find it taken.
    order.sort_by_key(|&job| {
        if problem.jobs[job].required {
            usize::from(problem.places[job].len() > 1)
        } else {
            2
        }
    });
    for job in order.into_iter().take_while(|_| !board.sink.is_over()) {
        let first_of = |place: &Place| {
            let machines = &problem.groups[place.group as usize].machines;
            machines
                .iter()
                .zip(lanes.of_group(place.group as usize))
                .find(|&(_, lane)| lanes.fits(lane, place.pick))
                .map(|(machine, lane)| (*machine, lane, place.pick))
        };
        if let Some((_, lane, pick)) = problem.places[job].iter().filter_map(first_of).min() {
            lanes.try_insert(lane, pick);
        }
    }
    board.offer_lanes(&lanes);
}

/// Every greedy plan that the papers give for this kind of problem, each improved.
pub fn run(board: &Board) {
    let problem = board.problem;
    let mut plans = six_plans(board);
    if problem.groups.len() > 1 && !problem.has_limits() {
        plans.extend([largest_first(problem), machine_by_machine(problem)]);
    } else if problem.groups.len() == 1 && problem.groups[0].rules.max_spread.is_some() {
        plans.extend(spread_plans(problem));
    }
    improve_all(board, plans);
}

pub fn improve_all(board: &Board, plans: Vec<Lanes>) {
    plans.iter().for_each(|lanes| _ = board.offer_lanes(lanes));
    for mut lanes in plans {
        improve(board, &mut lanes);
    }
}

/// The jobs by worth for their length, the best first.
pub fn by_density(problem: &Problem) -> Vec<usize> {
    sorted(problem, |worth, length| worth / length)
}

fn sorted(problem: &Problem, merit: impl Fn(f64, f64) -> f64) -> Vec<usize> {
    let merit = |(at, job): (usize, &Work)| {
        (
            job.required,
            merit(
                problem.worth_range(at).1 as f64,
                (job.end - job.start) as f64,
            ),
            at,
        )
    };
    let mut order: Vec<_> = problem.jobs.iter().enumerate().map(merit).collect();
    order.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
    order.into_iter().map(|(.., job)| job).collect()
}

/// Three orders of the jobs, each onto the least and onto the most loaded machine: Eliiyi and Azizoglu (2011), section
/// 3.2.
pub fn six_plans<'a>(board: &Board<'a>) -> Vec<Lanes<'a>> {
    let problem = board.problem;
    let orders = [
        by_density(problem),
        sorted(problem, |worth, _| worth),
        sorted(problem, |_, length| -length),
    ];
    let plan = |order: &Vec<usize>, loaded| {
        let mut lanes = Lanes::empty(problem);
        assign(
            problem,
            &mut lanes,
            order.iter().copied().take_while(|_| !board.sink.is_over()),
            loaded,
        );
        board.offer_lanes(&lanes);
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
    jobs: impl Iterator<Item = usize>,
    loaded: Loaded,
) {
    for job in jobs {
        let options = problem.places[job].iter().flat_map(|&place| {
            lanes
                .of_group(place.group as usize)
                .map(move |lane| (lane, place))
        });
        let rank = |&(lane, place): &(usize, Place)| {
            (
                -problem.candidate(place).worth,
                lanes.work(lane) * if loaded == Loaded::Least { 1 } else { -1 },
            )
        };
        if let Some((lane, place)) = options
            .filter(|&(lane, place)| lanes.fits(lane, place.pick))
            .min_by_key(rank)
        {
            lanes.try_insert(lane, place.pick);
        }
    }
}

/// Eliiyi (2004), Algorithm 5.3.2: pairs of a job and a machine, the largest worth first.
pub fn largest_first(problem: &Problem) -> Lanes<'_> {
    let mut places: Vec<Place> = problem.places.concat();
    places.sort_by_key(|&place| std::cmp::Reverse(problem.candidate(place).worth));
    let mut lanes = Lanes::empty(problem);
    places.into_iter().for_each(|place| {
        _ = lanes
            .of_group(place.group as usize)
            .any(|lane| lanes.try_insert(lane, place.pick))
    });
    lanes
}

/// Algorithm 5.3.3, and the second starting plan for spread limits: each machine in turn takes the best of what is
/// left.
pub fn machine_by_machine(problem: &Problem) -> Lanes<'_> {
    completed(problem, Lanes::empty(problem))
}

/// The same around the jobs that `lanes` hold already, which for first jobs is Algorithm 4.2.4.
pub fn completed<'a>(problem: &Problem, mut lanes: Lanes<'a>) -> Lanes<'a> {
    let (mut pricer, mut gains) = (Pricer::default(), Vec::new());
    for lane in 0..lanes.all().len() {
        lanes.free_worths(lane, &mut gains);
        let Lane { group, picks } = &lanes.all()[lane];
        pricer.price(
            &problem.groups[*group],
            &gains,
            &Ask {
                forced: picks,
                ..Ask::EXACT
            },
        );
        pricer
            .picks
            .iter()
            .for_each(|&pick| _ = lanes.try_insert(lane, pick));
    }
    lanes
}

/// Algorithm 4.2.3, which cuts the best window out of each lane of the flow without limits; and [`machine_by_machine`].
pub fn spread_plans(problem: &Problem) -> Vec<Lanes<'_>> {
    let group = &problem.groups[0];
    let intervals: Vec<Interval> = group
        .candidates
        .iter()
        .map(|candidate| Interval::of(candidate, group, candidate.worth.into()))
        .collect();
    let mut pricer = Pricer::default();
    let best_window = |picks: Vec<u32>| {
        let mut gains = vec![0.0; group.candidates.len()];
        picks
            .iter()
            .for_each(|&pick| gains[pick as usize] = group.candidates[pick as usize].worth as f64);
        pricer.price(group, &gains, &Ask::EXACT);
        Lane {
            group: 0,
            picks: pricer.picks.clone(),
        }
    };
    let lanes: Vec<Lane> = group
        .spread_out(Flow::solved(&intervals, group.count()).picks())
        .map(best_window)
        .collect();
    vec![Lanes::holding(problem, &lanes), machine_by_machine(problem)]
}
