//! From rules to clauses in which the classes that go are literals, and resolution on those.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{Token, Tokens};
use crate::arena::{Arena, Id, Kind, Var};
use crate::global::attempt::{Attempt, Stop};
use crate::global::rules::{modal, without};
use crate::limits::with_stack;

/// The clauses of the `rules`, and of the body of each box and diamond that has one of the `classes`.
pub fn of_rules(
    attempt: &Attempt,
    tokens: &mut Tokens,
    classes: &[Var],
    rules: &[Id],
) -> Result<Vec<Id>, Stop> {
    let classes = classes.iter().copied().collect();
    let (has_class, named, pending) = Default::default();
    let mut namer = Namer { attempt, tokens, classes, has_class, named, pending };
    let mut clauses = Vec::new();
    for &rule in rules {
        clauses.extend(namer.clauses(rule)?);
    }
    while let Some(atom) = namer.pending.pop() {
        for clause in namer.clauses(modal(attempt.arena, atom).1)? {
            clauses.push(namer.tokens.clause(&[atom], &[clause]));
        }
    }
    Ok(clauses)
}

struct Namer<'a, 't> {
    attempt: &'a Attempt<'a>,
    tokens: &'a mut Tokens<'t>,
    classes: FxHashSet<Var>,
    has_class: FxHashMap<Id, bool>,
    named: FxHashSet<Id>,
    /// The boxes and diamonds whose bodies are still to be done.
    pending: Vec<Id>,
}

impl Namer<'_, '_> {
    fn has_class(&mut self, formula: Id) -> bool {
        if let Some(&known) = self.has_class.get(&formula.unsigned()) {
            return known;
        }
        let found = match self.attempt.arena.kind(formula) {
            Kind::Var(var) | Kind::NotVar(var) => self.classes.contains(var),
            kind => with_stack(|| kind.operands().into_iter().any(|part| self.has_class(part))),
        };
        self.has_class.insert(formula.unsigned(), found);
        found
    }

    fn clauses(&mut self, formula: Id) -> Result<Vec<Id>, Stop> {
        let arena = self.attempt.arena;
        self.attempt.spend(1)?;
        Ok(match arena.kind(formula) {
            _ if !self.has_class(formula) => vec![formula],
            Kind::And(parts) => {
                let (with, free): (Vec<Id>, Vec<Id>) =
                    parts.iter().partition(|&&p| self.has_class(p));
                let mut all = vec![arena.and(free)];
                for part in with {
                    all.extend(with_stack(|| self.clauses(part))?);
                }
                all.retain(|&clause| clause != Id::TRUE);
                all
            }
            Kind::Or(parts) => {
                let (with, free): (Vec<Id>, Vec<Id>) =
                    parts.iter().partition(|&&p| self.has_class(p));
                let mut product = vec![arena.or(free)];
                for part in with {
                    let factor = with_stack(|| self.clauses(part))?;
                    self.attempt.spend((product.len() * factor.len()) as u64)?;
                    let times = |&a: &Id| factor.iter().map(move |&b| arena.or([a, b]));
                    product = product.iter().flat_map(times).collect();
                    if factor.len() > 1 {
                        product = reduced(arena, product);
                    }
                }
                product
            }
            Kind::Box(..) | Kind::Diamond(..) => {
                self.pending.extend(self.named.insert(formula).then_some(formula));
                vec![self.tokens.variable(Token::Asks(formula, 0))]
            }
            _ => vec![formula],
        })
    }
}

/// The `clauses` without those that contain another, shortest first.
pub fn reduced(arena: &Arena, mut clauses: Vec<Id>) -> Vec<Id> {
    let parts = |clause| arena.disjuncts(clause);
    if clauses.contains(&Id::FALSE) {
        return vec![Id::FALSE];
    }
    clauses.sort_by_cached_key(|&clause| parts(clause).len());
    let mut uses: FxHashMap<Id, u32> = FxHashMap::default();
    clauses.iter().flat_map(|&clause| parts(clause)).for_each(|p| *uses.entry(p).or_default() += 1);
    // Each clause is filed under its rarest part.
    let mut filed: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
    clauses.retain(|&clause| {
        let own = parts(clause);
        let is_within = |&other: &Id| match arena.kind(other) {
            Kind::Or(others) => others.iter().all(|part| own.contains(part)),
            _ => true,
        };
        let is_new =
            clause != Id::TRUE && !own.iter().filter_map(|p| filed.get(p)).flatten().any(is_within);
        if let Some(&rarest) = own.iter().min_by_key(|part| uses[part]).filter(|_| is_new) {
            filed.entry(rarest).or_default().push(clause);
        }
        is_new
    });
    clauses
}

/// What the `clauses` say without the `variables`, which are resolved on in this order.
pub fn resolve(
    attempt: &Attempt,
    tokens: &Tokens,
    variables: &[Id],
    clauses: impl IntoIterator<Item = Id>,
) -> Result<Vec<Id>, Stop> {
    let arena = attempt.arena;
    let positions: FxHashMap<Id, usize> = variables.iter().copied().zip(0..).collect();
    // A clause waits at its first variable. The last bucket is for those without any.
    let mut buckets = vec![Vec::new(); variables.len() + 1];
    let file = |buckets: &mut [Vec<Id>], clause: Id| {
        let parts = arena.disjuncts(clause);
        let first = parts.iter().filter_map(|part| positions.get(&part.unsigned())).min();
        buckets[first.copied().unwrap_or(variables.len())].push(clause);
    };
    clauses.into_iter().for_each(|clause| file(&mut buckets, clause));
    for (position, &variable) in variables.iter().enumerate() {
        let bucket = reduced(arena, std::mem::take(&mut buckets[position]));
        let [with, against] = [variable, variable.flipped()].map(|literal| {
            let having =
                bucket.iter().filter(|&&clause| arena.disjuncts(clause).contains(&literal));
            Vec::from_iter(having.map(|&c| (without(arena, c, literal), tokens.read(c).0)))
        });
        for (first, first_label) in &with {
            attempt.spend(1 + against.len() as u64 / 16)?;
            for (second, second_label) in &against {
                if tokens.is_possible(&[&first_label[..], second_label].concat()) {
                    let resolvent = arena.or([*first, *second]);
                    attempt.spend(1 + arena.disjuncts(resolvent).len() as u64 / 4)?;
                    file(&mut buckets, resolvent);
                }
            }
        }
    }
    Ok(reduced(arena, buckets.pop().unwrap_or_default()))
}

/// Drops from `clause` the parts and the members of its label that the theory makes needless.
/// The clause gets stronger, and still follows.
pub fn strengthen(attempt: &Attempt, tokens: &mut Tokens, clause: Id) -> Result<Id, Stop> {
    let (mut label, mut parts) = tokens.read(clause);
    if label.len() < 2 {
        return Ok(clause);
    }
    let meaning = |part: Id| match tokens.token(part) {
        Some(&Token::Asks(atom, _)) => atom,
        _ => part,
    };
    for index in (0..parts.len()).rev() {
        if attempt.refutes([tokens.bodies(&label), meaning(parts[index])])? {
            parts.remove(index);
        }
    }
    let denial = attempt.arena.or(parts.iter().copied().map(meaning)).flipped();
    for index in (0..label.len()).rev() {
        let mut fewer = label.clone();
        fewer.remove(index);
        if !fewer.is_empty() && attempt.refutes([tokens.bodies(&fewer), denial])? {
            label = fewer;
        }
    }
    Ok(tokens.clause(&label, &parts))
}
