//! What each logic's frames are, one file each.

mod cpc;
mod gl;
mod il;
mod isl;
mod k;
mod k45;
mod kd;
mod kd45;
mod km;
mod kt;
mod s5;

use uniterp_syntax::Logic;

use crate::frames::Frames;

impl Frames {
    pub const fn of(logic: Logic) -> Self {
        match logic {
            Logic::K => k::FRAMES,
            Logic::GL => gl::FRAMES,
            Logic::IL => il::FRAMES,
            Logic::ISL => isl::FRAMES,
            Logic::CPC => cpc::FRAMES,
            Logic::KD => kd::FRAMES,
            Logic::KT => kt::FRAMES,
            Logic::K45 => k45::FRAMES,
            Logic::KD45 => kd45::FRAMES,
            Logic::S5 => s5::FRAMES,
            Logic::KM => km::FRAMES,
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
