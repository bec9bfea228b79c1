//! Following the recursion, for an explanation.

use rustc_hash::FxHashMap;
use uniterp_syntax::Sequent;

use crate::arena::{Id, Var, Vocabulary};
use crate::entry::{Entry, Task};
use crate::stats::ConstructionRule;
use crate::workspace::Workspace;
use crate::{Branch, Explanation, Step, shrink};

#[derive(Clone)]
struct Recorded {
    entry: Entry,
    pivot: Var,
    rules: Vec<&'static str>,
    value: Id,
    branches: Vec<Branch>,
}

/// Follows a computation that runs on one thread.
#[derive(Clone)]
pub struct Recorder {
    pub pivot: Var,
    most_steps: usize,
    steps: Vec<Recorded>,
    numbers: FxHashMap<Entry, usize>,
    roots: Vec<Branch>,
    /// The entries that are being computed, outermost first; `None` for one that is beyond those to
    /// be shown.
    open: Vec<Option<usize>>,
    omitted: usize,
}

impl Recorder {
    pub fn new(most_steps: usize) -> Self {
        let (steps, numbers, roots, open) = Default::default();
        Self { pivot: Var::PIVOT, most_steps, steps, numbers, roots, open, omitted: 0 }
    }

    fn link(&mut self, branch: Branch) {
        let branches = match self.open.last() {
            None => &mut self.roots,
            Some(Some(parent)) => &mut self.steps[*parent].branches,
            Some(None) => return,
        };
        if branches.iter().all(|known| known.step != branch.step) {
            branches.push(branch);
        }
    }

    pub fn reuse(&mut self, entry: &Entry) {
        if let Some(&step) = self.numbers.get(entry) {
            self.link(Branch { step, reused: true });
        }
    }

    pub fn enter(&mut self, entry: &Entry) {
        let step = self.steps.len();
        if step == self.most_steps {
            self.omitted += 1;
            return self.open.push(None);
        }
        self.link(Branch { step, reused: false });
        self.numbers.insert(entry.clone(), step);
        let (entry, rules, branches) = (entry.clone(), Vec::new(), Vec::new());
        self.steps.push(Recorded { entry, pivot: self.pivot, rules, value: Id::TRUE, branches });
        self.open.push(Some(step));
    }

    pub fn fire(&mut self, rule: ConstructionRule) {
        if let Some(&Some(step)) = self.open.last()
            && !self.steps[step].rules.contains(&rule.name())
        {
            self.steps[step].rules.push(rule.name());
        }
    }

    pub fn leave(&mut self, value: Id) {
        if let Some(Some(step)) = self.open.pop() {
            self.steps[step].value = value;
        }
    }

    pub fn explanation(&self, space: &Workspace, vocabulary: &Vocabulary) -> Explanation {
        let steps = self.steps.iter().map(|step| {
            let Entry { task, left, right } = &step.entry;
            let (function, arena, right) = match task {
                Task::Exists => ("E", &space.arena, &[][..]),
                Task::Forall => ("U", &space.arena, &right[..]),
                Task::PaperE => ("E", space.verbatim(), &right[..]),
                Task::PaperA => ("A", space.verbatim(), &right[..]),
                Task::PaperN => ("N", space.verbatim(), &right[..]),
            };
            let export = |id: &Id| vocabulary.export_naming_pivot(arena, *id, step.pivot);
            // A small entry has not been shrunk yet.
            let is_own = matches!(task, Task::Exists | Task::Forall);
            let value = if is_own { shrink::step(space, step.value) } else { step.value };
            Step {
                function,
                variable: vocabulary.name(step.pivot),
                sequent: Sequent {
                    left: left.iter().map(export).collect(),
                    right: right.iter().map(export).collect(),
                },
                rules: step.rules.clone(),
                interpolant: vocabulary.export_naming_pivot(&space.arena, value, step.pivot),
                branches: step.branches.clone(),
            }
        });
        Explanation { steps: steps.collect(), roots: self.roots.clone(), omitted: self.omitted }
    }
}
