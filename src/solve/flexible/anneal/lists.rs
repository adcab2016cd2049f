//! Gives times to jobs whose lists have been chosen.

use super::Annealer;
use super::recreate::Fit;
use crate::flexible::instance::Slot;
use crate::flexible::programs::Candidate;

/// So often a list is timed before the best attempt is kept.
const ATTEMPTS: usize = 12;

impl Annealer<'_> {
    /// Puts each job of `choices`, which is out, on the list of its slot as far as they can be timed, and then fills the plan.
    pub fn follow(&mut self, choices: &[Candidate]) {
        let instance = self.instance;
        let (mut choices, mut best) = (choices.to_vec(), (usize::MAX, 0, self.random.clone()));
        let slot = |own: &Candidate| own.parts(instance).1;
        let list_end = |slot: &Slot| {
            slot.list
                .and_then(|list| instance.shop.lists[list].end)
                .unwrap_or(slot.first)
        };
        choices.sort_by_key(|own| (list_end(slot(own)), slot(own).list));

        for list in choices.chunk_by(|a, b| slot(a).list == slot(b).list) {
            for _ in 0..ATTEMPTS {
                let (random, before) = (self.random.clone(), self.timetable.worth());
                let attempt = (
                    self.time_list(list),
                    before - self.timetable.worth(),
                    random,
                );
                let is_whole = attempt.0 == 0;
                if (attempt.0, attempt.1) < (best.0, best.1) {
                    best = attempt;
                }
                self.timetable.undo(0);
                if is_whole {
                    break;
                }
            }
            (self.random, best.0) = (best.2.clone(), usize::MAX);
            self.time_list(list);
            self.timetable.commit();
        }

        self.left_out
            .retain(|&job| self.timetable.booking(job).is_none());
        self.fill();
    }

    /// Books the jobs of one list in a random order that keeps their ranks, and returns how many do not fit.
    fn time_list(&mut self, list: &[Candidate]) -> usize {
        let (instance, mut list) = (self.instance, list.to_vec());
        self.random.shuffle(&mut list);
        list.sort_by_key(|own| (own.parts(instance).1.rank, own.first));
        let fails = |chosen: &&Candidate| {
            let ((job, wanted), mut best) = (chosen.parts(instance), None);
            for (at, slot) in job.slots.iter().enumerate() {
                if slot.is_whole()
                    && (at == chosen.slot || slot.list.is_some() && slot.list == wanted.list)
                {
                    self.improve_on(&mut best, (chosen.job, at), slot, Fit::Soonest, true);
                }
            }
            best.map(|best| self.timetable.book(chosen.job, &best.insertion))
                .is_none()
        };
        list.iter().filter(fails).count()
    }
}
