//! The cheapest knot on either side of a due date, in a few steps.

/// For each knot, the next corner of the lower hull of the prices up to it, and of those from it on.
pub struct LowerHull<'a> {
    prices: &'a [f64],
    back: Vec<usize>,
    onward: Vec<usize>,
}

impl<'a> LowerHull<'a> {
    pub fn new(prices: &'a [f64]) -> Self {
        let corners = |knots: &mut dyn Iterator<Item = usize>| {
            let (mut next, mut last) = (vec![0; prices.len()], None);
            for knot in knots {
                let mut corner: usize = last.replace(knot).unwrap_or(knot);
                while corner != knot
                    && next[corner] != corner
                    && fall(prices, knot, corner) <= fall(prices, knot, next[corner])
                {
                    corner = next[corner];
                }
                next[knot] = corner;
            }
            next
        };
        Self {
            prices,
            back: corners(&mut (0..prices.len())),
            onward: corners(&mut (0..prices.len()).rev()),
        }
    }

    /// The cheapest knot up to `knot`, if each piece away from it costs `slope`.
    pub fn before(&self, knot: usize, slope: f64) -> usize {
        self.follow(&self.back, knot, slope)
    }

    pub fn after(&self, knot: usize, slope: f64) -> usize {
        self.follow(&self.onward, knot, slope)
    }

    fn follow(&self, next: &[usize], mut knot: usize, slope: f64) -> usize {
        while next[knot] != knot && fall(self.prices, knot, next[knot]) > slope {
            knot = next[knot];
        }
        knot
    }
}

/// How much cheaper it gets with each piece on the way from one knot to another.
fn fall(prices: &[f64], from: usize, to: usize) -> f64 {
    (prices[from] - prices[to]) / from.abs_diff(to) as f64
}
