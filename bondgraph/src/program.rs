//! Flat programs: formulas compiled to a list of register operations, with no branch or look-up.

use std::collections::HashMap;
use std::sync::Arc;

use crate::expr::Node;
use crate::{Binary, Expr, Real, Unary, Var};

/// A value inside a [`ProgramBuilder`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Op {
    /// The bits of an `f64`.
    Constant(u64),
    Load(u32),
    Unary(Unary, Value),
    Binary(Binary, Value, Value),
}

/// Collects operations, folding constants and sharing repeated work.
#[derive(Default)]
pub struct ProgramBuilder {
    ops: Vec<Op>,
    shared: HashMap<Op, Value>,
    /// Keyed by address; holding the formula keeps that address from being reused.
    lowered: HashMap<usize, (Value, Expr)>,
    bound: HashMap<Var, Value>,
}

impl ProgramBuilder {
    /// A program whose outputs are these formulas.
    pub fn compile<'a>(formulas: impl IntoIterator<Item = &'a Expr>) -> Program {
        let mut builder = Self::default();
        let outputs: Vec<_> = formulas.into_iter().map(|f| builder.lower(f)).collect();
        builder.finish(&outputs)
    }

    /// Makes formulas lowered from now on read `value` where they use `var`.
    pub fn bind(&mut self, var: Var, value: Value) {
        self.bound.insert(var, value);
    }

    /// A number.
    pub fn constant(&mut self, value: f64) -> Value {
        self.push(Op::Constant(value.to_bits()))
    }

    /// The number behind `value`, if it depends on no variable.
    pub fn as_constant(&self, value: Value) -> Option<f64> {
        match self.ops[value.0 as usize] {
            Op::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// The value of a formula.
    pub fn lower(&mut self, formula: &Expr) -> Value {
        let address = Arc::as_ptr(&formula.0) as usize;
        if let Some((value, _)) = self.lowered.get(&address) {
            return *value;
        }
        let value = match &*formula.0 {
            Node::Constant(value) => self.constant(*value),
            Node::Var(var) => self.load(*var),
            Node::Unary(op, x) => {
                let x = self.lower(x);
                self.unary(*op, x)
            }
            Node::Binary(op, a, b) => {
                let (a, b) = (self.lower(a), self.lower(b));
                self.binary(*op, a, b)
            }
        };
        self.lowered.insert(address, (value, formula.clone()));
        value
    }

    /// The outputs of another program, whose operations are copied into this one.
    pub fn inline(&mut self, program: &Program) -> Vec<Value> {
        let mut values = Vec::with_capacity(program.ops.len());
        for op in &program.ops {
            let mut copy = |value: Value| match (value.0 as usize).checked_sub(program.ops.len()) {
                Some(var) => self.load(Var(var)),
                None => values[value.0 as usize],
            };
            let value = match *op {
                Op::Constant(_) => self.push(*op),
                Op::Load(var) => self.load(Var(var as usize)),
                Op::Unary(op, x) => {
                    let x = copy(x);
                    self.unary(op, x)
                }
                Op::Binary(op, a, b) => {
                    let (a, b) = (copy(a), copy(b));
                    self.binary(op, a, b)
                }
            };
            values.push(value);
        }
        let outputs = program.outputs.iter();
        outputs.map(|output| values[output.0 as usize]).collect()
    }

    /// `op(x)`.
    pub fn unary(&mut self, op: Unary, x: Value) -> Value {
        match (op, self.ops[x.0 as usize]) {
            (_, Op::Constant(bits)) => self.constant(op.apply(f64::from_bits(bits))),
            (Unary::Neg, Op::Unary(Unary::Neg, inner)) => inner,
            _ => self.push(Op::Unary(op, x)),
        }
    }

    /// `op(a, b)`.
    pub fn binary(&mut self, op: Binary, a: Value, b: Value) -> Value {
        use Binary::{Add, Div, Mul, Pow, Sub};
        match (op, self.as_constant(a), self.as_constant(b)) {
            (_, Some(a), Some(b)) => self.constant(op.apply(a, b)),
            (Add, Some(0.0), _) | (Mul, Some(1.0), _) | (Mul, _, Some(0.0)) => b,
            (Add | Sub, _, Some(0.0)) | (Mul | Div | Pow, _, Some(1.0)) => a,
            (Mul | Div, Some(0.0), _) => a,
            (Sub, Some(0.0), _) | (Mul, Some(-1.0), _) => self.unary(Unary::Neg, b),
            (Mul | Div, _, Some(-1.0)) => self.unary(Unary::Neg, a),
            (Pow, _, Some(2.0)) => self.binary(Mul, a, a),
            (Add | Mul, ..) => self.push(Op::Binary(op, a.min(b), a.max(b))),
            _ => self.push(Op::Binary(op, a, b)),
        }
    }

    /// The program that computes `outputs`, without the operations that they do not need.
    pub fn finish(&self, outputs: &[Value]) -> Program {
        let mut needed = vec![false; self.ops.len()];
        for output in outputs {
            needed[output.0 as usize] = true;
        }
        for (index, op) in self.ops.iter().enumerate().rev() {
            match *op {
                Op::Unary(_, x) if needed[index] => needed[x.0 as usize] = true,
                Op::Binary(_, a, b) if needed[index] => {
                    needed[a.0 as usize] = true;
                    needed[b.0 as usize] = true;
                }
                _ => {}
            }
        }
        // Constants go first: they are set once, and a run starts after them. A variable is read
        // where it lies, by an index past the registers, unless it is itself an output.
        let mut is_output = vec![false; self.ops.len()];
        outputs
            .iter()
            .for_each(|output| is_output[output.0 as usize] = true);
        let (mut order, computed): (Vec<usize>, Vec<usize>) = (0..self.ops.len())
            .filter(|&index| needed[index])
            .partition(|&index| matches!(self.ops[index], Op::Constant(_)));
        let constants = order.len();
        let var_of = |index: usize| match self.ops[index] {
            Op::Load(var) => Some(var),
            _ => None,
        };
        order.extend(
            computed
                .iter()
                .filter(|&&index| is_output[index] || var_of(index).is_none()),
        );
        let mut moved: Vec<Value> = (0..self.ops.len())
            .map(|index| Value(order.len() as u32 + var_of(index).unwrap_or(0)))
            .collect();
        for (register, &index) in (0..).zip(&order) {
            moved[index] = Value(register);
        }
        let moved = |value: Value| moved[value.0 as usize];
        let ops = order.iter().map(|&index| match self.ops[index] {
            Op::Unary(op, x) => Op::Unary(op, moved(x)),
            Op::Binary(op, a, b) => Op::Binary(op, moved(a), moved(b)),
            leaf => leaf,
        });
        Program {
            ops: ops.collect(),
            constants,
            vars: computed
                .into_iter()
                .filter_map(var_of)
                .map(|var| Var(var as usize))
                .collect(),
            outputs: outputs.iter().copied().map(moved).collect(),
        }
    }

    fn load(&mut self, var: Var) -> Value {
        match self.bound.get(&var) {
            Some(value) => *value,
            None => self.push(Op::Load(var.0 as u32)),
        }
    }

    fn push(&mut self, op: Op) -> Value {
        *self.shared.entry(op).or_insert_with(|| {
            self.ops.push(op);
            Value(self.ops.len() as u32 - 1)
        })
    }
}

/// Straight-line code from variables to outputs. Operation `i` writes register `i`.
#[derive(Clone, Debug, Default)]
pub struct Program {
    ops: Vec<Op>,
    constants: usize,
    vars: Vec<Var>,
    outputs: Vec<Value>,
}

impl Program {
    /// The number of operations in one run.
    pub fn operations(&self) -> usize {
        self.ops.len() - self.constants
    }

    /// The variables that the program reads.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.vars.iter().copied()
    }

    /// Working memory for [`run`](Self::run), with the constants in place.
    pub fn registers<T: Real>(&self) -> Vec<T> {
        let initial = |op: &Op| match op {
            Op::Constant(bits) => T::splat(f64::from_bits(*bits)),
            _ => T::splat(0.0),
        };
        self.ops.iter().map(initial).collect()
    }

    /// Runs the program without allocating.
    #[inline(always)]
    pub fn run<T: Real>(&self, vars: &[T], registers: &mut [T]) {
        let registers = &mut registers[..self.ops.len()];
        for index in self.constants..self.ops.len() {
            let read = |value: Value| match (value.0 as usize).checked_sub(registers.len()) {
                Some(var) => &vars[var],
                None => &registers[value.0 as usize],
            };
            registers[index] = match self.ops[index] {
                Op::Binary(op, a, b) => op.apply(*read(a), *read(b)),
                Op::Unary(op, x) => op.apply(*read(x)),
                Op::Load(var) => vars[var as usize],
                Op::Constant(_) => continue,
            };
        }
    }

    /// Output `index` of the last run.
    #[inline(always)]
    pub fn output<T: Real>(&self, registers: &[T], index: usize) -> T {
        registers[self.outputs[index].0 as usize]
    }

    /// All outputs for one set of variables.
    pub fn evaluate(&self, vars: &[f64]) -> Vec<f64> {
        let mut registers = self.registers();
        self.run(vars, &mut registers);
        let outputs = 0..self.outputs.len();
        outputs.map(|i| self.output(&registers, i)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeated_work_is_done_once() {
        let (a, b) = (Expr::from(Var(0)), Expr::from(Var(1)));
        let program = ProgramBuilder::compile([&((&a + &b) * (&b + &a)), &(1.0 * &a + 0.0)]);
        assert_eq!(program.operations(), 3);
        assert_eq!(program.evaluate(&[2.0, 3.0]), [25.0, 2.0]);
    }

    #[test]
    fn a_bound_variable_folds_away() {
        let (a, b) = (Expr::from(Var(0)), Expr::from(Var(1)));
        let general = ProgramBuilder::compile([&(a.sqrt() * 3.0 - b)]);
        let mut builder = ProgramBuilder::default();
        let four = builder.constant(4.0);
        builder.bind(Var(0), four);
        let outputs = builder.inline(&general);
        let special = builder.finish(&outputs);
        assert_eq!(special.vars().collect::<Vec<_>>(), [Var(1)]);
        assert_eq!(special.evaluate(&[f64::NAN, 1.0]), [5.0]);
    }
}
