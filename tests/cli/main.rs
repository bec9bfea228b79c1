//! The `uniterp` binary, tested as its users run it.

mod agreement;
mod batch;
mod browser;
mod cases;
mod certificates;
mod commands;
mod docs;
mod formats;
mod inputs;
mod konclude;
mod ontologies;
mod schedulers;
mod serve;
mod support;
mod theories;
mod warnings;
