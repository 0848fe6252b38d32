//! The one module that knows diffsol. It is not generic, so each solver is compiled once.

use std::cell::RefCell;

use diffsol::{
    DiffsolError, NalgebraContext, NalgebraLU, NalgebraMat, NalgebraVec, OdeBuilder, OdeEquations,
    OdeEquationsImplicit, OdeSolverMethod, OdeSolverProblem, OdeSolverStopReason, Vector,
};

use crate::Error;

type Matrix = NalgebraMat<f64>;
type State = NalgebraVec<f64>;
type Rate<'a> = &'a dyn Fn(&[f64], &mut [f64]);

const MOST_STEPS: usize = 5_000_000;

/// The relative tolerance, and each component's absolute one.
pub(crate) struct Tolerance(pub f64, pub Vec<f64>);

/// What to do after a step.
pub(crate) enum Next {
    Continue,
    /// The state or the equations were changed, so the derivative is computed afresh.
    Restart,
    Stop,
}

/// An autonomous ODE that looks at each step, and may edit its outcome.
pub(crate) trait Stepped {
    fn rate(&mut self, y: &[f64], dy: &mut [f64]);
    /// `along` holds the state at five even points of the step, which fix its quartic interpolant.
    fn stepped(&mut self, along: &[f64], y: &mut [f64], dy: &mut [f64]) -> Next;
}

/// Integrates with Tsitouras's method, in steps of at most `longest_step`, until told to stop.
pub(crate) fn integrate(
    ode: &mut dyn Stepped,
    start: &[f64],
    tolerance: Tolerance,
    longest_step: f64,
) -> Result<(), Error> {
    let ode = RefCell::new(ode);
    let rate = |y: &[f64], dy: &mut [f64]| ode.borrow_mut().rate(y, dy);
    let problem = problem(&rate, &|_, _| {}, start, tolerance)?;
    let mut solver = problem.tsit45().map_err(failure)?;
    *solver.state_mut().h = 0.25 * longest_step;
    let mut between = solver.state().y.clone();
    let size = start.len();
    let mut along = start.repeat(5);
    loop {
        let from = solver.state().t;
        solver.step().map_err(failure)?;
        let step = solver.state().t - from;
        for (quarter, into) in (1..).zip(along[size..4 * size].chunks_exact_mut(size)) {
            let time = from + 0.25 * f64::from(quarter) * step;
            solver
                .interpolate_inplace(time, &mut between)
                .map_err(failure)?;
            into.copy_from_slice(slice(&mut between));
        }
        let state = solver.state_mut();
        let (y, dy) = (slice(state.y), slice(state.dy));
        along[4 * size..].copy_from_slice(y);
        let next = ode.borrow_mut().stepped(&along, y, dy);
        match next {
            Next::Continue => {}
            Next::Restart => rate(y, dy),
            Next::Stop => return Ok(()),
        }
        along[..size].copy_from_slice(y);
        *state.h = state.h.min(longest_step);
    }
}

/// Integrates `y' = A·y + b` from time 0 to 1, where `rows` holds `[A b]` row by row. It shows the
/// state at each of the rising `times`, and leaves the last in `y`.
pub(crate) fn integrate_linear(
    rows: &[f64],
    y: &mut [f64],
    tolerance: Tolerance,
    stiff: bool,
    times: &[f64],
    show: &mut dyn FnMut(&[f64]),
) -> Result<(), Error> {
    let size = y.len();
    let multiply = |one: f64, y: &[f64], out: &mut [f64]| {
        for (row, out) in rows.chunks_exact(size + 1).zip(out) {
            *out = row.iter().zip(y).map(|(a, y)| a * y).sum::<f64>() + one * row[size];
        }
    };
    let rate = |y: &[f64], dy: &mut [f64]| multiply(1.0, y, dy);
    let jacobian = |v: &[f64], out: &mut [f64]| multiply(0.0, v, out);
    let start = y.to_vec();
    let problem = problem(&rate, &jacobian, &start, tolerance)?;
    let end = if stiff {
        problem
            .bdf::<NalgebraLU<f64>>()
            .and_then(|solver| cross(solver, times, show))
    } else {
        problem
            .tsit45()
            .and_then(|solver| cross(solver, times, show))
    };
    y.copy_from_slice(slice(&mut end.map_err(failure)?));
    Ok(())
}

fn cross<'a, Equations: OdeEquations<T = f64, V = State> + 'a>(
    mut solver: impl OdeSolverMethod<'a, Equations>,
    times: &[f64],
    show: &mut dyn FnMut(&[f64]),
) -> Result<State, DiffsolError> {
    let mut between = solver.state().y.clone();
    let mut times = times.iter().peekable();
    solver.set_stop_time(1.0)?;
    loop {
        let done = solver.step()? == OdeSolverStopReason::TstopReached;
        let now = solver.state().t;
        while let Some(time) = times.next_if(|&&time| done || time <= now) {
            solver.interpolate_inplace(time.min(now), &mut between)?;
            show(slice(&mut between));
        }
        if done {
            return Ok(solver.state().y.clone());
        }
    }
}

fn problem<'a>(
    rate: Rate<'a>,
    jacobian: Rate<'a>,
    start: &'a [f64],
    Tolerance(relative, absolute): Tolerance,
) -> Result<
    OdeSolverProblem<
        impl OdeEquationsImplicit<M = Matrix, V = State, T = f64, C = NalgebraContext> + 'a,
    >,
    Error,
> {
    let mut problem = OdeBuilder::<Matrix>::new()
        .rtol(relative)
        .atol(absolute)
        .rhs_implicit(
            move |y, _, _, dy| rate(y, dy),
            move |_, _, _, v, out| jacobian(v, out),
        )
        .init(move |_, _, y| y.copy_from_slice(start), start.len())
        .build()
        .map_err(failure)?;
    problem.ode_options.max_number_timesteps = MOST_STEPS;
    problem.ode_options.max_error_test_failures = 100;
    Ok(problem)
}

fn slice(vector: &mut State) -> &mut [f64] {
    vector.inner_mut().as_mut_slice()
}

fn failure(error: DiffsolError) -> Error {
    Error::Integration(error.to_string())
}
