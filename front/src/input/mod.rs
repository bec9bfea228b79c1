//! Reading formulas from files as people have them.

mod caveat;
mod cells;
mod detect;
mod file;
mod foreign;
mod imports;
mod json;
mod line;
mod lines;
mod row;
mod source;
mod stream;
mod table;

pub use caveat::Caveat;
pub use detect::Format;
pub use file::OpenFile;
pub use imports::ImportOptions;
pub use lines::read_text;
pub use row::{Row, Use};
pub use source::Sources;
pub use stream::{Stream, is_stdin};
