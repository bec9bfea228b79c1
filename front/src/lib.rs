//! What the command, the Python package and the calculator page share: files and named fields in,
//! records and JSON out. Nothing here prints.
//!
//! This crate is private to uniterp, and may change in any release.

#![allow(missing_docs, reason = "it is public only to uniterp's own front ends")]

pub mod answerer;
pub mod calculator;
pub mod comparison;
pub mod entries;
pub mod fault;
pub mod form;
pub mod global;
pub mod input;
pub mod lock;
pub mod members;
pub mod name_list;
pub mod pool;
pub mod progress;
pub mod record;
pub mod rocq;
pub mod text;
pub mod variables;
pub mod view;
pub mod wording;
