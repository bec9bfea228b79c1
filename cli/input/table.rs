//! Rows of TSV and CSV files.

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};
use uniterp_syntax::Logic;

use super::lines::{Line, Lines};
use super::rows::{Body, COLUMNS, Content, Dialect, Fields};
use crate::fault::Fault;

/// How many lines a quoted cell may span. A stray quotation mark must not swallow the file.
const CELL_LINES: usize = 200;

pub struct Table {
    delimiter: u8,
    reader: Reader,
    header: Vec<String>,
    /// The position of each of [`COLUMNS`].
    positions: [Option<usize>; 5],
}

fn column_name(cell: &str) -> String {
    cell.trim().trim_matches(['"', '“', '”']).trim().to_lowercase()
}

impl Table {
    fn new(delimiter: u8, header: Vec<String>) -> Self {
        let positions = COLUMNS.map(|column| header.iter().position(|name| name == column));
        Self {
            delimiter,
            reader: ReaderBuilder::new().delimiter(delimiter).build(),
            header,
            positions,
        }
    }

    /// The table that `line` is the header of, if it names a `formula` column.
    pub fn from_header(line: &Line, delimiters: &[u8]) -> Result<Option<Self>, String> {
        if line.text.len() > 100_000 || !line.text.to_lowercase().contains("formula") {
            return Ok(None);
        }
        for &delimiter in delimiters {
            let cells = Self::new(delimiter, Vec::new()).cells(&line.text).unwrap_or_default();
            let header: Vec<String> = cells.iter().map(|cell| column_name(cell)).collect();
            let count = |column: &str| header.iter().filter(|name| *name == column).count();
            if count("formula") > 0 {
                if let Some(column) = COLUMNS.iter().find(|column| count(column) > 1) {
                    return Err(format!(
                        "two columns are named '{column}'; rename the one that is to be ignored"
                    ));
                }
                // Silently ignoring a misspelt column would answer another question.
                let near_miss = |name: &&String| {
                    ["variable", "vars", "var", "quantifiers", "logics"].contains(&name.as_str())
                };
                if let Some(name) = header.iter().find(near_miss) {
                    crate::fault::note(format_args!(
                        "warning: the column '{name}' is ignored; those read are {}",
                        COLUMNS.join(", ")
                    ));
                }
                return Ok(Some(Self::new(delimiter, header)));
            }
        }
        Ok(None)
    }

    /// The table of a headerless TSV row that starts with a logic.
    pub fn guessed_from(line: &Line) -> Option<Self> {
        let cells: Vec<&str> = line.text.split('\t').collect();
        let is_quantifier = |cell: &&str| cell.parse::<uniterp_syntax::Quantifier>().is_ok();
        if cells.len() < 2 || cells[0].parse::<Logic>().is_err() || cells.iter().any(is_quantifier)
        {
            return None;
        }
        let mut header = vec![String::new(); cells.len()];
        (header[0], header[cells.len() - 1]) = ("logic".into(), "formula".into());
        Some(Self::new(b'\t', header))
    }

    pub fn resembles_header(line: &Line) -> bool {
        let mut cells = line.text.split(['\t', ',', ';']).map(column_name);
        cells.clone().count() > 1 && cells.any(|cell| COLUMNS.contains(&cell.as_str()))
    }

    pub fn has_logic(&self) -> bool {
        self.header.iter().any(|name| name == "logic")
    }

    /// The cells of `text`, or `None` if it ends inside quotation marks.
    fn cells(&mut self, text: &str) -> Option<Vec<String>> {
        if !text.contains('"') {
            return Some(text.split(char::from(self.delimiter)).map(str::to_owned).collect());
        }
        let input = format!("{text}\n");
        let mut output = vec![0; input.len()];
        let mut ends = vec![0; input.bytes().filter(|&byte| byte == self.delimiter).count() + 2];
        self.reader.reset();
        let (result, _, _, count) =
            self.reader.read_record(input.as_bytes(), &mut output, &mut ends);
        let starts = [0].into_iter().chain(ends.iter().copied());
        let cell = |(start, &end)| String::from_utf8_lossy(&output[start..end]).into_owned();
        (result == ReadRecordResult::Record).then(|| starts.zip(&ends[..count]).map(cell).collect())
    }

    /// The cells of the record that starts at `line`, taking further lines if a cell spans them.
    fn record(&mut self, line: &Line, lines: &mut Lines) -> Result<Option<Vec<String>>, Fault> {
        if let Some(cells) = self.cells(&line.text) {
            return Ok(Some(cells));
        }
        let (mut text, mut taken) = (line.text.clone(), Vec::new());
        while taken.len() < CELL_LINES
            && !line.is_cut()
            && let Some(next) = lines.next()?
        {
            text.extend(["\n", &next.text]);
            let closing = next
                .text
                .replace("\"\"", "")
                .split_once('"')
                .map(|(_, after)| after.bytes().next());
            taken.push(next);
            match closing {
                // A quotation mark that ends a cell is followed by a delimiter or the line's end.
                Some(Some(after)) if after != self.delimiter => break,
                Some(_) => match self.cells(&text) {
                    Some(cells) => return Ok(Some(cells)),
                    None => continue,
                },
                None => continue,
            }
        }
        lines.put_back(taken);
        Ok(None)
    }

    /// The row that starts at `line`; `None` if that is blank, a comment or the header again.
    pub fn row(&mut self, line: &Line, lines: &mut Lines) -> Result<Option<Content>, Fault> {
        let refuse = |cause: String| Err(Fault::input(format!("line {}: {cause}", line.number)));
        let delimiter = char::from(self.delimiter);
        let Some(mut cells) = self.record(line, lines)? else {
            let cause = if line.is_cut() {
                Err(super::rows::too_long(line))
            } else {
                refuse("a quotation mark is never closed".into())
            };
            return Ok(Some((Fields::default(), cause)));
        };
        let is_blank = |cells: &[String]| cells.iter().all(|cell| cell.trim().is_empty());
        let is_comment =
            !line.has_content() && (is_blank(&cells[1..]) || cells.len() < self.header.len());
        if is_blank(&cells)
            || is_comment
            || cells.iter().map(|cell| column_name(cell)).eq(self.header.iter().cloned())
        {
            return Ok(None);
        }
        let overflows = cells.get(self.header.len()..).is_some_and(|extra| !is_blank(extra));
        let count = cells.len();
        let start = self.positions[0].and_then(|at| line.text.rfind(cells.get(at)?.as_str()));
        let column = start.map_or(1, |start| line.text[..start].chars().count() + 1);
        let [formula, id, logic, quantifier, variables] = self.positions.map(|position| {
            Some(std::mem::take(cells.get_mut(position?)?)).filter(|cell| !cell.trim().is_empty())
        });
        let body = match formula {
            _ if line.is_cut() => Err(super::rows::too_long(line)),
            _ if overflows => refuse(format!(
                "{count} cells, but the header has {}; put a cell that contains '{}' in quotation marks",
                self.header.len(),
                delimiter.escape_debug()
            )),
            Some(text) => Ok(Body { text, dialect: Dialect::Plain, line: line.number, column }),
            None => refuse("the formula is missing".into()),
        };
        Ok(Some((
            Fields { id: id.map(|id| id.trim().to_owned()), logic, quantifier, variables },
            body,
        )))
    }
}
