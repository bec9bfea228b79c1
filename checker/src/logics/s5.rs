//! S5: the frames of K45 whose root is in the cluster.

use super::kd45;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { reflexive: true, ..kd45::FRAMES };
