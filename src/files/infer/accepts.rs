//! The column of a table of machines that says which classes each takes, under whatever heading.

use crate::table::{Heading, Key, Table};
use model::JobClasses;

/// Words for what a machine may do, and those that can stand beside them.
const TAKES: &str = "specialty specialties speciality specialities services skills licences licenses qualifications \
    accepts accepted allowed permitted compatible takes handles";
const BESIDE: &str =
    "size sizes type types class classes code codes category categories aircraft for";

/// Whether at least half of the filled `cells` name one of the `classes`.
pub fn name_classes<'a>(classes: &JobClasses, cells: impl Iterator<Item = &'a str>) -> bool {
    let (mut filled, mut naming) = (0, 0);
    for cell in cells.filter(|cell| !cell.is_empty()) {
        naming += usize::from(classes.split(cell).iter().any(|item| classes.has(item)));
        filled += 1;
    }
    naming > 0 && naming * 2 >= filled
}

/// Reads a column such as `Specialties` or `Allowed sizes` as `accepts`, if it is the only one and names the `classes`.
pub fn map_column(table: &mut Table, classes: &JobClasses) {
    let key = Key::Accepts;
    if table.mapping.has(key) || table.mapping.is_asked(key) {
        return;
    }
    let says_so =
        |heading: &Heading| heading.has(TAKES) && heading.without(&[TAKES, BESIDE]).is_empty();
    let headed = table
        .unmarked_columns()
        .filter(|&column| says_so(table.heading(column)));
    if let [column] = Vec::from_iter(headed)[..]
        && name_classes(classes, table.filled(column).map(|cell| cell.text))
    {
        table.mapping.set(key, vec![column]);
        let heading = &table.heading(column).text;
        table.note(format!(
            "by \"{heading}\", each takes only the classes that it lists"
        ));
    }
}
