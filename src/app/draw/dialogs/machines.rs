//! Asking for several alike machines at once.

use egui::Ui;

use super::{Answer, CAPTION, confirm, refusal, text_row};
use crate::command::message::Message;
use crate::draw::widgets::{self, form_row, hint};
use crate::edit::{Edit, Several};
use crate::state::session::Session;
use model::{FixedScenario, MachineId};

pub struct NewMachines {
    count: String,
    first_name: String,
    class: String,
    like: Option<MachineId>,
}

impl Default for NewMachines {
    fn default() -> Self {
        Self {
            count: "10".to_owned(),
            first_name: "R1".to_owned(),
            class: String::new(),
            like: None,
        }
    }
}

impl NewMachines {
    fn several(&self, session: &Session) -> Result<Several, String> {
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
        session.try_edit(&Edit::AddMachines(several.clone()))?;
        Ok(several)
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session, scenario: &FixedScenario) -> Answer {
        let noun = &scenario.words.machine;
        ui.heading(format!("Add several {}", noun.many));
        text_row(ui, "How many", &mut self.count, "");
        text_row(ui, "First name", &mut self.first_name, "");
        let inherited = self
            .like
            .map_or("none", |like| &scenario.machines[like].class);
        text_row(ui, "Of class", &mut self.class, inherited);
        form_row(ui, "Like", CAPTION, |ui| {
            let known = scenario.machines.iter();
            let known = known.map(|(id, machine)| (id, machine.name.clone()));
            let choices = widgets::or_none(&format!("No other {}", noun.one), known);
            widgets::select(ui, "Like which", 200.0, &mut self.like, choices);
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
        confirm(ui, "Add", add)
    }
}
