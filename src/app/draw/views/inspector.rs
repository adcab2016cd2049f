//! The panel beside the chart: the selected job or machine, the proposed changes, or the plan as a whole.

use egui::{Button, ComboBox, Label, RichText, ScrollArea, Ui};
use egui_material_icons::icons;

use super::editable::{Content, Editable};
use crate::app::command::action::Action;
use crate::app::command::message::Message;
use crate::app::draw::context::Cx;
use crate::app::draw::theme::Palette;
use crate::app::draw::widgets::{self, form_row, hint, section};
use crate::app::edit::{Cell, Column, Edit};
use crate::app::state::gantt::{FixedGantt, GanttOfKind};
use crate::app::state::moves;
use crate::model::{
    Changes, Field, Goal, JobField, JobId, MachineField, MachineId, Period, Span, Stays, TaskField,
    capitalised,
};

const CAPTION: f32 = 76.0;
const MOST_LISTED: usize = 40;

pub fn show(ui: &mut Ui, cx: &mut Cx) {
    let (session, selection) = (cx.session, &cx.session.selection);
    let proposed = session
        .gantt
        .fixed()
        .filter(|_| session.planner.proposal.is_some());
    if let Some((gantt, before)) = proposed.zip(session.planner.before.as_ref()) {
        return changes(ui, gantt, before, cx);
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        match (selection.job(), selection.machines.first()) {
            (Some(job), _) => _ = ui.push_id(job, |ui| self::job(ui, job, cx)),
            (None, _) if !selection.jobs.is_empty() => {
                ui.heading(session.scenario().words().job.count(selection.jobs.len()));
                job_buttons(ui, None, cx);
            }
            (None, Some(&machine)) => _ = ui.push_id(machine, |ui| self::machine(ui, machine, cx)),
            (None, None) => overview(ui, cx),
        }
    });
}

fn title(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).heading()).truncate());
}

fn fields<F: Editable>(
    ui: &mut Ui,
    scenario: &F::Owner,
    row: F::Id,
    fields: impl IntoIterator<Item = F>,
    cx: &mut Cx,
) {
    let gantt = &cx.session.gantt;
    let edit = |field, text: &str| {
        let cell = Cell {
            row,
            column: Column::Field(field),
            text: text.to_owned(),
        };
        F::edit(vec![cell], gantt)
    };
    for field in fields {
        let (about, value) = (
            field.about(scenario),
            field.get(&F::rows(scenario)[row], scenario),
        );
        form_row(ui, &about.label, CAPTION, |ui| {
            if about.content != Content::Flag {
                let choices = field.choices(&cx.session.gantt);
                let text_box = widgets::Field {
                    name: &about.label,
                    value: &value,
                    placeholder: about.placeholder,
                    choices,
                };
                cx.field(ui, text_box, |text| Ok(Message::Edit(edit(field, text))));
            } else if ui
                .checkbox(&mut !value.is_empty(), "")
                .accessible_name(&about.label)
                .clicked()
            {
                cx.edit(edit(field, if value.is_empty() { "yes" } else { "" }));
            }
        });
    }
    for (heading, note) in F::notes(&F::rows(scenario)[row]).iter().take(MOST_LISTED) {
        form_row(ui, heading, CAPTION, |ui| {
            _ = ui.horizontal(|ui| ui.add(Label::new(note).truncate()))
        });
    }
}

fn job(ui: &mut Ui, job: JobId, cx: &mut Cx) {
    let (gantt, scenario) = (&cx.session.gantt, cx.session.scenario());
    title(ui, scenario.job_name(job));
    ui.add(Label::new(gantt.reason(job)).wrap());
    for violation in gantt
        .report
        .violations
        .iter()
        .filter(|violation| gantt.is_faulty(job) && violation.jobs().contains(&job))
        .take(4)
    {
        ui.add(
            Label::new(
                RichText::new(violation.describe(scenario) + ".").color(Palette::of(ui).bad),
            )
            .wrap(),
        );
    }
    if gantt.is_left_out(job) && !scenario.plans.is_empty() {
        remedy(ui, job, cx);
        forcing(ui, job, cx);
    }
    match gantt.of_kind() {
        GanttOfKind::Fixed(gantt) => fixed_job(ui, gantt, job, cx),
        GanttOfKind::Sequencing(gantt) => {
            job_buttons(ui, Some(job), cx);
            ui.separator();
            let counting = TaskField::ALL[1..]
                .iter()
                .copied()
                .filter(|field| field.counts_under(gantt.scenario.goal));
            fields(ui, gantt.scenario, job, counting, cx);
        }
    }
}

fn fixed_job(ui: &mut Ui, gantt: FixedGantt, job: JobId, cx: &mut Cx) {
    let scenario = gantt.scenario;
    form_row(
        ui,
        &capitalised(&scenario.words.machine.one),
        CAPTION,
        |ui| placement(ui, gantt, job, cx),
    );
    job_buttons(ui, Some(job), cx);
    ui.separator();
    let is_listed = |field: &JobField| match field {
        JobField::Start
        | JobField::End
        | JobField::Value
        | JobField::Class
        | JobField::Required => true,
        _ => false,
    };
    fields(
        ui,
        scenario,
        job,
        JobField::ALL.iter().copied().filter(is_listed),
        cx,
    );
    if gantt.stays.of(job).is_empty() {
        section(ui, &format!("On each {}", scenario.words.machine.one));
        for (machines, obstacle) in gantt
            .occupancy
            .obstacles(scenario, job)
            .into_iter()
            .take(MOST_LISTED)
        {
            hint(
                ui,
                format!("{}: {obstacle}", scenario.machine_names(&machines, 3)),
            );
        }
    }
}

/// The keyboard's way to drop a job anywhere.
fn placement(ui: &mut Ui, gantt: FixedGantt, job: JobId, cx: &mut Cx) {
    let scenario = gantt.scenario;
    let name = |machine: Option<MachineId>| {
        machine.map_or("Not placed", |machine| &scenario.machines[machine].name)
    };
    let combo = ComboBox::from_id_salt("placement")
        .width(ui.available_width())
        .truncate()
        .selected_text(name(gantt.stays.machine_of(job)))
        .show_ui(ui, |ui| {
            for machine in std::iter::once(None).chain(scenario.machines.ids().map(Some)) {
                let obstacle = machine.and_then(|machine| moves::obstacle(gantt, job, machine));
                let remark = RichText::new(
                    obstacle
                        .map(|obstacle| obstacle.describe(scenario, job))
                        .unwrap_or_default(),
                )
                .weak()
                .small();
                let button = Button::selectable(
                    machine == gantt.stays.machine_of(job),
                    (name(machine), remark),
                )
                .wrap_mode(egui::TextWrapMode::Extend);
                if ui
                    .add(button)
                    .accessible_name(format!("Move to {}", name(machine)))
                    .clicked()
                {
                    cx.send(Message::Drop(job, machine));
                }
            }
        });
    combo.response.accessible_name("Placement");
}

fn job_buttons(ui: &mut Ui, job: Option<JobId>, cx: &mut Cx) {
    let scenario = cx.session.scenario();
    ui.horizontal_wrapped(|ui| {
        if let Some(scenario) = scenario.fixed()
            && job.is_none_or(|job| !cx.session.gantt.is_left_out(job))
        {
            let label = job.map_or("Pin or unpin", |job| {
                if scenario.jobs[job].pin.is_some() {
                    "Unpin"
                } else {
                    "Pin"
                }
            });
            cx.button(ui, Action::Pin, |ui| {
                widgets::button(ui, icons::ICON_KEEP, label)
            });
        }
        cx.button(ui, Action::Earlier, |ui| {
            widgets::button(ui, icons::ICON_CHEVRON_LEFT, "Earlier")
        });
        cx.button(ui, Action::Later, |ui| {
            widgets::button(ui, icons::ICON_CHEVRON_RIGHT, "Later")
        });
    });
}

fn remedy(ui: &mut Ui, job: JobId, cx: &mut Cx) {
    let Some(FixedGantt {
        scenario,
        occupancy,
        ..
    }) = cx.session.gantt.fixed()
    else {
        return;
    };
    let Some(stay) = occupancy.nearest_fit(scenario, job) else {
        return;
    };
    ui.add(Label::new(widgets::strong(scenario.describe_remedy(stay))).wrap());
    if widgets::button(ui, icons::ICON_MORE_TIME, "Move it there").clicked() {
        cx.edit(Edit::Fit(stay));
        cx.send(Message::Reveal(job));
    }
}

fn forcing(ui: &mut Ui, job: JobId, cx: &mut Cx) {
    let Some(question) = cx
        .session
        .studies
        .forcing
        .as_ref()
        .filter(|question| question.job == job)
    else {
        return cx.button(ui, Action::WhyNot, |ui| {
            widgets::button(ui, icons::ICON_HELP, "What would placing it cost?")
        });
    };
    let Some(answer) = &question.answer else {
        return hint(ui, "Working it out…");
    };
    ui.add(Label::new(widgets::strong(answer.describe(cx.session.scenario()))).wrap());
    if answer.schedule.is_some() && widgets::primary(ui, icons::ICON_CHECK, "Place it").clicked() {
        cx.send(Message::ApplyForcing);
    }
}

fn machine(ui: &mut Ui, machine: MachineId, cx: &mut Cx) {
    let Some(gantt) = cx.session.gantt.fixed() else {
        return;
    };
    let scenario = gantt.scenario;
    let clock = scenario.clock;
    title(ui, &scenario.machines[machine].name);
    let days = cx.session.gantt.lens.days;
    let stays = gantt.occupancy.lane(machine).iter().map(|stay| stay.period);
    let periods = Vec::from_iter(stays.filter(|&period| days.counts(period)));
    let work = periods
        .iter()
        .fold(Span::ZERO, |work, period| work + period.length());
    let spread = periods
        .iter()
        .copied()
        .reduce(Period::join)
        .map_or(Span::ZERO, Period::length);
    let jobs = scenario.words.job.count(periods.len());
    ui.add(
        Label::new(format!(
            "{jobs}: {} of work, spread over {}.",
            clock.span(work),
            clock.span(spread)
        ))
        .wrap(),
    );
    cx.button(ui, Action::Pin, |ui| {
        widgets::button(ui, icons::ICON_KEEP, "Pin or unpin its lane")
    });
    ui.separator();
    fields(
        ui,
        scenario,
        machine,
        MachineField::ALL[1..].iter().copied(),
        cx,
    );
}

fn overview(ui: &mut Ui, cx: &mut Cx) {
    let (gantt, scenario) = (&cx.session.gantt, cx.session.scenario());
    section(ui, "Goal");
    for goal in Goal::ALL
        .into_iter()
        .filter(|goal| goal.is_sequencing() == scenario.is_sequencing())
    {
        if ui
            .radio(goal == scenario.goal(), goal.label(scenario.words()))
            .clicked()
        {
            cx.edit(Edit::Goal(goal));
        }
    }
    if !scenario.plans.is_empty() {
        section(ui, "Plans");
    }
    let mut plans: Vec<_> = scenario.plans.iter().enumerate().collect();
    plans.sort_by_key(|(_, plan)| &plan.name);
    for (at, plan) in plans {
        ui.horizontal(|ui| {
            if ui.radio(at == 0, &plan.name).clicked() {
                cx.edit(Edit::ShowPlan(at));
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                if widgets::icon_button(
                    ui,
                    icons::ICON_CLOSE,
                    &format!("Delete {}", plan.name),
                    false,
                )
                .clicked()
                {
                    cx.edit(Edit::DeletePlan(at));
                }
                let report = &cx.session.plan_reports[at];
                match report.breaches() {
                    Some(breaches) => ui
                        .label(icons::ICON_WARNING.rich_text().color(Palette::of(ui).bad))
                        .on_hover_text(breaches),
                    None => ui.weak(report.objective.to_string()),
                };
            });
        });
    }
    section(ui, "On the chart");
    let mut marking = gantt.lens.marking.clone();
    if gantt.lens.columns().len() > 1 {
        super::marking_rows(ui, &mut marking, gantt.lens.columns(), 48.0);
    }
    if marking != gantt.lens.marking {
        cx.send(Message::Mark(marking));
    }
    hint(
        ui,
        match scenario.is_sequencing() {
            true => "Click a bar for its details. Drag it sideways to change the order, and watch the cost.".to_owned(),
            false => format!(
                "Click a bar or a lane's name for its details. Drag a bar to \
                    another {0}. With Shift, a drag changes a time or closes a lane.",
                scenario.words().machine.one
            ),
        },
    );
    hint(ui, "Ctrl and the wheel zoom. F1 lists every key.");
    let violations = if scenario.plans.is_empty() {
        &[][..]
    } else {
        &gantt.totals.violations
    };
    if !violations.is_empty() {
        section(ui, "Rules that this plan breaks");
    }
    for violation in violations.iter().take(MOST_LISTED) {
        let line = ui.add(
            Label::new(
                RichText::new(violation.describe(scenario) + ".").color(Palette::of(ui).bad),
            )
            .wrap()
            .sense(egui::Sense::click()),
        );
        if line.clicked()
            && let Some(&job) = violation.jobs().first()
        {
            cx.send(Message::Reveal(job));
        }
    }
}

fn changes(ui: &mut Ui, gantt: FixedGantt, before: &Stays, cx: &mut Cx) {
    let Changes(mut changes) = Changes::between(before, gantt.stays, gantt.scenario.jobs.ids());
    let in_all = changes.len();
    changes.retain(|&(_, job)| cx.session.gantt.counts(job));
    title(ui, "Changes");
    match (changes.len(), in_all - changes.len()) {
        (0, 0) => hint(ui, "None: the plan is still the best there is."),
        (_, 0) => {}
        (here, others) => hint(
            ui,
            format!(
                "{here} on {}, and {others} on other days.",
                cx.session.agenda.in_words()
            ),
        ),
    }
    let selected = cx.session.selection.job();
    if let Some(job) = super::changes::list(
        ui,
        gantt.scenario,
        &Changes(changes),
        [before, gantt.stays],
        selected,
    ) {
        cx.send(Message::Reveal(job));
    }
}
