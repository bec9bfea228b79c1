//! Reading formulas from files as people have them.

mod detect;
mod json;
mod lines;
mod rows;
mod source;
mod table;

pub use detect::Format;
pub use lines::{is_stdin, read_text};
pub use rows::{Body, Dialect, Fields, Row, Rows};
pub use source::Source;
