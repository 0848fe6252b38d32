//! The functions that expressions may call.

use std::f64::consts::{FRAC_PI_2, LN_10};

use wearout_bondgraph::{Binary, Unary};

use super::scope::Run;
use super::value::Value;
use crate::input::Fault;

/// 1 where a value is not zero, otherwise 0.
pub(super) fn is_true(value: &Value) -> Value {
    value.unary(Unary::Abs).above(0.0)
}

pub(super) fn truncate(value: &Value) -> Value {
    sign(value) * value.unary(Unary::Abs).unary(Unary::Floor)
}

fn sign(value: &Value) -> Value {
    value.above(0.0) - (-value).above(0.0)
}

pub(super) fn call(name: &str, arguments: &[Value], run: &Run) -> Result<Value, Fault> {
    let nominal = |value: Value| {
        let fault = Fault::new(format!("{name}() is taken at its nominal value"));
        run.warn(fault.with_hint("give a .param a distribution in the scenario".to_owned()));
        value
    };
    Ok(match (name.to_lowercase().as_str(), arguments) {
        ("abs", [x]) => x.unary(Unary::Abs),
        ("sqrt", [x]) => x.unary(Unary::Sqrt),
        ("exp", [x]) => x.unary(Unary::Exp),
        ("ln" | "log", [x]) => x.unary(Unary::Ln),
        ("log10", [x]) => x.unary(Unary::Ln) / LN_10,
        ("sin", [x]) => x.unary(Unary::Sin),
        ("cos", [x]) => x.unary(Unary::Cos),
        ("tan", [x]) => x.unary(Unary::Sin) / x.unary(Unary::Cos),
        ("asin", [x]) => x.unary(Unary::Asin),
        ("acos", [x]) => -x.unary(Unary::Asin) + FRAC_PI_2,
        ("atan" | "arctan", [x]) => x.unary(Unary::Atan),
        ("floor", [x]) => x.unary(Unary::Floor),
        ("ceil", [x]) => -(-x).unary(Unary::Floor),
        ("int", [x]) => truncate(x),
        ("round" | "nint", [x]) => truncate(&(x + sign(x) * 0.5)),
        ("sgn", [x]) => sign(x),
        ("u", [x]) => x.above(0.0),
        ("min", [a, b]) => a.min(b),
        ("max", [a, b]) => a.max(b),
        ("pow", [a, b]) => a.binary(Binary::Pow, b),
        ("pwr", [a, b]) => a.unary(Unary::Abs).binary(Binary::Pow, b),
        ("hypot", [a, b]) => (a * a + b * b).unary(Unary::Sqrt),
        ("limit", [x, a, b]) => x.max(a.min(b)).min(a.max(b)),
        ("if", [condition, yes, no]) => condition.above(0.5).choose(yes, no),
        ("ternary_fcn", [condition, yes, no]) => is_true(condition).choose(yes, no),
        ("mc" | "unif" | "aunif" | "limit", [x, _]) | ("gauss" | "agauss", [x, _, _]) => {
            nominal(x.clone())
        }
        ("flat" | "gauss", [_]) => nominal(0.0.into()),
        _ => {
            let count = arguments.len();
            let plural = if count == 1 { "" } else { "s" };
            return Err(Fault::new(format!(
                "there is no function {name}() of {count} argument{plural}"
            )));
        }
    })
}
