//! Tables that say which keys a model takes. Readers, messages and the schema all follow them.

use super::Range;

/// One key of a section of a scenario.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Key {
    /// As written in the file.
    pub name: &'static str,
    /// One line for the user.
    pub doc: &'static str,
    /// What it holds.
    #[doc(hidden)]
    pub kind: Kind,
    /// What it means to leave it out.
    #[doc(hidden)]
    pub absent: Absent,
}

/// What a key holds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Kind {
    /// A number with its unit, or a distribution of them.
    Quantity(Range),
    /// A number with its unit that is the same for every sample. It is read as a quantity.
    Exact(Range),
    /// One of these words, read as text.
    Choice(&'static [&'static str]),
    /// The name of a member of a family, read as text. The member's keys join this section's.
    Variant(Family),
    /// True or false.
    Flag,
    /// A whole number from 1 to this.
    Count(usize),
    /// Any text.
    Text,
    /// Further keys.
    Section(&'static [Key]),
    /// Any number of items.
    List(&'static Kind),
    /// Items under names of the user's choosing, read as a section.
    Map(&'static Kind),
    /// A mapping from exact quantities in the first range to those in the second.
    Curve(Range, Range),
    /// An item of a map of signals: a section with the quantities `min` and `max`, both optional,
    /// in the dimension that [`signal_dimension`](crate::signal_dimension) gives.
    Bounds,
}

/// What it means to leave a key out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Absent {
    /// It is a fault.
    Required,
    /// The model decides.
    Optional,
    /// A quantity or count takes this value.
    Number(f64),
    /// A choice, variant or text takes this value.
    Word(&'static str),
}

/// A set of interchangeable models, listed by [`Catalogue::variants`](crate::Catalogue::variants).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Built-in circuits.
    Template,
    /// What sets the duty ratio.
    Control,
    /// Voltage waveforms.
    Source,
    /// Waveforms of any effort or flow.
    Waveform,
    /// Equivalent circuits of a capacitor.
    CapacitorModel,
    /// Ageing laws.
    Law,
    /// Elements of a bond graph.
    Element,
}

/// A model that a scenario can name, such as an ageing law.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Variant {
    /// As written in the file.
    pub name: &'static str,
    /// One line for the user.
    pub doc: &'static str,
    /// The keys that it adds to its section.
    pub keys: &'static [Key],
}

impl Variant {
    /// A model with this name, one line about it for the user, and its keys.
    pub const fn new(name: &'static str, doc: &'static str, keys: &'static [Key]) -> Self {
        Self { name, doc, keys }
    }
}

impl Key {
    /// A required key of any kind.
    #[doc(hidden)]
    pub const fn new(name: &'static str, kind: Kind, doc: &'static str) -> Self {
        Self {
            name,
            doc,
            kind,
            absent: Absent::Required,
        }
    }

    /// A required quantity.
    pub const fn quantity(name: &'static str, range: Range, doc: &'static str) -> Self {
        Self::new(name, Kind::Quantity(range), doc)
    }

    /// A required choice of one of these words.
    pub const fn choice(
        name: &'static str,
        words: &'static [&'static str],
        doc: &'static str,
    ) -> Self {
        Self::new(name, Kind::Choice(words), doc)
    }

    /// The same key, which may be left out.
    pub const fn optional(self) -> Self {
        Self {
            absent: Absent::Optional,
            ..self
        }
    }

    /// The same key with a default number.
    pub const fn or(self, default: f64) -> Self {
        Self {
            absent: Absent::Number(default),
            ..self
        }
    }

    /// The same key with a default word.
    pub const fn or_word(self, default: &'static str) -> Self {
        Self {
            absent: Absent::Word(default),
            ..self
        }
    }
}
