//! From a question's axioms to a theory without quantifiers, and from its names to the theory's.

use rustc_hash::FxHashSet;
use uniterp_syntax::{Formula, Name, Quantifier, Theory, nearest};

use super::helpers::with_helpers_apart;
use crate::read::Purpose;
use crate::session::Session;
use crate::settings::Tools;
use crate::{Axioms, Error, ErrorKind, Role};

/// The theory of some `axioms`, and the helpers that their text marks as such.
pub fn read(
    session: &mut Session,
    tools: &Tools,
    axioms: &Axioms,
    role: Role,
) -> Result<(Theory, Vec<Name>), Error> {
    let (mut theory, helpers) = match axioms {
        Axioms::Theory(theory) => (theory.clone(), Vec::new()),
        Axioms::Input(input) => {
            let formula = session.read(tools, input, role, Purpose::Scope(Quantifier::Exists))?;
            let (formula, helpers) = with_helpers_apart(input, formula, &tools.parser)?;
            let mut conjuncts = formula.conjuncts();
            conjuncts.retain(|axiom| *axiom != Formula::constant(true));
            (Theory::new(conjuncts), helpers)
        }
        #[cfg(feature = "ontology")]
        Axioms::Ontology(_) => {
            let cause =
                "only one of the two is an ontology; convert the other with 'forget FILE --output'";
            return Err(Error::new(ErrorKind::Inapplicable, cause));
        }
    };
    for axiom in &mut theory.axioms {
        *axiom = session.quantifier_free(tools, axiom.clone())?;
    }
    Ok((theory, helpers))
}

/// Those of the `listed` names that are `known`. Unless the solver ignores the others, one is an error: a
/// mistyped name would leave in a view what was to be hidden.
pub fn known(session: &Session, listed: &[Name], known: &[Name]) -> Result<Vec<Name>, Error> {
    let present = FxHashSet::from_iter(known);
    let names = session.known(listed, |name| present.contains(name))?;
    let Some(name) = names.iter().find(|name| !present.contains(name)) else { return Ok(names) };
    let near = nearest(name.as_str(), known.iter().map(Name::as_str));
    let near =
        if near.is_empty() { String::new() } else { format!("; the nearest: {}", near.join(", ")) };
    Err(Error::new(
        ErrorKind::Inapplicable,
        format_args!("no variable or agent is called '{}'{near}", name.as_str()),
    ))
}

/// The members of `all` that are not among `names`, in their order.
pub fn others(all: &[Name], names: &[Name]) -> Vec<Name> {
    let names = FxHashSet::from_iter(names);
    all.iter().filter(|name| !names.contains(name)).cloned().collect()
}
