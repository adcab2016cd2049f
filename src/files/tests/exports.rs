use std::io::Read;

use super::*;
use crate::files::{export, from_ron};

const HOSTILE: &str = r#"Scenario(version: 1, title: "<i>&", clock: Dates, machines: [(id: "+A;1")],
    jobs: [(id: "=1+1", start: "2026-03-14 08:00", end: "2026-03-14 12:00"), (id: "<b>\nEND:VEVENT", start: "2026-03-14 12:00", end: "2026-03-14 18:00")],
    plans: [(name: "Plan", lanes: [("+A;1", ["=1+1", "<b>\nEND:VEVENT"])])])"#;

fn exported(ending: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan").with_extension(ending);
    export(&from_ron(HOSTILE, "hostile").unwrap(), &path).unwrap();
    std::fs::read(path).unwrap()
}

fn text(ending: &str) -> String {
    String::from_utf8(exported(ending)).unwrap()
}

#[test]
fn a_name_is_no_formula_in_csv_or_a_workbook() {
    assert!(text("csv").contains("'=1+1,'+A;1,"));
    let mut workbook = zip::ZipArchive::new(std::io::Cursor::new(exported("xlsx"))).unwrap();
    let mut parts = String::new();
    (0..workbook.len()).for_each(|part| _ = workbook.by_index(part).unwrap().read_to_string(&mut parts).unwrap());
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
    assert_eq!(text("ics").lines().filter(|line| line.starts_with("END:VEVENT")).count(), 2);
}

#[test]
fn pictures_have_their_text() {
    let picture = resvg::tiny_skia::Pixmap::decode_png(&exported("png")).unwrap();
    let title = &picture.pixels()[..100 * picture.width() as usize];
    assert!(title.iter().any(|pixel| pixel.red() < 80));
    assert!(String::from_utf8_lossy(&exported("pdf")).contains("/FontFile"));
}

#[test]
fn a_calendar_needs_dates() {
    let (folder, scenario) = (tempfile::tempdir().unwrap(), read("start,end\n1,2\n").unwrap().scenario);
    assert!(
        export(&scenario, &folder.path().join("plan.ics")).unwrap_err().to_string().contains("needs times with dates")
    );
}
