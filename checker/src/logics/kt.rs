//! KT: every world sees itself, for each agent.

use uniterp_syntax::Logic;

use super::kd;
use crate::frames::Frames;

pub const FRAMES: Frames =
    Frames { reflexive: true, neighbours: Some([Logic::K, Logic::S5]), ..kd::FRAMES };
