//! The settings of an assessment that the flags stand for.

use super::arguments::{Common, Format, HarvestFlags, PlanFlags};
use super::flags::Flags;
use super::options::Stated;
use super::{name_idle, tell};
use crate::assessment::advice::projection::{Plan, Rule};
use crate::assessment::study::Case;
use crate::data::Membership;
use crate::data::reader::Purpose;
use crate::error::{Error, Result};
use crate::model::in_force::needs_of_units;
use crate::model::paths::{overlap, why_idle};
use crate::model::settings::{Production, RPooling, RPrior};
use crate::model::{Assessment, resiliences};
use crate::project::refusals::check_stock_count;
use crate::project::{Project, Source};
use crate::{Dataset, KShape, Model, PriorSet, Scenario, Settings};

/// The paths of settings that a command has no use for, each with the reason.
pub(super) type Unused<'a> = &'a [(&'a str, &'a str)];

impl Common {
    /// Loads the data and settings for a command that fits these cases.
    pub(super) fn load_for(
        &self,
        cases: impl Fn(&Dataset, &Project) -> Result<Vec<Case>>,
        unused: Unused,
    ) -> Result<(Dataset, Project)> {
        let models = |data: &Dataset, project: &Project| {
            Ok(cases(data, project)?.iter().map(|case| case.model(data).ok()).collect::<Vec<Option<Assessment>>>())
        };
        let (data, project) = self.load(models, unused)?;
        self.note_units(&project);
        Ok((data, project))
    }

    /// Loads the data and settings. `effect` gives all that the command uses of a project, which shows the idle flags.
    pub(super) fn load<Effect: PartialEq>(
        &self,
        effect: impl Fn(&Dataset, &Project) -> Result<Effect>,
        unused: Unused,
    ) -> Result<(Dataset, Project)> {
        if self.scenario.is_some() && self.priors.is_some_and(|set| set != PriorSet::Paper) {
            return Err(Error::new("A scenario is a variant of the paper's priors. Leave out --scenario or --priors."));
        }
        let mut project = self.input.project(Purpose::Assessment)?;
        let data = project.data()?;
        _ = self.opening_settings.set(project.settings.clone());
        let why_idle = |settings: &Settings, path: &str| {
            let of_command = unused.iter().find(|(unused, _)| overlap(unused, path)).map(|(_, reason)| *reason);
            of_command.or_else(|| why_idle(&data, settings, path)).map(String::from)
        };
        let stated = self.statements(&data)?;
        let groups = super::groups::memberships(&self.groups, &data, &project.groupings)?;
        self.set_unit(&mut project);
        if self.implies_pella_tomlinson(&stated) && !unused.iter().any(|(path, _)| *path == "priors") {
            project.settings.production = production_named("pella-tomlinson");
            tell(
                "note",
                "--shape-sd centres the shape on Pella-Tomlinson's curve. --production chooses another centre.",
            );
        }
        let settings = self
            .flags(self.chosen(&data, &project.settings, &stated)?, &stated, &groups)
            .settle(|settings| effect(&data, &Project { settings: settings.clone(), ..project.clone() }), why_idle)?;
        if self.r_pooling == Some(RPooling::Lognormal) && settings.model.pools_r() && !settings.priors.r.is_positive() {
            return Err(Error::new(
                "--r-pooling lognormal needs a prior that keeps r positive. Choose one with --priors general or --resilience.",
            ));
        }
        if let Some(set) = self.prior_set() {
            (project.base, project.scenario) = (set.priors(), self.scenario.unwrap_or(Scenario::S1));
        }
        if self.resilience.is_some() && self.scenario.is_some() {
            project.base.r = self.resilient_r().unwrap_or(project.base.r);
            if let RPrior::Uniform { min, max } = settings.priors.r {
                tell(
                    "warning",
                    &format!("The prior on r is uniform from {min} to {max}, so --resilience at most sets its range."),
                );
            }
        }
        if !unused.iter().any(|(path, _)| *path == "priors") {
            self.running.edits.iter().for_each(|edit| note_far_bound(edit, &data, &settings));
        }
        project.settings = settings;
        Ok((data, project))
    }

    fn set_unit(&self, project: &mut Project) {
        let Some(given) = &self.unit else { return };
        match &mut project.source {
            Source::Own { unit, .. } => given.trim().clone_into(unit),
            _ => name_idle("--unit", "These data have a unit of their own."),
        }
        if self.running.format != Format::Table && !self.saves_project {
            tell(
                "note",
                "--unit labels the tables for people, reports and saved projects. CSV and JSON have no units.",
            );
        }
    }

    fn prior_set(&self) -> Option<PriorSet> {
        self.priors.or(self.scenario.map(|_| PriorSet::Paper))
    }

    fn resilient_r(&self) -> Option<RPrior> {
        let word = self.resilience.as_ref()?.replace('-', " ");
        resiliences().into_iter().find_map(|(known, prior)| (known == word).then_some(prior))
    }

    /// Tells whether `--shape-sd` chooses the curve, which it does unless a flag or a project has chosen one.
    fn implies_pella_tomlinson(&self, stated: &[Stated]) -> bool {
        let is_chosen = self.production.is_some()
            || self.input.origin.project.is_some()
            || self.running.edits.iter().any(|edit| edit.starts_with("production="));
        !is_chosen && stated.iter().any(Stated::estimates_every_shape)
    }

    /// Applies `--stock` and `--without`, and switches on the stocks that get a status prior.
    fn chosen(&self, data: &Dataset, settings: &Settings, stated: &[Stated]) -> Result<Settings> {
        let is_stated = |stock: &str| stated.iter().any(|flag| flag.is_status_prior_for(stock));
        let is_unindexed = |stock: &str| data.stocks.iter().any(|it| it.name == stock && it.indices.is_empty());
        let mut already = settings.switched_off.clone();
        already.retain(|off| !(is_unindexed(&off.stock) && is_stated(&off.stock)));
        let has_prior = |stock: &str| is_stated(stock) || settings.has_status_prior(stock);
        let mut settings =
            Settings { switched_off: self.input.switched_off(data, &already, has_prior)?, ..settings.clone() };
        let count = settings.stocks_in_use(data).len();
        if count == 1 && !self.input.stocks.is_empty() && self.input.origin.project.is_none() {
            settings.model = Model::M1;
        }
        if count > 1 && !self.input.origin.files.is_empty() {
            settings.model = Model::M2;
        }
        check_stock_count(count).map(|()| settings)
    }

    /// Lists the flags in order. A scenario comes after the flags that choose priors, so that it changes those priors.
    fn flags<'a>(&'a self, start: Settings, stated: &'a [Stated], groups: &'a [Membership]) -> Flags<'a, Settings> {
        let production = self.production.as_deref().map(production_named);
        let is_pooling_chosen = self.r_pooling.is_some()
            || self.running.edits.iter().any(|edit| edit.contains("rPooling"))
            || (self.input.origin.project.is_some() && self.prior_set().is_none());
        let set_flag = if self.priors.is_some() { "--priors" } else { "--scenario" };
        let flags = Flags::new(start)
            .with("--model", "model", self.model, |settings, model| settings.model = model)
            .with("--group", "groups", self.groups.first().map(|_| groups), |settings, groups| {
                settings.groups = groups.into()
            })
            .with(set_flag, "priors", self.prior_set(), |settings, set| settings.priors = set.priors())
            .with("--k-prior", "priors.k.shape", self.k_prior, |settings, shape| {
                *settings = settings.clone().with_k_shape(shape)
            })
            .with("--resilience", "priors.r", self.resilient_r(), |settings, r| settings.priors.r = r);
        let state = |flags: Flags<'a, Settings>, one: &'a Stated| {
            flags.with(&one.flag, one.place(), Some(one), |settings, one| one.apply(settings))
        };
        stated
            .iter()
            .fold(flags, state)
            .with("The choice of --scenario", "scenario", self.scenario, |settings, scenario| {
                settings.priors = scenario.applied_to(&settings.priors)
            })
            .with("--r-pooling", "priors.rPooling", self.r_pooling, |settings, pooling| {
                settings.priors.r_pooling = pooling
            })
            .with("--latest-index", "latestIndex", self.input.latest_index.then_some(true), |settings, is_on| {
                settings.latest_index = is_on
            })
            .with("--production", "production", production, |settings, curve| settings.production = curve)
            .with_edits(&self.running)
            .and_last(move |settings| {
                if !is_pooling_chosen {
                    settings.priors.r_pooling = settings.priors.r.usual_pooling();
                }
            })
    }

    fn note_units(&self, Project { source, settings, .. }: &Project) {
        if !matches!(source, Source::Own { .. }) {
            return;
        }
        if self.prior_set() == Some(PriorSet::Paper) {
            let flag = if self.priors.is_some() { "--priors paper" } else { "--scenario" };
            tell(
                "note",
                &format!(
                    "{flag} gives the priors of Jiao et al. (2011), whose bounds on K and q are for thousands of sharks."
                ),
            );
        }
        needs_of_units(settings.model).inspect(|needs| tell("note", needs));
    }
}

pub(super) fn production_named(name: &str) -> Production {
    match name.to_lowercase().as_str() {
        "schaefer" => Production::Schaefer,
        "fox" => Production::Fox,
        _ => Production::PellaTomlinson { peak: 0.4 },
    }
}

/// Warns of an upper bound of K that lies so far in the tail of a lognormal prior that it decides nothing.
pub(super) fn note_far_bound(edit: &str, data: &Dataset, settings: &Settings) {
    let k = settings.priors.k;
    let path = edit.split('=').next().unwrap_or_default();
    let is_far = |largest: f64| k.max.resolve(largest) > 3.0 * k.upper_end().resolve(largest);
    let all_far = || settings.stocks_in_use(data).iter().all(|stock| is_far(stock.largest_catch()));
    if path.starts_with("priors.k.max") && k.shape == KShape::Lognormal && !settings.model.pools_k() && all_far() {
        let cure = "Change priors.k.median.value or priors.k.cv instead.";
        tell(
            "warning",
            &format!(
                "{path} has next to no effect: K's prior is lognormal, and fades out long before that bound. {cure}"
            ),
        );
    }
}

impl PlanFlags {
    pub(super) fn applied_to(&self, plan: Plan) -> Result<Plan> {
        let HarvestFlags { catch_share, f } = self.harvest;
        let plan = Plan {
            rule: f.map(|_| Rule::F).or(catch_share.map(|_| Rule::Catch)).unwrap_or(plan.rule),
            catch_share: catch_share.unwrap_or(plan.catch_share),
            f: f.unwrap_or(plan.f),
            goal_years: self.goal_years.unwrap_or(plan.goal_years),
            goal_probability: self.goal_probability.unwrap_or(plan.goal_probability),
        };
        plan.check().map(|()| plan)
    }

    /// Returns the flags that were given, each with the table that it changes.
    pub(super) fn given(&self) -> Vec<(&'static str, &'static str)> {
        let all = [
            (self.harvest.catch_share.is_some(), "--catch-share", "future"),
            (self.harvest.f.is_some(), "--f", "future"),
            (self.goal_years.is_some(), "--goal-years", "largest-catch"),
            (self.goal_probability.is_some(), "--goal-probability", "largest-catch"),
        ];
        all.into_iter().filter_map(|(is_given, flag, table)| is_given.then_some((flag, table))).collect()
    }
}
