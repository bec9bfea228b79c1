//! Telling a file that uniterp wrote from one that it must not replace.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// A file of ours starts with its `format`, unless a full disk cut it shorter.
pub fn is_ours(path: &Path, format: &str) -> io::Result<bool> {
    let (ours, mut start) = (format!(r#"{{"format":"{format}""#), Vec::new());
    File::open(path)?.take(ours.len() as u64).read_to_end(&mut start)?;
    Ok(ours.as_bytes().starts_with(&start))
}
