//! M2 under scenario S1, with K log-uniform, in nuts-rs: the benchmark's rival.
//! Takes a long table and a number of draws a chain. Prints r, K and depletion as CSV, and the seconds to stderr.

mod density;

use nuts_rs::rand::SeedableRng;
use nuts_rs::{Chain, CpuMath, DiagNutsSettings, Settings};

use density::{Model, Stock};

fn stocks(table: &str) -> Vec<Stock> {
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|line| line.split(',').collect()).collect();
    let number = |row: &[&str], column: usize| row[column].parse::<f64>().expect("a number");
    let stock = |rows: &[Vec<&str>]| {
        let mut series = rows.chunk_by(|a, b| a[1] == b[1]);
        let point = |row: &Vec<&str>| ((number(row, 2) - number(&rows[0], 2)) as usize, number(row, 3).ln());
        Stock {
            catch: series.next().into_iter().flatten().map(|row| number(row, 3)).collect(),
            indices: series.map(|rows| rows.iter().map(point).collect()).collect(),
        }
    };
    rows.chunk_by(|a, b| a[0] == b[0]).map(stock).collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let (model, draws) = (Model(stocks(&std::fs::read_to_string(&arguments[1])?)), arguments[2].parse::<u64>()?);
    model.check_gradient();
    let (clock, mut rows) = (std::time::Instant::now(), Vec::new());
    for chain in 0..4 {
        let settings = DiagNutsSettings { num_tune: 400, num_draws: draws, ..DiagNutsSettings::default() };
        let mut sampler =
            settings.new_chain(chain, CpuMath::new(model.clone()), &mut rand_pcg::Pcg64::seed_from_u64(chain))?;
        sampler.set_position(&model.start())?;
        for draw in 0..settings.num_tune + draws {
            let (position, _) = sampler.draw()?;
            rows.extend((draw >= settings.num_tune).then(|| model.results(&position)));
        }
    }
    eprintln!("{}", clock.elapsed().as_secs_f64());
    rows.iter().for_each(|row| println!("{}", row.iter().map(f64::to_string).collect::<Vec<_>>().join(",")));
    Ok(())
}
