//! What the readers and writers of OBO and of OBO Graphs share.

pub mod graphs;
pub mod ids;
pub mod layout;
pub mod tags;
pub mod text;
