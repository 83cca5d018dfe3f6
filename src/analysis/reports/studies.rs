//! The tables that come from many fits.

use super::{Report, name_of, row};
use crate::analysis::digest::{Case, Digest, model_weights};
use crate::analysis::driver::side_by_side;
use crate::analysis::{Fit, Sampling, grid, retrospective};
use crate::data::Dataset;
use crate::error::Result;
use crate::model::{Model, Settings};
use crate::posterior::{StockPosterior, Summary};

pub(crate) struct Finished {
    pub case: Case,
    pub digest: Digest,
    summaries: Vec<Summary>,
}

impl Finished {
    pub(crate) fn main(&self) -> impl Iterator<Item = &Summary> {
        self.digest
            .snapshot
            .stocks
            .iter()
            .flat_map(|stock| [&stock.r.summary, &stock.k.summary, &stock.depletion.summary])
    }
}

impl Report {
    /// A case that defines no model is noted and left out, unless it is the first.
    pub(crate) fn run(
        &mut self,
        data: &Dataset,
        cases: Vec<Case>,
        sampling: &Sampling,
        on_done: impl Fn() + Sync,
    ) -> Result<Vec<Finished>> {
        let ess = sampling.target_ess()?;
        let run = |case: &Case| {
            let mut driver = case.driver(data, ess)?;
            driver.finish(&mut Sampling::default());
            let (digest, summaries) =
                (Digest::new(&driver.collector, true)?, Fit::of(&driver.collector).summaries().into());
            on_done();
            Ok(Finished { case: case.clone(), digest, summaries })
        };
        // Known at once, so that a mistake is not reported only after all the other fits.
        cases.first().map(|case| case.driver(data, ess)).transpose()?;
        let mut finished = Vec::new();
        for (case, outcome) in cases.iter().zip(side_by_side::<_, Result<_>>(&cases, sampling.threads, run)) {
            let name = format!("{:?}, {}", case.settings.model, case.label);
            match outcome {
                Ok(done) => {
                    self.judge(&name, done.digest.snapshot.progress);
                    finished.push(done);
                }
                Err(error) => self.fail(&name, &error.to_string()),
            }
        }
        Ok(finished)
    }

    pub(crate) fn add_grid(&mut self, cells: &[Finished]) {
        for Finished { case, digest, summaries } in cells {
            let (model, scenario) = (&name_of(&case.settings.model), &case.label);
            let rows = summaries.iter().map(|it| {
                row![model, scenario, &it.stock, &it.quantity, it.mean, it.quantiles, it.rhat, it.ess.round()]
            });
            self.add("summary", "model,scenario,stock,quantity,mean,*,rhat,ess", rows);
            let stocks = digest
                .status
                .iter()
                .map(|status| &*status.stock)
                .zip(&digest.dic_by_stock)
                .filter(|_| case.settings.model == Model::M1);
            let dics = [("", &digest.dic)]
                .into_iter()
                .chain(stocks)
                .map(|(stock, it)| row![model, scenario, stock, it.dic, it.p_d, it.mcse]);
            self.add("dic", "model,scenario,stock,DIC,pD,mcse", dics);
            let years = digest
                .status
                .iter()
                .flat_map(|it| it.years.iter().map(|year| row![model, scenario, &it.stock, year.year, year.n]));
            self.add("trajectories", "model,scenario,stock,year,*", years);
        }
        for model in Model::ALL {
            let own: Vec<&Finished> = cells
                .iter()
                .filter(|cell| cell.case.settings.model == model && cell.digest.snapshot.progress.is_trusted())
                .collect();
            for at in 0..own.first().map_or(0, |cell| cell.digest.status.len()) {
                let scenarios: Vec<StockPosterior> =
                    own.iter().map(|cell| cell.digest.snapshot.stocks[at].clone()).collect();
                let rows = grid::movements(&scenarios)
                    .map(|it| row![&name_of(&model), &scenarios[0].stock, &it.quantity, it.median, it.noise, it.upper]);
                self.add("movement", "model,stock,quantity,median,noise,upper", rows);
            }
        }
    }

    pub(crate) fn add_comparison(&mut self, models: &[Finished]) {
        let weights = model_weights(&models.iter().map(|model| model.digest.clone()).collect::<Vec<_>>());
        let rows = models.iter().zip(weights).filter_map(|(Finished { case, digest, .. }, weights)| {
            digest.loo.map(|loo| {
                row![
                    &name_of(&case.settings.model),
                    digest.dic.dic,
                    digest.dic.p_d,
                    loo.elpd,
                    loo.se,
                    loo.unreliable,
                    weights
                ]
            })
        });
        self.add("models", "model,DIC,pD,elpd,elpd_se,unreliable,dic_weight,loo_weight", rows);
    }

    /// r, K and depletion in each case. `label` titles the column of their labels.
    pub(crate) fn add_cases(&mut self, name: &'static str, label: &str, cases: &[Finished], stock: Option<&str>) {
        let rows = cases.iter().flat_map(|one| {
            let wanted = one.main().filter(|summary| stock.is_none_or(|stock| stock == summary.stock));
            wanted.map(|it| row![&one.case.label, &it.stock, &it.quantity, it.quantiles, it.quantile_mcse[2]])
        });
        self.add(name, &format!("{label},stock,quantity,*,median_mcse"), rows);
    }

    pub(crate) fn add_retrospective(&mut self, data: &Dataset, settings: &Settings, peels: &[Finished]) {
        let digests: Vec<Digest> = peels.iter().map(|peel| peel.digest.clone()).collect();
        for stock in settings.stocks_in_use(data) {
            let Some(found) = retrospective::retrospective(&stock, &digests) else { continue };
            self.add("rho", "stock,peels,N,N_over_Nmsy,F_over_Fmsy", [row![&stock.name, found.peels, found.rho]]);
            self.add(
                "mase",
                "stock,index,forecasts,MASE",
                found.hindcasts.iter().map(|it| row![&stock.name, &it.index, it.forecasts, it.mase]),
            );
        }
        for Finished { case, digest, .. } in peels {
            let years = digest.status.iter().flat_map(|it| {
                it.years
                    .iter()
                    .map(|year| row![&case.label, &it.stock, year.year, year.n[2], year.n_ratio[2], year.f_ratio[2]])
            });
            self.add("peels", "until,stock,year,N,N_over_Nmsy,F_over_Fmsy", years);
        }
    }
}
