//! The models that a design may name.

use std::sync::Arc;

use crate::aging::{self, Law};
use crate::input::{Entry, variants};
use crate::{Family, Variant, capacitor, circuit, control, template, waveform};

/// The built-in models, and any ageing laws that a program has added.
#[derive(Clone)]
pub struct Catalogue {
    pub(crate) laws: Vec<Entry<Arc<dyn Law>>>,
}

impl Default for Catalogue {
    fn default() -> Self {
        let mut catalogue = Self { laws: Vec::new() };
        aging::register(&mut catalogue);
        catalogue
    }
}

impl std::fmt::Debug for Catalogue {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_list()
            .entries(self.laws.iter().map(|law| law.variant.name))
            .finish()
    }
}

impl Catalogue {
    /// Makes a law available to scenarios, in place of any of the same name.
    pub fn add_law(&mut self, law: impl Law + 'static) {
        let variant = law.variant();
        self.laws.retain(|known| known.variant.name != variant.name);
        self.laws.push(Entry {
            variant,
            build: Arc::new(law),
        });
    }

    /// The members of a family.
    pub fn variants(&self, family: Family) -> Vec<Variant> {
        match family {
            Family::Template => variants(template::TEMPLATES),
            Family::Control => variants(control::CONTROLLERS),
            Family::Source => variants(waveform::VOLTAGES),
            Family::Waveform => variants(waveform::WAVEFORMS),
            Family::CapacitorModel => variants(capacitor::MODELS),
            Family::Law => variants(&self.laws),
            Family::Element => variants(circuit::ELEMENTS),
        }
    }
}
