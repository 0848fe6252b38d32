//! Formulas over numbered variables: how element values and ageing laws are written down.

use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use crate::{ProgramBuilder, Real};

/// The index of a value that is supplied when a formula is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub usize);

/// A function of one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Unary {
    Neg,
    Abs,
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Asin,
    Atan,
    Floor,
    /// 1 above zero, otherwise 0.
    Positive,
}

/// A function of two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Min,
    Max,
}

impl Unary {
    #[inline(always)]
    pub(crate) fn apply<T: Real>(self, x: T) -> T {
        match self {
            Self::Neg => -x,
            Self::Abs => x.abs(),
            Self::Sqrt => x.map(f64::sqrt),
            Self::Exp => x.exp(),
            Self::Ln => x.map(f64::ln),
            Self::Sin => x.map(f64::sin),
            Self::Cos => x.map(f64::cos),
            Self::Asin => x.map(f64::asin),
            Self::Atan => x.map(f64::atan),
            Self::Floor => x.map(f64::floor),
            Self::Positive => x.map(|x| if x > 0.0 { 1.0 } else { 0.0 }),
        }
    }
}

impl Binary {
    #[inline(always)]
    pub(crate) fn apply<T: Real>(self, a: T, b: T) -> T {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Pow => a.zip(b, f64::powf),
            Self::Min => a.least(b),
            Self::Max => a.greatest(b),
        }
    }
}

#[derive(Debug, PartialEq)]
pub(crate) enum Node {
    Constant(f64),
    Var(Var),
    Unary(Unary, Expr),
    Binary(Binary, Expr, Expr),
}

/// A formula. Arithmetic operators build larger ones from formulas, references to them and `f64`.
///
/// ```
/// # use wearout_bondgraph::Expr;
/// let resistance = Expr::from(2.5);
/// let power = 25.0 / &resistance;
/// assert_eq!(power.as_constant(), Some(10.0));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Expr(pub(crate) Arc<Node>);

// `wearout` exports this type to authors of ageing laws. What only the solvers need is hidden.
impl Expr {
    /// The value, if the formula has no variable.
    pub fn as_constant(&self) -> Option<f64> {
        match *self.0 {
            Node::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// The variable, if the formula is nothing else.
    #[doc(hidden)]
    pub fn as_var(&self) -> Option<Var> {
        match *self.0 {
            Node::Var(var) => Some(var),
            _ => None,
        }
    }

    /// The value when variable `i` is `vars[i]`. A loop should compile a `Program` instead.
    ///
    /// # Panics
    /// If the formula uses a variable beyond the end of `vars`.
    #[doc(hidden)]
    pub fn evaluate(&self, vars: &[f64]) -> f64 {
        ProgramBuilder::compile([self]).evaluate(vars)[0]
    }

    /// The variables that the formula uses.
    #[doc(hidden)]
    pub fn vars(&self) -> Vec<Var> {
        ProgramBuilder::compile([self]).vars().collect()
    }

    /// `op(self)`.
    #[doc(hidden)]
    pub fn unary(&self, op: Unary) -> Self {
        match self.as_constant() {
            Some(x) => op.apply(x).into(),
            None => Self(Arc::new(Node::Unary(op, self.clone()))),
        }
    }

    /// `op(self, other)`.
    #[doc(hidden)]
    pub fn binary(&self, op: Binary, other: impl Into<Self>) -> Self {
        let other = other.into();
        match (self.as_constant(), other.as_constant()) {
            (Some(a), Some(b)) => op.apply(a, b).into(),
            _ => Self(Arc::new(Node::Binary(op, self.clone(), other))),
        }
    }

    /// The magnitude.
    pub fn abs(&self) -> Self {
        self.unary(Unary::Abs)
    }

    /// The square root.
    pub fn sqrt(&self) -> Self {
        self.unary(Unary::Sqrt)
    }

    /// The square.
    pub fn squared(&self) -> Self {
        self * self
    }

    /// The exponential.
    pub fn exp(&self) -> Self {
        self.unary(Unary::Exp)
    }

    /// The natural logarithm.
    pub fn ln(&self) -> Self {
        self.unary(Unary::Ln)
    }

    /// 1 where the formula is above zero, otherwise 0.
    pub fn is_positive(&self) -> Self {
        self.unary(Unary::Positive)
    }

    /// `self` to the power `exponent`.
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        self.binary(Binary::Pow, exponent)
    }

    /// The smaller of the two.
    pub fn min(&self, other: impl Into<Self>) -> Self {
        self.binary(Binary::Min, other)
    }

    /// The larger of the two.
    pub fn max(&self, other: impl Into<Self>) -> Self {
        self.binary(Binary::Max, other)
    }
}

impl From<f64> for Expr {
    fn from(value: f64) -> Self {
        Self(Arc::new(Node::Constant(value)))
    }
}

#[doc(hidden)]
impl From<Var> for Expr {
    fn from(var: Var) -> Self {
        Self(Arc::new(Node::Var(var)))
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}

impl Neg for Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        self.unary(Unary::Neg)
    }
}

impl Neg for &Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        self.unary(Unary::Neg)
    }
}

macro_rules! operator {
    ($($trait:ident $method:ident),*) => {$(
        operator!(@left $trait $method Expr);
        operator!(@left $trait $method &Expr);
    )*};
    (@left $trait:ident $method:ident $formula:ty) => {
        impl<Other: Into<Expr>> $trait<Other> for $formula {
            type Output = Expr;
            fn $method(self, other: Other) -> Expr {
                self.binary(Binary::$trait, other)
            }
        }

        impl $trait<$formula> for f64 {
            type Output = Expr;
            fn $method(self, other: $formula) -> Expr {
                Expr::from(self).binary(Binary::$trait, other)
            }
        }
    };
}

operator!(Add add, Sub sub, Mul mul, Div div);
