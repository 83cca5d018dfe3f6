//! Where a condition turns from true to false.

/// The condition holds at `inside`, and not at `outside`, whichever of the two is larger.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bracket {
    pub inside: f64,
    pub outside: f64,
}

impl Bracket {
    /// Halves it for as long as `goes_on` says, which is told how often it has been halved.
    pub(crate) fn bisect(mut self, goes_on: impl Fn(Self, usize) -> bool, mut holds: impl FnMut(f64) -> bool) -> Self {
        let mut halvings = 0;
        while goes_on(self, halvings) {
            let middle = 0.5 * (self.inside + self.outside);
            *(if holds(middle) { &mut self.inside } else { &mut self.outside }) = middle;
            halvings += 1;
        }
        self
    }

    pub(crate) fn halved(self, times: usize, holds: impl FnMut(f64) -> bool) -> Self {
        self.bisect(|_, halvings| halvings < times, holds)
    }
}

#[test]
fn it_closes_in_on_a_root_from_either_side() {
    let rising = Bracket { inside: 0.0, outside: 2.0 }.halved(50, |x| x * x < 2.0);
    let falling = Bracket { inside: 2.0, outside: 0.0 }.halved(50, |x| x * x > 2.0);
    assert!(rising.inside < 2_f64.sqrt() && falling.inside >= 2_f64.sqrt() && falling.inside - rising.inside < 1e-14);
}
