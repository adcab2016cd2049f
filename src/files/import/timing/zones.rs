//! From times as they are written, perhaps with UTC offsets, to the scenario's clock.

use super::{Moment, Stretch};
use crate::Diagnostic;
use model::{Clock, Span, Time, Zone};

#[derive(Clone, Copy)]
pub struct Conversion {
    pub clock: Clock,
    /// The zone of the times that have no offset.
    written_in: Option<Zone>,
    /// Without a zone, the offset at which all times are displayed.
    offset: Option<Span>,
}

impl Conversion {
    /// `displayed` is the zone that the user has named, and `written_in` the one that the file has.
    pub(super) fn of(
        clock: Clock,
        stretches: &[Stretch],
        displayed: Option<Zone>,
        written_in: Option<Zone>,
        notes: &mut Vec<Diagnostic>,
    ) -> Self {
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
        Self {
            clock: zone.map_or(clock, Clock::Zoned),
            written_in: written_in.or(displayed),
            offset,
        }
    }

    pub(super) fn time(self, moment: Moment) -> Result<Time, String> {
        match (self.clock.zone(), moment.offset, self.offset) {
            (Some(_), Some(own), _) => Ok(moment.wall - own),
            (Some(_), None, _) if let Some(zone) = self.written_in => {
                Ok(zone.first_showing(moment.wall)?)
            }
            (_, Some(own), Some(displayed)) => Ok(moment.wall - own + displayed),
            (_, None, Some(_)) => {
                Err("it has no UTC offset, while other times have one".to_owned())
            }
            _ => Ok(moment.wall),
        }
    }
}
