//! How a message names an option.

use std::path::Path;

/// The way in which the user gives options.
#[derive(Clone, Copy, Debug, Default)]
pub enum Wording {
    #[default]
    CommandLine,
    /// As Python's keyword arguments.
    Keywords,
}

impl Wording {
    /// The flag that the command calls `--name`, switched on.
    pub fn flag(self, name: &str) -> String {
        match self {
            Wording::CommandLine => format!("--{name}"),
            Wording::Keywords => format!("{}=True", name.replace('-', "_")),
        }
    }

    /// The option for the files of imports.
    pub fn imports(self) -> &'static str {
        match self {
            Wording::CommandLine => "--import",
            Wording::Keywords => "imports=",
        }
    }

    /// The option that names this `catalog`.
    pub fn catalog(self, catalog: &Path) -> String {
        match self {
            Wording::CommandLine => format!("--catalog {}", catalog.display()),
            Wording::Keywords => format!("catalog={catalog:?}"),
        }
    }
}
