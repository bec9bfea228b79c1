//! How each question is answered: the one place that joins the engine and the checker.

use uniterp_checker::{Decision, Derivation};
use uniterp_engine::{Answer, Strength};
use uniterp_syntax::{Formula, Logic, Name, Quantifier};

#[cfg(feature = "ontology")]
use crate::Axioms;
use crate::aliases::Aliases;
use crate::audit::Audit;
use crate::clauses::showing;
#[cfg(feature = "ontology")]
use crate::ontology::{
    compare::compare_ontologies, decide::decide_in_ontology, forget::forget_in_ontology,
    write::forget_into,
};
use crate::question::{ViewKind, ViewTask};
use crate::read::Purpose;
use crate::session::Session;
use crate::settings::Tools;
use crate::theories::{compare::compare, decide::decide, forget::forget};
use crate::verify::verify;
use crate::{Checks, Error, ErrorKind, Input, Outcome, Question, Removal, Reply, Role};

type Replied = Result<Reply, Error>;

pub fn answer(session: &mut Session, question: &Question) -> Replied {
    let (aliases, question) = Aliases::of(question);
    session.aliases = aliases;
    let (settings, question) = (session.settings, &*question);
    let tools = |logic: &Logic| settings.tools(*logic);
    match question {
        Question::Interpolate { logic, removal, formula } => {
            interpolate(session, &tools(logic), Some(removal), formula)
        }
        Question::Eval { logic, formula } => interpolate(session, &tools(logic), None, formula),
        Question::Check { logic, removal, formula, answer } => {
            check(session, &tools(logic), removal.as_ref(), formula, answer)
        }
        Question::Prove { logic, formula, axioms: None } => prove(session, &tools(logic), formula),
        Question::Sat { logic, formula, axioms: None } => sat(session, &tools(logic), formula),
        #[cfg(feature = "ontology")]
        Question::Prove { logic, formula, axioms: Some(Axioms::Ontology(ontology)) } => {
            decide_in_ontology(session, &tools(logic), ontology, formula, Purpose::Prove)
        }
        #[cfg(feature = "ontology")]
        Question::Sat { logic, formula, axioms: Some(Axioms::Ontology(ontology)) } => {
            decide_in_ontology(session, &tools(logic), ontology, formula, Purpose::Satisfy)
        }
        #[cfg(feature = "ontology")]
        Question::Compare {
            logic,
            old: Axioms::Ontology(old),
            new: Axioms::Ontology(new),
            keep,
        } => compare_ontologies(session, &tools(logic), [old, new], keep.as_deref()),
        Question::Prove { logic, formula, axioms: Some(axioms) } => {
            decide(session, &tools(logic), axioms, formula, Purpose::Prove)
        }
        Question::Sat { logic, formula, axioms: Some(axioms) } => {
            decide(session, &tools(logic), axioms, formula, Purpose::Satisfy)
        }
        Question::Forget { approximate: Some(_), view: ViewKind::Slim, .. } => {
            Err(Error::new(ErrorKind::Inapplicable, "a slim has no helpers to approximate"))
        }
        Question::Forget { logic, axioms, names, approximate, view, scope, .. } => {
            let task = ViewTask { names, approximate: *approximate, kind: *view, scope };
            match (question, axioms) {
                #[cfg(feature = "ontology")]
                (Question::Forget { syntax, .. }, Axioms::Ontology(ontology)) => {
                    forget_in_ontology(session, &tools(logic), ontology, task, *syntax)
                }
                #[cfg(feature = "ontology")]
                (Question::Forget { syntax: Some(syntax), .. }, _) => {
                    forget_into(session, &tools(logic), axioms, task, *syntax)
                }
                _ => forget(session, &tools(logic), axioms, task),
            }
        }
        Question::Compare { logic, old, new, keep } => {
            compare(session, &tools(logic), [old, new], keep.as_deref())
        }
        Question::Craig { logic, premise, conclusion, strength } => {
            craig(session, &tools(logic), [premise, conclusion], *strength)
        }
        Question::Fixpoint { logic, variable, formula } => {
            fixpoint(session, &tools(logic), variable, formula)
        }
        Question::Diff { logic, old, new, keep } => {
            diff(session, &tools(logic), [old, new], keep.as_deref())
        }
        Question::Verify { derivation } => Ok(session.reply(verify(settings, derivation)?, None)),
        Question::Parse { logic, formula } => parse(session, &tools(logic), formula),
    }
}

/// The formula of `input` under the quantifiers of `removal`.
fn quantified(
    session: &mut Session,
    tools: &Tools,
    removal: Option<&Removal>,
    input: &Input,
) -> Result<Formula, Error> {
    let purpose = removal.map_or(Purpose::Evaluate, |removal| Purpose::Scope(removal.quantifier));
    session.read_under(tools, input, Role::Formula, purpose, removal)
}

/// The outcome for the engine's `answer` to `question`. Its certificate is moved to the session,
/// since only the reply carries one.
fn computed(
    session: &mut Session,
    tools: &Tools,
    question: &Formula,
    answer: &Answer,
) -> Result<Outcome, Error> {
    let mut answer = answer.clone();
    let own = answer.certificate.take();
    session.certify(tools, || match own {
        Some(own) if own.formula == *question => Ok(own),
        // The engine was asked without the quantifiers that the input has.
        Some(_) => Ok(tools.engine.certificate(question, &answer.formula)?.into()),
        None if tools.deadline.check().is_err() => Err(Error::timeout()),
        None => Err(Error::new(ErrorKind::Limit, "it does not fit in the memory limit")),
    })?;
    Ok(Outcome::Formula { size: answer.formula.size(tools.logic), answer })
}

fn interpolate(
    session: &mut Session,
    tools: &Tools,
    removal: Option<&Removal>,
    input: &Input,
) -> Replied {
    let question = quantified(session, tools, removal, input)?;
    let wants_cnf = session.settings.cnf;
    if wants_cnf && !(tools.logic.is_classical() && Logic::CPC.admits(&question).is_ok()) {
        return Err(Error::new(
            ErrorKind::Inapplicable,
            "DIMACS is for classical formulas without boxes; use CPC",
        ));
    }
    let mut engine = session.settings.answering(tools);
    if wants_cnf {
        // Shrinking must leave time for the clauses.
        engine = engine.deadline(tools.deadline.sparing(8));
    }
    let answer = engine.eval(&question)?;
    if wants_cnf {
        let empty = showing(tools, &session.aliases, removal, input, &question)?;
        session.cnf = Some(tools.engine.clauses(&answer.formula, empty)?.into());
    }
    let outcome = computed(session, tools, &question, &answer)?;
    session.conclude(tools, outcome, |audit| {
        audit.computed(&question, &answer)?;
        session.cnf.iter().try_for_each(|cnf| audit.clauses(&answer.formula, cnf))
    })
}

fn check(
    session: &mut Session,
    tools: &Tools,
    removal: Option<&Removal>,
    formula: &Input,
    answer: &Input,
) -> Replied {
    let question = quantified(session, tools, removal, formula)?;
    let answer = session.read(tools, answer, Role::Answer, Purpose::Formula)?;
    let mut audit = Audit { tools, checks: Checks::default() };
    audit.answer(&question, &answer)?;
    Ok(session.reply(Outcome::Checked, Some(audit.checks)))
}

/// The outcome `invalid`, unless `formula` is a theorem.
fn refutation(
    session: &Session,
    tools: &Tools,
    formula: &Formula,
) -> Result<Option<Outcome>, Error> {
    if !session.settings.models {
        return Ok(
            (!tools.checker.is_valid(formula)?).then_some(Outcome::Invalid { countermodel: None })
        );
    }
    Ok(match tools.checker.prove(formula)? {
        Decision::Valid => None,
        Decision::Invalid(model) => Some(Outcome::Invalid { countermodel: Some(model) }),
    })
}

/// Fails if a derivation is asked for in a logic without a calculus. That comes first, so that it
/// does not depend on the verdict.
fn admit_proof(session: &Session, tools: &Tools) -> Result<(), Error> {
    if session.settings.proof { Ok(tools.checker.admits_derivations()?) } else { Ok(()) }
}

/// The `outcome` which says that `theorem` is valid, with its derivation if that is asked for.
fn derived(
    session: &Session,
    tools: &Tools,
    theorem: &Formula,
    outcome: fn(Option<Result<Derivation, Error>>) -> Outcome,
) -> Result<Outcome, Error> {
    if !session.settings.proof {
        return Ok(outcome(None));
    }
    session.offer_decision(&outcome(Some(Err(Error::timeout()))));
    match tools.checker.derive(theorem).map_err(Error::from).transpose() {
        None => Err(Error::internal("the two provers disagree")),
        Some(Err(error)) if !error.is_limit() => Err(error),
        searched => Ok(outcome(searched)),
    }
}

fn prove(session: &mut Session, tools: &Tools, input: &Input) -> Replied {
    admit_proof(session, tools)?;
    let written = session.read(tools, input, Role::Formula, Purpose::Prove)?;
    let formula = session.quantifier_free(tools, written.clone())?;
    let outcome = match refutation(session, tools, &formula)? {
        Some(invalid) => invalid,
        None => {
            session.certify(tools, || {
                Ok(tools.engine.certificate(&written, &Formula::constant(true))?.into())
            })?;
            derived(session, tools, &formula, |derivation| Outcome::Valid { derivation })?
        }
    };
    session.conclude_decision(tools, outcome)
}

fn sat(session: &mut Session, tools: &Tools, input: &Input) -> Replied {
    admit_proof(session, tools)?;
    let written = session.read(tools, input, Role::Formula, Purpose::Satisfy)?;
    let formula = session.quantifier_free(tools, written.clone())?;
    let negation = !formula.clone();
    let satisfiable = if session.settings.models {
        tools.checker.satisfy(&formula)?.map(|model| Outcome::Satisfiable { model: Some(model) })
    } else {
        (!tools.checker.is_valid(&negation)?).then_some(Outcome::Satisfiable { model: None })
    };
    let outcome = match satisfiable {
        Some(satisfiable) => satisfiable,
        None => {
            session.certify(tools, || {
                Ok(tools.engine.certificate(&written, &Formula::constant(false))?.into())
            })?;
            derived(session, tools, &negation, |derivation| Outcome::Unsatisfiable { derivation })?
        }
    };
    session.conclude_decision(tools, outcome)
}

fn craig(session: &mut Session, tools: &Tools, [a, b]: [&Input; 2], strength: Strength) -> Replied {
    let [written_a, a] = session.read_side(tools, a, Role::Formula)?;
    let [written_b, b] = session.read_side(tools, b, Role::Conclusion)?;
    let settings = session.settings;
    let is_extreme = settings.check_extremes && strength != Strength::Smaller;
    let certify = settings.certificate || settings.check && is_extreme;
    let answer = match settings.answering(tools).certify(certify).craig(&a, &b, strength) {
        Err(uniterp_engine::Error::NotImplied) => {
            let invalid = refutation(session, tools, &a.implies(b))?;
            let invalid = invalid.ok_or_else(|| Error::internal("engine and checker disagree"))?;
            return session.conclude_decision(tools, invalid);
        }
        other => other?,
    };
    let [only_a, only_b] = [(&a, &b), (&b, &a)].map(|(x, y)| x.variables_outside(&y.variables()));
    let strongest = |side: &Formula| side.clone().quantified(Quantifier::Exists, &only_a);
    let weakest = |side: &Formula| side.clone().quantified(Quantifier::Forall, &only_b);
    let is_weakest = match &answer.certificate {
        Some(certificate) if strength == Strength::Smaller => certificate.formula != strongest(&a),
        _ => strength == Strength::Weakest,
    };
    let (written, question) = if is_weakest {
        (weakest(&written_b), weakest(&b))
    } else {
        (strongest(&written_a), strongest(&a))
    };
    let outcome = computed(session, tools, &written, &answer)?;
    session.conclude(tools, outcome, |audit| {
        audit.craig([&a, &b], &answer.formula)?;
        if is_extreme || answer.certificate.is_some() {
            audit.computed(&question, &answer)
        } else {
            Ok(())
        }
    })
}

fn fixpoint(session: &mut Session, tools: &Tools, variable: &Name, input: &Input) -> Replied {
    let written = session.read(tools, input, Role::Formula, Purpose::Formula)?;
    session.warn_of_absent(std::slice::from_ref(variable))?;
    let formula = if written.has_quantifier() {
        session.evaluated(tools, &written)?
    } else {
        written.clone()
    };
    // The equation is decided outright, so a check needs no certificate.
    let engine = session.settings.answering(tools).certify(session.settings.certificate);
    let answer = engine.fixpoint(variable, &formula)?;
    let outcome = computed(session, tools, &engine.fixpoint_question(variable, &written), &answer)?;
    session.conclude(tools, outcome, |audit| {
        audit.fixpoint(variable, &formula, &answer.formula)?;
        let question = engine.fixpoint_question(variable, &formula);
        if answer.certificate.is_some() { audit.computed(&question, &answer) } else { Ok(()) }
    })
}

fn diff(
    session: &mut Session,
    tools: &Tools,
    [old, new]: [&Input; 2],
    kept: Option<&[Name]>,
) -> Replied {
    let [_, old] = session.read_side(tools, old, Role::Formula)?;
    let [_, new] = session.read_side(tools, new, Role::New)?;
    session.warn_of_absent(kept.unwrap_or_default())?;
    let difference = tools.engine.diff(&old, &new, kept)?;
    let outcome = Outcome::Compared { difference: difference.clone() };
    session.conclude(tools, outcome, |audit| audit.difference([&old, &new], &difference))
}

fn parse(session: &mut Session, tools: &Tools, input: &Input) -> Replied {
    let formula = session.read(tools, input, Role::Formula, Purpose::Show)?;
    tools.logic.admits(&formula).map_err(|error| Error::new(ErrorKind::Inapplicable, error))?;
    let logics =
        Logic::ALL.iter().copied().filter(|logic| logic.admits(&formula).is_ok()).collect();
    let (size, variables) = (formula.size(tools.logic), formula.variables());
    Ok(session.reply(Outcome::Parsed { formula, size, variables, logics }, None))
}
