//! Writing SVG. All text passes through [`escaped`].

use std::fmt::Write;

use super::colour::INK;

/// A place in pixels, from the top left.
pub(super) type Point = (f64, f64);

/// The size of ordinary text, in pixels.
pub(super) const FONT: f64 = 12.0;

pub(super) const START: &str = "";
pub(super) const MIDDLE: &str = r#"text-anchor="middle""#;
pub(super) const END: &str = r#"text-anchor="end""#;

/// A drawing in the making. Every `style` is a list of attributes, and never holds users' text.
#[derive(Debug)]
pub(super) struct Svg {
    pub width: f64,
    pub height: f64,
    body: String,
}

impl Svg {
    pub fn new(width: f64, height: f64) -> Self {
        let body = String::new();
        Self {
            width,
            height,
            body,
        }
    }

    /// Writes `text` with its middle at the height of `at`, cut to `room` pixels if it must be.
    pub fn text(&mut self, at: Point, text: &str, room: f64, style: &str) {
        let shown = fitted(text, room);
        let tooltip = if shown == text {
            String::new()
        } else {
            format!("<title>{}</title>", escaped(&fitted(text, 2000.0)))
        };
        let (x, y, shown) = (at.0, at.1 + 0.35 * FONT, escaped(&shown));
        self.body += &format!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{shown}{tooltip}</text>"#);
    }

    /// Writes `text` upwards, centred on `at`.
    pub fn upright_text(&mut self, at: Point, text: &str, room: f64) {
        let turn = format!(
            r#"{MIDDLE} transform="rotate(-90 {:.1} {:.1})""#,
            at.0, at.1
        );
        self.text(at, text, room, &turn);
    }

    pub fn path(&mut self, outline: &str, style: &str) {
        if !outline.is_empty() {
            self.body += &format!(r#"<path d="{outline}" {style}/>"#);
        }
    }

    pub fn line(&mut self, points: &[Point], style: &str) {
        self.path(&outline(points), style);
    }

    /// Draws only what falls between two corners. A nested drawing does so with no `id`, which
    /// could clash with that of another plot on the page.
    pub fn clipped(&mut self, (x, y): Point, far: Point, draw: impl FnOnce(&mut Self)) {
        let (width, height) = (far.0 - x, far.1 - y);
        self.body += &format!(
            r#"<svg x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" viewBox="{x:.1} {y:.1} {width:.1} {height:.1}">"#
        );
        draw(self);
        self.body += "</svg>";
    }

    pub fn finish(self, title: &str) -> String {
        let Self {
            width,
            height,
            body,
        } = self;
        let title = escaped(&fitted(title, 2000.0));
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" role="img" aria-label="{title}" font-family="Helvetica,Arial,sans-serif" font-size="{FONT}" fill="{INK}" stroke-linejoin="round"><rect width="100%" height="100%" fill="#fff"/>{body}</svg>
"##
        )
    }
}

/// The style of an unfilled line.
pub(super) fn stroke(colour: &str, width: f64) -> String {
    format!(r#"fill="none" stroke="{colour}" stroke-width="{width}""#)
}

pub(super) fn fill(colour: &str) -> String {
    format!(r#"fill="{colour}""#)
}

/// The path through `points`.
pub(super) fn outline(points: &[Point]) -> String {
    let mut path = String::new();
    for (index, (x, y)) in points.iter().enumerate() {
        // Writing to a string cannot fail.
        let _ = write!(path, "{}{x:.1} {y:.1}", if index == 0 { 'M' } else { ' ' });
    }
    path
}

/// The path around a rectangle with these opposite corners.
pub(super) fn rectangle((left, top): Point, (right, bottom): Point) -> String {
    format!("M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}z")
}

/// Makes text safe in an element or an attribute, dropping what XML forbids.
fn escaped(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        match character {
            '&' => safe += "&amp;",
            '<' => safe += "&lt;",
            '>' => safe += "&gt;",
            '"' => safe += "&quot;",
            '\u{fffe}' | '\u{ffff}' => {}
            _ if character.is_control() => safe.push(' '),
            _ => safe.push(character),
        }
    }
    safe
}

/// The width of a character of Helvetica, rounded up.
fn character_width(character: char) -> f64 {
    FONT * match character {
        ' ' | '.' | ',' | ':' | ';' | '\'' | '/' | 'f' | 'i' | 'j' | 'l' | 't' | 'I' => 0.29,
        '(' | ')' | '-' | 'r' => 0.34,
        'm' | 'w' | 'M' | '%' => 0.89,
        'W' | '@' | '…' | '\u{1100}'.. => 1.02,
        _ if character.is_uppercase() => 0.76,
        _ => 0.58,
    }
}

pub(super) fn text_width(text: &str) -> f64 {
    text.chars().map(character_width).sum()
}

/// Cuts the middle from text wider than `room`, since long names mostly differ at their ends.
pub(super) fn fitted(text: &str, room: f64) -> String {
    if text_width(text) <= room {
        return text.into();
    }
    let half = (room - character_width('…')) / 2.0;
    let within_half = |used: &mut f64, character: char| {
        *used += character_width(character);
        (*used <= half).then_some(character)
    };
    let tail: Vec<char> = text.chars().rev().scan(0.0, within_half).collect();
    let head = text.chars().scan(0.0, within_half);
    head.chain(['…']).chain(tail.into_iter().rev()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_stays_text() {
        let mut svg = Svg::new(100.0, 100.0);
        svg.text((0.0, 0.0), "</text><script>\u{0}&", 500.0, START);
        let svg = svg.finish("\" onload=\"");
        assert!(svg.contains(">&lt;/text&gt;&lt;script&gt; &amp;</text>"));
        assert!(svg.contains(r#"aria-label="&quot; onload=&quot;""#));
    }

    #[test]
    fn long_names_keep_both_ends() {
        let text = fitted("capacitors.output_filter_capacitor_12.esr", 120.0);
        assert!(
            text.starts_with("capac") && text.ends_with("12.esr"),
            "{text}"
        );
        assert!(text_width(&text) <= 120.0);
    }
}
