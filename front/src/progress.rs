//! How far the work on a question has come, for a front end to show.

use std::fmt;
use std::sync::{Arc, Mutex};

use uniterp_solver::ontology::Gauge;
use uniterp_solver::{Progress, Solver};

use crate::lock::lock;

/// What is being done, and how much of it is.
#[derive(Clone, Debug)]
pub enum Stage {
    Reading { file: String, gauge: Gauge },
    Forgetting(Progress),
}

/// The present stage, as another thread can ask for it. A clone is the same watch.
#[derive(Clone, Default)]
pub struct Watch(Arc<Mutex<Option<Stage>>>);

impl Watch {
    pub fn stage(&self) -> Option<Stage> {
        lock(&self.0).clone()
    }

    pub(crate) fn set(&self, stage: Option<Stage>) {
        *lock(&self.0) = stage;
    }

    /// `solver`, set to tell this watch how far its forgetting has come.
    pub fn on(&self, solver: Solver) -> Solver {
        let watch = self.clone();
        solver.progress(move |progress| watch.set(Some(Stage::Forgetting(progress))))
    }
}

impl Stage {
    /// How many parts of the stage are done, and how many it has.
    pub fn parts(&self) -> [usize; 2] {
        match self {
            Stage::Reading { gauge, .. } => [gauge.percent().into(), 100],
            Stage::Forgetting(progress) => [progress.removed, progress.total],
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [done, total] = self.parts();
        match self {
            Stage::Reading { file, .. } => write!(f, "{done}% of {file} read"),
            Stage::Forgetting(_) => write!(f, "{done} of {total} names removed"),
        }
    }
}
