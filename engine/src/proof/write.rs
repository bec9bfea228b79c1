//! From lemmas to a certificate.
//!
//! The walk follows the structure of the lemmas and merges steps by what they claim, so the result
//! is the same on any number of threads.

use rustc_hash::FxHashMap;
use uniterp_syntax::certificate::{
    self as file, Block, Certificate, Condition, Rule, Step, StepId, Term, TermId,
};
use uniterp_syntax::{Formula, Name};

use super::{Children, Family, Found, LemmaId, Lemmas, Reason, Side, Witness};
use crate::arena::{Arena, Id, Kind, Var, Vocabulary};
use crate::limits::with_stack;

const TRUE: TermId = TermId(0);
const FALSE: TermId = TermId(1);

/// What became of a run of quantifiers.
pub struct Removal {
    /// The subformula that starts with these quantifiers.
    pub part: Formula,
    pub quantifiers: usize,
    pub found: Found,
}

/// Adds to the bare `statement` the argument for its `removals`, which are innermost first.
pub fn certificate(
    mut statement: Certificate,
    removals: &[Removal],
    lemmas: &Lemmas,
    arena: &Arena,
    vocabulary: &Vocabulary,
) -> Certificate {
    let mut parts: FxHashMap<Formula, usize> =
        statement.quantified_parts().into_iter().zip(0..).collect();
    statement.terms = vec![Term::And(Vec::new()), Term::Or(Vec::new())];
    let (term_ids, exported, scopes, by_claim, pending, loops) = Default::default();
    let mut writer = Writer {
        file: statement,
        lemmas,
        arena,
        vocabulary,
        term_ids,
        exported,
        scopes,
        by_claim,
        pending,
        loops,
    };
    for Removal { part, quantifiers, found } in removals {
        let Some(part) = parts.remove(part) else { continue };
        let step = writer.step(found.lemma, Context::default());
        let answer = writer.term(found.formula, Context::default());
        writer.file.blocks.push(Block { part, quantifiers: *quantifiers, answer, step });
    }
    for (StepId(step), entry) in writer.loops {
        if let Rule::Glue(families) = &mut writer.file.steps[step].by {
            families[0].children = writer.pending[entry];
        }
    }
    writer.file
}

/// What a lemma is being used for.
#[derive(Clone, Copy, Default)]
struct Context<'a> {
    removes: &'a [Var],
    /// A number that identifies the removed variables together with `in_k`.
    scope: usize,
    /// Whether the lemma is one of K, to which the logic has been reduced.
    in_k: bool,
    /// The value of [`Var::SURFACE`].
    surface: Option<bool>,
    /// The entry that is still being computed further up: its place in [`Writer::pending`], and its
    /// value, or in GL the box of that.
    pending: Option<(usize, TermId)>,
}

/// What the engine's own variables stand for: the variable that the pivot is, and the value of
/// [`Var::SURFACE`].
type Naming = (Option<Var>, Option<bool>);

struct Writer<'a> {
    file: Certificate,
    lemmas: &'a Lemmas,
    arena: &'a Arena,
    vocabulary: &'a Vocabulary,
    term_ids: FxHashMap<Term, TermId>,
    exported: FxHashMap<(Id, Naming), TermId>,
    scopes: FxHashMap<(&'a [Var], bool), usize>,
    by_claim: FxHashMap<(usize, Condition, Condition), StepId>,
    /// The step of each entry that others refer back to, once it is written.
    pending: Vec<Option<StepId>>,
    /// The steps that refer back to an entry above them, each with that entry's place in `pending`.
    loops: Vec<(StepId, usize)>,
}

impl<'a> Writer<'a> {
    /// Stores `term` without constant operands, and with its operands sorted. Constants come from
    /// [`Var::SURFACE`], and the arena's order depends on the pivot; either would make two terms of
    /// one formula.
    fn intern(&mut self, mut term: Term) -> TermId {
        let (unit, zero) = if matches!(term, Term::And(_)) { (TRUE, FALSE) } else { (FALSE, TRUE) };
        match &mut term {
            Term::Not(TRUE) => return FALSE,
            Term::Not(FALSE) => return TRUE,
            Term::And(parts) | Term::Or(parts) => {
                parts.retain(|&part| part != unit);
                parts.sort_unstable_by_key(|part| part.0);
                parts.dedup();
                match parts[..] {
                    [] => return unit,
                    [first, ..] if first == zero || parts.len() == 1 => return first,
                    _ => {}
                }
            }
            _ => {}
        }
        *self.term_ids.entry(term).or_insert_with_key(|term| {
            self.file.terms.push(term.clone());
            TermId(self.file.terms.len() - 1)
        })
    }

    fn term(&mut self, id: Id, context: Context) -> TermId {
        let is_internal = self.arena.rank(id).0 < Var::FIRST_NAMED;
        let naming = if is_internal {
            (context.removes.first().copied(), context.surface)
        } else {
            (None, None)
        };
        if let Some(&term) = self.exported.get(&(id, naming)) {
            return term;
        }
        let term = with_stack(|| self.build(id, context));
        let term = self.intern(term);
        self.exported.insert((id, naming), term);
        term
    }

    fn build(&mut self, id: Id, context: Context) -> Term {
        let (kind, vocabulary) = (self.arena.kind(id), self.vocabulary);
        let parts =
            Vec::from_iter(kind.operands().into_iter().map(|part| self.term(part, context)));
        match *kind {
            Kind::Var(Var::SURFACE) if context.surface == Some(true) => Term::And(parts),
            Kind::True | Kind::And(_) => Term::And(parts),
            Kind::False | Kind::Or(_) | Kind::Var(Var::SURFACE) => Term::Or(parts),
            Kind::Var(Var::PIVOT) => Term::Var(vocabulary.name(context.removes[0])),
            Kind::Var(var) => Term::Var(vocabulary.name(var)),
            Kind::NotVar(_) => Term::Not(self.term(id.flipped(), context)),
            Kind::Implies(_, Id::FALSE) => Term::Not(parts[0]),
            Kind::Implies(..) => Term::Implies(parts[0], parts[1]),
            Kind::Box(agent, _) => Term::Box(vocabulary.agent_name(agent), parts[0]),
            Kind::Diamond(agent, _) => Term::Diamond(vocabulary.agent_name(agent), parts[0]),
        }
    }

    fn condition(&mut self, side: Side, context: Context) -> Condition {
        Condition(self.term(side.holds, context), self.term(side.fails, context))
    }

    fn names(&self, context: Context) -> Vec<Name> {
        context.removes.iter().map(|&var| self.vocabulary.name(var)).collect()
    }

    fn push(&mut self, given: Condition, goal: Condition, by: Rule, context: Context) -> StepId {
        self.file.steps.push(Step {
            removes: self.names(context),
            given,
            goal,
            by,
            in_k: context.in_k,
        });
        StepId(self.file.steps.len() - 1)
    }

    fn steps(&mut self, lemmas: &[LemmaId], context: Context<'a>) -> Vec<StepId> {
        lemmas.iter().map(|&lemma| self.step(lemma, context)).collect()
    }

    fn step(&mut self, id: LemmaId, context: Context<'a>) -> StepId {
        let lemma = self.lemmas.get(id);
        if let Reason::About(removes, inner) = &lemma.by {
            let (next, in_k) = (self.scopes.len(), context.in_k);
            let scope = *self.scopes.entry((removes, in_k)).or_insert(next);
            return self.step(*inner, Context { removes, scope, in_k, ..Context::default() });
        }
        let (mut given, goal) =
            (self.condition(lemma.given, context), self.condition(lemma.goal, context));
        if let Some((_, boxed)) = context.pending.filter(|_| self.lemmas.is_open(id)) {
            given.0 = self.intern(Term::And(vec![given.0, boxed]));
        }
        if let Some(&step) = self.by_claim.get(&(context.scope, given, goal)) {
            return step;
        }
        let by = with_stack(|| self.rule(&lemma.by, given, goal, context));
        if let Rule::Cases(premises) | Rule::Chain(premises) = &by
            && let [only] = premises[..]
            && self.by_claim.get(&(context.scope, given, goal)) == Some(&only)
        {
            return only;
        }
        let is_loop = matches!(&by, Rule::Glue(_)) && self.lemmas.is_open(id);
        let step = self.push(given, goal, by, context);
        self.loops.extend(context.pending.filter(|_| is_loop).map(|(entry, _)| (step, entry)));
        self.by_claim.insert((context.scope, given, goal), step);
        if let Reason::Induction { witnesses, .. } = &lemma.by {
            self.add_open_witnesses(step, witnesses, context);
        }
        step
    }

    /// The context in which `entry` is pending, in IL, iSL and KM.
    fn under(&mut self, entry: StepId, context: Context<'a>) -> Context<'a> {
        self.pending.push(Some(entry));
        let pending = Some((self.pending.len() - 1, self.file.steps[entry.0].given.0));
        Context { pending, ..context }
    }

    /// Adds to the step of `entry` those witnesses of Regrow that rest on that very step, and so
    /// could not be written before it.
    fn add_open_witnesses(&mut self, entry: StepId, all: &[Witness], context: Context<'a>) {
        let open = Vec::from_iter(all.iter().copied().filter(|w| self.lemmas.is_open(w.lemma)));
        let below = self.under(entry, context);
        let written = self.witnesses(&open, below);
        for step in self.file.steps[..=entry.0].iter_mut().rev() {
            if let Rule::Regrow { witnesses, .. } = &mut step.by {
                return witnesses.extend(written);
            }
        }
    }

    fn rule(
        &mut self,
        reason: &'a Reason,
        given: Condition,
        goal: Condition,
        context: Context<'a>,
    ) -> Rule {
        match reason {
            Reason::Cases(cases) => Rule::Cases(self.steps(cases, context)),
            Reason::Instance { values, after } => {
                let after = after.map(|lemma| self.step(lemma, context));
                self.instance(values, after, context)
            }
            Reason::Mark { guard, reach } => Rule::Mark {
                variable: self.vocabulary.name(context.removes[0]),
                guard: self.term(*guard, context),
                reach: reach.map(|excuse| self.term(excuse, context)),
            },
            Reason::Chain(links) => Rule::Chain(self.steps(links, context)),
            Reason::Reduce(premise) => {
                Rule::Reduce(self.step(*premise, Context { in_k: true, ..context }))
            }
            Reason::Glue(families) => {
                Rule::Glue(families.iter().map(|f| self.family(f, context)).collect())
            }
            Reason::Later(premise) => Rule::Later(self.step(*premise, context)),
            Reason::Graft(witnesses) => Rule::Graft {
                tree: context
                    .pending
                    .and_then(|(entry, _)| self.pending[entry])
                    .expect("it is written first"),
                witnesses: self.witnesses(witnesses, context),
            },
            Reason::Under { tree, inner } => {
                let tree = self.step(*tree, context);
                let below = self.under(tree, context);
                Rule::Cases(vec![self.step(*inner, below)])
            }
            Reason::Induction { cases, modal_children, witnesses } => {
                let mut cases = self.steps(cases, context);
                let modal_children = modal_children.map(|lemma| self.step(lemma, context));
                let closed = witnesses.iter().copied().filter(|w| !self.lemmas.is_open(w.lemma));
                let witnesses = self.witnesses(&Vec::from_iter(closed), context);
                // The step for this lemma is the next but one; without cases it is the next.
                let children = StepId(self.file.steps.len() + usize::from(!cases.is_empty()));
                let regrow = Rule::Regrow { children, modal_children, witnesses };
                if cases.is_empty() {
                    return regrow;
                }
                let some_case = cases.iter().map(|case| self.file.steps[case.0].given.0).collect();
                let otherwise = Condition(given.0, self.intern(Term::Or(some_case)));
                cases.push(self.push(otherwise, goal, regrow, context));
                Rule::Cases(cases)
            }
            Reason::EitherValue(deep) => Rule::Cases(Vec::from([true, false].map(|value| {
                let after = self.step(*deep, Context { surface: Some(value), ..context });
                let by = self.instance(&[Id::constant(value), Id::PIVOT], Some(after), context);
                self.push(self.file.steps[after.0].given, goal, by, context)
            }))),
            Reason::About(..) => unreachable!("it is no step of its own"),
        }
    }

    fn instance(&mut self, values: &[Id], after: Option<StepId>, context: Context) -> Rule {
        Rule::Instance {
            variable: self.vocabulary.name(context.removes[0]),
            values: values.iter().map(|&value| self.term(value, context)).collect(),
            after,
        }
    }

    fn family(&mut self, family: &Family, context: Context<'a>) -> file::Family {
        let agent = self.vocabulary.agent_name(family.agent);
        let (mut below, mut children) = (Context { surface: None, ..context }, None);
        if let Children::By(Found { formula, lemma }) = family.children {
            let (entry, value) = (self.pending.len(), self.term(formula, below));
            if self.arena.frames.loeb {
                below.pending = Some((entry, self.intern(Term::Box(agent.clone(), value))));
            }
            self.pending.push(None);
            children = Some(self.step(lemma, below));
            self.pending[entry] = children;
        }
        file::Family { agent, children, witnesses: self.steps(&family.witnesses, below) }
    }

    fn witnesses(&mut self, witnesses: &[Witness], context: Context<'a>) -> Vec<file::Witness> {
        let written = |&Witness { lemma, refutes, modal }| file::Witness {
            step: self.step(lemma, context),
            refutes: self.term(refutes, context),
            modal,
        };
        witnesses.iter().map(written).collect()
    }
}
