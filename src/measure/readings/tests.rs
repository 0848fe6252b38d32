use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::*;

/// Each has two units that lose 0, 5, 10 % and 0, 2, 8 % of their capacitance at 0, 24 and 48 h.
const LOSSES: &[&str] = &[
    "unit,time_h,capacitance_loss_pct\nA,0,0\nA,24,5\nA,48,10\nB,0,0\nB,24,2\nB,48,8\n",
    "Serial No;Days;C (µF);ESR (mΩ);Notes\nA;2;90;9;dry\n;0;100;5\n;1;95,0;7\nB;0;200;5\n;1;196;\n;1;196\n;2;184;6\n",
    "Bauteil,t,cap\n7,0,100\n8,0,50\n7,24,95\n8,24,49\n7,48,90\n8,48,46\n",
    "Oven 2\n\ntime (h),C1 (uF),C2 (mF),Mean (uF)\n0,100,0.2,150\n12,,\n24,95,0.196,1\n48,90,0.184,1\n",
    "hours,B,C\n0,100,200\n24,95,196\n48,90,184\n",
    "Capacitance loss (%)\ntime_h,1,2\n0,0,0\n24,5,2\n48,10,8\n",
    "time_h,unit1_c_loss_pct,unit1_esr_rise_pct,unit2_c_loss_pct\n0,0,0,0\n24,5,9,2\n48,10,9,8\n",
    "dut,date,ΔC/C (%)\nA,2025-03-01,0\nA,2025-03-02,-5\nA,2025-03-03,-10\nB,2025-05-01,0\nB,2025-05-02,-2\nB,2025-05-03,-8\n",
    "id,date,time,C/C0\nA,1 Mar 2025,12:00,1\nA,2 Mar 2025,12:00,0.95\nA,3 Mar 2025,12:00,0.9\nB,1 Mar 2025,00:00,1\nB,1 Mar 2025,24:00,0.98\nB,3 Mar 2025,00:00,0.92\n",
    "date,A (%),B (%)\n45000,100,100\n45001,95,98\n45002,90,92\n",
    "unit,0 h,24 h,2 d\nA,100 uF,95 uF,90 uF\nB,1 mF,980 uF,920 uF\n",
    "Loss of capacitance\nunit,0,24,48\n1,0%,5%,10%\n2,0%,2%,8%\n",
    "temp_c,time_h,capacitance\n85,0,100\n85,24,95\n85,48,90\n105,0,100\n105,24,98\n105,48,92\n",
];

fn read(text: &str, args: &ReadingArgs) -> Result<Readings, Fault> {
    let table = Table::from_bytes("t.csv", text.as_bytes(), &args.table)?;
    Source::new("t.csv".into(), table, args)?.read(BOTH)
}

fn levels(unit: &Unit) -> Vec<f64> {
    let rounded = |level: &f64| (level * 1e6).round() / 1e6;
    unit.history.level_pct().iter().map(rounded).collect()
}

#[test]
fn every_layout_gives_the_same_histories() {
    for text in LOSSES {
        let found = read(text, &ReadingArgs::default()).unwrap_or_else(|f| panic!("{text}\n{f}"));
        assert_eq!(found.signal, Signal::CapacitanceLoss, "{text}");
        let all: Vec<_> = found.units.iter().map(levels).collect();
        assert_eq!(all, [[0.0, 5.0, 10.0], [0.0, 2.0, 8.0]], "{text}");
        assert_eq!(found.units[1].history.time_h(), [0.0, 24.0, 48.0], "{text}");
    }
}

#[test]
fn esr_is_read_as_a_value_a_ratio_or_a_rise() {
    for (heading, values) in [
        ("ESR (mOhm)", [40.0, 50.0]),
        ("esr_ratio", [1.0, 1.25]),
        ("ESR increase", [0.0, 25.0]),
        ("esr %", [100.0, 125.0]),
        ("value", [0.04, 0.05]),
    ] {
        let text = format!("time_h,{heading}\n0,{}\n9,{}\n", values[0], values[1]);
        let found = read(&text, &ReadingArgs::default()).unwrap();
        assert_eq!(
            (found.signal, levels(&found.units[0])),
            (Signal::EsrIncrease, vec![0.0, 25.0])
        );
    }
}

#[test]
fn what_is_ambiguous_names_the_flag_that_settles_it() {
    let with = |change: fn(&mut ReadingArgs)| {
        let mut args = ReadingArgs::default();
        change(&mut args);
        args
    };
    for (text, flag, args) in [
        (
            "time_h,capacitance_loss\n0,0\n9,0.1\n",
            "--values",
            with(|a| a.values = Some(Values::Fraction)),
        ),
        (
            "step,C (uF)\n0,10\n9,9\n",
            "--time-column",
            with(|a| a.time_column = Some("step".into())),
        ),
        (
            "0,10\n9,9\n",
            "--time-column",
            with(|a| a.time_column = Some("1".into())),
        ),
        (
            "unit,time_h,x,y\nA,0,1,10\nA,9,2,9\n",
            "--column",
            with(|a| a.column = vec!["y".into()]),
        ),
    ] {
        let fault = read(text, &ReadingArgs::default()).unwrap_err().to_string();
        assert!(fault.contains(flag), "{fault}");
        assert_eq!(levels(&read(text, &args).unwrap().units[0]), [0.0, 10.0]);
    }
}

#[test]
fn guesses_and_repairs_are_warned_of() {
    for (text, warning) in [
        ("time_h,A,B\n0,0,0\n9,5,6\n", "--signal"),
        ("time_h,C (uF)\n0,10\n9,9\n9,8\n", "line 4"),
        ("time_h,C (uF)\n5,10\n9,9\n", "no reading at time 0"),
        ("time_h,capacitance loss %\n0,0\n9,-9\n", "negative values"),
    ] {
        let warnings = read(text, &ReadingArgs::default())
            .unwrap()
            .warnings
            .join("\n");
        assert!(warnings.contains(warning), "{text}\n{warnings}");
    }
    assert!(
        read(LOSSES[0], &ReadingArgs::default())
            .unwrap()
            .warnings
            .is_empty()
    );
}

#[test]
fn impossible_readings_are_refused_on_their_line() {
    for rows in [
        "A,0,85,10\nA,9,85,0",
        "A,0,85,10\nA,-9,85,9",
        "A,0,85,10\nA,,85,9",
        "A,0,85,10\nA,9,900,9",
    ] {
        let text = format!("unit,time_h,temperature,C (uF)\n{rows}\n");
        assert_eq!(
            read(&text, &ReadingArgs::default()).unwrap_err().line(),
            Some(3),
            "{rows}"
        );
    }
    for mixed in [
        "time_h,freq,C (uF)\n0,120,10\n0,1000,9\n",
        "time_h,value\n0,2200\n0,50\n",
    ] {
        assert_eq!(
            read(mixed, &ReadingArgs::default()).unwrap_err().line(),
            Some(3),
            "{mixed}"
        );
    }
    let stepped = "unit,time_h,temperature,C (uF)\nA,0,85,10\nA,9,85,9\nA,18,105,8\n";
    let fault = read(stepped, &ReadingArgs::default()).unwrap_err();
    assert!(fault.message().contains("changes temperature"));
}

#[test]
fn damaged_tables_give_histories_or_a_fault() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    let mut read_whole = 0;
    for text in LOSSES.iter().cycle().take(2000) {
        let mut characters: Vec<char> = text.chars().collect();
        for _ in 0..random.random_range(1..5) {
            let [at, from] = [(); 2].map(|()| random.random_range(0..characters.len()));
            match random.random_range(0..3) {
                0 => characters.swap(at, from),
                1 => characters.insert(at, characters[from]),
                _ => drop(characters.remove(at)),
            }
        }
        let text: String = characters.into_iter().collect();
        if let Ok(found) = read(&text, &ReadingArgs::default()) {
            assert!(
                found.units.iter().flat_map(levels).all(f64::is_finite),
                "{text}"
            );
            read_whole += 1;
        }
    }
    assert!(read_whole > 200, "{read_whole}");
}
