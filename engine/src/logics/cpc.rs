//! CPC: K without boxes. Variables that clauses define go first, in `fast/gates.rs`.

use super::k;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { propositional: true, ..k::FRAMES };
