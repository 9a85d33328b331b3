//! Zeros and minima of a function of one parameter, found from samples.

/// Where a function changes its sign between the samples, or is 0 at one.
pub(crate) fn roots(samples: &[f64], function: impl Fn(f64) -> f64) -> Vec<f64> {
    const ZERO: f64 = 1e-9;
    let values: Vec<f64> = samples.iter().map(|t| function(*t)).collect();
    let mut found = Vec::new();
    for (index, value) in values.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| values[before]);
        if before.is_some_and(|before| before.abs() < ZERO) {
            continue;
        }
        if value.abs() < ZERO {
            found.push(samples[index]);
        } else if before.is_some_and(|before| before * value < 0.0) {
            let (mut low, mut high) = (samples[index - 1], samples[index]);
            for _ in 0..50 {
                let middle = low.midpoint(high);
                *(if function(middle) * value > 0.0 { &mut high } else { &mut low }) = middle;
            }
            found.push(low.midpoint(high));
        }
    }
    found
}

/// The least point of a function next to one of its samples, by golden sections.
pub(crate) fn least_near(samples: &[f64], index: usize, function: impl Fn(f64) -> f64) -> f64 {
    let share = (5f64.sqrt() - 1.0) / 2.0;
    let (mut far, mut near) =
        (samples[index.saturating_sub(1)], samples[(index + 1).min(samples.len() - 1)]);
    let mut best = far + (near - far) * share;
    let mut least = function(best);
    for _ in 0..56 {
        let probe = far + (best - far) * share;
        let value = function(probe);
        if value < least {
            (near, best, least) = (best, probe, value);
        } else {
            (far, near) = (near, probe);
        }
    }
    if function(samples[index]) <= least { samples[index] } else { best }
}

/// The indices of the values that are below the one before and not above the next.
pub(crate) fn dips(values: &[f64]) -> impl Iterator<Item = usize> {
    (0..values.len()).filter(|&at| {
        (at == 0 || values[at] < values[at - 1])
            && values.get(at + 1).is_none_or(|next| values[at] <= *next)
    })
}
