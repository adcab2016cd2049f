//! What has been decided at a node of the search.
//!
//! Every decision only allows, forbids or forces candidates, so pricing stays a path problem. Alike machines form a
//! pool and cause no symmetry: one is told apart only by an *anchor*, as "the machine that has this job", and the
//! search then decides which other jobs join it. This is Ryan and Foster's branching, in a form that pricing can keep.

use std::sync::Arc;

use typed_index_collections::{TiVec, ti_vec};

use crate::Choice;
use crate::fixed::auto::bounds::Dual;
use crate::fixed::certificate::Prices;
use crate::fixed::part::Part;
use crate::fixed::problem::{CandidateId, JobIndex, Lane, Pick, Pool, PoolIndex, Problem, Row};

/// A `machine` is a position in [`Restrictions::anchored`].
#[derive(Clone, Debug)]
pub enum Decision {
    Skip(JobIndex),
    Require(JobIndex),
    /// The job goes to this pool.
    Assign(CandidateId),
    /// The job goes to none of this pool's machines that lack an anchor.
    Ban(CandidateId),
    AtLeast {
        pool: PoolIndex,
        count: usize,
    },
    AtMost {
        pool: PoolIndex,
        count: usize,
    },
    /// The job goes to a machine of this pool that lacks an anchor, and becomes its anchor.
    Anchor(CandidateId),
    Join {
        machine: usize,
        pick: Pick,
    },
    Apart {
        machine: usize,
        pick: Pick,
    },
    /// A machine gets exactly this lane. Only dives do this, since it has no opposite.
    Fix(Lane),
}

#[derive(Clone)]
pub struct Restrictions {
    pub required: TiVec<JobIndex, bool>,
    pub pools: TiVec<PoolIndex, PoolLimits>,
    pub anchored: Vec<AnchoredMachine>,
    /// The prices by which candidates were last ruled out.
    pub narrowed_by: Option<Arc<Prices>>,
}

#[derive(Clone)]
pub struct PoolLimits {
    /// Limits on the machines in use, the anchored ones included.
    pub least: usize,
    pub most: usize,
    pub anchored: usize,
    /// For the machines without an anchor.
    pub allowed: TiVec<Pick, bool>,
}

#[derive(Clone)]
pub struct AnchoredMachine {
    pub pool: PoolIndex,
    pub anchor: Pick,
    /// Ascending.
    pub forced: Vec<Pick>,
    /// Empty once the lane is fixed.
    pub allowed: TiVec<Pick, bool>,
}

impl AnchoredMachine {
    pub fn allows(&self, pick: Pick) -> bool {
        self.allowed
            .get(pick)
            .copied()
            .unwrap_or_else(|| self.forced.contains(&pick))
    }
}

impl Restrictions {
    pub fn none(problem: &Problem) -> Self {
        let open = |pool: &Pool| PoolLimits {
            least: 0,
            most: pool.count(),
            anchored: 0,
            allowed: ti_vec![true; pool.candidates.len()],
        };
        Self {
            required: problem.jobs.iter().map(|job| job.required).collect(),
            pools: problem.pools.iter().map(open).collect(),
            anchored: Vec::new(),
            narrowed_by: None,
        }
    }

    /// A root with only what can be in a plan that scores more than `score`.
    pub fn to_beat(part: &Part, score: i64) -> Self {
        let mut root = Self::none(part.problem);
        root.narrow(part, score);
        root
    }

    /// Reduced-cost fixing: forbids what the part's prices rule out of any plan that scores more than `score`.
    pub fn narrow(&mut self, part: &Part, score: i64) {
        let Some(prices) = part.prices() else { return };
        let mut rows = prices.rows.clone();
        let mut dual = Dual::default();
        let slack = dual.bound(part.problem, &Self::none(part.problem), &mut rows, |_| ())
            - (score + 1) as f64;
        dual.losses(part.problem, &rows, |id, loss| {
            self.pools[id.pool].allowed[id.pick] &= loss <= slack
        });
        self.narrowed_by = Some(prices);
        part.leave_open(self.allowed().count(), part.problem.size());
    }

    pub fn is_required(&self, problem: &Problem, row: Row) -> bool {
        problem.job_of(row).is_some_and(|job| self.required[job])
    }

    /// Whether a machine without an anchor may take the candidate.
    pub fn allows(&self, id: CandidateId) -> bool {
        self.pools[id.pool].allowed[id.pick]
    }

    /// All such candidates, ascending.
    pub fn allowed(&self) -> impl Iterator<Item = CandidateId> {
        let all = self.pools.iter_enumerated().flat_map(|(pool, limits)| {
            limits
                .allowed
                .keys()
                .map(move |pick| CandidateId { pool, pick })
        });
        all.filter(|&id| self.allows(id))
    }

    pub fn apply(&mut self, problem: &Problem, decision: &Decision) {
        match *decision {
            Decision::Skip(job) => self.forbid(problem, job, None),
            Decision::Require(job) => self.required[job] = true,
            Decision::Assign(id) => {
                let job = problem.candidate(id).job;
                self.required[job] = true;
                self.forbid(problem, job, Some(id));
            }
            Decision::Ban(id) => self.ban(&[id]),
            Decision::AtLeast { pool, count } => self.pools[pool].least = count,
            Decision::AtMost { pool, count } => self.pools[pool].most = count,
            Decision::Anchor(id) => {
                let machine = self.anchor(id.pool, id.pick);
                self.force(problem, machine, id.pick);
            }
            Decision::Join { machine, pick } => self.force(problem, machine, pick),
            Decision::Apart { machine, pick } => self.anchored[machine].allowed[pick] = false,
            Decision::Fix(ref lane) => {
                let machine = self
                    .machine_of(lane)
                    .unwrap_or_else(|| self.anchor(lane.pool, lane.picks[0]));
                for &pick in &lane.picks {
                    self.force(problem, machine, pick);
                }
                self.anchored[machine].allowed.clear();
            }
        }
    }

    pub fn ban(&mut self, candidates: &[CandidateId]) {
        for id in candidates {
            self.pools[id.pool].allowed[id.pick] = false;
        }
    }

    fn anchor(&mut self, pool: PoolIndex, anchor: Pick) -> usize {
        self.pools[pool].anchored += 1;
        self.anchored.push(AnchoredMachine {
            pool,
            anchor,
            forced: Vec::new(),
            allowed: self.pools[pool].allowed.clone(),
        });
        self.anchored.len() - 1
    }

    fn force(&mut self, problem: &Problem, machine: usize, pick: Pick) {
        let job = problem.pools[self.anchored[machine].pool].candidates[pick].job;
        self.required[job] = true;
        self.forbid(problem, job, None);
        let AnchoredMachine {
            forced, allowed, ..
        } = &mut self.anchored[machine];
        allowed[pick] = true;
        if let Err(at) = forced.binary_search(&pick) {
            forced.insert(at, pick);
        }
    }

    /// Keeps `job` off every machine, other than those of the `spared` candidate.
    fn forbid(&mut self, problem: &Problem, job: JobIndex, spared: Option<CandidateId>) {
        for &id in problem.options[job]
            .iter()
            .filter(|&&id| Some(id) != spared)
        {
            self.pools[id.pool].allowed[id.pick] = false;
            for machine in &mut self.anchored {
                if machine.pool == id.pool && !machine.allowed.is_empty() {
                    machine.allowed[id.pick] = false;
                }
            }
        }
    }

    /// The machine whose anchor `lane` holds.
    pub fn machine_of(&self, lane: &Lane) -> Option<usize> {
        self.anchored
            .iter()
            .position(|machine| machine.pool == lane.pool && lane.picks.contains(&machine.anchor))
    }

    pub fn admits(&self, lane: &Lane) -> bool {
        let limits = &self.pools[lane.pool];
        if lane.picks.iter().all(|&pick| limits.allowed[pick]) {
            return limits.anchored < limits.most;
        }
        let Some(machine) = self.machine_of(lane).map(|at| &self.anchored[at]) else {
            return false;
        };
        lane.picks.iter().all(|&pick| machine.allows(pick))
            && machine.forced.iter().all(|pick| lane.picks.contains(pick))
    }

    /// The one plan that is left once every job is decided, if it is legal at all.
    pub fn decided_lanes(&self, problem: &Problem) -> Vec<Lane> {
        let anchored = self.anchored.iter().map(|machine| Lane {
            pool: machine.pool,
            picks: machine.forced.clone(),
        });
        anchored.chain(problem.spread_out(self.allowed())).collect()
    }

    /// How `decision`, taken here, reads in the search view.
    pub fn choice(&self, problem: &Problem, decision: &Decision) -> Choice {
        let job_of =
            |pool: PoolIndex, pick: Pick| problem.jobs[problem.pools[pool].candidates[pick].job].id;
        let machine_of = |pool: PoolIndex| problem.pools[pool].machines[0];
        let placing = |pool: PoolIndex, pick: Pick| match problem.pools[pool].count() {
            1 => Choice::Place(job_of(pool, pick), machine_of(pool)),
            _ => Choice::PlaceAlike(job_of(pool, pick), machine_of(pool)),
        };
        let pairing = |machine: usize, pick: Pick, choice: fn(_, _) -> Choice| {
            let AnchoredMachine { pool, anchor, .. } = self.anchored[machine];
            choice(job_of(pool, pick), job_of(pool, anchor))
        };
        match *decision {
            Decision::Skip(job) => Choice::Skip(problem.jobs[job].id),
            Decision::Require(job) => Choice::Require(problem.jobs[job].id),
            Decision::Assign(id) | Decision::Anchor(id) => placing(id.pool, id.pick),
            Decision::Fix(ref lane) => placing(lane.pool, lane.picks[0]),
            Decision::Ban(id) => Choice::Avoid(job_of(id.pool, id.pick), machine_of(id.pool)),
            Decision::AtLeast { pool, count } => Choice::AtLeast(count as u32, machine_of(pool)),
            Decision::AtMost { pool, count } => Choice::AtMost(count as u32, machine_of(pool)),
            Decision::Join { machine, pick } => pairing(machine, pick, Choice::Together),
            Decision::Apart { machine, pick } => pairing(machine, pick, Choice::Apart),
        }
    }
}
