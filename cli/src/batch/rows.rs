//! The problems in a list of files, one at a time and not yet parsed.

use std::path::PathBuf;

use uniterp_front::fault::Fault;
use uniterp_front::input::{Format, OpenFile, Row, Stream, Use, is_stdin};

use crate::console::remark;

pub struct Rows {
    paths: std::vec::IntoIter<PathBuf>,
    several: bool,
    format: Option<Format>,
    purpose: Use,
    /// Whether a file that names no logic is an error.
    needs_logic: bool,
    current: Option<OpenFile>,
}

impl Rows {
    /// Opens the first file, so that most mistakes show before any output is made.
    pub fn open(
        paths: &[PathBuf],
        format: Option<Format>,
        purpose: Use,
        needs_logic: bool,
    ) -> Result<Self, Fault> {
        for path in paths.iter().filter(|path| !is_stdin(path)) {
            if path.metadata().map_err(|error| Fault::io(path.display(), &error))?.is_dir() {
                return Err(Fault::input(format!(
                    "{0} is a folder; name its files, as in {0}/*",
                    path.display()
                )));
            }
        }
        let mut rows = Self {
            paths: Vec::from(paths).into_iter(),
            several: paths.len() > 1,
            format,
            purpose,
            needs_logic,
            current: None,
        };
        rows.open_next()?;
        Ok(rows)
    }

    fn open_next(&mut self) -> Result<(), Fault> {
        self.current = None;
        let Some(path) = self.paths.next() else { return Ok(()) };
        let mut file = OpenFile::new(Stream::open(&path)?, self.format, self.purpose)?;
        remark(&file.lines.notes);
        if self.needs_logic && !file.find_own_logic() {
            return Err(Fault::input(format!(
                "{} names no logic; choose one with -l",
                file.lines.name
            )));
        }
        self.current = Some(file);
        Ok(())
    }

    pub fn next(&mut self) -> Result<Option<Row>, Fault> {
        while let Some(file) = &mut self.current {
            match file.next_row(self.several)? {
                Some(row) => return Ok(Some(row)),
                None => self.open_next()?,
            }
        }
        Ok(None)
    }
}
