//! Where output goes. An existing file is never overwritten unasked.

use std::fs::{OpenOptions, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::gather::Gatherer;
use crate::front::fault::Fault;
use crate::front::input::is_stdin;

#[derive(Args, Clone, Debug)]
pub struct OutputFile {
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Replace the output file if it exists
    #[arg(long, visible_alias = "force", requires = "output")]
    pub overwrite: bool,
}

pub struct Destination {
    pub name: String,
    /// `None` for standard output.
    file: Option<Gatherer>,
}

impl OutputFile {
    /// The path, unless it is standard output, a device or a pipe.
    pub fn plain_file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_stdin(path) && (path.is_file() || !path.exists()))
    }

    /// Opens the output for appending. It is empty, unless `keep` allows what it already holds.
    pub fn open(&self, inputs: &[PathBuf], keep: bool) -> Result<Destination, Fault> {
        let Some(path) = self.output.as_deref().filter(|path| !is_stdin(path)) else {
            return Ok(Destination { name: "standard output".into(), file: None });
        };
        let name = path.display().to_string();
        let plain = self.plain_file().is_some();
        if plain && inputs.iter().any(|input| same_file::is_same_file(input, path).unwrap_or(false))
        {
            return Err(Fault::input(format!("{name} is also an input; choose another output")));
        }
        if plain && path.exists() && !keep && !self.overwrite {
            return Err(Fault::input(format!(
                "{name} exists; give --overwrite to replace it, or for a batch --resume to go on"
            )));
        }
        let file = OpenOptions::new()
            .create(true)
            .append(true)
            .open(path)
            .map_err(|error| Fault::io(&name, &error))?;
        // Some cluster file systems have no locks, which is no reason to stop.
        if plain && matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(Fault::input(format!("another run is writing {name}")));
        }
        let mut destination = Destination { name, file: Some(Gatherer::new(file, plain)) };
        if plain && !keep {
            destination.truncate(0)?;
        }
        Ok(destination)
    }
}

impl Destination {
    pub fn truncate(&mut self, length: u64) -> Result<(), Fault> {
        self.file
            .iter()
            .try_for_each(|file| file.truncate(length))
            .map_err(|error| Fault::io(&self.name, &error))
    }

    pub fn write(&mut self, text: &str) -> Result<(), Fault> {
        let written = match &self.file {
            Some(file) => file.write(text),
            None => io::stdout().write_all(text.as_bytes()),
        };
        written.map_err(|error| Fault::io(&self.name, &error))
    }

    /// Only after this is it known that all has been written.
    pub fn flush(&mut self) -> Result<(), Fault> {
        self.file
            .iter()
            .try_for_each(Gatherer::flush)
            .map_err(|error| Fault::io(&self.name, &error))
    }
}
