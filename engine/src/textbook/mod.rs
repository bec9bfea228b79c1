//! The tables of Férée, van der Giessen, van Gool and Shillito, rule for rule.
//!
//! Sequents are sets of formulas in the paper's own language, kept in the workspace's verbatim arena.
//! The interpolants are built in the job's ordinary arena.

mod classical;
mod intuitionistic;
mod sets;

use smallvec::smallvec;
use uniterp_syntax::{self as syntax, Connective, Formula, Modality, Name, Quantifier};

use crate::Error;
use crate::arena::{Id, Ids, Kind, Vocabulary};
use crate::job::Job;

/// Removes every quantifier from `formula`, innermost first.
pub fn eliminate_all(
    job: &Job,
    vocabulary: &mut Vocabulary,
    formula: &Formula,
) -> Result<Formula, Error> {
    let arena = &job.space.arena;
    if arena.frames.have_cycles() || arena.frames.strict {
        return Err(Error::NoTables(arena.logic));
    }
    formula.try_fold(|part, operands: &[Formula]| {
        let syntax::Kind::Quantified(quantifier, name, _) = part.kind() else {
            return Ok(part.with_operands(operands));
        };
        let body = transcribe(job, vocabulary, &operands[0], name)?;
        job.pivot_is(vocabulary.var(name));
        let result = if job.space.arena.is_classical() {
            classical::eliminate(job, *quantifier, body)?
        } else if *quantifier == Quantifier::Exists {
            intuitionistic::e(job, smallvec![body])?
        } else {
            intuitionistic::a(job, Ids::new(), body)?
        };
        Ok(vocabulary.export(&job.space.arena, result))
    })
}

/// Writes `formula` in the paper's language, which for K and GL has only `⊥`, `→` and `□`.
fn transcribe(
    job: &Job,
    vocabulary: &mut Vocabulary,
    formula: &Formula,
    pivot: &Name,
) -> Result<Id, Error> {
    let terms = job.space.verbatim();
    let classical = job.space.arena.is_classical();
    let implies = |a, b| terms.intern(Kind::Implies(a, b));
    let not = |a| implies(a, Id::FALSE);
    let and = |a, b| {
        if classical { not(implies(a, not(b))) } else { terms.intern(Kind::And(smallvec![a, b])) }
    };
    let or =
        |a, b| if classical { implies(not(a), b) } else { terms.intern(Kind::Or(smallvec![a, b])) };
    formula.try_fold(|part, operands: &[Id]| {
        job.space.check_limits()?;
        Ok(match (part.kind(), operands) {
            (syntax::Kind::True, _) => not(Id::FALSE),
            (syntax::Kind::Var(name), _) if name == pivot => Id::PIVOT,
            (syntax::Kind::Var(name), _) => terms.var(vocabulary.var(name)),
            (syntax::Kind::Not(_), &[a]) => not(a),
            (syntax::Kind::Binary(connective, ..), &[a, b]) => match connective {
                Connective::And => and(a, b),
                Connective::Or => or(a, b),
                Connective::Implies => implies(a, b),
                Connective::Iff => and(implies(a, b), implies(b, a)),
            },
            (syntax::Kind::Modal(modality, agent, _), &[a]) => {
                job.space.arena.logic.admits_box(agent)?;
                let agent = vocabulary.agent(agent);
                match modality {
                    Modality::Box => terms.intern(Kind::Box(agent, a)),
                    Modality::Diamond => not(terms.intern(Kind::Box(agent, not(a)))),
                }
            }
            _ => Id::FALSE,
        })
    })
}
