//! A formula of the scenario's variables, together with its value in the nominal unit.

use std::ops::{Add, Div, Mul, Neg, Sub};

use wearout_bondgraph::{Binary, Expr, Unary};

#[derive(Clone, Debug)]
pub(super) struct Value {
    pub formula: Expr,
    pub central: f64,
    /// The operations in the formula, written out in full.
    pub size: usize,
}

impl Value {
    pub fn new(formula: Expr, central: f64) -> Self {
        Self {
            formula,
            central,
            size: 0,
        }
    }

    pub fn is_constant(&self) -> bool {
        self.formula.as_constant().is_some()
    }

    pub fn unary(&self, op: Unary) -> Self {
        Self::made(
            self.formula.unary(op),
            &Expr::from(self.central).unary(op),
            self.size,
        )
    }

    pub fn binary(&self, op: Binary, other: impl Into<Self>) -> Self {
        let other = other.into();
        let central = Expr::from(self.central).binary(op, other.central);
        Self::made(
            self.formula.binary(op, other.formula),
            &central,
            self.size.saturating_add(other.size),
        )
    }

    pub fn min(&self, other: impl Into<Self>) -> Self {
        self.binary(Binary::Min, other)
    }

    pub fn max(&self, other: impl Into<Self>) -> Self {
        self.binary(Binary::Max, other)
    }

    /// 1 where it is above `other`, otherwise 0.
    pub fn above(&self, other: impl Into<Self>) -> Self {
        (self - other).unary(Unary::Positive)
    }

    /// `yes` where `self` is 1, and `no` where it is 0.
    pub fn choose(&self, yes: impl Into<Self>, no: impl Into<Self>) -> Self {
        match self.formula.as_constant() {
            Some(0.0) => no.into(),
            Some(_) => yes.into(),
            None => self * yes + (-self + 1.0) * no,
        }
    }

    fn made(formula: Expr, central: &Expr, operands: usize) -> Self {
        let size = if formula.as_constant().is_some() {
            0
        } else {
            operands.saturating_add(1)
        };
        Self {
            formula,
            central: central.as_constant().unwrap_or(f64::NAN),
            size,
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::new(number.into(), number)
    }
}

impl From<&Value> for Value {
    fn from(value: &Value) -> Self {
        value.clone()
    }
}

impl From<Value> for Expr {
    fn from(value: Value) -> Self {
        value.formula
    }
}

macro_rules! arithmetic {
    ($left:ty) => {
        impl Neg for $left {
            type Output = Value;
            fn neg(self) -> Value {
                self.unary(Unary::Neg)
            }
        }
        arithmetic!($left: Add add, Sub sub, Mul mul, Div div);
    };
    ($left:ty: $($trait:ident $method:ident),*) => {$(
        impl<Other: Into<Value>> $trait<Other> for $left {
            type Output = Value;
            fn $method(self, other: Other) -> Value {
                self.binary(Binary::$trait, other)
            }
        }
    )*};
}

arithmetic!(Value);
arithmetic!(&Value);
