//! The shard file: JSON with a version and a checksum.

use std::path::Path;

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::Shard;
use crate::error::{Error, Result};
use crate::input::Text;

const FORMAT: &str = "wearout-shard";
const FORMAT_VERSION: u64 = 1;
const MOST_BYTES: u64 = 4 << 30;

/// The SHA-256 of a value written compactly, in hexadecimal.
pub(super) fn digest(value: &Value) -> String {
    format!("{:x}", Sha256::digest(value.to_string()))
}

impl Shard {
    pub fn to_json(&self) -> Result<String> {
        let shard = serde_json::to_value(self).map_err(Error::solver)?;
        let mut file = json!({
            "format": FORMAT,
            "format_version": FORMAT_VERSION,
            "sha256": digest(&shard),
        });
        file["shard"] = shard;
        Ok(format!("{file}\n"))
    }

    pub fn read(path: &Path) -> Result<Self> {
        // Some shells save redirected output as UTF-16.
        let text = Text::read(path, MOST_BYTES)?;
        Self::from_json(&text.content)
            .map_err(|reason| Error::input(format!("{}: {reason}", path.display())))
    }

    fn from_json(text: &str) -> Result<Self, String> {
        let damaged = |sign: &str| format!("the shard is damaged ({sign}); compute it again");
        let mut file: Value = serde_json::from_str(text)
            .map_err(|error| format!("this is a damaged shard, or none at all: {error}"))?;
        if file["format"] != FORMAT {
            return Err("this is not a shard; `run` and `sweep` write them with --shard".into());
        }
        if file["format_version"] != FORMAT_VERSION {
            return Err(format!(
                "the shard's format is version {}, but this wearout reads version {FORMAT_VERSION}",
                file["format_version"]
            ));
        }
        if file["sha256"] != digest(&file["shard"]) {
            return Err(damaged("its checksum is wrong"));
        }
        let shard: Self = serde_json::from_value(file["shard"].take())
            .map_err(|error| damaged(&error.to_string()))?;
        if !shard.slice.is_valid() {
            return Err(damaged("its number is impossible"));
        }
        Ok(shard)
    }
}
