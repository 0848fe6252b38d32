//! YAML as serde_yaml sees it, within a budget, with each scalar's own text and offset.
//!
//! serde_yaml gives a scalar's text only to a reader that asks for a string, and a reader cannot
//! look ahead. So a first pass learns the shape, and a second asks for each scalar as a string.

use std::cell::Cell;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

const MAX_DEPTH: usize = 32;
/// In one section.
const MAX_KEYS: usize = 10_000;
const MAX_KEY_BYTES: usize = 250;
/// Both are counted after aliases are expanded.
const MAX_VALUES: usize = 250_000;
const MAX_TEXT_BYTES: usize = 16 << 20;

#[derive(Debug)]
pub(super) enum Raw {
    Empty,
    Scalar(Scalar),
    List(Vec<Raw>),
    Map(Vec<(Scalar, Raw)>),
}

#[derive(Debug, Default)]
pub(super) struct Scalar {
    pub text: String,
    /// Known where the text stands in the source just as it reads.
    pub offset: Option<usize>,
}

pub(super) fn too_deep() -> String {
    format!("nesting is deeper than the limit of {MAX_DEPTH} levels")
}

pub(super) fn parse(source: &str) -> Result<Raw, serde_yaml::Error> {
    let pass = |shape| {
        let spent = Cell::default();
        let seed = Seed {
            source,
            shape,
            depth: 0,
            spent: &spent,
        };
        seed.deserialize(serde_yaml::Deserializer::from_str(source))
    };
    pass(Some(&pass(None)?))
}

#[derive(Clone, Copy)]
struct Seed<'a> {
    source: &'a str,
    /// What the first pass found here.
    shape: Option<&'a Raw>,
    depth: usize,
    /// Values and bytes so far.
    spent: &'a Cell<(usize, usize)>,
}

static A_SCALAR: Raw = Raw::Scalar(Scalar {
    text: String::new(),
    offset: None,
});

impl<'a> Seed<'a> {
    fn child(self, index: usize) -> Self {
        let shape = match self.shape {
            Some(Raw::List(items)) => items.get(index),
            Some(Raw::Map(entries)) => entries.get(index).map(|entry| &entry.1),
            _ => None,
        };
        Self {
            shape,
            depth: self.depth + 1,
            ..self
        }
    }

    fn spend<E: Error>(self, bytes: usize) -> Result<(), E> {
        let (values, bytes) = (self.spent.get().0 + 1, self.spent.get().1 + bytes);
        self.spent.set((values, bytes));
        if self.depth > MAX_DEPTH {
            Err(E::custom(too_deep()))
        } else if values > MAX_VALUES || bytes > MAX_TEXT_BYTES {
            Err(E::custom(format!(
                "with its aliases expanded, the file is past the limit of {MAX_VALUES} values or \
                 {} MiB",
                MAX_TEXT_BYTES >> 20
            )))
        } else {
            Ok(())
        }
    }

    fn scalar<E: Error>(self, text: &str, offset: Option<usize>) -> Result<Raw, E> {
        self.spend(text.len())?;
        Ok(Raw::Scalar(Scalar {
            text: text.to_owned(),
            offset,
        }))
    }
}

impl<'de> DeserializeSeed<'de> for Seed<'_> {
    type Value = Raw;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Raw, D::Error> {
        match self.shape {
            Some(Raw::Scalar(_)) => deserializer.deserialize_str(self),
            _ => deserializer.deserialize_any(self),
        }
    }
}

/// The first pass notes only that these are scalars.
macro_rules! scalars_to_read_again {
    ($($method:ident($type:ty)),*) => {
        $(fn $method<E: Error>(self, _: $type) -> Result<Raw, E> {
            self.scalar("", None)
        })*
    };
}

impl<'de> Visitor<'de> for Seed<'_> {
    type Value = Raw;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("plain text as a key, and a value with no !tag")
    }

    scalars_to_read_again!(
        visit_bool(bool),
        visit_i64(i64),
        visit_u64(u64),
        visit_i128(i128),
        visit_u128(u128),
        visit_f64(f64)
    );

    fn visit_str<E: Error>(self, text: &str) -> Result<Raw, E> {
        self.scalar(text, None)
    }

    fn visit_borrowed_str<E: Error>(self, text: &'de str) -> Result<Raw, E> {
        let offset = text
            .as_ptr()
            .addr()
            .checked_sub(self.source.as_ptr().addr());
        self.scalar(text, offset.filter(|offset| *offset <= self.source.len()))
    }

    fn visit_unit<E: Error>(self) -> Result<Raw, E> {
        self.spend(0).map(|()| Raw::Empty)
    }

    fn visit_none<E: Error>(self) -> Result<Raw, E> {
        self.visit_unit()
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Raw, A::Error> {
        self.spend(0)?;
        let mut items = Vec::new();
        while let Some(item) = list.next_element_seed(self.child(items.len()))? {
            items.push(item);
        }
        Ok(Raw::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Raw, A::Error> {
        self.spend(0)?;
        let mut entries = Vec::new();
        let key_seed = Self {
            shape: Some(&A_SCALAR),
            ..self
        };
        while let Some(Raw::Scalar(key)) = map.next_key_seed(key_seed)? {
            if key.text.len() > MAX_KEY_BYTES || entries.len() == MAX_KEYS {
                return Err(A::Error::custom(format!(
                    "this section is past the limit of {MAX_KEYS} keys, each of {MAX_KEY_BYTES} \
                     bytes"
                )));
            }
            let value = map.next_value_seed(self.child(entries.len()))?;
            entries.push((key, value));
        }
        Ok(Raw::Map(entries))
    }
}
