//! The fields of a resource.

use super::{Field, MachineNames, optional};
use crate::{Clock, FixedScenario, Opening, Resource, ResourceId, Value, join_list};

const LARGEST_COUNT: i64 = 1_000_000;

fields!(ResourceField {
    Name: "id" as Text,
    Count: "count" as Number,
    Open: "open" as List,
    MaxDailyWork: "max_daily_work" as Length,
});

impl Field for ResourceField {
    table!(FixedScenario, ResourceId, Resource, resources, Resource);

    fn blank(name: &str) -> Resource {
        Resource::named(name)
    }

    fn get(self, resource: &Resource, scenario: &FixedScenario) -> String {
        let Resource {
            name,
            count,
            open,
            max_daily_work,
            notes: _,
        } = resource;
        let clock = scenario.clock;
        match self {
            Self::Name => name.clone(),
            Self::Count => count.to_string(),
            Self::Open => join_list(open.iter().map(|opening| opening.text(clock))),
            Self::MaxDailyWork => max_daily_work
                .map(|limit| clock.span(limit))
                .unwrap_or_default(),
        }
    }

    fn set(
        self,
        resource: &mut Resource,
        text: &str,
        clock: Clock,
        _: &MachineNames,
    ) -> Result<(), String> {
        match self {
            Self::Name => resource.name = text.to_owned(),
            Self::Count => {
                resource.count = optional(text, |text| parse_count(text, 1))?.unwrap_or(1)
            }
            Self::Open => resource.open = Opening::parse_list(text, clock)?,
            Self::MaxDailyWork => {
                resource.max_daily_work = optional(text, |text| clock.parse_span(text))?
            }
        }
        Ok(())
    }
}

pub(super) fn parse_count(text: &str, least: i64) -> Result<usize, String> {
    let count: Value = text.parse()?;
    if count < Value::whole(least) {
        Err(format!("the count {count} is below {least}"))
    } else if count.0 % Value::ONE.0 != 0 || count > Value::whole(LARGEST_COUNT) {
        Err(format!(
            "the count {count} is not a whole number up to {LARGEST_COUNT}"
        ))
    } else {
        Ok((count.0 / Value::ONE.0) as usize)
    }
}
