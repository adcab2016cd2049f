//! Labels that can be cut short and still be told from the others beside them.

use rustc_hash::FxHashMap;

use model::JobId;

/// No bar shows more letters than this.
const LONGEST: usize = 200;

#[derive(Default)]
pub struct Labels {
    /// Sorted, and without repeats.
    texts: Vec<String>,
    positions: FxHashMap<JobId, usize>,
    /// How many letters all of them begin with.
    shared: usize,
}

impl Labels {
    pub fn new(labels: impl Iterator<Item = (JobId, String)>) -> Self {
        let tidy = |text: String| {
            text.chars()
                .take(LONGEST)
                .map(|c| if c.is_control() { ' ' } else { c })
                .collect()
        };
        let mut labels: Vec<(String, JobId)> =
            labels.map(|(job, text)| (tidy(text), job)).collect();
        labels.sort_unstable();
        let mut all = Self::default();
        for (text, job) in labels {
            if all.texts.last() != Some(&text) {
                all.texts.push(text);
            }
            all.positions.insert(job, all.texts.len() - 1);
        }
        if let [first, .., last] = &all.texts[..] {
            all.shared = common_beginning(first, last);
        }
        all
    }

    pub fn full(&self, job: JobId) -> &str {
        self.positions.get(&job).map_or("", |&at| &self.texts[at])
    }

    /// The longest form of the job's label that `fits`, if that has two letters or more.
    pub fn fitted(&self, job: JobId, fits: impl Fn(&str) -> bool) -> Option<String> {
        let at = *self.positions.get(&job)?;
        let text = &self.texts[at];
        if fits(text) {
            return Some(text.clone());
        }
        let letters: Vec<char> = text.chars().collect();
        let neighbours = [at.checked_sub(1), Some(at + 1)]
            .into_iter()
            .filter_map(|other| self.texts.get(other?));
        let alike = neighbours
            .map(|other| common_beginning(text, other))
            .max()
            .unwrap_or(0);
        let forms = (2..letters.len()).map(|count| shortened(&letters, self.shared, alike, count));
        forms.take_while(|form| fits(form)).last()
    }
}

fn common_beginning(a: &str, b: &str) -> usize {
    a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count()
}

/// `count` of the `letters`, which all labels share the first `shared` of, and some label the first `alike`.
fn shortened(letters: &[char], shared: usize, alike: usize, count: usize) -> String {
    let telling = alike.min(letters.len() - 1);
    let is_same_kind = |&at: &usize| {
        letters[at].is_alphanumeric() && letters[at].is_numeric() == letters[telling].is_numeric()
    };
    let word_start = (shared.min(telling)..telling)
        .rev()
        .take_while(is_same_kind)
        .last()
        .unwrap_or(telling);
    let word_end = (telling + 1..letters.len())
        .take_while(is_same_kind)
        .last()
        .unwrap_or(telling)
        + 1;
    // A number that lacks its last digits would be read as another.
    let needed = if letters[telling].is_numeric() {
        word_end
    } else {
        telling + 1
    };
    let piece = |from: usize, to: usize| String::from_iter(&letters[from..to]);
    let ending = |to: usize| if to < letters.len() { "…" } else { "" };
    if needed <= count {
        format!("{}…", piece(0, count).trim_end())
    } else if needed <= shared + count {
        let to = letters.len().min(shared + count);
        format!("…{}{}", piece(to - count, to).trim(), ending(to))
    } else {
        let tail = (word_end - word_start).min(if count > 2 { count - 1 } else { count });
        let to = needed.max(word_start + tail);
        format!(
            "{}…{}",
            piece(shared, shared + count - tail).trim_end(),
            piece(to - tail, to)
        )
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use model::Id;

    fn cut(texts: &[&str], letters: usize) -> Vec<String> {
        let labels = Labels::new(
            texts
                .iter()
                .enumerate()
                .map(|(at, text)| (JobId::at(at), (*text).to_owned())),
        );
        let fitted = |at| {
            labels
                .fitted(JobId::at(at), |form| form.chars().count() <= letters)
                .unwrap_or_default()
        };
        (0..texts.len()).map(fitted).collect()
    }

    #[test]
    fn a_label_keeps_what_tells_it_from_the_others() {
        assert_eq!(
            cut(&["10038", "10039", "10074"], 4),
            ["…038", "…039", "…074"]
        );
        assert_eq!(cut(&["Arthroscopy", "Biopsy"], 6), ["Arthr…", "Biopsy"]);
        assert_eq!(
            cut(&["KL1234", "KL1235", "BA1234"], 5),
            ["K…234", "K…235", "BA12…"]
        );
        assert_eq!(
            cut(&["Cataract, left", "Cataract, right", "Hip"], 9),
            ["Cata…left", "Cat…right", "Hip"]
        );
    }

    proptest! {
        #[test]
        fn any_labels_are_cut_to_fit(texts in prop::collection::vec("[ab1 2é東-]{0,9}", 1..5), letters in 0..8usize) {
            let forms = cut(&Vec::from_iter(texts.iter().map(String::as_str)), letters);
            for (form, text) in forms.iter().zip(&texts) {
                prop_assert!(form.chars().count() <= letters && (form == text || text.chars().count() > letters));
            }
        }
    }
}
