//! The recursion, recorded as a tree of sequents.

use rustc_hash::FxHashMap;
use uniterp_syntax::{Formula, Name, Notation, Sequent};

use crate::arena::{Id, Var, Vocabulary};
use crate::entry::{Entry, Task};
use crate::stats::Rule;
use crate::workspace::Workspace;

/// The memo entries of a computation, as a tree in which each is expanded once.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The entries, in the order they were begun. [`Branch`]es index into this list.
    pub steps: Vec<Step>,
    /// The entries that the question itself asked for.
    pub roots: Vec<Branch>,
    /// How many entries were cut off.
    pub omitted: usize,
}

/// One memo entry.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// What is computed: `E` or `U` in the fast construction; `E`, `A` or `N` in the textbook one.
    pub function: &'static str,
    /// The variable being removed.
    pub variable: Name,
    /// The argument.
    pub sequent: Sequent,
    /// The rules that fired, each listed once.
    pub rules: Vec<&'static str>,
    /// The value, after shrinking.
    pub interpolant: Formula,
    /// The entries that the rules called for.
    pub branches: Vec<Branch>,
}

/// A call from one entry to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Branch {
    /// The index of the entry in [`Explanation::steps`].
    pub step: usize,
    /// Whether an earlier call had already computed it.
    pub reused: bool,
}

impl Step {
    /// The entry as an equation, such as `E_p(p, p -> q) = q`.
    pub fn equation(&self, notation: Notation) -> String {
        let argument = if self.function == "E" {
            let members = self.sequent.left.iter().map(|f| f.display(notation).to_string());
            members.collect::<Vec<_>>().join(", ")
        } else {
            self.sequent.to_text(notation)
        };
        let variable = Formula::var(self.variable.clone());
        let (variable, value) = (variable.display(notation), self.interpolant.display(notation));
        let (open, close) = if notation == Notation::Latex { ("{", "}") } else { ("", "") };
        format!("{}_{open}{variable}{close}({argument}) = {value}", self.function)
    }
}

impl Explanation {
    /// The tree as indented text, one entry a line.
    pub fn to_text(&self, notation: Notation) -> String {
        let mut text = String::new();
        let mut pending: Vec<_> = self.roots.iter().rev().map(|root| (root, 0)).collect();
        while let Some((branch, depth)) = pending.pop() {
            let (step, number) = (&self.steps[branch.step], branch.step + 1);
            text += &"  ".repeat(depth);
            if branch.reused {
                text += &format!("see {number}\n");
                continue;
            }
            let rules =
                if step.rules.is_empty() { "no rule".into() } else { step.rules.join(", ") };
            text += &format!("{number}. {}   [{rules}]\n", step.equation(notation));
            pending.extend(step.branches.iter().rev().map(|branch| (branch, depth + 1)));
        }
        if self.omitted > 0 {
            let shown = self.steps.len();
            text += &format!("cut off at {shown} entries; {} more are not shown\n", self.omitted);
        }
        text
    }
}

struct Recorded {
    entry: Entry,
    pivot: Var,
    rules: Vec<&'static str>,
    value: Id,
    branches: Vec<Branch>,
}

/// Follows a computation that runs on one thread.
pub struct Recorder {
    pub pivot: Var,
    most_steps: usize,
    steps: Vec<Recorded>,
    numbers: FxHashMap<Entry, usize>,
    roots: Vec<Branch>,
    /// The entries being computed; `None` for one that is cut off.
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

    pub fn fire(&mut self, rule: Rule) {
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
            Step {
                function,
                variable: vocabulary.name(step.pivot).clone(),
                sequent: Sequent {
                    left: left.iter().map(export).collect(),
                    right: right.iter().map(export).collect(),
                },
                rules: step.rules.clone(),
                interpolant: vocabulary.export_naming_pivot(&space.arena, step.value, step.pivot),
                branches: step.branches.clone(),
            }
        });
        Explanation { steps: steps.collect(), roots: self.roots.clone(), omitted: self.omitted }
    }
}
