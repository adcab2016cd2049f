//! The typical size of some amounts, by which annealing sets its temperature.

/// Of those that are not zero, whatever their signs.
pub fn mean(sizes: impl Iterator<Item = i64>) -> Option<f64> {
    let (sum, count) = sizes
        .filter(|&size| size != 0)
        .fold((0.0, 0.0), |(sum, count), size| {
            (sum + size.abs() as f64, count + 1.0)
        });
    (count > 0.0).then(|| sum / count)
}
