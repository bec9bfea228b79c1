//! The IRIs of helper classes, which must differ between views that may be joined.

use horned_owl::visitor::mutable::{VisitMut, WalkMut};
use xxhash_rust::xxh3::Xxh3;

use crate::iris::{HELPERS, last_part};
use crate::model::{Iri, Item, Text, entities, iri, is_logical};
use crate::write;

/// Stands in a new helper's IRI in place of the digest, until the axioms about the helper are
/// known.
const PENDING: &str = "pending/";

/// The IRI of the new helper `name`, until [`name_new`] has been applied.
pub fn pending(name: &str) -> Iri {
    iri(&format!("{HELPERS}{PENDING}{name}"))
}

/// Gives the new helpers among the `items` their final IRIs, and returns the digest that is part of
/// each.
pub fn name_new(items: &mut [Item]) -> String {
    name_by_axioms(items, &|local| local.starts_with(PENDING))
}

/// Renames the helpers of a view that was stored with plain numbers, as in `…#Helper_1`.
pub fn make_unique(items: &mut [Item]) {
    name_by_axioms(items, &|local| !local.contains('/'));
}

pub fn with_digest(digest: &str, name: &str) -> Iri {
    iri(&format!("{HELPERS}{digest}/{name}"))
}

/// Puts a digest of their axioms into the IRIs of the helpers whose local part `is_meant`.
/// Two helpers then have one IRI only if they have the same axioms, and so mean the same.
fn name_by_axioms(items: &mut [Item], is_meant: &dyn Fn(&str) -> bool) -> String {
    let is_helper = |iri: &str| iri.strip_prefix(HELPERS).is_some_and(is_meant);
    let (mut hasher, mut has_any) = (Xxh3::new(), false);
    for item in items.iter().filter(|item| is_logical(&item.component)) {
        if entities(&item.component).iter().any(|(_, iri)| is_helper(iri)) {
            write::digest(item, &mut hasher);
            has_any = true;
        }
    }
    let digest = format!("{:016x}", hasher.digest());
    if has_any {
        let mut walk = WalkMut::new(Renaming { is_helper: &is_helper, digest: &digest });
        items.iter_mut().for_each(|item| item.change(&mut walk));
    }
    digest
}

struct Renaming<'a> {
    is_helper: &'a dyn Fn(&str) -> bool,
    digest: &'a str,
}

impl VisitMut<Text> for Renaming<'_> {
    fn visit_iri(&mut self, iri: &mut Iri) {
        if (self.is_helper)(iri) {
            *iri = with_digest(self.digest, last_part(iri));
        }
    }
}
