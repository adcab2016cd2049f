//! The colours that the window and the exported charts share.

/// Colours for job classes, in the order of their names. They are tints of hues that stay apart under
/// the common kinds of colour blindness, light enough to carry dark text on screen and on paper.
pub const CLASS_COLOURS: [[u8; 3]; 8] = [
    [0x7d, 0xbd, 0xf0],
    [0xf2, 0xb7, 0x52],
    [0x5c, 0xc9, 0xa4],
    [0xe3, 0x9c, 0xc6],
    [0xee, 0xe5, 0x7a],
    [0xef, 0x8d, 0x62],
    [0xa9, 0xa2, 0xf0],
    [0xc2, 0xc8, 0xd0],
];
