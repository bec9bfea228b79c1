//! The concurrent hash-consing store of one job's formulas.
//!
//! In K and GL formulas are in negation normal form, and each is stored with its negation, so
//! negating flips one bit of the id. In IL and iSL `¬a` is `a → ⊥`.

mod build;
mod export;
mod import;
mod node;
mod rewrite;

use std::sync::atomic::{AtomicUsize, Ordering};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use uniterp_syntax::Logic;

pub use import::Vocabulary;
use node::Node;
pub use node::{Agent, Id, Ids, Kind, Occurrences, Var};

pub type ConcurrentMap<K, V> = DashMap<K, V, FxBuildHasher>;

/// A map with few shards when only one thread will use it, since most jobs are tiny.
pub fn concurrent_map<K: Eq + std::hash::Hash, V>(parallel: bool) -> ConcurrentMap<K, V> {
    DashMap::with_hasher_and_shard_amount(FxBuildHasher, if parallel { 64 } else { 2 })
}

pub struct Arena {
    pub logic: Logic,
    nodes: boxcar::Vec<Node>,
    by_hash: ConcurrentMap<u64, Id>,
    bytes: AtomicUsize,
}

impl Arena {
    pub fn new(logic: Logic, parallel: bool) -> Self {
        let (nodes, by_hash) = (boxcar::Vec::new(), concurrent_map(parallel));
        let arena = Self { logic, nodes, by_hash, bytes: AtomicUsize::new(0) };
        let first = [Kind::True, Kind::Var(Var::PIVOT)].map(|kind| arena.intern(kind));
        debug_assert_eq!(first, [Id::TRUE, Id::PIVOT]);
        arena
    }

    pub fn is_classical(&self) -> bool {
        self.logic.is_classical()
    }

    /// Stores `kind` as it is. In K and GL it must be the positive one of a dual pair.
    pub fn intern(&self, kind: Kind) -> Id {
        let hash = Node::hash(self, &kind);
        let mut slot = hash;
        loop {
            match self.by_hash.entry(slot) {
                dashmap::Entry::Occupied(entry) if *self.kind(*entry.get()) == kind => {
                    return *entry.get();
                }
                dashmap::Entry::Occupied(_) => slot = slot.wrapping_add(1),
                dashmap::Entry::Vacant(entry) => {
                    let node = Node::new(self, kind, hash);
                    self.bytes.fetch_add(node.bytes(), Ordering::Relaxed);
                    return *entry.insert(Id::of_index(self.nodes.push(node)));
                }
            }
        }
    }

    fn node(&self, id: Id) -> &Node {
        &self.nodes[id.index()]
    }

    pub fn kind(&self, id: Id) -> &Kind {
        &self.node(id).kinds[id.side()]
    }

    /// The size of the formula as it will be printed; saturates.
    pub fn size(&self, id: Id) -> u64 {
        self.node(id).sizes[id.side()].into()
    }

    /// Where the variable being removed occurs.
    pub fn pivot(&self, id: Id) -> Occurrences {
        let occurrences = self.node(id).pivot;
        if id.is_negated() { occurrences.negated() } else { occurrences }
    }

    pub fn has_pivot(&self, id: Id) -> bool {
        self.node(id).pivot.depths() != 0
    }

    /// An order that depends on structure alone; ids depend on how threads were scheduled.
    /// A formula and its negation are neighbours in it.
    pub fn rank(&self, id: Id) -> (Var, u32, u64, bool) {
        let node = self.node(id);
        (node.first_var, node.sizes[0], node.hash, id.is_negated())
    }

    /// Sorts by [`rank`](Self::rank) and removes repeats.
    pub fn sort(&self, ids: &mut Ids) {
        ids.sort_unstable_by_key(|&id| self.rank(id));
        ids.dedup();
    }

    pub fn node_count(&self) -> usize {
        self.nodes.count()
    }

    pub fn bytes(&self) -> usize {
        self.bytes.load(Ordering::Relaxed)
    }
}
