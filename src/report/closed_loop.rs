//! The test of harvest rules: which meet the goals, what imperfect knowledge costs, and the futures under each.

use super::blocks::{Block, Cell, Figure, Subject, Text, Tone};
use super::chart::{Axis, Chart, Layer, Marks, stock_colour};
use crate::assessment::advice::rule::HarvestRule;
use crate::assessment::closed_loop::{Estimate, Performance, Share, Tally, Tested, TestedRule};
use crate::posterior::{Quantiles, quantiles};
use crate::tables::{Report, row};
use crate::text::{amount, decimals, grouped, in_unit, interval, list, of_futures, percent, percent_down};

/// With more failed refits than this, the results say much about keeping the last advice.
const MANY_FAILURES: f64 = 0.05;
const SINGLE_FUTURES: usize = 3;

/// One rule of a test.
struct Entry<'a> {
    tested: &'a TestedRule,
    /// Its number among the rules, counted from 1.
    number: usize,
    closed: Tally,
    ideal: Option<Tally>,
    is_done: bool,
}

impl Entry<'_> {
    /// Returns the closed loop's futures, or those on the true state until there are any.
    fn shown(&self) -> Option<&Tally> {
        Some(&self.closed).filter(|it| it.futures > 0).or(self.ideal.as_ref())
    }

    fn colour(&self) -> String {
        stock_colour(self.number - 1)
    }

    fn name(&self, unit: &str) -> String {
        format!("{}. {}", self.number, self.tested.named(self.tested.rule.in_words(unit)))
    }

    /// Says what its figures come from, unless that is the whole closed loop.
    fn caveat(&self) -> Option<String> {
        match self.closed.futures {
            _ if self.is_done => None,
            0 => Some("on the true state".into()),
            1 => Some("1 future so far".into()),
            count => Some(format!("{count} futures so far")),
        }
    }
}

fn entries(tested: &Tested) -> Vec<Entry<'_>> {
    let each = tested.test.rules.iter().zip(&tested.tallies).zip(1..).map(|((rule, tallies), number)| {
        let closed = Tally::merged(tallies);
        let is_done = closed.futures == tested.test.futures;
        Entry { tested: rule, number, closed, ideal: tested.on_true_state(rule.rule), is_done }
    });
    each.collect()
}

pub(crate) fn subject<'a>(tested: &'a Tested, unit: &'a str) -> Subject<'a> {
    Subject { verdict: Some(&tested.model.verdict), ..Subject::new(&tested.model.stock, 0, unit) }
}

fn in_percent(share: f64) -> String {
    format!("{}%", grouped(100.0 * share, 6))
}

/// Returns "rule 2" or "rules 1 and 3".
fn numbered<'a>(entries: impl Iterator<Item = &'a Entry<'a>>) -> Option<String> {
    let numbers: Vec<String> = entries.map(|it| it.number.to_string()).collect();
    (!numbers.is_empty()).then(|| format!("{} {}", if numbers.len() == 1 { "rule" } else { "rules" }, list(&numbers)))
}

fn verdict(tested: &Tested, entries: &[Entry], unit: &str) -> Text {
    let Tested { model, test, limit, .. } = tested;
    let last = model.timeline.last_year;
    let goals = format!(
        "green in {} of the years from {} to {}, and at most {} risk of ever being under {limit} Nmsy",
        in_percent(test.least_green),
        last + model.timeline.from as i32,
        last + test.years as i32,
        in_percent(test.most_risk)
    );
    if !entries.iter().all(|it| it.is_done) {
        return Text::of(
            Tone::Plain,
            format!("No verdict until every rule has had its closed loop. The goals are {goals}."),
        );
    }
    let of = |entry: &Entry| entry.closed.performance();
    let meeting = || entries.iter().filter(|it| of(it).meets(test));
    let best = meeting().max_by(|a, b| of(a).mean_catch.mean.total_cmp(&of(b).mean_catch.mean));
    let answer = match (meeting().count(), entries.len()) {
        (0, 1) => "the rule does not meet".into(),
        (0, _) => "no rule meets".into(),
        (_, 1) => "the rule meets".into(),
        (count, _) => {
            format!("{} {}", numbered(meeting()).unwrap_or_default(), if count == 1 { "meets" } else { "meet" })
        }
    };
    let catch = best.map(|it| {
        let catch = amount(of(it).mean_catch.mean, unit);
        match meeting().count() {
            1 => format!("It takes {catch} a year. "),
            _ => format!("Of those, rule {} takes the most, {catch} a year. ", it.number),
        }
    });
    let close = numbered(entries.iter().filter(|it| of(it).is_close(test)))
        .map(|rules| format!("For {rules} that is within Monte Carlo error, and more futures may turn it. "));
    let at_first = of(&entries[0]).under_limit_at_first;
    let too_late = (at_first > test.most_risk)
        .then(|| format!("The risk is {} before any rule acts, so none can meet that goal. ", percent(at_first)));
    let text = Text::of(Tone::Plain, format!("For {}, under this model, ", model.stock))
        .and(Tone::Strong, format!("{answer} the goals"))
        .and(Tone::Plain, format!(": {goals}. "))
        .and(Tone::Plain, catch)
        .and(Tone::Plain, too_late.or(close));
    subject(tested, unit).conclusion("test", text)
}

/// Compares a rule's closed loop with the same futures on the true state.
fn cost_of_not_knowing(entry: &Entry, unit: &str) -> Option<String> {
    let [ideal, closed] = [entry.ideal.as_ref().filter(|_| entry.is_done)?, &entry.closed].map(Tally::performance);
    let figures = |it: Performance| {
        let risk = match it.ever_under_limit.mean {
            0.0 => "no future under the limit".into(),
            risk => format!("a risk of {}", of_futures(risk, percent)),
        };
        let [green, catch] = [of_futures(it.green.mean, percent_down), amount(it.mean_catch.mean, unit)];
        format!("{green} green years, {risk} and a catch of {catch}")
    };
    let [ideal, closed] = [ideal, closed].map(figures);
    // Without this, a closed loop that is greener than the true state would look like a fault.
    let is_buffered = matches!(entry.tested.rule, HarvestRule::Hockey { fractile: ..0.5, .. });
    let buffer = if is_buffered { " Its fractile makes it more cautious the less it knows." } else { "" };
    let number = entry.number;
    Some(format!(
        "Knowing the true state, rule {number} would give {ideal}. Having to assess it, it gives {closed}.{buffer}"
    ))
}

fn warnings(tested: &Tested, entries: &[Entry]) -> Vec<String> {
    let model = &tested.model;
    let failing = numbered(entries.iter().filter(|it| it.closed.performance().failed_refits.mean > MANY_FAILURES));
    let all = [
        (!model.is_persistent).then(|| "This test is too kind: its truth has no persistent errors, and so no runs of poor years, which real stocks have. Use the empirical priors, or switch persistence on.".into()),
        (model.indices.is_empty() && entries.iter().any(|it| it.tested.rule.needs_fit()))
            .then(|| format!("No index of {} goes on, so the refits learn of it only through other stocks.", model.stock)),
        failing.map(|rules| format!("Many refits of {rules} failed, and each of those kept the last advice.")),
    ];
    all.into_iter().flatten().collect()
}

fn table(tested: &Tested, entries: &[Entry], subject: Subject) -> Block {
    let with_interval = |it: Share, format: fn(f64) -> String| {
        let [lower, upper] = [(100.0 * it.lower).floor(), (100.0 * it.upper).ceil()].map(|end| decimals(end, 0));
        Cell::shown_as(it.mean, &interval(&of_futures(it.mean, format), &lower, &upper))
    };
    let row = |entry: &Entry| {
        let it = entry.shown()?.performance();
        let met = match (it.meets(&tested.test), it.is_close(&tested.test)) {
            (true, false) => "met",
            (true, true) => "perhaps met",
            (false, true) => "perhaps missed",
            (false, false) => "missed",
        };
        let share = |it: Estimate| Cell::shown_as(it.mean, &format!("{}%", decimals(100.0 * it.mean, 0)));
        let refits = entry.tested.rule.needs_fit() && entry.closed.futures > 0;
        Some(vec![
            Cell::text(&entry.name(subject.unit)),
            Cell::text(&entry.caveat().unwrap_or(met.into())),
            with_interval(it.green, percent_down),
            with_interval(it.ever_under_limit, percent),
            Cell::shown_as(it.under_limit.mean, &of_futures(it.under_limit.mean, percent)),
            Cell::number(it.mean_catch.mean),
            Cell::number(it.early_catch.mean),
            share(it.catch_change),
            if refits { share(it.failed_refits) } else { Cell::shown_as(f64::NAN, "–") },
        ])
    };
    let columns = [in_unit("Mean catch", subject.unit)]
        .into_iter()
        .chain(["First ten years", "Change between advices", "Failed refits"].map(String::from));
    let note = "In brackets is the 95% interval from [Monte Carlo error], which more futures narrow. On the true state, a rule \
                knows the stock exactly, which no manager does.";
    let rows = entries.iter().filter_map(row);
    Block::table(
        subject.titled("Performance"),
        "Rule|Goals|Green years|Ever under the limit|In the worst year",
        2,
        rows,
        note,
    )
    .and_columns(columns)
}

/// The mean catch against a score that has a goal. `better` is the side on which the score is better.
fn trade_off(
    entries: &[Entry],
    subject: Subject,
    [title, label, better]: [&str; 3],
    goal: f64,
    score: fn(Performance) -> Share,
) -> Figure {
    let point = |it: Performance| [score(it).mean, it.mean_catch.mean];
    let mut layers = vec![Layer::rule(Marks::RuleX(goal), "goal")];
    for entry in entries {
        let (name, colour) = (entry.name(subject.unit), entry.colour());
        let [ideal, closed] = [entry.ideal.as_ref(), Some(&entry.closed).filter(|it| it.futures > 0)]
            .map(|it| it.map(Tally::performance));
        let bars = closed.iter().map(|it| [it.mean_catch.mean, score(*it).lower, score(*it).upper]).collect();
        let [ideal, closed] = [ideal, closed].map(|it| it.map(point));
        layers.push(Layer::line("", &colour, ideal.into_iter().chain(closed)).faint(0.4));
        layers.push(Layer::new("", &colour, Marks::XIntervals(bars)));
        let hollow = Layer::points(&format!("{name}, on the true state"), &colour, 4.0, ideal.into_iter());
        layers.extend([Layer { hollow: true, ..hollow }, Layer::points(&name, &colour, 5.5, closed.into_iter())]);
    }
    let x = Axis { percent: true, ..Axis::from_zero(label) };
    let mut chart = Chart::new(x, Axis::from_zero(in_unit("Mean catch", subject.unit)), layers).tall(240.0);
    // The highest dot needs room, and so does the goal's label above it.
    chart.y.to = Some(1.15 * chart.limits()[1][1]);
    let legend = entries.iter().map(|it| (it.colour(), it.name(subject.unit))).collect();
    let note = format!(
        "Up and to the {better} is better, and a rule must meet both goals. A hollow dot is the rule on the true state. A \
         full one is the closed loop, with the 95% interval of its [Monte Carlo error]."
    );
    subject.figure(title, chart.with_legend(legend), &note)
}

fn trade_offs(Tested { test, .. }: &Tested, entries: &[Entry], subject: Subject) -> Block {
    let of_risk = ["Catch against risk", "Risk of ever being under the limit", "left"];
    let of_green = ["Catch against green years", "Share of years that are green", "right"];
    let figures = vec![
        trade_off(entries, subject, of_risk, test.most_risk, |it| it.ever_under_limit),
        trade_off(entries, subject, of_green, test.least_green, |it| it.green),
    ];
    Block::Figures { small: false, figures }
}

/// The futures of each rule, on the same scale for all. `part` is 0 for N/Nmsy and 1 for the catch.
fn futures(tested: &Tested, entries: &[Entry], subject: Subject, part: usize) -> Block {
    let years = || (0..=tested.test.years).map(|at| (at, f64::from(tested.model.timeline.last_year) + at as f64));
    let fan = |tally: &Tally| -> Vec<(f64, Quantiles)> {
        years().map(|(at, year)| (year, quantiles(tally.paths.iter().map(|path| path[at][part])))).collect()
    };
    let shown: Vec<_> = entries.iter().filter_map(|it| Some((it, it.shown()?, fan(it.shown()?)))).collect();
    let highest = |of: fn(&Quantiles) -> f64| shown.iter().flat_map(|it| &it.2).map(|it| of(&it.1)).fold(0.0, f64::max);
    let top = (1.05 * highest(|it| it.upper)).min(2.5 * highest(|it| it.q75)).max(if part == 0 { 1.1 } else { 1e-9 });
    let label = if part == 0 { "N/Nmsy".into() } else { in_unit("Catch", subject.unit) };
    let figure = |(entry, tally, fan): &(&Entry, &Tally, Vec<(f64, Quantiles)>)| {
        let mut layers = Layer::fan(&label, &entry.colour(), fan.iter().copied());
        layers.extend(tally.paths.iter().take(SINGLE_FUTURES).map(|path| {
            Layer::line("", "ink", years().map(|(at, year)| [year, path[at][part]])).wide(0.7).faint(0.45)
        }));
        layers.iter_mut().for_each(|layer| layer.clipped = true);
        if part == 0 {
            layers.extend([Layer::rule(Marks::RuleY(1.0), ""), Layer::rule(Marks::RuleY(tested.limit), "limit")]);
        }
        let x = Axis { from: Some(fan[0].0), ..Axis::years().to(fan[fan.len() - 1].0) };
        let caveat = entry.caveat().map(|caveat| format!(", {caveat}")).unwrap_or_default();
        let title = format!("{} under rule {}{caveat}", ["N/Nmsy", "Catch"][part], entry.number);
        subject.figure(&title, Chart::new(x, Axis::from_zero(&*label).to(top), layers).tall(170.0), "")
    };
    Block::Figures { small: true, figures: shown.iter().map(figure).collect() }
}

fn method(Tested { model, test, .. }: &Tested) -> String {
    let every = if test.interval == 1 { "Every year".into() } else { format!("Every {} years", test.interval) };
    let before = if test.lag == 1 { "the year before".into() } else { format!("{} years before", test.lag) };
    let cap = test.cap.map(|cap| format!(" It changes by at most {}.", in_percent(cap)));
    let error = (test.implementation_sd > 0.0)
        .then(|| format!(" What is taken departs from it with a log-sd of {}.", test.implementation_sd));
    let indices = (!model.indices.is_empty()).then(|| format!(", and yields new values of {}", list(&model.indices)));
    format!(
        "Each of {} simulated futures takes one posterior draw as the truth{}. {}{every} a rule sets the catch from the data up to {before}.{}{} The bands hold 50% and 95%, and the thin lines are the same three futures under each rule. The truth is a production model too, so this screens rules, and does not replace a test against an age-structured model.",
        grouped(test.futures as f64, 9),
        indices.unwrap_or_default(),
        model.members.as_ref().map(|members| format!("{members} ")).unwrap_or_default(),
        cap.unwrap_or_default(),
        error.unwrap_or_default(),
    )
}

/// The first block has the verdict.
pub(crate) fn blocks(tested: &Tested, unit: &str) -> Vec<Block> {
    let (entries, subject) = (&entries(tested), subject(tested, unit));
    let mut blocks = vec![Block::Finding { text: verdict(tested, entries, unit) }, table(tested, entries, subject)];
    blocks.extend(warnings(tested, entries).into_iter().map(|it| Block::Lead { text: Text::of(Tone::Warning, it) }));
    let cost = |it: &Entry| Some((it.colour(), Text::of(Tone::Plain, cost_of_not_knowing(it, unit)?)));
    blocks.extend([
        Block::Sentences { items: entries.iter().filter_map(cost).collect() },
        futures(tested, entries, subject, 0),
        futures(tested, entries, subject, 1),
        trade_offs(tested, entries, subject),
        Block::Lead { text: Text::of(Tone::Plain, method(tested)) },
    ]);
    blocks
}

impl Report {
    pub(crate) fn add_rule_test(&mut self, tested: &Tested, unit: &str) {
        let entries = &entries(tested);
        let scores = "p_green,p_limit,p_ever_limit,mean_catch,early_catch,catch_change,failed_refits";
        let errors: Vec<String> = scores.split(',').map(|score| format!("{score}_mcse")).collect();
        let columns = format!("stock,rule,{scores},{}", errors.join(","));
        let (stock, verdict_of_fit) = (&tested.model.stock, Some(&tested.model.verdict));
        let row = |entry: &Entry, tally: &Tally| {
            let estimates = tally.performance().columns();
            let rule = entry.tested.named(entry.tested.rule.to_string());
            row![stock, &rule, estimates.map(|it| it.mean), estimates.map(|it| it.mcse)]
        };
        self.add_judged("performance", &columns, verdict_of_fit, entries.iter().map(|it| row(it, &it.closed)));
        let ideal = entries.iter().filter_map(|it| Some(row(it, it.ideal.as_ref()?)));
        self.add_judged("true-state", &columns, verdict_of_fit, ideal);
        let costs = entries.iter().filter_map(|it| cost_of_not_knowing(it, unit));
        self.answers.extend([verdict(tested, entries, unit).plain()].into_iter().chain(costs));
        for warning in warnings(tested, entries) {
            self.notes.extend((!self.notes.contains(&warning)).then_some(warning));
        }
    }
}
