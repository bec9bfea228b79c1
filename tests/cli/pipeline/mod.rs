//! uniterp in the pipeline of an OBO ontology: its formats, term files, imports and reviews.

mod catalogs;
mod formats;
mod reading;
mod reviews;
mod samples;
mod terms;
