//! What a quantity measures, and the unit in which the models take it.

/// What a quantity measures. Values are in the unit that [`Dimension::unit`] gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dimension {
    /// A pure number, which may be written as a percentage.
    Number,
    /// A number of percentage points, with or without its `%`: 5 and `5 %` are both 5.
    Percent,
    /// Volts.
    Voltage,
    /// Amperes.
    Current,
    /// Watts.
    Power,
    /// Ohms.
    Resistance,
    /// Farads.
    Capacitance,
    /// Henries.
    Inductance,
    /// Hertz.
    Frequency,
    /// Time on the circuit's scale, in seconds.
    Seconds,
    /// Time on the scale of life, in hours.
    Hours,
    /// A rate of ageing, per hour.
    PerHour,
    /// A count that crosses an area in an hour.
    Flux,
    /// Degrees Celsius.
    Temperature,
    /// Kelvins.
    TemperatureDifference,
    /// Kelvins per watt.
    ThermalResistance,
    /// The energy of one molecule, in electronvolts.
    Energy,
    /// Metres.
    Length,
    /// Square metres.
    Area,
    /// Cubic metres.
    Volume,
    /// Ohm metres.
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
}

/// The dimension of a signal such as `C1.esr`. That of an output depends on the circuit.
pub fn signal_dimension(name: &str) -> Dimension {
    match name.rsplit('.').next().unwrap_or(name) {
        "duty" | "drift" | "esr_ratio" | "capacitance_loss" | "life_used" => Dimension::Number,
        "esr" | "esr_operating" => Dimension::Resistance,
        "capacitance" => Dimension::Capacitance,
        "current_rms" => Dimension::Current,
        "voltage_peak" => Dimension::Voltage,
        "power" => Dimension::Power,
        "core_temperature" => Dimension::Temperature,
        _ => Dimension::Any,
    }
}
