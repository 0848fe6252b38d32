//! Small dense matrices over any lane type. They have `size` rows and one column more, which
//! multiplies the number 1.
//!
//! A map is kept as its difference from the identity. A slow mode changes by a few parts in 10⁹
//! over a period, and adding 1 to that would lose it.

use crate::lanes::Lane;

/// `row·[z; 1]`.
#[inline(always)]
pub(super) fn apply<T: Lane>(size: usize, row: &[T], z: &[T]) -> T {
    let (row, z) = (&row[..=size], &z[..size]);
    let mut sum = row[size];
    for k in 0..size {
        sum = sum + row[k] * z[k];
    }
    sum
}

/// The sum of the magnitudes of the terms of `row·[z; 1]`, which bounds its rounding error.
#[inline(always)]
pub(super) fn magnitude<T: Lane>(size: usize, row: &[T], z: &[T]) -> T {
    let (row, z) = (&row[..=size], &z[..size]);
    let mut sum = row[size].abs();
    for k in 0..size {
        sum = sum + (row[k] * z[k]).abs();
    }
    sum
}

/// Fills `states`, from the first, with one step of `z + change·[z; 1]` after another.
#[inline(always)]
pub(super) fn advance<T: Lane>(size: usize, change: &[T], states: &mut [T]) {
    let change = &change[..size * (size + 1)];
    if let ([a, b, p, c, d, q], [x, y, later @ ..]) = (change, &mut *states) {
        // The commonest size, in registers: through memory each step would wait for the last.
        let (mut x, mut y) = (*x, *y);
        for [to_x, to_y] in later.as_chunks_mut().0 {
            (x, y) = (x + (*p + *a * x + *b * y), y + (*q + *c * x + *d * y));
            (*to_x, *to_y) = (x, y);
        }
        return;
    }
    for step in 1..states.len().checked_div(size).unwrap_or(0) {
        let (from, to) = states[(step - 1) * size..].split_at_mut(size);
        for i in 0..size {
            to[i] = from[i] + apply(size, &change[i * (size + 1)..], from);
        }
    }
}

/// `out = start + a·b`, where `start` gives each entry from its offset.
#[inline(always)]
pub(super) fn multiply<T: Lane>(
    size: usize,
    a: &[T],
    b: &[T],
    out: &mut [T],
    start: impl Fn(usize) -> T,
) {
    let (width, all) = (size + 1, size * (size + 1));
    let (a, b, out) = (&a[..all], &b[..all], &mut out[..all]);
    for i in 0..size {
        if size <= 8 {
            for j in 0..width {
                let mut sum = start(i * width + j);
                for k in 0..size {
                    sum = sum + a[i * width + k] * b[k * width + j];
                }
                out[i * width + j] = sum;
            }
            continue;
        }
        // Row by row, to suit the cache and to skip the zeros of a sparse circuit.
        let out = &mut out[i * width..][..width];
        for (j, out) in out.iter_mut().enumerate() {
            *out = start(i * width + j);
        }
        for (&factor, b) in a[i * width..][..size].iter().zip(b.chunks_exact(width)) {
            if factor != T::zero() {
                out.iter_mut()
                    .zip(b)
                    .for_each(|(out, &b)| *out = *out + factor * b);
            }
        }
    }
}

/// The map that does `first` and then `second`.
#[inline(always)]
pub(super) fn compose<T: Lane>(size: usize, second: &[T], first: &[T], out: &mut [T]) {
    let (second, first) = (&second[..size * (size + 1)], &first[..size * (size + 1)]);
    multiply(
        size,
        second,
        first,
        out,
        #[inline(always)]
        |at| first[at] + second[at],
    );
}

/// Solves `rows·[x; 1] = 0` by elimination, which overwrites `rows`. Each lane has its own pivots.
#[inline(always)]
pub(super) fn solve<T: Lane>(size: usize, rows: &mut [T], x: &mut [T]) {
    let width = size + 1;
    let (rows, x) = (&mut rows[..size * width], &mut x[..size]);
    for k in 0..size {
        for i in k + 1..size {
            let (rival, pivot) = (rows[i * width + k].abs(), rows[k * width + k].abs());
            if rival.any_above(pivot) {
                for j in k..width {
                    let (upper, lower) = (rows[k * width + j], rows[i * width + j]);
                    rows[k * width + j] = rival.if_above(pivot, lower, upper);
                    rows[i * width + j] = rival.if_above(pivot, upper, lower);
                }
            }
        }
        let inverse = T::splat(1.0) / rows[k * width + k];
        rows[k * width + k] = inverse;
        for i in k + 1..size {
            let factor = rows[i * width + k] * inverse;
            for j in k + 1..width {
                rows[i * width + j] = rows[i * width + j] - factor * rows[k * width + j];
            }
        }
    }
    for i in (0..size).rev() {
        let mut sum = rows[i * width + size];
        for j in i + 1..size {
            sum = sum + rows[i * width + j] * x[j];
        }
        x[i] = -sum * rows[i * width + i];
    }
}

/// Whether repeating a map makes small disturbances grow.
pub(super) fn diverges(size: usize, change: &[f64]) -> bool {
    let (mut power, mut next) = (
        change[..size * (size + 1)].to_vec(),
        vec![0.0; size * (size + 1)],
    );
    power
        .chunks_exact_mut(size + 1)
        .for_each(|row| row[size] = 0.0);
    // 2²⁸ repetitions show a growth of 3 parts in 10⁷, and keep rounding from feigning one.
    (0..28).any(|_| {
        compose(size, &power, &power, &mut next);
        std::mem::swap(&mut power, &mut next);
        power.iter().any(|entry| entry.abs() > 1e30)
    })
}
