//! What is simulated: a bond graph, the slow states that age it, and what is read from both.
//!
//! Everything is a formula over the system's variables, so the same compiled programs serve any
//! circuit and any ageing law.

use wearout_bondgraph::{BondGraph, Expr, Probe, Var};

use crate::Distribution;
use crate::fold::Constants;

/// A number that sums up one period of a waveform.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Statistic {
    /// The mean.
    Mean,
    /// The mean square about the mean.
    Variance,
    /// The lowest value.
    Min,
    /// The highest value.
    Max,
    /// The sum over the harmonics of their mean square times a weight. Weights are given as rising
    /// `(hertz, weight)`, joined by straight lines on logarithmic axes and held beyond the ends.
    Weighted(Vec<(f64, f64)>),
}

/// The end of its range at which a signal is reported under a profile, unless it has a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Worst {
    Highest,
    Lowest,
    FarthestFromZero,
    NearestToZero,
}

/// A named result.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Signal {
    pub name: String,
    /// SI symbol, `°C`, or empty for a fraction.
    pub unit: String,
    pub value: Expr,
    pub worst: Worst,
}

/// Bounds on a signal. Life ends when one is broken.
#[derive(Clone, Debug)]
pub struct Limit {
    /// The signal's place in `System::signals`. Its name is the cause of failure.
    pub signal: usize,
    /// The lowest value allowed: a formula of inputs.
    pub min: Option<Expr>,
    /// The highest value allowed: a formula of inputs.
    pub max: Option<Expr>,
}

/// A value whose largest over life is recorded, so that it can be compared with a rating.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Watch {
    pub name: String,
    pub value: Expr,
}

/// A state of the slow scale. Scale it so that a life changes it by about 0.1 to 1.
#[derive(Clone, Debug)]
pub struct SlowState {
    /// From `System::unknown`.
    pub var: Var,
    /// Its value when new: a formula of inputs.
    pub initial: Expr,
    /// Its change per hour.
    pub rate: Expr,
    /// The value at which it would make an element infinite or zero: a formula of inputs. It is
    /// approached in ever smaller steps, and the part must be spent before it is reached.
    pub pole: Option<Expr>,
}

/// Slow states that stop together.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct AgeingPart {
    pub name: String,
    pub states: Vec<SlowState>,
    /// The part is spent when this falls to zero. A formula of inputs and slow states only.
    pub reserve: Expr,
}

/// A variable that settles at once to a formula that depends on it through the circuit, such as a
/// core temperature that changes the resistance that heats it.
#[derive(Clone, Debug)]
pub struct Balance {
    /// From `System::unknown`.
    pub var: Var,
    /// Where the search starts: a formula of inputs.
    pub guess: Expr,
    /// The formula.
    pub equals: Expr,
}

/// A variable that a controller moves until an error vanishes.
#[derive(Clone, Debug)]
pub struct Control {
    /// From `System::unknown`.
    pub var: Var,
    /// Its lowest and highest value.
    pub range: (f64, f64),
    /// Relative to the target. The lowest root is taken; with none, the value that comes nearest
    /// is held and life ends with the cause `regulation`.
    pub error: Expr,
    /// How it moves in a transient. Without, it stays at its steady value.
    pub dynamics: Option<Dynamics>,
}

/// A control law that acts once in each period, on the means of the period before.
#[derive(Clone, Debug)]
pub struct Dynamics {
    /// The controlled variable for the coming period.
    pub law: Expr,
    /// The controller's states: each an unknown, its initial value and its change per second.
    pub states: Vec<(Var, Expr, Expr)>,
}

/// A waveform that `steady` and `transient` show.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Trace {
    pub name: String,
    pub unit: String,
    pub probe: Probe,
}

/// Operating conditions that repeat over life.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// The length of each row.
    pub durations_h: Vec<f64>,
    /// Inputs, each with its value in every row, or `None` where it keeps its usual one.
    pub columns: Vec<(Var, Vec<Option<f64>>)>,
    /// False for the rows in which the circuit is off: measurements are zero, parts go on ageing,
    /// and limits are not judged.
    pub powered: Vec<bool>,
}

#[derive(Clone, Debug)]
pub(crate) enum Role {
    Input(Distribution),
    Defined(Expr),
    Measured(Probe, Statistic),
    WhenNew(Expr),
    Unknown,
}

/// A circuit that ages. Make its variables with the methods, then fill in the fields.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct System {
    pub(crate) variables: Vec<(String, Role)>,
    pub graph: BondGraph,
    /// Averages the matrices of the switch states. Statistics then see only the steps between
    /// switch states, with no ripple of the states.
    pub averaged: bool,
    pub parts: Vec<AgeingPart>,
    pub balances: Vec<Balance>,
    pub control: Option<Control>,
    pub signals: Vec<Signal>,
    pub limits: Vec<Limit>,
    pub watches: Vec<Watch>,
    pub traces: Vec<Trace>,
    pub profile: Option<Profile>,
}

impl System {
    /// A value given by the user. Its draws depend on `path`, which must be its own.
    /// One that is fixed, and in no profile, is folded into the programs at no cost.
    pub fn input(&mut self, path: impl Into<String>, distribution: Distribution) -> Var {
        self.declare(path.into(), Role::Input(distribution))
    }

    /// The input with this path.
    pub fn find_input(&self, path: &str) -> Option<Var> {
        self.inputs()
            .find(|input| input.1 == path)
            .map(|input| input.0)
    }

    /// Each input with its path and distribution.
    pub fn inputs(&self) -> impl Iterator<Item = (Var, &str, &Distribution)> {
        let numbered = self.variables.iter().enumerate();
        numbered.filter_map(|(index, (path, role))| match role {
            Role::Input(distribution) => Some((Var(index), path.as_str(), distribution)),
            _ => None,
        })
    }

    /// A variable to be given to a slow state, a balance or a controller.
    pub fn unknown(&mut self, name: impl Into<String>) -> Var {
        self.declare(name.into(), Role::Unknown)
    }

    /// A name for a formula of earlier variables. Give the graph its ageing values this way: the
    /// fewer changing variables it reads, the better its results can be interpolated.
    pub fn define(&mut self, name: impl Into<String>, value: Expr) -> Expr {
        self.declare(name.into(), Role::Defined(value)).into()
    }

    /// A statistic of the steady state. The graph may depend on it only through a balance.
    pub fn measure(&mut self, probe: &Probe, statistic: Statistic) -> Expr {
        let same = |(_, role): &(String, Role)| match role {
            Role::Measured(known, of) => known == probe && *of == statistic,
            _ => false,
        };
        match self.variables.iter().position(same) {
            Some(index) => Var(index).into(),
            None => {
                let role = Role::Measured(probe.clone(), statistic);
                self.declare("measurement".into(), role).into()
            }
        }
    }

    /// What `value` was at age zero in the same conditions. For signals and watches only.
    pub fn when_new(&mut self, value: Expr) -> Expr {
        self.declare("value when new".into(), Role::WhenNew(value))
            .into()
    }

    /// The name of each variable.
    pub fn names(&self) -> Vec<&str> {
        self.variables
            .iter()
            .map(|(name, _)| name.as_str())
            .collect()
    }

    /// The value of each variable in the new, nominal unit before anything is solved: measurements
    /// are zero, and a controlled variable is in the middle of its range.
    pub fn central_values(&self) -> Vec<f64> {
        self.values_from(|_, distribution| distribution.central())
    }

    /// Central values for the compiler, which leaves out a store or resistance that is zero. So an
    /// input that is zero only in the nominal unit gets another of its values.
    pub(crate) fn typical_values(&self) -> Vec<f64> {
        self.values_from(|var, distribution| {
            let columns = self.profile.iter().flat_map(|profile| &profile.columns);
            let rows = columns
                .filter(|column| column.0 == var)
                .flat_map(|column| column.1.iter().flatten());
            let mut values = [distribution.central(), distribution.at_score(1.0)]
                .into_iter()
                .chain(rows.copied());
            values.find(|&value| value != 0.0).unwrap_or(0.0)
        })
    }

    fn values_from(&self, input: impl Fn(Var, &Distribution) -> f64) -> Vec<f64> {
        let mut values = vec![0.0; self.variables.len()];
        for (var, _, distribution) in self.inputs() {
            values[var.0] = input(var, distribution);
        }
        if let Some(control) = &self.control {
            values[control.var.0] = 0.5 * (control.range.0 + control.range.1);
        }
        let starts = self
            .slow_states()
            .map(|state| (state.var.0, &state.initial));
        let guesses = self
            .balances
            .iter()
            .map(|balance| (balance.var.0, &balance.guess));
        Constants::none()
            .assignments(self, starts.chain(guesses))
            .assign(&mut values);
        self.update_definitions(&mut values);
        values
    }

    pub(crate) fn update_definitions(&self, values: &mut [f64]) {
        Constants::none()
            .assignments(self, self.definitions())
            .assign(values);
    }

    /// What can end a life: each limit's signal, and then lost regulation.
    pub(crate) fn causes(&self) -> Vec<String> {
        let limited = self
            .limits
            .iter()
            .map(|limit| self.signals[limit.signal].name.clone());
        limited.chain(["regulation".to_owned()]).collect()
    }

    pub(crate) fn slow_states(&self) -> impl Iterator<Item = &SlowState> {
        self.parts.iter().flat_map(|part| &part.states)
    }

    pub(crate) fn definitions(&self) -> impl Iterator<Item = (usize, &Expr)> {
        self.roles().filter_map(|(var, role)| match role {
            Role::Defined(formula) => Some((var, formula)),
            _ => None,
        })
    }

    pub(crate) fn roles(&self) -> impl Iterator<Item = (usize, &Role)> {
        self.variables.iter().map(|(_, role)| role).enumerate()
    }

    fn declare(&mut self, name: String, role: Role) -> Var {
        self.variables.push((name, role));
        Var(self.variables.len() - 1)
    }
}
