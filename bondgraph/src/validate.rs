//! Checks that a graph is well formed, in words for whoever drew it.

use petgraph::Direction::{Incoming, Outgoing};

use crate::{BondGraph, Drive, Element, ElementId, Error, Kind, SwitchId};

impl BondGraph {
    /// Checks the number and direction of each element's bonds, and the switch that it follows.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        for (id, name, element) in self.elements() {
            let switch_fault = || self.switch_fault(element).map(String::from);
            if let Some(fault) = self.bond_fault(id, element.kind()).or_else(switch_fault) {
                return Err(Error::Bonds {
                    element: name.into(),
                    fault,
                });
            }
        }
        let mut diodes = vec![0; self.switches().len()];
        for (.., element) in self.elements() {
            if let Element::Diode { switch, .. } = element {
                diodes[switch.0] += 1;
            }
        }
        let mut switches = self.switches().iter().zip(diodes);
        match switches
            .find(|(switch, diodes)| matches!(switch.drive, Drive::Natural) && *diodes != 1)
        {
            Some((switch, diodes)) => Err(Error::Bonds {
                element: switch.name.clone(),
                fault: format!(
                    "commutates naturally, so it needs exactly one diode, but it has {diodes}"
                ),
            }),
            None => Ok(()),
        }
    }

    fn bond_fault(&self, id: ElementId, kind: Kind) -> Option<String> {
        let [inward, outward] =
            [Incoming, Outgoing].map(|way| self.graph.edges_directed(id.0, way).count());
        let (bonds, symbol) = (inward + outward, kind.symbol());
        match kind {
            _ if bonds == 0 => Some("has no bond".into()),
            _ if self.graph.contains_edge(id.0, id.0) => Some("is bonded to itself".into()),
            Kind::Zero | Kind::One => None,
            Kind::Transformer | Kind::ModulatedTransformer | Kind::Gyrator => {
                ((inward, outward) != (1, 1)).then(|| {
                    format!(
                        "({symbol}) needs one bond in, at port 1, and one out, at port 2, but it \
                         has {inward} in and {outward} out"
                    )
                })
            }
            _ if bonds > 1 => Some(format!(
                "({symbol}) takes one bond, but it has {bonds}; join them at a 0- or 1-junction"
            )),
            Kind::Diode if outward == 1 => {
                Some("is a diode, so its bond must point into it, the way that it conducts".into())
            }
            _ => None,
        }
    }

    fn switch_fault(&self, element: &Element) -> Option<&'static str> {
        match element {
            Element::ModulatedTransformer {
                switch: SwitchId(switch),
                ..
            }
            | Element::SwitchedResistor {
                switch: SwitchId(switch),
                ..
            }
            | Element::Diode {
                switch: SwitchId(switch),
                ..
            } => (*switch >= self.switches().len())
                .then_some("follows a switch that the graph does not have"),
            _ => None,
        }
    }
}
