//! Names, numbers and comments that SPICE can read only as what they are.

use std::collections::{HashMap, HashSet};

use wearout_bondgraph::{GROUND, Network};

/// What ngspice takes for something else than a node.
const RESERVED: [&str; 7] = [GROUND, "gnd", "time", "temper", "all", "period", "periods"];
/// What stands for an infinite resistance.
const LARGEST: f64 = 1e18;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Node,
    OwnNode,
    Part(char),
}

/// A spelling of letters, digits and `_` for each name, which differs from all others in any case.
#[derive(Default)]
pub(super) struct Names {
    given: HashMap<(Role, String), String>,
    /// In lower case, and whether it is a part's.
    taken: HashSet<(String, bool)>,
}

impl Names {
    /// The network's nodes choose first, so that they keep their names.
    pub fn of(network: &Network) -> Self {
        let mut names = Self::default();
        names
            .taken
            .extend(RESERVED.map(|name| (name.into(), false)));
        names
            .given
            .insert((Role::Node, GROUND.into()), GROUND.into());
        for branch in &network.branches {
            names.node(&branch.plus);
            names.node(&branch.minus);
        }
        names
    }

    pub fn node(&mut self, name: &str) -> String {
        self.spell(Role::Node, name)
    }

    /// A node or a result that the network does not have.
    pub fn own_node(&mut self, name: &str) -> String {
        self.spell(Role::OwnNode, name)
    }

    /// The first letter of a part's name tells its kind.
    pub fn part(&mut self, letter: char, name: &str) -> String {
        self.spell(Role::Part(letter), name)
    }

    fn spell(&mut self, role: Role, name: &str) -> String {
        let choose = || {
            let plain = name
                .trim_start_matches('/')
                .replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            let plain = match role {
                Role::Part(letter) if !plain.starts_with([letter, letter.to_ascii_lowercase()]) => {
                    format!("{letter}_{plain}")
                }
                Role::Part(_) => plain,
                _ if plain.starts_with(char::is_alphabetic)
                    || plain
                        .parse::<u32>()
                        .is_ok_and(|number| number.to_string() == plain) =>
                {
                    plain
                }
                _ => format!("n{plain}"),
            };
            let (mut spelling, mut count) = (plain.clone(), 1);
            while !self
                .taken
                .insert((spelling.to_lowercase(), matches!(role, Role::Part(_))))
            {
                count += 1;
                spelling = format!("{plain}_{count}");
            }
            spelling
        };
        self.given
            .entry((role, name.into()))
            .or_insert_with(choose)
            .clone()
    }
}

/// Twelve significant digits.
pub(super) fn number(value: f64) -> String {
    let rounded: f64 = format!("{:.11e}", value.clamp(-LARGEST, LARGEST))
        .parse()
        .unwrap_or(value);
    if rounded == 0.0 {
        "0".into()
    } else if (1e-3..1e6).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// The space after the star matters: ngspice runs a comment that starts with `*#`.
pub(super) fn comment(text: &str) -> String {
    let breaks = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\\');
    format!("* {}", text.replace(breaks, " "))
}
