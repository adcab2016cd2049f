//! One schedule, written in random mixes of layouts. It must come back, or else a question: never another schedule.

use fastrand::Rng;
use jiff::ToSpan;
use jiff::civil::{Date, date};

use crate::{ImportOptions, Source, import};
use model::{Period, Span, Time};

/// Times are in minutes since the midnight of its day.
struct Booking {
    day: Date,
    start: i64,
    end: i64,
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn schedule(random: &mut Rng) -> Vec<Booking> {
    let (first, step) = (
        date(2027, 1, 1) + random.i64(0..360).days(),
        pick(random, &[5, 15, 30, 60]),
    );
    let (earliest, latest) = pick(
        random,
        &[(7 * 60, 16 * 60), (7 * 60, 16 * 60), (5 * 60, 23 * 60)],
    );
    let mut bookings = Vec::new();
    for day in 0..random.i64(2..=4) {
        for _ in 0..random.usize(2..=6) {
            let start = random.i64(earliest / step..=latest / step) * step;
            bookings.push(Booking {
                day: first + day.days(),
                start,
                end: start + random.i64(30 / step + 1..=150 / step) * step,
            });
        }
    }
    bookings.sort_by_key(|booking| (booking.day, booking.start));
    bookings
}

fn time_text(style: usize, minutes: i64) -> String {
    let (hour, minute, next_day) = (
        minutes / 60 % 24,
        minutes % 60,
        if minutes >= 1440 { "+1" } else { "" },
    );
    let on_dial = (hour + 11) % 12 + 1;
    match style {
        0 => format!("{hour:02}:{minute:02}"),
        1 => format!("{hour}:{minute:02}:00"),
        2 => format!(
            "{on_dial}:{minute:02} {}",
            if hour < 12 { "AM" } else { "PM" }
        ),
        3 => format!("{hour}h{minute:02}"),
        4 => format!("{hour:02}{minute:02}"),
        5 => format!("{hour}.{minute:02}"),
        6 => format!("{hour:02}:{minute:02}{next_day}"),
        7 => (hour * 100 + minute).to_string(),
        8 => minutes.to_string(),
        9 => (minutes as f64 / 60.0).to_string(),
        _ => format!("{on_dial}:{minute:02}"),
    }
}

/// The columns that say when, each with its heading.
fn time_columns(
    random: &mut Rng,
    bookings: &[Booking],
    day: &dyn Fn(Date) -> String,
) -> (Vec<(String, Vec<String>)>, bool) {
    let column = |heading: &str, cell: &dyn Fn(&Booking) -> String| {
        (heading.to_owned(), bookings.iter().map(cell).collect())
    };
    let pairs = [
        ("Start", "End"),
        ("Beginn", "Ende"),
        ("Début", "Fin"),
        ("From", "To"),
        ("STA", "STD"),
        ("Departure", "Arrival"),
        ("Time in", "Time out"),
        ("開始", "終了"),
    ];
    let (from, to) = pick(random, &pairs);
    let is_by_day = bookings
        .iter()
        .all(|booking| booking.start >= 7 * 60 && booking.end < 19 * 60);
    // Without PM, an afternoon can be told from a night only if some job runs past noon.
    let crosses_noon = bookings
        .iter()
        .any(|booking| booking.start < 13 * 60 && booking.end >= 13 * 60);
    let (style, plain) = (
        random.usize(..10 + usize::from(is_by_day && crosses_noon)),
        random.usize(..6),
    );
    let end_day = |booking: &Booking| day(booking.day + (booking.end / 1440).days());
    let start = column(from, &|booking| time_text(style, booking.start));
    let length = |booking: &Booking| booking.end - booking.start;
    match random.usize(..7) {
        0 | 1 => (
            vec![start, column(to, &|booking| time_text(style, booking.end))],
            true,
        ),
        2 => {
            let mark = pick(random, &["-", " - ", "–", " to "]);
            (
                vec![column("Time", &|booking| {
                    format!(
                        "{}{mark}{}",
                        time_text(plain, booking.start),
                        time_text(plain, booking.end)
                    )
                })],
                true,
            )
        }
        3 | 4 if style < 10 => {
            let length = match random.usize(..5) {
                0 => column("Duration", &|booking| length(booking).to_string()),
                1 => column("Dauer (Std.)", &|booking| {
                    (length(booking) as f64 / 60.0).to_string()
                }),
                2 => column("Length", &|booking| {
                    format!("{}:{:02}", length(booking) / 60, length(booking) % 60)
                }),
                3 => column("Takes", &|booking| format!("{} min", length(booking))),
                _ => column("Minutes", &|booking| length(booking).to_string()),
            };
            (vec![start, length], true)
        }
        5 => {
            let start = column(from, &|booking| {
                format!("{} {}", day(booking.day), time_text(plain, booking.start))
            });
            (
                vec![
                    start,
                    column(to, &|booking| {
                        format!("{} {}", end_day(booking), time_text(plain, booking.end))
                    }),
                ],
                false,
            )
        }
        _ => {
            let columns = vec![
                column("Start date", &|booking| day(booking.day)),
                column("Start time", &|booking| time_text(plain, booking.start)),
                column("End date", &end_day),
                column("End time", &|booking| time_text(plain, booking.end)),
            ];
            (columns, false)
        }
    }
}

fn table(random: &mut Rng, bookings: &[Booking]) -> String {
    let patterns = [
        "%Y-%m-%d",
        "%d/%m/%Y",
        "%-m/%-d/%y",
        "%d.%m.%Y",
        "%a %-d %b %Y",
        "%A, %B %-d, %Y",
        "%d%^b%y",
        "%Y%m%d",
        "%Y年%-m月%-d日",
    ];
    let pattern = pick(random, &patterns);
    let day = |day: Date| day.strftime(pattern).to_string();
    let column = |heading: &str, cell: &mut dyn FnMut(&Booking) -> String| {
        (
            heading.to_owned(),
            bookings.iter().map(cell).collect::<Vec<_>>(),
        )
    };
    let (times, lacks_day) = time_columns(random, bookings, &day);
    let (mut groups, mut has_day_rows, mut last) = (vec![times], false, None);
    let heading = pick(
        random,
        &["Date", "Day", "Datum", "Surgery date", "Kiedy", "日付"],
    );
    match random.usize(..6) {
        _ if !lacks_day => {}
        0 => has_day_rows = pattern != "%Y%m%d",
        1 => groups.push(vec![column(heading, &mut |booking| {
            if last.replace(booking.day) == Some(booking.day) {
                String::new()
            } else {
                day(booking.day)
            }
        })]),
        2 => groups.push(
            [
                ("Year", "%Y"),
                ("Month", pick(random, &["%-m", "%B"])),
                ("Day", "%-d"),
            ]
            .map(|(heading, part)| {
                column(heading, &mut |booking| {
                    booking.day.strftime(part).to_string()
                })
            })
            .to_vec(),
        ),
        _ => {}
    }
    if lacks_day && groups.len() == 1 && !has_day_rows {
        groups.push(vec![column(heading, &mut |booking| day(booking.day))]);
    }
    let others = [
        column("Name", &mut |_| format!("Q{}", random.u8(..40))),
        column("Weekday", &mut |booking| {
            booking.day.strftime("%a").to_string()
        }),
        column("Created", &mut |_| {
            (date(2026, 1, 1) + random.i64(0..300).days()).to_string()
        }),
        column("Seats", &mut |_| random.u16(1..2400).to_string()),
        column("Priority", &mut |_| {
            pick(random, &["High", "Low"]).to_owned()
        }),
    ];
    groups.extend(
        others
            .into_iter()
            .filter(|_| random.bool())
            .map(|column| vec![column]),
    );
    groups.push(vec![column("Note", &mut |_| "ok".to_owned())]);
    random.shuffle(&mut groups);
    let (columns, separator, quote) = (
        groups.concat(),
        pick(random, &[",", ";", "\t"]),
        pick(random, &["", "\"", "'"]),
    );
    let quoted = |text: &str| {
        if quote.is_empty() && text.contains(separator) {
            format!("\"{text}\"")
        } else {
            format!("{quote}{text}{quote}")
        }
    };
    let mut lines = vec![
        columns
            .iter()
            .map(|(heading, _)| quoted(heading))
            .collect::<Vec<_>>()
            .join(separator),
    ];
    for (at, booking) in bookings.iter().enumerate() {
        if has_day_rows && (at == 0 || bookings[at - 1].day != booking.day) {
            lines.push(quoted(&day(booking.day)));
        }
        lines.push(
            columns
                .iter()
                .map(|(_, cells)| quoted(&cells[at]))
                .collect::<Vec<_>>()
                .join(separator),
        );
    }
    if random.u8(..4) == 0 {
        lines.insert(0, "Our bookings".to_owned());
    }
    lines.join("\n")
}

#[test]
fn a_schedule_in_any_mix_of_layouts_comes_back_or_is_asked_about() {
    let (mut cases, mut asked, mut misread) = (0, 0, Vec::new());
    for (seed, mut random) in generate::random::seeds(1000) {
        let bookings = schedule(&mut random);
        let text = table(&mut random, &bookings);
        let time =
            |day: Date, minutes| Time::from_civil(day.at(0, 0, 0, 0)) + Span::MINUTE.times(minutes);
        let meant: Vec<Period> = bookings
            .iter()
            .map(|booking| Period {
                start: time(booking.day, booking.start),
                end: time(booking.day, booking.end),
            })
            .collect();
        let source = Source::pasted(&text).unwrap();
        if !is_reached(&source, &ImportOptions::default(), &meant) {
            let read = import(&source, &ImportOptions::default())
                .finish(false)
                .map(|loaded| loaded.summary);
            misread.push(format!(
                "seed {seed}\n{text}\n{}",
                read.map_or_else(|error| error.to_string(), |lines| lines.join("\n"))
            ));
        }
        asked += usize::from(
            import(&source, &ImportOptions::default())
                .question
                .is_some(),
        );
        cases += 1;
    }
    misread.sort_by_key(String::len);
    assert!(
        misread.is_empty(),
        "{} were misread\n{}",
        misread.len(),
        misread[..misread.len().min(12)].join("\n\n")
    );
    assert!(
        asked * 8 < cases,
        "{asked} of {cases} tables were asked about"
    );
}

/// Whether the table gives the jobs that were `meant`, at once or after some answer to each of its questions.
fn is_reached(source: &Source, options: &ImportOptions, meant: &[Period]) -> bool {
    let import = import(source, options);
    let Some(question) = import.question else {
        return import.problems.is_empty()
            && import
                .scenario
                .as_fixed()
                .jobs
                .values()
                .map(|job| job.period())
                .eq(meant.iter().copied());
    };
    question.answers.iter().any(|answer| {
        let mut answered = options.clone();
        answer.apply(&mut answered);
        answered != *options && is_reached(source, &answered, meant)
    })
}
