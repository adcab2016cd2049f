//! Emmons' rules for weighted tardiness: pairs of jobs whose order in some best sequence is known. Abdul-Razaq (1987),
//! section 6.2.

use crate::sequence::MOST_FOR_THESIS;
use crate::sequence::record::Record;
use crate::{Request, Setting};
use model::SequenceGoal;

/// A transitive relation.
pub struct Precedence {
    pub before: Vec<Vec<usize>>,
    pub after: Vec<Vec<usize>>,
    /// The earliest and the latest that each job can end.
    pub earliest: Vec<i64>,
    pub latest: Vec<i64>,
}

impl Precedence {
    /// Empty where earliness costs too, since the rules do not hold there, or where they are switched off.
    pub fn for_thesis(record: &Record, request: &Request) -> Self {
        let (items, count) = (record.items(), record.instance.len());
        let mut relation = Self {
            before: vec![Vec::new(); count],
            after: vec![Vec::new(); count],
            earliest: items.iter().map(|item| item.length).collect(),
            latest: vec![record.instance.total_length(); count],
        };
        if record.instance.goal == SequenceGoal::Tardiness
            && request.settings.is_on(Setting::Dominance)
            && count <= MOST_FOR_THESIS
        {
            let mut is_related = vec![false; count * count];
            while relation.extend(record, &mut is_related) {}
        }
        relation
    }

    /// One pass over all pairs; says whether it found any. The printed (b) and (c) take the latest end of the wrong
    /// job.
    fn extend(&mut self, record: &Record, is_related: &mut [bool]) -> bool {
        let (items, count, mut has_grown) = (record.items(), record.instance.len(), false);
        for (a, b) in (0..count)
            .take_while(|_| !record.sink.is_over())
            .flat_map(|a| (0..count).map(move |b| (a, b)))
        {
            let (first, second) = (&items[a], &items[b]);
            let holds = first.length <= second.length
                && first.weight >= second.weight
                && first.due <= second.due.max(self.earliest[b])
                || first.weight >= second.weight
                    && first.due <= second.due
                    && second.due >= self.latest[a] - second.length
                || second.due >= self.latest[a];
            if a == b || is_related[a * count + b] || !holds {
                continue;
            }
            has_grown = true;
            let later: Vec<usize> = self.after[b].iter().copied().chain([b]).collect();
            for early in self.before[a]
                .clone()
                .into_iter()
                .chain([a])
                .filter(|&early| !is_related[early * count + b])
                .collect::<Vec<_>>()
            {
                for &late in &later {
                    if !std::mem::replace(&mut is_related[early * count + late], true) {
                        is_related[late * count + early] = true;
                        self.after[early].push(late);
                        self.before[late].push(early);
                        self.earliest[late] += items[early].length;
                        self.latest[early] -= items[late].length;
                    }
                }
            }
        }
        has_grown
    }
}
