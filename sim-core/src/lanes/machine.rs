//! Runs a flat program on lanes.

use wearout_bondgraph::Program;

use super::{Lane, simd};

/// A program with its working memory.
#[derive(Clone)]
pub(crate) struct Machine<'a, T> {
    program: &'a Program,
    registers: Vec<T>,
}

impl<'a, T: Lane> Machine<'a, T> {
    pub fn new(program: &'a Program) -> Self {
        Self {
            program,
            registers: program.registers(),
        }
    }

    #[inline(always)]
    pub fn run(&mut self, vars: &[T]) {
        run(self.program, vars, &mut self.registers);
    }

    /// Runs, and writes each output to its variable among `targets`.
    #[inline(always)]
    pub fn store(&mut self, targets: &[usize], vars: &mut [T]) {
        self.run(vars);
        for (index, &var) in targets.iter().enumerate() {
            vars[var] = self.output(index);
        }
    }

    #[inline(always)]
    pub fn output(&self, index: usize) -> T {
        self.program.output(&self.registers, index)
    }
}

simd! {
    pub(crate) fn run<T: Lane>(program: &Program, vars: &[T], registers: &mut [T]) {
        program.run(vars, registers);
    }
}
