//! How the bars of different groups are told apart, on screen and on paper.

/// Tints that are light enough to carry dark text. The first eight stay apart under the common kinds of colour
/// blindness, and from the ninth on a look has a mark as well.
const COLOURS: [[u8; 3]; 12] = [
    [0x7d, 0xbd, 0xf0],
    [0xf2, 0xb7, 0x52],
    [0x5c, 0xc9, 0xa4],
    [0xe3, 0x9c, 0xc6],
    [0xee, 0xe5, 0x7a],
    [0xef, 0x8d, 0x62],
    [0xa9, 0xa2, 0xf0],
    [0xc2, 0xc8, 0xd0],
    [0xb4, 0xd9, 0x6a],
    [0x9a, 0xe6, 0xea],
    [0xcd, 0xab, 0x86],
    [0xfb, 0xd3, 0xd0],
];
const UNMARKED: usize = 8;

/// The look of the group at this position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BarLook(pub usize);

/// A dark band along a part of a bar's upper or lower edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Band {
    pub is_upper: bool,
    /// The share of the bar's length, from its start.
    pub share: f32,
}

impl BarLook {
    /// How many looks differ in colour, and how many differ at all.
    pub const COLOURS: usize = COLOURS.len();
    pub const COUNT: usize = 40;

    pub fn colour(self) -> [u8; 3] {
        COLOURS[self.0 % COLOURS.len()]
    }

    /// The colour of its bands.
    pub fn dark_colour(self) -> [u8; 3] {
        self.colour().map(|part| part / 5 * 2)
    }

    pub fn bands(self) -> &'static [Band] {
        const LOWER: Band = Band {
            is_upper: false,
            share: 1.0,
        };
        const UPPER: Band = Band {
            is_upper: true,
            share: 1.0,
        };
        const MARKS: [&[Band]; 5] = [
            &[],
            &[LOWER],
            &[UPPER],
            &[LOWER, UPPER],
            &[Band {
                share: 0.5,
                ..LOWER
            }],
        ];
        MARKS[self.0 / UNMARKED % MARKS.len()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn twelve_groups_get_twelve_colours_and_forty_get_forty_looks() {
        for (a, b) in (0..40).flat_map(|a| (0..a).map(move |b| (BarLook(a), BarLook(b)))) {
            assert!(
                a.colour() != b.colour() || a.0 >= 12 && a.bands() != b.bands(),
                "{a:?} and {b:?}"
            );
        }
    }
}
