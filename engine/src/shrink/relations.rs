//! The frames of the sample models: random ones for each logic, and closing one under its conditions.

use std::sync::OnceLock;

use uniterp_syntax::Logic;

use super::signature::{MANY, Relation};
use crate::frames::Frames;

/// The strict order and the modal relation of the random models.
pub struct Relations {
    pub order: Relation<MANY>,
    pub modal: Relation<MANY>,
}

impl Relations {
    /// The random frames for `logic`. They are made on first use.
    pub fn of(logic: Logic) -> &'static Self {
        static MADE: [OnceLock<Relations>; Logic::ALL.len()] =
            [const { OnceLock::new() }; Logic::ALL.len()];
        MADE[logic as usize].get_or_init(|| Self::random(Frames::of(logic)))
    }

    fn random(frames: Frames) -> Self {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut relations = Self { order: Relation::EMPTY, modal: Relation::EMPTY };
        for model in 0..64 {
            let (mut order, mut modal) = ([0; MANY], [0; MANY]);
            let reach = 2 + model as usize % 4;
            for from in 0..MANY - 1 {
                // Not `rng.usize`, whose numbers depend on the machine's word.
                let degree = [0, 0, 1, 1, 1, 2, 2, 3][rng.u64(model as u64 % 2..8) as usize];
                for _ in 0..degree {
                    let to = 1 << rng.u64(from as u64 + 1..MANY.min(from + 1 + reach) as u64);
                    order[from] |= to;
                    modal[from] |=
                        if !frames.ordered || frames.strict || rng.bool() { to } else { 0 };
                }
            }
            close(frames, &mut order, &mut modal);
            relations.order.set_model(model, &order);
            relations.modal.set_model(model, &modal);
        }
        relations
    }
}

/// Adds the edges that the frame conditions require. Those that are given must run from lower to
/// higher numbers, and `order` must contain `modal`.
pub fn close<const N: usize>(frames: Frames, order: &mut [u16; N], modal: &mut [u16; N]) {
    if frames.have_cycles() {
        add_cycles(frames, modal);
    } else if frames.transitive {
        for from in (0..N).rev() {
            let (later, seen) = (order[from], modal[from]);
            for to in (from + 1..N).filter(|to| later >> to & 1 == 1) {
                order[from] |= order[to];
                modal[from] |= if seen >> to & 1 == 1 { order[to] } else { modal[to] };
            }
        }
    }
}

/// Adds the loops or clusters that the `frames` require. A cluster is made of the worlds that a
/// root sees, as far as they are in none yet.
fn add_cycles<const N: usize>(frames: Frames, modal: &mut [u16; N]) {
    let mut in_clusters = 0;
    for from in 0..N {
        if in_clusters >> from & 1 == 1 {
            continue;
        }
        let mut seen = modal[from] & !in_clusters;
        if frames.reflexive || frames.serial && seen == 0 {
            seen |= 1 << from;
        }
        modal[from] = seen;
        if frames.clustered {
            (from..N).filter(|to| seen >> to & 1 == 1).for_each(|to| modal[to] = seen);
            in_clusters |= seen;
        }
    }
}
