//! A likeness of one stock's posterior, learnt from its chains' past: a mixture over its parameters, in which each
//! component also knows the path that goes with them. Two modes get components of their own.

use crate::math::lanes::{self, IMPOSSIBLE, Lanes, ONE, ZERO, square};
use crate::math::{RandomLanes, elementary};

/// One for each start. More cost more than they gain.
const MOST_COMPONENTS: usize = 4;
/// Of a component, for each coordinate.
const VISITS_NEEDED: usize = 6;
/// Of the components' t distributions, whose tails reach where the chains have not yet been.
const FREEDOM: usize = 8;
/// Their sums stay in registers.
const YEARS_AT_ONCE: usize = 8;

/// One chain's state at one time.
#[derive(Debug, Clone)]
pub(super) struct Visit {
    pub coordinates: Vec<f32>,
    pub path: Vec<f32>,
}

#[derive(Debug, Clone)]
struct Component {
    weight: f32,
    mean: Vec<f32>,
    /// The Cholesky factor of the covariance, row after row.
    factor: Vec<Vec<f32>>,
    /// For each coordinate, one over the factor's diagonal, and the ln of the weight over the volume up to there.
    scales: Vec<(f32, f32)>,
}

#[derive(Debug, Clone)]
pub(super) struct Mixture {
    components: Vec<Component>,
    /// For each component, the standardised coordinates and the share of the point last located.
    located: Vec<(Vec<Lanes>, Lanes)>,
    /// For each run of years: each component's mean path, and how that goes with each standardised coordinate.
    terms: Vec<Vec<[f32; YEARS_AT_ONCE]>>,
    /// Of each term, at the point last located.
    sizes: Vec<Lanes>,
}

impl Component {
    fn new(members: &[&Visit], spreads: &[f32]) -> Self {
        let count = members.len() as f32;
        let size = spreads.len();
        let mut mean = vec![0.0; size];
        members.iter().for_each(|visit| add(&mut mean, 1.0 / count, &visit.coordinates));
        let mut factor: Vec<Vec<f32>> = (1..=size).map(|length| vec![0.0; length]).collect();
        let mut offset = vec![0.0; size];
        for visit in members {
            offset.copy_from_slice(&visit.coordinates);
            add(&mut offset, -1.0, &mean);
            factor.iter_mut().zip(&offset).for_each(|(row, own)| add(row, own / (count + 1.0), &offset));
        }
        for i in 0..size {
            // As if there were one more visit, off by itself in each coordinate, so that few visits leave no direction out.
            factor[i][i] += (factor[i][i] + 0.05 * spreads[i] * spreads[i]) / count;
            for j in 0..=i {
                let rest = factor[i][j] - (0..j).map(|k| factor[i][k] * factor[j][k]).sum::<f32>();
                factor[i][j] = if i == j { rest.max(1e-10).sqrt() } else { rest / factor[j][j] };
            }
        }
        Self { weight: 1.0, mean, factor, scales: Vec::new() }.weighted(count)
    }

    fn weighted(self, weight: f32) -> Self {
        let mut ln_scale = elementary::ln(weight.into());
        let scales = self.factor.iter().enumerate().map(|(i, row)| {
            ln_scale -= elementary::ln(row[i].into());
            (1.0 / row[i], ln_scale as f32)
        });
        Self { weight, scales: scales.collect(), ..self }
    }

    /// The mean path, and then its regression on each standardised coordinate.
    fn paths(&self, members: &[&Visit]) -> Vec<Vec<f32>> {
        let count = members.len() as f32;
        let mut paths = vec![vec![0.0; members[0].path.len()]; 1 + self.mean.len()];
        let [mut coordinates, mut white] = [(); 2].map(|()| vec![ZERO; self.mean.len()]);
        for visit in members {
            coordinates.iter_mut().zip(&visit.coordinates).for_each(|(all, own)| *all = Lanes::splat(*own));
            self.ln_density(&coordinates, &mut white);
            add(&mut paths[0], 1.0 / count, &visit.path);
            for (slope, white) in paths[1..].iter_mut().zip(&white) {
                add(slope, white.to_array()[0] / count, &visit.path);
            }
        }
        paths
    }

    /// With its weight, and of as many of the coordinates as are given. `white` gets them standardised.
    #[inline(never)]
    fn ln_density(&self, coordinates: &[Lanes], white: &mut [Lanes]) -> Lanes {
        let mut squares = ZERO;
        for (i, ((value, row), (scale, _))) in coordinates.iter().zip(&self.factor).zip(&self.scales).enumerate() {
            let explained = lanes::sum(white[..i].iter().zip(row).map(|(white, entry)| *white * *entry));
            white[i] = (*value - self.mean[i] - explained) * *scale;
            squares += square(white[i]);
        }
        let power = 0.5 * (FREEDOM + coordinates.len()) as f32;
        self.scales[coordinates.len() - 1].1 - power * lanes::ln(1.0 + squares * (1.0 / FREEDOM as f32))
    }
}

fn add(sum: &mut [f32], factor: f32, terms: &[f32]) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

impl Mixture {
    pub(super) fn new(visits: &[Visit]) -> Self {
        let size = visits[0].coordinates.len();
        let all: Vec<&Visit> = visits.iter().collect();
        let whole = Component::new(&all, &vec![0.0; size]);
        let spreads: Vec<f32> =
            whole.factor.iter().map(|row| row.iter().map(|it| it * it).sum::<f32>().sqrt()).collect();
        let count = (visits.len() / (VISITS_NEEDED * size)).clamp(2, MOST_COMPONENTS);
        let mut clusters = split(all, count, &spreads);
        let fitted =
            |clusters: &[Vec<&Visit>]| clusters.iter().map(|members| Component::new(members, &spreads)).collect();
        let mut mixture = Self {
            components: fitted(&clusters),
            located: vec![(vec![ZERO; size], ZERO); count],
            terms: Vec::new(),
            sizes: Vec::new(),
        };
        for _ in 0..3 {
            clusters = mixture.sorted(visits);
            mixture.components = fitted(&clusters);
        }
        // Small components are tried more often than their share, since they may be modes seen too little.
        let total: f32 = mixture.components.iter().map(|it| it.weight.sqrt()).sum();
        for component in &mut mixture.components {
            *component = component.clone().weighted(component.weight.sqrt() / total);
        }
        let paths: Vec<_> =
            mixture.components.iter().zip(&clusters).flat_map(|(it, members)| it.paths(members)).collect();
        let run = |first: usize| {
            let years = |path: &Vec<f32>| std::array::from_fn(|year| path.get(first + year).copied().unwrap_or(0.0));
            paths.iter().map(years).collect()
        };
        mixture.terms = (0..paths[0].len()).step_by(YEARS_AT_ONCE).map(run).collect();
        mixture
    }

    /// Each visit goes to the component that suits it best.
    fn sorted<'a>(&mut self, visits: &'a [Visit]) -> Vec<Vec<&'a Visit>> {
        let mut clusters = vec![Vec::new(); self.components.len()];
        for four in visits.as_chunks::<4>().0 {
            let column = |at: usize| Lanes::new(four.each_ref().map(|visit| visit.coordinates[at]));
            self.locate(&(0..four[0].coordinates.len()).map(column).collect::<Vec<_>>());
            for (lane, visit) in four.iter().enumerate() {
                let share = |at: &usize| lanes::get(self.located[*at].1, lane);
                clusters[(0..self.components.len()).max_by(|a, b| share(a).total_cmp(&share(b))).unwrap_or(0)]
                    .push(visit);
            }
        }
        clusters.retain(|members| members.len() > 2);
        clusters
    }

    /// Gives the ln density of the first so many coordinates, but for a constant.
    #[inline(never)]
    pub(super) fn locate(&mut self, coordinates: &[Lanes]) -> Lanes {
        let mut most = IMPOSSIBLE;
        for (component, (white, share)) in self.components.iter().zip(&mut self.located) {
            *share = component.ln_density(coordinates, white);
            most = most.fast_max(*share);
        }
        let located = &mut self.located[..self.components.len()];
        located.iter_mut().for_each(|(_, share)| *share = lanes::exp(*share - most));
        let total = lanes::sum(located.iter().map(|(_, share)| *share));
        located.iter_mut().for_each(|(_, share)| *share /= total);
        most + lanes::ln(total)
    }

    /// Adds the path that goes with all the coordinates last located.
    #[inline(never)]
    pub(super) fn add_path(&mut self, path: &mut [Lanes]) {
        self.sizes.clear();
        for (white, share) in &self.located[..self.components.len()] {
            self.sizes.push(*share);
            self.sizes.extend(white.iter().map(|white| *share * *white));
        }
        for (path, terms) in path.chunks_mut(YEARS_AT_ONCE).zip(&self.terms) {
            let [mut a, mut b, mut c, mut d, mut e, mut f, mut g, mut h] = [ZERO; YEARS_AT_ONCE];
            for (&size, term) in self.sizes.iter().zip(terms) {
                (a, b, c, d) = (a + size * term[0], b + size * term[1], c + size * term[2], d + size * term[3]);
                (e, f, g, h) = (e + size * term[4], f + size * term[5], g + size * term[6], h + size * term[7]);
            }
            path.iter_mut().zip(&[a, b, c, d, e, f, g, h]).for_each(|(sum, more)| *sum += *more);
        }
    }

    /// Draws the first so many coordinates. Each lane chooses its own component, or the chains would move together.
    #[inline(never)]
    pub(super) fn draw(&mut self, coordinates: &mut [Lanes], random: &mut RandomLanes) {
        let white = &mut self.located[0].0[..coordinates.len()];
        random.fill_normal(white);
        let halves = (0..FREEDOM / 2).fold(ONE, |product, _| product * random.uniform());
        let stretch = (-0.5 * FREEDOM as f32 / lanes::ln(halves)).sqrt();
        let mut choice = random.uniform();
        for component in &self.components {
            let is_reached = choice.simd_gt(ZERO);
            for ((value, mean), row) in coordinates.iter_mut().zip(&component.mean).zip(&component.factor) {
                let offset = lanes::sum(white.iter().zip(row).map(|(white, entry)| *white * *entry));
                lanes::take(is_reached, value, *mean + stretch * offset);
            }
            choice -= Lanes::splat(component.weight);
        }
    }
}

/// Cuts the cluster that is most scattered in two, across its longest axis, until there are so many.
fn split<'a>(all: Vec<&'a Visit>, count: usize, spreads: &[f32]) -> Vec<Vec<&'a Visit>> {
    let mut clusters = vec![(0.0, all)];
    while clusters.len() < count {
        let widest = (0..clusters.len()).max_by(|a, b| f32::total_cmp(&clusters[*a].0, &clusters[*b].0)).unwrap_or(0);
        let members = clusters.swap_remove(widest).1;
        let places = along_longest_axis(&members, spreads);
        for side in [false, true] {
            let half: Vec<&Visit> =
                members.iter().zip(&places).filter(|(_, it)| (**it > 0.0) == side).map(|it| *it.0).collect();
            clusters.push((along_longest_axis(&half, spreads).iter().map(|it| it * it).sum(), half));
        }
    }
    clusters.into_iter().map(|(_, members)| members).filter(|members| !members.is_empty()).collect()
}

/// By the power method, in units of the spreads.
fn along_longest_axis(members: &[&Visit], spreads: &[f32]) -> Vec<f32> {
    let mut mean = vec![0.0; spreads.len()];
    members.iter().for_each(|visit| add(&mut mean, 1.0 / members.len() as f32, &visit.coordinates));
    let scaled = |visit: &&Visit| {
        visit.coordinates.iter().zip(&mean).zip(spreads).map(|((it, mean), sd)| (it - mean) / sd).collect()
    };
    let points: Vec<Vec<f32>> = members.iter().map(scaled).collect();
    let mut places: Vec<f32> = points.iter().map(|point| point[1]).collect();
    for _ in 0..4 {
        let mut axis = vec![0.0; spreads.len()];
        points.iter().zip(&places).for_each(|(point, place)| add(&mut axis, *place, point));
        let length = axis.iter().map(|it| it * it).sum::<f32>().sqrt().max(f32::MIN_POSITIVE);
        let project = |point: &Vec<f32>| point.iter().zip(&axis).map(|(a, b)| a * b).sum::<f32>() / length;
        places = points.iter().map(project).collect();
    }
    places
}
