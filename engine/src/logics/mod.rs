//! What each logic's frames are, one file each.

mod gl;
mod il;
mod isl;
mod k;

use uniterp_syntax::Logic;

use crate::frames::Frames;

impl Frames {
    pub const fn of(logic: Logic) -> Self {
        match logic {
            Logic::K => k::FRAMES,
            Logic::GL => gl::FRAMES,
            Logic::IL => il::FRAMES,
            Logic::ISL => isl::FRAMES,
            _ => panic!("each logic needs a file in the engine"),
        }
    }
}

// A match on another crate's growing enum must have a last arm. This makes it fail the build.
const _: () = {
    let mut index = 0;
    while index < Logic::ALL.len() {
        Frames::of(Logic::ALL[index]);
        index += 1;
    }
};
