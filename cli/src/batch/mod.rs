//! `batch` and `merge`: many formulas in, one record each out, in input order.

mod args;
mod destination;
mod encode;
mod feed;
mod gather;
mod merge;
mod resume;
mod rows;
mod run_file;
mod shard_file;
mod summary;
mod warnings;
mod worker;

use indicatif::{ProgressBar, ProgressStyle};
use uniterp_front::fault::Fault;
use uniterp_front::pool::{self, Overflow};

use crate::console::note;
use crate::exit::Exit;
use crate::files::make_folder;
use crate::options::PROGRESS_TEMPLATE;
pub use args::BatchArgs;
use encode::Encoder;
use feed::Task;
pub use merge::{MergeArgs, merge};
use run_file::RunFile;
use warnings::Warnings;
use worker::Worker;

pub fn run(mut args: BatchArgs) -> Result<Exit, Fault> {
    // Records are data, and must not depend on whether a terminal shows them.
    args.style.notation.get_or_insert_default();
    let resumed = args.output.plain_file().filter(|_| args.resume).and_then(RunFile::beside);
    args.has_earlier_rows = resumed.is_some_and(|run| run.has_earlier_rows());
    let axioms = args.read_axioms()?;
    let mut feed = args.feed(axioms.as_ref())?;
    args.certificates.iter().chain(&args.views).try_for_each(|folder| make_folder(folder))?;
    let encoder = Encoder::new(args.encoding(), args.columns());
    let mut sink = resume::open(&args, &encoder, &mut feed)?;

    let bar = ProgressBar::no_length();
    if !bar.is_hidden() {
        let counted = args
            .reads_plain_files()
            .then(|| crate::console::without_notes(|| args.feed(axioms.as_ref())?.count()))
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
    let (worker, warnings) = (Worker::new(&args, axioms), Warnings::new(args.encoding()));
    let answer = |mut task: Task| {
        worker.answerer.drop_needless_caveats(&mut task.row);
        let caveats = task.row.caveats.clone();
        let record = worker.answer(task);
        for line in warnings.lines(&record, &caveats) {
            bar.suspend(|| note(line));
        }
        bar.inc(1);
        encoder.encode(&record)
    };
    let overflow = Overflow {
        create_file: tempfile::tempfile,
        warn: |warning| note(format_args!("warning: {warning}")),
    };
    let finished = pool::run(
        args.limits.threads(),
        Some(overflow),
        || feed.next(),
        answer,
        |lines| worker.has_stored_all().and_then(|()| sink.write(&lines)),
    );
    bar.finish_and_clear();
    finished.and_then(|()| sink.finish())?;
    note(&sink.summary);
    Ok(Exit::positive_if(sink.summary.is_clean()))
}
