//! A run's story as the rows of a table, and the traces in it that are worth drawing.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::second_goals;
use model::{Scenario, Value};
use solve::{
    Chapter, LaterGoal, Passage, Purpose, RuledOut, Scope, Step, Story, Technique, Trace, TraceKind,
};

/// So many parts are listed from the start. More are listed on demand.
const FEW_PARTS: usize = 4;
/// Fewer make no curve.
const FEWEST_STEPS: usize = 3;

/// Names a passage for as long as its run lasts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PassageKey {
    pub chapter: usize,
    pub scope: Scope,
    pub technique: Technique,
}

/// A row that has others under it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fold {
    Parts { chapter: usize },
    Part { chapter: usize, scope: Scope },
}

/// What some passages came to together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effort {
    pub began: f64,
    pub seconds: f64,
    pub has_first_plan: bool,
    /// Besides the first.
    pub better_plans: u32,
    pub gained: Value,
    pub has_bounded: bool,
    pub tightened: Value,
    pub ruled_out: Option<RuledOut>,
    pub nodes: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Goal(Purpose),
    /// With its trace, if that is one of the [`exhibits`].
    Stage(Technique, Option<PassageKey>),
    /// Heads the list of the parts. The `idle` ones had no stage of their own, and are not in it.
    Parts {
        count: usize,
        idle: usize,
    },
    Part(Scope),
}

pub struct Row {
    pub subject: Subject,
    pub depth: u8,
    /// `None` for a heading.
    pub effort: Option<Effort>,
    /// And whether it is open.
    pub fold: Option<(Fold, bool)>,
}

/// A trace with enough in it for a picture.
#[derive(Clone, Copy)]
pub struct Exhibit<'a> {
    pub key: PassageKey,
    pub trace: &'a Arc<Trace>,
    pub nodes: u64,
}

impl Effort {
    fn of(passages: &[&Passage]) -> Self {
        let all = || passages.iter();
        let has_first_plan = all().any(|passage| passage.has_first_plan);
        let both = |a: RuledOut, b: RuledOut| RuledOut {
            placements: a.placements + b.placements,
            of: a.of + b.of,
        };
        let is_of_one_scope = all().all(|passage| passage.scope == passages[0].scope);
        let ruled_out = all().filter_map(|passage| passage.ruled_out);
        Self {
            began: all()
                .map(|passage| passage.began)
                .fold(f64::INFINITY, f64::min),
            seconds: all().map(|passage| passage.seconds).sum(),
            has_first_plan,
            better_plans: all().map(|passage| passage.plans).sum::<u32>()
                - u32::from(has_first_plan),
            gained: all().map(|passage| passage.gained).sum(),
            has_bounded: all().any(|passage| passage.bounded_at.is_some()),
            tightened: all().map(|passage| passage.tightened).sum(),
            // The stages of one part rule out the same placements.
            ruled_out: if is_of_one_scope {
                ruled_out.max_by_key(|ruled_out| ruled_out.placements)
            } else {
                ruled_out.reduce(both)
            },
            nodes: all().map(|passage| passage.tally.nodes()).sum(),
        }
    }
}

/// In the order in which each key first comes.
fn grouped_by<K: Copy + Eq + std::hash::Hash>(
    chapter: &Chapter,
    key: impl Fn(&Passage) -> K,
) -> Vec<Vec<&Passage>> {
    let (mut groups, mut positions) = (Vec::new(), FxHashMap::default());
    for passage in &chapter.passages {
        let at = *positions.entry(key(passage)).or_insert(groups.len());
        if at == groups.len() {
            groups.push(Vec::new());
        }
        groups[at].push(passage);
    }
    groups
}

/// Each goal's stages over all its parts, and then the parts. `toggled` are the folds that the user has changed.
pub fn rows(story: &Story, toggled: &FxHashSet<Fold>) -> Vec<Row> {
    let mut rows = Vec::new();
    let heading = |subject, fold| Row {
        subject,
        depth: 0,
        effort: None,
        fold,
    };
    let has_later_goals = story
        .chapters
        .iter()
        .skip(1)
        .any(|chapter| !chapter.passages.is_empty());
    for (at, chapter) in story.chapters.iter().enumerate() {
        if has_later_goals && !chapter.passages.is_empty() {
            rows.push(heading(Subject::Goal(chapter.purpose), None));
        }
        for stage in grouped_by(chapter, |passage| passage.technique) {
            rows.push(stage_row(at, &stage, 0));
        }
        let mut parts = grouped_by(chapter, |passage| passage.scope);
        parts.retain(|part| part[0].scope != Scope::Whole);
        if parts.is_empty() {
            continue;
        }
        let count = chapter.parts;
        let has_others = parts.iter().any(|part| part[0].scope == Scope::OtherParts);
        let idle = if has_others {
            0
        } else {
            count.saturating_sub(parts.len())
        };
        let fold = Fold::Parts { chapter: at };
        let is_open = (at == 0 && parts.len() <= FEW_PARTS) != toggled.contains(&fold);
        rows.push(heading(
            Subject::Parts { count, idle },
            Some((fold, is_open)),
        ));
        for part in parts.iter().filter(|_| is_open) {
            let scope = part[0].scope;
            let fold = Fold::Part { chapter: at, scope };
            let is_open = toggled.contains(&fold);
            rows.push(Row {
                subject: Subject::Part(scope),
                depth: 1,
                effort: Some(Effort::of(part)),
                fold: Some((fold, is_open)),
            });
            if is_open {
                rows.extend(part.iter().map(|&passage| stage_row(at, &[passage], 2)));
            }
        }
    }
    rows
}

fn stage_row(chapter: usize, passages: &[&Passage], depth: u8) -> Row {
    let exhibits = passages
        .iter()
        .filter_map(|passage| Exhibit::of(chapter, passage));
    let largest = exhibits.max_by_key(|exhibit| exhibit.nodes);
    Row {
        subject: Subject::Stage(passages[0].technique, largest.map(|exhibit| exhibit.key)),
        depth,
        effort: Some(Effort::of(passages)),
        fold: None,
    }
}

impl<'a> Exhibit<'a> {
    fn of(chapter: usize, passage: &'a Passage) -> Option<Self> {
        let trace = passage.trace.as_ref()?;
        let has_picture = match trace.kind {
            TraceKind::Tree => trace.nodes.iter().any(|node| node.parent.is_some()),
            TraceKind::Levels => trace.steps.len() >= FEWEST_STEPS,
            TraceKind::Iterations | TraceKind::Highs => has_curve(&trace.steps),
        };
        has_picture.then_some(Self {
            key: PassageKey {
                chapter,
                scope: passage.scope,
                technique: passage.technique,
            },
            trace,
            nodes: passage.tally.nodes(),
        })
    }

    pub fn is_tree(&self) -> bool {
        self.trace.kind == TraceKind::Tree
    }
}

/// Whether the plan or the bound moves in the course of several steps.
pub fn has_curve(steps: &[Step]) -> bool {
    let moves = |of: fn(&Step) -> Option<Value>| {
        let mut values = steps.iter().filter_map(of);
        values
            .next()
            .is_some_and(|first| values.any(|value| value != first))
    };
    steps.len() >= FEWEST_STEPS
        && steps[0].number < steps[steps.len() - 1].number
        && (moves(|step| step.plan) || moves(|step| step.bound))
}

/// In the order of the story.
pub fn exhibits(story: &Story) -> Vec<Exhibit<'_>> {
    let mut exhibits = Vec::new();
    for (at, chapter) in story.chapters.iter().enumerate() {
        exhibits.extend(
            chapter
                .passages
                .iter()
                .filter_map(|passage| Exhibit::of(at, passage)),
        );
    }
    exhibits
}

pub fn goal_name(purpose: Purpose, scenario: &Scenario) -> String {
    match (purpose, scenario.fixed()) {
        (Purpose::Later(LaterGoal::Second(goal)), Some(fixed)) => second_goals::label(goal, fixed),
        (Purpose::Later(_), _) => "The fewest changes".to_owned(),
        (Purpose::FewerTows, _) => "No needless tows".to_owned(),
        (Purpose::OwnGoal, _) => scenario.goal().label(scenario.words()),
    }
}

/// `None` for the whole scenario.
pub fn part_name(scope: Scope, scenario: &Scenario) -> Option<String> {
    match scope {
        Scope::Whole => None,
        Scope::Part { first, jobs: 1 } => Some(scenario.job_name(first).to_owned()),
        Scope::Part { first, jobs } => Some(format!(
            "{} from {}",
            scenario.words().job.count(jobs),
            scenario.job_name(first)
        )),
        Scope::OtherParts => Some("The other parts".to_owned()),
    }
}
