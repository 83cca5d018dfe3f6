//! The tables of gillnet efficiency.

use super::Netting;
use super::model::{Efficiency, EfficiencyModel, Structure};
use super::results::{self, Gillnet};
use crate::error::Result;
use crate::posterior::Sampling;
use crate::tables::{Report, name_of, row};

/// Estimates gillnet efficiency by length, and abundance from it, after Askey et al. (2007).
///
/// # Errors
/// If the structure needs lakes, years or units that the data lack.
pub fn gillnet(data: &Netting, settings: &Efficiency, mut sampling: Sampling) -> Result<Report> {
    let mut report = Report::default();
    report.add_gillnet(data, settings, &mut sampling)?;
    Ok(report)
}

impl Report {
    fn fit_gillnet(&mut self, data: &Netting, settings: &Efficiency, sampling: &mut Sampling) -> Result<Gillnet> {
        let model = EfficiencyModel::new(&data.units, settings)?;
        let mut driver = results::driver(&model, sampling.target_ess()?)?;
        driver.finish(sampling);
        self.judge(&name_of(&settings.structure), driver.collector.progress());
        Ok(results::gillnet(&model, &driver.collector))
    }

    pub(crate) fn add_gillnet(&mut self, data: &Netting, settings: &Efficiency, sampling: &mut Sampling) -> Result<()> {
        let found = self.fit_gillnet(data, settings, sampling)?;
        let structure = &name_of(&settings.structure);
        self.notes.extend(found.unsettled.iter().map(|sentence| format!("{structure}: {sentence}")));
        let of_units = found.units.iter().flat_map(|it| {
            let each = [
                ("L50", Some(it.l50)),
                ("p_max", Some(it.p_max)),
                ("abundance", Some(it.abundance)),
                ("abundance_as_new_lake", it.as_new),
            ];
            each.into_iter().filter_map(|(name, values)| Some(row![structure, &it.unit, name, values?]))
        });
        let names = ["mu_alpha", "mu_beta", "mu_logit_p_max", "sigma_alpha", "sigma_beta", "sigma_logit_p_max"];
        let of_all = found.population.iter().flat_map(|it| names.into_iter().zip(it.means.into_iter().chain(it.sds)));
        self.add(
            "summary",
            "structure,unit,quantity,*",
            of_units.chain(of_all.map(|(name, values)| row![structure, "", name, values])),
        );
        let Gillnet { dic, progress, .. } = &found;
        self.add(
            "dic",
            "structure,DIC,pD,mcse,rhat,ess",
            [row![structure, dic.dic, dic.p_d, dic.mcse, progress.rhat, progress.ess.round()]],
        );
        let errors = [0, 150]
            .into_iter()
            .zip(found.squared_error)
            .map(|(least, values): (i32, _)| row![structure, settings.share_kept, least, values]);
        self.add("squared-error", "structure,share_kept,least_length,*", errors);
        let curves = found
            .units
            .iter()
            .map(|it| (&*it.unit, &it.curve))
            .chain(found.population.iter().map(|it| ("", &it.curve)));
        let points = curves.flat_map(|(unit, curve)| {
            found.lengths.iter().zip(curve).map(move |(length, values)| row![structure, unit, *length, *values])
        });
        self.add("curves", "structure,unit,length,*", points);
        Ok(())
    }

    pub(crate) fn add_each_unit_left_out(
        &mut self,
        data: &Netting,
        settings: &Efficiency,
        sampling: &mut Sampling,
    ) -> Result<()> {
        for (at, unit) in data.units.iter().enumerate() {
            let settings = Efficiency {
                left_out: Some(unit.name.clone()),
                structure: Structure::Hierarchical,
                ..settings.clone()
            };
            let found = self.fit_gillnet(data, &settings, sampling)?;
            self.add("left-out", "unit,*", [row![&unit.name, found.units[at].abundance]]);
            let points = found.population.iter().flat_map(|it| found.lengths.iter().zip(&it.curve));
            self.add(
                "left-out-curves",
                "unit,length,*",
                points.map(|(length, values)| row![&unit.name, *length, *values]),
            );
        }
        Ok(())
    }
}
