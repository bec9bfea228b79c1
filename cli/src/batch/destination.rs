//! Where output goes. An existing file is never overwritten unasked.

use std::fs::{File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use uniterp_front::fault::Fault;
use uniterp_front::input::is_stdin;

use super::gather::Gatherer;
use crate::files::{NewFile, is_input};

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
    sink: Sink,
}

enum Sink {
    Stdout,
    /// A file that grows by whole records, so that a run can be resumed.
    Growing(Gatherer),
    /// A file that appears only once it is finished. Until then the old file is locked.
    Whole {
        file: NewFile,
        _old: Option<File>,
    },
}

impl OutputFile {
    /// The path, unless it is standard output, a device or a pipe.
    pub fn plain_file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_stdin(path) && (path.is_file() || !path.exists()))
    }

    /// Opens the output for appending. It is empty, unless `keep` allows what it already holds.
    pub fn open(&self, inputs: &[PathBuf], keep: bool) -> Result<Destination, Fault> {
        let plain = self.plain_file().is_some();
        let mut destination = self.admitted(inputs, keep, |path| {
            Ok(Sink::Growing(Gatherer::new(self.locked(path)?, plain)))
        })?;
        if plain && !keep {
            destination.truncate(0)?;
        }
        Ok(destination)
    }

    /// Opens the output so that it stays as it is, unless it is [finished](Destination::finish).
    pub fn open_whole(&self, inputs: &[PathBuf]) -> Result<Destination, Fault> {
        self.admitted(inputs, false, |path| {
            let old = path.is_file().then(|| self.locked(path)).transpose()?;
            Ok(Sink::Whole {
                file: NewFile::create(path).map_err(|error| Fault::io(path.display(), &error))?,
                _old: old,
            })
        })
    }

    fn admitted(
        &self,
        inputs: &[PathBuf],
        keep: bool,
        open: impl FnOnce(&Path) -> Result<Sink, Fault>,
    ) -> Result<Destination, Fault> {
        let Some(path) = self.output.as_deref().filter(|path| !is_stdin(path)) else {
            return Ok(Destination { name: "standard output".into(), sink: Sink::Stdout });
        };
        let name = path.display().to_string();
        if is_input(path, inputs.iter().map(PathBuf::as_path)) {
            return Err(Fault::input(format!("{name} is also an input; choose another output")));
        }
        if path.is_file() && !keep && !self.overwrite {
            return Err(Fault::input(format!(
                "{name} exists; give --overwrite to replace it, or for a batch --resume to go on"
            )));
        }
        Ok(Destination { name, sink: open(path)? })
    }

    fn locked(&self, path: &Path) -> Result<File, Fault> {
        let file = File::options()
            .create(true)
            .append(true)
            .open(path)
            .map_err(|error| Fault::io(path.display(), &error))?;
        // Some cluster file systems have no locks, which is no reason to stop.
        if self.plain_file().is_some() && matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(Fault::input(format!("another run is writing {}", path.display())));
        }
        Ok(file)
    }
}

impl Destination {
    pub fn truncate(&mut self, length: u64) -> Result<(), Fault> {
        let Sink::Growing(file) = &self.sink else { return Ok(()) };
        file.truncate(length).map_err(|error| Fault::io(&self.name, &error))
    }

    pub fn write(&mut self, text: &str) -> Result<(), Fault> {
        let written = match &mut self.sink {
            Sink::Stdout => io::stdout().write_all(text.as_bytes()),
            Sink::Growing(file) => file.write(text),
            Sink::Whole { file, .. } => file.write_all(text.as_bytes()),
        };
        written.map_err(|error| Fault::io(&self.name, &error))
    }

    /// Ends the output. Only if this succeeds is it known that all has been written.
    pub fn finish(&mut self) -> Result<(), Fault> {
        let finished = match &mut self.sink {
            Sink::Stdout => Ok(()),
            Sink::Growing(file) => file.flush(),
            Sink::Whole { file, .. } => file.finish(),
        };
        finished.map_err(|error| Fault::io(&self.name, &error))
    }
}
