//! The time zone of the scenario, where the times are written in one or with UTC offsets.

use crate::Diagnostic;
use crate::read::times::Stretch;
use crate::table::Conversion;
use model::{Clock, Span, Zone};

/// `displayed` is the zone that the user has named, and `written_in` the one that the file has.
pub fn conversion(
    clock: Clock,
    stretches: &[Stretch],
    displayed: Option<Zone>,
    written_in: Option<Zone>,
    notes: &mut Vec<Diagnostic>,
) -> Conversion {
    let moments = || {
        stretches
            .iter()
            .flat_map(|stretch| [stretch.start, stretch.end])
    };
    let offset = moments().find_map(|moment| moment.offset);
    let varies = moments().any(|moment| moment.offset.is_some() && moment.offset != offset);
    let mut zone = displayed.or(written_in).filter(|_| clock == Clock::Dates);
    if displayed.is_none()
        && (zone.is_some_and(|zone| zone.name() == "UTC")
            || zone.is_none() && !varies && offset == Some(Span::ZERO))
    {
        notes.push(
            Diagnostic::general("the times are in UTC")
                .advising("--zone shows them on a local clock"),
        );
    }
    if zone.is_none() && varies {
        zone = Zone::fitting(
            &moments()
                .filter_map(|moment| Some((moment.wall - moment.offset?, moment.offset?)))
                .collect::<Vec<_>>(),
        );
        notes.push(match zone.map(Zone::name) {
                Some(name) => {
                    let note = format!("the UTC offsets change as the clocks of {name} do, so that is the time zone");
                    Diagnostic::general(note).advising("--zone names another")
                }
                None => {
                    let note = "the UTC offsets fit no one time zone, so all times are shown at the offset of the first";
                    Diagnostic::general(note).advising("--zone names one")
                }
            });
    }
    Conversion {
        clock: zone.map_or(clock, Clock::Zoned),
        written_in: written_in.or(displayed),
        offset,
    }
}
