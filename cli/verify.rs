//! `--check`: putting the engine's answers to the checker.

use uniterp_checker::{Finding, Report, Verdict};
use uniterp_syntax::{Formula, Kind, Name, Quantifier};

use crate::fault::Fault;
use crate::options::Tools;

/// The checks made on one answer: for each property, the finding that came out worst.
#[derive(Default)]
pub struct Checks {
    pub findings: Vec<Checked>,
}

#[derive(serde::Serialize)]
pub struct Checked {
    pub property: &'static str,
    #[serde(flatten)]
    pub finding: Finding,
}

impl Checks {
    pub fn verdict(&self) -> Verdict {
        self.findings
            .iter()
            .map(|checked| checked.finding.verdict())
            .max()
            .unwrap_or(Verdict::Unknown)
    }

    pub fn add(&mut self, property: &'static str, finding: Finding) {
        match self.findings.iter_mut().find(|checked| checked.property == property) {
            Some(known) if known.finding.verdict() > finding.verdict() => {}
            Some(known) => known.finding = finding,
            None => self.findings.push(Checked { property, finding }),
        }
    }

    fn add_report(&mut self, report: Report) {
        self.add("p-freeness", report.freeness);
        self.add("implication", report.implication);
        self.add("uniformity", report.uniformity);
    }

    /// Checks that `answer` is `question` with its quantifiers removed.
    pub fn add_answer(
        &mut self,
        tools: &Tools,
        question: &Formula,
        answer: &Formula,
    ) -> Result<(), Fault> {
        let (quantifier, variables, body) = outer_block(question);
        let body = match self.resolve(tools, body, answer) {
            Err(fault) if fault.is_limit() => {
                self.add("inner quantifiers", Finding::Unknown { reason: fault.to_string() });
                return Ok(());
            }
            other => other?,
        };
        match quantifier {
            Some(quantifier) => {
                self.add_report(tools.checker.check(quantifier, &variables, &body, answer)?)
            }
            None => self.add("equivalence", tools.checker.check_equivalence(&body, answer)?),
        }
        Ok(())
    }

    /// Removes the quantifiers inside `body` one at a time, checking each step.
    fn resolve(
        &mut self,
        tools: &Tools,
        body: &Formula,
        answer: &Formula,
    ) -> Result<Formula, Fault> {
        if !body.has_quantifier() {
            return Ok(body.clone());
        }
        let engine = tools.engine.clone().minimal(false);
        let resolved = body.try_fold(|part, operands: &[Formula]| {
            let part = part.with_operands(operands);
            let Kind::Quantified(quantifier, name, inner) = part.kind() else { return Ok(part) };
            let step = engine.eval(&part)?.formula;
            self.add_report(tools.checker.check(
                *quantifier,
                std::slice::from_ref(name),
                inner,
                &step,
            )?);
            Ok::<_, Fault>(step)
        })?;
        // A variable that these steps happened to simplify away may still occur in the answer.
        let foreign = answer.variables_outside(&body.variables());
        let mentions = answer.variables_outside(&foreign).into_iter().map(Formula::var);
        Ok(mentions.fold(resolved, |all, variable| all.and(variable.clone().implies(variable))))
    }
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
