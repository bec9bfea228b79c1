//! KM: the frames of iSL in which a world sees all that are strictly after it.

use super::isl;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { strict: true, calculus: None, ..isl::FRAMES };
