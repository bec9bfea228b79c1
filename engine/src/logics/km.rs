//! KM: iSL with `□a → b ∨ (b → a)`. The recursion is iSL's, after the laws in `fast/strict.rs`.

use super::isl;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { strict: true, ..isl::FRAMES };
