//! What is reported of each capacitor, bank and ideal capacitor.

use std::f64::consts::SQRT_2;

use wearout_bondgraph::{Expr, Probe};
use wearout_sim_core::Worst;

use crate::Fault;
use crate::assembly::Builder;
use crate::circuit::Meter;

pub(super) struct Condition {
    /// As a meter reads it.
    pub esr: Expr,
    /// At the core's temperature and the ripple's frequencies, where that differs.
    pub esr_operating: Option<Expr>,
    pub esr_ratio: Expr,
    pub capacitance: Expr,
    pub capacitance_loss: Expr,
    pub current_rms: Expr,
    /// Of each can.
    pub voltages: Vec<Probe>,
    pub power: Expr,
    pub core_c: Expr,
    pub life_used: Expr,
}

fn sum(values: impl Iterator<Item = Expr>) -> Expr {
    values.fold(0.0.into(), |sum, value| sum + value)
}

fn largest(values: impl Iterator<Item = Expr>) -> Expr {
    values.reduce(|a, b| a.max(b)).unwrap_or(0.0.into())
}

impl Condition {
    /// ESR, capacitance and power are the whole bank's. The rest is its worst can's.
    pub fn of_bank(cans: &[Self], series: usize) -> Self {
        let worst = |value: fn(&Self) -> &Expr| largest(cans.iter().map(|can| value(can).clone()));
        let admittance = |impedance: &dyn Fn(&Self) -> Expr| {
            sum(cans
                .chunks(series)
                .map(|string| 1.0 / sum(string.iter().map(impedance))))
        };
        let operating = |can: &Self| can.esr_operating.as_ref().unwrap_or(&can.esr).clone();
        Self {
            esr: 1.0 / admittance(&|can| can.esr.clone()),
            esr_operating: cans[0]
                .esr_operating
                .as_ref()
                .map(|_| 1.0 / admittance(&operating)),
            esr_ratio: worst(|can| &can.esr_ratio),
            capacitance: admittance(&|can| 1.0 / &can.capacitance),
            capacitance_loss: worst(|can| &can.capacitance_loss),
            current_rms: worst(|can| &can.current_rms),
            voltages: cans.iter().flat_map(|can| can.voltages.clone()).collect(),
            power: sum(cans.iter().map(|can| can.power.clone())),
            core_c: worst(|can| &can.core_c),
            life_used: worst(|can| &can.life_used),
        }
    }

    pub fn publish(&self, builder: &mut Builder, meter: &Meter, name: &str) -> Result<(), Fault> {
        let signal = |builder: &mut Builder, signal: &str, unit, value: &Expr| {
            let worst = if signal == "capacitance" {
                Worst::Lowest
            } else {
                Worst::Highest
            };
            builder.signal(format!("{name}.{signal}"), unit, value.clone(), worst);
        };
        signal(builder, "esr", "Ω", &self.esr);
        if let Some(operating) = &self.esr_operating {
            signal(builder, "esr_operating", "Ω", operating);
        }
        signal(builder, "esr_ratio", "", &self.esr_ratio);
        signal(builder, "capacitance", "F", &self.capacitance);
        signal(builder, "capacitance_loss", "", &self.capacitance_loss);
        builder.ripple_signal(format!("{name}.current_rms"), "A", |_| {
            self.current_rms.clone()
        });
        builder.ripple_signal(format!("{name}.voltage_peak"), "V", |builder| {
            peak(builder, &self.voltages)
        });
        signal(builder, "power", "W", &self.power);
        signal(builder, "core_temperature", "°C", &self.core_c);
        signal(builder, "life_used", "", &self.life_used);
        trace(builder, meter, name, ["V", "A"])
    }
}

fn peak(builder: &mut Builder, voltages: &[Probe]) -> Expr {
    largest(voltages.iter().map(|voltage| {
        let [lowest, highest] = builder.extremes(voltage);
        highest.max(-lowest)
    }))
}

fn trace(builder: &mut Builder, meter: &Meter, name: &str, units: [&str; 2]) -> Result<(), Fault> {
    let reading = meter.part(name)?;
    builder.trace(format!("{name}.voltage"), units[0], &reading.voltage);
    builder.trace(format!("{name}.current"), units[1], &reading.current);
    Ok(())
}

/// Reports a capacitor that has no model, and gives its entry if the design has a parts list.
pub(crate) fn add_ideal(
    builder: &mut Builder,
    meter: &Meter,
    name: &str,
    capacitance: &Expr,
    has_list: bool,
) -> Result<Option<HandbookEntry>, Fault> {
    let reading = meter.part(name)?;
    let units = [meter.voltage_unit(), meter.current_unit()];
    builder.ripple_signal(format!("{name}.current_rms"), units[1], |builder| {
        builder.variance(&reading.current).sqrt()
    });
    builder.ripple_signal(format!("{name}.voltage_peak"), units[0], |builder| {
        peak(builder, &[reading.voltage])
    });
    trace(builder, meter, name, units)?;
    has_list
        .then(|| HandbookEntry::new(builder, meter, name, &[name], capacitance))
        .transpose()
}

/// A capacitor of the circuit, as the handbook needs it.
#[derive(Clone)]
pub(crate) struct HandbookEntry {
    pub name: String,
    pub count: usize,
    /// Of one can.
    pub capacitance_f: f64,
    pub rated_voltage: Option<f64>,
    /// The handbook's V_dc + √2·V_ac,rms, on the worst can.
    pub applied_voltage: Expr,
}

impl HandbookEntry {
    pub(super) fn new(
        builder: &mut Builder,
        meter: &Meter,
        name: &str,
        cans: &[&str],
        capacitance: &Expr,
    ) -> Result<Self, Fault> {
        let mut applied = Vec::new();
        for can in cans {
            let voltage = meter.part(can)?.voltage;
            applied.push(builder.mean(&voltage).abs() + SQRT_2 * builder.variance(&voltage).sqrt());
        }
        Ok(Self {
            name: name.into(),
            count: cans.len(),
            capacitance_f: builder.central(capacitance),
            rated_voltage: None,
            applied_voltage: largest(applied.into_iter()),
        })
    }
}
