//! Reading the records of one shard.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use uniterp_front::fault::Fault;

use super::encode::Encoding;
use crate::console::note;

/// A record without the fields that sharding added.
pub struct Entry {
    pub row: u64,
    pub total: Option<u64>,
    pub line: String,
}

pub struct ShardFile {
    pub name: String,
    reader: BufReader<Box<dyn Read>>,
    line_number: u64,
    /// For a table, its encoding and its header without the added columns.
    pub table: Option<(Encoding, String)>,
    pub next: Option<Entry>,
}

/// A file that is open only while it is read, as there can be more shards than open files.
struct Reopened {
    path: PathBuf,
    position: u64,
}

impl Read for Reopened {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = File::open(&self.path)?;
        file.seek(SeekFrom::Start(self.position))?;
        file.read(buffer).inspect(|&length| self.position += length as u64)
    }
}

impl ShardFile {
    pub fn open(path: &Path) -> Result<Self, Fault> {
        let name = path.display().to_string();
        let source: Box<dyn Read> = if path.is_file() {
            Box::new(Reopened { path: path.to_owned(), position: 0 })
        } else {
            Box::new(File::open(path).map_err(|error| Fault::io(&name, &error))?)
        };
        let mut reader = BufReader::with_capacity(16 << 10, source);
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
    pub fn advance(&mut self) -> Result<Option<Entry>, Fault> {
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
