//! What the YAML scanner must not be given: control characters, which it reports with no line, and
//! thousands of open brackets, on which its time grows as the square.

use super::raw::too_deep;
use crate::input::{Fault, Text};

/// The count is rough, so this is far above the limit on nesting.
const MAX_OPEN_BRACKETS: usize = 500;

pub(super) fn check(text: &Text) -> Result<(), Fault> {
    let (mut line, mut open, mut before) = (1, 0_usize, ' ');
    // Within quotes or a comment: what ends it, and the brackets before it, which it cannot close.
    let mut aside: Option<(char, usize)> = None;
    for character in text.content.chars() {
        match (character, aside) {
            (c, _) if c.is_control() && !"\t\n".contains(c) => {
                let message = format!(
                    "the control character U+{:04X} is not allowed",
                    u32::from(c)
                );
                return Err(text.fault(line, message));
            }
            ('[' | '{', _) if open == MAX_OPEN_BRACKETS => return Err(text.fault(line, too_deep())),
            ('[' | '{', _) => open += 1,
            (']' | '}', _) => open = open.saturating_sub(1).max(aside.map_or(0, |aside| aside.1)),
            (c, Some((end, _))) if c == end => aside = None,
            ('"' | '\'', None) if !before.is_alphanumeric() => aside = Some((character, open)),
            ('#', None) if before.is_whitespace() => aside = Some(('\n', open)),
            _ => {}
        }
        line += usize::from(character == '\n');
        before = character;
    }
    Ok(())
}
