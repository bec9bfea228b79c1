//! The files that certificates are written to. None takes the place of anything but a certificate.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use uniterp_front::fault::Fault;
use uniterp_solver::Certificate;

use crate::files::{self, is_ours, require_folder};

/// How much of a row's id goes into its file's name.
const NAME_BYTES: usize = 100;

pub fn is_stdout(path: &Path) -> bool {
    path == Path::new("-")
}

/// Fails if writing to `path` would destroy something else, or if its folder is missing.
pub fn admit(path: &Path) -> Result<(), Fault> {
    require_folder(path)?;
    let name = path.display();
    let unreadable = |error| Fault::io(&name, &error);
    if path.is_dir() || path.is_file() && !is_ours(path, Certificate::FORMAT).map_err(unreadable)? {
        return Err(Fault::input(format!(
            "{name} is in the way, and is no certificate; move it, or choose another name"
        )));
    }
    Ok(())
}

/// Writes one line of JSON; for `-`, to standard output.
pub fn write(path: &Path, certificate: &Certificate) -> Result<(), Fault> {
    let line = |out: &mut dyn Write| {
        let mut out = BufWriter::new(out);
        serde_json::to_writer(&mut out, certificate)?;
        out.write_all(b"\n").and_then(|()| out.flush())
    };
    if is_stdout(path) {
        return line(&mut io::stdout()).map_err(|error| Fault::io("standard output", &error));
    }
    admit(path)?;
    files::write(path, |file| line(file))
}

pub fn make_folder(folder: &Path) -> Result<(), Fault> {
    fs::create_dir_all(folder).map_err(|error| Fault::io(folder.display(), &error))
}

/// The name of a row's file. Ids are any text and may repeat, so its number comes first.
pub fn name_for_row(number: u64, id: &str) -> String {
    let start = id.char_indices().take_while(|&(at, _)| at < NAME_BYTES);
    let safe = start.map(|(_, c)| if c.is_alphanumeric() || "-_.".contains(c) { c } else { '_' });
    format!("{number}-{}.json", String::from_iter(safe))
}
