//! Putting the engine's answers to the checker.

use uniterp_engine::{Difference, Strength};
use uniterp_syntax::{Formula, Kind, Name, Quantifier};

use crate::settings::Tools;
use crate::{Checks, Error, Property, Removal, Selection};

/// The findings on one answer, as they are gathered.
pub struct Audit<'a> {
    pub tools: &'a Tools,
    pub checks: Checks,
}

impl Audit<'_> {
    /// Checks that `answer` is `question` with its quantifiers removed.
    pub fn answer(&mut self, question: &Formula, answer: &Formula) -> Result<(), Error> {
        let (quantifier, variables, body) = outer_block(question);
        let body = match self.resolve(body, answer) {
            Err(error) if error.is_limit() => {
                self.checks.add_unknown(Property::InnerQuantifiers, error);
                return Ok(());
            }
            other => other?,
        };
        let checker = &self.tools.checker;
        match quantifier {
            Some(quantifier) => {
                self.checks.add_report(checker.check(quantifier, &variables, &body, answer)?)
            }
            None => {
                self.checks.add(Property::Equivalence, checker.check_equivalence(&body, answer)?)
            }
        }
        Ok(())
    }

    /// Removes the quantifiers inside `body` one at a time, checking each step.
    fn resolve(&mut self, body: &Formula, answer: &Formula) -> Result<Formula, Error> {
        if !body.has_quantifier() {
            return Ok(body.clone());
        }
        let Tools { engine, checker, .. } = self.tools;
        let resolved = body.try_fold(|part, operands: &[Formula]| {
            let part = part.with_operands(operands);
            let Kind::Quantified(quantifier, name, inner) = part.kind() else { return Ok(part) };
            let step = engine.eval(&part)?.formula;
            let report = checker.check(*quantifier, std::slice::from_ref(name), inner, &step)?;
            self.checks.add_report(report);
            Ok::<_, Error>(step)
        })?;
        // A variable that these steps happened to simplify away may still occur in the answer.
        let foreign = answer.variables_outside(&body.free_variables());
        Ok(mentioning(resolved, answer.variables_outside(&foreign)))
    }

    /// Checks that `interpolant` is one, and with an extreme `strength` that it is that one.
    pub fn craig(
        &mut self,
        [premise, conclusion]: [&Formula; 2],
        interpolant: &Formula,
        strength: Option<Strength>,
    ) -> Result<(), Error> {
        let finding = self.tools.checker.check_craig(premise, conclusion, interpolant)?;
        self.checks.add(Property::Interpolation, finding);
        let extreme = match strength {
            Some(Strength::Strongest) => {
                keeping(Quantifier::Exists, conclusion.variables(), premise)
            }
            Some(Strength::Weakest) => keeping(Quantifier::Forall, premise.variables(), conclusion),
            _ => return Ok(()),
        };
        self.answer(&extreme, interpolant)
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
            let question = keeping(Quantifier::Exists, kept.clone(), theory);
            let view = engine.eval(&question)?.formula;
            self.answer(&question, &view)?;
            let finding = checker.check_equivalence(other, &other.clone().and(view))?;
            self.checks.add(Property::Entailment, finding);
        }
        Ok(())
    }
}

/// A formula equivalent to `formula` in which `variables` occur.
pub fn mentioning(formula: Formula, variables: Vec<Name>) -> Formula {
    let mentions = variables.into_iter().map(Formula::var);
    mentions.fold(formula, |all, variable| all.and(variable.clone().implies(variable)))
}

fn keeping(quantifier: Quantifier, kept: Vec<Name>, formula: &Formula) -> Formula {
    Removal::new(quantifier, Selection::Keep(kept)).bind(formula)
}

/// The outermost run of like quantifiers, and what it binds.
fn outer_block(mut formula: &Formula) -> (Option<Quantifier>, Vec<Name>, &Formula) {
    let (mut block, mut variables) = (None, Vec::new());
    while let Kind::Quantified(quantifier, name, body) = formula.kind()
        && *block.get_or_insert(*quantifier) == *quantifier
    {
        variables.push(name.clone());
        formula = body;
    }
    (block, variables, formula)
}
