//! An ontology's classes and object properties, by the names that formulas and people have for them.

mod spellings;
mod subsets;
mod table;
mod term_list;
mod terms;

pub(crate) use spellings::labels;
pub use table::Names;
pub use term_list::ListedTerm;
pub use terms::Term;
