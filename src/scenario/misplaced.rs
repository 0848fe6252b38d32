//! Hints for a key that exists, but not where it was written.

use wearout_models::{Catalogue, Key, Kind};

use super::keys::{SCENARIO, variants_of};
use super::node::child_path;
use crate::input::{did_you_mean, nearest};

/// Points to the key that `name` probably means: in a section just below `keys`, among them, or
/// anywhere in a scenario. Failing that, it lists `keys`.
pub(super) fn key_hint(name: &str, keys: &[Key], catalogue: &Catalogue) -> Option<String> {
    let names = || keys.iter().map(|key| key.name);
    let meant = match (below(name, keys, catalogue, 1), nearest(name, names())) {
        (Some(path), Some(near)) if !path.starts_with(near) => format!("{path}` or `{near}"),
        (Some(path), _) => path,
        (None, Some(near)) => near.to_owned(),
        (None, None) => match full_path(name, catalogue) {
            Some(path) => path,
            None => return did_you_mean(name, names()),
        },
    };
    Some(format!("did you mean `{meant}`?"))
}

/// The shortest path in a scenario that ends in `name`.
pub(super) fn full_path(name: &str, catalogue: &Catalogue) -> Option<String> {
    const DEEPEST: usize = 2;
    (0..=DEEPEST).find_map(|depth| below(name, &SCENARIO, catalogue, depth))
}

/// The path from `keys` to a key called `name`, through `depth` sections.
fn below(name: &str, keys: &[Key], catalogue: &Catalogue, depth: usize) -> Option<String> {
    if depth == 0 {
        let variants = keys.iter().flat_map(|key| variants_of(key, catalogue));
        let mut all = keys.iter().chain(variants.flat_map(|variant| variant.keys));
        return all.any(|key| key.name == name).then(|| name.to_owned());
    }
    keys.iter().find_map(|key| {
        let (path, inner) = match key.kind {
            Kind::Section(inner) => (key.name.to_owned(), inner),
            Kind::Map(&Kind::Section(inner)) => (child_path(key.name, "NAME"), inner),
            _ => return None,
        };
        Some(child_path(&path, below(name, inner, catalogue, depth - 1)?))
    })
}
