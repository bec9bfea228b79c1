//! Removing many names: which goes next, with what budget, and what is done if some are left.

mod agenda;
pub mod forgetter;
pub mod orders;
