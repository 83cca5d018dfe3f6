//! `shoal gillnet`.

use super::Output;
use super::arguments::GillnetFlags;
use super::flags::Flags;
use crate::data::reader::Purpose;
use crate::error::{Error, Result};
use crate::gillnet::model::EfficiencyModel;
use crate::project::Source;
use crate::{Efficiency, Report, Structure};

pub(super) fn gillnet(flags: &GillnetFlags) -> Result<Output> {
    let project = flags.input.project(Purpose::Gillnet)?;
    let running = &flags.running;
    let mut report = Report::default();
    if !flags.input.stocks.is_empty() || !flags.input.without.is_empty() {
        return Err(Error::new("Gillnet data have neither stocks nor indices. Leave out --stock and --without."));
    }
    let data = project.netting()?;
    let stored = project.efficiency.clone();
    let usual = if data.units.len() < 3 { Structure::Independent } else { stored.structure };
    let more = if flags.all { &Structure::ALL[..] } else { &flags.structures[..] };
    let structures = |settings: &Efficiency| {
        more.iter().copied().chain(more.is_empty().then_some(settings.structure)).collect::<Vec<_>>()
    };
    let is_hierarchical = |structure: &Structure| *structure == Structure::Hierarchical;
    let uses_spread = |settings: &Efficiency| flags.leave_one_out || structures(settings).iter().any(is_hierarchical);
    let uses_fixed = |settings: &Efficiency| !structures(settings).iter().all(is_hierarchical);
    let effect = |it: &Efficiency| {
        let priors = (uses_spread(it).then_some(it.spread_prior), uses_fixed(it).then_some(it.fixed_prior));
        let counted = data.units.iter().flat_map(|unit| &unit.bins).filter(|bin| bin.length >= it.least_length).count();
        Ok((structures(it), priors, counted, it.share_kept, it.left_out.clone(), it.seed))
    };
    let why_idle = |settings: &Efficiency, path: &str| match path {
        "spreadPrior" if !uses_spread(settings) => Some("Only the hierarchical structure has that prior.".into()),
        "fixedPrior" if !uses_fixed(settings) => Some("The hierarchical structure does not have that prior.".into()),
        _ => None,
    };
    let settings = Flags::new(Efficiency { structure: flags.structures.first().copied().unwrap_or(usual), ..stored })
        .with("--spread-prior", "spreadPrior", flags.spread_prior, |settings, prior| settings.spread_prior = prior)
        .with("--fixed-prior", "fixedPrior", flags.fixed_prior, |settings, prior| settings.fixed_prior = prior)
        .with("--least-length", "leastLength", flags.least_length, |settings, length| settings.least_length = length)
        .with("--share-kept", "shareKept", flags.share_kept, |settings, share| settings.share_kept = share)
        .with_edits(running)
        .settle(effect, why_idle)?;
    running.note_least_ess();
    if matches!(project.gillnet_source, Source::Example { .. }) {
        report.notes.push("These lakes are simulated.".into());
    }
    for structure in structures(&settings) {
        let settings = settings.clone().with_structure(structure);
        match EfficiencyModel::new(&data.units, &settings) {
            Err(error) if flags.all && structure != Structure::Pooled => {
                report.notes.push(format!("{structure:?} is left out. {error}"))
            }
            _ => report.add_gillnet(&data, &settings, &mut running.sampling())?,
        }
    }
    if flags.leave_one_out {
        report.add_each_unit_left_out(&data, &settings, &mut running.sampling())?;
    }
    let confined = [
        (flags.leave_one_out, "--leave-one-out", "left-out"),
        (flags.leave_one_out, "--leave-one-out", "left-out-curves"),
        (flags.least_length.is_some(), "--least-length", "summary"),
        (flags.least_length.is_some(), "--least-length", "left-out"),
    ];
    let confined: Vec<_> =
        confined.into_iter().filter_map(|(is_given, flag, table)| is_given.then_some((flag, table))).collect();
    running.output(report, &project, &settings, |name| !name.ends_with("curves"), &confined)
}
