//! Exports mean what the network means, and hold nothing else.

use wearout_bondgraph::{Network, Part, Probe};

use super::super::Export;
use super::{assert_close, read};

fn export(network: &Network, heading: &str, output: &str) -> String {
    let outputs = &[(heading.into(), output.into())];
    Export {
        heading: &[heading.into()],
        network,
        values: &[],
        start: &[],
        outputs,
        period_s: Some(1e-5),
    }
    .netlist()
}

#[test]
fn an_export_reads_back_as_the_same_equations() {
    let (network, _) = read(
        "V1 in 0 48\nVg g 0 PULSE(0 1 1u 0 0 3u 10u)\nLp in sw 320u Rser=.1\nLs 0 sec 20u\nLt a b 5u\nK1 Lp Ls Lt .98\nRt a b 9\n\
         S1 sw 0 0 g fet\nD1 sec out d\nC1 out 0 470u Rser=45m\nRwire out load 0\nRload load 0 2\n\
         .model fet SW(Ron=.2 Roff=1k Vt=-.5)\n.model d D(Ron=15m Roff=1k Vfwd=.45)",
    );
    let (again, warnings) = read(&export(&network, "flyback", "v(out)"));
    assert!(warnings.is_empty(), "{warnings:?}");
    for on in [[true, false], [false, true]] {
        let [first, second] = [&network, &again].map(|network| {
            let (graph, probes) = network.to_graph().unwrap();
            let output: Probe = probes.voltage("out", "0").unwrap();
            graph.compile(&on, &[output], &[]).unwrap()
        });
        assert_eq!(first.entries, second.entries);
        let [first, second] = [first, second].map(|equations| equations.program.evaluate(&[]));
        first
            .into_iter()
            .zip(second)
            .for_each(|(first, second)| assert_close(second, first));
    }
}

#[test]
fn names_cannot_add_statements_or_run_together() {
    let hostile = "x\n.control\nshell date\r.endc *# {a} ;";
    let mut network = Network::default();
    for (name, node) in [
        (hostile, hostile),
        ("R.1", "a.b"),
        ("r_1", "A_B"),
        ("1", "GND"),
    ] {
        network.add(name, node, "0", Part::Resistor(1.0.into()));
    }
    let text = export(&network, hostile, "i(R.1)");
    let starts = [
        "* ",
        "R",
        "r",
        "V",
        ".param ",
        ".options ",
        ".tran ",
        ".meas ",
        ".end",
    ];
    assert!(
        text.lines()
            .all(|line| starts.iter().any(|start| line.starts_with(start)) && line != ".endc"),
        "{text}"
    );
    let (_, probes) = read(&text).0.to_graph().unwrap();
    assert_eq!(probes.nodes().len(), 6, "{text}");
}
