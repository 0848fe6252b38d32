//! From files to cards: whole statements, with comments dropped and included files in place.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::input::{Fault, Text};

/// For a netlist and all that it includes.
pub(super) const MAX_BYTES: u64 = 16 << 20;
const MAX_CARDS: usize = 200_000;
const MAX_INCLUDED_FILES: usize = 256;
const MAX_INCLUDE_DEPTH: usize = 16;

/// One statement, with its continuation lines.
#[derive(Clone)]
pub(super) struct Card {
    file: Arc<str>,
    line: usize,
    pub text: String,
}

impl Card {
    /// The part's name or the directive, and the rest.
    pub fn split(&self) -> (&str, &str) {
        first_word(&self.text)
    }

    /// Puts a fault on this card, unless it already has a place.
    pub fn place(&self, fault: Fault) -> Fault {
        match fault.line() {
            Some(_) => fault,
            None => fault.in_origin(&self.file).on_line(self.line, &self.text),
        }
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        self.place(Fault::new(message))
    }
}

pub(super) fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// A netlist's files, read.
pub(super) struct Files {
    pub title: Card,
    pub cards: Vec<Card>,
    pub paths: Vec<PathBuf>,
    pub content: String,
    pub warnings: Vec<Fault>,
}

/// Where a file's cards come from, and which of them are wanted.
#[derive(Clone, Copy)]
struct Inclusion<'a> {
    folder: &'a Path,
    depth: usize,
    /// The library section to read, or else all that is outside sections.
    section: Option<&'a str>,
}

impl Files {
    pub fn gather(
        text: Text,
        first_line: usize,
        folder: &Path,
        paths: Vec<PathBuf>,
    ) -> Result<Self, Fault> {
        let (title, body) = text.content.split_once('\n').unwrap_or((&text.content, ""));
        let title = Card {
            file: text.name.as_str().into(),
            line: first_line,
            text: title.trim().into(),
        };
        let is_drawing = title.text.starts_with("Version 4") && body.starts_with("SHEET");
        if is_drawing
            || ["(kicad_sch", "(export"]
                .iter()
                .any(|start| title.text.starts_with(start))
        {
            let hint =
                "in LTspice use View > SPICE Netlist; in KiCad, File > Export > Netlist > SPICE";
            return Err(title
                .fault("this is a schematic or its layout netlist; expected a SPICE netlist")
                .with_hint(hint.to_owned()));
        }
        let cards = join_lines(&title.file, body, first_line + 1)?;
        let mut files = Self {
            title,
            cards: Vec::new(),
            paths,
            content: text.content,
            warnings: Vec::new(),
        };
        files.add(
            cards,
            Inclusion {
                folder,
                depth: 0,
                section: None,
            },
        )?;
        Ok(files)
    }

    /// Returns whether the wanted section was there.
    fn add(&mut self, cards: Vec<Card>, inclusion: Inclusion) -> Result<bool, Fault> {
        let has_sections = cards
            .iter()
            .any(|card| card.split().0.eq_ignore_ascii_case(".endl"));
        let wanted = inclusion.section.map(str::to_lowercase);
        let (mut section, mut found) = (None, wanted.is_none());
        let mut cards = cards.into_iter();
        while let Some(card) = cards.next() {
            let (head, rest) = card.split();
            match head.to_lowercase().as_str() {
                ".lib"
                    if has_sections && !rest.contains(|c: char| c == '.' || c.is_whitespace()) =>
                {
                    section = Some(rest.to_lowercase());
                    found |= section == wanted;
                }
                ".endl" => section = None,
                _ if section != wanted => {}
                ".control" => {
                    let end = cards.find(|card| card.split().0.eq_ignore_ascii_case(".endc"));
                    end.ok_or_else(|| card.fault("this .control has no .endc"))?;
                }
                ".end" => {
                    let after = cards.find(|card| !card.text.eq_ignore_ascii_case(".end"));
                    self.warnings
                        .extend(after.map(|card| card.fault("what follows .end is ignored")));
                    break;
                }
                ".include" | ".inc" | ".lib" => self
                    .include(&card, inclusion)
                    .map_err(|fault| card.place(fault))?,
                _ if self.cards.len() == MAX_CARDS => return Err(too_many_cards(&card)),
                _ => self.cards.push(card),
            }
        }
        Ok(found)
    }

    fn include(&mut self, card: &Card, outer: Inclusion) -> Result<(), Fault> {
        let (head, rest) = card.split();
        let is_library = head.eq_ignore_ascii_case(".lib");
        // Netlists come from Windows, whose paths may also hold spaces without quotes.
        let locate = |name: &str| outer.folder.join(name.replace('\\', "/"));
        let (name, section) = match rest
            .strip_prefix(['"', '\''])
            .and_then(|rest| rest.split_once(['"', '\'']))
        {
            Some(quoted) => quoted,
            None if is_library && locate(first_word(rest).0).is_file() => first_word(rest),
            None => (rest, ""),
        };
        let path = locate(name);
        if !path.is_file() {
            let fault = card.fault(format!("there is no file {}", path.display()));
            if !is_library {
                return Err(fault);
            }
            // LTspice names its own libraries in every netlist that has a diode.
            if path.file_stem().is_none_or(|stem| stem != "standard") {
                self.warnings
                    .push(fault.with_hint("this library is left out".to_owned()));
            }
            return Ok(());
        }
        if outer.depth == MAX_INCLUDE_DEPTH || self.paths.len() > MAX_INCLUDED_FILES {
            return Err(Fault::new(format!(
                "includes pass the limit of {MAX_INCLUDE_DEPTH} levels or {MAX_INCLUDED_FILES} files; does a file include itself?"
            )));
        }
        let text = Text::read(&path, MAX_BYTES)?;
        self.content += &text.content;
        if self.content.len() as u64 > MAX_BYTES {
            return Err(Fault::new(format!(
                "with this file the netlist passes the limit of {} MiB",
                MAX_BYTES >> 20
            )));
        }
        self.paths.push(path.clone());
        let section = Some(section.trim()).filter(|section| is_library && !section.is_empty());
        let inclusion = Inclusion {
            folder: path.parent().unwrap_or(outer.folder),
            depth: outer.depth + 1,
            section,
        };
        if self.add(
            join_lines(&text.name.as_str().into(), &text.content, 1)?,
            inclusion,
        )? {
            Ok(())
        } else {
            Err(Fault::new(format!(
                "{name} has no section {}",
                section.unwrap_or_default()
            )))
        }
    }
}

fn too_many_cards(card: &Card) -> Fault {
    card.fault(format!(
        "the netlist passes the limit of {MAX_CARDS} statements"
    ))
}

fn join_lines(file: &Arc<str>, text: &str, first_line: usize) -> Result<Vec<Card>, Fault> {
    let mut cards: Vec<Card> = Vec::new();
    let mut is_open = false;
    for (line, text) in (first_line..).zip(text.lines()) {
        let text = without_comment(text.trim())
            .trim_end()
            .replace('\u{2212}', "-");
        if text.is_empty() {
            continue;
        }
        let continues = is_open || text.starts_with('+');
        is_open = text.ends_with("\\\\");
        let text = text.trim_end_matches("\\\\");
        match cards.last_mut() {
            Some(card) if continues => {
                card.text.push(' ');
                card.text += text.strip_prefix('+').unwrap_or(text);
            }
            _ => cards.push(Card {
                file: file.clone(),
                line,
                text: text.into(),
            }),
        }
        if let Some(card) = cards.get(MAX_CARDS) {
            return Err(too_many_cards(card));
        }
    }
    Ok(cards)
}

fn without_comment(line: &str) -> &str {
    let mut previous = ' ';
    let starts_comment = |&(at, c): &(usize, char)| {
        let starts_word = std::mem::replace(&mut previous, c).is_whitespace();
        match c {
            ';' => true,
            '*' | '#' => at == 0,
            // LTspice's global nodes start with $G_.
            '$' => starts_word && !matches!(line.get(at..at + 3), Some("$G_" | "$g_")),
            '/' => starts_word && line[at..].starts_with("//"),
            _ => false,
        }
    };
    &line[..line
        .char_indices()
        .find(starts_comment)
        .map_or(line.len(), |(at, _)| at)]
}
