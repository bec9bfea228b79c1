//! Where an ontology's imports are found. Nothing is ever fetched.

use std::path::{Path, PathBuf};

use uniterp_solver::ontology::{Catalog, Limits, Ontology, OntologyError};

/// What the user has said about imports.
#[derive(Clone, Debug, Default)]
pub struct ImportOptions {
    /// Ontologies that are read as part of each input.
    pub files: Vec<PathBuf>,
    pub catalog: Option<PathBuf>,
    /// Whether an ontology is taken without the imports that it still lacks.
    pub ignores_missing: bool,
}

impl ImportOptions {
    /// Whether any file is named, which only an ontology has a use for.
    pub fn name_files(&self) -> bool {
        !self.files.is_empty() || self.catalog.is_some()
    }
}

/// Finds and reads the imports of an ontology. Behind this trait, the code for catalogs stays out of the
/// page, which has no files.
pub trait Finder: Send {
    fn imports_of(
        &self,
        ontology: &Ontology,
        limits: &Limits,
    ) -> Result<Vec<(PathBuf, Ontology)>, OntologyError>;
}

impl Finder for Catalog {
    fn imports_of(
        &self,
        ontology: &Ontology,
        limits: &Limits,
    ) -> Result<Vec<(PathBuf, Ontology)>, OntologyError> {
        Catalog::imports_of(self, ontology, limits)
    }
}

/// The catalog in the folder of the file at `path`, if there is one with a usual name.
pub fn catalog_beside(path: &Path) -> Option<PathBuf> {
    let usual = ["catalog-v001.xml", "catalog.xml"].map(|name| path.with_file_name(name));
    usual.into_iter().find(|catalog| catalog.is_file())
}
