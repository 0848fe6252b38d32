//! The reference buck-boost, solved by scalar code written for that circuit alone: what a general
//! solver has to match. It uses plain loops, since `array::map` here can cost four times as much.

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
    let leak = -share * (1.0 / (LOAD_OHM * CAPACITANCE_F));
    let per_henry = 1.0 / INDUCTANCE_H;
    let charging = [
        [-SERIES_OHM * per_henry, 0.0, INPUT_V * per_henry],
        [0.0, leak, 0.0],
    ];
    let delivering = [
        [
            -(SERIES_OHM + share * esr_ohm) * per_henry,
            -share * per_henry,
            0.0,
        ],
        [share * (1.0 / CAPACITANCE_F), leak, 0.0],
    ];
    let charging = scaled(&charging, DUTY * PERIOD_S);
    let delivering = scaled(&delivering, (1.0 - DUTY) * PERIOD_S);

    let (first, second) = (
        exponential_less_one(&charging),
        exponential_less_one(&delivering),
    );
    let [[a, b, p], [c, d, q]] = sum(&product(&second, &first), &sum(&first, &second));
    let inverse = 1.0 / (a * d - b * c);
    let mut state = [(b * q - d * p) * inverse, (c * p - a * q) * inverse];

    let (origin, mut mean, mut square, mut current_square) = (state[1], 0.0, 0.0, 0.0);
    let (mut lowest, mut highest) = (f64::MAX, f64::MIN);
    for (rates, duty, delivers) in [(charging, DUTY, 0.0), (delivering, 1.0 - DUTY, 1.0)] {
        let mut series = [state; TERMS];
        for term in 1..TERMS {
            let ([current, volts], one) = (series[term - 1], f64::from(u8::from(term == 1)));
            let next = |row: [f64; 3]| {
                (row[0] * current + row[1] * volts + row[2] * one) * (1.0 / term as f64)
            };
            series[term] = [next(rates[0]), next(rates[1])];
        }
        for (place, weight) in QUADRATURE {
            state = series[TERMS - 1];
            for term in (0..TERMS - 1).rev() {
                state = [
                    state[0] * place + series[term][0],
                    state[1] * place + series[term][1],
                ];
            }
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

#[inline(always)]
fn map(entry: impl Fn(usize, usize) -> f64) -> Map {
    [
        [entry(0, 0), entry(0, 1), entry(0, 2)],
        [entry(1, 0), entry(1, 1), entry(1, 2)],
    ]
}

#[inline(always)]
fn scaled(a: &Map, factor: f64) -> Map {
    map(|row, column| a[row][column] * factor)
}

#[inline(always)]
fn sum(a: &Map, b: &Map) -> Map {
    map(|row, column| a[row][column] + b[row][column])
}

#[inline(always)]
fn product(a: &Map, b: &Map) -> Map {
    map(|row, column| a[row][0] * b[0][column] + a[row][1] * b[1][column])
}

#[inline(always)]
fn exponential_less_one(rates: &Map) -> Map {
    let (mut total, mut power) = (*rates, *rates);
    for term in 2..TERMS {
        power = scaled(&product(rates, &power), 1.0 / term as f64);
        total = sum(&total, &power);
    }
    total
}
