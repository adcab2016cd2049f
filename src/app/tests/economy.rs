//! The window does each thing once, and starts nothing while it draws.

use std::rc::Rc;

use super::*;
use crate::background::checked::CHECKS;
use crate::command::action::Action;
use crate::edit::VALIDATIONS;
use files::ExportFormat;

#[test]
fn an_edit_is_validated_once_however_it_is_made() {
    let mut user = User::with_day();
    user.drag_to("R on A", "Not placed (1)").click("Re-plan");
    assert_eq!(VALIDATIONS.take(), 1, "dragged");
    user.click("Jobs tab").click("Q, Value: 4").write("40\n");
    assert_eq!(VALIDATIONS.take(), 1, "typed, over a proposed plan");
    assert_eq!(user.score(), Value::whole(56));
    user.0.event(Event::Paste("7".to_owned()));
    user.settle().expect("W, Value: 7");
    assert_eq!(VALIDATIONS.take(), 1, "pasted");
    user.send(Message::Act(Action::AddMachines)).click("Add");
    assert_eq!(VALIDATIONS.take(), 1, "from a form");
    assert_eq!(user.scenario().machine_count(), 13);
}

#[test]
fn the_frame_thread_checks_a_plan_once_and_none_that_a_run_has_found() {
    let mut user = User::with_day();
    CHECKS.take();
    user.send(Message::Edit(Edit::DeleteJobs(vec![user.job("P")])));
    assert_eq!((CHECKS.take(), user.score()), (1, Value::whole(15)));
    user.click("Re-plan").click("Accept").key(Key::F5);
    assert_eq!((CHECKS.take(), user.score()), (0, Value::whole(16)));
}

#[test]
fn what_views_ask_for_is_kept_until_its_inputs_change() {
    let mut user = User::with_day();
    user.drag_to("R on A", "Not placed (1)").click("Re-plan");
    let kept = |user: &User| {
        let (session, run) = (user.session(), user.session().planner.run.as_ref());
        (session.filtered_jobs(""), session.gap(run.unwrap()))
    };
    let (before, after) = (kept(&user), kept(user.settle()));
    assert!(Rc::ptr_eq(&before.0, &after.0) && Rc::ptr_eq(&before.1, &after.1));
    // Nothing tells the session of this, so only a view that worked the changes out again would notice.
    user.session_mut().planner.before = Some(Default::default());
    user.settle()
        .expect("This plan adds 1 job")
        .expect("Added (1)");
    user.session_mut().redraw();
    user.settle().expect("This plan adds 4 jobs");
}

#[test]
fn a_dialog_asks_for_its_preview_and_does_not_start_it() {
    for opening in [
        Message::Paste("id,start,end\nA,8:00,9:00\n".to_owned()),
        Message::OpenHistory("no such history.csv".into(), Box::default()),
        Message::Act(Action::Export(ExportFormat::Pdf)),
    ] {
        let mut user = User::with_day();
        let (ctx, mut out) = (user.begin(opening).0.ctx.clone(), Vec::new());
        let draw = |ui: &mut egui::Ui| out = user.0.state_mut().draw(ui);
        ctx.run_ui(Default::default(), draw).textures_delta.clear();
        assert!(matches!(out[..], [Message::Preview]), "{out:?}");
        assert!(user.app().dialogs[0].wants_preview());
        assert!(!user.settle().app().dialogs[0].wants_preview());
    }
}
