//! IL: intuitionistic logic, without boxes. Its recursion is in `fast/intuitionistic.rs`.

use super::k;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { ordered: true, transitive: true, layered: false, ..k::FRAMES };
