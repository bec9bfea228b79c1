//! From rules to clauses in which the classes that go are literals, and resolution on those.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::tokens::{Token, Tokens};
use crate::arena::{Id, Kind, Var};
use crate::global::remove::attempt::{Attempt, Stop};
use crate::global::store::rules::{modal, without};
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

struct Namer<'a, 's, 't> {
    attempt: &'a Attempt<'s>,
    tokens: &'a mut Tokens<'t>,
    classes: FxHashSet<Var>,
    has_class: FxHashMap<Id, bool>,
    named: FxHashSet<Id>,
    /// The boxes and diamonds whose bodies are still to be turned into clauses.
    pending: Vec<Id>,
}

impl Namer<'_, '_, '_> {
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
                        product = reduced(self.attempt, product)?;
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

/// The `clauses` without those that are subsumed by another, shortest first.
pub fn reduced(attempt: &Attempt, mut clauses: Vec<Id>) -> Result<Vec<Id>, Stop> {
    let parts = |clause| attempt.arena.disjuncts(clause);
    if clauses.contains(&Id::FALSE) {
        return Ok(vec![Id::FALSE]);
    }
    attempt.spend(clauses.len() as u64 / 4)?;
    clauses.sort_by_cached_key(|&clause| parts(clause).len());
    let mut uses: FxHashMap<Id, u32> = FxHashMap::default();
    clauses.iter().flat_map(|&clause| parts(clause)).for_each(|p| *uses.entry(p).or_default() += 1);
    // Each clause is filed under its rarest part, with a bit for each of its parts.
    let mut filed: FxHashMap<Id, Vec<(u64, Id)>> = FxHashMap::default();
    let mut kept = Vec::new();
    for clause in clauses.into_iter().filter(|&clause| clause != Id::TRUE) {
        let own = parts(clause);
        let bits = own.iter().fold(0, |bits, part| bits | 1 << (FxBuildHasher.hash_one(part) % 64));
        let lists = Vec::from_iter(own.iter().filter_map(|part| filed.get(part)));
        attempt.spend(
            lists.iter().map(|list| list.len() as u64).sum::<u64>() / 64
                + u64::from(kept.len() % 4 == 3),
        )?;
        let is_within = |&(others, other): &(u64, Id)| {
            others & !bits == 0 && parts(other).iter().all(|part| own.contains(part))
        };
        if !lists.into_iter().flatten().any(is_within) {
            let rarest = own.iter().copied().min_by_key(|part| uses[part]);
            filed.entry(rarest.unwrap_or(clause)).or_default().push((bits, clause));
            kept.push(clause);
        }
    }
    Ok(kept)
}

/// Where there are very many, joins the `clauses` that rely on the same box or diamond and have no
/// other token. Each would otherwise be resolved with each clause that has the opposite literal.
pub fn gathered(attempt: &Attempt, tokens: &Tokens, clauses: Vec<Id>) -> Vec<Id> {
    let arena = attempt.arena;
    let only_token = |clause: Id| {
        let mut own =
            arena.disjuncts(clause).into_iter().filter(|&part| tokens.token(part).is_some());
        own.next().filter(|token| !token.is_negated() && own.next().is_none())
    };
    let mut groups: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
    for &clause in &clauses {
        only_token(clause)
            .into_iter()
            .for_each(|token| groups.entry(token).or_default().push(clause));
    }
    let gather = |clause: Id| match only_token(clause).map(|token| (token, &groups[&token])) {
        Some((token, group)) if group.len() > attempt.many_rules => {
            let rests = || arena.and(group.iter().map(|&member| without(arena, member, token)));
            (group[0] == clause).then(|| arena.or([rests(), token]))
        }
        _ => Some(clause),
    };
    clauses.into_iter().filter_map(gather).collect()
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
        let bucket = reduced(attempt, std::mem::take(&mut buckets[position]))?;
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
    reduced(attempt, buckets.pop().unwrap_or_default())
}

/// Drops from `clause` the disjuncts, and the members of its label, that the theory makes needless.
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
