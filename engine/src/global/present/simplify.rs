//! Making new rules short, by leaving out what the other rules already say.

use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::arena::{Id, Ids, Kind};
use crate::global::decide::tableau::{Tableau, Thoroughness};
use crate::global::remove::attempt::QUICK_STEPS;
use crate::global::store::rules::{Key, Rules, State, modal};
use crate::global::store::split::split;
use crate::limits::with_stack;
use crate::shrink;
use crate::workspace::Workspace;

/// The operands of a conjunction or disjunction are compared with each other only if it has at most
/// this many.
const MOST_COMPARED: usize = 200;
/// A rule of more symbols than this is worth the shrinker's time.
const LONG_RULE: u64 = 60;

/// `rule`, shrunk as any formula of K would be if it is long. Its negated classes stay as they are.
pub fn polished(space: &Workspace, rule: Id) -> Id {
    let arena = &space.arena;
    if arena.size(rule) <= LONG_RULE {
        return rule;
    }
    let is_class = |part: &Id| matches!(arena.kind(*part), Kind::NotVar(_));
    let (classes, rest): (Ids, Ids) = arena.disjuncts(rule).into_iter().partition(is_class);
    let rest = arena.or(rest);
    let shorter = shrink::polish_each(space, &[rest])[0];
    // A helper must stay positive.
    let literals = FxHashSet::from_iter(arena.literals(rest));
    let keeps_signs = arena.literals(shorter).iter().all(|literal| literals.contains(literal));
    if keeps_signs { arena.or(classes.into_iter().chain([shorter])) } else { rule }
}

/// Adds new rules in their shortest form. It remembers the boxes and diamonds whose bodies could
/// not be shortened.
#[derive(Clone)]
pub struct Simplifier {
    tight: FxHashSet<Id>,
    /// After this much [work](Rules::work), rules are added as they are.
    pub most_work: u64,
}

impl Default for Simplifier {
    fn default() -> Self {
        Self { tight: FxHashSet::default(), most_work: u64::MAX }
    }
}

impl Simplifier {
    /// Forgets which bodies could not be shortened, as further rules may have changed that.
    pub fn start_afresh(&mut self) {
        self.tight.clear();
    }

    pub fn may_work(&self, space: &Workspace, rules: &Rules) -> bool {
        rules.work.get() < self.most_work
            && !rules.is_cancelled.load(Relaxed)
            && !rules.must_be_written(&space.limits)
    }

    /// Adds the `formulas` to the `rules`, as far as they say anything new. Gives the rules that
    /// were added. One that `can_wait` is not shortened.
    pub fn add(
        &mut self,
        space: &Workspace,
        rules: &mut Rules,
        formulas: &[Id],
        can_wait: &dyn Fn(Id) -> bool,
    ) -> Vec<Id> {
        let arena = &space.arena;
        let mut pending =
            Vec::from_iter(formulas.iter().flat_map(|&formula| split(arena, formula)));
        // A short rule is likelier to make a long one needless than the other way round.
        pending.sort_by_key(|&rule| arena.size(rule));
        let (mut added, mut bodies) = (Vec::new(), FxHashMap::default());
        for rule in pending {
            if rules.contains(rule) {
                continue;
            }
            let may_work = space.shrinks && self.may_work(space, rules);
            let tableau = Tableau::new(space, rules, Thoroughness::Quick, 0);
            let mut pass =
                Pass { space, rules, tableau, tight: &mut self.tight, bodies: &mut bodies };
            let shorter = if may_work { pass.rule(rule, can_wait(rule)) } else { rule };
            for rule in if shorter == rule { vec![rule] } else { split(arena, shorter) } {
                if !rules.contains(rule) {
                    rules.insert(rule);
                    added.push(rule);
                }
            }
        }
        added
    }
}

/// One pass of simplification. Each change keeps a formula's meaning at every world of every model
/// of the `rules`.
struct Pass<'a> {
    space: &'a Workspace,
    rules: &'a Rules<'a>,
    tableau: Tableau<'a>,
    tight: &'a mut FxHashSet<Id>,
    /// The simplified form of each box and diamond. It stays right for as long as no rule is
    /// removed.
    bodies: &'a mut FxHashMap<Id, Id>,
}

impl Pass<'_> {
    fn refutes(&mut self, context: &[Id], formula: Id) -> bool {
        let formulas = [context, &[formula]].concat();
        self.tableau.steps = QUICK_STEPS;
        matches!(self.tableau.clash(&formulas), Ok(Some(_)))
    }

    fn rule(&mut self, rule: Id, can_wait: bool) -> Id {
        match self.refutes(&[], rule.flipped()) {
            true => Id::TRUE,
            false if can_wait => rule,
            false => self.within(rule, &[]),
        }
    }

    /// Shortens `formula` for the worlds that satisfy the `context`.
    fn within(&mut self, formula: Id, context: &[Id]) -> Id {
        match self.space.arena.kind(formula) {
            _ if self.space.limits.must_hurry() => formula,
            Kind::Or(_) | Kind::Diamond(..) => self.within(formula.flipped(), context).flipped(),
            Kind::And(parts) => with_stack(|| self.conjunction(parts.to_vec(), context)),
            Kind::Box(..) => with_stack(|| self.boxed(formula)),
            _ => formula,
        }
    }

    fn conjunction(&mut self, mut parts: Vec<Id>, context: &[Id]) -> Id {
        let arena = &self.space.arena;
        let compare = parts.len() + context.len() <= MOST_COMPARED;
        parts.sort_by_key(|&part| arena.size(part));
        for index in (0..parts.len()).rev() {
            let part = std::mem::replace(&mut parts[index], Id::TRUE);
            let others = if compare { [context, &parts].concat() } else { Vec::new() };
            if !(compare && self.refutes(&others, part.flipped())) {
                parts[index] = self.within(part, &others);
            }
        }
        arena.and(parts)
    }

    fn boxed(&mut self, formula: Id) -> Id {
        let arena = &self.space.arena;
        if self.tight.contains(&formula) {
            return formula;
        }
        if let Some(&known) = self.bodies.get(&formula) {
            return known;
        }
        let (role, body) = modal(arena, formula);
        let ranges =
            self.rules.roles.above(role).flat_map(|role| self.rules.list(Key::Range(role)));
        let ranges = ranges.filter(|&(_, state)| state == State::Standing).take(MOST_COMPARED / 4);
        let context = Vec::from_iter(ranges.map(|(range, _)| modal(arena, range).1));
        let is_compound = matches!(arena.kind(body), Kind::And(_) | Kind::Or(_));
        let body = if is_compound && self.refutes(&context, body.flipped()) {
            Id::TRUE
        } else if is_compound && self.refutes(&context, body) {
            Id::FALSE
        } else {
            self.within(body, &context)
        };
        let result = arena.boxed(role, body);
        self.bodies.insert(formula, result);
        self.tight.insert(result);
        result
    }
}
