//! What a report holds, whatever its kind, and the files that go with it.

use std::collections::HashSet;

use serde::Serialize;

use super::csv::Csv;
use super::inputs;
use super::plot::Figure;
use crate::analysis::results::About;
use crate::summary::Table;

/// The most characters of a name or a cell, and of a paragraph.
const SHORT: usize = 200;
const LONG: usize = 2000;
const MOST_ROWS: usize = 200;
const MOST_COLUMNS: usize = 16;

/// What a verdict means for the design.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Tone {
    #[default]
    Neutral,
    Met,
    Missed,
}

impl Tone {
    pub fn of(is_met: bool) -> Self {
        if is_met { Self::Met } else { Self::Missed }
    }
}

/// One of the few figures at the top of a report.
#[derive(Debug, Serialize)]
struct Headline {
    label: String,
    value: String,
    note: String,
}

/// A part of a section. `omitted` counts what was left out to keep the page small.
#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(super) enum Block {
    Text {
        text: String,
    },
    List {
        items: Vec<String>,
        omitted: usize,
    },
    Code {
        items: Vec<String>,
        omitted: usize,
    },
    Table {
        headings: Vec<String>,
        /// For each column, whether it holds numbers.
        is_numeric: Vec<bool>,
        rows: Vec<Vec<String>>,
        omitted: usize,
    },
    /// `svg` is empty if the plot is only in its file.
    Figure {
        file: String,
        svg: String,
        caption: String,
        is_wide: bool,
    },
}

#[derive(Debug, Serialize)]
pub(super) struct Section {
    title: String,
    pub blocks: Vec<Block>,
}

/// A report. Its parts appear in the order in which they are added.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Page {
    kind: String,
    name: String,
    made_by: String,
    warnings: usize,
    verdicts: Vec<(Tone, String)>,
    headlines: Vec<Headline>,
    pub(super) sections: Vec<Section>,
    /// The files that belong to no plot.
    attachments: Vec<String>,
    /// The name and text of each file beside the page.
    #[serde(skip)]
    pub(super) files: Vec<(String, String)>,
    #[serde(skip)]
    stems: HashSet<String>,
}

impl Page {
    /// A report of this `kind`, such as "Life prediction". `body` adds what is its own, and the
    /// warnings, assumptions, inputs and sources follow.
    pub(super) fn new(kind: &str, about: &About, body: impl FnOnce(&mut Self)) -> Self {
        let mut page = Self {
            kind: kind.into(),
            name: cut(&about.name, SHORT),
            made_by: format!("wearout {} {}", about.wearout_version, about.command),
            warnings: about.warnings.len(),
            ..Self::default()
        };
        body(&mut page);
        page.section("Warnings");
        page.list(&about.warnings);
        page.section("Assumptions");
        page.list(&about.assumptions);
        page.section("Resolved inputs");
        let (header, rows) = (Vec::new(), inputs::rows(&about.readable_scenario));
        page.table(Table { header, rows });
        if let Some(seed) = about.seed {
            page.text(format!("The Monte Carlo seed is {seed}."));
        }
        page.section("Sources");
        page.list(&about.sources);
        page
    }

    pub(super) fn verdict(&mut self, tone: Tone, text: impl AsRef<str>) {
        self.verdicts.push((tone, cut(text.as_ref(), LONG)));
    }

    pub(super) fn headline(&mut self, label: &str, value: impl AsRef<str>, note: impl AsRef<str>) {
        self.headlines.push(Headline {
            label: cut(label, SHORT),
            value: cut(value.as_ref(), SHORT),
            note: cut(note.as_ref(), SHORT),
        });
    }

    /// Starts a section, which is not shown if it stays empty.
    pub(super) fn section(&mut self, title: impl AsRef<str>) {
        let (title, blocks) = (cut(title.as_ref(), SHORT), Vec::new());
        self.sections.push(Section { title, blocks });
    }

    fn add(&mut self, block: Block) {
        if self.sections.is_empty() {
            self.section("");
        }
        if let Some(section) = self.sections.last_mut() {
            section.blocks.push(block);
        }
    }

    pub(super) fn text(&mut self, text: impl AsRef<str>) {
        let text = cut(text.as_ref(), LONG);
        self.add(Block::Text { text });
    }

    pub(super) fn list(&mut self, all: &[impl AsRef<str>]) {
        let (items, omitted) = first_lines(all);
        if !items.is_empty() {
            self.add(Block::List { items, omitted });
        }
    }

    pub(super) fn code(&mut self, lines: &[impl AsRef<str>]) {
        let (items, omitted) = first_lines(lines);
        if !items.is_empty() {
            self.add(Block::Code { items, omitted });
        }
    }

    /// Adds a table, unless it has no rows, without the columns that are empty. One with no
    /// header is a list of names and values.
    pub(super) fn table(&mut self, table: Table) {
        let Table {
            mut header,
            mut rows,
        } = table;
        let omitted = rows.len().saturating_sub(MOST_ROWS);
        rows.truncate(MOST_ROWS);
        let Some(width) = rows.iter().map(Vec::len).max() else {
            return;
        };
        if !header.is_empty() || width != 2 {
            header.resize(width, String::new());
        }
        let cells = |column: usize| {
            let cells = rows.iter().filter_map(move |row| row.get(column));
            cells.filter(|cell| !cell.is_empty())
        };
        let filled = (0..width).filter(|&column| cells(column).next().is_some());
        let columns: Vec<_> = filled.take(MOST_COLUMNS).collect();
        let is_number = |cell: &String| cell.starts_with(|c: char| "0123456789-–<>≤≥∞".contains(c));
        let is_numeric = |&column: &usize| cells(column).all(is_number);
        self.add(Block::Table {
            headings: if header.is_empty() {
                header
            } else {
                picked(&header, &columns)
            },
            is_numeric: columns.iter().map(is_numeric).collect(),
            rows: rows.iter().map(|row| picked(row, &columns)).collect(),
            omitted,
        });
    }

    /// Shows a plot, and writes it and its data beside the page.
    pub(super) fn figure(&mut self, figure: Figure) {
        let file = self.stem(&figure.name);
        self.files.push((format!("{file}.svg"), figure.svg.clone()));
        self.files.push((format!("{file}.csv"), figure.data.into()));
        self.add(Block::Figure {
            file,
            svg: figure.svg,
            caption: cut(&figure.caption, LONG),
            is_wide: figure.is_wide,
        });
    }

    /// Writes a table beside the page.
    pub(super) fn csv(&mut self, name: &str, table: Csv) {
        self.attach(name, "csv", table.into());
    }

    /// Writes a file beside the page.
    pub(super) fn attach(&mut self, name: &str, extension: &str, text: String) {
        let name = format!("{}.{extension}", self.stem(name));
        self.attachments.push(name.clone());
        self.files.push((name, text));
    }

    /// A name that is safe on every file system and not yet taken. Each `name` starts with a word
    /// of ours, so none can be one that Windows reserves.
    fn stem(&mut self, name: &str) -> String {
        let words = name.split(|c: char| !c.is_ascii_alphanumeric());
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        let mut base = words.join("-").to_ascii_lowercase();
        base.truncate(60);
        let mut stem = base.clone();
        for number in 2.. {
            if self.stems.insert(stem.clone()) {
                break;
            }
            stem = format!("{base}-{number}");
        }
        stem
    }
}

fn picked(cells: &[String], columns: &[usize]) -> Vec<String> {
    let cells = columns.iter().map(|&column| cells.get(column));
    cells
        .map(|cell| cut(cell.map_or("", String::as_str), SHORT))
        .collect()
}

/// The lines that are shown, and how many are not.
fn first_lines(all: &[impl AsRef<str>]) -> (Vec<String>, usize) {
    let shown = all
        .iter()
        .take(MOST_ROWS)
        .map(|line| cut(line.as_ref(), LONG));
    (shown.collect(), all.len().saturating_sub(MOST_ROWS))
}

fn cut(text: &str, most: usize) -> String {
    let mut characters = text
        .chars()
        .filter(|&c| !c.is_control() || c.is_whitespace());
    let kept: String = characters.by_ref().take(most).collect();
    kept + characters.next().map_or("", |_| "…")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn file_names_are_safe_and_distinct() {
        let mut page = Page::default();
        let names = [
            "unit ../../etc",
            "unit A",
            "unit a",
            "unit 电",
            "unit 容",
            "unit a 2",
        ];
        let expected = [
            "unit-etc",
            "unit-a",
            "unit-a-2",
            "unit",
            "unit-2",
            "unit-a-2-2",
        ];
        assert_eq!(names.map(|name| page.stem(name)), expected);
        assert_eq!(page.stem(&"x".repeat(999)).len(), 60);
    }
}
