//! The recursion, shown as a tree of sequents.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};
use uniterp_syntax::{Formula, Name, Notation, Sequent};

use crate::stats::ConstructionRule;

/// The memo entries of a computation, as a tree in which each is expanded once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The entries, in the order they were begun. [`Branch`]es index into this list.
    pub steps: Vec<Step>,
    /// The entries that were called for by the question itself, and not by another entry.
    pub roots: Vec<Branch>,
    /// How many further entries were computed, and are not shown.
    pub omitted: usize,
}

/// One memo entry.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// What is computed: `E` or `U` in the fast construction; `E`, `A` or `N` in the textbook one.
    #[serde(deserialize_with = "read_function")]
    pub function: &'static std::primitive::str,
    /// The variable being removed.
    pub variable: Name,
    /// The sequent that the function is applied to.
    pub sequent: Sequent,
    /// The rules that fired, each listed once.
    #[serde(deserialize_with = "read_rules")]
    pub rules: Vec<&'static str>,
    /// The function's value, after shrinking.
    pub interpolant: Formula,
    /// The entries that the rules called for.
    pub branches: Vec<Branch>,
}

/// A call from one entry to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Branch {
    /// The index of the entry in [`Explanation::steps`].
    pub step: usize,
    /// Whether an earlier call had already computed it.
    pub reused: bool,
}

// The field spells out the path of `str`, or serde would try to borrow it from the input.
fn read_function<'de, D: Deserializer<'de>>(from: D) -> Result<&'static str, D::Error> {
    const FUNCTIONS: &[&str] = &["E", "U", "A", "N"];
    let name = String::deserialize(from)?;
    let known = FUNCTIONS.iter().find(|known| **known == name);
    known.copied().ok_or_else(|| D::Error::unknown_variant(&name, FUNCTIONS))
}

fn read_rules<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<&'static str>, D::Error> {
    Vec::<String>::deserialize(from)?
        .iter()
        .map(|name| ConstructionRule::known_name(name))
        .collect()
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
        // A deserialised explanation need not be a tree.
        let mut shown = vec![false; self.steps.len()];
        let mut pending: Vec<_> = self.roots.iter().rev().map(|root| (root, 0)).collect();
        while let Some((branch, depth)) = pending.pop() {
            let Some(step) = self.steps.get(branch.step) else { continue };
            let number = branch.step + 1;
            text += &"  ".repeat(depth);
            if branch.reused || std::mem::replace(&mut shown[branch.step], true) {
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
