//! Files of axioms that hold at every world, as a question needs them.

use uniterp_solver::{Axioms, Logic, Name, Question};

use crate::fault::Fault;
use crate::input::AxiomFile;
use crate::name_list::theory_names;

impl From<AxiomFile> for Axioms {
    fn from(file: AxiomFile) -> Self {
        match file {
            AxiomFile::Ontology(ontology) => ontology.into(),
            AxiomFile::Plain(input) => input.into(),
        }
    }
}

/// The question how two files differ over the `kept` names, or over those that they share.
pub fn comparison(
    logic: Logic,
    [old, new]: [AxiomFile; 2],
    kept: Option<Vec<String>>,
) -> Result<Question, Fault> {
    let as_written = |entries: &[String]| {
        entries.iter().map(|entry| Name::verbatim(entry).map_err(Fault::input)).collect()
    };
    let kept = match (old.is_ontology(), new.is_ontology()) {
        (false, false) => kept.as_deref().map(theory_names),
        (true, true) => kept.as_deref().map(as_written),
        _ => {
            return Err(Fault::input(
                "only one of the two is an ontology; convert the other with 'forget FILE --output'",
            ));
        }
    };
    Ok(Question::compare(logic, old, new, kept.transpose()?))
}
