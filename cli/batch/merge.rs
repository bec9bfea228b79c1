//! Joining the outputs of shards into what one run would have written.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use clap::Args;

use super::destination::OutputFile;
use super::encode::Encoding;
use crate::console::note;
use crate::fault::{Exit, Fault};

/// How many missing or doubled rows are named.
const NAMED_ROWS: usize = 20;

#[derive(Args)]
pub struct MergeArgs {
    /// The outputs of `batch --shard`, in any order
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputFile,
}

/// A record without the fields that sharding added.
struct Entry {
    row: u64,
    total: Option<u64>,
    line: String,
}

struct ShardFile {
    name: String,
    reader: BufReader<File>,
    line_number: u64,
    /// For a table, its encoding and its header without the added columns.
    table: Option<(Encoding, String)>,
    next: Option<Entry>,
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
    let mut destination = args.output.open(&args.files, false)?;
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
    while let Some(shard) = shards
        .iter_mut()
        .filter(|shard| shard.next.is_some())
        .min_by_key(|shard| shard.next.as_ref().map(|entry| entry.row))
    {
        let Some(entry) = shard.advance()? else { continue };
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
    missing.add(last_row + 1..total.unwrap_or(0).saturating_add(1));
    missing.report("missing");
    doubled.report("doubled");
    if total.is_none() {
        note(format_args!("no shard is finished, so rows after {last_row} may be missing"));
    }
    note(format_args!("{merged} rows merged"));
    Ok(Exit::positive_if(total.is_some() && missing.count + doubled.count == 0))
}

impl ShardFile {
    fn open(path: &Path) -> Result<Self, Fault> {
        let name = path.display().to_string();
        let mut reader =
            BufReader::new(File::open(path).map_err(|error| Fault::io(&name, &error))?);
        let encoding = match reader.fill_buf().map_err(|error| Fault::io(&name, &error))? {
            [b'i', b'd', b',', ..] => Some(Encoding::Csv),
            [b'i', b'd', b'\t', ..] => Some(Encoding::Tsv),
            _ => None,
        };
        let mut shard = Self { name, reader, line_number: 0, table: None, next: None };
        if let Some(encoding) = encoding
            && let Some(header) = shard.read_line()?
        {
            let columns = encoding.split(&header).unwrap_or_default();
            let own = columns
                .strip_suffix(&["row".to_owned(), "rows".to_owned()])
                .ok_or_else(|| shard.not_a_shard())?;
            shard.table = Some((encoding, encoding.join(own)));
        }
        shard.advance()?;
        Ok(shard)
    }

    fn not_a_shard(&self) -> Fault {
        Fault::input(format!(
            "{}: line {} is not in the order and form that 'batch --shard' writes",
            self.name, self.line_number
        ))
    }

    /// The next whole line. A torn last one is left out, and will show as a missing row.
    fn read_line(&mut self) -> Result<Option<String>, Fault> {
        let mut line = Vec::new();
        self.reader.read_until(b'\n', &mut line).map_err(|error| Fault::io(&self.name, &error))?;
        self.line_number += 1;
        if !line.ends_with(b"\n") {
            if !line.is_empty() {
                note(format_args!(
                    "warning: {}: the last line is torn, and is left out",
                    self.name
                ));
            }
            return Ok(None);
        }
        String::from_utf8(line).map(Some).map_err(|_| self.not_a_shard())
    }

    /// Returns the waiting entry, and reads the one after it.
    fn advance(&mut self) -> Result<Option<Entry>, Fault> {
        let after = self.next.as_ref().map_or(1, |entry| entry.row);
        let in_order = |entry: &Entry| (after..u64::MAX).contains(&entry.row);
        let line = self.read_line()?;
        let next = line
            .map(|line| self.parse(&line).filter(in_order).ok_or_else(|| self.not_a_shard()))
            .transpose()?;
        Ok(std::mem::replace(&mut self.next, next))
    }

    fn parse(&self, line: &str) -> Option<Entry> {
        let (row, total, line) = match self.table {
            Some((encoding, _)) => {
                let mut cells = encoding.split(line)?;
                let (total, row) = (cells.pop()?, cells.pop()?);
                (row, total, encoding.join(&cells))
            }
            None => {
                // The added fields come last, and inside a string their quotation marks would be escaped.
                let (record, added) =
                    line.trim_end().strip_suffix('}')?.rsplit_once(",\"row\":")?;
                let (row, total) = added.split_once(",\"rows\":").unwrap_or((added, ""));
                (row.to_owned(), total.to_owned(), format!("{record}}}\n"))
            }
        };
        Some(Entry { row: row.parse().ok()?, total: total.parse().ok(), line })
    }
}
