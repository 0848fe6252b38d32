//! Reading a user's text file, whatever saved it.

use std::borrow::Cow;
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Fault;

/// A decoded file: no byte-order mark, and lines that end in `\n`.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    /// What messages call it.
    pub name: String,
    pub content: String,
}

impl Text {
    /// Text that is already in memory.
    pub fn new(name: impl Into<String>, content: &str) -> Self {
        // Old editors end a file with Ctrl-Z.
        let content = content
            .trim_start_matches('\u{feff}')
            .trim_end_matches('\u{1a}');
        Self {
            name: name.into(),
            content: content.replace("\r\n", "\n").replace('\r', "\n"),
        }
    }

    /// Reads and decodes a file of at most `max_bytes`.
    pub fn read(path: &Path, max_bytes: u64) -> Result<Self, Fault> {
        Self::decode(path.display().to_string(), &read_bytes(path, max_bytes)?)
    }

    /// Decodes UTF-8, UTF-16 or a legacy code page.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self, Fault> {
        let name = name.into();
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
        let (content, damaged) = if encoding == UTF_8 {
            (mostly_utf8(&bytes[mark..]), false)
        } else {
            encoding.decode_without_bom_handling(&bytes[mark..])
        };
        if content.contains('\0') {
            let fault =
                Fault::new("this is not a text file in UTF-8, UTF-16 or a Windows code page");
            return Err(fault
                .in_origin(name)
                .with_hint("save it as UTF-8 text".to_owned()));
        }
        let text = Self::new(name, &content);
        if damaged && let Some(at) = text.content.find(char::REPLACEMENT_CHARACTER) {
            let line = text.content[..at].matches('\n').count() + 1;
            let message = format!("the text is not valid {}", encoding.name());
            return Err(text
                .fault(line, message)
                .with_hint("save it as UTF-8".to_owned()));
        }
        Ok(text)
    }

    /// A fault on a line, counted from 1. It scans the text, so do not call it for every line.
    pub fn fault(&self, line: usize, message: impl Into<String>) -> Fault {
        self.place(line, Fault::new(message))
    }

    /// Puts a fault, such as one from a quantity, on a line.
    pub fn place(&self, line: usize, fault: Fault) -> Fault {
        let shown = self.content.lines().nth(line.saturating_sub(1));
        fault
            .in_origin(&self.name)
            .on_line(line, shown.unwrap_or_default())
    }
}

/// The bytes of a file, or a fault if it cannot be read or has more than `max_bytes`.
pub(crate) fn read_bytes(path: &Path, max_bytes: u64) -> Result<Vec<u8>, Fault> {
    let fault = |message: String| Fault::new(message).in_origin(path.display());
    let too_large = || {
        fault(format!(
            "the file is larger than the limit of {} MiB",
            max_bytes >> 20
        ))
    };
    let unreadable = |error: std::io::Error| match error.kind() {
        ErrorKind::NotFound => fault("there is no such file".into()),
        _ if path.is_dir() => fault("this is a folder; expected a file".into()),
        _ => fault(format!("the file cannot be read: {error}")),
    };
    let file = File::open(path).map_err(unreadable)?;
    if file.metadata().is_ok_and(|about| about.len() > max_bytes) {
        return Err(too_large());
    }
    // A pipe or a device does not know its length.
    let mut bytes = Vec::new();
    let mut limited = file.take(max_bytes.saturating_add(1));
    limited.read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > max_bytes {
        return Err(too_large());
    }
    Ok(bytes)
}

/// UTF-8 into which another editor may have put a few characters of Windows-1252.
fn mostly_utf8(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text.into()
}

/// The encoding of text that has no byte-order mark.
fn guess(bytes: &[u8]) -> &'static Encoding {
    // Our files are mostly ASCII, which in UTF-16 has a zero in every other byte.
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |offset| {
        start
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|b| **b == 0)
            .count()
    };
    if zeros(1) > start.len() / 4 {
        return UTF_16LE;
    }
    if zeros(0) > start.len() / 4 {
        return UTF_16BE;
    }
    // Text in a code page seldom holds a valid sequence of UTF-8, and nearly never more than
    // invalid ones.
    let (wide, stray) = bytes.utf8_chunks().fold((0, 0), |(wide, stray), chunk| {
        (
            wide + chunk.valid().bytes().filter(|b| *b >= 0xc0).count(),
            stray + chunk.invalid().len(),
        )
    });
    if wide >= stray {
        return UTF_8;
    }
    // A few signs among ASCII are too little for the detector, which knows only prose.
    let signs = b"\xa0\xb0\xb1\xb2\xb3\xb5\xb7\xba\xd7\x96\x97";
    let stands_alone = |w: &[u8]| w[0].is_ascii() && matches!(w[1], 0xb0 | 0xb5) && w[2].is_ascii();
    let has_unit_sign = bytes.windows(3).any(stands_alone);
    if bytes.iter().all(|b| b.is_ascii() || signs.contains(b)) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let detected = detector.guess(None, Utf8Detection::Deny);
    if has_unit_sign && detected.decode_without_bom_handling(b"\xb0\xb5").0 != "°µ" {
        return WINDOWS_1252;
    }
    detected
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "c: 2200 µF\nt: 30 °C\n";

    fn decoded(bytes: &[u8]) -> String {
        Text::decode("file", bytes).unwrap().content
    }

    #[test]
    fn every_usual_encoding_gives_the_same_text() {
        for mark in ["", "\u{feff}"] {
            for ending in ["\n", "\r\n", "\r"] {
                let saved = format!("{mark}{}", CLEAN.replace('\n', ending));
                let wide = |order: fn(u16) -> [u8; 2]| -> Vec<u8> {
                    saved.encode_utf16().flat_map(order).collect()
                };
                assert_eq!(decoded(saved.as_bytes()), CLEAN);
                assert_eq!(decoded(&wide(u16::to_le_bytes)), CLEAN);
                assert_eq!(decoded(&wide(u16::to_be_bytes)), CLEAN);
            }
        }
    }

    #[test]
    fn legacy_pages_keep_their_units_and_their_prose() {
        for (encoding, comment) in [
            (WINDOWS_1252, ""),
            (WINDOWS_1252, "# Ausgangskondensator für größere Lüfter\n"),
            (
                encoding_rs::WINDOWS_1251,
                "# выходной конденсатор источника питания\n",
            ),
        ] {
            let text = format!("{comment}{CLEAN}");
            assert_eq!(decoded(&encoding.encode(&text).0), text);
        }
    }

    #[test]
    fn a_stray_byte_does_not_spoil_utf8() {
        assert_eq!(decoded(b"c: 2200 \xb5F\nt: 30 \xc2\xb0C\n"), CLEAN);
    }

    #[test]
    fn binary_damaged_and_oversized_files_are_refused() {
        assert!(Text::decode("file", b"PK\x03\x04\x00\x00\x00\x00").is_err());
        let damaged = Text::decode("file", b"\xff\xfea\0\n\0b").unwrap_err();
        assert_eq!(damaged.line(), Some(2));
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "12345").unwrap();
        assert!(read_bytes(file.path(), 5).is_ok());
        assert!(
            read_bytes(file.path(), 4)
                .unwrap_err()
                .message()
                .contains("limit")
        );
    }
}
