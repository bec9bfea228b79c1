//! KT: every world sees itself, for each agent.

use super::kd;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { reflexive: true, ..kd::FRAMES };
