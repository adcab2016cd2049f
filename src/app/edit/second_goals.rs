//! The second goals that a scenario gets without being asked.

use model::{Scenario, SecondGoal};

/// For a new or imported scenario that names none. One with windows is kept on time by default.
pub fn with_usual_goal(mut scenario: Scenario) -> Box<Scenario> {
    if let Some(fixed) = scenario.fixed_mut().filter(|fixed| !fixed.has_windows()) {
        fixed.then.get_or_insert(vec![SecondGoal::Steady]);
    }
    Box::new(scenario)
}

/// Once starts can move, any other goal would move them for the slightest gain, so staying on time comes first.
pub fn follow_new_windows(before: &Scenario, after: &mut Scenario) {
    if let Some((before, after)) = before.fixed().zip(after.fixed_mut())
        && !before.has_windows()
        && after.has_windows()
        && let Some(goals) = &mut after.then
        && !goals.contains(&SecondGoal::OnTime)
    {
        goals.insert(0, SecondGoal::OnTime);
    }
}
