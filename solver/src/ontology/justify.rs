//! The axioms of an ontology that something follows from.

use uniterp_checker::Instance;
use uniterp_ontology::{Describer, Excerpt, Names, Ontology, Reading, Statement};
use uniterp_syntax::description::{Axiom, Terms};
use uniterp_syntax::{Formula, Name};

use super::description::axioms_of_each;
use crate::justification::{minimal, smallest};
use crate::settings::Tools;
use crate::{Error, Justification};

/// Something that follows from an ontology.
#[derive(Clone, Copy)]
pub enum Claim<'a> {
    /// An axiom about classes. If it has names that stand for parts outside ALCH, they are the excerpt's.
    Formula(&'a Formula, Option<&'a Excerpt<'a>>),
    Inclusion(&'a (Name, Name)),
}

impl Claim<'_> {
    fn described(self, describer: &mut Describer) -> Result<Axiom, Error> {
        let axiom = match self {
            Claim::Formula(formula, Some(excerpt)) => {
                describer.concept(formula, excerpt).map(Axiom::Everywhere)
            }
            Claim::Formula(formula, None) => describer.question(formula).map(Axiom::Everywhere),
            Claim::Inclusion(pair) => describer.inclusion(pair),
        };
        axiom.ok_or_else(Error::timeout)
    }
}

/// The justification that consists of the axioms with these `readings`.
pub fn consisting_of(readings: Vec<Reading>, smallest: bool) -> Justification {
    let (axioms, readings) = readings.into_iter().map(|it| (it.axiom, it.text)).unzip();
    Justification { axioms, readings, smallest }
}

/// For each of the `claims`, a smallest set of the axioms of `ontology` that it follows from.
pub fn justify(
    tools: &Tools,
    ontology: &Ontology,
    names: &Names,
    claims: &[Claim],
) -> Vec<Result<Justification, Error>> {
    let each = || {
        let mut describer = Describer::new(names, &tools.file_limits());
        let statements = describer.whole(ontology)?;
        let described =
            Vec::from_iter(claims.iter().map(|claim| claim.described(&mut describer).ok()));
        let terms = describer.finish()?;
        let signatures = Vec::from_iter(
            described.iter().map(|it| it.iter().flat_map(|it| terms.symbols(it)).collect()),
        );
        // Each justification lies within the module for the claim's names.
        let modules = tools.checker.modules(&terms, axioms_of_each(&statements), &signatures)?;
        let within = |(&claim, module): (&Claim, Vec<usize>)| {
            let module = Vec::from_iter(module.into_iter().map(|at| &statements[at]));
            justify_in(tools, &ontology.part(&module, &statements), names, claim)
        };
        Ok::<_, Error>(claims.iter().zip(modules).map(within).collect())
    };
    each().unwrap_or_else(|error| vec![Err(error); claims.len()])
}

/// Like [`justify`], for one claim and a small `ontology`, which is described anew so that each of the many
/// questions is small too.
fn justify_in(
    tools: &Tools,
    ontology: &Ontology,
    names: &Names,
    claim: Claim,
) -> Result<Justification, Error> {
    let mut describer = Describer::new(names, &tools.file_limits());
    let (statements, claim) = (describer.whole(ontology)?, claim.described(&mut describer)?);
    let oracle = Questions { tools, terms: describer.finish()?, statements: &statements, claim };
    let mut known = Vec::from_iter(0..statements.len());
    if oracle.follows_in_el(&known)? {
        known = minimal(&known, &|part| oracle.follows_in_el(part).map(Some))?;
    }
    let core = smallest(statements.len(), &known, &|part| oracle.follows(part))?;
    let readings =
        core.positions.iter().map(|&at| statements[at].reading(names, &tools.file_limits()));
    Ok(consisting_of(readings.collect::<Result<_, _>>()?, core.smallest))
}

/// Asks whether one claim follows from the statements at some positions.
struct Questions<'a> {
    tools: &'a Tools,
    terms: Terms,
    statements: &'a [Statement<'a>],
    claim: Axiom,
}

impl Questions<'_> {
    fn follows_in_el(&self, positions: &[usize]) -> Result<bool, Error> {
        let Axiom::Everywhere(concept) = self.claim else { return Ok(false) };
        let axioms = Vec::from_iter(positions.iter().flat_map(|&at| &self.statements[at].axioms));
        Ok(self.tools.checker.are_empty_in_el(&self.terms, &axioms, &[!concept])?[0])
    }

    fn follows(&self, positions: &[usize]) -> Result<Option<bool>, Error> {
        if self.follows_in_el(positions)? {
            return Ok(Some(true));
        }
        let statements = positions.iter().map(|&at| &self.statements[at].axioms[..]).collect();
        Ok(
            match self
                .tools
                .checker
                .reasoner(&self.terms, statements)?
                .counterexample(&self.claim)?
            {
                Instance::Impossible => Some(true),
                Instance::Found(_) => Some(false),
                Instance::Open(_) => None,
            },
        )
    }
}
