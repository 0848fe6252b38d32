//! Keeping each unit out of the data that it is judged against.

/// Up to this many units, each is left out alone.
const MOST_ALONE: usize = 32;
/// The groups of a larger fleet, so that the cost stays in proportion to its size.
const GROUPS: usize = 10;

/// The groups of units, by index, that are left out together. They depend only on the count.
pub fn holdout_groups(units: usize) -> Vec<Vec<usize>> {
    let groups = if units <= MOST_ALONE { units } else { GROUPS };
    let members = |group| (group..units).step_by(groups).collect();
    (0..groups).map(members).collect()
}
