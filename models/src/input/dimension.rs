//! What a quantity measures, and the unit in which the models take it.

/// What a quantity measures. Values are in the unit that [`Dimension::unit`] gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Dimension {
    /// A pure number, which may be written as a percentage.
    Number,
    /// A number of percentage points, with or without its `%`: 5 and `5 %` are both 5.
    Percent,
    Voltage,
    Current,
    Power,
    Resistance,
    Capacitance,
    Inductance,
    Frequency,
    /// Time on the circuit's scale.
    Seconds,
    /// Time on the scale of life.
    Hours,
    PerHour,
    /// A count that crosses an area in an hour.
    Flux,
    Temperature,
    TemperatureDifference,
    ThermalResistance,
    /// The energy of one molecule.
    Energy,
    Length,
    Area,
    Volume,
    Resistivity,
    /// Failures per million hours.
    FailureRate,
    /// Whatever the user wrote, in SI units: netlist parameters, and the values of a bond graph.
    Any,
}

impl Dimension {
    /// The symbol of the unit.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Number | Self::Any => "",
            Self::Percent => "%",
            Self::Flux => "/(m²·h)",
            Self::Voltage => "V",
            Self::Current => "A",
            Self::Power => "W",
            Self::Resistance => "Ω",
            Self::Capacitance => "F",
            Self::Inductance => "H",
            Self::Frequency => "Hz",
            Self::Seconds => "s",
            Self::Hours => "h",
            Self::PerHour => "/h",
            Self::Temperature => "°C",
            Self::TemperatureDifference => "K",
            Self::ThermalResistance => "K/W",
            Self::Energy => "eV",
            Self::Length => "m",
            Self::Area => "m²",
            Self::Volume => "m³",
            Self::Resistivity => "Ω·m",
            Self::FailureRate => "/10⁶ h",
        }
    }

    /// The dimension of a signal such as `C1.esr`. That of an output depends on the circuit.
    pub fn of_signal(name: &str) -> Self {
        match name.rsplit('.').next().unwrap_or(name) {
            "duty" | "drift" | "esr_ratio" | "capacitance_loss" | "life_used" => Self::Number,
            "esr" | "esr_operating" => Self::Resistance,
            "capacitance" => Self::Capacitance,
            "current_rms" => Self::Current,
            "voltage_peak" => Self::Voltage,
            "power" => Self::Power,
            "core_temperature" => Self::Temperature,
            _ => Self::Any,
        }
    }
}
