//! Joining the outputs of shards into what one run would have written.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::path::PathBuf;

use clap::Args;
use uniterp_front::fault::Fault;

use super::destination::OutputFile;
use super::encode::Encoding;
use super::run_file::RunFile;
use super::shard_file::ShardFile;
use crate::console::note;
use crate::exit::Exit;

/// How many missing or doubled rows are named.
const NAMED_ROWS: usize = 20;

#[derive(Args)]
pub struct MergeArgs {
    /// The outputs of `batch --shard`, in any order
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputFile,
    /// Refuse shards that cannot be shown to be of one run
    #[arg(long)]
    strict: bool,
}

/// Some row numbers, of which the first few are remembered.
#[derive(Default)]
struct RowList {
    count: u64,
    first: Vec<String>,
}

impl RowList {
    fn add(&mut self, rows: std::ops::Range<u64>) {
        self.count += rows.end.saturating_sub(rows.start);
        self.first.extend(rows.take(NAMED_ROWS - self.first.len()).map(|row| row.to_string()));
    }

    fn report(&self, what: &str) {
        if self.count > 0 {
            let more = if self.count > self.first.len() as u64 { ", ..." } else { "" };
            note(format_args!("{what} rows ({}): {}{more}", self.count, self.first.join(", ")));
        }
    }
}

pub fn merge(args: MergeArgs) -> Result<Exit, Fault> {
    let mut shards: Vec<ShardFile> =
        args.files.iter().map(|path| ShardFile::open(path)).collect::<Result<_, _>>()?;
    shards.retain(|shard| shard.next.is_some() || shard.table.is_some());
    if let Some(odd) = shards.iter().find(|shard| shard.table != shards[0].table) {
        return Err(Fault::input(format!(
            "{} and {} have different formats or columns",
            shards[0].name, odd.name
        )));
    }
    let doubts = require_one_run(&args.files)?;
    Fault::if_strict(args.strict, &doubts)?;
    doubts.iter().for_each(|doubt| note(format_args!("warning: {doubt}")));
    let mut destination = args.output.open_whole(&args.files)?;
    let (encoding, mut text) = shards
        .first()
        .and_then(|shard| shard.table.clone())
        .unwrap_or((Encoding::Jsonl, String::new()));
    if Encoding::for_file(args.output.output.as_deref()).is_some_and(|named| named != encoding) {
        note(format_args!(
            "warning: {} gets the format of the shards, whatever its name says",
            destination.name
        ));
    }
    let (mut missing, mut doubled) = (RowList::default(), RowList::default());
    let (mut last_row, mut total, mut merged) = (0, None, 0);
    let waiting =
        |index, shard: &ShardFile| shard.next.as_ref().map(|entry| Reverse((entry.row, index)));
    let mut due: BinaryHeap<_> =
        shards.iter().enumerate().filter_map(|(index, shard)| waiting(index, shard)).collect();
    while let Some(Reverse((_, index))) = due.pop() {
        let shard = &mut shards[index];
        let Some(entry) = shard.advance()? else { continue };
        due.extend(waiting(index, shard));
        if entry.total.is_some_and(|own| *total.get_or_insert(own) != own) {
            return Err(Fault::input(format!(
                "{} belongs to an input with another number of rows",
                shard.name
            )));
        }
        if entry.row == last_row {
            doubled.add(entry.row..entry.row + 1);
            continue;
        }
        missing.add(last_row + 1..entry.row);
        (last_row, merged) = (entry.row, merged + 1);
        text += &entry.line;
        if text.len() > 1 << 16 {
            destination.write(&std::mem::take(&mut text))?;
        }
    }
    destination.write(&text)?;
    destination.finish()?;
    // One that a batch left beside the output no longer describes it.
    args.output.plain_file().and_then(RunFile::beside).into_iter().try_for_each(RunFile::remove)?;
    missing.add(last_row + 1..total.unwrap_or(0).saturating_add(1));
    missing.report("missing");
    doubled.report("doubled");
    if total.is_none() {
        note(format_args!("no shard is finished, so rows after {last_row} may be missing"));
    }
    note(format_args!("{merged} rows merged"));
    Ok(Exit::positive_if(total.is_some() && missing.count + doubled.count == 0))
}

/// Refuses shards whose run files show different options or input. Gives a warning for each shard
/// of which that cannot be told.
fn require_one_run(files: &[PathBuf]) -> Result<Vec<String>, Fault> {
    // The first shard whose options are known, and the first whose input is.
    let (mut with_options, mut with_input) = (None, None);
    let (mut unknown, mut renamed) = (Vec::new(), None);
    let runs: Vec<_> = files.iter().map(|path| (path.display(), RunFile::beside(path))).collect();
    for (name, run) in &runs {
        let refuse = |first, how: &str| Fault::input(format!("{first} and {name} were made {how}"));
        if let Some(run) = run {
            let (first, usual) = *with_options.get_or_insert((name, run));
            if let Some(option) = run.other_options(usual).find(|option| *option != "shard") {
                return Err(refuse(first, &format!("with different options (--{option})")));
            }
        }
        let Some(input) = run.as_ref().and_then(RunFile::input) else {
            unknown.push(name);
            continue;
        };
        let (first, usual) = with_input.get_or_insert_with(|| (name, input.clone()));
        if !input.iter().map(|file| file.1).eq(usual.iter().map(|file| file.1)) {
            return Err(refuse(*first, "from different input"));
        }
        renamed = renamed.or((input != *usual).then_some((*first, name)));
    }
    let mut doubts = Vec::new();
    if let Some((first, other)) = renamed {
        doubts.push(format!(
            "{first} and {other} were made from input files with different names, which may show in their ids"
        ));
    }
    if let ([first, others @ ..], true) = (&unknown[..], files.len() > 1) {
        let more =
            if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
        doubts.push(format!(
            "for {first}{more}, no .run file shows that the input and options were those of the other shards"
        ));
    }
    Ok(doubts)
}
