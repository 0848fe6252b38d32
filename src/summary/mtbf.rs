//! The summary of `mtbf`.

use std::fmt::{self, Display, Formatter};

use super::{Table, one_line};
use super::{life, study};
use crate::analysis::results::{Mtbf, PartRate, RateCase};
use crate::report::number::{self, YEAR_H, percent, plain, quantity, significant, years};

const FACTORS: [(&str, &str); 7] = [
    ("lambda_b", "λb"),
    ("pi_t", "πT"),
    ("pi_c", "πC"),
    ("pi_v", "πV"),
    ("pi_sr", "πSR"),
    ("pi_q", "πQ"),
    ("pi_e", "πE"),
];
const RATE: &str = "per 10⁶ h";
const MISSION_YEARS: [f64; 4] = [1.0, 5.0, 10.0, 20.0];
pub(crate) const NOT_A_LIFE: &str = "\
An MTBF is not a life. It is the inverse of a constant rate of random failures among parts that
have not yet worn out. Wear-out comes on top of that rate, and it is what ends a service life.";

impl Display for Mtbf {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", one_line(&self.about.name))?;
        writeln!(
            f,
            "MTBF: {}, from {} failures per million hours (MIL-HDBK-217F, {})",
            number::life(self.mtbf_h),
            significant(self.failures_per_million_hours, 4),
            self.environment
        )?;
        if let Some(result) = &self.life {
            writeln!(f, "Wear-out of the circuit. {}", life::headline(result))?;
            for line in life::mishaps(result) {
                writeln!(f, "{line}")?;
            }
        }
        f.write_str(&self.parts_table().under(""))?;
        let survival = "R(t), the chance of no random failure";
        f.write_str(&self.survival_table().under(survival))?;
        f.write_str(&self.cases_table().under(""))?;
        writeln!(f, "\n{NOT_A_LIFE}")
    }
}

impl Mtbf {
    pub fn parts_table(&self) -> Table {
        let mut header = vec!["part", "count", RATE, "share", "style", "ambient", "V/Vr"];
        header.extend(FACTORS.map(|factor| factor.1));
        Table::new(&header, self.parts.iter().map(part_row))
    }

    pub fn cases_table(&self) -> Table {
        let mut header: Vec<&str> = self.axes.iter().map(|axis| axis.path.as_str()).collect();
        header.extend([RATE, "MTBF"]);
        header.extend(
            self.life
                .iter()
                .flat_map(|result| [life::label(result), ""]),
        );
        let rows = self.cases.iter();
        let rows = rows.map(|case| [study::settings(&self.axes, &case.set), figures(case)]);
        Table::new(&header, rows.map(|row| row.concat()))
    }

    pub fn survival_table(&self) -> Table {
        let wear_out_h = self.life.as_ref().and_then(|life| life.b10_h);
        let rows = MISSION_YEARS.map(|span| {
            let time_h = span * YEAR_H;
            let worn = wear_out_h.is_some_and(|wear_out_h| wear_out_h < time_h);
            let remark = if worn {
                "but past the wear-out life"
            } else {
                ""
            };
            vec![
                years(time_h),
                percent(self.reliability_at(time_h)),
                remark.into(),
            ]
        });
        Table::new(&[], rows)
    }
}

fn part_row(part: &PartRate) -> Vec<String> {
    let mut row = vec![
        part.name.clone(),
        part.count.to_string(),
        plain(part.failures_per_million_hours),
        percent(part.share),
    ];
    row.extend(part.style.clone());
    row.extend(part.temperature.map(|celsius| quantity(celsius, "°C")));
    row.extend(part.voltage_stress.map(plain));
    let factors = FACTORS.iter().filter_map(|(key, _)| part.factors.get(*key));
    row.extend(factors.copied().map(plain));
    row
}

fn figures(case: &RateCase) -> Vec<String> {
    let Some((rate, mtbf_h)) = case.failures_per_million_hours.zip(case.mtbf_h) else {
        return vec!["no result".into(), "see the warning".into()];
    };
    let mut cells = vec![significant(rate, 4), number::life(mtbf_h)];
    if let Some(result) = &case.life {
        cells.push(life::cell(result.b10_h, result.duration_h));
        cells.push(life::remark(result));
    }
    cells
}
