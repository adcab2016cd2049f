//! Asking for several alike machines at once.

use egui::Ui;

use super::{Answer, CAPTION, Trial, buttons, cancel, refusal, text_row};
use crate::command::message::Message;
use crate::draw::widgets::{self, form_row, hint};
use crate::edit::{Edit, Several};
use crate::state::session::Session;
use model::MachineId;

pub struct NewMachines {
    count: String,
    first_name: String,
    class: String,
    like: Option<MachineId>,
    trial: Trial<Several, Result<(), String>>,
}

impl Default for NewMachines {
    fn default() -> Self {
        Self {
            count: "10".to_owned(),
            first_name: "R1".to_owned(),
            class: String::new(),
            like: None,
            trial: Trial::default(),
        }
    }
}

impl NewMachines {
    fn several(&mut self, session: &Session) -> Result<Several, String> {
        let count = self.count.trim().parse().ok().filter(|&count| count > 0);
        let several = Several {
            count: count.ok_or("how many: a whole number above 0 is needed")?,
            first_name: self.first_name.trim().to_owned(),
            class: self.class.trim().to_owned(),
            like: self.like,
        };
        if several.first_name.is_empty()
            || several.first_name.contains('…')
            || several.first_name.contains("..")
        {
            return Err(
                "first name: one name is needed, such as R1, and the others count on from it"
                    .to_owned(),
            );
        }
        let try_out = || {
            Edit::AddMachines(several.clone())
                .applied(session.scenario())
                .map(drop)
        };
        self.trial.of(&several, try_out).clone()?;
        Ok(several)
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session) -> Answer {
        let Some(scenario) = session.scenario().fixed() else {
            return Answer::Cancel;
        };
        let noun = &scenario.words.machine;
        ui.heading(format!("Add several {}", noun.many));
        text_row(ui, "How many", &mut self.count, "");
        text_row(ui, "First name", &mut self.first_name, "");
        let inherited = self
            .like
            .map_or("none", |like| &scenario.machines[like].class);
        text_row(ui, "Of class", &mut self.class, inherited);
        form_row(ui, "Like", CAPTION, |ui| {
            let known = scenario
                .machines
                .iter()
                .map(|(id, machine)| (Some(id), machine.name.clone()));
            let choices = [(None, format!("No other {}", noun.one))]
                .into_iter()
                .chain(known);
            self.like =
                widgets::choice(ui, "Like which", 200.0, &self.like, choices).unwrap_or(self.like);
        });
        let add = match self.several(session) {
            Ok(several) => {
                let names = match several.count {
                    1 => several.name(0),
                    count => format!("{} … {}", several.name(0), several.name(count - 1)),
                };
                let rules = match several.like {
                    Some(like) => format!(
                        "with all that {} has but its neighbours",
                        scenario.machines[like].name
                    ),
                    None => "with any buffer, limits and hours that all others share".to_owned(),
                };
                hint(ui, format!("This adds {names}, {rules}."));
                Answer::Send(Message::Edit(Edit::AddMachines(several)))
            }
            Err(cause) => refusal(ui, &cause),
        };
        buttons(ui, vec![("Add".to_owned(), add), cancel()])
    }
}
