//! The layout of terminal summaries.

use std::fmt::Write;

use comfy_table::presets::NOTHING;
use comfy_table::{ContentArrangement, Table};

/// Aligned columns, indented, with a line break after each row. The header may be empty.
pub(crate) fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = Table::new();
    table
        .load_preset(NOTHING)
        .set_content_arrangement(ContentArrangement::Disabled);
    if !header.is_empty() {
        table.add_row(header.iter().map(|cell| one_line(cell)));
    }
    for row in rows {
        table.add_row(row.iter().map(|cell| one_line(cell)));
    }
    table.lines().fold(String::new(), |mut text, line| {
        let _ = writeln!(text, " {}", line.trim_end());
        text
    })
}

/// A user's name or a message, made to stay on its line.
pub(crate) fn one_line(text: &str) -> String {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    printable(&lines.join(" "))
}

/// `text` with whatever could steer a terminal spelt out, as in `\u{1b}`.
pub(crate) fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if steers_terminal(character) {
            safe.extend(character.escape_unicode());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// Control characters other than line feed and tab, and those that reverse the direction of text.
pub(super) fn steers_terminal(character: char) -> bool {
    character.is_control() && !matches!(character, '\n' | '\t')
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_line_up_whatever_their_cells_hold() {
        let rows = [["50 mΩ", "a"], ["two\nlines", "b"]];
        let rows = rows.map(|row| row.map(String::from).to_vec());
        assert_eq!(
            table(&["ESR", "part"], rows),
            "  ESR        part\n  50 mΩ      a\n  two lines  b\n"
        );
    }

    #[test]
    fn escape_sequences_are_spelt_out() {
        assert_eq!(
            printable("\u{1b}[2J\r\u{9b}µ\n"),
            "\\u{1b}[2J\\u{d}\\u{9b}µ\n"
        );
    }
}
