//! The columns of a table of machines that hold rules under other names.

use super::*;
use model::MachineField;

const JOBS: &str = "id,start,end,Specialty\nA,8:00,9:00,ENT\nB,8:00,9:00,Eyes\nC,8:00,9:00,O/G\n";

fn read_machines(table: &str, field: MachineField) -> (Vec<String>, Loaded) {
    let loaded = read_folder(&[("jobs", JOBS), ("machines", table)]).unwrap();
    let scenario = loaded.scenario.as_fixed();
    let cell = |machine| field.get(machine, scenario);
    (scenario.machines.values().map(cell).collect(), loaded)
}

#[test]
fn a_column_that_says_which_classes_a_machine_takes_is_read_so() {
    for heading in ["Specialty", "Specialities", "allowed_sizes", "Skills"] {
        let table = format!("Room,{heading}\nM,ent\nN,Eyes; O/G\nO,\n");
        let (accepts, loaded) = read_machines(&table, MachineField::Accepts);
        assert_eq!(accepts, ["ent", "Eyes|O/G", ""], "{heading}");
        assert_notes(&loaded, "takes only the classes that it lists");
    }
    let other_things = "Room,Allowed teams\nM,Red\nN,Blue\n";
    let (accepts, loaded) = read_machines(other_things, MachineField::Accepts);
    assert_eq!((accepts, loaded.notes), (vec![String::new(); 2], vec![]));
}

#[test]
fn any_other_column_of_the_jobs_classes_is_pointed_out() {
    for heading in ["Type", "Used for"] {
        let table = format!("Room,{heading}\nM,ENT\nN,Eyes\n");
        let (accepts, loaded) = read_machines(&table, MachineField::Accepts);
        assert_eq!(accepts, [""; 2]);
        assert_notes(&loaded, &format!("\"{heading}\" names classes of the jobs"));
    }
}

#[test]
fn a_slash_parts_classes_that_the_jobs_have() {
    let table = "Room,Accepts\nM,ENT / Eyes\nN,O/G\nO,ENT/Hips\n";
    let (accepts, _) = read_machines(table, MachineField::Accepts);
    assert_eq!(accepts, ["ENT|Eyes", "O/G", "ENT/Hips"]);
}

#[test]
fn a_machines_cleaning_is_its_buffer_or_is_pointed_out() {
    for heading in ["Cleaning (min)", "Turnover time", "Buffer minutes"] {
        let table = format!("Room,{heading}\nM,20\n");
        assert_eq!(read_machines(&table, MachineField::Buffer).0, ["20 min"]);
    }
    for (table, buffer, heading) in [
        ("Room,Cleaning\nM,daily\n", "", "Cleaning"),
        ("Room,Cleaning\nM,18:00\n", "", "Cleaning"),
        ("Room,Buffer,Cleaning\nM,5,20\n", "5 min", "Cleaning"),
        ("Room,Cleaning,Set-up\nM,5,20\n", "5 min", "Set-up"),
    ] {
        let (read, loaded) = read_machines(table, MachineField::Buffer);
        assert_eq!(read, [buffer], "{table}");
        assert_notes(&loaded, &format!("\"{heading}\" is only a note"));
    }
}
