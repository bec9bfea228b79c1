//! Putting the engine's answers to the checker.

use uniterp_checker::{Certified, Checker, Finding};
use uniterp_engine::{Answer, Construction, Difference};
use uniterp_syntax::certificate::Certificate;
use uniterp_syntax::problems::Cnf;
use uniterp_syntax::{Deadline, Formula, Kind, Name, Quantifier};

use crate::settings::Tools;
use crate::{Checks, Error, Property, Removal, Selection};

/// The findings on one answer, as they are gathered.
pub struct Audit<'a> {
    pub tools: &'a Tools,
    pub checks: Checks,
}

impl Audit<'_> {
    /// Checks one of the engine's answers, by its certificate if the limits allow.
    pub fn computed(&mut self, question: &Formula, answer: &Answer) -> Result<(), Error> {
        let verdict = answer.certificate.as_ref().map(|it| self.verify(it, &self.spared()));
        let Some(certified) = verdict.transpose()?.flatten() else {
            return self.examine(question, &answer.formula, false);
        };
        if certified.answer_to(self.tools.logic, question) != Some(&answer.formula) {
            return Err(bug("the engine's certificate is for another statement"));
        }
        if question.has_quantifier() {
            for property in [Property::Freeness, Property::Implication, Property::Uniformity] {
                self.checks.add(property, Finding::Proved);
            }
        }
        if question.outer_block().0.is_none() {
            self.checks.add(Property::Equivalence, Finding::Proved);
        }
        Ok(())
    }

    /// Checks that anyone's `answer` is `question` with its quantifiers removed.
    pub fn answer(&mut self, question: &Formula, answer: &Formula) -> Result<(), Error> {
        self.examine(question, answer, true)
    }

    /// The deadline for an attempt at proving an answer. It leaves some time for testing the answer
    /// instead.
    fn spared(&self) -> Deadline {
        self.tools.deadline.sparing(Checker::SPARED)
    }

    /// The statement that one of the engine's certificates proves, once the kernel has accepted it;
    /// `None` if a limit is reached.
    fn verify(
        &self,
        certificate: &Certificate,
        deadline: &Deadline,
    ) -> Result<Option<Certified>, Error> {
        match self.tools.checker.clone().deadline(deadline.clone()).verify(certificate) {
            Ok(Ok(certified)) => Ok(Some(certified)),
            Ok(Err(why)) => {
                Err(bug(format_args!("the kernel rejects the engine's certificate, at {why}")))
            }
            Err(error) if error.is_limit() => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    /// The engine's answer to `question`, once the kernel has proved it; `None` if a limit is
    /// reached.
    fn reference(&self, question: &Formula) -> Result<Option<Certified>, Error> {
        let (engine, deadline) = (self.tools.engine.clone(), self.spared());
        let engine =
            engine.construction(Construction::Fast).shrink(true).deadline(deadline.clone());
        match engine.certify(true).eval(question).map_err(Error::from) {
            Ok(Answer { certificate: Some(certificate), .. }) => {
                self.verify(&certificate, &deadline)
            }
            Err(error) if !error.is_limit() => Err(error),
            _ => Ok(None),
        }
    }

    /// Examines the three properties one by one. Uniformity is only tested, unless the answer is
    /// to be `compared` with a certified one.
    fn examine(
        &mut self,
        question: &Formula,
        answer: &Formula,
        compared: bool,
    ) -> Result<(), Error> {
        let (quantifier, variables, body) = question.outer_block();
        let body = match self.resolve(body, answer, compared) {
            Err(error) if error.is_limit() => {
                self.checks.add_unknown(Property::InnerQuantifiers, error);
                return Ok(());
            }
            other => other?,
        };
        let checker = &self.tools.checker;
        match quantifier {
            Some(quantifier) => {
                let mut fault = None;
                let reference = || {
                    let question =
                        compared.then(|| body.clone().quantified(quantifier, &variables))?;
                    self.reference(&question).map_err(|error| fault = Some(error)).ok()?
                };
                let report =
                    checker.check_against(quantifier, &variables, &body, answer, reference);
                self.checks.add_report(fault.map_or(report.map_err(Error::from), Err)?)
            }
            None => {
                self.checks.add(Property::Equivalence, checker.check_equivalence(&body, answer)?)
            }
        }
        Ok(())
    }

    /// Removes the quantifiers inside `body` one at a time, checking each step.
    fn resolve(
        &mut self,
        body: &Formula,
        answer: &Formula,
        certify: bool,
    ) -> Result<Formula, Error> {
        if !body.has_quantifier() {
            return Ok(body.clone());
        }
        let engine = self.tools.engine.clone().certify(certify);
        let resolved = body.try_fold(|part, operands: &[Formula]| {
            let part = part.with_operands(operands);
            let Kind::Quantified(..) = part.kind() else { return Ok(part) };
            let step = engine.eval(&part)?;
            self.computed(&part, &step)?;
            Ok::<_, Error>(step.formula)
        })?;
        // A variable that these steps happened to simplify away may still occur in the answer.
        let foreign = answer.variables_outside(&body.free_variables());
        Ok(mentioning(resolved, answer.variables_outside(&foreign)))
    }

    /// Checks that the clauses `cnf` say what `answer` does.
    pub fn clauses(&mut self, answer: &Formula, cnf: &Cnf) -> Result<(), Error> {
        self.checks.add(Property::Clauses, self.tools.checker.check_clauses(answer, cnf)?);
        Ok(())
    }

    pub fn craig(
        &mut self,
        [premise, conclusion]: [&Formula; 2],
        interpolant: &Formula,
    ) -> Result<(), Error> {
        let finding = self.tools.checker.check_craig(premise, conclusion, interpolant)?;
        self.checks.add(Property::Interpolation, finding);
        Ok(())
    }

    pub fn fixpoint(
        &mut self,
        variable: &Name,
        formula: &Formula,
        fixpoint: &Formula,
    ) -> Result<(), Error> {
        let finding = self.tools.checker.check_fixpoint(variable, formula, fixpoint)?;
        self.checks.add(Property::FixedPoint, finding);
        Ok(())
    }

    pub fn difference(
        &mut self,
        [old, new]: [&Formula; 2],
        difference: &Difference,
    ) -> Result<(), Error> {
        let (Tools { engine, checker, .. }, kept) = (self.tools, &difference.variables);
        for (theory, other, witness) in
            [(old, new, &difference.lost), (new, old, &difference.gained)]
        {
            if let Some(witness) = witness {
                let finding = checker.check_separation(theory, other, kept, witness)?;
                self.checks.add(Property::Separation, finding);
                continue;
            }
            // Nothing is lost exactly if the other theory implies this one's uniform interpolant.
            let question =
                Removal::new(Quantifier::Exists, Selection::Keep(kept.clone())).bind(theory);
            let view = engine.clone().certify(true).eval(&question)?;
            self.computed(&question, &view)?;
            let finding = checker.check_equivalence(other, &other.clone().and(view.formula))?;
            self.checks.add(Property::Entailment, finding);
        }
        Ok(())
    }
}

/// `certificate` with proofs of its side conditions, which the kernel has accepted. It must be one
/// that should be right.
pub fn standalone(tools: &Tools, certificate: &Certificate) -> Result<Certificate, Error> {
    // The rest of the time is for handing on the answer.
    let checker = tools.checker.clone().deadline(tools.deadline.sparing(10));
    let standalone = checker.with_proofs(certificate)?;
    match checker.verify(&standalone)? {
        Ok(_) => Ok(standalone),
        Err(why) => {
            Err(bug(format_args!("the kernel rejects the stand-alone certificate, at {why}")))
        }
    }
}

fn bug(what: impl std::fmt::Display) -> Error {
    Error::internal(&format!(
        "{what}. This is a bug in uniterp, and the answer may be wrong; please report it"
    ))
}

/// A formula equivalent to `formula` in which `variables` occur.
pub fn mentioning(formula: Formula, variables: Vec<Name>) -> Formula {
    let mentions = variables.into_iter().map(Formula::var);
    mentions.fold(formula, |all, variable| all.and(variable.clone().implies(variable)))
}

#[cfg(test)]
mod tests {
    use uniterp_checker::Verdict;
    use uniterp_syntax::Logic;

    use super::*;
    use crate::ErrorKind;
    use crate::settings::Settings;

    /// The check of the README's first example, after `change` to the engine's answer.
    fn checked(change: fn(&mut Answer)) -> Result<Verdict, Error> {
        let tools = Settings::default().tools(Logic::IL);
        let question = "exists p. r <-> ((p -> q) | ((p -> q) -> q))".parse().unwrap();
        let mut answer = tools.engine.clone().certify(true).eval(&question).unwrap();
        change(&mut answer);
        let mut audit = Audit { tools: &tools, checks: Checks::default() };
        audit.computed(&question, &answer).map(|()| audit.checks.verdict())
    }

    #[test]
    fn without_its_certificate_an_answer_is_only_tested() {
        assert_eq!(checked(|_| ()), Ok(Verdict::Proved));
        assert_eq!(checked(|answer| answer.certificate = None), Ok(Verdict::Tested));
    }

    #[test]
    fn a_certificate_that_is_rejected_or_for_another_answer_is_our_bug() {
        let rejected = checked(|answer| {
            std::sync::Arc::make_mut(answer.certificate.as_mut().unwrap()).steps.truncate(1)
        });
        let other = checked(|answer| answer.formula = Formula::constant(true));
        for (result, cause) in [(rejected, "at block 0"), (other, "another statement")] {
            let Error { kind, message, .. } = result.unwrap_err();
            assert_eq!(kind, ErrorKind::Internal);
            assert!(message.contains(cause) && message.contains("a bug in uniterp"), "{message}");
        }
    }
}
