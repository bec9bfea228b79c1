//! Running the binary once, and measuring it.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use tempfile::NamedTempFile;

use crate::common::Result;

pub const UNITERP: &str = env!("CARGO_BIN_EXE_uniterp");
/// GNU time, which reports peak memory. Without it, that column stays empty.
const GNU_TIME: &str = "/usr/bin/time";

#[derive(Clone, Deserialize)]
pub struct Record {
    pub id: String,
    pub result: Option<String>,
    pub size: Option<u64>,
    pub seconds: f64,
    pub check: Option<String>,
    pub certificate: Option<String>,
    pub derivation: Option<IgnoredAny>,
    pub minimal: Option<bool>,
    #[serde(default)]
    pub cut_short: bool,
}

pub struct Run {
    pub records: Vec<Record>,
    /// The seconds that the whole process took.
    pub seconds: f64,
    pub peak_megabytes: Option<f64>,
}

impl Run {
    pub fn memory(&self) -> String {
        self.peak_megabytes.map_or("-".into(), |megabytes| format!("{megabytes:.0} MB"))
    }

    pub fn proved(&self) -> usize {
        self.records.iter().filter(|record| record.check.as_deref() == Some("proved")).count()
    }

    pub fn answered(&self) -> impl Iterator<Item = &Record> {
        self.records.iter().filter(|record| record.result.is_some())
    }
}

/// Runs `uniterp batch` on these input lines.
pub fn batch(lines: impl IntoIterator<Item = String>, options: &[&str]) -> Result<Run> {
    batch_on(input_file(lines)?.path(), options)
}

pub fn batch_on(input: &Path, options: &[&str]) -> Result<Run> {
    batch_by(Path::new(UNITERP), input, options)
}

pub fn input_file(lines: impl IntoIterator<Item = String>) -> Result<NamedTempFile> {
    let mut file = std::io::BufWriter::new(NamedTempFile::new()?);
    lines.into_iter().try_for_each(|line| writeln!(file, "{line}"))?;
    Ok(file.into_inner()?)
}

pub fn batch_by(binary: &Path, input: &Path, options: &[&str]) -> Result<Run> {
    let arguments = ["batch".as_ref(), "--timings".as_ref(), input.as_os_str()];
    records_of(binary, &arguments, options)
}

/// Runs any program that prints a batch's records.
pub fn records_of(binary: &Path, arguments: &[&OsStr], options: &[&str]) -> Result<Run> {
    let (output, seconds, peak_megabytes) = measured(binary, arguments, options, &[0, 1])?;
    let records = BufReader::new(output)
        .lines()
        .map(|line| Ok(serde_json::from_str(&line?)?))
        .collect::<Result<_>>()?;
    Ok(Run { records, seconds, peak_megabytes })
}

/// Runs one command that computes a formula, and gives its size, the seconds and the peak megabytes.
pub fn single(arguments: &[&str]) -> Result<(u64, f64, Option<f64>)> {
    let (record, seconds, peak_megabytes) =
        measured(Path::new(UNITERP), &[], &[arguments, &["--json"]].concat(), &[0])?;
    let record: serde_json::Value = serde_json::from_reader(BufReader::new(record))?;
    Ok((record["size"].as_u64().ok_or("a record has no size")?, seconds, peak_megabytes))
}

/// Runs a command that gives a verdict, and gives its record and its seconds.
pub fn verdict(arguments: &[&OsStr], options: &[&str]) -> Result<(serde_json::Value, f64)> {
    let (record, seconds, _) =
        measured(Path::new(UNITERP), arguments, &[options, &["--json"]].concat(), &[0, 1, 3])?;
    Ok((serde_json::from_reader(BufReader::new(record))?, seconds))
}

/// The record of `uniterp forget`, and what the whole process took.
#[derive(Deserialize)]
pub struct Forgotten {
    pub axioms: usize,
    pub size: u64,
    pub helpers: u64,
    pub exact: bool,
    pub check: Option<String>,
    #[serde(default)]
    pub remaining: Vec<String>,
    #[serde(default)]
    pub weakened_names: Vec<String>,
    #[serde(default)]
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub seconds: f64,
    #[serde(skip)]
    pub peak_megabytes: Option<f64>,
}

pub fn forget<'a>(
    input: &Path,
    names: impl IntoIterator<Item = &'a str>,
    output: &Path,
    options: &[&str],
) -> Result<Forgotten> {
    forget_by(
        input,
        "--remove",
        input_file(names.into_iter().map(String::from))?.path(),
        output,
        options,
    )
}

/// Like [`forget`], with the names of the file `list` after this `flag`.
pub fn forget_by(
    input: &Path,
    flag: &str,
    list: &Path,
    output: &Path,
    options: &[&str],
) -> Result<Forgotten> {
    let list = format!("{flag}=@{}", list.display());
    let arguments = [
        "forget".as_ref(),
        input.as_os_str(),
        list.as_ref(),
        "--json".as_ref(),
        "--output".as_ref(),
        output.as_os_str(),
    ];
    let (record, seconds, peak_megabytes) =
        measured(Path::new(UNITERP), &arguments, options, &[0, 1, 3])?;
    Ok(Forgotten { seconds, peak_megabytes, ..serde_json::from_reader(BufReader::new(record))? })
}

/// Runs `binary` to one of these `exits`, and gives its output, its seconds and its peak megabytes.
pub fn measured(
    binary: &Path,
    arguments: &[&OsStr],
    options: &[&str],
    exits: &[i32],
) -> Result<(NamedTempFile, f64, Option<f64>)> {
    let (output, usage) = (NamedTempFile::new()?, NamedTempFile::new()?);
    let mut command = Command::new(binary);
    if cfg!(target_os = "linux") && Path::new(GNU_TIME).exists() {
        command = Command::new(GNU_TIME);
        command.args(["--quiet", "--format=%M", "--output"]).arg(usage.path()).arg(binary);
    }
    command.args(arguments).args(options).stdout(output.reopen()?).stderr(Stdio::piped());
    let start = Instant::now();
    let finished = command.output()?;
    let seconds = start.elapsed().as_secs_f64();
    if !finished.status.code().is_some_and(|code| exits.contains(&code)) {
        return Err(format!("uniterp failed: {}", String::from_utf8_lossy(&finished.stderr)).into());
    }
    let kibibytes = std::fs::read_to_string(usage.path())?.trim().parse::<f64>().ok();
    Ok((output, seconds, kibibytes.map(|size| size * 1024.0 / 1e6)))
}

pub fn read_tsv<T: DeserializeOwned>(path: &Path) -> Result<Vec<T>> {
    let reader = csv::ReaderBuilder::new().delimiter(b'\t').from_path(path);
    let rows = reader.and_then(|mut reader| reader.deserialize().collect());
    rows.map_err(|error| format!("{}: {error}", path.display()).into())
}
