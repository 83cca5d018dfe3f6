//! The project that the files and flags stand for.

use std::io::Read;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::arguments::{Common, Input, PlanFlags, Running};
use super::tell;
use crate::analysis::project::{Project, Source};
use crate::analysis::projection::{Plan, Rule};
use crate::data::reader::{Purpose, Reader, Reading, Source as Table};
use crate::data::table::{MOST_BYTES, letters};
use crate::error::{Error, Result};
use crate::model::settings::{Production, Series};
use crate::model::{Scenario, resiliences};
use crate::{Dataset, Example, Model, PriorSet, Settings};

/// One byte past the limit is enough to refuse a file.
fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let done = std::fs::File::open(path).and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes));
    done.map(|_| bytes).map_err(|error| Error::new(format!("{} cannot be read: {error}", path.display())))
}

/// In any letter case, with * for any text.
pub(super) fn matches(pattern: &str, name: &str) -> bool {
    let (pattern, name) = (pattern.to_lowercase(), name.to_lowercase());
    let Some((first, more)) = pattern.split_once('*') else { return pattern == name };
    let (middle, last) = more.rsplit_once('*').unwrap_or(("", more));
    let between = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    between.and_then(|rest| middle.split('*').try_fold(rest, |rest, part| Some(rest.split_once(part)?.1))).is_some()
}

/// Refuses a pattern that fits none of the names.
pub(super) fn check_patterns(patterns: &[String], kind: &str, names: &[&String]) -> Result<()> {
    let Some(stray) = patterns.iter().find(|pattern| !names.iter().any(|name| matches(pattern, name))) else {
        return Ok(());
    };
    let some: Vec<&str> = names.iter().take(12).map(|name| name.as_str()).collect();
    Err(Error::new(format!(
        "There is no {kind} \"{stray}\". The data have {}{}.",
        some.join(", "),
        if names.len() > 12 { " and more" } else { "" }
    )))
}

impl Input {
    fn reader(&self) -> Result<Reader> {
        let mut reader = Reader { decimal: self.decimal, ..Reader::default() };
        self.origin.files.iter().try_for_each(|path| reader.add_file(&path.display().to_string(), &read(path)?))?;
        let is_of = |table: &Table, file: &str| table.table.name.contains(file);
        for flag in &self.names {
            let (file, name) = flag.split_once('=').unwrap_or(("", flag));
            let named = reader
                .sources
                .iter_mut()
                .filter(|table| is_of(table, file))
                .map(|table| table.stock = Some(name.into()));
            if named.count() == 0 {
                return Err(Error::new(format!("--name {flag}: no file or sheet is called \"{file}\".")));
            }
        }
        for flag in &self.roles {
            let refuse = |cure: &str| Error::new(format!("--role {flag}: {cure}"));
            let (place, role) = flag.rsplit_once('=').ok_or_else(|| refuse("write it as COLUMN=ROLE."))?;
            let role = serde_json::from_value(json!(role.to_lowercase()))
                .map_err(|_| refuse("there is no such role. --help lists them."))?;
            let mut give = |file: &str, fits: &dyn Fn(usize, &str) -> bool| {
                let tables = reader.sources.iter_mut().filter(|table| is_of(table, file));
                tables.fold(false, |found, Table { table, roles, .. }| {
                    let columns = table.titles.iter().enumerate().filter(|(at, title)| fits(*at, title));
                    columns.map(|(at, _)| roles.insert(at, role)).count() > 0 || found
                })
            };
            let found =
                [("", place), place.rsplit_once(':').unwrap_or(("", place))].into_iter().any(|(file, column)| {
                    give(file, &|_, title| matches(column, title)) || give(file, &|at, _| letters(at) == column)
                });
            found.then_some(()).ok_or_else(|| refuse("there is no such column. Give its title or its letter."))?;
        }
        Ok(reader)
    }

    /// With the data for this purpose in their place.
    pub(super) fn project(&self, purpose: Purpose) -> Result<Project> {
        if let Some(path) = &self.origin.project {
            return Project::from_json(&path.display().to_string(), &read(path)?);
        }
        let example = Example::named(Example::NAMES[0])?;
        let mut project = Project::new(Source::Example { name: example.about.name.into() }, example.settings().clone());
        if let Some(name) = self.origin.example.clone() {
            match purpose {
                Purpose::Assessment => {
                    project =
                        Project::new(Source::Example { name: name.clone() }, Example::named(&name)?.settings().clone())
                }
                Purpose::Combining => project.combining_source = Source::Example { name },
                Purpose::Gillnet => project.gillnet_source = Source::Example { name },
            }
            return Ok(project);
        }
        let reader = self.reader()?;
        match purpose {
            Purpose::Assessment => {
                let data = noted(reader.read(purpose))?;
                project = Project::new(self.own(data.stocks.clone()), Settings::for_data(&data));
            }
            Purpose::Combining => project.combining_source = self.own(noted(reader.read(purpose))?.stocks),
            Purpose::Gillnet => project.gillnet_source = self.own(noted(reader.read_netting())?.units),
        }
        Ok(project)
    }

    fn own<Item>(&self, items: Vec<Item>) -> Source<Item> {
        let title =
            self.origin.files.first().and_then(|path| path.file_stem()).unwrap_or_default().to_string_lossy().into();
        Source::Own { title, unit: String::new(), items }
    }

    /// What `--stock` and `--without` switch off, besides `already`. A stock that `--stock` names is on.
    pub(super) fn switched_off(&self, data: &Dataset, already: &[Series]) -> Result<Vec<Series>> {
        check_patterns(&self.stocks, "stock", &data.stocks.iter().map(|stock| &stock.name).collect::<Vec<_>>())?;
        let indices = || data.stocks.iter().flat_map(|stock| stock.indices.iter().map(move |index| (stock, index)));
        check_patterns(&self.without, "index", &indices().map(|(_, index)| &index.name).collect::<Vec<_>>())?;
        let is_named = |patterns: &[String], name: &str| patterns.iter().any(|pattern| matches(pattern, name));
        let unwanted = data.stocks.iter().filter(|stock| {
            !self.stocks.is_empty() && (!is_named(&self.stocks, &stock.name) || stock.indices.is_empty())
        });
        let dropped = indices().filter(|(_, index)| is_named(&self.without, &index.name));
        let kept = already.iter().filter(|off| off.index.is_some() || self.stocks.is_empty()).cloned();
        Ok(kept
            .chain(unwanted.map(|stock| Series { stock: stock.name.clone(), index: None }))
            .chain(dropped.map(|(stock, index)| Series { stock: stock.name.clone(), index: Some(index.name.clone()) }))
            .collect())
    }
}

fn noted<Data>(reading: Reading<Data>) -> Result<Data> {
    reading.notes.iter().for_each(|note| tell("note", note));
    reading.data.map_err(|error| {
        let message = error.to_string();
        let flags = [
            ("role", "--role COLUMN=ROLE sets a role"),
            ("decimal mark", "--decimal point or --decimal comma says which"),
            ("ame its stock", "--name FILE=STOCK names it"),
        ];
        flags
            .into_iter()
            .find(|(word, _)| message.contains(word))
            .map_or(error, |(_, hint)| Error::new(format!("{message} ({hint}.)")))
    })
}

impl Common {
    pub(super) fn load(&self) -> Result<(Dataset, Project)> {
        if self.scenario.is_some() && self.priors.is_some_and(|set| set != PriorSet::Paper) {
            return Err(Error::new("A scenario is a variant of the paper's priors. Leave out --scenario or --priors."));
        }
        let mut project = self.input.project(Purpose::Assessment)?;
        let (data, mut settings) = (project.data()?, project.settings.clone());
        settings.switched_off = self.input.switched_off(&data, &settings.switched_off)?;
        let count = settings.stocks_in_use(&data).len();
        if count == 1 && !self.input.stocks.is_empty() && self.input.origin.project.is_none() {
            settings.model = Model::M1;
        }
        if count > 50 || count == 0 {
            return Err(Error::new(format!(
                "{count} stocks have an index, but a fit takes from 1 to 50. Choose with --stock NAME; `shoal data` lists what was read."
            )));
        }
        settings = self.model.into_iter().fold(settings, Settings::with_model);
        if let Some(set) = self.priors.or(self.scenario.map(|_| PriorSet::Paper)) {
            (project.base, project.scenario) = (set.priors(), self.scenario.unwrap_or(Scenario::S1));
            settings.priors = project.scenario.applied_to(&project.base);
        }
        settings = self.k_prior.into_iter().fold(settings, Settings::with_k_shape);
        if let Some((_, prior)) =
            resiliences().into_iter().find(|(word, _)| Some(word.replace(' ', "-")) == self.resilience)
        {
            settings.priors.r = prior;
        }
        settings.production = match self.production.as_ref().map(|name| name.to_lowercase()).as_deref() {
            None => settings.production,
            Some("schaefer") => Production::Schaefer,
            Some("fox") => Production::Fox,
            Some(_) => Production::PellaTomlinson { peak: 0.4 },
        };
        if matches!(project.source, Source::Own { .. }) && (settings.model.pools_k() || settings.model.pools_q()) {
            tell(
                "note",
                "Pooled K needs one catch unit for all stocks. Pooled q needs that and one unit for each survey, so indices scaled to their own means will not do.",
            );
        }
        project.settings = self.running.edit(&settings)?;
        Ok((data, project))
    }
}

impl Running {
    /// Settings of any kind after `--seed` and `--set`.
    pub(super) fn edit<Any: Serialize + DeserializeOwned>(&self, settings: &Any) -> Result<Any> {
        edited(settings, self.edits.iter().cloned().chain(self.seed.map(|seed| format!("seed={seed}"))))
    }
}

pub(super) fn edited<Any: Serialize + DeserializeOwned>(
    settings: &Any,
    edits: impl IntoIterator<Item = String>,
) -> Result<Any> {
    let mut stored = json!(settings);
    for edit in edits {
        let (path, text) =
            edit.split_once('=').ok_or_else(|| Error::new(format!("--set {edit}: write it as PATH=VALUE.")))?;
        let slot = stored.pointer_mut(&format!("/{}", path.replace('.', "/")));
        let unknown = || {
            Error::new(format!(
                "There is no setting {path} under the present priors. --format json shows the settings."
            ))
        };
        *slot.ok_or_else(unknown)? = serde_json::from_str(text).unwrap_or_else(|_| Value::from(text));
    }
    serde_json::from_value(stored).map_err(|error| {
        Error::new(format!(
            "--set gives impossible settings: {error}. A prior of another family is set whole, as JSON."
        ))
    })
}

impl PlanFlags {
    pub(super) fn applied_to(&self, plan: Plan) -> Result<Plan> {
        let plan = Plan {
            rule: self.f.map(|_| Rule::F).or(self.catch_share.map(|_| Rule::Catch)).unwrap_or(plan.rule),
            catch_share: self.catch_share.unwrap_or(plan.catch_share),
            f: self.f.unwrap_or(plan.f),
            goal_years: self.goal_years.unwrap_or(plan.goal_years),
            goal_probability: self.goal_probability.unwrap_or(plan.goal_probability),
        };
        plan.check().map(|()| plan)
    }
}
