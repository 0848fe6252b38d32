//! Netlists as LTspice, KiCad, ngspice and people write them.

use std::fs;

use wearout_bondgraph::{Expr, Part, Var, Waveform};
use wearout_models::Netlist as _;

use super::{Netlist, assert_close, parse, read, size};

#[test]
fn values_and_expressions_mean_what_they_do_in_spice() {
    let cases = [
        ("4k7", 4700.0),
        ("2R5", 2.5),
        ("0r1", 0.1),
        ("1Meg5", 1.5e6),
        ("1MEG", 1e6),
        ("10mOhm", 0.01),
        ("22uF", 22e-6),
        ("4µ7", 4.7e-6),
        ("1μ", 1e-6),
        ("10\u{3a9}", 10.0),
        ("1k\u{2126}", 1e3),
        (".5", 0.5),
        ("5.", 5.0),
        ("1e3k", 1e6),
        ("2E-3", 2e-3),
        ("1mil", 25.4e-6),
        ("4,7k", 4700.0),
        ("0,125", 0.125),
        ("r=7", 7.0),
        ("R = {two}", 2.0),
        ("two", 2.0),
        ("{1+2*3}", 7.0),
        ("'(1 + 2) * TWO'", 6.0),
        ("{10-2**2}", 6.0),
        ("{5+-2^2}", 1.0),
        ("{2**3**2}", 64.0),
        ("{2**-1}", 0.5),
        ("{8/2/2}", 2.0),
        ("{7%4}", 3.0),
        ("{1k/2m}", 5e5),
        ("{max(1,5)}", 5.0),
        ("{log(exp(2))}", 2.0),
        ("{cos(2*pi)}", 1.0),
        ("{two>1 ? 3 : 4}", 3.0),
        ("{if(two==3, 1, 9)}", 9.0),
        ("{limit(9, 1, 4)}", 4.0),
        ("{parallel(3, 6)}", 2.0),
        ("{later}", 13.0),
        ("10 m=4", 2.5),
        ("10 tol=1 pwr=0.25 ; a note", 10.0),
        ("10 $ a note", 10.0),
        ("\n* a note\n+ 10", 10.0),
    ];
    for (value, expected) in cases {
        let definitions = ".PARAM later = (two + 1) * 4 + half * two, two=2 half=0,5\n.func parallel(a, b) {a*b/(a+b)}";
        let (network, warnings) = read(&format!("R1 a 0 {value}\n{definitions}"));
        assert_close(size(&network, "R1"), expected);
        assert!(warnings.is_empty(), "{value}: {warnings:?}");
    }
}

#[test]
fn what_spice_reads_against_expectation_is_warned_of() {
    let cases = [
        (
            "R1 a 0 1M",
            "a.cir:2: `1M` is 0.001, since M is milli in SPICE; write Meg",
        ),
        (".param f=2mhz\nR1 a 0 {f}", "a.cir:2: `2mhz`"),
        ("C1 a 0 1F", "femto"),
        ("R1 a 0 {mc(5, 0.1)}", "nominal"),
        ("R1 a 0 1 tc=1m,2u", "temperature"),
        ("R1 a 0 1\n.end\nR2 a 0 1", "a.cir:4: what follows .end"),
        ("R1 a 0 1\n.step param r 1 2 1", "sweep"),
        ("R1 a 0 1\n.lib parts.lib", "left out"),
        ("V1 a 0 PULSE(0 1 0 1u 1u 9u 10u)", "cut short"),
        (
            "D1 a 0 d\n.model d D(Is=1n N=2 Rs=0.1)",
            "Vfwd = 1.02 V and Ron = 152 mΩ",
        ),
    ];
    for (lines, warning) in cases {
        let warnings = read(lines).1;
        assert!(
            warnings.len() == 1 && warnings[0].contains(warning),
            "{lines}: {warnings:?}"
        );
    }
}

#[test]
fn a_part_on_the_title_line_is_warned_of() {
    for (title, warns) in [
        ("V1 in 0 5", true),
        (".param a=1", true),
        ("Rail 12 to 5 V", false),
        (".title KiCad schematic", false),
    ] {
        let text = crate::input::Text::new("a.cir", &format!("{title}\nR1 in 0 1"));
        let warnings = Netlist::parse(text, 1, "".as_ref())
            .ok()
            .unwrap()
            .network(&[])
            .unwrap()
            .1;
        assert_eq!(!warnings.is_empty(), warns, "{title}");
    }
}

#[test]
fn an_ltspice_netlist_keeps_its_parasitics() {
    let (network, warnings) = read(
        "V1 N001 0 SINE(0 325 50) AC 1 Rser=0.5\n\
         C1 N001 $G_mid 470µ V=25 Irms=1.2 Rser=0.04 Lser=5n Rpar=0 mfg=\"Some maker\" pn=\"X (2)\" type=\"Al electrolytic\"\n\
         L1 $G_mid 0 10µ Ipk=3 Rser=20m Rpar=5k Cpar=2p ic=1.5\n\
         .model D D\n.lib C:\\Users\\me\\Documents\\LTspiceXVII\\lib\\cmp\\standard.dio\n\
         .tran 0 10m 0 1u startup\n.meas TRAN x AVG V(n001)\n.ic V(n001)=12\n.backanno\n.end",
    );
    let names: Vec<_> = network
        .branches
        .iter()
        .map(|branch| branch.name.as_str())
        .collect();
    assert_eq!(names, ["V1", "C1.Lser", "C1", "L1", "L1.Rpar", "L1.Cpar"]);
    let series = |name| network.branch(name).unwrap().series_resistance.clone();
    assert_eq!(
        ["V1", "C1", "L1"].map(series),
        [0.5, 0.04, 0.02].map(|ohm| Some(ohm.into()))
    );
    let initial = |name| match &network.branch(name).unwrap().part {
        Part::Capacitor { initial, .. } | Part::Inductor { initial, .. } => initial.evaluate(&[]),
        _ => unreachable!(),
    };
    assert_eq!(["C1", "L1"].map(initial), [12.0, 1.5]);
    assert!(warnings.is_empty(), "{warnings:?}");
}

#[test]
fn a_kicad_netlist_keeps_its_net_names() {
    let (network, _) = read(
        ".save all\n.probe alli\n.control\nrun\nplot v(/out)\n.endc\n\
         V1 /in GND DC 0 SIN( 0 1 1k 0 0 90 ) AC 1\nR1 /IN Net-(C1-Pad1) 1k\nC1 net-(c1-pad1) gnd 100n",
    );
    let ends: Vec<_> = network
        .branches
        .iter()
        .map(|branch| [branch.plus.as_str(), &branch.minus])
        .collect();
    assert_eq!(
        ends,
        [
            ["/in", "0"],
            ["/in", "Net-(C1-Pad1)"],
            ["Net-(C1-Pad1)", "0"]
        ]
    );
    let Part::VoltageSource(Waveform::Sine { phase, .. }) = &network.branches[0].part else {
        panic!()
    };
    assert_close(phase.evaluate(&[]), std::f64::consts::FRAC_PI_2);
}

#[test]
fn a_pulse_may_be_written_in_many_ways() {
    let part = |source: &str| format!("{:?}", read(&format!("V1 a 0 {source}")).0.branches[0].part);
    let plain = part("PULSE(0 5 0 1n 2n 4u 10u)");
    for source in [
        "pulse (0,5,0,1n,2n,4u,10u)",
        "PULSE 0 5 0 1n 2n 4u 10u",
        "DC 1 PULSE(0V, 5V, 0, 1ns, 2ns, {max(1u,4u)}, 10us)",
        "PULSE(0 5 0 1n 2n 4u 10u 0)",
    ] {
        assert_eq!(part(source), plain, "{source}");
    }
    assert!(part("PULSE(0 5 1m)").contains("Single"));
    assert_eq!(part("DC=-12"), part("\u{2212}12V"));
}

#[test]
fn subcircuits_nest_and_take_parameters() {
    let (network, _) = read(
        ".param r=3\n.global rail\nXa in 0 pair params: r={2*r}\nXb in 0 PAIR\n\
         .subckt pair p n r=10\nX1 p mid leg r={r}\nR2 mid rail {half}\n.param half={r/2}\n\
         .subckt leg a b params: r=1\nR1 a b {r}\n.ends leg\n.ends\n\
         .subckt unused a\nQ1 a a a npn\n.ends",
    );
    let sizes = ["Xa:X1:R1", "Xa:R2", "Xb:X1:R1", "Xb:R2"].map(|name| size(&network, name));
    assert_eq!(sizes, [6.0, 3.0, 10.0, 5.0]);
    let ends = |index: usize| {
        [
            network.branches[index].plus.as_str(),
            &network.branches[index].minus,
        ]
    };
    assert_eq!([ends(0), ends(3)], [["in", "Xa:mid"], ["Xb:mid", "rail"]]);
}

#[test]
fn a_scenario_sets_a_parameter_and_all_that_follows_from_it() {
    let netlist = parse(".param Load=4 half={load/2} broken={nothing}\nR1 a 0 {half}")
        .ok()
        .unwrap();
    assert_eq!(
        netlist.parameters(),
        [("Load".into(), 4.0), ("half".into(), 2.0)]
    );
    let (network, _) = netlist
        .network(&[("Load".into(), Expr::from(Var(0)), 5.0)])
        .unwrap();
    let Part::Resistor(resistance) = &network.branches[0].part else {
        panic!()
    };
    assert_eq!(resistance.evaluate(&[9.0]), 4.5);
}

#[test]
fn a_drawn_coupling_stops_short_of_one() {
    let netlist = parse(".param k=0.9\nL1 a 0 1\nL2 b 0 1\nK1 l1 l2 {k}")
        .ok()
        .unwrap();
    let (network, _) = netlist
        .network(&[("k".into(), Expr::from(Var(0)), 0.9)])
        .unwrap();
    let coupling = |drawn| network.couplings[0].coefficient.evaluate(&[drawn]);
    assert_eq!([coupling(0.95), coupling(1.03)], [0.95, 0.999_999]);
}

#[test]
fn included_files_are_found_beside_the_file_that_names_them() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("my parts")).unwrap();
    let wide: Vec<u8> = "title\r\n.include \"my parts\\a.inc\"\r\nR1 a 0 {r}\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    fs::write(path("top.cir"), wide).unwrap();
    fs::write(
        path("my parts/a.inc"),
        b"C1 a 0 22\xb5F\n.lib corners.lib hot\n.end",
    )
    .unwrap();
    fs::write(
        path("my parts/corners.lib"),
        ".lib cold\n.param r=1\n.endl\n.lib hot\n.param r=2\n.endl",
    )
    .unwrap();
    let netlist = Netlist::read(&path("top.cir")).ok().unwrap();
    let (network, warnings) = netlist.network(&[]).unwrap();
    assert_eq!(
        (
            size(&network, "R1"),
            size(&network, "C1"),
            netlist.files().len(),
            warnings.len()
        ),
        (2.0, 22e-6, 3, 0)
    );

    fs::write(path("my parts/a.inc"), ".include a.inc\n.include a.inc").unwrap();
    assert!(
        Netlist::read(&path("top.cir"))
            .err()
            .unwrap()
            .to_string()
            .contains("include itself")
    );
}

#[test]
fn diodes_are_read_from_both_idealised_models() {
    let (network, _) = read(
        "D1 a 0 lt\nA2 a 0 ng\n.model lt D(Ron=.1 Vfwd=.4 Vrev=12)\n.model ng sidiode(ron=0,1, roff=1g vfwd=0.4)",
    );
    let part = |name| format!("{:?}", network.branch(name).unwrap().part);
    assert_eq!(part("D1"), part("A2"));
    assert!(
        part("D1.breakdown").contains("12.0")
            && network.branch("D1.breakdown").unwrap().minus == "a"
    );
}

#[test]
fn what_editors_leave_in_a_netlist_does_not_change_its_circuit() {
    let shape = |lines: &str| format!("{:?}", read(&format!("R9 a 0 1\n{lines}")).0);
    for (written, plain, warning) in [
        ("J1 __J1\nTP2 __TP2\n.width out=80", "", "left out"),
        ("R1 a 0 {x}\n.step param x list 4 8", "R1 a 0 4", ".step"),
        (
            "R1 a 0 {x}\n.step dec param x 1 9 3\n.param x=4",
            "R1 a 0 4",
            ".step",
        ),
        (
            "V1 a 0 PULSE(0 1 0 0 0 1 2 1000)",
            "V1 a 0 PULSE(0 1 0 0 0 1 2)",
            "for ever",
        ),
        (
            "V1 a 0 SINE(0 1 50 0 0 0 100)",
            "V1 a 0 SINE(0 1 50)",
            "for ever",
        ),
        ("V1 a 0 SINE(24 0 0)", "V1 a 0 24", ""),
        ("V1 a 0 SINE() AC 1", "V1 a 0 0", "zero"),
    ] {
        assert_eq!(shape(written), shape(plain));
        let warnings = read(&format!("R9 a 0 1\n{written}")).1.join("\n");
        assert!(warnings.contains(warning), "{written}: {warnings}");
    }
}
