//! The name that a user probably meant.

/// Longer names are not typing slips, and comparing them would be slow.
const LONGEST_NAME: usize = 200;
/// More choices than this are no help as a list.
const LISTED_CHOICES: usize = 24;

/// Names of ours, each with what datasheets and other programs call the same thing.
#[rustfmt::skip]
const OTHER_NAMES: &[(&str, &[&str])] = &[
    ("ambient", &["temperature", "temp", "ta"]),
    ("capacitance_loss", &["delta_c", "Δc"]),
    ("control", &["output_voltage", "vout", "controller"]),
    ("diameter", &["can", "can_size", "case", "case_size", "size", "dimensions"]),
    ("end_of_life", &["limits", "eol"]),
    ("endurance", &["life", "lifetime", "load_life", "rated_life", "hours"]),
    ("esr_ratio", &["tan_delta", "esr"]),
    ("file", &["csv", "log"]),
    ("frequency_multipliers", &["ripple_multipliers", "frequency_coefficients", "frequency_factors"]),
    ("from", &["start", "min"]),
    ("input_voltage", &["vin"]),
    ("length", &["height"]),
    ("parallel", &["count", "quantity", "bank"]),
    ("part_files", &["parts", "library"]),
    ("points", &["steps", "count", "n"]),
    ("powered", &["on", "off", "power", "switched_off", "enabled"]),
    ("rectifier", &["diode", "synchronous"]),
    ("spacing", &["log", "scale"]),
    ("switching_frequency", &["fsw", "fs"]),
    ("tan_delta", &["tanδ", "tan_δ", "dissipation_factor", "df"]),
    ("thermal_resistance", &["rth"]),
    ("to", &["stop", "end", "max"]),
    ("weather", &["tmy3", "tmy", "epw"]),
];

/// The known name that is nearest to `given`, if any is near.
pub(crate) fn nearest<S: AsRef<str>>(given: &str, known: impl IntoIterator<Item = S>) -> Option<S> {
    let plain = |name: &str| name.to_lowercase().replace(['-', ' '], "_");
    let given = plain(given);
    let distance = |name: &str| {
        let name = plain(name);
        if given.len().max(name.len()) > LONGEST_NAME {
            return None;
        }
        let is_other_name = |(ours, others): &(&str, &[&str])| {
            *ours == name && others.iter().any(|other| plain(other) == given)
        };
        if given != name && OTHER_NAMES.iter().any(is_other_name) {
            return Some(1);
        }
        let edits = strsim::osa_distance(&given, &name);
        let shorter = given.len().min(name.len());
        if edits <= shorter / 3 {
            Some(edits)
        } else {
            let contained = shorter >= 4 && (name.contains(&given) || given.contains(&name));
            let same_stem = given.get(..5).is_some_and(|stem| name.starts_with(stem));
            let rank = if contained { 1 } else { 2 };
            (contained || same_stem).then_some(rank * LONGEST_NAME + edits)
        }
    };
    known
        .into_iter()
        .filter_map(|name| Some((distance(name.as_ref())?, name)))
        .min_by_key(|candidate| candidate.0)
        .map(|candidate| candidate.1)
}

/// A hint that gives the nearest name, or else the choices.
pub(crate) fn did_you_mean<S: AsRef<str>>(
    given: &str,
    known: impl IntoIterator<Item = S>,
) -> Option<String> {
    let known: Vec<S> = known.into_iter().collect();
    if let Some(name) = nearest(given, &known) {
        return Some(format!("did you mean `{}`?", name.as_ref()));
    }
    let listed: Vec<&str> = known.iter().take(LISTED_CHOICES).map(S::as_ref).collect();
    let more = if known.len() > listed.len() {
        ", …"
    } else {
        ""
    };
    (!listed.is_empty()).then(|| format!("the choices are {}{more}", listed.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    const KNOWN: [&str; 4] = [
        "inductance",
        "inductor_resistance",
        "switching_frequency",
        "esr",
    ];

    #[test]
    fn slips_case_and_short_forms_are_recognised() {
        assert_eq!(nearest("inductanse", KNOWN), Some("inductance"));
        assert_eq!(nearest("ESR", KNOWN), Some("esr"));
        assert_eq!(nearest("frequency", KNOWN), Some("switching_frequency"));
        assert_eq!(
            nearest("params", ["probes", "parameters"]),
            Some("parameters")
        );
        assert_eq!(nearest("colour", KNOWN), None);
    }

    #[test]
    fn with_nothing_near_the_choices_are_listed() {
        assert_eq!(
            did_you_mean("x", ["a", "b"]).unwrap(),
            "the choices are a, b"
        );
    }
}
