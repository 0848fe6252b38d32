//! The keys of a scenario: those of the run, here, and those of the design, from the models.

use std::sync::LazyLock;

use wearout_models::{
    Absent, Catalogue, Dimension, Key, Kind, Range, SECTIONS, Variant, signal_dimension,
};

use super::node::Node;

/// The newest version of the format.
pub(super) const VERSION: usize = 1;
/// The most Monte Carlo samples in a run.
const MAX_SAMPLES: usize = 10_000_000;
const MAX_REPORT_POINTS: usize = 10_001;

pub(super) const LIFE_TIME: Range = Range::positive(Dimension::Hours)
    .up_to(1e9)
    .usually(1.0, 2e6);
pub(super) const STEP_TIME: Range = Range::positive(Dimension::Hours).up_to(1e9);

pub(super) const DEFAULT_POINTS: usize = 51;
pub(super) const DEFAULT_SAMPLES: usize = 1000;

const LIFE: &[Key] = &[
    Key::new(
        "duration",
        Kind::Exact(LIFE_TIME),
        "how long to simulate; by default 20 years, or twice the longest requirement",
    )
    .optional(),
    Key::new(
        "points",
        Kind::Count(MAX_REPORT_POINTS),
        "evenly spaced report times, 0 included",
    )
    .or(DEFAULT_POINTS as f64),
];

const MONTE_CARLO: &[Key] = &[
    Key::new(
        "samples",
        Kind::Count(MAX_SAMPLES),
        "how many units to draw",
    )
    .or(DEFAULT_SAMPLES as f64),
    Key::new(
        "seed",
        Kind::Text,
        "a whole number from 0 that fixes the draws; by default 1",
    )
    .optional(),
];

pub(super) const DECIMAL_MARKS: &[&str] = &["point", "comma"];
pub(super) const DATE_ORDERS: &[&str] = &["dmy", "mdy"];

pub(super) const PROFILE: &[Key] = &[
    Key::new(
        "steps",
        Kind::List(&Kind::Map(&Kind::Text)),
        "each with a duration, values by dotted path, and `powered: false` if the circuit is off",
    )
    .optional(),
    Key::new("file", Kind::Text, "a log of conditions: CSV, TSV or xlsx").optional(),
    Key::new("time", Kind::Text, "the log's column of times or dates").optional(),
    Key::new(
        "interval",
        Kind::Exact(STEP_TIME),
        "the length of each row, for a log with no column of times",
    )
    .optional(),
    Key::new(
        "columns",
        Kind::Map(&Kind::Text),
        "the log's column for each dotted path, or for `powered`",
    )
    .optional(),
    Key::new(
        "sheet",
        Kind::Text,
        "the log's sheet, if a workbook has several",
    )
    .optional(),
    Key::choice(
        "decimal",
        DECIMAL_MARKS,
        "the log's decimal mark, if its numbers leave it open",
    )
    .optional(),
    Key::choice(
        "date_order",
        DATE_ORDERS,
        "day first or month first, if the log's dates leave it open",
    )
    .optional(),
    Key::new(
        "weather",
        Kind::Text,
        "a TMY3 or EPW file that gives the ambient temperature",
    )
    .optional(),
];

const HEAD: &[Key] = &[
    Key::new(
        "version",
        Kind::Count(VERSION),
        "the version of this format",
    )
    .or(VERSION as f64),
    Key::new(
        "name",
        Kind::Text,
        "the title of results; by default the file's name",
    )
    .optional(),
];

const TAIL: &[Key] = &[
    Key::new(
        "part_files",
        Kind::List(&Kind::Text),
        "files of your own parts",
    )
    .optional(),
    Key::new("life", Kind::Section(LIFE), "the span of the simulation").optional(),
    Key::new(
        "monte_carlo",
        Kind::Section(MONTE_CARLO),
        "draws units from the distributions; without it, one nominal unit is simulated",
    )
    .optional(),
    Key::new(
        "profile",
        Kind::Section(PROFILE),
        "conditions that repeat over life",
    )
    .optional(),
    Key::new(
        "sweep",
        Kind::Map(&Kind::List(&Kind::Text)),
        "a list or a range of values for each dotted path",
    )
    .optional(),
    Key::new(
        "require",
        Kind::Map(&Kind::Exact(LIFE_TIME)),
        "lives that must be reached, such as `b10: 50000 h`",
    )
    .optional(),
];

/// The top-level keys.
pub(super) static SCENARIO: LazyLock<Vec<Key>> = LazyLock::new(|| [HEAD, SECTIONS, TAIL].concat());

/// A section's own keys and those of the variants that it chooses. `chosen` gives a key's word.
pub(super) fn with_variants<'a>(
    keys: &[Key],
    catalogue: &Catalogue,
    chosen: impl Fn(&str) -> Option<&'a str>,
) -> Vec<Key> {
    let mut keys = keys.to_vec();
    let mut index = 0;
    while let Some(key) = keys.get(index) {
        let default = match key.absent {
            Absent::Word(word) => Some(word),
            _ => None,
        };
        let word = chosen(key.name).or(default);
        let variant = variants_of(key, catalogue)
            .into_iter()
            .find(|v| word.is_some_and(|w| same_word(w, v.name)));
        keys.extend(variant.into_iter().flat_map(|variant| variant.keys));
        index += 1;
    }
    keys
}

/// The keys that apply to a section as it is written.
pub(super) fn keys_for(keys: &[Key], catalogue: &Catalogue, section: Option<&Node>) -> Vec<Key> {
    with_variants(keys, catalogue, |name| section?.get(name)?.text())
}

/// A key that some other choice would bring: the choosing key, its variant and the key itself.
pub(super) fn key_of_other_variant(
    keys: &[Key],
    catalogue: &Catalogue,
    name: &str,
) -> Option<(Key, Variant, Key)> {
    keys.iter().find_map(|chooser| {
        variants_of(chooser, catalogue)
            .into_iter()
            .find_map(|variant| {
                let key = variant.keys.iter().find(|key| key.name == name)?;
                Some((*chooser, variant, *key))
            })
    })
}

/// What a key chooses between. Empty unless it chooses a variant.
pub(super) fn variants_of(key: &Key, catalogue: &Catalogue) -> Vec<Variant> {
    match key.kind {
        Kind::Variant(family) => catalogue.variants(family),
        _ => Vec::new(),
    }
}

/// Case does not matter in a choice, nor `_` against `-`.
pub(super) fn same_word(written: &str, word: &str) -> bool {
    written
        .trim()
        .replace('_', "-")
        .eq_ignore_ascii_case(&word.replace('_', "-"))
}

/// What a limit on a signal may be.
pub(super) fn limit_range(signal: &str) -> Range {
    let range = Range::signed(signal_dimension(signal));
    // A fraction above 1 is most likely a percentage without its sign.
    match signal.rsplit('.').next() {
        Some("capacitance_loss" | "drift" | "duty") => range.usually(-1.0, 1.0),
        _ => range,
    }
}
