//! An equivalent circuit: stages in series, each of pieces in parallel.

use wearout_bondgraph::Expr;

use crate::circuit::{Passive, Tree};

/// What a piece is, and so how it ages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A part of the ESR that never ages: leads, foils and oxide.
    Contact,
    /// The part of the ESR that ages.
    Electrolyte,
    /// A resistance across a capacitance, which is no part of the ESR.
    Shunt,
    /// A capacitance that stores the charge, and shrinks with age.
    Foil,
    /// A capacitance that does neither.
    Stray,
    Inductance,
}

#[derive(Clone)]
pub(super) struct Piece {
    pub name: &'static str,
    pub role: Role,
    pub value: Expr,
}

impl Role {
    pub fn piece(self, name: &'static str, value: Expr) -> Piece {
        Piece {
            name,
            role: self,
            value,
        }
    }
}

impl Piece {
    pub fn is_resistor(&self) -> bool {
        matches!(self.role, Role::Contact | Role::Electrolyte | Role::Shunt)
    }

    pub fn name_in(&self, can: &str) -> String {
        format!("{can}.{}", self.name)
    }
}

#[derive(Clone)]
pub(super) struct Chain(pub Vec<Vec<Piece>>);

impl Chain {
    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.0.iter().flatten()
    }

    /// The sum of the pieces in one role.
    pub fn total(&self, role: Role) -> Expr {
        let values = self.pieces().filter(|piece| piece.role == role);
        values
            .map(|piece| piece.value.clone())
            .reduce(|sum, value| sum + value)
            .unwrap_or(0.0.into())
    }

    pub fn esr(&self) -> Expr {
        self.total(Role::Contact) + self.total(Role::Electrolyte)
    }

    pub fn electrolyte_share(&self) -> Expr {
        if self.pieces().any(|piece| piece.role == Role::Contact) {
            self.total(Role::Electrolyte) / self.esr()
        } else {
            1.0.into()
        }
    }

    pub fn capacitance(&self) -> Expr {
        let foils = self.pieces().filter(|piece| piece.role == Role::Foil);
        foils
            .map(|foil| foil.value.clone())
            .reduce(|a, b| &a * &b / (a + b))
            .unwrap_or(0.0.into())
    }

    /// Whether the mean current is bound to be zero.
    pub fn blocks_dc(&self) -> bool {
        self.0
            .iter()
            .any(|stage| matches!(&stage[..], [only] if only.role == Role::Foil))
    }

    /// The same circuit with other values. Pieces for which `change` gives none are kept.
    pub fn map(&self, mut change: impl FnMut(&Piece) -> Option<Expr>) -> Self {
        let mut chain = self.clone();
        for piece in chain.0.iter_mut().flatten() {
            if let Some(value) = change(piece) {
                piece.value = value;
            }
        }
        chain
    }

    /// The circuit of the can called `name`, whose foils share the voltage `initial` at first.
    pub fn tree(&self, name: &str, initial: &Expr) -> Tree {
        let is_charged = initial.as_constant() != Some(0.0);
        let leaf = |piece: &Piece| {
            let value = piece.value.clone();
            let passive = match piece.role {
                Role::Contact | Role::Electrolyte | Role::Shunt => Passive::Resistor(value),
                Role::Foil if is_charged => Passive::Capacitor {
                    initial: initial * self.capacitance() / &value,
                    capacitance: value,
                },
                Role::Foil | Role::Stray => Passive::Capacitor {
                    capacitance: value,
                    initial: 0.0.into(),
                },
                Role::Inductance => Passive::Inductor(value),
            };
            Tree::Leaf(piece.name_in(name), passive)
        };
        let stage = |(index, pieces): (usize, &Vec<Piece>)| {
            Tree::parallel(
                format!("{name}.stage{}", index + 1),
                pieces.iter().map(leaf).collect(),
            )
        };
        Tree::series(name.into(), self.0.iter().enumerate().map(stage).collect())
    }
}
