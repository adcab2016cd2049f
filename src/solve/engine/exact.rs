//! Prices as whole numbers, in which every certificate is checked.

#[derive(Clone, Copy)]
pub struct Scale {
    /// The units that make one score.
    pub one: i128,
    per_price: f64,
}

impl Scale {
    /// As fine as leaves room for sums up to `size`. Where there is no plan, prices can run off beyond any room, and are
    /// then shrunk all alike.
    pub fn for_sums(size: f64) -> Self {
        let per_price = (120.0 - size.log2().ceil()).min(80.0).exp2();
        let one = per_price.max(1.0) as i128;
        Self { one, per_price }
    }

    /// Any price will do for a bound, so it does not matter how this rounds.
    pub fn of(self, price: f64) -> i128 {
        (price * self.per_price) as i128
    }
}

/// The largest score that is no more than `total`.
pub fn whole(total: i128, scale: i128) -> i64 {
    total
        .div_euclid(scale)
        .clamp(i64::MIN.into(), i64::MAX.into()) as i64
}
