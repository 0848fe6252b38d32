use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::*;

fn table(text: &str) -> Table {
    Table::from_bytes("t.csv", text.as_bytes(), &Options::default()).unwrap()
}

fn present(column: Result<Vec<Option<f64>>, Fault>) -> Vec<f64> {
    let rounded = |value: f64| (value * 1e9).round() / 1e9;
    column.unwrap().into_iter().flatten().map(rounded).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_numbers() {
    for text in [
        "time_h,esr_mohm\n0,50.5\n1200,61.25\n",
        "Time (h);ESR (mΩ)\n0;50,5\n1.200;61,25\n",
        "sep=;\nOven 3;\n\ntime;esr\n0 h;50,5 mOhm\n;\n50 days;61,25 mOhm\n",
        "time/d\tESR/Ohm\n0\t0.0505\n50\t6.125e-2\nEnd of file\n",
        "Operator,Ann\nOven,105\ntime,esr\nh,mOhm\n0,50.5\n# paused\n\"1,200\",61.25\n",
        "# time (h)  esr [mOhm]\n0  50.5\n1200  61.25\n",
        "time,esr in mOhm,\n0:00,50.5,\n7:00,N/A\ntime,esr in mOhm,\n1200:00:00,61.25,\n",
        "date,\"ESR\n(mΩ, 100 kHz)\"\n2025-01-01T12:00:00Z,50.5\n2025-02-20 14:00+02:00,61.25\n",
        "date,esr_mohm\n1/1/2025 12:30 PM,50.5\n2/20/2025 12:30,61.25\n",
        "time（h）,esr_mohm\n,-\n0,５０．５\n1200,61.25\n",
        "date;esr_mohm\n01.01.25;50,5\n20.02.25;61,25\n",
        "date,esr_mohm\n\"Jan 1, 2025\",50.5\n20-Feb-2025,61.25\n",
    ] {
        let table = table(text);
        let hours = present(table.hours(0));
        assert_eq!((hours[0], hours[hours.len() - 1]), (0.0, 1200.0), "{text}");
        assert_eq!(
            present(table.quantities(1, "Ω")),
            [0.0505, 0.06125],
            "{text}"
        );
    }
}

#[test]
fn a_header_is_found_under_numbers_and_among_them() {
    let weather =
        table("7231,TOWN,NC,-5.0\nDate,Time,Dry-bulb (F),Source\n01/01/1988,01:00,50,A\n");
    let column = weather.find("dry-bulb").unwrap();
    assert_eq!(present(weather.quantities(column, "°C")), [10.0]);
    assert_eq!(
        table("Loss\ntime,1,2\n0,0,0\n5,1,2\n").headers()[2].text,
        "2"
    );
    assert_eq!(
        table("Loss\nunit,0,24\nA,0,1\nB,0,2\n").headers()[2].text,
        "24"
    );
    assert!(!table("1,2,3\n4,5,6\n").has_header());
    assert_eq!(table("Ambient (C)\n20\n21\n").len(), 2);
}

#[test]
fn faults_name_their_line_and_their_remedy() {
    for (rows, line, words) in [
        ("0;1\n\n\n5;x\n", 5, "not a number"),
        ("#DIV/0!;1\n2;3\n4;5\n", 2, "not a number"),
        ("0;1,234\n", 2, "--decimal"),
        ("01/02/2025;1\n01/03/2025;2\n", 2, "--date-order"),
        ("2025-02-30;1\n", 2, "not a date"),
        ("0;1\n1;1e999\n", 3, "too large"),
        ("0;1\n1;2\n2;3;4\n", 4, "3 cells"),
        ("0;1\n1;\"2\n2;3\n", 3, "quotation mark"),
    ] {
        let text = format!("time;value\n{rows}");
        let fault = Table::from_bytes("t.csv", text.as_bytes(), &Options::default())
            .and_then(|table| table.hours(0).and(table.quantities(1, "")))
            .unwrap_err();
        assert_eq!(fault.line(), Some(line), "{fault}");
        assert!(fault.to_string().contains(words), "{fault}");
    }
    assert!(table("time (cycles),x\n1,2\n").hours(0).is_err());
}

#[test]
fn options_settle_what_is_ambiguous() {
    let options = Options {
        sheet: None,
        decimal: Some(Decimal::Comma),
        date_order: Some(DateOrder::Mdy),
    };
    let text = b"date;x\n01/02/2025;1,234\n01/03/2025;2,000\n";
    let table = Table::from_bytes("t.csv", text, &options).unwrap();
    assert_eq!(present(table.hours(0)), [0.0, 24.0]);
    assert_eq!(present(table.quantities(1, "")), [1.234, 2.0]);
}

#[test]
fn too_many_columns_are_refused() {
    let text = format!("{}\n", "1,".repeat(20_000));
    let fault = Table::from_bytes("t.csv", text.as_bytes(), &Options::default()).unwrap_err();
    assert!(fault.message().contains("limit of 16384 columns"));
}

#[test]
fn random_text_gives_finite_numbers_or_a_fault() {
    let pieces = [
        "\n",
        "\n",
        "\n1",
        ",",
        ",",
        ";",
        "\t",
        " ",
        "\"",
        "1",
        "23",
        "456",
        ".",
        "-",
        "+",
        ":",
        "/",
        "e9",
        "h",
        "%",
        "(",
        ")",
        "µ",
        "−",
        "time",
        "2025-01-02",
        "Jan",
        "#",
        "PM",
        "99999999999",
    ];
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut read = 0;
    for _ in 0..4000 {
        let length = random.random_range(0..30);
        let pick = |_| pieces[random.random_range(0..pieces.len())];
        let text: String = (0..length).map(pick).collect();
        let Ok(table) = Table::from_bytes("t.csv", text.as_bytes(), &Options::default()) else {
            continue;
        };
        for column in 0..table.headers().len() {
            let columns = [table.hours(column), table.quantities(column, "")];
            for value in columns.into_iter().flatten().flatten().flatten() {
                assert!(value.is_finite(), "{text:?}");
                read += 1;
            }
        }
    }
    assert!(read > 1000, "{read}");
}

#[test]
fn rows_that_sum_up_the_others_are_not_data() {
    let readings = "hour,ambient\n0,50\n1,60\n2,70\n3,60\n";
    for footer in [
        "Total,240",
        "\nAverage:,60\nMax,70",
        "SUM,240\n# saved today",
    ] {
        let read = table(&format!("{readings}{footer}\n"));
        assert_eq!(present(read.quantities(1, "°C")), [50.0, 60.0, 70.0, 60.0]);
    }
    let modes = table("mode,ambient\nidle,40\nusual,50\nmax,70\nTotal,160\n");
    assert_eq!(present(modes.quantities(1, "°C")), [40.0, 50.0, 70.0]);
}
