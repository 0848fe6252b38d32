//! Random failure rates after MIL-HDBK-217F Notice 2, section 10.1.
//!
//! λ = n·λb·πT·πC·πV·πSR·πQ·πE per million hours, and rates add. The rate is constant, so it
//! knows nothing of wear-out: an MTBF is not a life.

mod factors;
mod part;

pub use factors::Factors;
use factors::{ENVIRONMENTS, environment_factor};
pub use part::PartRate;
use part::Setting;

use crate::assembly::{Builder, ambient_c};
use crate::capacitor::HandbookEntry;
use crate::input::{Section, find_name};
use crate::{Design, Fault, Key, Kind, Model, Value, Values};

/// How a result cites the handbook.
pub const SOURCE: &str = "After MIL-HDBK-217F Notice 2, section 10.1, from public transcriptions";

pub(crate) const KEYS: &[Key] = &[
    Key::choice(
        "environment",
        ENVIRONMENTS,
        "the handbook's environment, such as GB for ground benign",
    )
    .or_word("GB"),
    Key::new(
        "parts",
        Kind::List(&Kind::Section(part::KEYS)),
        "the parts; the circuit's rated capacitors unless given",
    )
    .optional(),
];

/// The constant failure rate of a design.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// The handbook's code for the environment.
    pub environment: String,
    /// Of the whole list.
    pub failures_per_million_hours: f64,
    /// The reciprocal of that rate.
    pub mtbf_h: f64,
    /// In the order of the list.
    pub parts: Vec<PartRate>,
    /// Where the handbook is stretched, or something is left out.
    pub warnings: Vec<String>,
}

impl Prediction {
    /// The share of units with no random failure by this time.
    pub fn reliability(&self, time_h: f64) -> f64 {
        (-time_h / self.mtbf_h).exp()
    }

    /// The failures per million hours with every capacitor at this ambient.
    pub fn at_temperature(&self, ambient_c: f64) -> f64 {
        self.rescaled(|factors| factors.row.pi_t(ambient_c) / factors.pi_t)
    }

    /// The failures per million hours with every capacitor at this share of its rated voltage.
    pub fn at_stress(&self, stress: f64) -> f64 {
        self.rescaled(|factors| factors.row.pi_v(stress) / factors.pi_v)
    }

    fn rescaled(&self, scale: impl Fn(&Factors) -> f64) -> f64 {
        let rate = |part: &PartRate| {
            part.failures_per_million_hours * part.capacitor.as_ref().map_or(1.0, &scale)
        };
        self.parts.iter().map(rate).sum()
    }
}

/// The failure rate of the nominal design. `circuit` is its model, with the value of each variable
/// at the operating point when new.
pub fn predict(design: &Design, circuit: Option<(&Model, &[f64])>) -> Result<Prediction, Fault> {
    let root = design.root();
    let section = root.section("handbook");
    let (entries, values) = circuit.map_or((&[][..], &[][..]), |(model, values)| {
        (&model.handbook_entries[..], values)
    });
    let environment = section.required_text("environment")?;
    let unknown = || {
        Fault::unknown(
            section.path_of("environment"),
            "environment",
            environment,
            ENVIRONMENTS.iter().copied(),
        )
    };
    let builder = &mut Builder::default();
    let ambient_c = ambient_c(builder, &root)?;
    let setting = Setting {
        ambient_c: builder.central(&ambient_c),
        pi_e: environment_factor(environment).ok_or_else(unknown)?,
        values,
    };

    let mut warnings = Vec::new();
    let mut rated: Vec<_> = entries
        .iter()
        .filter(|entry| entry.rated_voltage.is_some())
        .collect();
    let implied: Vec<_> = rated
        .iter()
        .map(|entry| Values(vec![("name".into(), Value::Text(entry.name.clone()))]))
        .collect();
    let lines = if section.has("parts") {
        section.items("parts")
    } else {
        warnings.push(
            "There is no `handbook.parts`, so only the circuit's rated capacitors count, as \
             commercial aluminium parts."
                .into(),
        );
        implied
            .iter()
            .map(|values| Section::new(section.path(), values, part::KEYS))
            .collect()
    };
    let mut parts = Vec::new();
    for line in &lines {
        let simulated = simulated(line, entries)?;
        rated.retain(|entry| simulated.is_none_or(|listed| listed.name != entry.name));
        parts.push(part::rate(line, simulated, &setting, &mut warnings)?);
    }
    warnings.extend(rated.iter().map(|entry| {
        format!(
            "{} is in the circuit but not in `handbook.parts`, so it does not count.",
            entry.name
        )
    }));
    if design.profile.is_some() {
        warnings.push(
            "The handbook rate is for the scenario's usual conditions; it ignores the profile."
                .into(),
        );
    }

    let total: f64 = parts
        .iter()
        .map(|part| part.failures_per_million_hours)
        .sum();
    if !(1e6 / total).is_normal() {
        return Err(Fault::missing(
            section.path_of("parts"),
            "list at least one part that can fail, or give a capacitor of the circuit a rated \
             voltage",
        ));
    }
    parts
        .iter_mut()
        .for_each(|part| part.share = part.failures_per_million_hours / total);
    Ok(Prediction {
        environment: environment.into(),
        failures_per_million_hours: total,
        mtbf_h: 1e6 / total,
        parts,
        warnings,
    })
}

/// The capacitor of the circuit that a line of the list stands for.
fn simulated<'a>(
    line: &Section,
    entries: &'a [HandbookEntry],
) -> Result<Option<&'a HandbookEntry>, Fault> {
    let names = entries.iter().map(|entry| entry.name.as_str());
    let find = |name| find_name(names.clone(), name).map(|index| &entries[index]);
    match line.text("capacitor") {
        Some(name) => find(name).map(Some).ok_or_else(|| {
            Fault::unknown(
                line.path_of("capacitor"),
                "capacitor in the circuit called",
                name,
                names.clone(),
            )
        }),
        None => Ok(line.text("name").and_then(find)),
    }
}
