//! What cannot be read is refused at its line, and nothing runs away.

use super::parse;

#[track_caller]
fn assert_refused(lines: &str, cause: &str) {
    let message = parse(lines)
        .err()
        .unwrap_or_else(|| panic!("{lines} was read"))
        .to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn each_fault_names_its_place_and_its_cause() {
    let cases = [
        (
            "R1 a 0 1\nQpass a b 0 npn",
            "a.cir:3: Qpass: a bipolar transistor is not supported",
        ),
        ("M1 d g s s fet", "use a switch S"),
        (
            "R1 a 0 1\nU1 __U1",
            "U1: this symbol has no simulation model",
        ),
        (
            "D1 a 0 1N5819\n.model D D",
            "add a line such as .model 1N5819",
        ),
        ("R1 a", "a node is missing"),
        ("R1 a 0", "the value is missing"),
        ("C1 a 0 2200 uF", "no space between them"),
        ("C1 a 0 2,200u", "`2,200u` is ambiguous"),
        ("V1 a 0 PULSE(0 5 0 1n 1n 2,5u 10u)", "`2,5u` is ambiguous"),
        ("R1 a 0 1.2.3", "`1.2.3` is not a number"),
        ("C1 a 0 100uF/25V", "not a single number"),
        ("R1 a 0 1O0", "not a number"),
        ("R1 a 0 1e999", "not a number"),
        ("R1 a 0 {1/0}", "no finite value"),
        ("R1 a 0 {(1+2}", "expected `)`"),
        ("R1 a 0 {rlaod}\n.param rload=1", "rload"),
        (
            ".param a={b} b={a}\nR1 x 0 {a}",
            "a.cir:2: a depends on itself",
        ),
        ("R1 a 0 R=V(a)*2", "cannot depend on a voltage"),
        ("C1 a 0 -1u", "cannot be negative"),
        ("C1 a 0 1u esr=1", "`esr` is not supported"),
        ("R1 a 0 1\nr1 a 0 1", "a.cir:3: r1: an earlier part"),
        ("V1 a 0 PWL(0 0 1 1)", "PWL is not supported"),
        ("V1 a 0 SIN(0 1 50 0 10)", "damping"),
        ("V1 a 0 PULSE(0 1 0 0 0 1 2 5)", "cycles"),
        ("V1 a 0 12 V", "unexpected `V`"),
        ("D1 a 0 1N4148", "add a line such as .model 1N4148 D("),
        ("D1 a 0 d\n.model d D(Ron=1 Ilimit=2)", "a.cir:3: `ilimit`"),
        (
            "S1 a 0 a 0 d\n.model d D",
            "a.cir:2: S1: d is a model of type `d`",
        ),
        ("S1 a 0 g 0 m\n.model m SW", "control node g"),
        (
            "L1 a 0 1\nK1 L1 L2 1",
            "a.cir:3: K1: there is no inductor L2",
        ),
        ("K1 L1 L2 1.1", "expected -1 to 1"),
        ("X1 a 0 s\n.subckt s a\n.ends", "s has 1 nodes, but 2"),
        (".subckt s a\nR1 a 0 1", "no .ends"),
        ("R1 a 0 1\n.parm x=1", ".param"),
        ("R1 a 0 1\n.ic v(b)=1", "no v(b)"),
        (".include nowhere.inc", "there is no file"),
        ("", "no parts"),
        ("R1 a\nR2 b", "2 faults"),
    ];
    for (lines, cause) in cases {
        assert_refused(lines, cause);
    }
}

#[test]
fn limits_stop_what_would_never_end() {
    let levels = |line: fn(usize) -> String| (1..30).map(line).collect::<String>();
    assert_refused(
        "X1 a s\n.subckt s a\nX1 a s\nX2 a s\n.ends",
        "contain itself",
    );
    let doubling = levels(|n| format!(".subckt s{n} a\nX1 a s{m}\nX2 a s{m}\n.ends\n", m = n - 1));
    assert_refused(
        &format!("X1 a s29\n.subckt s0 a\n.ends\n{doubling}"),
        "10000 parts",
    );
    let doubling = levels(|n| format!(".func f{n}(x) {{f{m}(x)+f{m}(x)}}\n", m = n - 1));
    assert_refused(
        &format!("R1 a 0 {{f29(1)}}\n.func f0(x) {{x}}\n{doubling}"),
        "characters",
    );
    assert_refused("R1 a 0 {f(1)}\n.func f(x) {f(x)}", "64 levels");
    for deep in ["(", "-", "1?", "abs("] {
        assert_refused(
            &format!("R1 a 0 {{{}1}}", deep.repeat(100_000)),
            "64 levels",
        );
    }
}
