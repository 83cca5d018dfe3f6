//! The kept draws of four chains, thinned to a bounded size.

use crate::sampler::CHAINS;

/// Which draws are kept depends only on their numbers, never on the order in which the chains deliver them.
#[derive(Debug, Clone)]
pub(super) struct Draws {
    columns: usize,
    /// Every `stride`th draw is kept, row after row.
    stride: usize,
    chains: [Vec<f64>; CHAINS],
    received: [usize; CHAINS],
}

impl Draws {
    pub(super) fn new(columns: usize) -> Self {
        Self { columns, stride: 1, chains: Default::default(), received: [0; CHAINS] }
    }

    pub(super) fn received(&self) -> [usize; CHAINS] {
        self.received
    }

    pub(super) fn stride(&self) -> usize {
        self.stride
    }

    pub(super) fn append(&mut self, chain: usize, rows: impl Iterator<Item = impl AsRef<[f64]>>) {
        for row in rows {
            if self.received[chain].is_multiple_of(self.stride) {
                let (values, row) = (&mut self.chains[chain], row.as_ref());
                // WebAssembly never gives memory back, so this grows by less than the usual doubling.
                if values.capacity() < values.len() + row.len() {
                    values.reserve_exact((values.len() / 2).max(256 * row.len()));
                }
                values.extend_from_slice(row);
            }
            self.received[chain] += 1;
        }
    }

    /// Thins until a chain's first `length` draws take no more than `capacity` rows.
    pub(super) fn fit_into(&mut self, capacity: usize, length: usize) {
        while self.rows(length) > capacity {
            self.thin();
        }
    }

    pub(super) fn thin_as(&mut self, other: &Self) {
        while self.stride < other.stride {
            self.thin();
        }
    }

    /// What is kept of each chain's first `length` draws: row after row, chain after chain.
    pub(super) fn table(&self, length: usize) -> Vec<f64> {
        self.chains.each_ref().map(|values| &values[..self.rows(length) * self.columns]).concat()
    }

    /// Drops every other draw.
    fn thin(&mut self) {
        self.stride *= 2;
        for values in &mut self.chains {
            let rows = (values.len() / self.columns).div_ceil(2);
            for row in 1..rows {
                values.copy_within(2 * row * self.columns..(2 * row + 1) * self.columns, row * self.columns);
            }
            values.truncate(rows * self.columns);
        }
    }

    /// How many of a chain's first `length` draws are used: an even number, so that it splits in halves.
    pub(super) fn rows(&self, length: usize) -> usize {
        length / (2 * self.stride) * 2
    }

    /// What is kept of one column in each chain's first `length` draws, chain after chain.
    pub(super) fn column(&self, column: usize, length: usize) -> Vec<f64> {
        let rows = self.rows(length);
        self.chains
            .iter()
            .flat_map(|values| values.iter().skip(column).step_by(self.columns).take(rows))
            .copied()
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_the_same_draws_whenever_it_happens() {
        let rows: Vec<f64> = (0..200).map(f64::from).collect();
        for cut in [0, 2, 14, 66, 200] {
            let mut draws = Draws::new(2);
            (0..CHAINS).for_each(|chain| draws.append(chain, rows[..cut].chunks(2)));
            draws.thin();
            draws.thin();
            (0..CHAINS).for_each(|chain| draws.append(chain, rows[cut..].chunks(2)));
            assert_eq!(draws.column(1, 20), [1.0, 9.0, 17.0, 25.0].repeat(CHAINS));
            assert_eq!(draws.column(0, 100)[23], 184.0);
        }
    }
}
