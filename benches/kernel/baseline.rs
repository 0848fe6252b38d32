//! The reference buck-boost, solved by scalar code written for that circuit alone: what a general
//! solver has to match.

const INPUT_V: f64 = 28.0;
const INDUCTANCE_H: f64 = 47e-6;
/// The inductor's resistance and that of the closed switch.
const SERIES_OHM: f64 = 0.05;
const LOAD_OHM: f64 = 2.5;
const CAPACITANCE_F: f64 = 2200e-6;
const PERIOD_S: f64 = 1e-5;
const DUTY: f64 = 0.16;

const TERMS: usize = 7;
/// Five-point Gauss–Lobatto on 0 to 1. Its end points are this circuit's peaks.
const QUADRATURE: [(f64, f64); 5] = [
    (0.0, 0.05),
    (0.172_673_164_646_011_4, 49.0 / 180.0),
    (0.5, 16.0 / 45.0),
    (0.827_326_835_353_988_6, 49.0 / 180.0),
    (1.0, 0.05),
];

/// An affine map of the inductor's current and the capacitor's voltage.
type Map = [[f64; 3]; 2];

/// `output.mean`, `output.ripple_pp`, `output.ripple_rms` and `C1.current_rms`.
pub fn operating_point(esr_ohm: f64) -> [f64; 4] {
    let share = LOAD_OHM / (LOAD_OHM + esr_ohm);
    let leak = -share / (LOAD_OHM * CAPACITANCE_F);
    let charging = [
        [-SERIES_OHM / INDUCTANCE_H, 0.0, INPUT_V / INDUCTANCE_H],
        [0.0, leak, 0.0],
    ];
    let delivering = [
        [
            -(SERIES_OHM + share * esr_ohm) / INDUCTANCE_H,
            -share / INDUCTANCE_H,
            0.0,
        ],
        [share / CAPACITANCE_F, leak, 0.0],
    ];
    let intervals = [(charging, DUTY, 0.0), (delivering, 1.0 - DUTY, 1.0)].map(
        |(rates, duty, delivers): (Map, f64, f64)| {
            (
                rates.map(|row| row.map(|rate| rate * duty * PERIOD_S)),
                duty,
                delivers,
            )
        },
    );

    let [first, second] = intervals.map(|interval| exponential_less_one(&interval.0));
    let mut period = product(&second, &first);
    for (row, column) in [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2)] {
        period[row][column] += first[row][column] + second[row][column];
    }
    let [[a, b, p], [c, d, q]] = period;
    let inverse = 1.0 / (a * d - b * c);
    let mut state = [(b * q - d * p) * inverse, (c * p - a * q) * inverse];

    let (origin, mut mean, mut square, mut current_square) = (state[1], 0.0, 0.0, 0.0);
    let (mut lowest, mut highest) = (f64::MAX, f64::MIN);
    for (rates, duty, delivers) in intervals {
        let mut series = [state; TERMS];
        for term in 1..TERMS {
            let ([current, volts], one) = (series[term - 1], f64::from(u8::from(term == 1)));
            series[term] = rates.map(|row| {
                (row[0] * current + row[1] * volts + row[2] * one) * (1.0 / term as f64)
            });
        }
        for (place, weight) in QUADRATURE {
            state = series.iter().rfold([0.0; 2], |sum, term| {
                [sum[0] * place + term[0], sum[1] * place + term[1]]
            });
            let current = share * (delivers * state[0] - state[1] * (1.0 / LOAD_OHM));
            let output = state[1] + esr_ohm * current - origin;
            mean += duty * weight * output;
            square += duty * weight * output * output;
            current_square += duty * weight * current * current;
            (lowest, highest) = (lowest.min(output), highest.max(output));
        }
    }
    [
        origin + mean,
        highest - lowest,
        (square - mean * mean).sqrt(),
        current_square.sqrt(),
    ]
}

fn product(a: &Map, b: &Map) -> Map {
    a.map(|row| [0, 1, 2].map(|column| row[0] * b[0][column] + row[1] * b[1][column]))
}

fn exponential_less_one(rates: &Map) -> Map {
    let (mut sum, mut power) = (*rates, *rates);
    for term in 2..TERMS {
        power = product(rates, &power).map(|row| row.map(|entry| entry * (1.0 / term as f64)));
        sum = [0, 1].map(|row| [0, 1, 2].map(|column| sum[row][column] + power[row][column]));
    }
    sum
}
