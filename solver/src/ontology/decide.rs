//! Whether an axiom follows from an ontology, or a description can have an instance in it.

use uniterp_checker::{Instance, Model};
use uniterp_ontology::{Describer, Excerpt, Names, Ontology};
use uniterp_syntax::Formula;

use super::gaps;
use super::names::{in_short_names, require_k};
use crate::read::Purpose;
use crate::session::Session;
use crate::settings::Tools;
use crate::theories::decide::{admit_decision, decided, example};
use crate::{Error, Input, Outcome, Reply, Role};

/// Whether there is a world that refutes a formula, or one that satisfies it.
enum Example {
    /// There is such a world: the first of this model, unless no model of all the axioms is at
    /// hand.
    Some(Option<Model>),
    None,
    /// These axioms leave it open whether there is such a world.
    Unknown(Vec<String>),
}

pub fn decide_in_ontology(
    session: &mut Session,
    tools: &Tools,
    ontology: &Ontology,
    formula: &Input,
    purpose: Purpose,
) -> Result<Reply, Error> {
    require_k(tools).and(admit_decision(session))?;
    let names = ontology.names();
    let formula =
        in_short_names(&session.read(tools, formula, Role::Formula, Purpose::Show)?, &names)?;
    let excerpt = Excerpt::within(ontology, &names, &[], &tools.file_limits())?;
    let found = match example(tools, excerpt.theory(), &formula, purpose)? {
        None => Example::None,
        Some(model) if excerpt.is_whole() => Example::Some(Some(model)),
        Some(model) => {
            let sought = if purpose == Purpose::Satisfy { formula } else { !formula };
            with_all_axioms(tools, &excerpt, &names, &sought, model)?
        }
    };
    let outcome = match (found, gaps::all(ontology)) {
        (Example::None, _) => decided(session, purpose, None),
        (Example::Some(model), gaps) if gaps.is_empty() => decided(session, purpose, Some(model)),
        (Example::Some(_), axioms) => Outcome::Unknown { axioms },
        (Example::Unknown(axioms), gaps) => Outcome::Unknown { axioms: [axioms, gaps].concat() },
    };
    session.conclude_decision(tools, outcome)
}

/// Whether what is `sought` has an instance in a model of all the axioms, given a `model` of those
/// in ALCH in which it has.
fn with_all_axioms(
    tools: &Tools,
    excerpt: &Excerpt,
    names: &Names,
    sought: &Formula,
    model: Model,
) -> Result<Example, Error> {
    let mut describer = Describer::new(names, &tools.file_limits());
    let statements = describer.statements(excerpt)?;
    let goal = describer
        .concept(sought, excerpt)
        .ok_or_else(|| Error::internal("a question has a foreign name"))?;
    let reasoner = tools
        .checker
        .reasoner(&describer.finish()?, statements.iter().map(|it| &it.axioms[..]).collect())?;
    if reasoner.accepts(&model, goal)? {
        return Ok(Example::Some(Some(model)));
    }
    Ok(match reasoner.example(goal)? {
        Instance::Found(model) => Example::Some(model),
        Instance::Impossible => Example::None,
        Instance::Open(doubt) => match doubt.culprits(|position| statements[position].is_outside) {
            none if none.is_empty() => Example::Some(None),
            culprits => Example::Unknown(
                culprits.into_iter().map(|position| statements[position].text()).collect(),
            ),
        },
    })
}
