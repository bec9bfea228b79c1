//! The variables that an answer's clauses are about.

use rustc_hash::FxHashSet;
use uniterp_syntax::problems::{Cnf, dimacs_variable};
use uniterp_syntax::{Formula, Kind};

use crate::aliases::Aliases;
use crate::settings::Tools;
use crate::{Error, ErrorKind, Input, Removal, Selection};

/// An estimate of the bytes that a variable takes until the clauses are written.
const VARIABLE_BYTES: u64 = 200;

/// An empty set of clauses that shows the variables of an answer to `question`. One that a DIMACS file
/// declares and never uses is among them, since it doubles the number of models.
pub fn showing(
    tools: &Tools,
    aliases: &Aliases,
    removal: Option<&Removal>,
    input: &Input,
    question: &Formula,
) -> Result<Cnf, Error> {
    let outline = input.outline().unwrap_or_default();
    let numbers: Vec<u32> = match (removal.map(|it| &it.variables), &outline.shown) {
        (Some(Selection::Keep(kept)), _) => {
            kept.iter().filter_map(|name| outline.number(name)).collect()
        }
        (_, Some(shown)) => shown.range(..=outline.declared).copied().collect(),
        _ if u64::from(outline.declared) * VARIABLE_BYTES > tools.max_memory => {
            let cause = "the declared variables do not fit in the memory limit";
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        _ => (1..=outline.declared).collect(),
    };
    let mut met = FxHashSet::default();
    question.fold(|part, _| {
        if let Kind::Var(name) | Kind::Quantified(_, name, _) = part.kind() {
            met.insert(name.clone());
        }
    });
    let names = numbers.into_iter().map(|number| aliases.spelt(&dimacs_variable(number)));
    let unused = names.filter(|name| met.insert(name.clone())).collect();
    Ok(Cnf::showing(&[question.free_variables(), unused].concat(), &outline))
}
