//! Symbolic arithmetic on element values, which knows exactly when a result is zero or not new.

use std::collections::HashMap;
use std::ops::Neg;

use super::fingerprint::Fingerprint;
use crate::{Binary, Error, Expr, Program, ProgramBuilder, Unary};

/// Bounds on memory and time: on the formulas, and on the additions that fill the forms.
const MAX_NODES: usize = 2_000_000;
const MAX_STEPS: usize = 5_000_000;

/// A result smaller than this part of the terms that made it is their rounding.
const ROUNDING: f64 = 1e-14;

/// A formula in an [`Algebra`], or its negative. Signs cost no operation until the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Symbol {
    node: u32,
    pub negative: bool,
}

impl Symbol {
    pub const ZERO: Self = Self {
        node: 0,
        negative: false,
    };
    pub const ONE: Self = Self {
        node: 1,
        negative: false,
    };

    pub fn is_zero(self) -> bool {
        self.node == 0
    }

    /// Whether it is 1 or −1.
    pub fn is_unit(self) -> bool {
        self.node == 1
    }

    pub fn unsigned(self) -> Self {
        Self {
            negative: false,
            ..self
        }
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self {
            negative: self.negative != negate,
            ..self
        }
    }
}

impl Neg for Symbol {
    type Output = Self;
    fn neg(self) -> Self {
        self.negated_if(true)
    }
}

/// How a formula is made. Operands are unsigned.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Number,
    /// By its place in `Algebra::leaves`.
    Leaf(u32),
    Binary(Binary, Symbol, Symbol),
}

struct Node {
    shape: Shape,
    print: Fingerprint,
    typical: f64,
    /// The size of the terms whose rounding is in `typical`: far above it after a cancellation.
    bulk: f64,
}

pub(super) struct Algebra {
    nodes: Vec<Node>,
    leaves: Vec<(String, Expr)>,
    /// The most accurate formula so far for each fingerprint, whichever its sign.
    known: HashMap<Fingerprint, Symbol>,
    /// A whole row is divided by one pivot, and inverting takes long.
    last_inverse: (Fingerprint, Fingerprint),
    steps: usize,
}

impl Algebra {
    pub fn new() -> Self {
        let mut algebra = Self {
            nodes: Vec::new(),
            leaves: Vec::new(),
            known: HashMap::new(),
            last_inverse: (Fingerprint::ONE, Fingerprint::ONE),
            steps: 0,
        };
        algebra.number(0.0);
        algebra.number(1.0);
        algebra
    }

    pub fn number(&mut self, number: f64) -> Symbol {
        let (typical, bulk) = (number.abs(), number.abs());
        let print = Fingerprint::of_number(typical);
        self.intern(Node {
            shape: Shape::Number,
            print,
            typical,
            bulk,
        })
        .negated_if(number < 0.0)
    }

    /// An element's value, with the name that equations show for it.
    pub fn leaf(
        &mut self,
        name: String,
        formula: &Expr,
        typical: f64,
        print: Fingerprint,
    ) -> Symbol {
        let shape = Shape::Leaf(self.leaves.len() as u32);
        self.leaves.push((name, formula.clone()));
        self.intern(Node {
            shape,
            print,
            typical,
            bulk: typical.abs(),
        })
    }

    pub fn add(&mut self, a: Symbol, b: Symbol) -> Symbol {
        self.steps += 1;
        if a.is_zero() || b.is_zero() {
            return if a.is_zero() { b } else { a };
        }
        if let Some(share) = self.complement(a, b).or_else(|| self.complement(b, a)) {
            return share;
        }
        let (x, y) = (self.node(a), self.node(b));
        let bulk = x.bulk.max(y.bulk);
        match (a.negative, b.negative) {
            (false, true) => self.combine(Binary::Sub, a, b, x.print + -y.print, bulk),
            (true, false) => self.combine(Binary::Sub, b, a, y.print + -x.print, bulk),
            (both, _) => self
                .combine(Binary::Add, a, b, x.print + y.print, bulk)
                .negated_if(both),
        }
    }

    pub fn mul(&mut self, a: Symbol, b: Symbol) -> Symbol {
        for (a, b) in [(a, b), (b, a)] {
            match self.shape(a) {
                _ if a.is_zero() => return Symbol::ZERO,
                _ if a.is_unit() => return b.negated_if(a.negative),
                Shape::Binary(Binary::Div, Symbol::ONE, divisor) => {
                    return self.div(b, divisor.negated_if(a.negative));
                }
                _ => {}
            }
        }
        let (x, y) = (self.node(a), self.node(b));
        let bulk = (x.bulk * y.typical.abs()).max(y.bulk * x.typical.abs());
        let product = self.combine(Binary::Mul, a, b, x.print * y.print, bulk);
        product.negated_if(a.negative != b.negative)
    }

    pub fn div(&mut self, a: Symbol, b: Symbol) -> Symbol {
        if a.is_zero() || b.is_unit() {
            return a.negated_if(b.negative);
        }
        if self.last_inverse.0 != self.node(b).print {
            self.last_inverse = (self.node(b).print, self.node(b).print.inverse());
        }
        let (x, y) = (self.node(a), self.node(b));
        let bulk = x.bulk.max(y.bulk * (x.typical / y.typical).abs()) / y.typical.abs();
        let quotient = self.combine(Binary::Div, a, b, x.print * self.last_inverse.1, bulk);
        quotient.negated_if(a.negative != b.negative)
    }

    pub fn typical(&self, symbol: Symbol) -> f64 {
        let typical = self.node(symbol).typical;
        if symbol.negative { -typical } else { typical }
    }

    /// False for what is zero, or only rounding, at the typical values.
    pub fn can_divide_by(&self, symbol: Symbol) -> bool {
        let node = self.node(symbol);
        node.typical.abs() > ROUNDING * node.bulk
    }

    pub fn shape(&self, symbol: Symbol) -> Shape {
        self.node(symbol).shape
    }

    pub fn leaf_name(&self, leaf: u32) -> &str {
        &self.leaves[leaf as usize].0
    }

    pub fn check_size(&self) -> Result<(), Error> {
        if self.nodes.len() > MAX_NODES || self.steps > MAX_STEPS {
            return Err(Error::TooLarge {
                operations: MAX_NODES,
            });
        }
        Ok(())
    }

    /// The program that computes `outputs` from the variables of the leaves.
    pub fn program(&self, outputs: &[Symbol]) -> Program {
        let mut needed = vec![false; self.nodes.len()];
        outputs
            .iter()
            .for_each(|output| needed[output.node as usize] = true);
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if let (true, Shape::Binary(_, a, b)) = (needed[index], node.shape) {
                needed[a.node as usize] = true;
                needed[b.node as usize] = true;
            }
        }
        let mut builder = ProgramBuilder::default();
        let mut values = vec![builder.constant(0.0); self.nodes.len()];
        for (index, node) in self
            .nodes
            .iter()
            .enumerate()
            .filter(|(index, _)| needed[*index])
        {
            values[index] = match node.shape {
                Shape::Number => builder.constant(node.typical),
                Shape::Leaf(leaf) => builder.lower(&self.leaves[leaf as usize].1),
                Shape::Binary(op, a, b) => {
                    builder.binary(op, values[a.node as usize], values[b.node as usize])
                }
            };
        }
        let signed = |output: &Symbol| match values[output.node as usize] {
            value if output.negative => builder.unary(Unary::Neg, value),
            value => value,
        };
        let outputs: Vec<_> = outputs.iter().map(signed).collect();
        builder.finish(&outputs)
    }

    fn node(&self, symbol: Symbol) -> &Node {
        &self.nodes[symbol.node as usize]
    }

    /// Turns `1 − x/(x + y)` into `y/(x + y)`, which reads better and cannot cancel.
    fn complement(&mut self, unit: Symbol, share: Symbol) -> Option<Symbol> {
        let Shape::Binary(Binary::Div, part, whole) = self.shape(share) else {
            return None;
        };
        let Shape::Binary(Binary::Add, x, y) = self.shape(whole) else {
            return None;
        };
        let (_, rest) = [(x, y), (y, x)].into_iter().find(|pair| pair.0 == part)?;
        (unit.is_unit() && unit.negative != share.negative)
            .then(|| self.div(rest.negated_if(unit.negative), whole))
    }

    /// `op` of the operands without their signs.
    fn combine(
        &mut self,
        op: Binary,
        a: Symbol,
        b: Symbol,
        print: Fingerprint,
        bulk: f64,
    ) -> Symbol {
        let typical = op.apply(self.node(a).typical, self.node(b).typical);
        let bulk = bulk.max(typical.abs());
        if let (Shape::Number, Shape::Number) = (self.shape(a), self.shape(b)) {
            let (negative, shape) = (typical < 0.0, Shape::Number);
            let print = if negative { -print } else { print };
            return self
                .intern(Node {
                    shape,
                    print,
                    typical: typical.abs(),
                    bulk,
                })
                .negated_if(negative);
        }
        let shape = Shape::Binary(op, a.unsigned(), b.unsigned());
        self.intern(Node {
            shape,
            print,
            typical,
            bulk,
        })
    }

    /// An equal formula is reused, unless it loses more to cancellation than this one.
    fn intern(&mut self, node: Node) -> Symbol {
        let key = node.print.min(-node.print);
        let flipped = key != node.print;
        if let Some(&known) = self.known.get(&key)
            && (known.node <= 1 || self.node(known).bulk <= 4.0 * node.bulk)
        {
            return known.negated_if(flipped);
        }
        let symbol = Symbol {
            node: self.nodes.len() as u32,
            negative: false,
        };
        self.nodes.push(node);
        self.known.insert(key, symbol.negated_if(flipped));
        symbol
    }
}
