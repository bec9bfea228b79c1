//! `fuzz`: campaigns, their reports, and the replay of saved failures.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, value_parser};
use indicatif::{ProgressBar, ProgressStyle};
use uniterp_front::fault::Fault;
use uniterp_fuzz::{BuiltIn, Campaign, Command, Failure, NoAnswer, Property, Report, Subject};
use uniterp_solver::Logic;

use crate::console::{note, print, read_text};
use crate::exit::Exit;
use crate::files;
use crate::options::PROGRESS_TEMPLATE;
use crate::values::{duration, logic_parser, one_of, threads};

#[derive(Args)]
pub struct FuzzArgs {
    /// The logics to test, separated by commas [default: all; with --command, k,gl,il,isl]
    #[arg(short, long, value_parser = logic_parser(), ignore_case = true, value_delimiter = ',')]
    logic: Vec<Logic>,
    /// The seed, from which every case follows
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Cases in each logic
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = value_parser!(u64).range(1..))]
    cases: u64,
    /// Run for a time, such as 10m, instead
    #[arg(long, value_parser = duration, conflicts_with = "cases")]
    duration: Option<Duration>,
    /// The rough number of symbols in the largest formulas
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = value_parser!(u16).range(1..=2000))]
    size: u16,
    /// How many variables formulas draw on
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = value_parser!(u16).range(1..))]
    variables: u16,
    /// How many of them a case may remove
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = value_parser!(u16).range(1..))]
    remove: u16,
    /// How many agents K has [default: 1 with --command, else 2 in a quarter of the cases]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    agents: Option<u16>,
    /// Test only these properties, each on every case [default: interpolant, and one other in turn]
    #[arg(long, value_parser = one_of::<Property>(Property::ALL.iter().map(|p| p.name())), value_delimiter = ',')]
    property: Vec<Property>,
    /// Worlds at which each answer's uniformity is tested
    #[arg(long, value_name = "N", default_value_t = 12)]
    worlds: u16,
    /// Test this program; {quantifier}, {variables}, {formula} and {logic} are filled in, or appended
    #[arg(long)]
    command: Option<Command>,
    /// Run saved failures again, instead of a campaign
    #[arg(long, value_name = "FILE", num_args = 1..)]
    replay: Vec<PathBuf>,
    /// The folder in which failures are saved
    #[arg(long, value_name = "DIR", default_value = "fuzz-failures")]
    failures: PathBuf,
    /// Threads to use [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = threads)]
    jobs: Option<usize>,
    /// Time for each call to the program or the checker
    #[arg(long, value_name = "SECONDS", value_parser = duration, default_value = "5")]
    timeout: Duration,
    /// Accepted for symmetry: the report is always JSON
    #[arg(long, hide = true)]
    json: bool,
}

impl FuzzArgs {
    fn campaign(&self) -> Campaign {
        let mut campaign = Campaign::new(self.seed)
            .properties(&self.property)
            .cases(self.cases)
            .size(self.size.into())
            .variables(self.variables.into(), self.remove.into())
            .worlds(self.worlds.into())
            .jobs(self.jobs.unwrap_or(0))
            .timeout(self.timeout);
        if !self.logic.is_empty() {
            campaign = campaign.logics(&self.logic);
        }
        if let Some(agents) = self.agents.or(self.command.as_ref().map(|_| 1)) {
            campaign = campaign.agents(agents.into());
        }
        self.duration.into_iter().fold(campaign, Campaign::duration)
    }
}

pub fn run(args: FuzzArgs) -> Result<Exit, Fault> {
    let campaign = args.campaign();
    let subject: &dyn Subject = args.command.as_ref().map_or(&BuiltIn, |command| command);
    if !args.replay.is_empty() {
        return args.replay.iter().try_fold(Exit::Positive, |worst, path| {
            Ok(worst.max(replay(&campaign, subject, path)?))
        });
    }
    let logics = campaign.tested_logics(subject).len();
    if logics == 0 {
        return Err(Fault::input(
            "none of these properties applies to these logics and this program",
        ));
    }
    let (bar, template) = match args.duration {
        Some(_) => (ProgressBar::no_length(), "{human_pos} cases, {per_sec}, {elapsed}"),
        None => (ProgressBar::new(args.cases.saturating_mul(logics as u64)), PROGRESS_TEMPLATE),
    };
    bar.set_style(ProgressStyle::with_template(template).map_err(Fault::input)?);
    let report = campaign.run(subject, || bar.inc(1));
    bar.finish_and_clear();
    let printed = print(serde_json::to_string_pretty(&report).map_err(Fault::input)?);
    summarise(&report);
    report.failures.iter().try_for_each(|failure| save(failure, &args.failures))?;
    printed?;
    Ok(if report.failures.is_empty() && !report.has_pass() {
        Exit::Undecided
    } else {
        Exit::positive_if(report.failures.is_empty())
    })
}

fn summarise(report: &Report) {
    for (logic, tally) in &report.logics {
        let verdicts: String =
            tally.verdicts.iter().map(|(verdict, count)| format!(", {count} {verdict}")).collect();
        let undecided: u64 = tally.undecided.values().sum();
        note(format_args!(
            "{logic}: {} cases, {} non-trivial{verdicts}; {undecided} trials undecided",
            tally.cases, tally.non_trivial
        ));
    }
    let rate = report.cases() as f64 / report.seconds;
    note(format_args!(
        "{} failures in {:.1} s, at {rate:.0} cases a second",
        report.failures.len(),
        report.seconds
    ));
}

/// Saves `failure` in `folder`. Its file is named after its content, so no other is ever
/// overwritten.
fn save(failure: &Failure, folder: &Path) -> Result<(), Fault> {
    let text = failure.to_string();
    note(&text);
    let hash = xxhash_rust::xxh3::xxh3_64(text.as_bytes());
    let path = folder.join(format!(
        "{}-{}-{hash:016x}.txt",
        failure.case.problem.logic.key(),
        failure.property.name()
    ));
    fs::create_dir_all(folder).map_err(|error| Fault::io(folder.display(), &error))?;
    files::write_text(&path, &text)?;
    note(format_args!("saved as {}", path.display()));
    Ok(())
}

fn replay(campaign: &Campaign, subject: &dyn Subject, path: &Path) -> Result<Exit, Fault> {
    let name = path.display();
    let failure: Failure = read_text(path, u64::MAX)?
        .parse()
        .map_err(|error| Fault::input(format!("{name}: {error}")))?;
    let (outcome, verdict) = match campaign.replay(subject, &failure) {
        Ok(()) => (Exit::Positive, "passes".to_owned()),
        Err(NoAnswer::Fault(detail)) => (Exit::Negative, format!("fails: {detail}")),
        Err(_) => (Exit::Undecided, "undecided: a limit was reached".to_owned()),
    };
    print(format_args!("{name}: {verdict}")).map(|()| outcome)
}
