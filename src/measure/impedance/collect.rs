//! The sweeps in the files given, and in the files that those list.

use std::path::{Path, PathBuf};

use crate::input::{Fault, read_bytes};
use crate::instrument::{self, Content, Sweep, Sweeps};
use crate::measure::file_name;
use crate::measure::readings::{hours, time_column, unit_column};
use crate::table::{MAX_FILE_BYTES, Options, Table};

const FILE_WORDS: [&str; 4] = ["file", "filename", "path", "sweep"];

pub(super) struct Labelled {
    pub label: String,
    pub sweep: Sweep,
}

#[derive(Default)]
pub(super) struct Collected {
    /// At least one.
    pub sweeps: Vec<Labelled>,
    pub warnings: Vec<String>,
    pub inputs: Vec<PathBuf>,
    points: usize,
}

impl Collected {
    pub fn read(paths: &[PathBuf], options: &Options) -> Result<Self, Fault> {
        let mut collected = Self::default();
        for path in paths {
            match open(path, options)? {
                Content::Table(list) if let Some(files) = file_column(&list) => {
                    collected.inputs.push(path.clone());
                    collected.add_listed(path, &list, files, options)?;
                }
                content => collected.add(path, sweeps_of(path, content)?)?,
            }
        }
        Ok(collected)
    }

    /// Keeps the sweep with this number, if one is given, and gives the sweeps their ages.
    pub fn choose(&mut self, number: Option<usize>, ages_h: &[f64]) -> Result<(), Fault> {
        let count = self.sweeps.len();
        if let Some(number) = number {
            if !(1..=count).contains(&number) {
                return Err(Fault::new(format!("the sweeps are numbered 1 to {count}"))
                    .in_origin("--sweep"));
            }
            self.sweeps = vec![self.sweeps.swap_remove(number - 1)];
        }
        let count = self.sweeps.len();
        if !ages_h.is_empty() && (ages_h.len() != count || ages_h.iter().any(|age| *age < 0.0)) {
            let message = format!("expected {count} ages of 0 or more, one for each sweep");
            return Err(Fault::new(message).in_origin("--ages"));
        }
        for (labelled, age_h) in self.sweeps.iter_mut().zip(ages_h) {
            labelled.sweep.age_h = Some(*age_h);
        }
        Ok(())
    }

    fn add(&mut self, path: &Path, found: Sweeps) -> Result<(), Fault> {
        let (name, several) = (file_name(path), found.sweeps.len() > 1);
        self.inputs.push(path.to_owned());
        self.warnings.extend(
            found
                .warnings
                .iter()
                .map(|warning| format!("{name}: {warning}")),
        );
        for (number, sweep) in (1..).zip(found.sweeps) {
            let label = if several {
                format!("{name}, sweep {number}")
            } else {
                name.clone()
            };
            self.points += sweep.points.len();
            self.sweeps.push(Labelled { label, sweep });
        }
        instrument::check_size(self.sweeps.len(), self.points)
            .map_err(|fault| fault.in_origin(path.display()))
    }

    /// A listed file is never a list itself, so lists cannot loop.
    fn add_listed(
        &mut self,
        path: &Path,
        list: &Table,
        files: usize,
        options: &Options,
    ) -> Result<(), Fault> {
        let Some(time) = time_column(list) else {
            let hint = "add a column headed like `age (h)` or `date`".to_owned();
            return Err(list
                .header_fault("this list of sweeps gives no ages")
                .with_hint(hint));
        };
        let (times, is_dated) = hours(list, time)?;
        let units = unit_column(list);
        let unit = |row| units.map(|column| list.cell(row, column));
        let mut origins = std::collections::HashMap::new();
        for (row, time_h) in times.iter().enumerate().filter(|_| is_dated) {
            let origin = origins.entry(unit(row)).or_insert(f64::MAX);
            *origin = time_h.unwrap_or(f64::MAX).min(*origin);
        }
        let options = Options {
            sheet: None,
            ..options.clone()
        };
        for (row, time_h) in times.iter().enumerate() {
            let age_h = time_h.map(|time_h| time_h - origins.get(&unit(row)).unwrap_or(&0.0));
            let file = list.cell(row, files);
            let Some(age_h) = age_h.filter(|age_h| *age_h >= 0.0 && !file.is_empty()) else {
                return Err(list.fault(row, "expected a file and an age of 0 or more"));
            };
            let listed = path.with_file_name(file.replace('\\', "/"));
            let mut found = sweeps_of(&listed, open(&listed, &options)?)?;
            for sweep in &mut found.sweeps {
                (sweep.unit, sweep.age_h) = (unit(row).map(str::to_owned), Some(age_h));
            }
            self.add(&listed, found)?;
        }
        Ok(())
    }
}

fn open(path: &Path, options: &Options) -> Result<Content, Fault> {
    instrument::read(
        &path.display().to_string(),
        &read_bytes(path, MAX_FILE_BYTES)?,
        options,
    )
}

fn sweeps_of(path: &Path, content: Content) -> Result<Sweeps, Fault> {
    match content {
        Content::Sweeps(sweeps) => Ok(sweeps),
        Content::Table(table) => instrument::read_table(&path.display().to_string(), &table),
    }
}

fn file_column(table: &Table) -> Option<usize> {
    let mut headers = table.headers().iter();
    let found = headers.position(|header| {
        header
            .words()
            .iter()
            .any(|word| FILE_WORDS.contains(&word.as_str()))
    });
    found.filter(|_| !instrument::has_frequencies(table))
}
