//! A GTFS feed, as one sheet with a row for each trip.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;
use std::path::{Path, PathBuf};

use gtfs_structures::{Exception, GtfsReader, RawGtfs, RawStopTime};
use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::{Cell, Origin, Row, Sheet};
use crate::{Diagnostic, limits};
use model::{Clock, Time};

const STOP_TIMES: &str = "stop_times.txt";
pub const SERVICE: &str = "service_id";
/// The ids of a trip's first and last stop.
pub const STOP_IDS: [&str; 2] = ["origin_id", "destination_id"];
const HEADINGS: [&str; 11] = [
    "trip_id",
    "start",
    "end",
    "origin",
    "destination",
    STOP_IDS[0],
    STOP_IDS[1],
    "route",
    "trip_headsign",
    "block_id",
    SERVICE,
];
/// A service that runs until 2099 is followed for so many days.
const MOST_DAYS: usize = 3660;

/// The folder of the feed that `path` is, or whose `stop_times.txt` it is. That file alone is a table like any other.
pub fn folder_of(path: &Path) -> Option<PathBuf> {
    if path.is_dir() {
        let is_feed = path.join(STOP_TIMES).is_file() && !path.join("jobs.csv").exists();
        return is_feed.then(|| path.to_owned());
    }
    let has = |name: &&str| path.with_file_name(name).is_file();
    let is_feed = path.ends_with(STOP_TIMES)
        && ["trips.txt", "stops.txt", "frequencies.txt"]
            .iter()
            .any(has);
    is_feed.then(|| path.with_file_name("."))
}

pub fn is_zipped(bytes: &[u8]) -> bool {
    let archive = bytes
        .starts_with(b"PK")
        .then(|| zip::ZipArchive::new(Cursor::new(bytes)).ok());
    let has_stop_times = |archive: zip::ZipArchive<_>| {
        archive
            .file_names()
            .flatten()
            .any(|name| name.rsplit('/').next() == Some(STOP_TIMES))
    };
    archive.flatten().is_some_and(has_stop_times)
}

fn reader() -> GtfsReader {
    GtfsReader::default()
        .read_shapes(false)
        .unkown_enum_as_default(true)
}

pub fn of_folder(folder: &Path) -> Result<Sheet, Diagnostic> {
    let (stop_times, folder) = (folder.join(STOP_TIMES), folder.components().as_path());
    if stop_times
        .metadata()
        .is_ok_and(|file| file.len() > limits::BYTES)
    {
        return Err(Diagnostic::new(
            stop_times.display(),
            limits::too_many_bytes(),
        ));
    }
    sheet(
        reader().raw().read_from_path(folder),
        &folder.display().to_string(),
    )
}

pub fn of_zip(bytes: &[u8], label: &str) -> Result<Sheet, Diagnostic> {
    sheet(reader().raw().read_from_reader(Cursor::new(bytes)), label)
}

fn sheet(feed: Result<RawGtfs, gtfs_structures::Error>, label: &str) -> Result<Sheet, Diagnostic> {
    let mut sheet = Sheet {
        name: "trips".to_owned(),
        label: label.to_owned(),
        origin: Origin::Feed,
        ..Sheet::default()
    };
    let filled = feed.map_err(describe).and_then(|mut feed| {
        sheet.services = services(&mut feed)?;
        add_trips(feed, &mut sheet)
    });
    filled
        .map(|()| sheet)
        .map_err(|cause| Diagnostic::new(label, cause))
}

fn describe(error: gtfs_structures::Error) -> String {
    match error {
        gtfs_structures::Error::CSVError {
            file_name, source, ..
        } => match source.kind() {
            csv::ErrorKind::Deserialize {
                pos: Some(place),
                err,
            } => format!("{file_name}, line {}: {}", place.line(), err.kind()),
            _ => format!("{file_name}: {source}"),
        },
        error => format!("the GTFS feed cannot be read: {error}"),
    }
}

/// A file that is not there has no rows.
fn rows<T>(file: Option<Result<Vec<T>, gtfs_structures::Error>>) -> Result<Vec<T>, String> {
    match file {
        None | Some(Err(gtfs_structures::Error::MissingFile(_))) => Ok(Vec::new()),
        Some(rows) => rows.map_err(describe),
    }
}

fn services(feed: &mut RawGtfs) -> Result<BTreeMap<String, BTreeSet<Date>>, String> {
    let mut services: BTreeMap<String, BTreeSet<Date>> = BTreeMap::new();
    for own in rows(feed.calendar.take())? {
        let runs = [
            own.monday,
            own.tuesday,
            own.wednesday,
            own.thursday,
            own.friday,
            own.saturday,
            own.sunday,
        ];
        let days = own
            .start_date
            .series(jiff::Span::new().days(1))
            .take(MOST_DAYS);
        let days = days.take_while(|&day| day <= own.end_date);
        let days = days.filter(|day| runs[day.weekday().to_monday_zero_offset() as usize]);
        services.entry(own.id.clone()).or_default().extend(days);
    }
    for own in rows(feed.calendar_dates.take())? {
        let days = services.entry(own.service_id).or_default();
        match own.exception_type {
            Exception::Added => days.insert(own.date),
            Exception::Deleted => days.remove(&own.date),
        };
    }
    Ok(services)
}

/// The first and the last stop of each trip, in the order of the file.
fn ends(stop_times: &[RawStopTime]) -> Vec<[&RawStopTime; 2]> {
    let (mut ends, mut positions) = (Vec::new(), FxHashMap::default());
    for stop in stop_times {
        let at = *positions.entry(stop.trip_id.as_str()).or_insert_with(|| {
            ends.push([stop; 2]);
            ends.len() - 1
        });
        let [first, last] = &mut ends[at];
        *first = std::cmp::min_by_key(*first, stop, |own| own.stop_sequence);
        *last = std::cmp::max_by_key(*last, stop, |own| own.stop_sequence);
    }
    ends
}

fn add_trips(feed: RawGtfs, sheet: &mut Sheet) -> Result<(), String> {
    let stop_times = feed.stop_times.map_err(describe)?;
    let (trips, frequencies) = (rows(Some(feed.trips))?, rows(feed.frequencies)?);
    // These give only names, so the trips can do without them.
    let mut note = |what: &str, cause| {
        sheet
            .notes
            .push(format!("the {what} keep their ids: {cause}"))
    };
    let stops = rows(Some(feed.stops))
        .map_err(|cause| note("stops", cause))
        .unwrap_or_default();
    let routes = rows(Some(feed.routes))
        .map_err(|cause| note("routes", cause))
        .unwrap_or_default();
    let stops = FxHashMap::from_iter(
        stops
            .into_iter()
            .filter_map(|own| Some((own.id, own.name?))),
    );
    let routes = FxHashMap::from_iter(
        routes
            .into_iter()
            .filter_map(|own| Some((own.id, own.short_name.or(own.long_name)?))),
    );
    let trips = FxHashMap::from_iter(trips.iter().map(|own| (own.id.as_str(), own)));
    let mut departures: FxHashMap<&str, Vec<u32>> = FxHashMap::default();
    let mut count = 0;
    for own in &frequencies {
        if own.headway_secs == 0 {
            return Err(format!(
                "frequencies.txt: the headway of \"{}\" is 0",
                own.trip_id
            ));
        }
        let starts = (own.start_time..own.end_time).step_by(own.headway_secs as usize);
        count += starts.len();
        limits::at_most(count, limits::JOBS, "trips")?;
        departures.entry(&own.trip_id).or_default().extend(starts);
    }

    let mut push = |texts: [&str; 11]| {
        sheet.push(Row::new(
            sheet.rows.len() + 1,
            texts.into_iter().map(Cell::of_text),
        )?)
    };
    push(HEADINGS)?;
    let clock = |seconds: Option<i64>| {
        seconds
            .map(|own| Clock::TimeOfDay.time(Time::whole(own)))
            .unwrap_or_default()
    };
    for [first, last] in ends(&stop_times) {
        let start = first.departure_time.or(first.arrival_time).map(i64::from);
        let end = last.arrival_time.or(last.departure_time).map(i64::from);
        let [origin, destination] =
            [first, last].map(|own| stops.get(&own.stop_id).unwrap_or(&own.stop_id));
        let trip = trips.get(first.trip_id.as_str());
        let route = trip.map_or("", |own| routes.get(&own.route_id).unwrap_or(&own.route_id));
        let headsign = trip
            .and_then(|own| own.trip_headsign.as_deref())
            .unwrap_or_default();
        let block = trip
            .and_then(|own| own.block_id.as_deref())
            .unwrap_or_default();
        let service = trip.map_or("", |own| &own.service_id);
        let mut run = |name: &str, later: i64| {
            let [start, end] = [start, end].map(|time| clock(time.map(|time| time + later)));
            push([
                name,
                &start,
                &end,
                origin,
                destination,
                &first.stop_id,
                &last.stop_id,
                route,
                headsign,
                block,
                service,
            ])
        };
        match departures.get(first.trip_id.as_str()) {
            None => run(&first.trip_id, 0)?,
            Some(departures) => {
                for departure in departures.iter().copied().map(i64::from) {
                    run(
                        &format!("{} {}", first.trip_id, clock(Some(departure))),
                        departure - start.unwrap_or_default(),
                    )?;
                }
            }
        }
    }
    Ok(())
}
