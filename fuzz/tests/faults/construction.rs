//! The paper's tables once more, in miniature, with a switch for each deliberate fault.

use std::cell::Cell;
use std::time::Duration;

use uniterp_fuzz::{NoAnswer, Problem, Reply, Subject};
use uniterp_syntax::Connective::{And, Iff, Implies, Or};
use uniterp_syntax::{Formula, Kind, Logic, Modality, Name, Quantifier};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    None,
    /// The misprint in the paper's row for GL: the canopy of `Γ, □Γ ⇒` in place of that of
    /// `Γ', □Γ' ⇒`.
    GlMisprint,
    KRuleForGl,
    NoDiamond,
    NoBoxDisjunct,
    NoNegatedVariables,
    KeepsPivot,
    /// One polarity is enough to substitute a constant, but this takes the wrong one.
    WrongPolarity,
    /// `φ[⊤] ∨ φ[⊥]`, which is right only classically and without boxes.
    Shannon,
    NoE8,
    NoE9,
    NoE10,
    A13WithoutE,
    NoA14,
}

type Built = Result<Formula, NoAnswer>;

impl Subject for Fault {
    fn interpolate(&self, problem: &Problem, _: Duration) -> Result<Reply, NoAnswer> {
        let mut formula = problem.formula.clone();
        for pivot in &problem.variables {
            let table = Table { fault: *self, logic: problem.logic, pivot, fuel: Cell::new(600) };
            formula = table.eliminate(problem.quantifier, &formula)?;
        }
        Ok(formula.into())
    }
}

struct Table<'a> {
    fault: Fault,
    logic: Logic,
    pivot: &'a Name,
    fuel: Cell<u32>,
}

fn constant(value: bool) -> Formula {
    Formula::constant(value)
}

fn all(parts: Vec<Formula>) -> Formula {
    Formula::all(parts.into_iter().filter(|part| *part != constant(true)))
}

fn any(parts: Vec<Formula>) -> Formula {
    Formula::any(parts.into_iter().filter(|part| *part != constant(false)))
}

fn with(set: &[Formula], added: &[&Formula]) -> Vec<Formula> {
    let mut set = set.to_vec();
    for &formula in added {
        if !set.contains(formula) {
            set.push(formula.clone());
        }
    }
    set
}

fn without(set: &[Formula], removed: &Formula) -> Vec<Formula> {
    set.iter().filter(|member| *member != removed).cloned().collect()
}

fn body(formula: &Formula) -> Option<&Formula> {
    if let Kind::Modal(_, _, body) = formula.kind() { Some(body) } else { None }
}

fn opened(set: &[Formula]) -> Vec<Formula> {
    with(&[], &set.iter().map(|member| body(member).unwrap_or(member)).collect::<Vec<_>>())
}

type Sequent = (Vec<Formula>, Vec<Formula>);

impl Table<'_> {
    fn eliminate(&self, quantifier: Quantifier, formula: &Formula) -> Built {
        let exists = quantifier == Quantifier::Exists;
        let instance = |value| formula.substitute(self.pivot, &constant(value));
        let printed = formula.to_string();
        let plain = self.unabbreviated(formula);
        match self.fault {
            Fault::WrongPolarity if !printed.contains('~') && !printed.contains("->") => {
                Ok(instance(!exists))
            }
            Fault::Shannon if exists => Ok(instance(true).or(instance(false))),
            _ if self.logic.is_classical() && exists => {
                Ok(!self.classical(&(vec![plain], vec![]))?)
            }
            _ if self.logic.is_classical() => self.classical(&(vec![], vec![plain])),
            _ if exists => self.e(&[plain]),
            _ => self.a(&[], &plain),
        }
    }

    fn unabbreviated(&self, formula: &Formula) -> Formula {
        let not = |a: Formula| a.implies(constant(false));
        let classical = self.logic.is_classical();
        let and = |a: Formula, b| if classical { not(a.implies(not(b))) } else { a.and(b) };
        formula.fold(|part, operands: &[Formula]| match (part.kind(), operands) {
            (Kind::True, _) => not(constant(false)),
            (Kind::Not(_), [a]) => not(a.clone()),
            (Kind::Modal(Modality::Diamond, ..), [a]) => not(not(a.clone()).boxed()),
            (Kind::Binary(And, ..), [a, b]) => and(a.clone(), b.clone()),
            (Kind::Binary(Or, ..), [a, b]) if classical => not(a.clone()).implies(b.clone()),
            (Kind::Binary(Iff, ..), [a, b]) => {
                and(a.clone().implies(b.clone()), b.clone().implies(a.clone()))
            }
            _ => part.with_operands(operands),
        })
    }

    fn burn(&self) -> Result<(), NoAnswer> {
        self.fuel.set(self.fuel.get().checked_sub(1).ok_or(NoAnswer::Limit)?);
        Ok(())
    }

    fn is_kept(&self, formula: &Formula) -> bool {
        matches!(formula.kind(), Kind::Var(name) if name != self.pivot || self.fault == Fault::KeepsPivot)
    }

    /// The members of the canopy that are not initial.
    fn canopy(&self, (left, right): &Sequent) -> Result<Vec<Sequent>, NoAnswer> {
        self.burn()?;
        if left.iter().any(|member| *member == constant(false) || right.contains(member)) {
            return Ok(Vec::new());
        }
        for member in right.iter().chain(left) {
            let Kind::Binary(Implies, a, b) = member.kind() else { continue };
            if right.contains(member) {
                return self.canopy(&(with(left, &[a]), with(&without(right, member), &[b])));
            }
            let rest = without(left, member);
            return Ok([
                self.canopy(&(rest.clone(), with(right, &[a])))?,
                self.canopy(&(with(&rest, &[b]), right.clone()))?,
            ]
            .concat());
        }
        Ok(vec![(left.clone(), right.clone())])
    }

    fn classical(&self, sequent: &Sequent) -> Built {
        Ok(all(self
            .canopy(sequent)?
            .iter()
            .map(|t| self.critical(t, true))
            .collect::<Result<_, _>>()?))
    }

    fn critical(&self, (left, right): &Sequent, with_diamond: bool) -> Built {
        let gl = self.logic == Logic::GL && self.fault != Fault::KRuleForGl;
        let boxes: Vec<&Formula> = left.iter().filter(|member| body(member).is_some()).collect();
        let bodies = with(&[], &left.iter().filter_map(body).collect::<Vec<_>>());
        let mut carried = with(&bodies, if gl { &boxes } else { &[] });
        let mut disjuncts: Vec<Formula> =
            right.iter().filter(|q| self.is_kept(q)).cloned().collect();
        if self.fault != Fault::NoNegatedVariables {
            disjuncts.extend(left.iter().filter(|r| self.is_kept(r)).map(|r| !r.clone()));
        }
        for goal in right.iter().filter(|_| self.fault != Fault::NoBoxDisjunct) {
            if let Some(inner) = body(goal) {
                disjuncts.push(
                    self.classical(&(
                        with(&carried, &[goal][..usize::from(gl)]),
                        vec![inner.clone()],
                    ))?
                    .boxed(),
                );
            }
        }
        if self.fault == Fault::GlMisprint {
            carried = left
                .iter()
                .filter(|member| body(member).is_none())
                .flat_map(|r| [r.clone(), r.clone().boxed()])
                .collect();
        }
        if with_diamond && !carried.is_empty() && self.fault != Fault::NoDiamond {
            // The paper's N: the diamond is left out unless the set of boxes has grown.
            let grown = |t: &Sequent| {
                !gl || t.0.iter().any(|member| body(member).is_some() && !left.contains(member))
            };
            let below = self
                .canopy(&(carried, Vec::new()))?
                .iter()
                .map(|t| self.critical(t, grown(t)))
                .collect::<Result<_, _>>()?;
            disjuncts.push(all(below).modal(Modality::Diamond, None));
        }
        Ok(any(disjuncts))
    }

    fn e_implies_a(&self, context: &[Formula], goal: &Formula) -> Built {
        Ok(self.e(context)?.implies(self.a(context, goal)?))
    }

    /// For a member that is not a disjunction: a trigger, and the context once that holds.
    fn left_rule(
        &self,
        context: &[Formula],
        member: &Formula,
        in_e: bool,
    ) -> Result<Option<(Formula, Vec<Formula>)>, NoAnswer> {
        let rest = without(context, member);
        let always = |added: &[&Formula]| Some((constant(true), with(&rest, added)));
        let implies = |a: &Formula, b: &Formula| a.clone().implies(b.clone());
        let (given, then) = match member.kind() {
            Kind::Binary(And, a, b) => return Ok(always(&[a, b])),
            Kind::Binary(Implies, given, then) => (given, then),
            _ => return Ok(None),
        };
        let trigger = match given.kind() {
            Kind::Binary(And, a, b) => return Ok(always(&[&implies(a, &implies(b, then))])),
            Kind::Binary(Or, a, b) => return Ok(always(&[&implies(a, then), &implies(b, then)])),
            Kind::Var(_) if context.contains(given) => constant(true),
            Kind::Var(_) if self.is_kept(given) => given.clone(),
            Kind::Binary(Implies, _, b) if !(in_e && self.fault == Fault::NoE8) => {
                self.e_implies_a(&with(&rest, &[&implies(b, then)]), given)?
            }
            Kind::Modal(_, _, inner) if !(in_e && self.fault == Fault::NoE10) => {
                self.e_implies_a(&with(&opened(&rest), &[then, given]), inner)?.boxed()
            }
            _ => return Ok(None),
        };
        Ok(Some((trigger, with(&rest, &[then]))))
    }

    fn e(&self, context: &[Formula]) -> Built {
        self.burn()?;
        let mut conjuncts = Vec::new();
        for member in context {
            let case = |case| self.e(&with(&without(context, member), &[case]));
            conjuncts.push(match member.kind() {
                Kind::False => constant(false),
                Kind::Var(_) if self.is_kept(member) => member.clone(),
                Kind::Binary(Or, a, b) => case(a)?.or(case(b)?),
                Kind::Modal(..) if self.fault != Fault::NoE9 => self.e(&opened(context))?.boxed(),
                _ => match self.left_rule(context, member, true)? {
                    Some((trigger, next)) => trigger.implies(self.e(&next)?),
                    None => continue,
                },
            });
        }
        Ok(all(conjuncts))
    }

    fn a(&self, context: &[Formula], goal: &Formula) -> Built {
        self.burn()?;
        let mut disjuncts = vec![match goal.kind() {
            Kind::Var(_) if self.is_kept(goal) => goal.clone(),
            Kind::Var(_) => constant(context.contains(goal)),
            Kind::Binary(And, a, b) => self.a(context, a)?.and(self.a(context, b)?),
            Kind::Binary(Or, a, b) => self.a(context, a)?.or(self.a(context, b)?),
            Kind::Binary(_, a, b) if self.fault == Fault::A13WithoutE => {
                self.a(&with(context, &[a]), b)?
            }
            Kind::Binary(_, a, b) => self.e_implies_a(&with(context, &[a]), b)?,
            Kind::Modal(_, _, inner) if self.fault != Fault::NoA14 => {
                self.e_implies_a(&with(&opened(context), &[goal]), inner)?.boxed()
            }
            _ => constant(false),
        }];
        for member in context {
            let case = |case| self.e_implies_a(&with(&without(context, member), &[case]), goal);
            if let Kind::Binary(Or, a, b) = member.kind() {
                disjuncts.push(case(a)?.and(case(b)?));
            } else if let Some((trigger, next)) = self.left_rule(context, member, false)? {
                disjuncts.push(trigger.and(self.a(&next, goal)?));
            }
        }
        Ok(any(disjuncts))
    }
}
