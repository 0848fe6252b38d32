//! Reads the probes at the times that were asked for.

use crate::Error;
use crate::fast::stage::Stage;
use crate::fast::{Circuit, Waveforms, dense};

pub(super) struct Recorder {
    pub waveforms: Waveforms,
    pub recorded: usize,
}

impl Recorder {
    /// The times yet to be recorded before the end of a stage, as shares of it. A time on an edge
    /// belongs to the stage that begins there, whichever way it was rounded.
    pub fn due(&self, stage: &Stage<f64>) -> Vec<f64> {
        let end = (stage.start + stage.length) * (1.0 - 1e-13);
        let times = self.waveforms.time_s[self.recorded..]
            .iter()
            .take_while(|&&time| time < end);
        times
            .map(|time| ((time - stage.start) / stage.length).max(0.0))
            .collect()
    }

    pub fn record(&mut self, circuit: &Circuit, stage: &Stage<f64>, z: &[f64]) {
        for (probe, trace) in self.waveforms.traces.iter_mut().enumerate() {
            trace.push(dense::apply(
                z.len(),
                stage.row(circuit.probe_row(probe)),
                z,
            ));
        }
        self.recorded += 1;
    }

    /// Records the due times of a stage by its exponential, and leaves its ladder as it was.
    pub fn record_exactly(
        &mut self,
        circuit: &Circuit,
        stage: &mut Stage<f64>,
    ) -> Result<(), Error> {
        let (due, length, mut z) = (self.due(stage), stage.length, stage.z.clone());
        for share in &due {
            stage.length = share * length;
            stage.exponentiate(circuit)?;
            stage.leave(&mut z);
            self.record(circuit, stage, &z);
        }
        stage.length = length;
        if due.is_empty() {
            Ok(())
        } else {
            stage.exponentiate(circuit)
        }
    }

    pub fn finish(mut self, circuit: &Circuit, stage: &Stage<f64>, z: &[f64]) -> Waveforms {
        while self.recorded < self.waveforms.time_s.len() {
            self.record(circuit, stage, z);
        }
        self.waveforms
    }
}
