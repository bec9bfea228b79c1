//! iSL: IL with a box, and the strong Löb axiom `(□a → a) → a`.

use super::il;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { loeb: true, ..il::FRAMES };
