//! What a scenario calls its things, and how names are matched, sorted and listed in a sentence.

/// What a scenario calls its things.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Words {
    pub job: Noun,
    pub machine: Noun,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Noun {
    pub one: String,
    pub many: String,
}

impl Noun {
    pub fn new(one: &str, many: &str) -> Self {
        Self {
            one: one.to_owned(),
            many: many.to_owned(),
        }
    }

    /// `1 gate`, `24 gates`.
    pub fn count(&self, count: usize) -> String {
        format!(
            "{count} {}",
            if count == 1 { &self.one } else { &self.many }
        )
    }
}

impl Words {
    /// For nouns whose plurals add an s.
    pub fn regular(job: &str, machine: &str) -> Self {
        let [job, machine] = [job, machine].map(|one| Noun::new(one, &format!("{one}s")));
        Self { job, machine }
    }
}

impl Default for Words {
    fn default() -> Self {
        Self::regular("job", "machine")
    }
}

pub fn first_few<'a>(names: impl ExactSizeIterator<Item = &'a str>, most: usize) -> String {
    let more = names.len().saturating_sub(most);
    let shown = names.take(most).collect::<Vec<_>>().join(", ");
    if more == 0 {
        shown
    } else {
        format!("{shown} and {more} more")
    }
}

pub fn capitalised(text: &str) -> String {
    text.chars()
        .take(1)
        .flat_map(char::to_uppercase)
        .chain(text.chars().skip(1))
        .collect()
}

/// Names that differ only in case or spacing have the same key.
pub fn class_key(name: &str) -> String {
    name.chars()
        .filter(|c| !c.is_whitespace())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Sorts text as people do: without regard to case, and with A2 before A10.
pub fn natural_key(text: &str) -> Vec<(usize, String)> {
    let letters: Vec<char> = text.to_lowercase().chars().collect();
    let chunk = |chunk: &[char]| {
        (
            if chunk[0].is_ascii_digit() {
                chunk.len()
            } else {
                usize::MAX
            },
            chunk.iter().collect(),
        )
    };
    letters
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
        .map(chunk)
        .collect()
}
