//! Travel and breaks on the chart, in the inspector, and as reasons against a move.

use super::*;
use crate::tests::theatres::typed;
use model::{Id, MachineId};

const ROTA: &str = "T1:Ann T2:Ann T3:Ann T4:Bob";

impl User {
    #[track_caller]
    fn carry(&mut self, bar: &str, row: &str) -> Pos2 {
        let (from, row) = (self.at(bar), self.at(row));
        let to = egui::pos2(from.x, row.y);
        self.hold(from, to, Modifiers::NONE);
        to
    }
}

#[test]
fn travel_and_breaks_lie_between_the_bars_and_tell_their_times() {
    let mut user = User::with(with_duties());
    let (travel, rest) = ("Travel Mill → Quay, 20 min after T1", "Break, 1 h after T2");
    let order = ["T1 on Ann", travel, "T2 on Ann", rest, "T3 on Ann"].map(|label| user.at(label).x);
    assert!(order.is_sorted(), "{order:?}");
    user.expect("Travel 20 min, cost 3").expect("1 break");
    user.point_at(travel)
        .expect("09:00–09:20, cost 3")
        .expect("Between T1 and T2.");
    user.point_at("T3 on Ann").expect("Zoo → Quay");
}

#[test]
fn the_inspector_has_the_travel_of_a_job_and_the_duty_of_a_lane() {
    let mut user = User::with(with_duties());
    user.click("T2 on Ann")
        .expect("Travel Mill → Quay before it: 20 min, cost 3.");
    user.click("Lane Ann")
        .expect("Travel: 20 min, cost 3.")
        .expect("10:30  Break, 1 h");
    user.expect("1 break. The longest stretch of work is 2 h, within the limit of 2 h 30 min.");
}

#[test]
fn a_drag_names_the_break_that_would_be_lost() {
    let mut user = User::with(with_duties());
    user.carry("T5 not placed", "Lane Ann");
    user.expect("Ann: 3 h 50 min without a break, over the limit of 2 h 30 min")
        .expect("Bob: fits");
}

#[test]
fn a_trip_that_is_too_far_says_so_and_can_be_swapped_with_its_neighbour() {
    let mut user = User::with(with_duties());
    let to = user.carry("T1 on Ann", "Lane Bob");
    user.expect("Bob: cannot reach Quay by 09:10 for T4")
        .expect("Cy: fits, and travel costs 3 less");
    user.release(to).expect("No room on Bob").click("Cancel");
    user.send(Message::Edit(Edit::unplace([
        user.job("T2"),
        user.job("T3"),
    ])));
    user.drag_to("T1 on Ann", "Lane Bob").click("Swap");
    assert_eq!(user.plan(), "T1:Bob T4:Ann");
}

#[test]
fn a_trip_that_its_lane_needs_is_not_moved_by_pointer_or_key() {
    let mut user = User::with(with_duties());
    let cause = "ithout it, Ann has no way from Mill to Zoo between T1 and T3";
    let to = user.carry("T2 on Ann", "Lane Cy");
    user.expect(&format!("Cy: w{cause}"))
        .expect(&format!("W{cause}"));
    user.release(to).expect("Ann needs T2").click("Cancel");
    user.click("T2 on Ann")
        .press(Modifiers::ALT, Key::ArrowDown)
        .expect("T2 has to stay");
    assert_eq!(user.plan(), ROTA);
}

#[test]
fn taking_off_or_deleting_such_a_trip_says_what_it_breaks() {
    let remark = "The plan now breaks a rule: Ann has no way from Mill after T1 to Zoo for T3.";
    let mut user = User::with(with_duties());
    user.click("T2 on Ann")
        .key(Key::Delete)
        .expect(remark)
        .expect("No way from Mill to Zoo after T1");
    let mut user = User::with(with_duties());
    user.send(Message::Edit(Edit::DeleteJobs(vec![user.job("T4")])));
    assert!(!user.sees("now breaks"));
    user.send(Message::Edit(Edit::DeleteJobs(vec![user.job("T2")])))
        .expect(remark);
}

#[test]
fn one_stay_of_a_towed_job_has_to_reach_its_neighbours_too() {
    let cells = [
        ("T1", JobField::TowAfter, "20"),
        ("T1", JobField::TowBefore, "20"),
    ];
    let scenario = typed(&with_duties(), &cells).unwrap();
    let (job, [ann, _, cy]) = (JobId::at(0), [0, 1, 2].map(MachineId::at));
    let stays = scenario.as_fixed().itinerary(job, [cy, cy, ann]);
    let mut user = User::with(Edit::Place(vec![(job, stays)]).applied(&scenario).unwrap());
    user.carry("T1 on Ann", "Lane Bob");
    user.expect("Bob: cannot reach Quay by 09:10");
}

#[test]
fn solving_keeps_to_travel_and_breaks() {
    let mut user = User::with(with_duties());
    user.key(Key::F5)
        .expect("Proved best")
        .expect("5 of 5 trips placed");
    assert_eq!(user.score(), Value::whole(50));
}

#[test]
fn a_trip_that_is_left_out_says_which_place_is_out_of_reach() {
    let mut user = User::with(with_duties());
    user.send(Message::Edit(Edit::DeleteMachines(vec![MachineId::at(2)])));
    let late = [
        ("T5", JobField::Start, "10:15"),
        ("T5", JobField::Origin, "Quay"),
    ];
    let mut user = User::with(typed(&user.scenario(), &late).unwrap());
    user.click("T5 not placed")
        .expect("Bob is free, but cannot reach Quay by 10:15 after T4.");
}
