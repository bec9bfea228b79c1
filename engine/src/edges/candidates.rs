//! Edges between kept names from which all the others follow, by the inclusions between classes and
//! between roles alone.

use std::cmp::Reverse;

use super::program::Program;
use super::saturation::{Context, Saturation};
use super::signature::{Atom, BOTTOM, Edge, RoleId, Signature};
use crate::Error;
use crate::workspace::Workspace;

/// The candidates of a `saturation` in which each kept class has been classified. An edge mostly
/// comes after those that it follows from.
pub fn candidates(
    space: &Workspace,
    signature: &Signature,
    program: &Program,
    saturation: &Saturation,
) -> Result<Vec<Edge>, Error> {
    let hierarchy = Hierarchy::new(signature, saturation);
    let roles = 0..program.roles.count() as RoleId;
    let roles = Vec::from_iter(roles.map(|role| program.roles.nearest_kept(role, signature)));
    let mut nearest = vec![None; saturation.contexts.len()];
    // Each edge with the length of the path that it stands for; 0 for one without a role.
    let (mut found, mut held) = (Vec::new(), space.limits.hold(0));
    for sub in signature.classes() {
        let context = saturation.of_class(sub);
        let plain = |sup| (0, Edge { sub, role: None, sup });
        if context.is_empty() {
            found.push(plain(BOTTOM));
            continue;
        }
        let (equal, above): (Vec<_>, Vec<_>) =
            hierarchy.kept(context).partition(|&sup| hierarchy.includes(sub, sup));
        found.extend(equal.into_iter().filter(|&sup| sup != sub).map(plain));
        found.extend(hierarchy.least(above).into_iter().map(plain));
        let mut own = Vec::new();
        for (&(role, end), &length) in &context.links {
            for &role in &roles[role as usize] {
                let sups = nearest[end as usize].get_or_insert_with(|| {
                    hierarchy.least(hierarchy.kept(&saturation.contexts[end as usize]).collect())
                });
                own.extend(sups.iter().map(|&sup| (Edge { sub, role: Some(role), sup }, length)));
            }
        }
        own.sort_unstable();
        own.dedup_by_key(|(edge, _)| *edge);
        found.extend(own.into_iter().map(|(edge, length)| (length, edge)));
        if sub % 16 == 0 {
            held.set(2 * size_of_val(&found[..]));
            space.check_limits()?;
        }
    }
    found.sort_unstable_by_key(|&(length, edge)| {
        let narrowness = edge.role.map(|role| program.roles.above(role).len());
        (length, hierarchy.depth(edge.sub), Reverse((hierarchy.depth(edge.sup), narrowness)), edge)
    });
    Ok(found.into_iter().map(|(_, edge)| edge).collect())
}

/// Which kept classes include which.
struct Hierarchy<'a> {
    signature: &'a Signature,
    saturation: &'a Saturation<'a>,
    /// For each kept class, how many include it.
    depths: Vec<u32>,
}

impl<'a> Hierarchy<'a> {
    fn new(signature: &'a Signature, saturation: &'a Saturation) -> Self {
        let mut hierarchy = Self { signature, saturation, depths: Vec::new() };
        let mut depths = vec![0; signature.classes().start as usize];
        let count = |class| hierarchy.kept(saturation.of_class(class)).count() as u32;
        depths.extend(signature.classes().map(count));
        hierarchy.depths = depths;
        hierarchy
    }

    fn kept(&self, context: &Context) -> impl Iterator<Item = Atom> {
        context.atoms.iter().copied().filter(|atom| self.signature.classes().contains(atom))
    }

    fn depth(&self, class: Atom) -> u32 {
        self.depths[class as usize]
    }

    fn includes(&self, sup: Atom, sub: Atom) -> bool {
        self.saturation.of_class(sub).atoms.contains(&sup)
    }

    /// The `classes` that include no other of them, with one for each group of equivalent ones.
    fn least(&self, mut classes: Vec<Atom>) -> Vec<Atom> {
        classes.sort_unstable_by_key(|&class| (Reverse(self.depth(class)), class));
        let mut least = Vec::new();
        for class in classes {
            if !least.iter().any(|&lower| self.includes(class, lower)) {
                least.push(class);
            }
        }
        least
    }
}
