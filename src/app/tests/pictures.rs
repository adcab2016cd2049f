//! Pictures of a few small views, kept in `tests/snapshots`. `UPDATE_SNAPSHOTS=1` renews them.

use egui::Vec2;
use egui_kittest::SnapshotOptions;

use super::rasteriser::Rasteriser;
use super::*;
use crate::command::action::Action;
use crate::state::tab::Tab;

/// Another processor rounds the edges of shapes and letters a little differently.
const COLOUR_TOLERANCE: f32 = 2.0;
const STRAY_PIXELS: usize = 20;
const CHART: Vec2 = Vec2::new(760.0, 390.0);

const TASKS: &str = r#"Scenario(version: 1, title: "Oven", goal: EarlyTardy, jobs: [
    (id: "Rye", duration: 4, due: 6), (id: "Rolls", duration: 3, due: 7), (id: "Cake", duration: 5, due: 9, weight: 2),
])"#;

/// A small window without the inspector. Nothing is solved, so it shows no timings.
fn window(scenario: &str, size: Vec2, is_dark: bool) -> User {
    let mut preferences = Preferences::default();
    preferences.is_dark = Some(is_dark);
    preferences.hides_inspector = true;
    let builder = Harness::builder().with_size(size);
    let mut user = User::built(builder.renderer(Rasteriser::default()), preferences, None);
    user.0.ctx.set_theme(egui::Theme::from_dark_mode(is_dark));
    user.send(Message::begin(from_ron(scenario, "picture").unwrap()));
    user
}

#[track_caller]
fn assert_looks_like(user: &mut User, name: &str) {
    user.0.run_steps(20);
    let options = SnapshotOptions::new()
        .output_path(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/../../tests/snapshots"
        ))
        .threshold(COLOUR_TOLERANCE)
        .max_failed_pixels(STRAY_PIXELS);
    user.0.snapshot_options(name, &options);
}

#[track_caller]
fn assert_tab_looks_like(mut user: User, tab: Tab, name: &str) {
    assert_looks_like(user.send(Message::Act(Action::Show(tab))), name);
}

#[test]
fn the_chart_of_fixed_times() {
    assert_looks_like(&mut window(DAY, CHART, false), "fixed_chart");
}

#[test]
fn the_chart_of_an_order_in_the_dark() {
    let mut user = window(TASKS, Vec2::new(760.0, 310.0), true);
    assert_looks_like(&mut user, "sequence_chart");
}

#[test]
fn the_table_of_jobs() {
    let user = window(DAY, Vec2::new(940.0, 270.0), false);
    assert_tab_looks_like(user, Tab::Jobs, "jobs_table");
}

#[test]
fn the_matrix_of_eligibility() {
    let user = window(DAY, Vec2::new(760.0, 200.0), false);
    assert_tab_looks_like(user, Tab::Eligibility, "eligibility");
}

#[test]
fn the_chart_of_windows_with_a_shifted_start_and_cleaning() {
    let cells = [
        ("Hip", JobField::After, "30"),
        ("Scope", JobField::Before, "20"),
    ];
    let scenario = theatres::typed(&theatres::with_leeway(), &cells).unwrap();
    let mut user = window(&files::to_ron(&scenario), CHART, false);
    user.click("Hand on North")
        .press(Modifiers::SHIFT, Key::ArrowRight);
    user.0.event(Event::PointerGone);
    assert_looks_like(&mut user, "windows_chart");
}

#[test]
fn the_chart_of_a_towed_flight() {
    let mut user = window(DAY, CHART, false);
    let scenario = Box::new(aprons::parked().scenario());
    user.send(Message::begin(scenario));
    assert_looks_like(&mut user, "tows_chart");
}

#[test]
fn the_chart_of_travel_and_a_break() {
    let scenario = files::to_ron(&buses::with_duties());
    assert_looks_like(&mut window(&scenario, CHART, true), "duties_chart");
}

#[test]
fn the_matrix_of_travel() {
    let scenario = files::to_ron(&buses::with_duties());
    let user = window(&scenario, Vec2::new(1024.0, 240.0), false);
    assert_tab_looks_like(user, Tab::Travel, "travel_matrix");
}
