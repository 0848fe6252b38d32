//! Compiles a system's formulas with everything that cannot change folded away.

use wearout_bondgraph::{Expr, Program, ProgramBuilder, Var};

use crate::system::Role;
use crate::{Distribution, System};

/// A program whose outputs are stored in variables.
pub(crate) struct Assignments {
    pub vars: Vec<usize>,
    pub program: Program,
}

impl Assignments {
    pub fn assign(&self, values: &mut [f64]) {
        for (&var, value) in self.vars.iter().zip(self.program.evaluate(values)) {
            values[var] = value;
        }
    }
}

/// The value of each variable that is the same at all ages and in all samples and conditions.
#[derive(Clone)]
pub(crate) struct Constants(Vec<Option<f64>>);

impl Constants {
    pub fn none() -> Self {
        Self(Vec::new())
    }

    pub fn of(system: &System) -> Self {
        let mut builder = ProgramBuilder::default();
        let columns = || system.profile.iter().flat_map(|profile| &profile.columns);
        let values = system.roles().map(|(index, role)| {
            let value = match role {
                Role::Input(Distribution::Fixed(value)) if columns().all(|c| c.0.0 != index) => {
                    builder.constant(*value)
                }
                Role::Defined(formula) => builder.lower(formula),
                _ => return None,
            };
            builder.bind(Var(index), value);
            builder.as_constant(value)
        });
        Self(values.collect())
    }

    /// A builder that knows the constants, and reads every other variable.
    pub fn builder(&self) -> ProgramBuilder {
        let mut builder = ProgramBuilder::default();
        for (index, value) in self.0.iter().enumerate() {
            if let Some(value) = value {
                let value = builder.constant(*value);
                builder.bind(Var(index), value);
            }
        }
        builder
    }

    /// Compiles formulas that read the defined variables as they are stored.
    pub fn compile<'a>(&self, formulas: impl IntoIterator<Item = &'a Expr>) -> Program {
        finish(self.builder(), formulas)
    }

    /// Compiles formulas with the system's definitions written out.
    pub fn expand<'a>(
        &self,
        system: &System,
        formulas: impl IntoIterator<Item = &'a Expr>,
    ) -> Program {
        let mut builder = self.builder();
        for (var, formula) in system.definitions() {
            let value = builder.lower(formula);
            builder.bind(Var(var), value);
        }
        finish(builder, formulas)
    }

    /// Expands formulas that are to be stored in these variables.
    pub fn assignments<'a>(
        &self,
        system: &System,
        pairs: impl IntoIterator<Item = (usize, &'a Expr)>,
    ) -> Assignments {
        let (vars, formulas): (_, Vec<&Expr>) = pairs.into_iter().unzip();
        Assignments {
            vars,
            program: self.expand(system, formulas),
        }
    }

    pub fn specialise(&self, program: &Program) -> Program {
        let mut builder = self.builder();
        let outputs = builder.inline(program);
        builder.finish(&outputs)
    }
}

fn finish<'a>(
    mut builder: ProgramBuilder,
    formulas: impl IntoIterator<Item = &'a Expr>,
) -> Program {
    let outputs: Vec<_> = formulas
        .into_iter()
        .map(|formula| builder.lower(formula))
        .collect();
    builder.finish(&outputs)
}
