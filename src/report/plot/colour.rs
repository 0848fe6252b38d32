//! Colours that colour-blind readers can tell apart.

pub const INK: &str = "#1b1f24";
pub const GREY: &str = "#9aa1a9";
pub const BLUE: &str = "#0072b2";
pub const ORANGE: &str = "#e69f00";
/// Vermilion, which is kept for limits and requirements.
pub const RED: &str = "#d55e00";

/// Okabe and Ito's palette, without its yellow, which is faint on white, and its vermilion.
pub const PALETTE: [&str; 6] = [BLUE, ORANGE, "#009e73", "#cc79a7", "#56b4e9", INK];

/// The colour of the series numbered `index`.
pub fn colour(index: usize) -> &'static str {
    PALETTE[index % PALETTE.len()]
}

/// A shade from near white at 0 to dark blue at 1. Only its lightness carries the meaning.
pub(super) fn shade(fraction: f64) -> String {
    const STOPS: [[f64; 3]; 3] = [[246., 248., 226.], [116., 190., 208.], [16., 72., 130.]];
    let place = fraction.clamp(0.0, 1.0) * 2.0;
    let stop = usize::from(place > 1.0);
    let [red, green, blue] = [0, 1, 2].map(|channel| {
        let (from, to) = (STOPS[stop][channel], STOPS[stop + 1][channel]);
        (from + (to - from) * (place - stop as f64)) as u8
    });
    format!("#{red:02x}{green:02x}{blue:02x}")
}
