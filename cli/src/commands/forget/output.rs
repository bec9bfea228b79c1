//! The file that a view goes to: whether it may, and in which syntax.

use std::path::Path;

use uniterp_front::fault::Fault;
use uniterp_solver::ontology::Syntax;

use crate::files::{require_folder, require_no_input};

/// The extensions of formats that a view is not written in.
const FOREIGN: [&str; 24] = [
    "json", "jsonl", "jsonld", "rj", "yaml", "yml", "nt", "nq", "trig", "trix", "hdt", "krss",
    "gz", "bz2", "xz", "zst", "zip", "csv", "tsv", "xlsx", "html", "tex", "cnf", "db",
];

/// Fails before the work is done if the result could not be written after it.
pub fn admit<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<(), Fault> {
    require_folder(path)?;
    let name = path.display();
    if path.is_dir() {
        return Err(Fault::input(format!("{name} is a folder")));
    }
    require_no_input(path, inputs)
}

/// The syntax that the name of `path` stands for, if it stands for one. Fails if it stands for another format.
pub fn syntax(path: &Path) -> Result<Option<Syntax>, Fault> {
    let name = path.to_string_lossy().to_lowercase();
    let extension = Path::new(&name).extension().and_then(|it| it.to_str()).unwrap_or_default();
    Ok(match extension {
        // Protégé ends a name so for OWL/XML.
        _ if name.ends_with(".owl.xml") => Some(Syntax::OwlXml),
        "n3" => Some(Syntax::Turtle),
        _ if FOREIGN.contains(&extension) => {
            return Err(Fault::input(format!(
                "{}: a view cannot be written as .{extension}; end the name in .owl, .owx, .ofn, .ttl or .txt, or name a syntax with --to",
                path.display()
            )));
        }
        _ => Syntax::of_extension(extension),
    })
}

/// The syntax for a `path` that stands for none, if the `input`'s own will not do.
pub fn fallback(path: &Path, input: Option<Syntax>) -> Option<Syntax> {
    let is_xml = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("xml"));
    (is_xml && input != Some(Syntax::OwlXml)).then_some(Syntax::RdfXml)
}
