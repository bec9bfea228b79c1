//! The files that certificates are written to. None takes the place of anything but a certificate.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use uniterp_front::fault::Fault;
use uniterp_solver::Certificate;

use crate::files::{self, is_ours, require_folder};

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
