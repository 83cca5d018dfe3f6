//! The flags, and the data and settings that they stand for.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use serde::de::{DeserializeOwned, IntoDeserializer, value};
use shoal::{Dataset, Example, KShape, Model, PriorSet, Scenario, Settings};

use crate::Failure;

/// Bayesian hierarchical stock assessment.
#[derive(Debug, Parser)]
#[command(version, after_help = "Exit status: 0 done, 2 bad input, 3 not converged.")]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Fit a state-space surplus-production model and print the posterior's summary
    Fit(FitArguments),
    /// Print what was read, as the long table
    Data(Input),
}

#[derive(Debug, Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    Table,
    Csv,
    Json,
}

#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Input {
    /// A long table in CSV: stock,series,year,value
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// A built-in example: hammerhead-complex (two of its stocks are simulated) or scalloped-hammerhead
    #[arg(long, value_name = "NAME")]
    example: Option<String>,
}

#[derive(Debug, Args)]
pub(crate) struct FitArguments {
    #[command(flatten)]
    input: Input,
    /// What is pooled. M1: nothing; M2: r; M3: r and K; M4: r and q; M5: all three [default: M1 for one stock, else M2]
    #[arg(long, ignore_case = true, value_parser = named::<Model>(&["M1", "M2", "M3", "M4", "M5"]))]
    model: Option<Model>,
    /// A prior scenario of Jiao et al. (2011); implies --priors paper
    #[arg(long, ignore_case = true, value_parser = named::<Scenario>(&["S1", "S2", "S3", "S4", "S5", "S6", "S7"]))]
    scenario: Option<Scenario>,
    /// The set of priors [default: paper for the examples, general for files]
    #[arg(long, value_parser = named::<PriorSet>(&["paper", "general", "jabba"]))]
    priors: Option<PriorSet>,
    /// The shape of K's prior [default: log-uniform in the paper's set, else lognormal]
    #[arg(long, value_parser = named::<KShape>(&["uniform", "log-uniform", "lognormal"]))]
    k_prior: Option<KShape>,
    /// The same seed and settings give the same result [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// Sample until every r, K and depletion has this effective sample size (400 at least)
    #[arg(long, value_name = "N", default_value_t = 4000, value_parser = clap::value_parser!(u32).range(1..))]
    pub ess: u32,
    /// The result does not depend on this [default: one a core, up to 4]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// What goes to stdout
    #[arg(long, value_enum, default_value_t = Format::Table)]
    pub format: Format,
}

/// Parses one of the library's enums by the names that it has in stored settings.
fn named<T: DeserializeOwned + Clone + Send + Sync + 'static>(
    names: &'static [&'static str],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names).try_map(move |typed| -> Result<T, value::Error> {
        let name = names.iter().find(|name| name.eq_ignore_ascii_case(&typed));
        T::deserialize(name.copied().unwrap_or_default().into_deserializer())
    })
}

impl Input {
    /// The data, and the settings that they open on.
    pub(crate) fn load(&self) -> Result<(Dataset, Settings), Failure> {
        let Some(path) = &self.file else {
            let example = Example::named(self.example.as_deref().unwrap_or_default())?;
            return Ok((example.data().clone(), example.settings().clone()));
        };
        let name = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|error| Failure::Usage(format!("{name} cannot be read: {error}")))?;
        let text = String::from_utf8(bytes).ok().filter(|text| !text.contains('\0'));
        let text =
            text.ok_or_else(|| Failure::Usage(format!("{name} is not UTF-8 text. Save it as \"CSV UTF-8\".")))?;
        let data = Dataset::from_csv(&name, &text)?;
        let model = if data.stock_count() == 1 { Model::M1 } else { Model::M2 };
        Ok((data, Settings::new(model)))
    }
}

impl FitArguments {
    pub(crate) fn load(&self) -> Result<(Dataset, Settings), Failure> {
        if self.scenario.is_some() && self.priors.is_some_and(|set| set != PriorSet::Paper) {
            return Err(Failure::Usage(
                "A scenario is a variant of the paper's priors. Leave out --scenario or --priors.".into(),
            ));
        }
        let (data, mut settings) = self.input.load()?;
        settings = self.model.into_iter().fold(settings, Settings::with_model);
        settings = self.priors.into_iter().fold(settings, Settings::with_priors);
        settings = self.scenario.into_iter().fold(settings, Settings::with_scenario);
        settings = self.k_prior.into_iter().fold(settings, Settings::with_k_shape);
        Ok((data, self.seed.into_iter().fold(settings, Settings::with_seed)))
    }
}
