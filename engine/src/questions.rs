//! Questions that uniform interpolants answer: Craig interpolants, fixed points, forgetting, and
//! the difference between two theories.

use std::str::FromStr;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use uniterp_syntax::{Formula, Kind, Name, Quantifier, UnknownWord};

use crate::arena::Vocabulary;
use crate::frames::Frames;
use crate::job::Job;
use crate::prover::{Outcome, Prover};
use crate::{Answer, Engine, Error, shrink};

/// Which Craig interpolant is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Strength {
    /// Whichever of the strongest and the weakest is smaller; the strongest if they tie.
    #[default]
    Smaller,
    /// The interpolant that implies every other.
    Strongest,
    /// The interpolant that every other implies.
    Weakest,
}

impl FromStr for Strength {
    type Err = UnknownWord;

    fn from_str(text: &str) -> Result<Self, UnknownWord> {
        match text.trim().to_ascii_lowercase().as_str() {
            "smaller" => Ok(Self::Smaller),
            "strongest" => Ok(Self::Strongest),
            "weakest" => Ok(Self::Weakest),
            _ => Err(UnknownWord::new("strength", text, "smaller, strongest or weakest")),
        }
    }
}

/// How the consequences of two theories differ over some variables.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    /// The variables over which the theories were compared.
    pub variables: Vec<Name>,
    /// A short consequence of the old theory that the new one lacks, if there is any.
    pub lost: Option<Formula>,
    /// A short consequence of the new theory that the old one lacks, if there is any.
    pub gained: Option<Formula>,
}

impl Difference {
    /// Whether the theories have the same consequences over [`variables`](Self::variables).
    pub fn is_empty(&self) -> bool {
        self.lost.is_none() && self.gained.is_none()
    }
}

impl Engine {
    /// The strongest consequence of `formula` that uses only the variables in `kept`.
    ///
    /// ```
    /// # use uniterp_engine::{Engine, Logic};
    /// let theory = "(cat -> mammal) & (mammal -> animal)".parse()?;
    /// let view = Engine::new(Logic::K).keep(&["cat".parse()?, "animal".parse()?], &theory)?;
    /// assert_eq!(view.formula.to_string(), "cat -> animal");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn keep(&self, kept: &[Name], formula: &Formula) -> Result<Answer, Error> {
        self.exists(&formula.variables_outside(kept), formula)
    }

    /// A formula over the shared variables that follows from `premise` and implies `conclusion`.
    ///
    /// ```
    /// # use uniterp_engine::{Engine, Logic, Strength};
    /// let (a, b) = ("[](p & q)".parse()?, "[](q | r)".parse()?);
    /// let interpolant = Engine::new(Logic::K).craig(&a, &b, Strength::Smaller)?;
    /// assert_eq!(interpolant.formula.to_string(), "[]q");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn craig(
        &self,
        premise: &Formula,
        conclusion: &Formula,
        strength: Strength,
    ) -> Result<Answer, Error> {
        let engine = self.started();
        if !engine.entails(premise, conclusion)? {
            return Err(Error::NotImplied);
        }
        let strongest = || engine.keep(&conclusion.free_variables(), premise);
        let weakest =
            || engine.forall(&conclusion.variables_outside(&premise.free_variables()), conclusion);
        match strength {
            Strength::Strongest => strongest(),
            Strength::Weakest => weakest(),
            Strength::Smaller => {
                let first = strongest()?;
                Ok(match weakest() {
                    Ok(second) => {
                        std::cmp::min_by_key(first, second, |a| a.formula.size(self.logic))
                    }
                    Err(_) => Answer { cut_short: true, ..first },
                })
            }
        }
    }

    /// The formula H without `variable` such that `H ↔ formula[H/variable]`, in GL, iSL or KM.
    ///
    /// ```
    /// # use uniterp_engine::{Engine, Logic};
    /// let goedel = Engine::new(Logic::GL).fixpoint(&"p".parse()?, &"~[]p".parse()?)?;
    /// assert_eq!(goedel.formula.to_string(), "<>T");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fixpoint(&self, variable: &Name, formula: &Formula) -> Result<Answer, Error> {
        if !Frames::of(self.logic).loeb {
            return Err(Error::NoFixedPoints(self.logic));
        }
        let unguarded = formula.fold(|part, below: &[bool]| match part.kind() {
            Kind::Var(name) => name == variable,
            Kind::Modal(..) => false,
            Kind::Quantified(_, name, _) if name == variable => false,
            _ => below.contains(&true),
        });
        if unguarded {
            return Err(Error::Unguarded(variable.clone()));
        }
        self.eval(&self.fixpoint_question(variable, formula))
    }

    /// The formula with a quantifier that [`fixpoint`](Self::fixpoint) evaluates.
    pub fn fixpoint_question(&self, variable: &Name, formula: &Formula) -> Formula {
        // The fixed point is unique, so it is what p says wherever p solves the equation.
        let p = Formula::var(variable.clone());
        let equation = p.clone().iff(formula.clone());
        // In iSL and KM the equation implies its own box.
        let solved = if Frames::of(self.logic).ordered {
            equation
        } else {
            equation.clone().and(equation.boxed())
        };
        solved.and(p).quantified(Quantifier::Exists, std::slice::from_ref(variable))
    }

    /// Compares the consequences of two theories over `variables`, or over those they share.
    ///
    /// `old ∧ more` is a conservative extension of `old` exactly if their difference is empty.
    ///
    /// ```
    /// # use uniterp_engine::{Engine, Logic};
    /// let (old, new) = ("a -> b".parse()?, "(a -> b) & (b -> x) & (x -> a)".parse()?);
    /// let difference = Engine::new(Logic::IL).diff(&old, &new, None)?;
    /// assert_eq!(difference.gained, Some("b -> a".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn diff(
        &self,
        old: &Formula,
        new: &Formula,
        variables: Option<&[Name]>,
    ) -> Result<Difference, Error> {
        let shared = || {
            let in_new: FxHashSet<Name> = new.free_variables().into_iter().collect();
            old.free_variables().into_iter().filter(|name| in_new.contains(name)).collect()
        };
        let variables: Vec<Name> = variables.map_or_else(shared, <[Name]>::to_vec);
        let engine = self.started();
        let lost = engine.separating_consequence(old, new, &variables)?;
        let gained = engine.separating_consequence(new, old, &variables)?;
        Ok(Difference { variables, lost, gained })
    }

    /// A short formula over `kept` that follows from `theory` and not from `other`.
    pub(crate) fn separating_consequence(
        &self,
        theory: &Formula,
        other: &Formula,
        kept: &[Name],
    ) -> Result<Option<Formula>, Error> {
        if self.entails(other, theory)? {
            return Ok(None);
        }
        let (job, mut vocabulary) = (self.start_job(), Vocabulary::default());
        let view = theory.clone().quantified(Quantifier::Exists, &theory.variables_outside(kept));
        let view = shrink::polish(&job.space, self.import(&job, &mut vocabulary, &view)?);
        let other = self.import(&job, &mut vocabulary, other)?;
        let mut prover = Prover::new(&job.space);
        let mut follows =
            |premise, conclusion| decide(&job, prover.prove(&[premise], &[conclusion], u64::MAX));
        if follows(other, view)? {
            return Ok(None);
        }
        let mut witness = view;
        'shorten: loop {
            for candidate in shrink::shortenings(&job.space, witness) {
                match follows(view, candidate)
                    .and_then(|kept| Ok(kept && !follows(other, candidate)?))
                {
                    Ok(true) => {
                        witness = candidate;
                        continue 'shorten;
                    }
                    Ok(false) => {}
                    Err(_) => break,
                }
            }
            return Ok(Some(
                vocabulary.export(&job.space.arena, shrink::polish(&job.space, witness)),
            ));
        }
    }

    fn entails(&self, premise: &Formula, conclusion: &Formula) -> Result<bool, Error> {
        let (job, mut vocabulary) = (self.start_job(), Vocabulary::default());
        let premise = self.import(&job, &mut vocabulary, premise)?;
        let conclusion = self.import(&job, &mut vocabulary, conclusion)?;
        decide(&job, Prover::looking_ahead(&job.space).prove(&[premise], &[conclusion], u64::MAX))
    }
}

/// Whether the prover's `outcome` is a proof. It had no budget, so no outcome means that one of the
/// job's limits was reached.
fn decide(job: &Job, outcome: Outcome) -> Result<bool, Error> {
    match outcome {
        Outcome::Unknown => Err(job.space.limits.reached().unwrap_or(Error::Timeout)),
        _ => Ok(outcome == Outcome::Proved),
    }
}
