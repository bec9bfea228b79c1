//! `batch` and `merge`: many formulas in, one record each out, in input order.

mod answer;
mod backlog;
mod destination;
mod encode;
mod feed;
mod merge;
mod pipeline;
mod resume;
mod summary;
mod supervise;

use std::path::PathBuf;
use std::str::FromStr;

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use uniterp_syntax::Logic;

use crate::fault::{Fault, Outcome, note};
use crate::input::{Format, Rows, is_stdin};
use crate::options::{Limits, Method, Style, Variables, logic_parser};
use backlog::Backlog;
use destination::OutputFile;
use encode::{Encoder, Encoding};
use feed::Feed;
pub use merge::{MergeArgs, merge};

pub const PROGRESS_TEMPLATE: &str = "{wide_bar} {human_pos}/{human_len}, {per_sec:0}, {eta} left";

#[derive(Args, Clone, Debug)]
pub struct BatchArgs {
    /// Files of formulas: lines, TSV, CSV, JSON Lines, TPTP, LWB or InToHyLo
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The logic of the rows that name none
    #[arg(short, long, value_parser = logic_parser(), ignore_case = true)]
    logic: Option<Logic>,
    /// Remove these variables by ∃ from the rows that name no quantifier
    #[arg(long, value_name = "VARS", group = "goal")]
    exists: Option<Variables>,
    /// Remove these variables by ∀ from the rows that name no quantifier
    #[arg(long, value_name = "VARS", group = "goal")]
    forall: Option<Variables>,
    /// Remove all variables but these by ∃ from the rows that name no quantifier
    #[arg(long, value_name = "VARS", group = "goal")]
    keep: Option<Variables>,
    /// Decide each formula instead
    #[arg(long, group = "goal")]
    prove: bool,
    /// The input's format [default: told from its content]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    /// The output's format [default: from the name of --output, else jsonl]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Encoding>,
    #[command(flatten)]
    output: OutputFile,
    /// Go on where an interrupted run with the same input and options stopped
    #[arg(long, requires = "output", conflicts_with = "overwrite")]
    resume: bool,
    /// Answer only rows I, I+N, I+2N, ..., for `merge` to join
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Add each row's time in seconds
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Debug)]
struct Shard {
    index: u64,
    count: u64,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers =
            text.split_once('/').and_then(|(i, n)| Some((i.parse().ok()?, n.parse().ok()?)));
        let valid = numbers.filter(|(index, count)| (1..=*count).contains(index));
        valid
            .map(|(index, count)| Shard { index, count })
            .ok_or("expected I/N with I from 1 to N, such as 2/8")
    }
}

impl BatchArgs {
    /// Whether the input can be read twice, and ahead of need.
    fn reads_plain_files(&self) -> bool {
        self.files.iter().all(|path| !is_stdin(path) && path.is_file())
    }

    fn encoding(&self) -> Encoding {
        self.to.or(Encoding::for_file(self.output.output.as_deref())).unwrap_or(Encoding::Jsonl)
    }

    fn feed(&self) -> Result<Feed, Fault> {
        let rows = Rows::open(&self.files, self.from, self.logic.is_none())?;
        Ok(Feed::new(rows, self.shard, self.reads_plain_files()))
    }
}

pub fn run(mut args: BatchArgs) -> Result<Outcome, Fault> {
    // Records are data, and must not depend on whether a terminal shows them.
    args.style.notation.get_or_insert_default();
    let mut feed = args.feed()?;
    let encoder = Encoder::new(&args);
    let mut sink = resume::open(&args, &encoder, &mut feed)?;

    let bar = ProgressBar::no_length();
    if !bar.is_hidden() {
        let counted = args
            .reads_plain_files()
            .then(|| crate::fault::without_notes(|| args.feed()?.count()))
            .transpose()?;
        let template = if counted.is_some() {
            PROGRESS_TEMPLATE
        } else {
            "{human_pos} rows, {per_sec:0}, {elapsed}"
        };
        bar.set_style(ProgressStyle::with_template(template).map_err(Fault::input)?);
        counted
            .into_iter()
            .for_each(|total| bar.set_length(total.saturating_sub(sink.summary.rows())));
        bar.enable_steady_tick(std::time::Duration::from_millis(200));
    }
    let answer = |task| {
        let record = answer::answer(&args, task);
        bar.inc(1);
        encoder.encode(&record)
    };
    let finished = pipeline::run(
        args.limits.threads(),
        Backlog::default(),
        || feed.next(),
        answer,
        |lines| sink.write(lines),
    );
    bar.finish_and_clear();
    finished.and_then(|()| sink.finish())?;
    note(&sink.summary);
    Ok(Outcome::positive_if(sink.summary.is_clean()))
}
