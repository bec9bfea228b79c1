//! KD: every world sees one, for each agent.

use super::k;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { serial: true, depths_apart: 1, calculus: None, ..k::FRAMES };
