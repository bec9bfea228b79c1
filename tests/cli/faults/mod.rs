//! Small files on which a tool for ontologies easily goes wrong, each with its right value.

pub mod folder;
mod reading;
mod verdicts;
mod views;
mod writing;
