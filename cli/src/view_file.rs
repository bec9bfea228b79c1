//! The file that a view goes to: whether it may, and in which syntax.

use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use uniterp_front::fault::Fault;
use uniterp_solver::Axioms;
use uniterp_solver::ontology::Syntax;

use crate::files::{self, require_folder, require_no_input};

/// The extensions of formats that a view is not written in.
const FOREIGN: [&str; 22] = [
    "jsonl", "jsonld", "rj", "yaml", "yml", "nq", "trig", "trix", "hdt", "krss", "gz", "bz2", "xz",
    "zst", "zip", "csv", "tsv", "xlsx", "html", "tex", "cnf", "db",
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

fn is_compressed(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gz"))
}

/// The name of `path` in lower case, without the ending of a compressed file.
fn plain_name(path: &Path) -> String {
    let plain = if is_compressed(path) { &path.with_extension("") } else { path };
    plain.to_string_lossy().to_lowercase()
}

/// The syntax that the name of `path` stands for, if it stands for one. Fails if it stands for another format.
pub fn syntax(path: &Path) -> Result<Option<Syntax>, Fault> {
    let name = plain_name(path);
    let extension = Path::new(&name).extension().and_then(|it| it.to_str()).unwrap_or_default();
    Ok(match extension {
        // Protégé ends a name so for OWL/XML.
        _ if name.ends_with(".owl.xml") => Some(Syntax::OwlXml),
        "n3" => Some(Syntax::Turtle),
        _ if FOREIGN.contains(&extension) => {
            return Err(Fault::input(format!(
                "{}: a view cannot be written as .{extension}; end the name in .owl, .owx, .ofn, .ttl, .nt, .omn, .obo, .json or .txt, or name a syntax with --to",
                path.display()
            )));
        }
        _ => Syntax::of_extension(extension),
    })
}

/// The syntax for a `path` that stands for none, if that of the `input` will not do.
pub fn fallback(path: &Path, input: &Axioms) -> Option<Syntax> {
    let own = if let Axioms::Ontology(ontology) = input { Some(ontology.syntax()) } else { None };
    (plain_name(path).ends_with(".xml") && own != Some(Syntax::OwlXml)).then_some(Syntax::RdfXml)
}

/// Makes the file at `path` with this `text`, compressed if its name says so.
pub fn write(path: &Path, text: &str) -> Result<(), Fault> {
    if !is_compressed(path) {
        return files::write_text(path, text);
    }
    files::write(path, |file| {
        let mut packed = GzEncoder::new(file, Compression::default());
        packed.write_all(text.as_bytes()).and_then(|()| packed.try_finish())
    })
}
