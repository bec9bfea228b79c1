//! iSL: the order of IL, in which some edges are modal.

use super::il;
use crate::frames::{Calculus, Frames};

pub const FRAMES: Frames = Frames { loeb: true, calculus: Some(Calculus::G4islt), ..il::FRAMES };
