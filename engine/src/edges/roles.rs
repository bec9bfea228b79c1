//! The inclusions and chains of an ontology's roles. The inverse of a property counts as a role of its
//! own, with the mirror image of each axiom.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use uniterp_syntax::description::{Axiom, Described, Profile, Property, Role};

use super::signature::{RoleId, Signature};
use crate::Error;
use crate::workspace::Workspace;

/// What two links in a row give, by some chain `a ∘ b ⊑ whole`.
#[derive(Clone, Copy, PartialEq)]
pub struct Composition {
    pub whole: RoleId,
    /// Whether `b` is `whole`. A first link that is a path of shorter ones then gives nothing that
    /// these do not give one by one.
    pub is_absorbing: bool,
    /// Whether `a` is `whole` too, so that the chain states transitivity.
    pub is_transitive: bool,
}

pub struct Roles {
    /// For each property, its number and that of its inverse.
    numbers: Vec<[RoleId; 2]>,
    /// For each role, those that include it, itself among them, in ascending order.
    above: Vec<Vec<RoleId>>,
    compositions: FxHashMap<(RoleId, RoleId), SmallVec<[Composition; 2]>>,
    /// For each role, whether it can be the first link of a chain, and whether the second.
    places: Vec<[bool; 2]>,
}

impl Roles {
    /// The roles of the `ontology`'s axioms within `profile`, with some `further` inclusions.
    pub fn new(
        space: &Workspace,
        signature: &Signature,
        ontology: &Described,
        profile: Profile,
        further: &[(RoleId, RoleId)],
    ) -> Result<Self, Error> {
        let mut count = signature.roles().end;
        let mut fresh = || (count, count += 1).0;
        let numbers = Vec::from_iter(ontology.terms.properties.iter().map(|property| {
            let name = if let Property::Object(name) = property { name.as_ref() } else { None };
            [name.and_then(|name| signature.role(name)).unwrap_or_else(&mut fresh), fresh()]
        }));
        let number = |role: Role| numbers[role.property as usize][usize::from(role.is_inverse)];
        let (mut inclusions, mut chains) = (further.to_vec(), Vec::new());
        for axiom in ontology.within(profile) {
            let Axiom::Chain(links, whole) = axiom else { continue };
            let mirrored = Vec::from_iter(links.iter().rev().map(|link| link.inverse()));
            for (links, whole) in [(links, *whole), (&mirrored, whole.inverse())] {
                // A long chain becomes short ones, with a new role for each of its tails.
                let mut whole = number(whole);
                for (position, &link) in links.iter().enumerate() {
                    match links[position + 1..] {
                        [] if position == 0 => inclusions.push((number(link), whole)),
                        [] => {}
                        [last] => chains.push([number(link), number(last), whole]),
                        _ => {
                            let tail = fresh();
                            chains.push([number(link), tail, std::mem::replace(&mut whole, tail)]);
                        }
                    }
                }
            }
        }
        let above = closure(space, count, &inclusions)?;
        let places = vec![[false; 2]; count as usize];
        let mut roles = Self { numbers, above, compositions: FxHashMap::default(), places };
        roles.compose(space, &chains)?;
        Ok(roles)
    }

    /// Notes what the `chains` give for each pair of roles within their links.
    fn compose(&mut self, space: &Workspace, chains: &[[RoleId; 3]]) -> Result<(), Error> {
        let mut below = vec![Vec::new(); self.above.len()];
        for (sub, above) in (0..).zip(&self.above) {
            above.iter().for_each(|&sup| below[sup as usize].push(sub));
        }
        let mut table = std::mem::take(&mut self.compositions);
        for &[a, b, whole] in chains {
            let is_absorbing = b == whole;
            let new = Composition { whole, is_absorbing, is_transitive: is_absorbing && a == b };
            for &first in &below[a as usize] {
                for &second in &below[b as usize] {
                    (self.places[first as usize][0], self.places[second as usize][1]) =
                        (true, true);
                    // A link of a role is one of each wider role, so only the least results count.
                    let known = table.entry((first, second)).or_default();
                    if !known.iter().any(|old| self.includes(whole, old.whole)) {
                        known.retain(|old| !self.includes(old.whole, whole));
                        known.push(new);
                    }
                }
                space.limits.charge(40 * below[b as usize].len());
                space.check_limits()?;
            }
        }
        self.compositions = table;
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.above.len()
    }

    pub fn number(&self, role: Role) -> RoleId {
        self.numbers[role.property as usize][usize::from(role.is_inverse)]
    }

    pub fn above(&self, role: RoleId) -> &[RoleId] {
        &self.above[role as usize]
    }

    pub fn includes(&self, sup: RoleId, sub: RoleId) -> bool {
        sup == sub || self.above(sub).binary_search(&sup).is_ok()
    }

    pub fn can_begin_chain(&self, role: RoleId) -> bool {
        self.places[role as usize][0]
    }

    pub fn can_end_chain(&self, role: RoleId) -> bool {
        self.places[role as usize][1]
    }

    /// What a link of the role `first` gives with one of `second` after it.
    pub fn compositions(&self, first: RoleId, second: RoleId) -> &[Composition] {
        self.compositions.get(&(first, second)).map_or(&[], |all| all)
    }

    /// The least kept roles that include `role`, with one for each group of equivalent ones.
    pub fn nearest_kept(&self, role: RoleId, signature: &Signature) -> Vec<RoleId> {
        let mut kept = self.above(role).to_vec();
        kept.retain(|sup| signature.roles().contains(sup));
        kept.sort_by_key(|&sup| (sup != role, std::cmp::Reverse(self.above(sup).len())));
        let mut nearest = Vec::new();
        for sup in kept {
            if !nearest.iter().any(|&lower| self.includes(sup, lower)) {
                nearest.push(sup);
            }
        }
        nearest
    }

    /// Inclusions between kept roles with which `other` has all that hold here.
    pub fn beyond(&self, other: &Self, signature: &Signature) -> Vec<(RoleId, RoleId)> {
        let mut lacking = Vec::new();
        for sub in signature.roles() {
            let sups = self.above(sub).iter().filter(|sup| signature.roles().contains(sup));
            lacking.extend(sups.filter(|&&sup| !other.includes(sup, sub)).map(|&sup| (sub, sup)));
        }
        // Those of wider roles come first, and of one role the nearest, as the rest may then follow.
        let height = |role| self.above(role).len();
        lacking.sort_by_key(|&(sub, sup)| (height(sub), std::cmp::Reverse(height(sup))));
        let mut added: FxHashMap<RoleId, Vec<RoleId>> = FxHashMap::default();
        lacking.retain(|&(sub, sup)| {
            let (mut reached, mut pending) = (FxHashSet::default(), vec![sub]);
            while let Some(role) = pending.pop() {
                let next = other.above(role).iter().chain(added.get(&role).into_iter().flatten());
                pending.extend(next.filter(|&&next| reached.insert(next)));
            }
            let is_needed = !reached.contains(&sup);
            added.entry(sub).or_default().extend(is_needed.then_some(sup));
            is_needed
        });
        lacking.sort_unstable();
        lacking
    }
}

/// For each of `count` roles, all that the `inclusions` lead to from it.
fn closure(
    space: &Workspace,
    count: RoleId,
    inclusions: &[(RoleId, RoleId)],
) -> Result<Vec<Vec<RoleId>>, Error> {
    let mut direct = vec![Vec::new(); count as usize];
    inclusions.iter().for_each(|&(sub, sup)| direct[sub as usize].push(sup));
    let mut last_start = vec![RoleId::MAX; count as usize];
    let above = |start: RoleId| {
        let (mut reached, mut pending) = (Vec::new(), vec![start]);
        while let Some(role) = pending.pop() {
            if std::mem::replace(&mut last_start[role as usize], start) != start {
                reached.push(role);
                pending.extend(&direct[role as usize]);
            }
        }
        reached.sort_unstable();
        space.limits.charge(2 * size_of_val(&reached[..]));
        space.check_limits().map(|()| reached)
    };
    (0..count).map(above).collect()
}
