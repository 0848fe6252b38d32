//! The tables and formulas of MIL-HDBK-217F Notice 2, section 10.1.

/// What a kind of capacitor takes from each table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Style {
    base_rate: f64,
    activation_ev: f64,
    capacitance_exponent: f64,
    /// πV = (S/knee)^exponent + 1.
    voltage_knee: f64,
    voltage_exponent: i32,
    pub is_solid_tantalum: bool,
}

pub(super) const STYLES: &[&str] = &[
    "CP", "CA", "CZ", "CZR", "CH", "CQ", "CQR", "CHR", "CFR", "CRH", "CM", "CMR", "CB", "CY",
    "CYR", "CK", "CKR", "CC", "CCR", "CDR", "CSR", "CWR", "CL", "CLR", "CRL", "CU", "CUR", "CE",
    "CV", "PC", "CT", "CG",
];

impl Style {
    pub fn named(name: &str) -> Option<Self> {
        // λb, then the handbook's column for each of πT, πC and πV.
        let (base_rate, temperature, capacitance, voltage): (_, usize, usize, usize) = match name {
            "CP" | "CA" | "CZ" | "CZR" | "CH" => (0.00037, 1, 1, 1),
            "CQ" | "CQR" | "CHR" | "CFR" | "CRH" => (0.00051, 1, 1, 1),
            "CM" | "CMR" | "CB" | "CY" | "CYR" => (0.00076, 2, 1, 2),
            "CK" | "CKR" | "CC" | "CCR" => (0.00099, 2, 1, 3),
            "CDR" => (0.0020, 2, 1, 3),
            "CSR" | "CL" | "CLR" | "CRL" => (0.00040, 1, 2, 4),
            "CWR" => (0.00005, 1, 2, 4),
            "CU" | "CUR" | "CE" => (0.00012, 2, 2, 1),
            "CV" => (0.0079, 1, 1, 5),
            "PC" => (0.0060, 2, 1, 5),
            "CT" => (0.0000072, 2, 1, 5),
            "CG" => (0.0060, 1, 1, 5),
            _ => return None,
        };
        let (voltage_knee, voltage_exponent) =
            [(0.6, 5), (0.6, 10), (0.6, 3), (0.6, 17), (0.5, 3)][voltage - 1];
        Some(Self {
            base_rate,
            activation_ev: [0.15, 0.35][temperature - 1],
            capacitance_exponent: [0.09, 0.23][capacitance - 1],
            voltage_knee,
            voltage_exponent,
            is_solid_tantalum: matches!(name, "CSR" | "CWR"),
        })
    }
}

/// A table of names and factors, with the names apart for a key's choices.
macro_rules! table {
    ($names:ident, $factor:ident, $($name:literal => $value:expr),*) => {
        pub(super) const $names: &[&str] = &[$($name),*];

        pub(super) fn $factor(name: &str) -> Option<f64> {
            $names.iter().position(|known| *known == name).map(|index| [$($value),*][index])
        }
    };
}

table!(QUALITIES, quality_factor,
    "D" => 0.001, "C" => 0.01, "S" => 0.03, "B" => 0.03, "R" => 0.1, "P" => 0.3, "M" => 1.0,
    "L" => 1.5, "non-established" => 3.0, "commercial" => 10.0, "unknown" => 10.0
);

table!(ENVIRONMENTS, environment_factor,
    "GB" => 1.0, "GF" => 10.0, "GM" => 20.0, "NS" => 7.0, "NU" => 15.0, "AIC" => 12.0,
    "AIF" => 15.0, "AUC" => 25.0, "AUF" => 30.0, "ARW" => 40.0, "SF" => 0.5, "MF" => 20.0,
    "ML" => 50.0, "CL" => 570.0
);

/// πSR, from the circuit's resistance per applied volt. Each band includes its upper limit.
pub(super) fn series_resistance_factor(ohm_per_volt: f64) -> f64 {
    const BANDS: [(f64, f64); 5] = [(0.1, 3.3), (0.2, 2.7), (0.4, 2.0), (0.6, 1.3), (0.8, 1.0)];
    // A quotient such as 1.8/3 must not round its way into the next band.
    let band = BANDS
        .iter()
        .find(|band| ohm_per_volt <= band.0 * (1.0 + 1e-12));
    band.map_or(0.66, |band| band.1)
}

/// The factors of one capacitor, whose product is its failures per million hours.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Factors {
    pub style: String,
    pub quality: String,
    pub temperature_c: f64,
    pub capacitance_f: f64,
    /// The applied over the rated voltage.
    pub stress: f64,
    pub base_rate: f64,
    pub pi_t: f64,
    pub pi_c: f64,
    pub pi_v: f64,
    pub pi_sr: f64,
    pub pi_q: f64,
    pub pi_e: f64,
    pub(super) row: Style,
}

impl Style {
    pub fn base_rate(&self) -> f64 {
        self.base_rate
    }

    /// With the handbook's own rounding of the constants.
    pub fn pi_t(&self, ambient_c: f64) -> f64 {
        (-self.activation_ev / 8.617e-5 * (1.0 / (ambient_c + 273.0) - 1.0 / 298.0)).exp()
    }

    pub fn pi_c(&self, capacitance_f: f64) -> f64 {
        (capacitance_f * 1e6).powf(self.capacitance_exponent)
    }

    pub fn pi_v(&self, stress: f64) -> f64 {
        (stress / self.voltage_knee).powi(self.voltage_exponent) + 1.0
    }
}

impl Factors {
    pub(super) fn product(&self) -> f64 {
        self.base_rate * self.pi_t * self.pi_c * self.pi_v * self.pi_sr * self.pi_q * self.pi_e
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_style_on_offer_has_its_row() {
        assert!(STYLES.iter().all(|name| Style::named(name).is_some()));
    }

    #[test]
    fn a_band_of_series_resistance_includes_its_upper_limit() {
        let factors =
            [0.0, 0.1, 0.11, 2.4 / 6.0, 4.2 / 7.0, 0.8, 0.81].map(series_resistance_factor);
        assert_eq!(factors, [3.3, 3.3, 2.7, 2.0, 1.3, 1.0, 0.66]);
    }
}
