//! The rules of a certificate, one function each. A step claims that each tree which meets its
//! `given` has a variant that meets its `goal`.
//!
//! What is given lacks the removed variables, so it is still true of every variant.

use rustc_hash::FxHashSet;
use uniterp_syntax::Name;
use uniterp_syntax::certificate::{Family, Reach, Rule, StepId, TermId, Witness};

use super::Requirement::{self, *};
use super::Site;
use super::kernel::{Claim, Kernel, Signed};
use super::knowledge::Knowledge;
use super::marking::Marking;
use super::reduction::{Translated, translate};
use super::stop::{Checked, Stop};
use crate::terms::{Lit, Meaning, truth};

/// Checks that each step follows from its premises.
pub fn check_steps(kernel: &mut Kernel) -> Checked {
    for (number, step) in kernel.certificate.steps.iter().enumerate() {
        kernel.enter(Site::Step(number, step.by.name()))?;
        let Claim { in_k, removes, given, goal } = kernel.claim(StepId(number))?;
        kernel.choose_logic(in_k)?;
        let is_free = kernel.lacks(removes, given.both);
        kernel.require(GivenIsFree, is_free)?;
        let (given, goal, removed) = (given.both, goal.both, removes.iter().collect());
        Inference { kernel, number, removes, removed, given, goal }.check(&step.by)?;
    }
    Ok(())
}

/// One step, with its claim.
struct Inference<'k, 'a> {
    kernel: &'k mut Kernel<'a>,
    number: usize,
    removes: &'a [Name],
    removed: FxHashSet<&'a Name>,
    given: Lit,
    goal: Lit,
}

impl<'a> Inference<'_, 'a> {
    fn check(&mut self, rule: &Rule) -> Checked {
        let frames = self.kernel.frames();
        let ordered = frames.ordered;
        self.kernel.require(
            RuleOfLogic,
            match rule {
                Rule::Reduce(_) => frames.have_cycles(),
                Rule::Glue(_) => !ordered && !frames.have_cycles(),
                Rule::Later(_) => ordered,
                // Where every edge is modal, no other may be added.
                Rule::Regrow { witnesses, .. } | Rule::Graft { witnesses, .. } => {
                    ordered && (!frames.strict || witnesses.iter().all(|witness| witness.modal))
                }
                Rule::Mark { reach, .. } => match *reach {
                    Reach::Depth(depth) => !ordered && depth < frames.depths_apart - 1,
                    Reach::Below => !ordered && frames.transitive,
                    Reach::Modal | Reach::Unless(_) => ordered,
                },
                _ => true,
            },
        )?;
        match rule {
            Rule::Cases(cases) => self.cases(cases),
            Rule::Instance { variable, values, after } => self.instance(variable, values, *after),
            Rule::Mark { variable, guard, reach } => self.mark(variable, *guard, *reach),
            Rule::Chain(links) => self.chain(links),
            Rule::Reduce(premise) => self.reduce(*premise),
            Rule::Glue(families) => self.glue(families),
            Rule::Later(premise) => self.later(*premise),
            Rule::Regrow { children, modal_children, witnesses } => {
                self.regrow(*children, modal_children.as_ref(), witnesses)
            }
            Rule::Graft { tree, witnesses } => self.graft(*tree, witnesses),
            _ => Err(Stop::Unmet(KnownKind)),
        }
    }

    /// The claim of the premise `step`, if this step may use it. It must be a claim of K if `in_k`,
    /// and otherwise one of the certificate's logic.
    fn claim(&self, step: StepId, in_k: bool) -> Checked<Claim<'a>> {
        let claim = self.kernel.claim(step)?;
        self.kernel.require(PremiseOfLogic, claim.in_k == in_k)?;
        let within = claim.removes.iter().all(|name| self.removed.contains(name));
        self.kernel.require(PremiseRemovesNoMore, within).map(|()| claim)
    }

    /// The claim of a premise that is used for lower trees only. By induction on height, it may be
    /// any step.
    fn hypothesis(&self, step: StepId) -> Checked<Claim<'a>> {
        self.claim(step, self.kernel.in_k)
    }

    fn premise(&self, step: StepId) -> Checked<Claim<'a>> {
        let claim = self.hypothesis(step)?;
        self.kernel.require(Descends, step.0 < self.number).map(|()| claim)
    }

    /// Admits `claim` as a witness: a premise whose condition must mean the same in the old tree
    /// and in the new one.
    fn witness(&mut self, claim: Claim<'a>) -> Checked<Claim<'a>> {
        let is_free = self.kernel.lacks(self.removes, claim.given.both);
        self.kernel.require(GivenIsFree, is_free).map(|()| claim)
    }

    /// The rule Cases: the tree is its own variant, or one of the cases applies to it.
    fn cases(&mut self, cases: &[StepId]) -> Checked {
        let mut alternatives = vec![self.goal];
        for &case in cases {
            let Claim { given, goal, .. } = self.premise(case)?;
            self.kernel.prove(CaseReaches, &[self.given, given.both, goal.both], self.goal)?;
            alternatives.push(given.both);
        }
        let some = self.kernel.terms.any(alternatives);
        self.kernel.prove(CasesCover, &[self.given], some)
    }

    /// The rule Instance: at each world, the variable takes the value that a formula had there.
    fn instance(&mut self, variable: &Name, values: &[TermId], after: Option<StepId>) -> Checked {
        if values.is_empty() {
            return Err(Stop::Unmet(SomeValue));
        }
        self.kernel.require(InstanceRemoves, self.removed.contains(variable))?;
        self.kernel.require(InstanceDepths, values.len() <= self.kernel.frames().depths_apart)?;
        let mut known = vec![self.given];
        if let Some(after) = after {
            let Claim { given, goal, .. } = self.premise(after)?;
            self.kernel.prove(InstanceApplies, &[self.given], given.both)?;
            known.push(goal.both);
        }
        let kernel = &mut *self.kernel;
        let values: Vec<Lit> = values.iter().map(|&v| kernel.term(v)).collect::<Checked<_>>()?;
        let variable = kernel.terms.variable(variable);
        let instance = kernel.terms.substitute(self.goal, variable, &values, kernel.limits)?;
        kernel.prove(InstanceReaches, &known, instance)
    }

    /// The rule Mark: the variable is made true exactly at the worlds that the guard reaches.
    fn mark(&mut self, variable: &Name, guard: TermId, reach: Reach<TermId>) -> Checked {
        self.kernel.require(InstanceRemoves, self.removed.contains(variable))?;
        let kernel = &mut *self.kernel;
        let excuse = if let Reach::Unless(term) = reach { kernel.term(term)? } else { truth() };
        let reach = reach.map(|_| excuse);
        let (variable, guard) = (kernel.terms.variable(variable), kernel.term(guard)?);
        let mut marking = Marking::new(&mut kernel.terms, kernel.limits, variable, guard, reach);
        let (before, is_enough) = (marking.at_root(self.goal)?, marking.is_enough(self.goal)?);
        kernel.require(MarkIsEnough, is_enough)?;
        kernel.prove(MarkReaches, &[self.given], before)
    }

    /// The rule Chain: a variant of a variant, and so on. What is known lacks the next link's
    /// variables, and so stays true.
    ///
    /// A variant can be higher than its tree, but that does not harm the induction on height. A
    /// link that removes fewer variables than this step cannot rest on this step. A link that
    /// removes as many also applies to the tree itself, which has all that is known.
    fn chain(&mut self, links: &[StepId]) -> Checked {
        let mut known = Knowledge::default();
        known.add(&self.kernel.terms, self.given);
        for &link in links {
            let Claim { removes, given, goal, .. } = self.premise(link)?;
            self.kernel.require(ChainKeeps, known.lacks(removes))?;
            self.prove_from(&known, ChainApplies, given.both)?;
            known.add(&self.kernel.terms, goal.both);
        }
        self.prove_from(&known, ChainReaches, self.goal)
    }

    fn prove_from(&mut self, known: &Knowledge, requirement: Requirement, fact: Lit) -> Checked {
        if self.kernel.skips_the_evident() && known.lists(&self.kernel.terms, fact) {
            return Ok(());
        }
        self.kernel.prove(requirement, &known.facts, fact)
    }

    /// The rule Reduce, for frames with cycles: the model is unravelled to a tree of K, whose
    /// variant gets its cycles back. No claim of K rests on one of this logic, so the premise may
    /// be any step.
    fn reduce(&mut self, premise: StepId) -> Checked {
        let Claim { given, goal, .. } = self.claim(premise, true)?;
        let kernel = &mut *self.kernel;
        kernel.prove(ReduceApplies, &[self.given], given.both)?;
        let Translated { before, depth } =
            translate(&mut kernel.terms, kernel.limits, &self.removed, self.goal)?;
        kernel.require(ReduceIsFlat, depth <= 1 || !kernel.frames().clustered)?;
        kernel.in_k = true;
        kernel.prove(ReduceReaches, &[self.given, goal.both], before)
    }

    /// The rule Glue, in K and GL: each child is replaced by a variant, and for each witness a
    /// variant of a world that the root sees is added.
    fn glue(&mut self, families: &[Family]) -> Checked {
        let agents: FxHashSet<_> = families.iter().map(|family| &family.agent).collect();
        self.kernel.require(GlueOnce, agents.len() == families.len())?;
        let mut at_root = vec![self.given];
        for Family { agent, children, witnesses } in families {
            let mut everywhere = truth();
            if let Some(children) = children {
                let Claim { given, goal, .. } = self.hypothesis(*children)?;
                let before = self.kernel.terms.boxed(agent, given.both)?;
                let after = self.kernel.terms.boxed(agent, goal.both)?;
                self.kernel.prove(GlueApplies, &[self.given], before)?;
                if self.kernel.frames().transitive {
                    self.kernel.prove(GlueHoldsOn, &[goal.both], after)?;
                }
                everywhere = goal.both;
                at_root.push(after);
            }
            for &witness in witnesses {
                let Claim { given, goal, .. } = self.witness(self.premise(witness)?)?;
                self.kernel.prove(GlueWitness, &[goal.both], everywhere)?;
                let terms = &mut self.kernel.terms;
                let (before, after) =
                    (terms.diamond(agent, given.both)?, terms.diamond(agent, goal.both)?);
                at_root.push(terms.any([!before, after]));
            }
        }
        self.kernel.prove(GlueReaches, &at_root, self.goal)
    }

    /// The formula that is false exactly if `condition` is met here or later.
    fn never(&mut self, condition: Signed) -> Lit {
        self.kernel.terms.implies(condition.holds, condition.fails)
    }

    /// The rule Later, in IL, iSL and KM: the variant of a later world is added as a child.
    fn later(&mut self, premise: StepId) -> Checked {
        let Claim { given, goal, .. } = self.premise(premise)?;
        let (before, after) = (self.never(given), self.never(goal));
        self.kernel.prove(LaterApplies, &[self.given], !before)?;
        self.kernel.prove(LaterReaches, &[self.given, !after], self.goal)
    }

    /// The rule Regrow, in IL, iSL and KM: each child is replaced by a variant.
    fn regrow(
        &mut self,
        children: StepId,
        modal: Option<&StepId>,
        witnesses: &[Witness],
    ) -> Checked {
        let plain = self.hypothesis(children)?;
        let seen = self.hypothesis(*modal.unwrap_or(&children))?;
        let persist = [plain, seen].iter().all(|claim| claim.given.fails == !truth());
        self.kernel.require(RegrowPersists, persist)?;
        self.kernel.prove(RegrowApplies, &[self.given], plain.given.holds)?;
        if modal.is_some() {
            let before = self.kernel.terms.boxed(&None, seen.given.holds)?;
            self.kernel.prove(RegrowAppliesModally, &[self.given], before)?;
        }
        let opened = self.opened(plain.goal.holds);
        self.kernel.prove(RegrowOpens, &[seen.goal.holds], opened)?;
        self.new_root(plain.goal.holds, witnesses, vec![self.given])
    }

    /// The rule Graft, in IL, iSL and KM: a variant of the whole tree becomes the only child, along
    /// an edge that is not modal. KM has no such edge, so there the variant's own root is the one
    /// that is changed.
    fn graft(&mut self, tree: StepId, witnesses: &[Witness]) -> Checked {
        let Claim { given, goal, .. } = self.premise(tree)?;
        self.kernel.prove(GraftApplies, &[self.given], given.both)?;
        let mut at_root = vec![self.given];
        for member in self.kernel.terms.conjuncts(&goal.holds).to_vec() {
            // If `a` holds at the root it does at the child. So does `b`, which the two agree on.
            let (a, b) = match *self.kernel.terms.meaning(member) {
                Meaning::Arrow(a, b) => (a, b),
                _ => (truth(), member),
            };
            if self.kernel.lacks(self.removes, b)
                && (!self.kernel.frames().strict || self.stays_false(a))
            {
                at_root.push(self.kernel.terms.any([!a, b]));
            }
        }
        self.new_root(goal.holds, witnesses, at_root)
    }

    /// Whether a root that lacks `lit` still does once it has lost the removed variables and gained
    /// children. Only an implication could tell otherwise.
    fn stays_false(&mut self, lit: Lit) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![lit]);
        while let Some(part) = pending.pop() {
            match self.kernel.terms.meaning(part) {
                _ if !seen.insert(part.var()) => {}
                Meaning::All(parts) => pending.extend(parts),
                Meaning::Arrow(..) => {
                    if !self.kernel.lacks(self.removes, part) {
                        return false;
                    }
                }
                Meaning::Variable(_) | Meaning::Box(..) => {}
            }
        }
        true
    }

    /// `invariant`, with the body of each box among its conjuncts.
    fn opened(&mut self, invariant: Lit) -> Lit {
        let terms = &mut self.kernel.terms;
        let bodies =
            terms.conjuncts(&invariant).iter().filter_map(|&member| match terms.meaning(member) {
                Meaning::Box(_, body) => Some(*body),
                _ => None,
            });
        let parts: Vec<Lit> = bodies.chain([invariant]).collect();
        terms.all(parts)
    }

    /// The common end of Regrow and Graft. Each child has `invariant`, and each modal child also
    /// has the bodies of its boxes. The witnesses join the children, and the removed variables are
    /// made false at the root.
    fn new_root(
        &mut self,
        invariant: Lit,
        witnesses: &[Witness],
        mut at_root: Vec<Lit>,
    ) -> Checked {
        let opened = self.opened(invariant);
        for &Witness { step, refutes, modal } in witnesses {
            let Claim { given, goal, .. } = self.witness(self.hypothesis(step)?)?;
            let (mut before, mut after) = (self.never(given), self.kernel.term(refutes)?);
            let (fits, needed) =
                if modal { (RootModalWitness, opened) } else { (RootWitness, invariant) };
            let unfit = self.kernel.terms.implies(needed, after);
            self.kernel.prove(fits, &[goal.both], !unfit)?;
            let terms = &mut self.kernel.terms;
            if modal {
                (before, after) = (terms.boxed(&None, before)?, terms.boxed(&None, after)?);
            }
            // A step that does not come earlier is known for lower trees only, and so not for the root.
            let at_root_only = if modal || step.0 < self.number { !truth() } else { given.both };
            at_root.push(terms.any([before, at_root_only, !after]));
        }
        let terms = &mut self.kernel.terms;
        at_root.extend(self.removes.iter().map(|name| !terms.variable(name)));
        for member in terms.conjuncts(&invariant).to_vec() {
            match *terms.meaning(member) {
                // It holds at all later worlds, so only the root can refute it.
                Meaning::Arrow(a, b) => {
                    let refuted_here = terms.all([a, !b]);
                    at_root.push(terms.any([refuted_here, member]));
                }
                Meaning::Box(..) => at_root.push(member),
                _ => {}
            }
        }
        self.kernel.prove(RootReaches, &at_root, self.goal)
    }
}
