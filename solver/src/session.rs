//! The steps that all questions share: reading, warning, removing quantifiers, and checking.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_engine::Answer;
use uniterp_syntax::certificate::Certificate;
use uniterp_syntax::problems::Cnf;
use uniterp_syntax::{Expired, Formula, Kind, Name, Reading};

use crate::aliases::Aliases;
use crate::audit::{Audit, mentioning, standalone};
use crate::read::{Purpose, read};
use crate::settings::{Settings, Tools};
use crate::{
    Checks, Error, Input, Justification, Outcome, Property, Removal, Reply, Role, Warning,
};

/// A similar name is suggested for at most this many absent variables.
const SIMILAR_NAMES: usize = 5;

/// One question's warnings. They can be read while its work goes on, or is stuck.
#[derive(Default)]
pub struct Warnings(Mutex<Vec<Warning>>);

impl Warnings {
    pub fn list(&self) -> MutexGuard<'_, Vec<Warning>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Takes a reply that is good enough to stand if time runs out.
pub type Offer<'a> = &'a dyn Fn(&Reply);

/// The work on one question.
pub struct Session<'a> {
    pub settings: &'a Settings,
    pub aliases: Aliases,
    warnings: &'a Warnings,
    offer: Option<Offer<'a>>,
    /// The parser's notes on all the inputs together, as a name in one may look like a name in
    /// another.
    reading: Option<Reading>,
    /// The formulas that have been read. Freeing a huge one takes long, so they are kept until the
    /// reply has been handed on.
    inputs: Vec<Formula>,
    /// The quantified parts of the inputs that were replaced, each with its replacement.
    replaced: Vec<(Formula, Answer)>,
    /// The answer's certificate, if one was asked for.
    certificate: Option<Result<Arc<Certificate>, Error>>,
    /// The answer as clauses, if those were asked for.
    pub cnf: Option<Arc<Cnf>>,
    /// The axioms that the verdict follows from, if those were asked for.
    pub justification: Option<Justification>,
}

impl<'a> Session<'a> {
    pub fn new(settings: &'a Settings, warnings: &'a Warnings, offer: Option<Offer<'a>>) -> Self {
        Self {
            settings,
            aliases: Aliases::default(),
            warnings,
            offer,
            reading: None,
            inputs: Vec::new(),
            replaced: Vec::new(),
            certificate: None,
            cnf: None,
            justification: None,
        }
    }

    pub fn read(
        &mut self,
        tools: &Tools,
        input: &Input,
        role: Role,
        purpose: Purpose,
    ) -> Result<Formula, Error> {
        self.read_under(tools, input, role, purpose, None)
    }

    /// Reads `input`, and puts it under the quantifiers of a `removal` if there is one.
    pub fn read_under(
        &mut self,
        tools: &Tools,
        input: &Input,
        role: Role,
        purpose: Purpose,
        removal: Option<&Removal>,
    ) -> Result<Formula, Error> {
        let mut reading = self.reading.take().unwrap_or_else(|| tools.parser.reading());
        let formula = read(input, role, purpose, &mut reading, &|warning| self.warn(warning))?;
        let formula = self.aliases.in_formula(formula, input);
        self.reading = Some(reading);
        self.inputs.push(formula.clone());
        let outline = input.outline().unwrap_or_default();
        let named = removal
            .into_iter()
            .flat_map(Removal::names)
            .filter(|name| outline.number(name).is_none());
        self.warn_of_absent(&Vec::from_iter(named.cloned()))?;
        let formula = removal.map_or(formula.clone(), |removal| removal.bind(&formula));
        // Projection makes no difference to whether there is a model.
        let shown = outline.shown.as_ref().filter(|_| purpose != Purpose::Satisfy);
        let is_hidden = |name: &Name| {
            shown.zip(outline.number(name)).is_some_and(|(shown, number)| !shown.contains(&number))
        };
        if shown.is_some() && formula.free_variables().iter().any(is_hidden) {
            self.warn(Warning::Projection)?;
        }
        Ok(formula)
    }

    pub fn warn(&self, warning: Warning) -> Result<(), Error> {
        if self.settings.strict {
            return Err(Error::strict(warning));
        }
        self.warnings.list().push(warning);
        Ok(())
    }

    /// The justification that is `found`. If a limit kept it from that, there is a warning instead.
    pub fn justified(
        &self,
        found: Result<Justification, Error>,
    ) -> Result<Option<Justification>, Error> {
        match found {
            Err(error) if error.is_limit() => {
                let is_new = !self.warnings.list().contains(&Warning::Unjustified);
                is_new.then(|| self.warn(Warning::Unjustified)).transpose().map(|_| None)
            }
            found => found.map(Some),
        }
    }

    /// The `listed` names that `is_known`. The others are a warning, if the solver ignores unknown names;
    /// and if not, all are given, for the error to come.
    pub fn known(
        &self,
        listed: &[Name],
        is_known: impl Fn(&Name) -> bool,
    ) -> Result<Vec<Name>, Error> {
        let stays = |name: &Name| !self.settings.ignore_unknown || is_known(name);
        let (known, names): (Vec<_>, Vec<_>) = listed.iter().cloned().partition(stays);
        if !names.is_empty() {
            self.warn(Warning::UnknownNames { names })?;
        }
        Ok(known)
    }

    /// Warns of each of `names` that occurs in no input that has been read.
    pub fn warn_of_absent(&self, names: &[Name]) -> Result<(), Error> {
        let mut absent: FxHashSet<&Name> = names.iter().collect();
        for input in &self.inputs {
            // The walk ends once all have been met.
            let _ = input.try_fold(|part, _| {
                if let Kind::Var(name) = part.kind() {
                    absent.remove(name);
                }
                if absent.is_empty() { Err(()) } else { Ok(()) }
            });
        }
        let absent = names.iter().filter(|name| absent.remove(name));
        absent.enumerate().try_for_each(|(index, name)| {
            let searched = self.inputs.iter().filter(|_| index < SIMILAR_NAMES);
            let similar = searched.flat_map(Formula::variables).find(|other| other.resembles(name));
            self.warn(Warning::Absent { variable: name.clone(), similar })
        })
    }

    /// `formula` with its quantifiers removed by the engine. A check of the reply will cover this
    /// step.
    pub fn evaluated(&mut self, tools: &Tools, formula: &Formula) -> Result<Formula, Error> {
        let answer = tools.engine.clone().certify(self.settings.check).eval(formula)?;
        let result = answer.formula.clone();
        self.replaced.push((formula.clone(), answer));
        Ok(result)
    }

    /// `formula` with its quantified parts evaluated, and the rest left as it is for the checker.
    pub fn quantifier_free(&mut self, tools: &Tools, formula: Formula) -> Result<Formula, Error> {
        if !formula.has_quantifier() {
            return Ok(formula);
        }
        let (mut results, mut seen) = (FxHashMap::default(), FxHashSet::default());
        let mut pending = vec![&formula];
        while let Some(part) = pending.pop() {
            match part.kind() {
                _ if !seen.insert(part) => {}
                Kind::Quantified(..) => drop(results.insert(part, self.evaluated(tools, part)?)),
                kind => pending.extend(kind.operands().rev()),
            }
        }
        Ok(formula.fold(|part, operands| {
            results.get(part).cloned().unwrap_or_else(|| part.with_operands(operands))
        }))
    }

    /// Reads one of two formulas that are to be compared, and gives it as written and without
    /// quantifiers. The variables that the two share matter, so none may vanish with the
    /// quantifiers.
    pub fn read_side(
        &mut self,
        tools: &Tools,
        input: &Input,
        role: Role,
    ) -> Result<[Formula; 2], Error> {
        let formula = self.read(tools, input, role, Purpose::Formula)?;
        let plain = self.quantifier_free(tools, formula.clone())?;
        let plain =
            if plain == formula { plain } else { mentioning(plain, formula.free_variables()) };
        Ok([formula, plain])
    }

    /// Gives the reply a `certificate`, if one is asked for. If a limit is reached, the reply says
    /// so and still has the answer.
    pub fn certify(
        &mut self,
        tools: &Tools,
        certificate: impl FnOnce() -> Result<Arc<Certificate>, Error>,
    ) -> Result<(), Error> {
        let completed = |plain: Arc<Certificate>| match self.settings.standalone {
            true => standalone(tools, &plain).map(Arc::new),
            false => Ok(plain),
        };
        self.certificate =
            match self.settings.certificate.then(|| certificate().and_then(completed)) {
                Some(Err(error)) if !error.is_limit() => return Err(error),
                made => made,
            };
        Ok(())
    }

    pub fn reply(&self, outcome: Outcome, check: Option<Checks>) -> Reply {
        let (certificate, warnings) = (self.certificate.clone(), self.warnings.list().clone());
        let (cnf, justification) = (self.cnf.clone(), self.justification.clone());
        Reply { outcome, check, certificate, cnf, justification, warnings }
    }

    /// Whether a check is asked for, and the engine has removed quantifiers from an input, which
    /// the check must then cover.
    fn checks_inputs(&self) -> bool {
        self.settings.check && !self.replaced.is_empty()
    }

    /// Hands on a verdict that the checker has reached by itself, so that it stands if the next
    /// step does not end in time.
    pub fn offer_decision(&self, outcome: &Outcome) {
        self.offer_unchecked(outcome, self.checks_inputs());
    }

    fn offer_unchecked(&self, outcome: &Outcome, check_is_due: bool) {
        if let Some(offer) = self.offer {
            let mut checks = Checks::default();
            checks.add_unknown(Property::Answer, Expired);
            offer(&self.reply(outcome.clone(), check_is_due.then_some(checks)));
        }
    }

    /// The reply with a verdict that the checker has reached by itself. Only the removal of any
    /// quantifiers from the inputs needs a check.
    pub fn conclude_decision(&self, tools: &Tools, outcome: Outcome) -> Result<Reply, Error> {
        if self.checks_inputs() {
            self.conclude(tools, outcome, |_| Ok(()))
        } else {
            Ok(self.reply(outcome, None))
        }
    }

    /// The reply with the engine's `outcome`, after `check` if that is asked for.
    pub fn conclude(
        &self,
        tools: &Tools,
        outcome: Outcome,
        check: impl FnOnce(&mut Audit) -> Result<(), Error>,
    ) -> Result<Reply, Error> {
        if !self.settings.check {
            return Ok(self.reply(outcome, None));
        }
        self.offer_unchecked(&outcome, true);
        let mut audit = Audit { tools, checks: Checks::default() };
        let mut steps = self.replaced.iter();
        match check(&mut audit)
            .and_then(|()| steps.try_for_each(|(old, new)| audit.computed(old, new)))
        {
            Err(error) if error.is_limit() => audit.checks.add_unknown(Property::Answer, error),
            other => other?,
        }
        Ok(self.reply(outcome, Some(audit.checks)))
    }
}
