//! Deciding what follows from the stored rules, by a tableau.

pub mod tableau;
mod world;
