//! The rules of the four calculi, and the check of a derivation against them.
//!
//! This file and the abbreviations in `inference.rs` are all that a reader of a derivation must trust.

use rustc_hash::FxHashSet;
use uniterp_syntax::Connective::{And, Implies, Or};
use uniterp_syntax::{Formula, Kind, Logic, Modality, Sequent};

use super::inference::{Inference, Rule, unabbreviated};
use crate::frames::Calculus::{G4ip, G4islt, Gls, Ks};
use crate::frames::Frames;

/// Why a derivation is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KernelError {
    /// One inference is not an instance of its rule.
    #[error("inference {index} ({rule:?}): {reason}")]
    Inference {
        /// The inference's index, counted from 0.
        index: usize,
        /// The rule that the inference claims to follow.
        rule: Rule,
        /// Why the inference is no instance of that rule.
        reason: &'static str,
    },
    /// The last inference does not conclude the formula, or that is not in the logic's language.
    #[error("the derivation does not end in its formula")]
    Conclusion,
    /// A stored derivation cannot be read.
    #[error("not a derivation: {0}")]
    Format(String),
}

pub fn verify(
    logic: Logic,
    formula: &Formula,
    inferences: &[Inference],
) -> Result<(), KernelError> {
    for (index, inference) in inferences.iter().enumerate() {
        let fail = |reason| KernelError::Inference { index, rule: inference.rule, reason };
        let expected = premises(logic, inference.rule, &inference.sequent, &inference.principal)
            .ok_or_else(|| fail("the rule does not apply to this sequent in this logic"))?;
        if expected.len() != inference.premises.len() {
            return Err(fail("the number of premises is wrong"));
        }
        for (expected, &given) in expected.iter().zip(&inference.premises) {
            let given = &inferences[..index]
                .get(given)
                .ok_or_else(|| fail("a premise is not derived earlier"))?
                .sequent;
            if set(&expected.left) != set(&given.left) || set(&expected.right) != set(&given.right)
            {
                return Err(fail("a premise is not the one that the rule requires"));
            }
        }
    }
    let goal = Sequent { left: Vec::new(), right: vec![unabbreviated(logic, formula)] };
    let in_language = logic.admits(formula).is_ok() && !formula.has_quantifier();
    let concludes = inferences.last().is_some_and(|last| last.sequent == goal);
    if in_language && concludes { Ok(()) } else { Err(KernelError::Conclusion) }
}

fn set(formulas: &[Formula]) -> FxHashSet<&Formula> {
    formulas.iter().collect()
}

/// The premises from which `rule`, acting on `principal`, infers `sequent`; `None` if it cannot.
pub fn premises(
    logic: Logic,
    rule: Rule,
    sequent: &Sequent,
    principal: &Formula,
) -> Option<Vec<Sequent>> {
    let instance = Instance { sequent, principal };
    let frames = Frames::of(logic);
    if frames.ordered && sequent.right.len() != 1 {
        return None;
    }
    match (rule, frames.calculus?) {
        (Rule::IdP, _) => instance.identity(matches!(principal.kind(), Kind::Var(_))),
        (Rule::IdB, Gls) => instance.identity(box_body(principal).is_some()),
        (Rule::BotL, _) => instance.bot_l(),
        (Rule::ImpR, _) => instance.imp_r(),
        (Rule::ImpL, Ks | Gls) => instance.imp_l(),
        (Rule::KR, Ks) => instance.kr(),
        (Rule::GLR, Gls) => instance.glr(),
        (Rule::AndL, G4ip | G4islt) => instance.and_l(),
        (Rule::AndR, G4ip | G4islt) => instance.and_r(),
        (Rule::OrL, G4ip | G4islt) => instance.or_l(),
        (Rule::OrR1, G4ip | G4islt) => instance.or_r(0),
        (Rule::OrR2, G4ip | G4islt) => instance.or_r(1),
        (Rule::AtomImpL, G4ip | G4islt) => instance.atom_imp_l(),
        (Rule::AndImpL, G4ip | G4islt) => instance.and_imp_l(),
        (Rule::OrImpL, G4ip | G4islt) => instance.or_imp_l(),
        (Rule::ImpImpL, G4ip | G4islt) => instance.imp_imp_l(),
        (Rule::BoxR, G4islt) => instance.box_r(),
        (Rule::BoxImpL, G4islt) => instance.box_imp_l(),
        _ => None,
    }
}

fn operands(formula: &Formula, connective: uniterp_syntax::Connective) -> Option<[&Formula; 2]> {
    match formula.kind() {
        Kind::Binary(found, a, b) if *found == connective => Some([a, b]),
        _ => None,
    }
}

fn box_body(formula: &Formula) -> Option<&Formula> {
    match formula.kind() {
        Kind::Modal(Modality::Box, _, body) => Some(body),
        _ => None,
    }
}

fn implies(a: &Formula, b: &Formula) -> Formula {
    a.clone().implies(b.clone())
}

/// The sequent `left, more_left ⇒ right, more_right`, without repeats.
fn join(
    left: &[Formula],
    more_left: &[&Formula],
    right: &[Formula],
    more_right: &[&Formula],
) -> Sequent {
    let side = |old: &[Formula], new: &[&Formula]| {
        let mut all = old.to_vec();
        for &formula in new {
            if !all.contains(formula) {
                all.push(formula.clone());
            }
        }
        all
    };
    Sequent { left: side(left, more_left), right: side(right, more_right) }
}

/// The paper's `□⁻¹`: each boxed member of `context` loses its box.
fn opened(context: &[Formula]) -> Vec<&Formula> {
    context.iter().map(|member| box_body(member).unwrap_or(member)).collect()
}

struct Instance<'a> {
    sequent: &'a Sequent,
    principal: &'a Formula,
}

impl Instance<'_> {
    /// `side` without the principal formula, which must be there.
    fn rest(&self, side: &[Formula]) -> Option<Vec<Formula>> {
        side.contains(self.principal)
            .then(|| side.iter().filter(|f| *f != self.principal).cloned().collect())
    }

    /// The conclusion with `new` in place of the principal formula on the left.
    fn left_becomes(&self, new: &[&Formula]) -> Option<Sequent> {
        Some(join(&self.rest(&self.sequent.left)?, new, &self.sequent.right, &[]))
    }

    fn right_becomes(&self, new: &Formula) -> Option<Sequent> {
        Some(join(&self.sequent.left, &[], &self.rest(&self.sequent.right)?, &[new]))
    }

    fn identity(&self, right_shape: bool) -> Option<Vec<Sequent>> {
        let both_sides = self.sequent.left.contains(self.principal)
            && self.sequent.right.contains(self.principal);
        (right_shape && both_sides).then(Vec::new)
    }

    fn bot_l(&self) -> Option<Vec<Sequent>> {
        (*self.principal.kind() == Kind::False && self.sequent.left.contains(self.principal))
            .then(Vec::new)
    }

    fn imp_r(&self) -> Option<Vec<Sequent>> {
        let [a, b] = operands(self.principal, Implies)?;
        Some(vec![join(&self.sequent.left, &[a], &self.rest(&self.sequent.right)?, &[b])])
    }

    fn imp_l(&self) -> Option<Vec<Sequent>> {
        let [a, b] = operands(self.principal, Implies)?;
        Some(vec![
            join(&self.rest(&self.sequent.left)?, &[], &self.sequent.right, &[a]),
            self.left_becomes(&[b])?,
        ])
    }

    /// The boxes on the left that belong to the same agent as the principal box on the right.
    fn boxes(&self) -> Option<impl Iterator<Item = &Formula>> {
        let Kind::Modal(Modality::Box, agent, _) = self.principal.kind() else { return None };
        let same = move |f: &&Formula| matches!(f.kind(), Kind::Modal(Modality::Box, owner, _) if owner == agent);
        self.sequent.right.contains(self.principal).then(|| self.sequent.left.iter().filter(same))
    }

    fn kr(&self) -> Option<Vec<Sequent>> {
        let bodies: Vec<&Formula> = self.boxes()?.filter_map(box_body).collect();
        Some(vec![join(&[], &bodies, &[], &[box_body(self.principal)?])])
    }

    fn glr(&self) -> Option<Vec<Sequent>> {
        let left: Vec<&Formula> = self
            .boxes()?
            .filter_map(box_body)
            .chain(self.boxes()?)
            .chain([self.principal])
            .collect();
        Some(vec![join(&[], &left, &[], &[box_body(self.principal)?])])
    }

    fn and_l(&self) -> Option<Vec<Sequent>> {
        Some(vec![self.left_becomes(&operands(self.principal, And)?)?])
    }

    fn and_r(&self) -> Option<Vec<Sequent>> {
        operands(self.principal, And)?.into_iter().map(|part| self.right_becomes(part)).collect()
    }

    fn or_l(&self) -> Option<Vec<Sequent>> {
        operands(self.principal, Or)?.into_iter().map(|case| self.left_becomes(&[case])).collect()
    }

    fn or_r(&self, side: usize) -> Option<Vec<Sequent>> {
        Some(vec![self.right_becomes(operands(self.principal, Or)?[side])?])
    }

    fn atom_imp_l(&self) -> Option<Vec<Sequent>> {
        let [atom, then] = operands(self.principal, Implies)?;
        let given = matches!(atom.kind(), Kind::Var(_)) && self.sequent.left.contains(atom);
        given.then(|| Some(vec![self.left_becomes(&[then])?]))?
    }

    fn and_imp_l(&self) -> Option<Vec<Sequent>> {
        let [given, then] = operands(self.principal, Implies)?;
        let [a, b] = operands(given, And)?;
        Some(vec![self.left_becomes(&[&implies(a, &implies(b, then))])?])
    }

    fn or_imp_l(&self) -> Option<Vec<Sequent>> {
        let [given, then] = operands(self.principal, Implies)?;
        let [a, b] = operands(given, Or)?;
        Some(vec![self.left_becomes(&[&implies(a, then), &implies(b, then)])?])
    }

    fn imp_imp_l(&self) -> Option<Vec<Sequent>> {
        let [given, then] = operands(self.principal, Implies)?;
        let [_, b] = operands(given, Implies)?;
        let first = join(&self.rest(&self.sequent.left)?, &[&implies(b, then)], &[], &[given]);
        Some(vec![first, self.left_becomes(&[then])?])
    }

    fn box_r(&self) -> Option<Vec<Sequent>> {
        let body =
            box_body(self.principal).filter(|_| self.sequent.right.contains(self.principal))?;
        Some(vec![join(
            &[],
            &[&opened(&self.sequent.left)[..], &[self.principal]].concat(),
            &[],
            &[body],
        )])
    }

    fn box_imp_l(&self) -> Option<Vec<Sequent>> {
        let [given, then] = operands(self.principal, Implies)?;
        let (body, rest) = (box_body(given)?, self.rest(&self.sequent.left)?);
        let first = join(&[], &[&opened(&rest)[..], &[given, then]].concat(), &[], &[body]);
        Some(vec![first, self.left_becomes(&[then])?])
    }
}
