//! The questions about global axioms, as a front end has them before the axioms have been read.
//!
//! The names in them are still text, since it depends on the axioms how a name is meant: in a theory
//! it is a variable or an agent, and in an ontology it may be a label or an IRI.

use uniterp_solver::ontology::Syntax;
use uniterp_solver::{Axioms, Input, Logic, Name, Question, Selection};

use crate::fault::Fault;
use crate::input::Sources;
use crate::name_list::theory_names;

#[derive(Clone, Debug)]
pub enum GlobalQuestion {
    Forget(Forget),
    Prove(Input),
    Sat(Input),
    /// How the `new` axioms differ, over the `kept` names or those that both have.
    Compare {
        new: Axioms,
        kept: Option<Vec<String>>,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Forget {
    pub names: Vec<String>,
    /// Whether the `names` stay, and all others go.
    pub are_kept: bool,
    pub approximate: Option<u16>,
    /// The syntax of the view; by default that of the axioms.
    pub syntax: Option<Syntax>,
}

impl GlobalQuestion {
    /// The library's question about `axioms`, which these `sources` have read. A message about the
    /// logic calls the place where that is named `option`.
    pub fn about(
        self,
        axioms: Axioms,
        sources: &mut Sources,
        option: &str,
    ) -> Result<Question, Fault> {
        let logic = self.logic(&axioms, sources.logic, option)?;
        Ok(match self {
            Self::Prove(formula) => Question::prove_from(logic, axioms, formula),
            Self::Sat(formula) => Question::sat_with(logic, axioms, formula),
            Self::Compare { new, kept } => {
                let kept = kept.map(|kept| names_in(&axioms, &kept)).transpose()?;
                Question::compare(logic, axioms, new, kept)
            }
            Self::Forget(Forget { names, are_kept, approximate, syntax }) => {
                let select = if are_kept { Selection::Keep } else { Selection::Remove };
                let names = select(names_in(&axioms, &names)?);
                let syntax = syntax.unwrap_or_else(|| own_syntax(&axioms, &mut sources.notes));
                Question::forget_into(logic, axioms, names, approximate.map(usize::from), syntax)
            }
        })
    }

    fn logic(&self, axioms: &Axioms, named: Option<Logic>, option: &str) -> Result<Logic, Fault> {
        let with_ontology =
            axioms.is_ontology() || matches!(self, Self::Compare { new, .. } if new.is_ontology());
        match (with_ontology, named) {
            (true, None | Some(Logic::K)) => Ok(Logic::K),
            (true, Some(logic)) => Err(Fault::input(format!(
                "an ontology's logic is K, not {logic}; leave out {option}"
            ))),
            (false, _) => named.ok_or_else(|| missing_logic(option)),
        }
    }
}

/// The fault of a question that names no logic by this `option`, and has no ontology to imply one.
pub fn missing_logic(option: &str) -> Fault {
    Fault::input(format!("{option} is required, as the input is no ontology in OWL or OBO"))
}

fn names_in(axioms: &Axioms, entries: &[String]) -> Result<Vec<Name>, Fault> {
    if !axioms.is_ontology() {
        return theory_names(entries);
    }
    entries.iter().map(|entry| Name::verbatim(entry).map_err(Fault::input)).collect()
}

/// The syntax that `axioms` were read from, or the functional one if theirs cannot be written.
fn own_syntax(axioms: &Axioms, notes: &mut Vec<String>) -> Syntax {
    let Axioms::Ontology(ontology) = axioms else { return Syntax::Text };
    let own = ontology.syntax();
    own.writable().unwrap_or_else(|_| {
        notes.push(format!("{own} is only read, so the result is in the functional syntax"));
        Syntax::Functional
    })
}
