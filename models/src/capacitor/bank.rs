//! What replaces one ideal capacitor: a can, or parallel strings of cans that each draw their own
//! values.

use wearout_bondgraph::Expr;

use super::can::Can;
use super::signals::{Condition, HandbookEntry};
use super::{Bench, KEYS, MOST_CANS, Surroundings, part};
use crate::assembly::Builder;
use crate::circuit::{Ideal, Meter, Passive, Tree};
use crate::figure::figure;
use crate::input::Section;
use crate::{Fault, aging};

pub(crate) struct Bank {
    name: String,
    /// String after string.
    cans: Vec<Can>,
    series: usize,
    tree: Tree,
}

impl Bank {
    pub fn read(
        builder: &mut Builder,
        name: &str,
        written: &Section,
        ideal: &Ideal,
        surroundings: &Surroundings,
    ) -> Result<Self, Fault> {
        let mut values = part::resolve(builder, written, &surroundings.design.parts)?;
        aging::choose_laws(
            builder,
            name,
            &mut values,
            surroundings.design.law.as_deref(),
        );
        let section = Section::new(written.path(), &values, KEYS);
        let (parallel, series) = (section.count("parallel"), section.count("series"));
        let count = parallel.saturating_mul(series);
        if !(1..=MOST_CANS).contains(&count) {
            return Err(section.invalid(
                "parallel",
                format!("a bank holds from 1 to {MOST_CANS} cans, not {count}"),
            ));
        }
        let (mut cans, mut trees) = (Vec::new(), Vec::new());
        let each = ideal.of_one_can(parallel, series);
        for number in 1..=count {
            let (can, section) = match count {
                1 => (name.to_owned(), section.clone()),
                _ => (
                    format!("{name}.{number}"),
                    section.drawn_apart(&number.to_string()),
                ),
            };
            let can = Can::read(builder, [name, &can], &section, &each, surroundings)?;
            let mut parts = vec![can.operating.tree(&can.name, &each.initial)];
            let balancing = builder.optional(&section, "balancing_resistance");
            parts.extend(
                balancing.map(|ohm| {
                    Tree::Leaf(format!("{}.Rbalance", can.name), Passive::Resistor(ohm))
                }),
            );
            trees.push(Tree::parallel(format!("{}.balanced", can.name), parts));
            cans.push(can);
        }
        let bank = Self {
            name: name.into(),
            cans,
            series,
            tree: arrange(name, &trees, series),
        };
        bank.compare(builder, ideal);
        Ok(bank)
    }

    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    pub fn has_endurance(&self) -> bool {
        self.cans[0].rating.endurance_h.is_some()
    }

    pub fn nominal_capacitance(&self, builder: &Builder) -> f64 {
        let strings = self.cans.len() / self.series;
        builder.central(&self.cans[0].new.capacitance()) * strings as f64 / self.series as f64
    }

    /// Lets the bank and each can be read by name.
    pub fn connect(&self, meter: &mut Meter) -> Result<(), Fault> {
        for can in &self.cans {
            meter.add_composite(&can.name, &can.operating.tree(&can.name, &0.0.into()))?;
        }
        if self.cans.len() > 1 {
            meter.add_composite(&self.name, &self.tree)?;
        }
        Ok(())
    }

    /// The bank and each can, out of the circuit.
    pub fn benches(&self) -> Vec<Bench> {
        let mut trees: Vec<_> = self
            .cans
            .iter()
            .map(|can| can.aged.tree(&can.name, &0.0.into()))
            .collect();
        let mut names: Vec<_> = self.cans.iter().map(|can| &can.name).collect();
        if self.cans.len() > 1 {
            trees.insert(0, arrange(&self.name, &trees, self.series));
            names.insert(0, &self.name);
        }
        names
            .into_iter()
            .zip(trees)
            .map(|(name, tree)| Bench {
                name: name.clone(),
                tree,
            })
            .collect()
    }

    /// What the handbook needs, if the bank is rated or the design has a parts list.
    pub fn handbook_entry(
        &self,
        builder: &mut Builder,
        meter: &Meter,
        has_list: bool,
    ) -> Result<Option<HandbookEntry>, Fault> {
        let rated_voltage = self.cans[0]
            .rating
            .voltage
            .as_ref()
            .map(|rated| builder.central(rated));
        if !has_list && rated_voltage.is_none() {
            return Ok(None);
        }
        let names: Vec<_> = self.cans.iter().map(|can| can.name.as_str()).collect();
        let entry = HandbookEntry::new(
            builder,
            meter,
            &self.name,
            &names,
            &self.cans[0].new.capacitance(),
        )?;
        Ok(Some(HandbookEntry {
            rated_voltage,
            ..entry
        }))
    }

    /// Adds the signals, heating and ageing. Returns the signals that usually end its life, with
    /// their maxima.
    pub fn finish(
        self,
        builder: &mut Builder,
        meter: &Meter,
    ) -> Result<Vec<(String, Expr)>, Fault> {
        let endings = self.cans[0].wear.endings();
        let names: Vec<_> = self.cans.iter().map(|can| can.name.clone()).collect();
        let conditions = self
            .cans
            .into_iter()
            .map(|can| can.finish(builder, meter))
            .collect::<Result<Vec<_>, _>>()?;
        if let [_, _, ..] = conditions[..] {
            Condition::of_bank(&conditions, self.series).publish(builder, meter, &self.name)?;
        }
        for (condition, name) in conditions.iter().zip(names) {
            condition.publish(builder, meter, &name)?;
        }
        Ok(endings
            .into_iter()
            .map(|(signal, max)| (format!("{}.{signal}", self.name), max))
            .collect())
    }

    /// Says where the model overrules the circuit's own values.
    fn compare(&self, builder: &mut Builder, ideal: &Ideal) {
        let (name, modelled) = (&self.name, self.nominal_capacitance(builder));
        if let Some(drawn) = ideal
            .capacitance
            .as_ref()
            .map(|value| builder.central(value))
            && (modelled / drawn - 1.0).abs() > 1e-6
        {
            builder.assume(format!(
                "{name} has {}, in place of the circuit's {}.",
                figure(modelled, "F"),
                figure(drawn, "F")
            ));
        }
        if ideal.series_resistance.is_some() {
            builder.assume(format!(
                "The ESR of {name} takes the place of its Rser in the netlist; the two are not \
                 added."
            ));
        }
    }
}

impl Ideal {
    /// The values that each can needs for a bank to add up to this capacitor.
    fn of_one_can(&self, parallel: usize, series: usize) -> Self {
        let scale = |value: &Expr, factor: f64| {
            if factor == 1.0 {
                value.clone()
            } else {
                value * factor
            }
        };
        let ratio = parallel as f64 / series as f64;
        Self {
            name: self.name.clone(),
            capacitance: self
                .capacitance
                .as_ref()
                .map(|value| scale(value, ratio.recip())),
            series_resistance: self
                .series_resistance
                .as_ref()
                .map(|value| scale(value, ratio)),
            initial: scale(&self.initial, (series as f64).recip()),
        }
    }
}

fn arrange(name: &str, cans: &[Tree], series: usize) -> Tree {
    let strings = cans.chunks(series).enumerate();
    let strings = strings
        .map(|(index, cans)| Tree::series(format!("{name}.string{}", index + 1), cans.to_vec()));
    Tree::parallel(name.into(), strings.collect())
}
