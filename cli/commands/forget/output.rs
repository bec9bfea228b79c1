//! The file that a view goes to. It is there whole or not at all, and never replaces an input.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use uniterp::ontology::Syntax;

use crate::cli::overwrite::require_folder;
use crate::front::fault::Fault;

/// Fails before the work is done if the result could not be written after it.
pub fn admit<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), Fault> {
    require_folder(path)?;
    let name = path.display();
    if path.is_dir() {
        return Err(Fault::input(format!("{name} is a folder")));
    }
    if path.is_file()
        && inputs.into_iter().any(|input| same_file::is_same_file(input, path).unwrap_or(false))
    {
        return Err(Fault::input(format!(
            "{name} is an input, and would lose what is forgotten; choose another name"
        )));
    }
    Ok(())
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// The syntax that the name of `path` stands for. Protégé ends a name in `.owl.xml` for OWL/XML.
pub fn syntax(path: &Path) -> Option<Syntax> {
    let is_owl_xml = path.to_string_lossy().to_lowercase().ends_with(".owl.xml");
    is_owl_xml
        .then_some(Syntax::OwlXml)
        .or_else(|| Syntax::of_extension(path.extension()?.to_str()?))
}

pub fn write(path: &Path, text: &str) -> Result<(), Fault> {
    let replace = || {
        // A device or a pipe cannot be replaced, and a link is to stay one.
        if path.symlink_metadata().is_ok_and(|file| !file.is_file()) {
            return fs::write(path, text);
        }
        let mut file =
            tempfile::Builder::new().make_in(folder(path), |name| fs::File::create_new(name))?;
        file.write_all(text.as_bytes())?;
        if let Ok(old) = path.metadata() {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.persist(path).map(drop).map_err(|failure| failure.error)
    };
    replace().map_err(|error| Fault::io(path.display(), &error))
}
