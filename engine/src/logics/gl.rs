//! GL: K with Löb's axiom `□(□a → a) → □a`. The recursion is K's, but a box also holds at the
//! successors.

use super::k;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { transitive: true, loeb: true, layered: false, ..k::FRAMES };
