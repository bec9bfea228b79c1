//! A question about an ontology, in the names and the logic of its theory.

use rustc_hash::FxHashSet;
use uniterp_ontology::{Error as OntologyError, Names};
use uniterp_syntax::{Formula, Kind, Logic, Name};

use crate::settings::Tools;
use crate::{Error, ErrorKind};

pub fn require_k(tools: &Tools) -> Result<(), Error> {
    match tools.logic {
        Logic::K => Ok(()),
        other => Err(Error::new(
            ErrorKind::Inapplicable,
            format_args!("an ontology's logic is K, not {other}"),
        )),
    }
}

/// The classes and object properties that go: those that the `listed` texts name, or if those
/// `are_kept`, all the others.
pub fn going<'a>(
    names: &Names,
    listed: impl Iterator<Item = &'a str>,
    are_kept: bool,
) -> Result<Vec<Name>, OntologyError> {
    let mut found = FxHashSet::default();
    for text in listed {
        match names.find(text) {
            // What cannot be removed is kept anyway.
            Err(OntologyError::NotRemovable(_)) if are_kept => {}
            name => _ = found.insert(name?),
        }
    }
    Ok(names.all().filter(|name| found.contains(*name) != are_kept).cloned().collect())
}

/// `formula` with the short `names` of an ontology's classes and properties in place of any labels,
/// prefixed names or IRIs in quotes.
pub fn in_short_names(formula: &Formula, names: &Names) -> Result<Formula, Error> {
    let inapplicable = |cause: String| Error::new(ErrorKind::Inapplicable, cause);
    formula.try_fold(|part, operands: &[Formula]| {
        let find = |name: &Name, is_role: bool| match names.find(name.as_str())? {
            found if if is_role { names.is_role(&found) } else { names.is_class(&found) } => {
                Ok(found)
            }
            _ => Err(inapplicable(format!(
                "'{}' is no {}",
                name.as_str(),
                if is_role { "object property" } else { "class" }
            ))),
        };
        Ok(match part.kind() {
            Kind::Var(name) => Formula::var(find(name, false)?),
            Kind::Modal(modality, Some(name), _) => {
                operands[0].clone().modal(*modality, Some(find(name, true)?))
            }
            Kind::Modal(..) => {
                return Err(inapplicable(
                    "with an ontology each box and diamond names its property, as in <hasPart>X"
                        .into(),
                ));
            }
            Kind::Quantified(..) => {
                return Err(inapplicable("a question to an ontology has no quantifiers".into()));
            }
            _ => part.with_operands(operands),
        })
    })
}
