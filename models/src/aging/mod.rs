//! Ageing laws. Each is a rate equation, so that it holds under changing stress.

mod arrhenius_esr;
mod capacitance_loss;
mod datasheet;
mod evaporation;
mod law;
mod stress;
mod volume_polynomial;
mod wear;

pub use law::{Ageing, Effect, Law};
pub use stress::Stress;
pub(crate) use wear::{Subject, Wear};

use crate::assembly::Builder;
use crate::{Catalogue, Family, Key, Kind, Value, Values};

pub(crate) const KEYS: &[Key] = &[Key::new(
    "law",
    Kind::Variant(Family::Law),
    "the ageing law",
)];

/// The laws that need nothing but an endurance rating.
pub const COMPARED_LAWS: [&str; 3] = [datasheet::NAME, evaporation::NAME, arrhenius_esr::NAME];

pub(crate) fn register(catalogue: &mut Catalogue) {
    catalogue.add_law(datasheet::Datasheet);
    catalogue.add_law(arrhenius_esr::ArrheniusEsr);
    catalogue.add_law(evaporation::Evaporation);
    catalogue.add_law(volume_polynomial::VolumePolynomial);
    catalogue.add_law(capacitance_loss::CapacitanceLoss);
}

/// Gives a capacitor with an endurance rating the `imposed` law, or `datasheet` if it has none.
pub(crate) fn choose_laws(
    builder: &mut Builder,
    name: &str,
    capacitor: &mut Values,
    imposed: Option<&str>,
) {
    let Some(Value::Section(rating)) = capacitor.get("rating") else {
        return;
    };
    if rating.get("endurance").is_none() {
        return;
    }
    let (law, written) = match (imposed, capacitor.get("aging")) {
        (Some(law), Some(Value::List(written))) => (law, &written[..]),
        (Some(law), _) => (law, &[][..]),
        (None, Some(_)) => return,
        (None, None) => {
            builder.assume(format!(
                "{name} ages by the datasheet law, since it has an endurance rating and no \
                 `aging`."
            ));
            (datasheet::NAME, &[][..])
        }
    };
    let word = Value::Text(law.into());
    // The maker's formula is the user's choice; the other laws' keys would undo their calibration.
    let is_kept = |entry: &&Value| {
        law == datasheet::NAME
            && matches!(entry, Value::Section(keys) if keys.get("law") == Some(&word))
    };
    let kept = written.iter().find(is_kept).cloned();
    let entry = kept.unwrap_or(Value::Section(Values(vec![("law".into(), word)])));
    capacitor.set("aging", Value::List(vec![entry]));
}
