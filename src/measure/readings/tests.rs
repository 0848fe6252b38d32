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
    "days_elapsed,C1 (uF) @120Hz,C2 (uF) @120Hz\n0,100,200\n1,95,196\n2,90,184\n",
    "Time (x1000 h),A (uF),B (uF)\n0,100,200\n0.024,95,196\n0.048,90,184\n",
    "Oven 2 (time in days)\ntime,A (uF),B (uF)\nInitial,100,200\n1,95,196\n2,90,184\n",
    ",A,,B,\ntime (h),C (uF),ESR (mOhm),C (uF),ESR (mOhm)\n0,100,5,200,5\n24,95,6,196,6\n48,90,7,184,7\n",
    ",ESR (mOhm),,Capacitance (uF),\ntime (h),X,Y,X,Y\n0,5,5,100,200\n24,6,6,95,196\n48,7,7,90,184\n",
    "id,time,time unit,value,unit\nA,0,h,100,uF\nA,1,d,95,uF\nA,2,d,0.09,mF\nB,0,h,200,uF\nB,24,h,196,uF\nB,48,h,184,uF\n",
    "lot,unit,time_h,C0 (uF),C (uF)\nx,1,0,100,100\nx,1,24,100,95\nx,1,48,100,90\ny,1,0,50,50\ny,1,24,50,49\ny,1,48,50,46\n",
    "S/N,time_h,temp (F),capacitance change from initial (%)\nA,0,185,0\nA,24,185,-5\nA,48,185,-10\nB,0,185,0\nB,24,185,-2\nB,48,185,-8\n",
    "time_h,A loss (fraction),B loss (fraction)\n0,0,0\n24,0.05,0.02\n48,0.1,0.08\n",
    "Sample,Lot,Initial,24 hours,Day 2,Notes\nA,7,100,95,90,dry\nB,7,200,196,184\n",
    "Sample,C_0h,ESR_0h,C_24h,ESR_24h,C_48h\nA,100,5,95,6,90\nB,200,5,196,6,184\n",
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
fn units_read_at_times_of_their_own_are_told_apart_under_any_heading() {
    let text = "Probe,time_h,C (uF)\nA,0,100\nA,20,95\nA,50,90\nB,0,100\nB,24,98\nB,48,92\n";
    let found = read(text, &ReadingArgs::default()).unwrap();
    let all: Vec<_> = found.units.iter().map(levels).collect();
    assert_eq!(all, [[0.0, 5.0, 10.0], [0.0, 2.0, 8.0]]);
}

#[test]
fn temperatures_come_from_a_column_or_from_headings_that_differ() {
    let temperatures = |text: &str| {
        let units = read(text, &ReadingArgs::default())?.units;
        let whole = |unit: &Unit| unit.temperature_c.map(f64::round);
        Ok::<Vec<_>, Fault>(units.iter().map(whole).collect())
    };
    let column = |heading: &str, value| {
        temperatures(&format!(
            "time_h,{heading},C (uF)\n0,{value},10\n9,{value},9\n"
        ))
    };
    for (heading, value) in [
        ("T", 85),
        ("Oven (C)", 85),
        ("celsius", 85),
        ("temp (F)", 185),
        ("T (K)", 358),
    ] {
        assert_eq!(column(heading, value), Ok(vec![Some(85.0)]), "{heading}");
    }
    assert!(
        column("temperature", 358)
            .unwrap_err()
            .message()
            .contains("kelvins")
    );
    let headed = |headings: &str| temperatures(&format!("time_h,{headings}\n0,10,10\n9,9,8\n"));
    for headings in ["A (85 °C),B (105 °C)", "85C_1,105C_1"] {
        assert_eq!(headed(headings), Ok(vec![Some(85.0), Some(105.0)]));
    }
    for headings in ["A at 20°C,B at 20°C", "1C,2C"] {
        assert_eq!(headed(headings), Ok(vec![None, None]));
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
            "time_h;C (uF)\n0;1.000\n9;900\n",
            "--decimal",
            with(|a| a.table.decimal = Some(table::Decimal::Comma)),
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
        ("time_h,C (uF)\n0,10\n9,95\n", "line 3 is over 5 times"),
        (
            "time_h,A (uF),B (uF)\n0,10,\n9,9,open\n",
            "`B (uF)` holds few",
        ),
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
