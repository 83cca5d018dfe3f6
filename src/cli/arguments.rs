//! The commands and their flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};
use serde::de::{DeserializeOwned, IntoDeserializer, value};

use crate::assessment::advice::rule::HarvestRule;
use crate::assessment::advice::{Basis, Goal};
use crate::assessment::study::headlines::Headline;
use crate::classical::likelihood::Errors;
use crate::data::reader::Purpose;
use crate::data::table::numbers::Decimal;
use crate::gillnet::model::{FixedPrior, SpreadPrior};
use crate::model::settings::RPooling;
use crate::{KShape, Model, PriorSet, Scenario, Structure};

/// Bayesian hierarchical stock assessment.
#[derive(Debug, Parser)]
#[command(name = "shoal", version, after_help = "Exit status: 0 done, 2 bad input, 3 not converged.")]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Fit a state-space surplus-production model and print the posterior's summary
    Fit {
        #[command(flatten)]
        common: Common,
        /// Also write the draws, as CSV for R's posterior and coda
        #[arg(long, value_name = "FILE")]
        draws: Option<PathBuf>,
        /// Also write the data and settings, as a project that the page opens
        #[arg(long, value_name = "FILE")]
        save_project: Option<PathBuf>,
    },
    /// Print what was read, as the long table
    Data {
        #[command(flatten)]
        input: Input,
        /// What the tables are read for
        #[arg(long = "for", default_value = "assessment", value_parser = named::<Purpose>(&["assessment", "combining", "gillnet"]))]
        purpose: Purpose,
    },
    /// Stock status and reference points, and how such a status has compared with full assessments
    Status(Common),
    /// Every model under every scenario, with DIC and how far the results move
    Grid(Common),
    /// Which prior matters: power-scaling sensitivity, and the mass against bounds
    Influence(Common),
    /// r, K and depletion against one setting
    Sweep {
        #[command(flatten)]
        common: Common,
        /// The setting, as for --set: priors.r.variance
        #[arg(long, value_name = "PATH")]
        vary: String,
        #[arg(long, value_name = "X,Y,...", value_delimiter = ',', required = true, allow_hyphen_values = true)]
        values: Vec<f64>,
    },
    /// Does pooling help? What it does to each stock, and a trial in which each loses most of its indices
    Pooling(Common),
    /// Index fits, residuals (also one step ahead), runs tests, process deviations, DIC and LOO
    Check(Common),
    /// The five models by DIC and LOO, with their weights
    Compare(Common),
    /// A retrospective analysis, with Mohn's rho, hindcasts and their MASE
    Retro {
        #[command(flatten)]
        common: Common,
        /// How many years to peel off
        #[arg(long, value_name = "N", default_value_t = 5, value_parser = value_parser!(u8).range(1..=30))]
        peels: u8,
    },
    /// r, K and depletion with each index left out in turn
    Drop(Common),
    /// The eight checks of each stock, with the retrospective
    Accept(Common),
    /// What each prior, moved down and up, does to the status and the advice
    Sensitivity {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        terms: TermFlags,
    },
    /// The fewest changes of priors, indices and model that turn the verdict on each stock
    Robustness {
        #[command(flatten)]
        common: Common,
        /// How many random combinations of changes to fit for each stock
        #[arg(long, value_name = "N", default_value_t = 200, value_parser = value_parser!(u16).range(0..=5000))]
        combinations: u16,
    },
    /// The Kobe II matrix, the largest catch that meets a goal, and the forecast of each rule
    Advice {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        terms: TermFlags,
        /// The matrix's rows, in the unit of the catch [default: round steps over which P(green) falls from 90% to 10%]
        #[arg(
            long,
            value_name = "X,Y,...",
            value_delimiter = ',',
            allow_hyphen_values = true,
            help_heading = "Advice"
        )]
        catches: Vec<f64>,
        #[command(flatten)]
        rules: RuleFlags,
    },
    /// Test harvest rules in a closed loop, in which the assessment is repeated on simulated data
    Loop {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        rules: RuleFlags,
        #[command(flatten)]
        test: LoopFlags,
    },
    /// The runs of a project side by side, with the status and the advice of their ensemble
    Runs {
        /// A project file from the page
        #[arg(long, value_name = "FILE")]
        project: PathBuf,
        #[command(flatten)]
        running: Running,
    },
    /// Add a run to a project file: its present settings, as the flags change them
    AddRun {
        #[command(flatten)]
        common: Common,
        /// The run's name
        #[arg(long, value_name = "NAME", requires = "project")]
        run: String,
        /// Its weight in the ensemble. 0 leaves it out
        #[arg(long, value_name = "W", default_value_t = 1.0)]
        weight: f64,
        /// Take the settings of this other project instead, with any stocks and indices that only it has
        #[arg(long, value_name = "FILE")]
        of: Option<PathBuf>,
    },
    /// The future under a constant catch or F, and the chance of rebuilding
    Projection {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        plan: PlanFlags,
    },
    /// Data, priors, results, checks and methods, as one printable HTML page with charts
    Report {
        #[command(flatten)]
        common: Common,
        /// As for robustness [default: 200, shared among the stocks]
        #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(0..=5000))]
        combinations: Option<u16>,
        /// The name of the assessment [default: that of the data]
        #[arg(long, value_name = "TEXT")]
        title: Option<String>,
        #[command(flatten)]
        rules: RuleFlags,
    },
    /// Print one kind of figure as JSON, with its axes and layers, for another program to draw
    Chart {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        flags: Box<ChartFlags>,
    },
    /// Every draw of the stock's size, N/Nmsy and F/Fmsy in each year, as CSV
    Trajectories(Common),
    /// Print a link that opens these data and settings in the page
    Link {
        #[command(flatten)]
        common: Common,
        /// The page's address
        #[arg(long, value_name = "URL", default_value = "http://localhost:8080/")]
        page: String,
    },
    /// Least squares or maximum likelihood, with profile intervals and a bootstrap
    Mle {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        estimator: EstimatorFlags,
        /// With --example scalloped-hammerhead: the scenarios of Hayes et al. (2009), beside their published results
        #[arg(long, conflicts_with_all = ["files", "project", "bootstrap", "weights", "initial_depletion"])]
        hayes: bool,
        #[command(flatten)]
        plan: PlanFlags,
    },
    /// Each stock by least squares, likelihood and three Bayesian models, side by side
    Methods(Common),
    /// A prior on r from life history. Each input is a number, or a range such as 0.08:0.12
    LifeHistory(LifeHistoryFlags),
    /// Combine the indices of one stock into one (Conn 2010)
    Combine(CombineFlags),
    /// Gillnet efficiency by length, and abundance from it (Askey et al. 2007)
    Gillnet(GillnetFlags),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    Table,
    Csv,
    Json,
}

#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
pub(super) struct Origin {
    /// Tables in CSV, TSV, text, xlsx, xls or ods: JABBA's, CMSY's, wide or long
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// hammerhead-complex (two of its stocks are simulated), scalloped-hammerhead or scalloped-hammerhead-no-discards;
    /// for combine, gulf-blacknose or atlantic-blacknose; for gillnet, simulated-lakes
    #[arg(long, value_name = "NAME")]
    pub example: Option<String>,
    /// A project file from the page or from --save-project
    #[arg(long, value_name = "FILE")]
    pub project: Option<PathBuf>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Input")]
pub(super) struct Input {
    #[command(flatten)]
    pub origin: Origin,
    /// Set a column's role: ignore, year, stock, series, value, catch, index, effort, se, cv, sd, timing or filled; for gillnet unit, lake,
    /// year, length-mm, length-cm, length-in, marked, recaptured or unmarked. COLUMN is a title or a letter
    #[arg(long = "role", value_name = "[FILE:]COLUMN=ROLE", conflicts_with_all = ["example", "project"])]
    pub roles: Vec<String>,
    /// Name the stock of a table without a stock column [default: from the file's name]
    #[arg(long = "name", value_name = "[FILE=]STOCK", conflicts_with_all = ["example", "project"])]
    pub names: Vec<String>,
    /// The decimal mark, for numbers such as 1,234
    #[arg(long, value_parser = named::<Decimal>(&["point", "comma"]))]
    pub decimal: Option<Decimal>,
    /// Exit with 2 where the reader has to guess, until --role confirms or changes each guess
    #[arg(long)]
    pub strict: bool,
    /// What --stock and --without have left out because it could not be read.
    #[arg(skip)]
    pub unread: std::cell::OnceCell<Vec<crate::data::Series>>,
    /// Use only this stock; * stands for any text. May be repeated
    #[arg(long = "stock", value_name = "NAME")]
    pub stocks: Vec<String>,
    /// Leave out this index, or this stock; * stands for any text. May be repeated
    #[arg(long, value_name = "INDEX")]
    pub without: Vec<String>,
    /// Use only these years; either end may be left out. May be repeated
    #[arg(long = "period", value_name = "[STOCK:]FROM..TO")]
    pub periods: Vec<String>,
    /// Use index values of the year after the last catch. Status stays that of the last catch year
    #[arg(long)]
    pub latest_index: bool,
    /// Fill a gap in the catch, and any year that an index needs, from the neighbouring catches, with this log-sd
    #[arg(long, value_name = "[STOCK:]SD", allow_negative_numbers = true, conflicts_with_all = ["example", "project"])]
    pub fill_catch: Vec<String>,
}

#[derive(Debug, Clone, Args)]
#[command(next_help_heading = "Sampling and output")]
pub(super) struct Running {
    /// The same seed and settings give the same result [default: 1]
    #[arg(long, value_name = "N")]
    pub seed: Option<u32>,
    /// Sample until this effective sample size is reached (400 at least) [default: 4000]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub ess: Option<u32>,
    /// The result does not depend on this [default: one a core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// What goes to stdout
    #[arg(long, value_enum, default_value_t = Format::Table)]
    pub format: Format,
    /// Print only this table [default: the main ones; in CSV the first]
    #[arg(long, value_name = "NAME")]
    pub table: Option<String>,
    /// Set anything in the settings that --format json shows: priors.r.median=0.42. VALUE is JSON or a word
    #[arg(long = "set", value_name = "PATH=VALUE")]
    pub edits: Vec<String>,
}

#[derive(Debug, Args)]
pub(super) struct Common {
    #[arg(skip)]
    pub saves_project: bool,
    /// The settings that the data open on, before any flag.
    #[arg(skip)]
    pub opening_settings: std::cell::OnceCell<crate::Settings>,
    /// What is pooled. M1: nothing; M2: r; M3: r and K; M4: r and q; M5: all three [default: M1 for one stock, else M2]
    #[arg(long, ignore_case = true, value_parser = named::<Model>(&["M1", "M2", "M3", "M4", "M5"]))]
    pub model: Option<Model>,
    /// A prior scenario of Jiao et al. (2011); implies --priors paper
    #[arg(long, ignore_case = true, value_parser = named::<Scenario>(&["S1", "S2", "S3", "S4", "S5", "S6", "S7"]))]
    pub scenario: Option<Scenario>,
    /// The set of priors [default: paper for the examples, general for files]
    #[arg(long, value_parser = named::<PriorSet>(&["paper", "general", "jabba", "empirical"]))]
    pub priors: Option<PriorSet>,
    /// The shape of K's prior [default: log-uniform in the paper's set, else lognormal]
    #[arg(long, value_parser = named::<KShape>(&["uniform", "log-uniform", "lognormal"]))]
    pub k_prior: Option<KShape>,
    /// A lognormal prior on r, by the species' resilience
    #[arg(long, value_parser = ["very-low", "low", "medium", "high"])]
    pub resilience: Option<String>,
    /// Whether r or ln r is pooled [default: lognormal under a lognormal prior on r, else normal]
    #[arg(long, value_parser = named::<RPooling>(&["normal", "lognormal"]))]
    pub r_pooling: Option<RPooling>,
    /// Pool only within groups: those of a column such as region, or by hand as 'Cod*=gadids'. May be repeated
    #[arg(long = "group", value_name = "COLUMN|STOCK=GROUP")]
    pub groups: Vec<String>,
    /// The unit of the catch, for labels. A count such as "fish" gives abundance N, and anything else biomass B
    /// [default: as the catch's title has it]
    #[arg(long, value_name = "TEXT", conflicts_with = "example")]
    pub unit: Option<String>,
    /// The production curve; Pella-Tomlinson has Nmsy/K = 0.4 unless production.peak is --set [default: schaefer]
    #[arg(long, ignore_case = true, value_parser = ["schaefer", "fox", "pella-tomlinson"])]
    pub production: Option<String>,
    /// A lognormal prior on r, K (in the catch's unit) or p, the initial depletion: r:0.42:0.37 (a log-sd), K:200000:cv=1,
    /// or r:0.2..0.8 (two log-sds either side). Also on process-sd, index-sd, one index's q (q[survey]:1:0.3), and MSY (in
    /// largest catches; MSY:0 for none). May be repeated
    #[arg(long = "prior", value_name = "[STOCK:]X:MEDIAN:S")]
    pub lognormals: Vec<String>,
    #[command(flatten)]
    pub options: OptionFlags,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Options of the model; each may be repeated, and STOCK confines it to one stock")]
pub(super) struct OptionFlags {
    /// The true catch is lognormal about the recorded one, with this log-sd. JABBA's default is 0.1. With years, it is
    /// for those alone: 0.4:1950..1979
    #[arg(long, value_name = "[STOCK:]C[:FROM..TO]", allow_negative_numbers = true)]
    pub catch_error: Vec<String>,
    /// With --catch-error: the true catch is never under the recorded one
    #[arg(long, value_name = "STOCK", num_args = 0..=1, require_equals = true, default_missing_value = "")]
    pub under_reported: Vec<String>,
    /// Estimate Pella and Tomlinson's m, with this log-sd about that of --production [default there: pella-tomlinson]
    #[arg(long, value_name = "[STOCK:]S", allow_negative_numbers = true)]
    pub shape_sd: Vec<String>,
    /// Process errors persist, with this autocorrelation. With S it is estimated, and atanh RHO has that prior sd.
    /// 0 for none
    #[arg(long, value_name = "[STOCK:]RHO[:S]", allow_hyphen_values = true)]
    pub persistence: Vec<String>,
    /// ln F follows a random walk, so that catches inform on abundance. Its step sd is lognormal, with MEDIAN:S as for
    /// --prior. 0 for none
    #[arg(long, value_name = "[STOCK:]MEDIAN:S", allow_hyphen_values = true)]
    pub f_walk: Vec<String>,
    /// The process sd is 0.01 before this year, or with "index" before the first index value
    #[arg(long, value_name = "[STOCK:]YEAR")]
    pub process_from: Vec<String>,
    /// Production is reduced in proportion where N/K is under this. 0 for none
    #[arg(long, value_name = "[STOCK:]P", allow_negative_numbers = true)]
    pub plim: Vec<String>,
    /// Index errors follow Student's t with these degrees of freedom, so that outliers count for less. 0 for normal ones
    #[arg(long, value_name = "[STOCK:]NU", allow_negative_numbers = true)]
    pub robust: Vec<String>,
    /// The fraction of the year at which an index is taken, from 0 to 1; * stands for any text
    #[arg(long, value_name = "[STOCK:]INDEX=T")]
    pub timing: Vec<String>,
    /// A lognormal prior on depletion, n_over_nmsy or f_over_fmsy in a year: depletion:1995:0.4:0.2, with MEDIAN:S as
    /// for --prior. It lets a stock without an index be fitted
    #[arg(long, value_name = "[STOCK:]X:YEAR:MEDIAN:S")]
    pub status_prior: Vec<String>,
}

#[derive(Debug, Args)]
pub(super) struct LifeHistoryFlags {
    /// The age at which a female first breeds
    #[arg(long, value_name = "YEARS", allow_hyphen_values = true)]
    pub maturity: String,
    /// The greatest age
    #[arg(long, value_name = "YEARS", allow_hyphen_values = true)]
    pub max_age: String,
    /// Natural mortality, a year
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    pub mortality: String,
    /// Of a female, a year. For a shark: the litter's size / 2 / the years between litters
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    pub daughters: String,
    /// The share that lives through its first year [default: exp(-M)]
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    pub first_year_survival: Option<String>,
    /// The curve whose r is wanted [default: schaefer]
    #[arg(long, ignore_case = true, value_parser = ["schaefer", "fox", "pella-tomlinson"])]
    pub production: Option<String>,
    /// Nmsy/K of another Pella-Tomlinson curve
    #[arg(long, value_name = "X", conflicts_with = "production")]
    pub peak: Option<f64>,
    /// What goes to stdout
    #[arg(long, value_enum, default_value_t = Format::Csv)]
    pub format: Format,
}

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Advice")]
pub(super) struct TermFlags {
    /// Look this many years past the last [default: 10]
    #[arg(long, value_name = "N")]
    pub years: Option<usize>,
    #[command(flatten)]
    pub interim: InterimFlags,
    /// What the advised catch must bring about [default: green]
    #[arg(long, value_parser = named::<Goal>(&["green", "not-overfished", "no-overfishing"]))]
    pub goal: Option<Goal>,
    /// In this year [default: the last of the matrix]
    #[arg(long, value_name = "YEAR")]
    pub goal_year: Option<i32>,
    /// With this probability [default: 0.6]
    #[arg(long, value_name = "P")]
    pub goal_probability: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum ChartKind {
    Data,
    Posteriors,
    Trajectories,
    Risk,
    Kobe,
    Production,
    Record,
    Fits,
    Residuals,
    Deviations,
    Osa,
    Trace,
    Retro,
    Hindcast,
    Sensitivity,
    Robustness,
    Projection,
    Rules,
    Runs,
    Ensemble,
    Overview,
    Pooling,
    Rebuilding,
    Drop,
    Sweep,
    Grid,
    Methods,
    Mle,
    Combined,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Figures")]
pub(super) struct ChartFlags {
    /// Which figures
    #[arg(long, value_enum)]
    pub kind: ChartKind,
    /// Give the figures of this stock alone. Unlike --stock, it leaves the others in the fit. May be repeated
    #[arg(long, value_name = "STOCK")]
    pub only: Vec<String>,
    /// The result that sensitivity, robustness and sweep show [default: N_over_Nmsy]
    #[arg(long, value_parser = named::<Headline>(&["p_overfished", "p_overfishing", "N_over_Nmsy", "F_over_Fmsy", "MSY", "advised_catch", "r", "K", "depletion"]))]
    pub result: Option<Headline>,
    /// What the sweep varies, by its name in the page, such as "K upper bound" [default: the first]
    #[arg(long, value_name = "NAME")]
    pub sweep: Option<String>,
    /// The grid's scenarios under a model such as M2, or its models under a scenario such as S3 [default: the present model]
    #[arg(long, value_name = "NAME")]
    pub overlay: Option<String>,
    /// For retro and hindcast, how many years to peel off [default: 5]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=30))]
    pub peels: Option<u8>,
    /// For robustness, how many random combinations of changes to fit [default: 200]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=5000))]
    pub combinations: Option<u16>,
    #[command(flatten)]
    pub terms: TermFlags,
    /// The catches of the projection, as for advice
    #[arg(long, value_name = "X,Y,...", value_delimiter = ',', help_heading = "Advice")]
    pub catches: Vec<f64>,
    #[command(flatten)]
    pub rules: RuleFlags,
    #[command(flatten)]
    pub test: TestFlags,
    #[command(flatten)]
    pub harvest: HarvestFlags,
    #[command(flatten)]
    pub estimator: EstimatorFlags,
}

#[derive(Debug, Default, Args)]
pub(super) struct InterimFlags {
    /// The catch of each year before the first of advice [default: the mean of the last three]
    #[arg(long = "interim", id = "interim", value_name = "X", allow_negative_numbers = true, value_parser = amount)]
    pub catch: Option<f64>,
    /// Instead, hold the last year's F until then, as SPiCT does
    #[arg(long = "interim-f", id = "interim_f", conflicts_with = "interim")]
    pub holds_f: bool,
    /// The first year of advice [default: two after the last]
    #[arg(long, value_name = "YEAR")]
    pub from: Option<i32>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Harvest rules")]
pub(super) struct RuleFlags {
    /// A rule: catch:X, f:M, f:last, hockey:M:TRIGGER:LIMIT:FRACTILE or trend. It may be repeated
    #[arg(long = "rule", id = "rule", value_name = "RULE")]
    pub rules: Vec<HarvestRule>,
    /// The limit Nlim whose risk is given, as a share of Nmsy [default: 0.3]
    #[arg(long, value_name = "X")]
    pub limit: Option<f64>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Closed loop")]
pub(super) struct LoopFlags {
    /// Look this many years past the last [default: 30]
    #[arg(long, value_name = "N")]
    pub years: Option<usize>,
    #[command(flatten)]
    pub interim: InterimFlags,
    #[command(flatten)]
    pub test: TestFlags,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Closed loop")]
pub(super) struct TestFlags {
    /// Simulate this many futures [default: 100]
    #[arg(long, value_name = "N")]
    pub futures: Option<usize>,
    /// Renew the advice every N years [default: 3]
    #[arg(long, value_name = "N")]
    pub interval: Option<usize>,
    /// An advice has the data up to N years before it [default: 2]
    #[arg(long, value_name = "N")]
    pub lag: Option<usize>,
    /// The largest change from one advice to the next, such as 0.2 [default: none]
    #[arg(long, value_name = "X")]
    pub cap: Option<f64>,
    /// The log-sd of what is taken about the advice [default: 0]
    #[arg(long, value_name = "SD")]
    pub implementation_error: Option<f64>,
    /// Draw the truth from the present settings, or from a project's ensemble [default: present]
    #[arg(long, value_parser = named::<Basis>(&["present", "ensemble"]))]
    pub truth: Option<Basis>,
    /// Refit with the settings of this run of a project [default: the present settings]
    #[arg(long, value_name = "NAME")]
    pub refit_run: Option<String>,
    /// Refit each stock alone, whatever the truth pools
    #[arg(long, conflicts_with = "refit_run")]
    pub refit_alone: bool,
    /// The goal for the share of years that are green [default: 0.6]
    #[arg(long, value_name = "P")]
    pub least_green: Option<f64>,
    /// The goal for the risk of ever being under the limit [default: 0.15]
    #[arg(long, value_name = "P")]
    pub most_risk: Option<f64>,
    /// Give each rule f:M and hockey the largest M that meets the goals
    #[arg(long)]
    pub tune: bool,
}

#[derive(Debug, Clone, Copy, Args)]
#[command(next_help_heading = "Projection")]
pub(super) struct HarvestFlags {
    /// The future catch, as a share of the last [default: 1]
    #[arg(long, value_name = "X")]
    pub catch_share: Option<f64>,
    /// Instead, the share of the stock that is caught each year
    #[arg(long, value_name = "X", conflicts_with = "catch_share")]
    pub f: Option<f64>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Projection")]
pub(super) struct PlanFlags {
    #[command(flatten)]
    pub harvest: HarvestFlags,
    /// The goal is N above Nmsy, this many years after the last [default: 20]
    #[arg(long, value_name = "N")]
    pub goal_years: Option<usize>,
    /// With this probability [default: 0.5]
    #[arg(long, value_name = "P")]
    pub goal_probability: Option<f64>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Estimator")]
pub(super) struct EstimatorFlags {
    /// A variance for each index, or least squares: plain, or weighted by each index's sample variance [default: per-index]
    #[arg(long, value_parser = named::<Errors>(&["per-index", "common", "inverse-variance"]))]
    pub errors: Option<Errors>,
    /// An index's weight; implies --errors common. May be repeated
    #[arg(long = "weight", value_name = "INDEX=X")]
    pub weights: Vec<String>,
    /// The first year's share of K, or "estimate" [default: 1]
    #[arg(long, value_name = "P")]
    pub initial_depletion: Option<String>,
    /// Also bootstrap, and project from the refits [default count: 5000]
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "5000", value_parser = value_parser!(u32).range(1..=100_000))]
    pub bootstrap: Option<u32>,
}

#[derive(Debug, Args)]
pub(super) struct CombineFlags {
    /// Put this share of an index's mean in the place of each zero [default: zeros are left out]
    #[arg(long, value_name = "X")]
    pub zero: Option<f64>,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Debug, Args)]
pub(super) struct GillnetFlags {
    /// Which lake-years share a curve. May be repeated [default: hierarchical; independent for one or two units]
    #[arg(long = "structure", value_parser = named::<Structure>(&["pooled", "by-year", "by-lake", "independent", "p-max-by-unit", "hierarchical"]))]
    pub structures: Vec<Structure>,
    /// Fit every structure that the data allow
    #[arg(long, conflicts_with = "structures")]
    pub all: bool,
    /// The prior of the spread among units [default: gamma]
    #[arg(long, value_parser = named::<SpreadPrior>(&["gamma", "uniform-sd", "uniform-log-variance"]))]
    pub spread_prior: Option<SpreadPrior>,
    /// The prior without a hierarchy: normal, Beta(1, 1) or Beta(1, 2) [default: normal]
    #[arg(long, value_parser = named::<FixedPrior>(&["normal", "flat", "falling"]))]
    pub fixed_prior: Option<FixedPrior>,
    /// Count only the fish of this length and more
    #[arg(long, value_name = "MM")]
    pub least_length: Option<f64>,
    /// Fit to this share of the marked fish [default: 1]
    #[arg(long, value_name = "X")]
    pub share_kept: Option<f64>,
    /// Also refit the hierarchy without each unit in turn
    #[arg(long)]
    pub leave_one_out: bool,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub running: Running,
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

/// A number, also with its thousands separated as Shoal prints them.
fn amount(text: &str) -> Result<f64, String> {
    let is_printed = |number: &f64| !text.contains(',') || crate::text::grouped(*number, 15) == text;
    text.replace(',', "").parse().ok().filter(is_printed).ok_or_else(|| "write a number, such as 14900 or 40.5".into())
}
