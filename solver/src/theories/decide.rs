//! Whether a formula follows from global axioms, or can be true with them.

use uniterp_checker::{Decision, Model};
use uniterp_syntax::{Formula, Theory};

use super::justify::justify;
use super::read::read;
use crate::read::Purpose;
use crate::session::Session;
use crate::settings::Tools;
use crate::{Axioms, Error, ErrorKind, Input, Outcome, Reply, Role};

/// Whether a formula follows from `axioms`, or for [`Purpose::Satisfy`] can be true with them.
pub fn decide(
    session: &mut Session,
    tools: &Tools,
    axioms: &Axioms,
    formula: &Input,
    purpose: Purpose,
) -> Result<Reply, Error> {
    admit_decision(session)?;
    let (theory, _) = read(session, tools, axioms, Role::Axioms)?;
    let formula = session.read(tools, formula, Role::Formula, purpose)?;
    let formula = session.quantifier_free(tools, formula)?;
    let found = example(tools, &theory, &formula, purpose)?;
    if found.is_none() && session.settings.justify {
        let claim = if purpose == Purpose::Satisfy { !formula } else { formula };
        session.justification = session.justified(justify(&tools.sparing(8), &theory, &claim))?;
    }
    session.conclude_decision(tools, decided(session, purpose, found.map(Some)))
}

pub fn admit_decision(session: &Session) -> Result<(), Error> {
    if session.settings.proof || session.settings.certificate {
        return Err(Error::new(
            ErrorKind::Inapplicable,
            "derivations and certificates are for formulas without global axioms",
        ));
    }
    Ok(())
}

/// A model of `theory` that refutes `formula`, or for [`Purpose::Satisfy`] satisfies it.
pub fn example(
    tools: &Tools,
    theory: &Theory,
    formula: &Formula,
    purpose: Purpose,
) -> Result<Option<Model>, Error> {
    if purpose == Purpose::Satisfy {
        return Ok(tools.checker.satisfy_with(theory, formula)?);
    }
    Ok(match tools.checker.prove_from(theory, formula)? {
        Decision::Invalid(model) => Some(model),
        Decision::Valid => None,
    })
}

/// The verdict, given the `example` that was sought: `None` if there is none, and `Some(None)` if
/// there is one but no model to show.
pub fn decided(session: &Session, purpose: Purpose, example: Option<Option<Model>>) -> Outcome {
    match (example.map(|model| model.filter(|_| session.settings.models)), purpose) {
        (Some(model), Purpose::Satisfy) => Outcome::Satisfiable { model },
        (None, Purpose::Satisfy) => Outcome::Unsatisfiable { derivation: None },
        (Some(countermodel), _) => Outcome::Invalid { countermodel },
        (None, _) => Outcome::Valid { derivation: None },
    }
}
