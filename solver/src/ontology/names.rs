//! A question about an ontology, in the names and the logic of its theory.

use rustc_hash::FxHashSet;
use uniterp_ontology::{Error as OntologyError, Names};
use uniterp_syntax::{Formula, Kind, Logic, Name};

use crate::session::Session;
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

/// The classes and object properties that the `listed` texts name. If they `are_kept`, what is neither may
/// be listed too, as it stays anyway.
pub fn found<'a>(
    names: &Names,
    listed: impl Iterator<Item = &'a str>,
    are_kept: bool,
) -> Result<FxHashSet<Name>, OntologyError> {
    let found = listed.map(|text| names.find(text));
    found.filter(|it| !are_kept || !matches!(it, Err(OntologyError::NotRemovable(_)))).collect()
}

/// Like [`found`], but if the solver ignores unknown names, those are only a warning.
pub fn listed(
    session: &Session,
    names: &Names,
    listed: &[Name],
    are_kept: bool,
) -> Result<FxHashSet<Name>, Error> {
    let is_of_other_sort =
        |text: &str| matches!(names.find(text), Err(OntologyError::NotRemovable(_)));
    let is_known =
        |name: &Name| names.knows(name.as_str()) && (are_kept || !is_of_other_sort(name.as_str()));
    Ok(found(names, session.known(listed, is_known)?.iter().map(Name::as_str), are_kept)?)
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
