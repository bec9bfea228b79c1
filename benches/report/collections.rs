//! The ontology files of a public collection, which may be compressed.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::Result;

/// The files in `folder` with one of these `extensions`, in order, as plain copies in `scratch`.
pub fn unpacked(folder: &Path, extensions: &[&str], scratch: &Path) -> Result<Vec<PathBuf>> {
    let mut copies = Vec::new();
    for entry in fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))? {
        let path = entry?.path();
        let copy = scratch.join(name(&path).trim_end_matches(".gz"));
        if copy.extension().is_some_and(|own| extensions.iter().any(|wanted| own == *wanted)) {
            // With --force, gzip passes on a file that is not compressed.
            if !Command::new("gzip")
                .arg("-dcf")
                .arg(&path)
                .stdout(File::create(&copy)?)
                .status()?
                .success()
            {
                return Err(format!("{} cannot be unpacked", path.display()).into());
            }
            copies.push(copy);
        }
    }
    copies.sort();
    Ok(copies)
}

pub fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
