//! Whether an axiom follows from an ontology, or a description can have an instance in it.

use rustc_hash::FxHashSet;
use uniterp_checker::{Instance, Model};
use uniterp_ontology::{Describer, Excerpt, Names, Ontology, Revision};
use uniterp_syntax::Formula;
use uniterp_syntax::description::Concept;

use super::description::{Description, axioms_of_each, positions};
use super::gaps;
use super::justify::{Claim, justify};
use super::names::{in_short_names, require_k};
use crate::read::Purpose;
use crate::session::Session;
use crate::settings::Tools;
use crate::theories::decide::{admit_decision, decided, example};
use crate::{Error, Input, Outcome, Reply, Role};

/// An ontology with at most this many axioms is searched whole, which gives a model of all of them to show.
const SMALL_ONTOLOGY: usize = 1000;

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
    let sought = if purpose == Purpose::Satisfy { formula.clone() } else { !formula.clone() };
    let mut describer = Describer::new(&names, &tools.file_limits());
    let (statements, goal) = (describer.whole(ontology)?, goal(&mut describer, &sought)?);
    let whole = Description { terms: describer.finish()?, statements };
    let axioms = Vec::from_iter(whole.statements.iter().flat_map(|it| &it.axioms));
    let found = if tools.checker.are_empty_in_el(&whole.terms, &axioms, &[goal])?[0] {
        Example::None
    } else if whole.statements.len() <= SMALL_ONTOLOGY {
        let excerpt = Excerpt::within(ontology, &names, &[], &tools.file_limits())?;
        in_excerpt(tools, &excerpt, &names, &formula, purpose, &sought)?
    } else {
        let asked = FxHashSet::from_iter(formula.names());
        let module = positions(&whole.module(tools, &|name| asked.contains(name))?);
        let revision = Revision::to_module(ontology, &module);
        let excerpt =
            Excerpt::revised(ontology, Some(&revision), &names, &[], &tools.file_limits())?;
        match in_excerpt(tools, &excerpt, &names, &formula, purpose, &sought)? {
            // A model of the module is shown only if it needs no change to be one of all the axioms.
            Example::Some(Some(model)) if session.settings.models => {
                let reasoner =
                    tools.checker.reasoner(&whole.terms, axioms_of_each(&whole.statements))?;
                Example::Some(reasoner.accepts(&model, goal)?.then_some(model))
            }
            found => found,
        }
    };
    if matches!(found, Example::None) && session.settings.justify {
        let claims = [Claim::Formula(&!sought, None)];
        let found = justify(&tools.sparing(8), ontology, &names, &claims).remove(0);
        session.justification = session.justified(found)?;
    }
    let outcome = match (found, gaps::all(ontology)) {
        (Example::None, _) => decided(session, purpose, None),
        (Example::Some(model), gaps) if gaps.is_empty() => decided(session, purpose, Some(model)),
        (Example::Some(_), axioms) => Outcome::Unknown { axioms },
        (Example::Unknown(axioms), gaps) => Outcome::Unknown { axioms: [axioms, gaps].concat() },
    };
    session.conclude_decision(tools, outcome)
}

fn goal(describer: &mut Describer, sought: &Formula) -> Result<Concept, Error> {
    describer.question(sought).ok_or_else(|| Error::internal("a question has a foreign name"))
}

/// Whether what is `sought` has an instance in a model of the axioms that `excerpt` has not left out. It
/// is `formula` or its negation, as the `purpose` has it.
fn in_excerpt(
    tools: &Tools,
    excerpt: &Excerpt,
    names: &Names,
    formula: &Formula,
    purpose: Purpose,
    sought: &Formula,
) -> Result<Example, Error> {
    let model = match example(tools, excerpt.theory(), formula, purpose)? {
        None => return Ok(Example::None),
        Some(model) if excerpt.is_whole() => return Ok(Example::Some(Some(model))),
        Some(model) => model,
    };
    let mut describer = Describer::new(names, &tools.file_limits());
    let (statements, goal) = (describer.statements(excerpt)?, goal(&mut describer, sought)?);
    let reasoner = tools.checker.reasoner(&describer.finish()?, axioms_of_each(&statements))?;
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
