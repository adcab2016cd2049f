//! Lists in one cell: as Slotwise writes them, and as people type them.

/// The most parts that one item is taken to have.
const LONGEST_ITEM: usize = 8;
const SEPARATORS: [char; 5] = [',', ';', '，', '；', '、'];

/// Items are parted by `|`; `\|` is a bar within an item.
pub fn split_list(text: &str) -> Vec<String> {
    let items = text.replace("\\|", "\0");
    items
        .split('|')
        .map(str::trim)
        .filter(|item| !item.is_empty())
        .map(|item| item.replace('\0', "|"))
        .collect()
}

pub fn join_list(items: impl Iterator<Item = String>) -> String {
    items
        .map(|item| item.replace('|', "\\|"))
        .collect::<Vec<_>>()
        .join("|")
}

/// As [`split_list`], with commas and semicolons parting items too, except within one that `is_known`.
pub fn split_typed_list(text: &str, is_known: impl Fn(&str) -> bool) -> Vec<String> {
    let mut items = Vec::new();
    for whole in split_list(text) {
        let mut rest = whole.as_str();
        while !rest.is_empty() {
            let ends = rest
                .match_indices(SEPARATORS)
                .map(|(at, _)| at)
                .chain([rest.len()]);
            let ends: Vec<usize> = ends.take(LONGEST_ITEM).collect();
            let mut longest_first = std::iter::once(rest.len()).chain(ends.iter().rev().copied());
            let end = longest_first
                .find(|&end| is_known(rest[..end].trim()))
                .unwrap_or(ends[0]);
            items.push(rest[..end].trim().to_owned());
            rest = rest[end..].trim_start_matches(SEPARATORS);
        }
    }
    items.retain(|item| !item.is_empty());
    items
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commas_part_items_unless_they_belong_to_a_known_one() {
        let split = |text| split_typed_list(text, |item| item == "Ear, nose and throat");
        assert_eq!(
            split("OBGYN, ENT;Eyes|Hips,"),
            ["OBGYN", "ENT", "Eyes", "Hips"]
        );
        assert_eq!(
            split("Eyes, Ear, nose and throat, Hips"),
            ["Eyes", "Ear, nose and throat", "Hips"]
        );
    }
}
