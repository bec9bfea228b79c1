//! K45: a transitive and euclidean relation. The root sees a cluster, which may be empty.

use super::k;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { clustered: true, depths_apart: 1, calculus: None, ..k::FRAMES };
