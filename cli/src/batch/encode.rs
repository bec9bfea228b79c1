//! Records as lines of JSON, CSV or TSV, and such lines read back.

use std::borrow::Cow;
use std::path::Path;

use clap::ValueEnum;
use csv::QuoteStyle;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use uniterp_front::pool::Finished;
use uniterp_front::record::Record;
use uniterp_solver::Logic;

use super::summary::Mark;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Encoding {
    Jsonl,
    Csv,
    Tsv,
}

impl Encoding {
    /// The encoding that the extension of `path` names, if it names one.
    pub fn for_file(path: Option<&Path>) -> Option<Self> {
        let extension = path.and_then(Path::extension).and_then(|extension| extension.to_str());
        Self::from_str(extension?, true).ok()
    }

    fn delimiter(self) -> u8 {
        if self == Encoding::Tsv { b'\t' } else { b',' }
    }

    /// One line of a table, with its line end.
    pub fn join(self, cells: &[impl AsRef<str>]) -> String {
        let cells = || cells.iter().map(AsRef::as_ref);
        // A spreadsheet may split at all three delimiters, but not inside quotation marks.
        let splits_badly = |cell: &str| {
            cell.split([',', ';']).skip(1).any(starts_formula)
                || cell.contains('\t')
                || self == Encoding::Csv && cell.contains(';')
        };
        let quoting =
            if cells().any(splits_badly) { QuoteStyle::NonNumeric } else { QuoteStyle::Necessary };
        let mut writer = csv::WriterBuilder::new()
            .quote_style(quoting)
            .delimiter(self.delimiter())
            .buffer_capacity(256)
            .from_writer(Vec::new());
        let bytes = writer.write_record(cells()).ok().and_then(|()| writer.into_inner().ok());
        String::from_utf8(bytes.unwrap_or_default()).unwrap_or_default()
    }

    pub fn split(self, line: &str) -> Option<Vec<String>> {
        if !line.contains('"') {
            return Some(
                line.trim_end_matches(['\r', '\n'])
                    .split(char::from(self.delimiter()))
                    .map(str::to_owned)
                    .collect(),
            );
        }
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(self.delimiter())
            .has_headers(false)
            .from_reader(line.as_bytes());
        Some(reader.records().next()?.ok()?.iter().map(str::to_owned).collect())
    }
}

/// A record as it is written.
#[derive(Serialize, Deserialize)]
pub struct Encoded {
    /// The record's line, with its line end, which is the only one in it.
    pub line: String,
    pub mark: Mark,
    pub logic: Option<Logic>,
}

impl Finished for Encoded {
    fn heap_bytes(&self) -> usize {
        self.line.capacity()
    }
}

pub struct Encoder {
    encoding: Encoding,
    columns: Vec<&'static str>,
}

impl Encoder {
    pub fn new(encoding: Encoding, columns: Vec<&'static str>) -> Self {
        Self { encoding, columns }
    }

    /// The first line of a table; nothing for JSON Lines.
    pub fn header(&self) -> String {
        if self.encoding == Encoding::Jsonl {
            String::new()
        } else {
            self.encoding.join(&self.columns)
        }
    }

    pub fn encode(&self, record: &Record) -> Encoded {
        let mut line = if self.encoding == Encoding::Jsonl {
            record.to_json() + "\n"
        } else {
            let mut fields = serde_json::json!(record);
            if self.columns.contains(&"evidence") {
                let text = record.evidence.as_ref().and_then(|it| serde_json::to_string(it).ok());
                fields["evidence"] = serde_json::json!(text);
            }
            let cells = self.columns.iter().map(|&column| match &fields[column] {
                Value::Null => String::new(),
                Value::String(text) => as_text(text).into_owned(),
                other => other.to_string(),
            });
            self.encoding.join(&cells.collect::<Vec<_>>())
        };
        line.shrink_to_fit();
        Encoded { line, mark: Mark::of(record), logic: record.logic }
    }

    /// Whether `line` is a record with this id, which is always its first field.
    pub fn is_record_for(&self, line: &str, id: &str) -> bool {
        match self.encoding {
            Encoding::Jsonl => line.starts_with(&format!("{{\"id\":{},", Value::from(id))),
            table => table.split(line).is_some_and(|cells| cells[0] == as_text(id)),
        }
    }

    /// The fields of a line that [`encode`](Self::encode) wrote. In a table all are strings.
    pub fn decode(&self, line: &str) -> Option<Map<String, Value>> {
        if self.encoding == Encoding::Jsonl {
            return serde_json::from_str(line).ok();
        }
        let cells = self.encoding.split(line).filter(|cells| cells.len() == self.columns.len())?;
        let fields = self.columns.iter().zip(cells).filter(|(_, cell)| !cell.is_empty());
        Some(fields.map(|(column, cell)| ((*column).to_owned(), cell.into())).collect())
    }
}

fn starts_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// Keeps a spreadsheet from running `text` as a formula, or turning it into a date or another number.
fn as_text(text: &str) -> Cow<'_, str> {
    let one_line: Cow<str> = if text.contains(['\n', '\r']) {
        text.replace('\n', r"\n").replace('\r', r"\r").into()
    } else {
        text.into()
    };
    let formula = starts_formula(text) || text.starts_with(['\t', '\'']);
    let numeric = text.starts_with(|c: char| c.is_ascii_digit() || c == '.')
        && text.chars().all(|c| c.is_ascii_digit() || ".,:/-+eE% ".contains(c));
    let survives =
        text.len() < 12 && text.parse::<u64>().is_ok_and(|number| number.to_string() == text);
    if formula || numeric && !survives { format!("'{one_line}").into() } else { one_line }
}
