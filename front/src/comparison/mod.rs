//! A comparison of two ontologies or theories, for people: as text, and as Markdown for a pull request.

mod groups;
mod markdown;
mod text;

pub use markdown::markdown;
pub use text::{changed_terms, findings, grounds, terms_in_brief};
