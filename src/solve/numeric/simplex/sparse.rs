//! Lists of sparse vectors, one after another in memory.

pub type Entry = (u32, f64);

#[derive(Clone)]
pub struct Vectors {
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

impl Default for Vectors {
    fn default() -> Self {
        Self {
            starts: vec![0],
            entries: Vec::new(),
        }
    }
}

impl Vectors {
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    pub fn push(&mut self, entries: impl IntoIterator<Item = Entry>) {
        self.entries.extend(entries);
        self.starts.push(self.entries.len() as u32);
    }

    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.entries.clear();
    }

    #[inline]
    pub fn get(&self, at: usize) -> &[Entry] {
        &self.entries[self.starts[at] as usize..self.starts[at + 1] as usize]
    }

    #[inline]
    pub fn dot(&self, at: usize, dense: &[f64]) -> f64 {
        self.get(at)
            .iter()
            .map(|&(index, value)| value * dense[index as usize])
            .sum()
    }

    /// Takes `factor` times a vector off `dense`.
    #[inline]
    pub fn subtract(&self, at: usize, factor: f64, dense: &mut [f64]) {
        for &(index, value) in self.get(at) {
            dense[index as usize] -= factor * value;
        }
    }

    /// Becomes the transpose of `other`, which has indices under `size`. Its own are the `names` of the other's vectors.
    pub fn transpose(&mut self, other: &Self, size: usize, names: impl Fn(usize) -> u32) {
        self.starts.clear();
        self.starts.resize(size + 2, 0);
        for &(index, _) in &other.entries {
            self.starts[index as usize + 2] += 1;
        }
        for at in 2..size + 2 {
            self.starts[at] += self.starts[at - 1];
        }
        self.entries.resize(other.entries.len(), (0, 0.0));
        for at in 0..other.len() {
            for &(index, value) in other.get(at) {
                let next = &mut self.starts[index as usize + 1];
                self.entries[*next as usize] = (names(at), value);
                *next += 1;
            }
        }
        self.starts.pop();
    }
}
