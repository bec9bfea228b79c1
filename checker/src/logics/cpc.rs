//! CPC: the formulas of K without boxes, which speak of one world only.

pub use super::k::FRAMES;
