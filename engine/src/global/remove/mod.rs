//! The ways to remove one name from the stored rules. Each gives the rules that replace its own.
//!
//! A class goes by substitution (`instance`) if that is exact, and otherwise by `resolution`, which may
//! leave `helpers`. A `role` is first translated into new classes, which then go by resolution.
//! Where a loss is allowed, either can go by `weakening`.

pub mod attempt;
mod conflicts;
pub mod helpers;
pub mod instance;
pub mod reshaping;
pub mod resolution;
pub mod role;
pub mod translation;
pub mod weakening;
