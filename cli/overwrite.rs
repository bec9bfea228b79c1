//! Where a file may be written: in a folder that is there, and over nothing but what uniterp wrote.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::front::fault::Fault;

/// Fails if the folder that `path` names is missing.
pub fn require_folder(path: &Path) -> Result<(), Fault> {
    if path.parent().is_some_and(|folder| folder != Path::new("") && !folder.is_dir()) {
        return Err(Fault::input(format!("{}: there is no such folder", path.display())));
    }
    Ok(())
}

/// A file of ours starts with its `format`, unless a full disk cut it shorter.
pub fn is_ours(path: &Path, format: &str) -> io::Result<bool> {
    let (ours, mut start) = (format!(r#"{{"format":"{format}""#), Vec::new());
    File::open(path)?.take(ours.len() as u64).read_to_end(&mut start)?;
    Ok(ours.as_bytes().starts_with(&start))
}
