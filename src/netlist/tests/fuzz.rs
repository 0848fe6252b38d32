//! Damaged netlists give a network or a fault, and their networks give equations or an error.

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use wearout_models::Netlist as _;

use super::super::Export;
use super::parse;

const WHOLE: &str = "\
.param f=100k d = 0.4 n={sqrt(4)>1 ? 2 : 3}
.func par(a,b) {a*b/(a+b)}
V1 in 0 DC 12 AC 1 Rser=1m
Vg g 0 PULSE(0 1 0 1n 1n {d/f} {1/f})
I1 out 0 SIN(0,1m,50)
L1 in sw 4u7 ic=1
L2 0 sec 'n*1u' Rpar=1k
K1 L1 L2 1
S1 sw 0 g 0 fet
D1 sec out d m=2
X1 out 0 cap c=4,7u
.subckt cap p n params: c=1u
C1 p n {c} Rser={par(1,2)}
+ Lser=1n ; lead
.ends
.ic v(out)=5
.model fet SW(Ron=1m Vt=.5 Vh=.1)
.model d D(Is=1n bv=40)
";

const PIECES: [&str; 32] = [
    " ", "\n", "\n+", "(", ")", "{", "}", "'", "\"", "=", "==", ",", ".", "-", "*", "/", "?", ":",
    "$", "0", "1e308", "1e-320", "e", "µ", "İ", "\u{a0}", "meg", " 0 ", " sw ", ".ends", ".lib ",
    "params:",
];

#[test]
fn no_damage_makes_the_reader_the_compiler_or_the_export_panic() {
    let mut compiled = 0;
    for seed in 0..2000 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut text = WHOLE.to_owned();
        for _ in 0..rng.random_range(1..4) {
            let start = text.floor_char_boundary(rng.random_range(0..text.len()));
            let end = text.floor_char_boundary(start + rng.random_range(0..5));
            text.replace_range(
                start..end,
                if rng.random_ratio(1, 4) {
                    ""
                } else {
                    PIECES.choose(&mut rng).unwrap()
                },
            );
        }
        let Ok(netlist) = parse(&text) else { continue };
        let (network, _) = netlist.network(&[]).unwrap();
        let exported = Export {
            heading: &[],
            network: &network,
            values: &[],
            start: &[],
            outputs: &[],
            period_s: Some(1e-5),
        }
        .netlist();
        assert!(exported.is_ascii(), "{text}");
        let Ok((graph, _)) = network.to_graph() else {
            continue;
        };
        let on: Vec<bool> = graph.switches().iter().map(|_| rng.random()).collect();
        compiled +=
            usize::from(graph.compile(&on, &[], &[]).is_ok() && graph.describe(&on, &[]).is_ok());
    }
    assert!(compiled > 100, "too few reach the compiler: {compiled}");
}
