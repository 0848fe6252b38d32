//! What names mean inside the circuit, one use of a subcircuit, or one call of a function.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::iter::successors;

use indexmap::{IndexMap, IndexSet};

use super::cards::{Card, first_word};
use super::deck::Block;
use super::fields::Fields;
use super::value::Value;
use super::{formula, functions, number};
use crate::input::{Fault, did_you_mean};

/// Of brackets, calls, and parameters that refer to later ones.
const MAX_NESTING: usize = 64;
/// Subcircuits and functions can multiply a short text without end.
const MAX_CHARACTERS_READ: usize = 8_000_000;
/// What a call of a `.func` counts for, beside its text.
const CHARACTERS_PER_CALL: usize = 200;
const MAX_WARNINGS: usize = 100;

/// What one pass over a deck has used up and noticed.
#[derive(Default)]
pub(super) struct Run {
    nesting: Cell<usize>,
    characters: Cell<usize>,
    /// Those that have no place yet belong to the card being read.
    pending: RefCell<Vec<Fault>>,
    pub warnings: RefCell<IndexSet<Fault>>,
}

/// One level of nesting, for as long as it is held.
pub(super) struct Level<'a>(&'a Cell<usize>);

impl Drop for Level<'_> {
    fn drop(&mut self) {
        self.0.update(|nesting| nesting - 1);
    }
}

impl Run {
    pub fn descend(&self) -> Result<Level<'_>, Fault> {
        if self.nesting.get() == MAX_NESTING {
            return Err(Fault::new(format!(
                "expressions pass the limit of {MAX_NESTING} levels"
            )));
        }
        self.nesting.update(|nesting| nesting + 1);
        Ok(Level(&self.nesting))
    }

    pub fn charge(&self, characters: usize) -> Result<(), Fault> {
        self.characters.update(|read| read + characters + 1);
        if self.is_spent() {
            return Err(Fault::new(format!(
                "written out, the netlist passes the limit of {MAX_CHARACTERS_READ} characters"
            )));
        }
        Ok(())
    }

    pub fn is_spent(&self) -> bool {
        self.characters.get() > MAX_CHARACTERS_READ
    }

    pub fn warn(&self, warning: Fault) {
        let mut pending = self.pending.borrow_mut();
        if pending.len() < MAX_WARNINGS {
            pending.push(warning);
        }
    }

    /// Reads a card, putting on it the fault and the warnings that have no other place.
    pub fn on_card<T>(
        &self,
        card: &Card,
        read: impl FnOnce() -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let outer = self.pending.take();
        let result = read().map_err(|fault| card.place(fault));
        let own = self.pending.replace(outer);
        let mut warnings = self.warnings.borrow_mut();
        let room = MAX_WARNINGS.saturating_sub(warnings.len());
        warnings.extend(
            own.into_iter()
                .take(room)
                .map(|warning| card.place(warning)),
        );
        result
    }
}

pub(super) struct Scope<'a> {
    pub run: &'a Run,
    pub block: &'a Block,
    /// As in SPICE, that of the user and not that of the definition.
    outer: Option<&'a Scope<'a>>,
    /// By name in lower case. `None` while the value is being worked out.
    values: RefCell<HashMap<String, Option<Value>>>,
}

impl<'a> Scope<'a> {
    pub fn new(
        run: &'a Run,
        block: &'a Block,
        outer: Option<&'a Self>,
        given: impl IntoIterator<Item = (String, Value)>,
    ) -> Self {
        let values = given
            .into_iter()
            .map(|(name, value)| (name.to_lowercase(), Some(value)));
        Self {
            run,
            block,
            outer,
            values: RefCell::new(values.collect()),
        }
    }

    /// A value on a card. Arithmetic needs braces there, or `100uF/25V` would be a quotient.
    pub fn evaluate(&self, text: &str) -> Result<Value, Fault> {
        let unsigned = text.trim_start_matches(['+', '-']);
        if let Ok(number) = number::leading(unsigned)
            && unsigned[number.length..].starts_with(|c| c != ',')
        {
            let hint = "leave out any rating, and put arithmetic in braces".to_owned();
            return Err(Fault::new(format!("`{text}` is not a single number")).with_hint(hint));
        }
        formula::evaluate(text, self)
    }

    /// Takes a setting out of a card's fields.
    pub fn setting(&self, fields: &mut Fields, key: &str) -> Result<Option<Value>, Fault> {
        fields.take(key).map(|text| self.evaluate(text)).transpose()
    }

    /// As `setting`, for one that cannot be below zero.
    pub fn magnitude(&self, fields: &mut Fields, key: &str) -> Result<Option<Value>, Fault> {
        self.setting(fields, key)?
            .map(|value| not_negative(key, value))
            .transpose()
    }

    pub fn parameter(&self, name: &str) -> Result<Value, Fault> {
        let key = name.to_lowercase();
        for scope in self.outwards() {
            match scope.values.borrow().get(&key) {
                Some(Some(value)) => return Ok(value.clone()),
                // A subcircuit's `r={r}` means the one outside.
                Some(None) if scope.outer.is_some() => continue,
                Some(None) => return Err(Fault::new(format!("{name} depends on itself"))),
                None => {}
            }
            if let Some(definition) = scope.block.parameters.get(&key) {
                scope.values.borrow_mut().insert(key.clone(), None);
                let value = self.run.on_card(&definition.card, || {
                    formula::evaluate(&definition.body, scope)
                });
                match &value {
                    Ok(value) => scope.values.borrow_mut().insert(key, Some(value.clone())),
                    Err(_) => scope.values.borrow_mut().remove(&key),
                };
                return value;
            }
        }
        if key == "pi" {
            return Ok(std::f64::consts::PI.into());
        }
        let fault = Fault::new(format!("`{name}` is neither a number nor a .param"));
        Err(fault.with_hint(self.suggest(&key, |block| &block.parameters)))
    }

    pub fn call(&self, name: &str, arguments: &[Value]) -> Result<Value, Fault> {
        let Some((function, _)) = self.find(name, |block| &block.functions) else {
            return functions::call(name, arguments, self.run);
        };
        if function.arguments.len() != arguments.len() {
            return Err(Fault::new(format!(
                "expected {name}({})",
                function.arguments.join(", ")
            )));
        }
        self.run.charge(CHARACTERS_PER_CALL)?;
        let (empty, given) = (
            Block::default(),
            function.arguments.iter().cloned().zip(arguments.to_vec()),
        );
        self.run.on_card(&function.card, || {
            formula::evaluate(
                &function.body,
                &Scope::new(self.run, &empty, Some(self), given),
            )
        })
    }

    /// The nearest definition of a name, and the scope that has it.
    pub fn find<T>(
        &self,
        name: &str,
        table: fn(&Block) -> &IndexMap<String, T>,
    ) -> Option<(&'a T, &Self)> {
        let key = name.to_lowercase();
        self.outwards()
            .find_map(|scope| Some((table(scope.block).get(&key)?, scope)))
    }

    pub fn suggest<T>(
        &self,
        name: &str,
        table: fn(&Block) -> &IndexMap<String, T>,
    ) -> Option<String> {
        const CANDIDATES: usize = 200;
        let names = self
            .outwards()
            .flat_map(|scope| table(scope.block).keys())
            .take(CANDIDATES);
        self.run.charge(CANDIDATES * name.len()).ok()?;
        did_you_mean(&name.to_lowercase(), names)
    }

    /// Reads the `.model` of this name, given its type in lower case, its settings and its scope.
    pub fn model<T>(
        &self,
        name: &str,
        example: &str,
        read: impl FnOnce(&str, Fields, &Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let Some((card, scope)) = self.find(name, |block| &block.models) else {
            let add = format!("add a line such as .model {name} {example}");
            let hint = match self.suggest(name, |block| &block.models) {
                Some(others) => format!("{add}; otherwise, {others}"),
                None => add,
            };
            return Err(Fault::new(format!("there is no .model {name}")).with_hint(hint));
        };
        self.run.on_card(card, || {
            self.run.charge(card.text.len())?;
            let mut fields = Fields::parse(first_word(card.split().1).1)?;
            read(
                &fields.take_word().unwrap_or_default().to_lowercase(),
                fields,
                scope,
            )
        })
    }

    fn outwards(&self) -> impl Iterator<Item = &Self> {
        successors(Some(self), |scope| scope.outer)
    }
}

pub(super) fn not_negative(what: &str, value: Value) -> Result<Value, Fault> {
    if value.central < 0.0 {
        return Err(Fault::new(format!(
            "{what} is {:e}, but cannot be negative",
            value.central
        )));
    }
    Ok(value)
}
