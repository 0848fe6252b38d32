//! Expressions such as `{duty/fsw - 1n}`, evaluated as they are parsed.

use wearout_bondgraph::Binary;

use super::scope::Scope;
use super::value::Value;
use super::{functions, number};
use crate::input::Fault;

/// Operations in one formula of the scenario's variables, which later passes walk recursively.
const MAX_SIZE: usize = 1000;

/// The binary operators with their precedence, the longer before those that start them.
const OPERATORS: [(&str, u8); 17] = [
    ("||", 1),
    ("|", 1),
    ("&&", 2),
    ("&", 2),
    ("==", 3),
    ("!=", 3),
    ("<=", 3),
    (">=", 3),
    ("<", 3),
    (">", 3),
    ("+", 4),
    ("-", 4),
    ("**", POWER),
    ("*", 5),
    ("/", 5),
    ("%", 5),
    ("^", POWER),
];
const POWER: u8 = 6;

pub(super) fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub(super) fn evaluate(text: &str, scope: &Scope) -> Result<Value, Fault> {
    scope.run.charge(text.len())?;
    let text = number::without_decimal_comma(text.trim())?;
    let mut parser = Parser {
        whole: &text,
        rest: &text,
        scope,
    };
    let value = parser.conditional()?;
    if !parser.rest.trim_start().is_empty() {
        return Err(parser.expected("an operator"));
    }
    if !value.central.is_finite() {
        return Err(Fault::new(format!("`{text}` has no finite value")));
    }
    if value.size > MAX_SIZE {
        return Err(too_long());
    }
    Ok(value)
}

fn too_long() -> Fault {
    Fault::new(format!(
        "with its parameters written out, this passes the limit of {MAX_SIZE} operations"
    ))
}

struct Parser<'a> {
    whole: &'a str,
    rest: &'a str,
    scope: &'a Scope<'a>,
}

impl Parser<'_> {
    fn eat(&mut self, mark: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest
            .strip_prefix(mark)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn require(&mut self, mark: &str) -> Result<(), Fault> {
        if self.eat(mark) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{mark}`")))
        }
    }

    fn expected(&self, what: &str) -> Fault {
        Fault::new(match self.rest.trim() {
            "" => format!("expected {what} at the end of `{}`", self.whole),
            rest => format!("expected {what} before `{rest}`"),
        })
    }

    fn conditional(&mut self) -> Result<Value, Fault> {
        let condition = self.operation(0)?;
        if !self.eat("?") {
            return Ok(condition);
        }
        let _level = self.scope.run.descend()?;
        let yes = self.conditional()?;
        self.require(":")?;
        Ok(functions::is_true(&condition).choose(yes, self.conditional()?))
    }

    /// Operators that bind more tightly than `floor`. All group from the left, as in ngspice.
    fn operation(&mut self, floor: u8) -> Result<Value, Fault> {
        let mut left = self.operand()?;
        loop {
            let next = OPERATORS
                .iter()
                .find(|(mark, _)| self.rest.trim_start().starts_with(mark));
            let Some(&(mark, precedence)) = next.filter(|(_, precedence)| *precedence > floor)
            else {
                return Ok(left);
            };
            self.eat(mark);
            left = apply(mark, &left, &self.operation(precedence)?);
            if left.size > MAX_SIZE {
                return Err(too_long());
            }
        }
    }

    fn operand(&mut self) -> Result<Value, Fault> {
        let _level = self.scope.run.descend()?;
        for (sign, negative) in [("+", false), ("-", true)] {
            if self.eat(sign) {
                return self
                    .operation(POWER - 1)
                    .map(|value| if negative { -value } else { value });
            }
        }
        for (open, close) in [("(", ")"), ("{", "}"), ("'", "'"), ("\"", "\"")] {
            if self.eat(open) {
                let value = self.conditional()?;
                return self.require(close).map(|()| value);
            }
        }
        if self
            .rest
            .starts_with(|c: char| c.is_ascii_digit() || c == '.')
        {
            let number = number::leading(self.rest)?;
            self.rest = &self.rest[number.length..];
            number
                .doubt
                .into_iter()
                .for_each(|doubt| self.scope.run.warn(Fault::new(doubt)));
            return Ok(number.value.into());
        }
        let (name, rest) = self.rest.split_at(
            self.rest
                .find(|c| !is_name_character(c))
                .unwrap_or(self.rest.len()),
        );
        if name.is_empty() {
            return Err(self.expected("a number or a parameter"));
        }
        self.rest = rest;
        if !self.eat("(") {
            return self.scope.parameter(name);
        }
        if name.eq_ignore_ascii_case("v") || name.eq_ignore_ascii_case("i") {
            return Err(Fault::new(
                "a value cannot depend on a voltage or a current; expected numbers and parameters",
            ));
        }
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if !arguments.is_empty() && !self.eat(",") {
                return Err(self.expected("`,` or `)`"));
            }
            arguments.push(self.conditional()?);
        }
        self.scope.call(name, &arguments)
    }
}

fn apply(operator: &str, a: &Value, b: &Value) -> Value {
    match operator {
        "||" | "|" => functions::is_true(a).max(functions::is_true(b)),
        "&&" | "&" => functions::is_true(a).min(functions::is_true(b)),
        "==" => -functions::is_true(&(a - b)) + 1.0,
        "!=" => functions::is_true(&(a - b)),
        "<=" => -a.above(b) + 1.0,
        ">=" => -b.above(a) + 1.0,
        "<" => b.above(a),
        ">" => a.above(b),
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "%" => a - b * functions::truncate(&(a / b)),
        _ => a.binary(Binary::Pow, b),
    }
}
