//! Clauses over numbered variables, and their text in DIMACS.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::outline::{DimacsOutline, dimacs_number};
use crate::Name;

/// A name such as `x5` keeps its number only up to this, so that there are numbers left for other
/// variables.
const HIGHEST_KEPT: u32 = 1 << 30;

/// A set of clauses, which prints as a DIMACS file. The line `c p show` lists the variables that it
/// is about; any others are [auxiliary](Self::auxiliary).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cnf {
    shown: Vec<(Name, i64)>,
    /// The lines with which the input named its variables, by name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    labels: BTreeMap<String, String>,
    highest: i64,
    auxiliary: usize,
    clauses: Vec<Vec<i64>>,
}

impl Cnf {
    /// An empty set of clauses about the variables with these `names`. Each keeps the number that it
    /// has in the file of this `outline`, `x5` is the variable 5, and others get the next free numbers.
    #[doc(hidden)]
    pub fn showing(names: &[Name], outline: &DimacsOutline) -> Self {
        let own = |name: &Name| {
            let by_name = || dimacs_number(name).filter(|&number| number <= HIGHEST_KEPT);
            outline.number(name).or_else(by_name).map(i64::from)
        };
        let mut highest = names.iter().filter_map(own).max().unwrap_or(0);
        let mut next = || {
            highest += 1;
            highest
        };
        let mut shown = Vec::from_iter(
            names.iter().map(|name| (name.clone(), own(name).unwrap_or_else(&mut next))),
        );
        shown.sort_by_key(|&(_, number)| number);
        let label = |name: &Name| {
            Some((name.as_str().to_owned(), outline.lines.get(&outline.number(name)?)?.clone()))
        };
        Self {
            shown,
            labels: names.iter().filter_map(label).collect(),
            highest,
            auxiliary: 0,
            clauses: Vec::new(),
        }
    }

    #[doc(hidden)]
    pub fn add_variable(&mut self) -> i64 {
        (self.highest, self.auxiliary) = (self.highest + 1, self.auxiliary + 1);
        self.highest
    }

    #[doc(hidden)]
    pub fn add_clause(&mut self, clause: Vec<i64>) {
        self.clauses.push(clause);
    }

    /// The shown variables, each with its number.
    pub fn variables(&self) -> impl Iterator<Item = (&Name, i64)> {
        self.shown.iter().map(|(name, number)| (name, *number))
    }

    /// How many variables there are beyond the shown ones. The values of the shown ones determine
    /// theirs.
    pub fn auxiliary(&self) -> usize {
        self.auxiliary
    }

    /// The clauses, in which a negative number is a negated variable.
    pub fn clauses(&self) -> &[Vec<i64>] {
        &self.clauses
    }
}

impl fmt::Display for Cnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in self.variables().filter_map(|(name, _)| self.labels.get(name.as_str())) {
            writeln!(f, "{line}")?;
        }
        writeln!(f, "p cnf {} {}", self.highest, self.clauses.len())?;
        for (name, number) in self.variables() {
            if name.as_str() != format!("x{number}") && !self.labels.contains_key(name.as_str()) {
                writeln!(f, "c {number} {name}")?;
            }
        }
        f.write_str("c p show ")?;
        self.variables().try_for_each(|(_, number)| write!(f, "{number} "))?;
        f.write_str("0")?;
        for clause in &self.clauses {
            f.write_str("\n")?;
            clause.iter().try_for_each(|literal| write!(f, "{literal} "))?;
            f.write_str("0")?;
        }
        Ok(())
    }
}
