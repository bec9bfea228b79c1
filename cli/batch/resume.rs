//! Writing a batch's records so that an interrupted run can go on.
//!
//! Beside an output `FILE` lies `FILE.run`, which says what input and options it is for. Without
//! that note, the records that are there are computed again and compared before any is added.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use xxhash_rust::xxh3::Xxh3;

use super::BatchArgs;
use super::destination::Destination;
use super::encode::{Encoded, Encoder};
use super::feed::Feed;
use super::summary::{Mark, Summary};
use crate::fault::{Fault, note};

/// Fields that differ between two runs of the same row.
const UNSTEADY_FIELDS: [&str; 4] = ["seconds", "nodes", "memo_entries", "memo_hits"];

pub struct Sink<'a> {
    pub summary: Summary,
    encoder: &'a Encoder,
    destination: Destination,
    /// Stored records that are yet to be compared with new ones.
    unconfirmed: Option<Stored>,
    /// The note to save once all of them have been.
    run_note: Option<(PathBuf, Value)>,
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
    let run_note =
        path.map(|path| Ok::<_, Fault>((note_path(path), describe(args)?))).transpose()?;
    let destination = args.output.open(&args.files, args.resume)?;
    let mut sink = Sink {
        summary: Summary::default(),
        encoder,
        destination,
        unconfirmed: None,
        run_note,
        resumable: path.is_some(),
    };
    match path.filter(|path| path.metadata().is_ok_and(|file| file.len() > 0)) {
        Some(path) => sink.take_over(path, feed)?,
        None => sink.start_afresh()?,
    }
    Ok(sink)
}

fn note_path(output: &Path) -> PathBuf {
    let mut name = output.as_os_str().to_owned();
    name.push(".run");
    name.into()
}

/// Everything that the records depend on. The input is `null` if it cannot be read twice.
fn describe(args: &BatchArgs) -> Result<Value, Fault> {
    let digests = || {
        args.files
            .iter()
            .map(|path| digest(path).map_err(|error| Fault::io(path.display(), &error)))
            .collect()
    };
    let input: Option<Vec<String>> = args.reads_plain_files().then(digests).transpose()?;
    let names =
        |names: &Option<crate::options::Variables>| names.as_ref().map(|names| names.0.clone());
    let word = |value: &dyn std::fmt::Debug| format!("{value:?}").to_lowercase();
    let (method, style) = (&args.method, &args.style);
    let options = json!({
        "logic": args.logic, "exists": names(&args.exists), "forall": names(&args.forall), "keep": names(&args.keep),
        "prove": args.prove, "from": args.from.map(|from| word(&from)), "to": word(&args.encoding()),
        "shard": args.shard.map(|shard| [shard.index, shard.count]), "timings": args.timings,
        "construction": word(&method.construction), "no-shrink": method.no_shrink, "minimal": method.minimal,
        "check": method.check, "stats": method.stats, "notation": word(&style.notation()), "shared": style.shared,
        "timeout": args.limits.timeout.as_secs_f64(), "max-memory": args.limits.max_memory.as_u64(),
    });
    Ok(json!({ "format": "uniterp-run", "version": 1, "input": input, "options": options }))
}

fn digest(path: &Path) -> io::Result<String> {
    let (mut file, mut hasher, mut buffer) = (File::open(path)?, Xxh3::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut buffer)? {
            // The stem is part of default ids.
            0 => {
                return Ok(format!(
                    "{}:{:032x}",
                    path.file_stem().unwrap_or_default().display(),
                    hasher.digest128()
                ));
            }
            length => hasher.update(&buffer[..length]),
        }
    }
}

impl Sink<'_> {
    fn refuse(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::input(format!(
            "cannot resume {}: {cause}; give --overwrite to start again",
            self.destination.name
        ))
    }

    fn save_note(&mut self) -> Result<(), Fault> {
        let Some((path, content)) = self.run_note.take() else { return Ok(()) };
        // A note of ours starts with its format, unless a full disk cut it shorter.
        let is_ours =
            |old: Vec<u8>| old.iter().zip(br#"{"format":"uniterp-run""#).all(|(a, b)| a == b);
        if !fs::read(&path).map_or(true, is_ours) {
            return Err(Fault::input(format!(
                "{} is in the way; move it, or choose another output",
                path.display()
            )));
        }
        fs::write(&path, format!("{content}\n")).map_err(|error| Fault::io(path.display(), &error))
    }

    fn start_afresh(&mut self) -> Result<(), Fault> {
        self.save_note()?;
        self.destination.write(&self.encoder.header())
    }

    /// Whether the saved note vouches for the stored records. It is an error if it contradicts this run.
    fn is_vouched_for(&self) -> Result<bool, Fault> {
        let Some((path, wanted)) = &self.run_note else { return Ok(false) };
        let Some(saved) =
            fs::read(path).ok().and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok())
        else {
            return Ok(false);
        };
        let mut options = saved["options"].as_object().into_iter().flatten();
        if let Some((option, _)) =
            options.find(|(option, value)| wanted["options"][option.as_str()] != **value)
        {
            return Err(self.refuse(format_args!("it was made with other options (--{option})")));
        }
        let comparable = !saved["input"].is_null() && !wanted["input"].is_null();
        if comparable && saved["input"] != wanted["input"] {
            return Err(self.refuse("it was made from other input"));
        }
        Ok(comparable)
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
        let vouched = self.is_vouched_for()?;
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
            // The note cannot tell that a line was since deleted or added.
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
                return self.save_note().map(|()| false);
            }
        };
        let mark = self.read_mark(&line, &stored)?;
        let by_id_only = mark.depends_on_time() || new.mark.depends_on_time();
        let steady = |line: &str| {
            let mut fields = self.encoder.decode(line).unwrap_or_default();
            fields.iter_mut().for_each(|(key, value)| {
                if UNSTEADY_FIELDS.contains(&key.as_str()) {
                    value.take();
                }
            });
            fields.retain(|key, _| key == "id" || !by_id_only);
            fields
        };
        if line != new.line && steady(&line) != steady(&new.line) {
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
        self.destination.write(&text).map_err(|fault| match fault {
            Fault::Input(cause) if self.resumable => Fault::Input(format!(
                "{cause}; what was written is kept, and --resume goes on from it"
            )),
            other => other,
        })
    }

    pub fn finish(&mut self) -> Result<(), Fault> {
        let Some(mut stored) = self.unconfirmed.take() else { return Ok(()) };
        if self.next_stored(&mut stored)? != Err(String::new()) {
            return Err(self.refuse("it has more records than the input has rows"));
        }
        self.save_note()
    }
}
