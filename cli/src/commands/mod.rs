//! The commands that answer one question.

mod ask;
pub mod forget;
pub mod fuzz;
pub mod interpolate;
pub mod judge;
pub mod manual;
pub mod questions;
mod show;
mod subject;
pub mod verify;
