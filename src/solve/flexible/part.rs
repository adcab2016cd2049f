//! One independent part as its workers share it, and the sums over all parts that are reported.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::compile::Translation;
use super::instance::{Aim, Instance, Placement, Score, Solution};
use super::pricing::Quote;
use crate::sink::{Sink, lock};
use crate::story::Doing;
use crate::{LaterGoal, Technique};
use model::{Schedule, SecondGoal, Stays, Value};

pub struct Part<'a> {
    pub instance: &'a Instance,
    pub sink: &'a Sink,
    /// An earlier plan to keep close to. It need not be legal any more.
    pub earlier: Vec<Placement>,
    /// `None` for an instance that is solved on the side.
    totals: Option<&'a Totals<'a>>,
    /// When the stage has to end, as what is then left of the time limit. That leaves pauses out.
    reserve: Duration,
    standing: Mutex<Standing>,
    is_closed: AtomicBool,
    /// No plan scores less.
    floor: i64,
}

struct Standing {
    best: Option<Arc<Solution>>,
    /// On the stage's own aim.
    bound: i64,
    is_infeasible: bool,
    /// The first prices that were found, which rule out most for the stages to come, and the tightest.
    quotes: Vec<Arc<Quote>>,
}

pub struct Totals<'a> {
    units: &'a Translation<'a>,
    aim: Aim,
    /// A bound on a later goal holds only if the goals before it are proved in every part.
    has_bounds: bool,
    is_of_one_part: bool,
    sums: Mutex<Sums>,
}

struct Sums {
    score: Score,
    bound: i64,
    parts_without_plan: usize,
    /// The plan, until every part has one.
    draft: Stays,
}

impl<'a> Totals<'a> {
    pub fn new(
        units: &'a Translation<'a>,
        instances: &[Instance],
        aim: Aim,
        has_bounds: bool,
        sink: &Sink,
    ) -> Self {
        let sums = Sums {
            score: Score::default(),
            bound: instances.iter().map(|instance| instance.ceiling(aim)).sum(),
            parts_without_plan: instances.len(),
            draft: Stays::default(),
        };
        let totals = Self {
            units,
            aim,
            has_bounds,
            is_of_one_part: instances.len() == 1,
            sums: Mutex::new(sums),
        };
        let _counting = sink.doing(Technique::Counting);
        if instances.is_empty() {
            sink.offer(Schedule::Stays(Stays::default()), Value::ZERO);
        }
        totals.lower_bound(0, sink);
        totals
    }

    fn replace(&self, instance: &Instance, old: Option<&Solution>, new: &Solution, sink: &Sink) {
        let mut sums = lock(&self.sums);
        for aim in [Aim::Worth, Aim::Kept] {
            sums.score[aim] += new.score[aim] - old.map_or(0, |old| old.score[aim]);
        }
        let objective = self.units.objective(sums.score);
        let write = |stays: &mut Stays| {
            for placement in old.iter().flat_map(|old| &old.placements) {
                stays.remove(instance.jobs[placement.job].id);
            }
            for placement in &new.placements {
                stays.add(self.units.stay(instance, placement));
            }
        };
        if sums.parts_without_plan == 0 {
            return sink.amend(objective, |schedule| {
                if let Schedule::Stays(stays) = schedule {
                    write(stays);
                }
            });
        }
        write(&mut sums.draft);
        sums.parts_without_plan -= usize::from(old.is_none());
        if sums.parts_without_plan == 0 {
            sink.offer(Schedule::Stays(std::mem::take(&mut sums.draft)), objective);
        }
    }

    fn lower_bound(&self, by: i64, sink: &Sink) {
        let mut sums = lock(&self.sums);
        sums.bound -= by;
        let units = self.units;
        match self.aim {
            Aim::Worth => {
                if let Some(bound) = units.bound(sums.bound) {
                    sink.bound(bound);
                }
            }
            Aim::Kept => {
                let before = units
                    .replan
                    .map_or(0, |replan| replan.from.placed_jobs().count())
                    as i64;
                sink.later_bound(
                    LaterGoal::FewestChanges,
                    Value::whole(if self.has_bounds {
                        before - sums.bound
                    } else {
                        0
                    }),
                );
            }

            aim => {
                for goal in SecondGoal::ALL
                    .into_iter()
                    .filter(|&goal| Aim::of(LaterGoal::Second(goal)) == aim)
                {
                    sink.later_bound(
                        LaterGoal::Second(goal),
                        units.second_score(goal, if self.has_bounds { sums.bound } else { 0 }),
                    );
                }
            }
        }
    }
}

impl<'a> Part<'a> {
    pub fn new(
        instance: &'a Instance,
        sink: &'a Sink,
        totals: Option<&'a Totals<'a>>,
        reserve: Duration,
    ) -> Self {
        let standing = Standing {
            best: None,
            bound: instance.ceiling(instance.shop.aim()),
            is_infeasible: false,
            quotes: Vec::new(),
        };
        Self {
            instance,
            sink,
            earlier: Vec::new(),
            totals,
            reserve,
            standing: Mutex::new(standing),
            is_closed: false.into(),
            floor: instance.floor(instance.shop.aim()),
        }
    }

    /// Tells the story what this thread is at. Work on the side counts for whatever asked for it.
    pub fn doing(&self, technique: Technique) -> Option<Doing<'a>> {
        self.totals?;
        let jobs = Vec::from_iter(
            self.instance
                .heads()
                .map(|head| self.instance.jobs[head].id),
        );
        Some(self.sink.doing_for(jobs.into_iter(), technique))
    }

    /// Tells the story that only `open` ways `of` all can be in a better plan.
    pub fn leave_open(&self, open: usize, of: usize) {
        if self.totals.is_some() {
            self.sink.leave_open(open, of);
        }
    }

    pub fn best(&self) -> Option<Arc<Solution>> {
        lock(&self.standing).best.clone()
    }

    pub fn score(&self) -> Option<Score> {
        Some(lock(&self.standing).best.as_ref()?.score)
    }

    pub fn is_infeasible(&self) -> bool {
        lock(&self.standing).is_infeasible
    }

    /// Whether its best plan is proved, or that it has none.
    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Relaxed)
    }

    /// Whether a bound that is found here counts.
    pub fn can_be_proved(&self) -> bool {
        self.totals.is_none_or(|totals| totals.has_bounds)
    }

    pub fn is_over(&self) -> bool {
        self.sink.is_over()
    }

    pub fn is_done(&self) -> bool {
        self.is_closed() || self.is_over() || self.time_left().is_zero()
    }

    pub fn time_left(&self) -> Duration {
        self.sink.time_left().saturating_sub(self.reserve)
    }

    /// The moment at which a `share` of the time that is left will have gone.
    pub fn after_share(&self, share: f64) -> Option<Instant> {
        Instant::now()
            .checked_add(Duration::try_from_secs_f64(self.time_left().as_secs_f64() * share).ok()?)
    }

    pub fn hold(&self) {
        self.sink.hold(false);
    }

    pub fn offer(&self, solution: Solution) {
        let mut standing = lock(&self.standing);
        if standing.best.as_ref().is_some_and(|best| {
            !solution
                .score
                .beats(best.score, &self.instance.shop.ranking)
        }) {
            return;
        }
        if let Some(totals) = self.totals {
            totals.replace(
                self.instance,
                standing.best.as_deref(),
                &solution,
                self.sink,
            );
        }
        standing.best = Some(Arc::new(solution));
        self.review(&standing);
    }

    /// Reports that no plan which is as good by the earlier aims scores more than `bound` by this stage's.
    pub fn tighten(&self, bound: i64) {
        let mut standing = lock(&self.standing);
        // Prices can run far below any score where there is no plan at all.
        let bound = bound.max(self.floor - 1);
        if bound < standing.bound {
            standing.is_infeasible |= bound < self.floor;
            if let Some(totals) = self.totals.filter(|_| !standing.is_infeasible) {
                totals.lower_bound(standing.bound - bound, self.sink);
            }
            standing.bound = bound;
            self.review(&standing);
        }
    }

    pub fn keep_quote(&self, quote: Arc<Quote>) {
        let quotes = &mut lock(&self.standing).quotes;
        if quotes
            .last()
            .is_none_or(|last| quote.prices.bound < last.prices.bound)
        {
            quotes.truncate(1);
            quotes.push(quote);
        }
    }

    /// The last is the tightest.
    pub fn quotes(&self) -> Vec<Arc<Quote>> {
        lock(&self.standing).quotes.clone()
    }

    /// Reports that no plan beats one that scores `beaten` by this stage's aim or, without that, that there is no plan.
    pub fn close(&self, beaten: Option<i64>) {
        self.tighten(beaten.unwrap_or(i64::MIN));
    }

    /// Reports a bound that was reached without branching, if this part is all there is.
    pub fn note_root_bound(&self, name: &'static str, bound: i64) {
        let Some(totals) = self
            .totals
            .filter(|totals| totals.aim == Aim::Worth && totals.is_of_one_part)
        else {
            return;
        };
        if let Some(bound) = totals.units.bound(bound) {
            self.sink.root_bound(name, bound);
        }
    }

    fn review(&self, standing: &Standing) {
        let score = standing
            .best
            .as_ref()
            .map(|best| best.score[self.instance.shop.aim()]);
        if score.is_some_and(|score| score > standing.bound) {
            self.sink
                .disprove("the plan for one part beats the bound for that part".to_owned());
        }
        self.is_closed.store(
            standing.is_infeasible || score >= Some(standing.bound),
            Relaxed,
        );
    }
}
