//! GTFS feeds.

use std::io::Write;

use super::{assert_fails, fields};
use crate::{ImportOptions, load};
use model::JobField::{Destination, End, Name, Origin, Start};

const FEED: [(&str, &str); 6] = [
    (
        "stop_times.txt",
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n\
        loop,00:25:00,00:26:00,2,9\nloop,00:00:00,00:00:00,1,1\nowl,23:50:00,23:55:00,2,1\nowl,,,3,2\nowl,24:30:00,24:30:00,1,3\n",
    ),
    ("stops.txt", "stop_id,stop_name\n1,Mill\n2,Quay\n3,Fen\n"),
    (
        "trips.txt",
        "route_id,service_id,trip_id\nr,week,loop\nr,rest,owl\n",
    ),
    (
        "frequencies.txt",
        "trip_id,start_time,end_time,headway_secs\nloop,06:00:00,07:00:00,1800\n",
    ),
    (
        "calendar.txt",
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
        week,1,1,1,1,1,0,0,20270315,20270328\nrest,0,0,0,0,0,1,1,20270315,20270328\n",
    ),
    (
        "calendar_dates.txt",
        "service_id,date,exception_type\nweek,20270317,2\nrest,20270317,1\n",
    ),
];

/// The trips, which are the same from a folder, from its `stop_times.txt` and from a zip.
fn trips(feed: &[(&str, &str)], period: Option<&str>) -> Result<Vec<String>, String> {
    let folder = tempfile::tempdir().unwrap();
    let mut zip =
        zip::ZipWriter::new(std::fs::File::create(folder.path().join("feed.zip")).unwrap());
    for (name, text) in feed {
        std::fs::write(folder.path().join(name), text).unwrap();
        zip.start_file(
            format!("feed/{name}"),
            zip::write::SimpleFileOptions::default(),
        )
        .unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    let options = ImportOptions {
        period: period.map(str::to_owned),
        ..Default::default()
    };
    let [first, others @ ..] = ["", "stop_times.txt", "feed.zip"].map(|name| {
        let loaded = load(&folder.path().join(name), &options)
            .map_err(|error| error.problems[0].cause.clone())?;
        Ok(fields(
            &loaded.scenario,
            &[Name, Start, End, Origin, Destination],
        ))
    });
    assert_eq!(others, [first.clone(), first.clone()]);
    first
}

#[test]
fn a_service_day_has_the_trips_of_its_calendar_at_their_frequencies() {
    assert_eq!(
        trips(&FEED, Some("2027-03-16..2027-03-17")).unwrap(),
        [
            "loop 06:00,2027-03-16 06:00,2027-03-16 06:25,Mill,Quay",
            "loop 06:30,2027-03-16 06:30,2027-03-16 06:55,Mill,Quay",
            "owl,2027-03-17 23:55,2027-03-18 00:30,Quay,Mill",
        ]
    );
}

#[test]
fn services_that_do_not_run_together_are_never_stacked() {
    assert_fails(
        trips(&FEED, None),
        "needs a service day from 2027-03-15 to 2027-03-28",
    );
    assert_fails(trips(&FEED, Some("2027-04-01")), "no service");
    assert_fails(trips(&FEED[..4], None), "no calendar");
    assert_eq!(trips(&FEED[..2], None).unwrap().len(), 2);
}

#[test]
fn a_fault_in_a_feed_names_its_file() {
    let mut feed = FEED;
    feed[3].1 = "trip_id,start_time,end_time,headway_secs\nloop,06:00:00,07:00:00,0\n";
    assert_fails(trips(&feed, None), "frequencies.txt: the headway");
    feed[3].1 = "trip_id,start_time,end_time,headway_secs\nloop,soon,07:00:00,60\n";
    assert_fails(trips(&feed, None), "frequencies.txt, line 2");
}
