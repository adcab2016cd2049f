//! iCalendar, with floating times: they show as written wherever the calendar is opened.

use ics::properties::{Description, DtEnd, DtStart, Location, Summary};
use ics::{Event, ICalendar, escape_text};

use crate::model::{Assignment, Scenario, Time};

/// RFC 5545, section 3.1.
const LINE_OCTETS: usize = 75;
const MOMENT: &str = "%Y%m%dT%H%M%S";

pub fn write(scenario: &Scenario, assignment: &Assignment) -> String {
    let now = jiff::Timestamp::now().strftime("%Y%m%dT%H%M%SZ").to_string();
    let moment = |time: Time| time.civil().strftime(MOMENT).to_string();
    let text = |text: &str| escape_text(text.replace(|c: char| c.is_control() && c != '\n', " "));
    let mut calendar = ICalendar::new("2.0", "-//Slotwise//Plan//EN");
    for (job, machine) in assignment.placed() {
        let (job, machine) = (&scenario.jobs[job], &scenario.machines[machine].name);
        // The same job on the same day keeps its identity, so a calendar updates the event instead of adding one.
        let identity =
            format!("{}/{}/{}/{}@slotwise", scenario.identity, scenario.title, job.name, job.start.civil().date());
        let mut event = Event::new(text(&identity), now.clone());
        event.push(DtStart::new(moment(job.start)));
        event.push(DtEnd::new(moment(job.end)));
        event.push(Summary::new(text(&format!("{} ({machine})", job.name))));
        event.push(Location::new(text(machine)));
        let class = (!job.class.is_empty()).then(|| job.class.clone());
        let details: Vec<String> =
            class.into_iter().chain(job.notes.iter().map(|(heading, note)| format!("{heading}: {note}"))).collect();
        if !details.is_empty() {
            event.push(Description::new(text(&details.join("\n"))));
        }
        calendar.add_event(event);
    }
    refolded(&calendar.to_string())
}

/// The `ics` crate does not count the space that begins a continued line.
fn refolded(calendar: &str) -> String {
    let mut folded = String::new();
    for mut line in calendar.replace("\r\n ", "").split_terminator("\r\n") {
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
