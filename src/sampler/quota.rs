//! How often something is done, where that need not be a whole number of times.

/// It changes only at a tuning, never with the present state.
#[derive(Debug, Clone)]
pub(super) struct Quota {
    pub rate: f64,
    owed: f64,
}

impl Quota {
    pub(super) fn new(rate: f64) -> Self {
        Self { rate, owed: 0.0 }
    }

    /// Counts a sweep, and tells how many times fall due in it.
    pub(super) fn due(&mut self) -> usize {
        self.owed = self.owed.fract() + self.rate;
        self.owed as usize
    }
}
