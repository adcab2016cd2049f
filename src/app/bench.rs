//! Times the building of frames, tessellation included, without a display.

use std::time::{Duration, Instant};

use super::App;
use crate::background::planner::{Purpose, Run};
use crate::command::action::Action;
use crate::command::message::Message;
use crate::state::tab::Tab;
use model::Scenario;
use solve::Outcome;

fn opened(scenario: Scenario) -> App {
    let mut app = App::new(&egui::Context::default(), Default::default(), None);
    app.apply(Message::begin(scenario));
    app
}

/// The median of 41 frames at 1920×1080, with the pointer over the middle.
fn frame_time(app: &mut App) -> Duration {
    let (ctx, screen) = (
        app.ctx.clone(),
        egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1920.0, 1080.0)),
    );
    let frame = |_| {
        let input = egui::RawInput {
            screen_rect: Some(screen),
            events: vec![egui::Event::PointerMoved(screen.center())],
            ..Default::default()
        };
        let began = Instant::now();
        let mut output = ctx.run_ui(input, |ui| app.frame(ui));
        output.textures_delta.clear();
        std::hint::black_box(ctx.tessellate(output.shapes, output.pixels_per_point));
        began.elapsed()
    };
    let mut times: Vec<Duration> = (0..41).map(frame).collect();
    *times.select_nth_unstable(20).1
}

pub fn frame_times(scenario: Scenario) -> Vec<(&'static str, Duration)> {
    let mut app = opened(scenario);
    let views: [(&str, &[Action]); 6] = [
        ("chart, the whole time", &[]),
        ("chart, zoomed in", &[Action::ZoomIn; 4]),
        (
            "chart, all lanes squeezed in",
            &[Action::Fit, Action::CompactLanes],
        ),
        ("jobs", &[Action::Show(Tab::Jobs)]),
        ("machines", &[Action::Show(Tab::Machines)]),
        ("values", &[Action::Show(Tab::Values)]),
    ];
    let mut times = Vec::new();
    for (name, actions) in views {
        for &action in actions {
            app.apply(Message::Act(action));
        }
        times.push((name, frame_time(&mut app)));
    }
    times
}

pub fn search_frame_time(scenario: Scenario, outcome: Outcome) -> Duration {
    let mut app = opened(scenario);
    if let Some(session) = &mut app.session {
        session.tab = Tab::Search;
        session.planner.run = Some(Run::new(session.scenario(), Purpose::Solve, outcome));
    }
    frame_time(&mut app)
}
