//! One thread's copy of the switch states that it has met, with their entries computed.

use std::sync::Arc;

use super::circuit::{Circuit, Mode};
use crate::Error;
use crate::lanes::{self, Lane};

pub(super) struct Evaluated<T> {
    pub index: usize,
    pub mode: Arc<Mode>,
    registers: Vec<T>,
    stale: bool,
}

impl<T: Lane> Evaluated<T> {
    #[inline(always)]
    pub fn entry(&self, output: usize) -> T {
        self.mode.program.output(&self.registers, output)
    }
}

pub(super) struct Modes<'a, T> {
    circuit: &'a Circuit,
    met: Vec<Evaluated<T>>,
}

impl<'a, T: Lane> Modes<'a, T> {
    pub fn new(circuit: &'a Circuit) -> Self {
        Self {
            circuit,
            met: Vec::new(),
        }
    }

    /// To be called when the variables have changed.
    pub fn invalidate(&mut self) {
        self.met.iter_mut().for_each(|met| met.stale = true);
    }

    /// The index of a switch state, whose entries are now those for `vars`.
    #[inline(always)]
    pub fn find(&mut self, on: &[bool], vars: &[T]) -> Result<usize, Error> {
        let same = |met: &Evaluated<T>| met.mode.on.iter().zip(on).all(|(a, b)| a == b);
        let index = match self.met.iter().position(same) {
            Some(index) => index,
            None => {
                let mode = self.circuit.mode(on)?;
                let registers = mode.program.registers();
                self.met.push(Evaluated {
                    index: self.met.len(),
                    mode,
                    registers,
                    stale: true,
                });
                self.met.len() - 1
            }
        };
        let met = &mut self.met[index];
        if std::mem::take(&mut met.stale) {
            lanes::run(&met.mode.program, vars, &mut met.registers);
        }
        Ok(index)
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> &Evaluated<T> {
        &self.met[index]
    }
}
