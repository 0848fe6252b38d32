//! Commas that belong to a value, at which YAML's flow style would cut it: `{duty: 0,16}`.

use super::raw::{Raw, Scalar};

/// Joins a key that has no value to the value before it, where a comma has parted them.
pub(super) fn rejoin(entries: Vec<(Scalar, Raw)>) -> Vec<(Scalar, Raw)> {
    let mut joined: Vec<(Scalar, Raw)> = Vec::with_capacity(entries.len());
    for (key, value) in entries {
        match (joined.last_mut(), &value) {
            (Some((_, Raw::Scalar(before))), Raw::Empty)
                if is_between_digits(before, &key) || is_in_brackets(before, &key) =>
            {
                before.text.push(',');
                before.text.push_str(&key.text);
            }
            _ => joined.push((key, value)),
        }
    }
    joined
}

/// Two items of a list that may be one number with a decimal comma, as in `[2,5 Ohm, 5 Ohm]`.
/// A list such as `[10,20,30]`, with no space after any comma, is taken as YAML takes it.
pub(super) fn doubtful_pair(items: &[Raw]) -> Option<(&Scalar, &Scalar)> {
    let pairs = items.windows(2).filter_map(|pair| match pair {
        [Raw::Scalar(left), Raw::Scalar(right)] => Some((left, right)),
        _ => None,
    });
    let is_whole = |text: &str| {
        text.trim_start_matches(['-', '+'])
            .bytes()
            .all(|b| b.is_ascii_digit())
    };
    let some_are_spaced = pairs.clone().any(|(left, right)| !is_tight(left, right));
    pairs.into_iter().find(|(left, right)| {
        let unit_follows = right.text.parse::<f64>().is_err();
        let decimals_follow = !right.text.contains('.');
        is_between_digits(left, right)
            && is_whole(&left.text)
            && decimals_follow
            && (unit_follows || some_are_spaced)
    })
}

fn is_tight(left: &Scalar, right: &Scalar) -> bool {
    left.offset
        .is_some_and(|start| right.offset == Some(start + left.text.len() + 1))
}

fn is_between_digits(left: &Scalar, right: &Scalar) -> bool {
    let digit = |c: char| c.is_ascii_digit();
    is_tight(left, right) && left.text.ends_with(digit) && right.text.starts_with(digit)
}

/// The two halves of `v(a,b)`.
fn is_in_brackets(left: &Scalar, right: &Scalar) -> bool {
    right.text.ends_with(')') && !left.text.ends_with(')') && left.text.contains('(')
}
