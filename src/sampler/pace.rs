//! How often a stock tries each leap: as long as that carries it farther, for the time, than its other moves do.

use super::effort::{Effort, watched};
use super::leaps::Leap;
use super::quota::Quota;
use super::stock::StockState;
use crate::math::lanes::{self, LANES, Lanes, square};

/// Tries for each sweep. A leap that is of no use is still tried now and then, since the likeness improves.
const LEAST_TRIES: f64 = 0.1;
const MOST_TRIES: f64 = 8.0;
/// For each sweep. A leap straight after a leap adds little.
const ENOUGH_TAKEN: f64 = 0.5;
/// Of the moves seen, before they are judged.
const ENOUGH_TURNS: usize = 12;

/// What one kind of move has done since it was last judged.
#[derive(Debug, Clone, Default)]
struct Travel {
    /// Of the changes of the watched quantities.
    squares: [f64; 3],
    cost: f64,
    turns: usize,
    tried: usize,
    taken: f64,
}

impl Travel {
    fn add(&mut self, from: [Lanes; 3], state: &StockState, cost: f64) {
        for ((sum, from), to) in self.squares.iter_mut().zip(from).zip(watched(state)) {
            *sum += (0..LANES).map(|lane| lanes::get(square(to - from), lane)).sum::<f64>();
        }
        self.cost += cost;
        self.turns += 1;
    }

    fn speed(&self, quantity: usize) -> f64 {
        self.squares[quantity] / self.cost
    }
}

#[derive(Debug, Clone)]
pub(super) struct Pace {
    /// Of each leap, for each sweep.
    pub tries: [Quota; 2],
    of_leaps: [Travel; 2],
    of_sweeps: Travel,
}

impl Pace {
    pub(super) fn new() -> Self {
        Self { tries: [0.5, 0.2].map(Quota::new), of_leaps: Default::default(), of_sweeps: Travel::default() }
    }

    pub(super) fn is_idle(&self) -> bool {
        self.tries.iter().map(|tries| tries.rate).sum::<f64>() < 4.0 * LEAST_TRIES
    }

    pub(super) fn swept(&mut self, from: [Lanes; 3], state: &StockState) {
        self.of_sweeps.add(from, state, 1.0);
    }

    pub(super) fn leapt(&mut self, leap: Leap, (tried, taken): (usize, f64), from: [Lanes; 3], state: &StockState) {
        let travel = &mut self.of_leaps[leap as usize];
        travel.add(from, state, leap.cost(tried));
        travel.tried += tried;
        travel.taken += taken;
    }

    /// By the watched quantity that mixes worst.
    pub(super) fn tune(&mut self, effort: &Effort) {
        let slowest = effort.slowest_quantity();
        // A slow stock's own moves run to and fro in one place, so their travel flatters them.
        let favour = (effort.slowness() / 6.0).powi(2).max(0.4);
        for (tries, travel) in self.tries.iter_mut().zip(&mut self.of_leaps) {
            let gain = travel.speed(slowest) / self.of_sweeps.speed(slowest) * favour;
            if travel.turns >= ENOUGH_TURNS && !gain.is_nan() {
                let enough = ENOUGH_TAKEN * travel.tried as f64 / travel.taken;
                tries.rate = (tries.rate * gain.sqrt().clamp(0.5, 2.0)).min(enough).clamp(LEAST_TRIES, MOST_TRIES);
                *travel = Travel::default();
            }
        }
        self.of_sweeps.squares = self.of_sweeps.squares.map(|sum| 0.5 * sum);
        self.of_sweeps.cost *= 0.5;
    }
}
