use std::io::Read;

use super::*;

const HOSTILE: &str = r#"Scenario(version: 1, title: "<i>&", clock: Dates, machines: [(id: "+A;1")],
    jobs: [(id: "=1+1", start: "2026-03-14 08:00", end: "2026-03-14 12:00"), (id: "<b>\nEND:VEVENT", start: "2026-03-14 12:00", end: "2026-03-14 18:00")],
    plans: [(name: "Plan", lanes: [("+A;1", ["=1+1", "<b>\nEND:VEVENT"])])])"#;

fn hostile(ending: &str) -> Vec<u8> {
    let (_folder, path) = exported(
        &from_ron(HOSTILE, "hostile").unwrap(),
        &format!("plan.{ending}"),
    );
    std::fs::read(path).unwrap()
}

fn text(ending: &str) -> String {
    String::from_utf8(hostile(ending)).unwrap()
}

#[test]
fn a_name_is_no_formula_in_csv_or_a_workbook() {
    assert!(text("csv").contains("'=1+1,'+A;1,"));
    let mut workbook = zip::ZipArchive::new(std::io::Cursor::new(hostile("xlsx"))).unwrap();
    let mut parts = String::new();
    for part in 0..workbook.len() {
        workbook
            .by_index(part)
            .unwrap()
            .read_to_string(&mut parts)
            .unwrap();
    }
    assert!(parts.contains("<t>=1+1</t>") && !parts.contains("<f>"));
}

#[test]
fn a_name_is_no_markup_in_a_chart_or_a_calendar() {
    let chart = text("svg");
    assert!(
        chart.contains("&lt;b&gt;")
            && !chart.contains("<b>")
            && resvg::usvg::Tree::from_str(&chart, &Default::default()).is_ok()
    );
    assert_eq!(
        text("ics")
            .lines()
            .filter(|line| line.starts_with("END:VEVENT"))
            .count(),
        2
    );
}

#[test]
fn pictures_have_their_text() {
    let picture = resvg::tiny_skia::Pixmap::decode_png(&hostile("png")).unwrap();
    let title = &picture.pixels()[..100 * picture.width() as usize];
    assert!(title.iter().any(|pixel| pixel.red() < 80));
    assert!(String::from_utf8_lossy(&hostile("pdf")).contains("/FontFile"));
}

#[test]
fn a_calendar_needs_dates() {
    let scenario = read("start,end\n1,2\n").unwrap().scenario;
    let (_folder, path) = saved("plan.ics", "");
    assert_fails(
        export(&scenario, &path, &Default::default()),
        "needs times with dates",
    );
}

fn calendar_of(folder: &std::path::Path, name: &str, text: &str) -> String {
    let input = folder.join(name);
    std::fs::write(&input, text).unwrap();
    let scenario = load(&input, &Default::default()).unwrap().scenario;
    text_of(exported(&scenario, "plan.ics"))
}

#[test]
fn an_event_keeps_its_uid_through_edits_and_saves_and_shares_it_with_no_other_scenario() {
    let folder = tempfile::tempdir().unwrap();
    let uid = |name: &str, text: &str| {
        let calendar = calendar_of(folder.path(), name, text).replace("\r\n ", "");
        calendar
            .lines()
            .find(|line| line.starts_with("UID:"))
            .unwrap()
            .to_owned()
    };
    let first = uid("north.ron", HOSTILE);
    assert_eq!(uid("north.ron", &HOSTILE.replace("08:00", "08:15")), first);
    assert_eq!(uid("copy.ron", HOSTILE), first);
    assert_ne!(uid("south.ron", &HOSTILE.replace("<i>&", "South")), first);
    let saved = crate::to_ron(
        &load(&folder.path().join("north.ron"), &Default::default())
            .unwrap()
            .scenario,
    );
    assert_eq!(uid("moved.ron", &saved), first);
}

#[test]
fn a_calendar_has_no_line_past_75_octets_and_unfolds_to_its_text() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["x".repeat(300), "東京".repeat(60)] {
        let calendar = calendar_of(folder.path(), "long.ron", &HOSTILE.replace("=1+1", &name));
        assert!(calendar.split("\r\n").all(|line| line.len() <= 75));
        assert!(
            calendar
                .replace("\r\n ", "")
                .contains(&format!("SUMMARY:{name} ("))
        );
    }
}
