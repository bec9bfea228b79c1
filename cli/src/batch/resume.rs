//! Writing a batch's records so that an interrupted run can go on.
//!
//! Without a run file to vouch for them, the records that are there are computed again and compared
//! before any is added.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use serde_json::{Map, Value};
use uniterp_front::fault::Fault;
use uniterp_solver::{Formula, Logic, Outcome, Question, Solver};

use super::args::BatchArgs;
use super::destination::Destination;
use super::encode::{Encoded, Encoder};
use super::feed::Feed;
use super::run_file::RunFile;
use super::summary::{Mark, Summary};
use crate::console::note;

/// Fields that differ between two runs of the same row.
const UNSTEADY_FIELDS: [&str; 4] = ["seconds", "nodes", "memo_entries", "memo_hits"];

pub struct Sink<'a> {
    pub summary: Summary,
    encoder: &'a Encoder,
    destination: Destination,
    /// Stored records that are yet to be compared with new ones.
    unconfirmed: Option<Stored>,
    /// The run file, which is saved once all stored records have been confirmed.
    run_file: Option<RunFile>,
    resumable: bool,
}

/// The whole lines of an existing output.
struct Stored {
    reader: BufReader<File>,
    lines: u64,
    bytes: u64,
}

impl Stored {
    /// The next whole line, or as the inner error the torn rest of the file, which may be empty.
    fn next(&mut self) -> io::Result<Result<String, String>> {
        let mut line = Vec::new();
        self.reader.read_until(b'\n', &mut line)?;
        let whole = line.ends_with(b"\n");
        self.lines += u64::from(whole);
        self.bytes += if whole { line.len() as u64 } else { 0 };
        let text = String::from_utf8_lossy(&line).into_owned();
        Ok(if whole { Ok(text) } else { Err(text) })
    }
}

/// Opens the output, and takes from `feed` the rows that need not be answered again.
pub fn open<'a>(
    args: &BatchArgs,
    encoder: &'a Encoder,
    feed: &mut Feed,
) -> Result<Sink<'a>, Fault> {
    let path = args.output.plain_file();
    if args.resume && path.is_none() {
        return Err(Fault::input("--resume needs --output to be an ordinary file"));
    }
    let run_file = path.map(|path| RunFile::describing(args, path)).transpose()?;
    let destination = args.output.open(&args.inputs(), args.resume)?;
    let mut sink = Sink {
        summary: Summary::default(),
        encoder,
        destination,
        unconfirmed: None,
        run_file,
        resumable: path.is_some(),
    };
    match path.filter(|path| path.metadata().is_ok_and(|file| file.len() > 0)) {
        Some(path) => sink.take_over(path, feed)?,
        None => sink.start_afresh()?,
    }
    Ok(sink)
}

impl Sink<'_> {
    fn refuse(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::input(format!(
            "cannot resume {}: {cause}; give --overwrite to start again",
            self.destination.name
        ))
    }

    fn save_run_file(&mut self) -> Result<(), Fault> {
        self.run_file.take().iter().try_for_each(RunFile::save)
    }

    fn start_afresh(&mut self) -> Result<(), Fault> {
        self.save_run_file()?;
        self.destination.write(&self.encoder.header())
    }

    /// Whether the run file beside `output` shows that it is of this run. It is an error if it
    /// shows that it is not.
    fn is_vouched_for(&self, output: &Path) -> Result<bool, Fault> {
        let (Some(wanted), Some(saved)) = (&self.run_file, RunFile::beside(output)) else {
            return Ok(false);
        };
        if let Some(option) = saved.other_options(wanted).next() {
            return Err(self.refuse(format_args!("it was made with other options (--{option})")));
        }
        match saved.input().zip(wanted.input()) {
            Some((saved, wanted)) if saved != wanted => {
                Err(self.refuse("it was made from other input"))
            }
            both => Ok(both.is_some()),
        }
    }

    fn next_stored(&self, stored: &mut Stored) -> Result<Result<String, String>, Fault> {
        stored.next().map_err(|error| Fault::io(&self.destination.name, &error))
    }

    fn read_mark(&self, line: &str, stored: &Stored) -> Result<Mark, Fault> {
        let mark = self.encoder.decode(line).as_ref().and_then(Mark::of_stored);
        mark.ok_or_else(|| {
            self.refuse(format_args!("line {} is not a record of this kind", stored.lines))
        })
    }

    fn take_over(&mut self, path: &Path, feed: &mut Feed) -> Result<(), Fault> {
        let vouched = self.is_vouched_for(path)?;
        let file = File::open(path).map_err(|error| Fault::io(path.display(), &error))?;
        let mut stored = Stored { reader: BufReader::new(file), lines: 0, bytes: 0 };
        let header = self.encoder.header();
        if !header.is_empty() {
            match self.next_stored(&mut stored)? {
                Ok(line) if line == header => {}
                Err(torn) if header.starts_with(&torn) => {
                    return self.destination.truncate(0).and_then(|()| self.start_afresh());
                }
                _ => return Err(self.refuse("its header is not that of these options")),
            }
        }
        if !vouched {
            note(format_args!(
                "note: nothing shows what {} was made from, so its rows are computed again and compared",
                path.display()
            ));
            self.unconfirmed = Some(stored);
            return Ok(());
        }
        while let Ok(line) = self.next_stored(&mut stored)? {
            self.summary.add(self.read_mark(&line, &stored)?);
            // The run file cannot tell that a line was since deleted or added.
            if !feed.next()?.is_some_and(|task| self.encoder.is_record_for(&line, &task.row.id)) {
                return Err(self.refuse(format_args!(
                    "line {} is not the record of the row that is due there",
                    stored.lines
                )));
            }
        }
        self.destination.truncate(stored.bytes)
    }

    /// Compares `new` with the next stored record, if one is left, and tells whether one was.
    fn confirm(&mut self, new: &Encoded) -> Result<bool, Fault> {
        let Some(mut stored) = self.unconfirmed.take() else { return Ok(false) };
        let line = match self.next_stored(&mut stored)? {
            Ok(line) => line,
            Err(torn) => {
                // Only the start of a record may be thrown away, not somebody's one-line file.
                if stored.lines == 0
                    && !torn.bytes().zip(new.line.bytes()).take(7).all(|(a, b)| a == b)
                {
                    return Err(self.refuse("it is not the output of a batch"));
                }
                self.destination.truncate(stored.bytes)?;
                return self.save_run_file().map(|()| false);
            }
        };
        let mark = self.read_mark(&line, &stored)?;
        // Another release may word an error otherwise, or answer what this one refused.
        let by_id_only = mark.depends_on_time() || new.mark.depends_on_time() || mark.is_error();
        let steady = |line: &str| {
            let mut fields = self.encoder.decode(line).unwrap_or_default();
            let is_wrong = fields.get("result").is_some_and(|result| result == "wrong");
            fields.iter_mut().for_each(|(key, value)| {
                // Another release may show a wrong answer wrong by another separator.
                let is_separator = is_wrong && matches!(key.as_str(), "uniformity" | "evidence");
                if is_separator || UNSTEADY_FIELDS.contains(&key.as_str()) {
                    value.take();
                } else if key == "result"
                    && let Some(Ok(formula)) = value.as_str().map(str::parse::<Formula>)
                {
                    // Another release may quote a name, or spell a constant, otherwise.
                    *value = formula.to_string().into();
                }
            });
            fields.retain(|key, _| key == "id" || !by_id_only && key != "warnings");
            fields
        };
        if line != new.line && !say_the_same(new.logic, steady(&line), steady(&new.line)) {
            return Err(self.refuse(format_args!(
                "line {} belongs to other input or other options",
                stored.lines
            )));
        }
        self.summary.add(mark);
        self.unconfirmed = Some(stored);
        Ok(true)
    }

    pub fn write(&mut self, records: &[Encoded]) -> Result<(), Fault> {
        let mut text = String::new();
        for record in records {
            if !self.confirm(record)? {
                text += &record.line;
                self.summary.add(record.mark);
            }
        }
        self.destination.write(&text).map_err(|fault| self.with_advice(fault))
    }

    fn with_advice(&self, fault: Fault) -> Fault {
        match fault {
            Fault::Input(cause) if self.resumable => Fault::Input(format!(
                "{cause}; what was written is kept, and --resume goes on from it"
            )),
            other => other,
        }
    }

    pub fn finish(&mut self) -> Result<(), Fault> {
        self.destination.finish().map_err(|fault| self.with_advice(fault))?;
        let Some(mut stored) = self.unconfirmed.take() else { return Ok(()) };
        if self.next_stored(&mut stored)? != Err(String::new()) {
            return Err(self.refuse("it has more records than the input has rows"));
        }
        self.save_run_file()
    }
}

/// Whether two records agree. Another release may give another formula that means the same in `logic`.
fn say_the_same(
    logic: Option<Logic>,
    mut old: Map<String, Value>,
    mut new: Map<String, Value>,
) -> bool {
    if old == new {
        return true;
    }
    let [Some(a), Some(b)] = [&mut old, &mut new].map(|fields| {
        fields.remove("size")?;
        fields.remove("result")?.as_str()?.parse::<Formula>().ok()
    }) else {
        return false;
    };
    let Some(logic) = logic.filter(|_| old == new) else { return false };
    let reply = Solver::new().models(false).ask(Question::prove(logic, a.iff(b)));
    reply.is_ok_and(|reply| matches!(reply.outcome, Outcome::Valid { .. }))
}
