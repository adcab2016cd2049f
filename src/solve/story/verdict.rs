//! How a run came to its end, or where it stands, in a sentence.

use super::{Chapter, Passage, Scope, Technique};
use crate::{Outcome, Status};

impl Outcome {
    /// For the scenario's own goal.
    pub fn verdict(&self) -> String {
        let Some(chapter) = self.story.chapters.first() else {
            return "Not begun.".to_owned();
        };
        let last = self.history.last().copied().unwrap_or_default();
        let branched = in_words(
            chapter
                .passages
                .iter()
                .filter(|passage| passage.has_branched()),
        );
        let bounded = in_words(last_to_bound(chapter));
        let parts = match chapter.parts {
            0 | 1 => String::new(),
            parts => format!(" of each of {parts} parts"),
        };
        match (
            self.status(),
            last.plan_by,
            self.bound.and(bounded),
            branched,
        ) {
            (Status::Optimal, .., Some(branched)) => {
                format!("Proved by a tree search, with {branched}.")
            }
            (Status::Optimal, _, Some(bounded), None) => {
                format!("Proved at the root{parts}, by {bounded}; no branching was needed.")
            }
            (Status::Infeasible, ..) => "Proved that no plan exists.".to_owned(),
            (_, Some(plan), Some(bounded), _) => {
                format!(
                    "Not proved. The plan is from {}, and the bound from {bounded}.",
                    plan.name()
                )
            }
            (_, Some(plan), None, _) => {
                format!("The plan is from {}. No bound is claimed.", plan.name())
            }
            (_, None, Some(bounded), _) => format!("No plan yet. The bound is from {bounded}."),
            (_, None, None, _) => "No plan and no bound.".to_owned(),
        }
    }
}

/// For each part, the passage that its bound is from. That for the whole counts if it serves some part.
fn last_to_bound(chapter: &Chapter) -> impl Iterator<Item = &Passage> {
    let mut last: Vec<&Passage> = Vec::new();
    for passage in chapter
        .passages
        .iter()
        .filter(|passage| passage.bounded_at.is_some())
    {
        match last.iter_mut().find(|other| other.scope == passage.scope) {
            Some(other) if other.bounded_at <= passage.bounded_at => *other = passage,
            Some(_) => {}
            None => last.push(passage),
        }
    }
    let has_all_parts = last.len() > chapter.parts
        || last
            .iter()
            .any(|passage| passage.scope == Scope::OtherParts);
    last.into_iter()
        .filter(move |passage| passage.scope != Scope::Whole || !has_all_parts)
}

/// Each of their techniques once, as a list. `None` if there are none.
fn in_words<'a>(passages: impl Iterator<Item = &'a Passage>) -> Option<String> {
    let mut techniques: Vec<Technique> = Vec::new();
    for passage in passages {
        if !techniques.contains(&passage.technique) {
            techniques.push(passage.technique);
        }
    }
    let last = techniques.pop()?.name();
    let others = Vec::from_iter(techniques.into_iter().map(Technique::name));
    Some(if others.is_empty() {
        last.to_owned()
    } else {
        format!("{} and {last}", others.join(", "))
    })
}
