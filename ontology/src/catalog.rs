//! XML catalogs, such as Protégé's `catalog-v001.xml`, which say where on the disk an import is.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use horned_owl::model::OntologyID;
use percent_encoding::percent_decode_str;

use crate::encoding::decode;
use crate::model::{Item, MAX_FILE_BYTES, declared, distinct, id_of, iri};
use crate::{Error, Limits, Ontology, Syntax};

/// An OASIS XML catalog. Only its entries for local files are used: nothing is ever fetched.
///
/// ```no_run
/// use uniterp_ontology::{Catalog, Limits, Ontology};
///
/// let (catalog, bytes) = (Catalog::open("catalog-v001.xml")?, std::fs::read("edit.owl")?);
/// let found = catalog.imports_of(&Ontology::read(&bytes)?, &Limits::none())?;
/// let imports = Vec::from_iter(found.into_iter().map(|(_, import)| import));
/// let whole = Ontology::read_importing(&bytes, &imports)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Catalog(horned_catalog::Catalog);

/// `error` with the name of the file that it is about.
fn in_file(path: &Path, error: impl std::fmt::Display) -> Error {
    Error::unreadable(format_args!("{}: {error}", path.display()))
}

fn bytes_of(path: &Path, limits: &Limits) -> Result<Vec<u8>, Error> {
    let file = path.metadata().map_err(|error| in_file(path, error))?;
    if !file.is_file() {
        return Err(in_file(path, "it is no plain file"));
    }
    if file.len() > MAX_FILE_BYTES {
        return Err(Error::TooLarge);
    }
    limits.meter(file.len()).step()?;
    std::fs::read(path).map_err(|error| in_file(path, error))
}

fn read(path: &Path, declarations: &[Ontology], limits: &Limits) -> Result<Ontology, Error> {
    Ontology::read_within(&bytes_of(path, limits)?, declarations, limits)
        .map_err(|error| error.reworded(|it| in_file(path, it)))
}

impl Catalog {
    /// Reads the catalog at `path`. Its relative entries start from its folder.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = bytes_of(path, &Limits::none())?;
        let (text, _) = decode(&bytes);
        if !text.contains("<catalog") && !text.contains(":catalog") {
            return Err(in_file(path, "this is no XML catalog"));
        }
        let catalog = horned_catalog::Catalog::from_str(&text, path.with_file_name(""));
        catalog.map(Self).map_err(|error| in_file(path, error))
    }

    /// The local file that the catalog has for `iri`, if any. It need not exist.
    pub fn file_of(&self, iri: &str) -> Option<PathBuf> {
        let path = self.0.resolve(iri).filter(|path| !path.to_string_lossy().contains("://"))?;
        // An entry is a URI, in which Protégé writes a space as %20.
        let decoded = percent_decode_str(&path.to_string_lossy()).decode_utf8_lossy().into_owned();
        Some(if path.exists() { path } else { decoded.into() })
    }

    /// The ontologies that `ontology` lacks, and those that they import in turn, as far as the catalog has
    /// files for them. Each comes with its path, and is ready for [`Ontology::read_importing`].
    pub fn imports_of(
        &self,
        ontology: &Ontology,
        limits: &Limits,
    ) -> Result<Vec<(PathBuf, Ontology)>, Error> {
        let own = id_of(&ontology.items).into_iter().flat_map(|id| id.iri.iter().chain(&id.viri));
        let mut seen = BTreeSet::from_iter(own.map(ToString::to_string));
        let mut wanted = Vec::from_iter(ontology.missing_imports().map(String::from));
        let (mut found, mut next) = (Vec::new(), 0);
        while let Some(import) = wanted.get(next).cloned() {
            next += 1;
            let Some(path) = self.file_of(&import).filter(|_| seen.insert(import.clone())) else {
                continue;
            };
            let led = |it| Error::unreadable(format_args!("the catalog leads <{import}> to {it}"));
            let read = read(&path, &[], limits).map_err(|error| error.reworded(led))?;
            wanted.extend(read.missing_imports().map(String::from));
            found.push((import, path, read));
        }
        let all =
            found.iter().map(|(.., read)| read).chain([ontology]).flat_map(|it| it.items.iter());
        let declarations = all
            .filter(|item| declared(&item.component).is_some())
            .map(|item| Item::from(item.component.clone()));
        let declarations =
            [Ontology::new(distinct(declarations.collect()), Vec::new(), Syntax::Functional)];
        let finish = |(import, path, mut own): (String, PathBuf, Ontology)| {
            // Some syntaxes tell the sort of a property by its declaration, which may be in an import.
            if own.missing_imports().next().is_some()
                && matches!(own.syntax(), Syntax::RdfXml | Syntax::Turtle | Syntax::Manchester)
            {
                own = read(&path, &declarations, limits)?;
            }
            // The file meets the import whatever it calls itself.
            own.extend(vec![OntologyID { iri: Some(iri(&import)), viri: None }.into()]);
            Ok((path, own))
        };
        found.into_iter().map(finish).collect()
    }
}
