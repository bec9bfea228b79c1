//! Reading formulas from files as people have them.

mod caveat;
mod cells;
mod detect;
mod file;
mod foreign;
mod json;
mod line;
mod lines;
mod row;
mod rows;
mod source;
mod table;

pub use caveat::Caveat;
pub use detect::{Format, Use};
pub use lines::{is_stdin, read_text};
pub use row::Row;
pub use rows::Rows;
pub use source::{AxiomFile, Sources};
