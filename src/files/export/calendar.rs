//! iCalendar. Without a time zone the times float: they show as written wherever the calendar is opened.

use super::duties::Layovers;
use crate::sheet::PRODUCT;
use model::{FixedScenario, Period, Scenario, Span, Stay, Stays, Time, Zone, offset_text};

/// How a calendar says that Slotwise wrote it.
/// RFC 5545, section 3.1.
const LINE_OCTETS: usize = 75;
/// The start of 2026. Seconds from then fit a SEQUENCE until 2094.
const SEQUENCE_EPOCH: i64 = 1_767_225_600;
const MOMENT: &str = "%Y%m%dT%H%M%S";

pub fn write(
    scenario: &Scenario,
    fixed: &FixedScenario,
    stays: &Stays,
    layovers: Option<&Layovers>,
) -> String {
    let (now, clock) = (jiff::Timestamp::now(), fixed.clock);
    // A calendar takes an event only if this has grown, and nothing records what was exported before.
    let sequence = (now.as_second() - SEQUENCE_EPOCH).clamp(0, i32::MAX.into());
    let now = now.strftime(MOMENT);
    let moment = |time: Time| match clock.zone() {
        // A local time cannot say that it means the second time round, when clocks go back.
        Some(_) if clock.true_time(clock.wall(time)) != time => format!(":{}Z", written(time)),
        Some(zone) => format!(";TZID={}:{}", zone.name(), written(clock.wall(time))),
        None => format!(":{}", written(time)),
    };
    let mut lines = format!("BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:{PRODUCT}\n");
    let horizon = stays.iter().map(|stay| stay.period).reduce(Period::join);
    if let Some((zone, horizon)) = clock.zone().zip(horizon) {
        lines += &definition(zone, horizon);
    }
    for stay in stays.iter() {
        let Stay {
            job,
            machine,
            period,
        } = stay;
        let leg = match stays.of(job).iter().position(|stay| stay.period == period) {
            Some(at @ 1..) => format!("/{}", at + 1),
            _ => String::new(),
        };
        let (job, machine) = (&fixed.jobs[job], &fixed.machines[machine].name);
        // The same job on the same day keeps its identity wherever the plan puts it, so a calendar updates the event
        // instead of adding one.
        let day = clock.wall(job.start).civil().date();
        let identity = format!("{}/{}/{day}{leg}@slotwise", scenario.identity, job.name);
        let (start, end) = (moment(period.start), moment(period.end));
        lines += &format!("BEGIN:VEVENT\nUID:{}\nDTSTAMP:{now}Z\n", escaped(&identity));
        lines += &format!("SEQUENCE:{sequence}\nDTSTART{start}\nDTEND{end}\n");
        let class = (!job.class.is_empty()).then(|| job.class.clone());
        let needs = (!job.needs.is_empty()).then(|| format!("Needs: {}", job.needs.join(", ")));
        let places = [("origin", &job.origin), ("destination", &job.destination)].into_iter();
        let places = places
            .filter(|(_, place)| !place.is_empty())
            .map(|(end, place)| format!("{end}: {place}"));
        let details: Vec<String> = class
            .into_iter()
            .chain(needs)
            .chain(places)
            .chain(
                layovers
                    .into_iter()
                    .flat_map(|layovers| layovers.in_words(&job.name, stay)),
            )
            .chain(
                job.notes
                    .iter()
                    .filter(|(_, note)| !note.is_empty())
                    .map(|(heading, note)| format!("{heading}: {note}")),
            )
            .collect();
        let texts = [
            ("SUMMARY", &format!("{} ({machine})", job.name)),
            ("LOCATION", machine),
            ("CATEGORIES", &job.class),
            ("DESCRIPTION", &details.join("\n")),
        ];
        for (name, text) in texts.iter().filter(|(_, text)| !text.is_empty()) {
            lines += &format!("{name}:{}\n", escaped(text));
        }
        lines += "END:VEVENT\n";
    }
    folded(&(lines + "END:VCALENDAR"))
}

/// RFC 5545, section 3.3.11.
fn escaped(text: &str) -> String {
    text.replace('\\', r"\\")
        .replace(',', r"\,")
        .replace(';', r"\;")
        .replace('\n', r"\n")
        .replace(char::is_control, " ")
}

fn written(wall: Time) -> String {
    wall.civil().strftime(MOMENT).to_string()
}

/// The zone's offset as `horizon` begins, and each change within it.
fn definition(zone: Zone, horizon: Period) -> String {
    let offset = |time: Time| offset_text(zone.offset_at(time)).replace(':', "");
    let observance = |kind: &str, wall: Time, before: Time, after: Time| {
        let (start, from, to) = (written(wall), offset(before), offset(after));
        format!("BEGIN:{kind}\nDTSTART:{start}\nTZOFFSETFROM:{from}\nTZOFFSETTO:{to}\nEND:{kind}\n")
    };
    let first = horizon.start - Span::DAY;
    let mut lines = format!("BEGIN:VTIMEZONE\nTZID:{}\n", zone.name());
    lines += &observance("STANDARD", first, first, first);
    for change in zone
        .rules()
        .following(jiff::Timestamp::from_microsecond(first.0).unwrap_or_default())
    {
        let time = Time(change.timestamp().as_microsecond());
        if time > horizon.end {
            break;
        }
        let before = time - Span::UNIT;
        let is_summer = change.dst().is_dst();
        let kind = if is_summer { "DAYLIGHT" } else { "STANDARD" };
        lines += &observance(kind, time + zone.offset_at(before), before, time);
    }
    lines + "END:VTIMEZONE\n"
}

/// The space that begins a continued line counts among its octets.
fn folded(lines: &str) -> String {
    let mut folded = String::new();
    for mut line in lines.lines() {
        let mut room = LINE_OCTETS;
        while line.len() > room {
            let (first, rest) = line.split_at(line.floor_char_boundary(room));
            folded.extend([first, "\r\n "]);
            line = rest;
            room = LINE_OCTETS - 1;
        }
        folded.extend([line, "\r\n"]);
    }
    folded
}
