use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_prognostics::Complex;

use super::*;

/// Each holds 3 − 4j Ω at 100 Hz first and 3 − 0.4j Ω at 1 kHz, but some in the other order.
const FILES: &[&str] = &[
    "EC-Lab ASCII FILE\nNb header lines : 4\n\nmode\tfreq/Hz\tRe(Y)/Ohm-1\tRe(Z)/Ohm\t-Im(Z)/Ohm\t\n\
     3\t0,0E+000\t0\t0\t0\n1\t1,000E+003\t9\t3,0\t4,0E-001\n1\t1,0E+002\t9\t3,0\t4,0\n",
    "EXPLAIN\nTAG\tEISPOT\nOCVCURVE\tTABLE\t1\n\tPt\tT\n\t#\ts\n\t0\t1\nZCURVE\tTABLE\n\
     \tPt\tTime\tFreq\tZreal\tZimag\n\t#\ts\tHz\tohm\tohm\n\t0\t1\t1000\t3\t-0.4\n\t1\t2\t100\t3\t-4\n\
     EXPERIMENTABORTED\tTOGGLE\tT\tExperiment Aborted\n",
    "ZPLOT2 ASCII\n  Data Points: 2\n  Freq(Hz)\tAmpl\tBias\tTime(Sec)\tZ'(a)\tZ''(b)\nEnd Comments\n\
     1.0E+03\t0.01\t0\t1\t3.0\t-0.4\n1.0E+02\t0.01\t0\t2\t3.0\t-4.0\n",
    "\"Z60W Data File: Version 1.1\"\n\"\"\n0,2,0,1,100,1000\n2\n\" Freq (Hz) Ampl Bias Time(Sec) Z'(a) Z''(b)\"\n\
     1000,0,0,0,3,-0.4\n100,0,0,0,3,-4\n",
    "!Keysight\n\nBEGIN CH1_DATA\nFrequency(Hz), |Z|(Ohm)-data, theta-z(deg)-data\n\
     +1.0e+002, +5.0e+000, -53.130102\n+1.0e+003, +3.026549, -7.594643\nEND\n",
    "4294A REV1.11\n\"MEASURE PARAMETER: Cs-Rs\"\n\"TRACE: A\"\n\"Frequency\"\t\"Data Trace Real\"\t\"Data Trace Imag\"\n\
     100\t3.978874e-4\t0\n1000\t3.978874e-4\t0\n\n\"TRACE: B\"\n\"Frequency\"\t\"Data Trace Real\"\t\"Data Trace Imag\"\n\
     100\t3\t0\n1000\t3\t0\n",
    "! reflection\n# kHz S RI R 3\n0.1 0.3076923 -0.4615385\n1 0.00442478 -0.06637168 ! last\n",
    "# Hz Z RI R 2\n100 1.5 -2\n1000 1.5 -0.2\n",
    "[Version] 2.0\n# Hz Y DB\n[Number of Ports] 1\n[Reference]\n75\n[Network Data]\n\
     100 -13.9794 53.130102\n1000 -9.618955 7.594643\n[End]\n",
    "f (kHz);Z' (mΩ);-Z'' (mΩ)\n0,1;3000;4000\n1;3000;400\n",
    "frequency_hz,magnitude_ohm,phase_rad\n100,5,-0.9272952\n1000,3.026549,-0.1325515\n",
    "#freq,Re[Z],neg Im(Z)\n100,3,4\n1000,3,0.4\n",
    "Frequency (Hz);Trace 1: Impedance: Real (Ω);Trace 1: Impedance: Imaginary (Ω)\n100;3;-4\n1000;3;-0,4\n",
    "Test frequency (Hz),Trace |Z| (Ohm),Trace th (Grad)\n100,5,-53.130102\n1000,3.026549,-7.594643\n",
    "f,Z,phase (radians)\n100,5,-0.9272952\n1000,3.026549,-0.1325515\n",
    "f,Z,phase\n100,5,-0.9272952\n1000,3.026549,-0.1325515\n",
    "!CSV A.01.01\nBEGIN CH1_DATA\nFreq(Hz),S11(REAL),S11(IMAG)\n100,-0.8761062,-0.1415929\n1000,-0.8866850,-0.0142391\nEND\n",
    "Freq(Hz),S11(DB),S11(DEG)\n100,-1.036884,-170.81946\n1000,-1.043493,-179.07998\n",
    "Freq,Re(Z),Im(Z)\n100,3,-4\n1000,3,-0.4\n",
    "Freq (Hz),Cp (uF),D\n100,254.6479,0.75\n1000,6.949997,7.5\n",
    "100,3,-4\n1000,3,-0.4\n",
];

fn sweeps(bytes: &[u8]) -> Result<Sweeps, Fault> {
    match read("file", bytes, &table::Options::default())? {
        Content::Sweeps(sweeps) => Ok(sweeps),
        Content::Table(table) => read_table("file", &table),
    }
}

#[test]
fn every_format_gives_the_same_sweep_in_any_encoding() {
    for file in FILES {
        let saved = format!("\u{feff}{}", file.replace('\n', "\r\n"));
        let wide: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [file.as_bytes(), &wide] {
            let found = sweeps(bytes).unwrap_or_else(|fault| panic!("{file}\n{fault}"));
            assert_eq!(found.sweeps.len(), 1, "{file}");
            let points = &found.sweeps[0].points;
            assert_eq!(points.len(), 2, "{file}");
            for (point, (hertz, reactance)) in points.iter().zip([(100.0, -4.0), (1e3, -0.4)]) {
                let error = point.1 - Complex::new(3.0, reactance);
                assert!(point.0 == hertz && error.norm() < 1e-4, "{file}\n{point:?}");
            }
        }
    }
}

#[test]
fn an_aborted_run_a_missing_header_and_a_missing_value_warn() {
    let warnings = |file: &str| sweeps(file.as_bytes()).unwrap().warnings.join("");
    assert!(warnings(FILES[1]).contains("aborted"));
    assert!(warnings(FILES[FILES.len() - 1]).contains("no header"));
    assert!(warnings("f,re,im\n1,2,-3\n2,2\n").contains("line 3"));
    assert_eq!(warnings(FILES[0]), "");
}

#[test]
fn repeated_sweeps_are_parted_and_shuffled_rows_are_not() {
    let lengths = |frequencies: &[u32]| -> Vec<usize> {
        let rows: String = frequencies.iter().map(|f| format!("{f},1,-1\n")).collect();
        let found = sweeps(format!("f,re,im\n{rows}").as_bytes()).unwrap();
        found
            .sweeps
            .iter()
            .map(|sweep| sweep.points.len())
            .collect()
    };
    assert_eq!(lengths(&[9, 5, 1, 9, 5, 1, 9, 5]), [3, 3, 2]);
    assert_eq!(lengths(&[1, 2, 3, 4, 5, 6, 5, 4, 3, 2, 1]), [6, 5]);
    assert_eq!(lengths(&[5, 1, 9, 3, 7, 2, 8]), [7]);
    assert_eq!(lengths(&[6, 7, 8, 9, 10, 1, 2, 3, 4, 5]), [10]);
}

#[test]
fn a_plain_table_gives_its_sweeps_their_units_and_ages() {
    let rows = "A,0,1,1,-1\nA,2,1,1,-1\nA,0,9,1,-1\nA,2,9,1,-1\n";
    let found = sweeps(format!("unit,time (d),f,re,im\n{rows}").as_bytes()).unwrap();
    let labels: Vec<_> = found
        .sweeps
        .iter()
        .map(|s| (s.unit.as_deref(), s.age_h, s.points.len()))
        .collect();
    assert_eq!(
        labels,
        [(Some("A"), Some(0.0), 2), (Some("A"), Some(48.0), 2)]
    );
}

#[test]
fn what_cannot_be_read_is_refused_with_its_reason() {
    for (file, reason) in [
        ("# Hz S RI R 50\n1 0 0 1 0 1 0 0 0\n", "more than one port"),
        ("# Hz S RI R 50\n1 1 0\n", "cannot be a measurement"),
        (
            "EC-Lab ASCII FILE\ntime/s\tEwe/V\n1\t2\n",
            "did not measure impedance",
        ),
        ("EXPLAIN\nTAG\tCV\n", "ZCURVE"),
        (
            "f,re,im\n1,2,-3\n-2,2,-3\n",
            "file:3: the frequency is negative",
        ),
        (
            "f,S11(DB),S11(DEG),S21(DB)\n1,-1,-9,-3\n",
            "more than one port",
        ),
        ("f,gain\n1,2\n", "real and imaginary"),
    ] {
        let fault = sweeps(file.as_bytes()).unwrap_err().to_string();
        assert!(fault.contains(reason), "{fault}");
    }
}

#[test]
fn damaged_files_give_finite_points_or_a_fault() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let mut read = 0;
    for file in FILES.iter().cycle().take(6000) {
        let mut bytes = file.as_bytes().to_vec();
        for _ in 0..random.random_range(1..4) {
            let [at, from] = [(); 2].map(|()| random.random_range(0..bytes.len()));
            match random.random_range(0..4) {
                0 => bytes.truncate(at + 1),
                1 => bytes[at] = random.random(),
                2 => bytes.insert(at, bytes[from]),
                _ => drop(bytes.drain(at.min(from)..at.max(from))),
            }
        }
        for sweep in sweeps(&bytes).unwrap_or_default().sweeps {
            assert!(
                sweep
                    .points
                    .iter()
                    .all(|p| p.0 > 0.0 && p.1.norm().is_normal())
            );
            read += 1;
        }
    }
    assert!(read > 500, "{read}");
}
