//! The `uniterp` binary, tested as its users run it.

mod agreement;
mod batch;
mod batch_axioms;
mod browser;
mod cases;
mod certificates;
mod commands;
mod docs;
mod edges;
mod faults;
mod features;
#[path = "../../fuzz/src/forge.rs"]
mod forge;
mod formats;
mod inputs;
mod konclude;
mod ontologies;
mod outside;
mod owlapi;
mod pipeline;
mod random_obo;
mod random_owl;
mod rocq;
mod round_trip;
mod schedulers;
mod serve;
mod support;
mod theories;
mod warnings;
